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
    """The position sigmas that are stated for a prediction of one day.

    The radial and cross-track errors oscillate around the orbit, while the along-track error drifts.
    """

    radial_m: float
    along_m: float
    cross_m: float


@dataclass(frozen=True, slots=True)
class SimulatedObject:
    """An invented satellite or piece of debris: what its messages say of it, and how well it is tracked."""

    id: str
    name: str
    object_type: str
    radius_m: float
    accuracy: Accuracy
    maneuverable: bool = False
    # Pairs of a probability and a factor on sigma, which say how the true errors compare with the stated.
    sigma_mixture: tuple[tuple[float, float], ...] = ((1.0, 1.0),)
    placeholder_covariance: bool = False  # whether its messages state a default in place of a real covariance
    ephemeris: str | None = None  # the name of the operator's ephemeris; None for a state from the catalogue
    mass_kg: float | None = None
    email: str | None = None
    # The share of the along-track sigma that the message attributes to the forecast of the air's density.
    drag_share: float = 0.0

    def draw_sigma_factors(self, random: np.random.Generator, count: int) -> Floats:
        """Draw `count` factors from `sigma_mixture`. Each is the ratio of a true sigma to the stated one."""
        weights, factors = zip(*self.sigma_mixture, strict=True)
        return random.choice(factors, size=count, p=weights)


@dataclass(frozen=True, slots=True)
class Orbit:
    """A two-body orbit. At `EPOCH` the object is at perigee, which is also the ascending node."""

    altitude_m: float
    inclination_deg: float
    node_deg: float
    eccentricity: float = 0.001

    def elements_at(self, moment: datetime) -> Floats:
        """Return the six equinoctial elements at this time, in the order of `closepass.orbits.elements`."""
        mean_motion = math.sqrt(EARTH_MU_M3_S2 / (EARTH_RADIUS_M + self.altitude_m) ** 3)
        node, tilt = math.radians(self.node_deg), math.tan(math.radians(self.inclination_deg) / 2)
        sine, cosine = math.sin(node), math.cos(node)
        longitude = (node + mean_motion * (moment - EPOCH).total_seconds()) % math.tau
        eccentricity = self.eccentricity
        return np.array(
            [mean_motion, eccentricity * cosine, eccentricity * sine, tilt * sine, tilt * cosine, longitude]
        )


@dataclass(frozen=True, slots=True, kw_only=True)
class SimulatedConjunction:
    """A close approach as it really happens, and the times at which messages about it are issued."""

    primary: SimulatedObject
    secondary: SimulatedObject
    orbit: Orbit  # the primary's
    tca: datetime
    crossing_deg: float  # the angle from the primary's track to the secondary's, about the vertical
    miss_m: tuple[float, float]  # upward and sideways, in the conjunction plane
    days_to_tca: tuple[float, ...]  # when each message is created, oldest first
    seed: int
    climb_mps: float = 15.0  # the secondary's radial velocity, relative to the primary
    repeats: tuple[int, ...] = ()  # indices of the messages that hold no new tracking

    def true_elements(self) -> tuple[Floats, Floats]:
        """Return the primary's and the secondary's equinoctial elements at the true TCA."""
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
    """Return the position (m) and the velocity (m/s) as two rows, `seconds` after the elements' epoch."""
    return np.array(state_from_elements(tuple(elements.tolist()), seconds))


def _vector(values: Floats) -> tuple[float, float, float]:
    x, y, z = values.tolist()
    return x, y, z
