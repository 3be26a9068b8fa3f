"""What really happens in a simulated conjunction, and how well its objects are tracked."""

import math
from dataclasses import dataclass
from datetime import UTC, datetime

import numpy as np

from closepass.common.constants import EARTH_MU_M3_S2, EARTH_RADIUS_M
from closepass.numerics.arrays import Floats
from closepass.orbits.elements import elements_from_state, state_from_elements
from closepass.orbits.frames import rtn_axes

# The epoch of every `Orbit`, and the present moment of the samples.
EPOCH = datetime(2026, 3, 10, 6, tzinfo=UTC)


@dataclass(frozen=True, slots=True)
class Accuracy:
    """The stated sigmas of a one-day prediction: radial and cross-track oscillation, along-track drift."""

    radial_m: float
    along_m: float
    cross_m: float


@dataclass(frozen=True, slots=True)
class Body:
    id: str
    name: str
    object_type: str
    radius_m: float
    accuracy: Accuracy
    maneuverable: bool = False
    # (weight, factor on sigma): how the true errors compare with the stated ones.
    sigma_mixture: tuple[tuple[float, float], ...] = ((1.0, 1.0),)
    placeholder_covariance: bool = False
    ephemeris: str | None = None  # the name of its operator's, if the state is not the catalogue's
    mass_kg: float | None = None
    email: str | None = None
    drag_share: float = 0.0  # of its along-track sigma, that the message lays to the density forecast

    def draw_sigma_factors(self, random: np.random.Generator, count: int) -> Floats:
        weights, factors = zip(*self.sigma_mixture, strict=True)
        return random.choice(factors, size=count, p=weights)


@dataclass(frozen=True, slots=True)
class Orbit:
    """A two-body orbit, at perigee on its ascending node at `EPOCH`."""

    altitude_m: float
    inclination_deg: float
    node_deg: float
    eccentricity: float = 0.001

    def elements_at(self, moment: datetime) -> Floats:
        mean_motion = math.sqrt(EARTH_MU_M3_S2 / (EARTH_RADIUS_M + self.altitude_m) ** 3)
        node, tilt = math.radians(self.node_deg), math.tan(math.radians(self.inclination_deg) / 2)
        sine, cosine = math.sin(node), math.cos(node)
        longitude = (node + mean_motion * (moment - EPOCH).total_seconds()) % math.tau
        eccentricity = self.eccentricity
        return np.array(
            [mean_motion, eccentricity * cosine, eccentricity * sine, tilt * sine, tilt * cosine, longitude]
        )


@dataclass(frozen=True, slots=True, kw_only=True)
class Conjunction:
    """A true close approach, and when messages about it are issued."""

    primary: Body
    secondary: Body
    orbit: Orbit  # the primary's
    tca: datetime
    crossing_deg: float  # from the primary's track to the secondary's, about the vertical
    miss_m: tuple[float, float]  # upward and sideways, in the conjunction plane
    days_to_tca: tuple[float, ...]  # of each message, oldest first
    seed: int
    climb_mps: float = 15.0  # of the secondary, relative to the primary
    repeats: tuple[int, ...] = ()  # indices of the messages that hold no new tracking

    def true_elements(self) -> tuple[Floats, Floats]:
        """The primary's and the secondary's equinoctial elements at the true TCA."""
        primary = self.orbit.elements_at(self.tca)
        position, velocity = state_at(primary)
        radial, transverse, normal = rtn_axes(position, velocity)
        crossing = math.radians(self.crossing_deg)
        turn = (math.cos(crossing) - 1) * transverse + math.sin(crossing) * normal
        relative_velocity = (velocity @ transverse) * turn + self.climb_mps * radial
        approach = relative_velocity / np.linalg.norm(relative_velocity)
        sideways = np.cross(approach, radial)
        sideways /= np.linalg.norm(sideways)
        miss = self.miss_m[0] * np.cross(sideways, approach) + self.miss_m[1] * sideways
        secondary = elements_from_state(_vector(position + miss), _vector(velocity + relative_velocity))
        return primary, np.array(secondary)


def state_at(elements: Floats, seconds: float = 0.0) -> Floats:
    """Position (m) and velocity (m/s) as two rows."""
    return np.array(state_from_elements(tuple(elements.tolist()), seconds))


def _vector(values: Floats) -> tuple[float, float, float]:
    x, y, z = values.tolist()
    return x, y, z
