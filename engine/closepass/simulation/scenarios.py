"""Write the sample tracking scenarios: `python -m closepass.simulation.scenarios FOLDER`.

They follow the test instances of Greco and Vasile, "Robust Bayesian Particle Filter for Space Object Tracking
Under Severe Uncertainty", to which the tables and sections below refer. The orbits in its table 1 are rounded
to about a kilometre, so they are adjusted here until they collide. The paper gives no times or values of
observations, so those are simulated.
"""

import math
import sys
from datetime import UTC, datetime, timedelta
from pathlib import Path

import erfa
import numpy as np

from closepass.common.constants import EARTH_MU_M3_S2
from closepass.common.files import write_atomically
from closepass.numerics.arrays import Floats
from closepass.orbits.elements import state_from_elements
from closepass.orbits.frames import rtn_axes
from closepass.orbits.perturbed import Dynamics, Surface
from closepass.robust.tracking.scenario.orbit_model import measured

_SEED = 2021
_TCA = datetime(2021, 1, 13, 13, 24, 25, tzinfo=UTC)
_SENTINEL_EPOCH = datetime(2021, 1, 8, 1, 17, 15, tzinfo=UTC)
_DEBRIS_EPOCH = datetime(2021, 1, 7, 16, 24, 7, tzinfo=UTC)
# Table 1: a (km), e, then inclination, node, argument of perigee and mean anomaly (degrees).
_SENTINEL_ELEMENTS = (7167.14, 1.1e-4, 98.57, 85.33, 81.09, 279.04)
_DEBRIS_ELEMENTS = (7180.78, 2.5e-3, 99.08, 183.01, 252.25, 107.59)
# Those are the mean elements of TLEs. Both objects are at the node, where J2 makes the osculating semi-major
# axis longer than the mean one by this much.
_OSCULATING_EXCESS_M = 6100.0
_AIMING_STEPS = 4
_NUDGE = 1e-3  # the step of the finite differences, in sigmas
# The paper gives no areas or masses. These are typical ones.
_SURFACES = Surface(0.02, 0.012), Surface(0.1, 0.06)
_SIGMAS_RTN = np.array([104.0, 556.0, 139.0, 0.559, 0.110, 0.148])  # table 2 (m, m/s)
_SIGMA_ARCSEC = 10.0  # table 3

# The times of the observations, in hours before TCA.
_FIRST_HOURS = np.linspace(130.0, 24.0, 12)
_LATE_HOURS = (16.6, 9.0)  # section III.C.2: two more, until 9 h before TCA
# Table 5: D3 has 8 dimensions and D6 has 10, so they plan one pair of angles and two.
_PLANNED_HOURS = (9.0, 6.0)


def write_scenarios(folder: Path) -> None:
    """Write the scenarios A, B, C, D3 and D6, and their observations, in `folder`."""
    dynamics = Dynamics(_TCA)
    sentinel, colliding, missing = _retargeted(dynamics)
    tracked = np.concatenate([_FIRST_HOURS, _LATE_HOURS])
    files = {
        "a.toml": _toml("A: collision course, no tracking", sentinel, colliding),
        "b.toml": _toml("B: collision course, tracked to 9 h before TCA", sentinel, colliding, "b.csv"),
        "c.toml": _toml("C: 1 km miss, tracked to 9 h before TCA", sentinel, missing, "c.csv"),
        "d3.toml": _toml(
            "D3: collision course, tracking planned to 9 h before TCA",
            sentinel,
            colliding,
            "d.csv",
            _PLANNED_HOURS[:1],
        ),
        "d6.toml": _toml(
            "D6: collision course, tracking planned to 6 h before TCA",
            sentinel,
            colliding,
            "d.csv",
            _PLANNED_HOURS,
        ),
        "b.csv": _csv(dynamics, colliding, tracked),
        "c.csv": _csv(dynamics, missing, tracked),
        "d.csv": _csv(dynamics, colliding, _FIRST_HOURS),
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        write_atomically(folder / name, text.encode())


def _state(elements: tuple[float, ...]) -> Floats:
    """Return the position and velocity, (6,) in m and m/s, for one object's elements from table 1."""
    axis_km, eccentricity = elements[:2]
    inclination, node, perigee, anomaly = map(math.radians, elements[2:])
    tilt, longitude = math.tan(inclination / 2), node + perigee
    equinoctial = (
        math.sqrt(EARTH_MU_M3_S2 / (1e3 * axis_km + _OSCULATING_EXCESS_M) ** 3),
        eccentricity * math.cos(longitude),
        eccentricity * math.sin(longitude),
        tilt * math.sin(node),
        tilt * math.cos(node),
        longitude + anomaly,
    )
    return np.concatenate(state_from_elements(equinoctial, 0.0))


def _seconds(moment: datetime) -> float:
    """Return the seconds from TCA to this time, which are negative before TCA."""
    return (moment - _TCA).total_seconds()


def _retargeted(dynamics: Dynamics) -> tuple[Floats, Floats, Floats]:
    """Return three initial states: the satellite, debris that hits it, and debris that passes 1 km above it.

    The first two are the states nearest to those of table 1 that collide at TCA.
    """

    def at_tca(states: Floats, index: int) -> Floats:
        start_s = _seconds((_SENTINEL_EPOCH, _DEBRIS_EPOCH)[index])
        return dynamics.propagate(states, start_s, [0.0], _SURFACES[index])[:, 0, :3]

    def aimed(pair: Floats, offset_m: Floats, primary_moves: bool) -> Floats:
        """Return both initial states, changed so that the debris is at `offset_m` from the satellite at TCA.

        Each step of Newton's method makes the least change, measured in the sigmas of table 2.
        """
        # For each object, six rows: a change of one sigma in each RTN component of its state.
        steps = [_SIGMAS_RTN[:, None] * np.kron(np.eye(2), rtn_axes(state[:3], state[3:])) for state in pair]
        nudges = _NUDGE * np.eye(7, 6, -1)  # no change, and then a small one in each component
        for _ in range(_AIMING_STEPS):
            ends = [at_tca(pair[index] + nudges @ steps[index], index) for index in (0, 1)]
            primary_slopes = ends[0][0] - ends[0][1:] if primary_moves else np.zeros((6, 3))
            slopes = np.vstack([primary_slopes, ends[1][1:] - ends[1][0]])
            change = np.linalg.lstsq(slopes.T / _NUDGE, offset_m - (ends[1][0] - ends[0][0]))[0]
            pair = pair + np.einsum("oi,oij->oj", change.reshape(2, 6), steps)
        return pair

    colliding = aimed(
        np.array([_state(_SENTINEL_ELEMENTS), _state(_DEBRIS_ELEMENTS)]), np.zeros(3), primary_moves=True
    )
    meeting_m = at_tca(colliding[0], 0)[0]
    missing = aimed(colliding, 1000.0 * meeting_m / np.linalg.norm(meeting_m), primary_moves=False)
    return colliding[0], colliding[1], missing[1]


def _time_text(hours_to_tca: float) -> str:
    return f"{_TCA - timedelta(seconds=round(3600 * hours_to_tca)):%Y-%m-%dT%H:%M:%SZ}"


def _csv(dynamics: Dynamics, debris: Floats, hours_to_tca: Floats) -> str:
    """Return a file of the debris's right ascension and declination, with noise, at these times."""
    states = dynamics.propagate(
        debris, _seconds(_DEBRIS_EPOCH), -np.round(3600 * hours_to_tca), _SURFACES[1]
    )[0]
    angles = np.column_stack(
        [measured(quantity, states[:, :3]) for quantity in ("right_ascension", "declination")]
    )
    angles += _SIGMA_ARCSEC * erfa.DAS2R * np.random.default_rng(_SEED).standard_normal(angles.shape)
    rows = (
        f"{_time_text(hours)},survey,{right_ascension % 360:.6f},{declination:.6f}\n"
        for hours, (right_ascension, declination) in zip(hours_to_tca, np.degrees(angles), strict=True)
    )
    return "# SIMULATED observations\ntime,sensor,right_ascension_deg,declination_deg\n" + "".join(rows)


def _toml(
    name: str, sentinel: Floats, debris: Floats, observations: str = "", planned_hours: tuple[float, ...] = ()
) -> str:
    """Return a scenario file. `observations` names its CSV file, and `planned_hours` are before TCA."""

    def orbit(epoch: datetime, state: Floats, surface: Surface) -> str:
        return (
            f"epoch = {epoch:%Y-%m-%dT%H:%M:%SZ}\n"
            f"position_m = {state[:3].round(4).tolist()}\n"
            f"velocity_mps = {state[3:].round(7).tolist()}\n"
            f"drag_m2_kg = {surface.drag_m2_kg}\nradiation_m2_kg = {surface.radiation_m2_kg}\n"
        )

    def sensor(label: str) -> str:
        return (
            f"\n[sensors.{label}]\ngeocentric = true\nangle_sigma_arcsec = {_SIGMA_ARCSEC}\n"
            "variance_range = [0.04, 25]\nseparate_factors = true\n"
        )

    text = (
        "# SIMULATED, after Greco and Vasile's Sentinel-2B and Fengyun-1C instances.\n"
        f'version = 1\nname = "{name}"\nsimulated = true\ntca = {_time_text(0)}\nhbr_m = 50\n'
    )
    if observations:
        text += f'observations = "{observations}"\n'
    text += (
        f'\n[primary]\nname = "SENTINEL 2B"\n{orbit(_SENTINEL_EPOCH, sentinel, _SURFACES[0])}exact = true\n'
        f'\n[secondary]\nname = "FENGYUN 1C DEB"\n{orbit(_DEBRIS_EPOCH, debris, _SURFACES[1])}'
        f"sigma_rtn_m = {_SIGMAS_RTN[:3].tolist()}\nsigma_rtn_mps = {_SIGMAS_RTN[3:].tolist()}\n"
        "position_variance_range = [0.04, 25]\nvelocity_variance_range = [0.04, 25]\n"
    )
    if observations:
        text += sensor("survey")
    if planned_hours:
        times = ", ".join(map(_time_text, planned_hours))
        text += f'{sensor("follow_up")}\n[[planned]]\nsensor = "follow_up"\ntimes = [{times}]\n'
    return text


if __name__ == "__main__":
    write_scenarios(Path(sys.argv[1]))
