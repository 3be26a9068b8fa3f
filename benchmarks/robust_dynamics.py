"""Perturbed motion against Orekit's numerical propagator: `python -m benchmarks.robust_dynamics`.

Orekit has its own integrator, frames, harmonics, drag, shadow and third-body code. It is given the same
coefficients, densities, and positions of the Sun and Moon, as its data files are not installed with it.
"""

import math
import tempfile
from datetime import UTC, datetime
from pathlib import Path

import erfa
import jpype
import numpy as np
import orekit_jpype

from benchmarks.harness import print_table
from closepass.common.constants import EARTH_MU_M3_S2, EARTH_RADIUS_M, SECONDS_PER_DAY
from closepass.orbits.atmosphere import DENSITY_TABLE
from closepass.orbits.forces import EARTH_FLATTENING, MOON_MU_M3_S2, SUN_MU_M3_S2
from closepass.orbits.gravity import DEGREE, EGM96
from closepass.orbits.perturbed import Dynamics, Surface

EPOCH = datetime(2021, 1, 13, tzinfo=UTC)
SURFACE = Surface(0.1, 0.06)
# The low orbit stays between 700 and 800 km, where the table is one exponential.
ORBITS = {
    "750 km, polar": [3.0e6, -6.46e6, 1.0e5, -1000.0, -350.0, 7410.0],
    "geostationary": [4.2164e7, 0.0, 0.0, 0.0, 3074.66, 5.0],
}


def java(name):
    return jpype.JClass(name if name.startswith(("org.", "java.")) else f"org.orekit.{name}")


def load_data(folder):
    (folder / "tai-utc.dat").write_text(
        " 2017 JAN  1 =JD 2457754.5  TAI-UTC=  37.0       S + (MJD - 41317.) X 0.0      S\n"
    )
    lines = (
        f"{degree} {order} {pair[0]:.12E} {pair[1]:.12E} 0.0 0.0\n" for (degree, order), pair in EGM96.items()
    )
    (folder / "egm96_to4.ascii").write_text("".join(lines))
    providers = java("data.DataContext").getDefault().getDataProvidersManager()
    providers.addProvider(java("data.DirectoryCrawler")(java("java.io.File")(str(folder))))


def orekit_propagator(state):
    vector, frames = java("org.hipparchus.geometry.euclidean.threed.Vector3D"), java("frames.FramesFactory")
    start = java("time.AbsoluteDate")(f"{EPOCH:%Y-%m-%dT%H:%M:%S}", java("time.TimeScalesFactory").getUTC())
    fixed = frames.getITRF(java("utils.IERSConventions").IERS_2010, True)

    def ephemeris(position_au):
        def position(date, frame):
            days = (EPOCH.timestamp() + 69.184 + date.durationFrom(start)) / SECONDS_PER_DAY
            inertial = vector(*erfa.DAU * position_au(2440587.5, days))
            return frames.getGCRF().getStaticTransformTo(frame, date).transformPosition(inertial)

        return jpype.JProxy("org.orekit.utils.ExtendedPositionProvider", {"getPosition": position})

    sun, moon = (
        ephemeris(lambda *day: -erfa.epv00(*day)[0]["p"]),
        ephemeris(lambda *day: erfa.moon98(*day)["p"]),
    )
    earth, sphere = (
        java("bodies.OneAxisEllipsoid")(EARTH_RADIUS_M, flat, fixed) for flat in (EARTH_FLATTENING, 0.0)
    )
    density = dict(DENSITY_TABLE)
    air = java("models.earth.atmosphere.SimpleExponentialAtmosphere")(
        earth, density[700], 700e3, 100e3 / math.log(density[700] / density[800])
    )
    field = java("forces.gravity.potential.GravityFieldFactory").getNormalizedProvider(DEGREE, DEGREE)
    integrator = java("org.hipparchus.ode.nonstiff.DormandPrince853Integrator")(1e-3, 300.0, 1e-7, 1e-12)
    propagator = java("propagation.numerical.NumericalPropagator")(integrator)
    propagator.setOrbitType(java("orbits.OrbitType").CARTESIAN)
    motion = java("utils.PVCoordinates")(vector(*state[:3]), vector(*state[3:]))
    orbit = java("orbits.CartesianOrbit")(motion, frames.getGCRF(), start, EARTH_MU_M3_S2)
    propagator.setInitialState(java("propagation.SpacecraftState")(orbit).withMass(1.0))
    for force in (
        java("forces.gravity.HolmesFeatherstoneAttractionModel")(fixed, field),
        java("forces.gravity.ThirdBodyAttraction")(sun, "Sun", SUN_MU_M3_S2),
        java("forces.gravity.ThirdBodyAttraction")(moon, "Moon", MOON_MU_M3_S2),
        java("forces.drag.DragForce")(air, java("forces.drag.IsotropicDrag")(SURFACE.drag_m2_kg, 1.0)),
        java("forces.radiation.SolarRadiationPressure")(
            sun,
            sphere,
            java("forces.radiation.IsotropicRadiationSingleCoefficient")(SURFACE.radiation_m2_kg, 1.0),
        ),
    ):
        propagator.addForceModel(force)
    return lambda seconds: np.array(propagator.propagate(start.shiftedBy(seconds)).getPosition().toArray())


def main():
    orekit_jpype.initVM()
    dynamics, rows = Dynamics(EPOCH), []
    with tempfile.TemporaryDirectory() as folder:
        load_data(Path(folder))
        for name, state in ORBITS.items():
            theirs = orekit_propagator(state)
            for days in (1, 3):
                seconds = days * SECONDS_PER_DAY
                ours, bare = (
                    dynamics.propagate(state, 0, [seconds], each)[0, 0, :3] for each in (SURFACE, Surface())
                )
                difference_m = np.linalg.norm(ours - theirs(seconds))
                rows.append((name, days, f"{difference_m:.2f}", f"{np.linalg.norm(ours - bare):,.0f}"))
    print_table(("orbit", "days", "from Orekit (m)", "effect of drag and radiation (m)"), rows)


if __name__ == "__main__":
    main()
