"""The force model written again, slowly and by other formulas, for SciPy's adaptive integrator."""

from datetime import timedelta
from math import factorial

import erfa
import numpy as np
from scipy.integrate import solve_ivp
from scipy.special import lpmv

from closepass.common.constants import EARTH_MU_M3_S2, EARTH_RADIUS_M, EARTH_ROTATION_RAD_S
from closepass.orbits.atmosphere import DENSITY_TABLE
from closepass.orbits.frames import itrf_from_inertial
from closepass.orbits.gravity import EGM96

DEGREES, ORDERS = np.array(list(EGM96)).T
COSINES, SINES = np.array(list(EGM96.values())).T
NORMS = np.sqrt([(2 - (m == 0)) * (2 * n + 1) * factorial(n - m) / factorial(n + m) for n, m in EGM96])
HEIGHTS_KM, DENSITIES = np.array(DENSITY_TABLE).T
STRIPS = np.linspace(-1, 1, 400, endpoint=False) + 1 / 400


def disturbing_potential(fixed_m):
    x, y, z = fixed_m.T[..., None]
    radius, longitude = np.sqrt(x * x + y * y + z * z), np.arctan2(y, x)
    legendre = (-1.0) ** ORDERS * lpmv(ORDERS, DEGREES, z / radius) * NORMS
    waves = COSINES * np.cos(ORDERS * longitude) + SINES * np.sin(ORDERS * longitude)
    return (EARTH_MU_M3_S2 / radius * (EARTH_RADIUS_M / radius) ** DEGREES * legendre * waves).sum(axis=1)


def visible_sun(position_m, sun_m):
    """Sums strips across the Sun's disc, each cut by the Earth's limb."""
    to_sun = sun_m - position_m
    sun = np.arcsin(6.957e8 / np.linalg.norm(to_sun))
    earth = np.arcsin(EARTH_RADIUS_M / np.linalg.norm(position_m))
    half_lengths = sun * np.sqrt(1 - STRIPS**2)
    limbs = erfa.sepp(to_sun, -position_m) - np.sqrt(earth**2 - (sun * STRIPS) ** 2)
    return (np.clip(limbs, -half_lengths, half_lengths) + half_lengths).sum() / (2 * half_lengths.sum())


def acceleration(moment, state, surface):
    position, velocity = state[:3], state[3:]
    rotation = itrf_from_inertial(moment)
    fixed, steps = rotation @ position, 50.0 * np.eye(3)
    potentials = disturbing_potential(np.vstack([fixed + steps, fixed - steps]))
    total = -EARTH_MU_M3_S2 * position / np.linalg.norm(position) ** 3
    total += (potentials[:3] - potentials[3:]) / 100.0 @ rotation

    days = (moment.timestamp() + 69.184) / 86400
    sun = -erfa.DAU * erfa.epv00(2440587.5, days)[0]["p"]
    moon = erfa.DAU * erfa.moon98(2440587.5, days)["p"]
    for mu, body in ((1.32712440018e20, sun), (4.9028e12, moon)):
        total += mu * (
            (body - position) / np.linalg.norm(body - position) ** 3 - body / np.linalg.norm(body) ** 3
        )

    height_km = erfa.gc2gd(erfa.WGS84, fixed)[2] / 1000
    density = np.exp(np.interp(height_km, HEIGHTS_KM, np.log(DENSITIES)) - max(0, height_km - 1000) / 268)
    airspeed = velocity - np.cross(EARTH_ROTATION_RAD_S * rotation[2], position)
    total -= 0.5 * surface.drag_m2_kg * density * np.linalg.norm(airspeed) * airspeed

    distance = np.linalg.norm(position - sun)
    pressure = 4.56e-6 * (erfa.DAU / distance) ** 2 * visible_sun(position, sun)
    return total + pressure * surface.radiation_m2_kg * (position - sun) / distance


def integrate(epoch, state, seconds, surface):
    def slope(time, state):
        return np.concatenate([state[3:], acceleration(epoch + timedelta(seconds=time), state, surface)])

    return solve_ivp(slope, (0, seconds), state, "RK45", rtol=3e-12, atol=1e-9).y[:, -1]
