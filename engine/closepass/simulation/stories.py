"""The stories of the samples: the conjunctions in each folder of `sample_data/messages`, by its name.

Their errors are random draws from the model, and none was edited. Each seed was chosen so that the event
shows what its name says.
"""

from dataclasses import replace
from datetime import timedelta
from typing import Any, NamedTuple

import numpy as np

from closepass.simulation.cdm_writer import CdmEncoding, CdmFrame
from closepass.simulation.truth import EPOCH, Accuracy, Orbit, SimulatedConjunction, SimulatedObject

_LATEST_MESSAGE_AGE_DAYS = 0.05

_OPERATED = Accuracy(3.0, 70.0, 3.0)
_ROCKET_BODY = Accuracy(9.0, 180.0, 8.0)
_DEBRIS = Accuracy(16.0, 420.0, 15.0)
_SMALL_DEBRIS = Accuracy(40.0, 1300.0, 35.0)
_FAINT_DEBRIS = Accuracy(90.0, 2500.0, 80.0)
_HIGH_DRAG = Accuracy(4.0, 900.0, 4.0)

_TERN = (
    SimulatedObject("90001", "TERN-2", "PAYLOAD", 9.0, _OPERATED, maneuverable=True),
    Orbit(705e3, 98.2, 40.0),
)
_PLOVER = (
    SimulatedObject("90002", "PLOVER-1", "PAYLOAD", 7.0, _OPERATED, maneuverable=True),
    Orbit(560e3, 53.0, 170.0),
)
_CURLEW = SimulatedObject("90003", "CURLEW-4", "PAYLOAD", 5.0, _OPERATED), Orbit(810e3, 86.4, 260.0)
_DUNLIN = (
    SimulatedObject("90004", "DUNLIN-7", "PAYLOAD", 8.0, _OPERATED, maneuverable=True),
    Orbit(620e3, 97.8, 310.0),
)
_CURLEW_PERIOD_DAYS = 0.0702
# One prediction in five is three times as far out as its covariance says.
_HEAVY_TAILS = ((0.8, 1.0), (0.2, 3.0))
# Every error is smaller than its covariance says.
_OVERSTATED = ((1.0, 0.6),)


class Story(NamedTuple):
    """The conjunctions whose messages make one folder of the samples, and how those are written."""

    conjunction: SimulatedConjunction
    encoding: CdmEncoding = "kvn"
    frame: CdmFrame = "EME2000"
    related: tuple[SimulatedConjunction, ...] = ()  # other series, or other approaches of the pair


def _conjunction(
    satellite: tuple[SimulatedObject, Orbit],
    secondary: SimulatedObject,
    days_left: float,
    updates: int,
    first_days: float = 6.9,
    **geometry: Any,
) -> SimulatedConjunction:
    """Return a conjunction whose TCA is `days_left` after `EPOCH`.

    Its messages are evenly spaced, from `first_days` before TCA until shortly before `EPOCH`.
    """
    days_to_tca = np.linspace(days_left + _LATEST_MESSAGE_AGE_DAYS, first_days, updates)[::-1]
    return SimulatedConjunction(
        primary=satellite[0],
        orbit=satellite[1],
        secondary=secondary,
        tca=EPOCH + timedelta(days=days_left),
        days_to_tca=tuple(days_to_tca.tolist()),
        **geometry,
    )


def _debris(designator: str, name: str, accuracy: Accuracy = _DEBRIS, **details: Any) -> SimulatedObject:
    return SimulatedObject(designator, name, "DEBRIS", 1.0, accuracy, **details)


def _rocket_body(designator: str, name: str, **details: Any) -> SimulatedObject:
    return SimulatedObject(designator, name, "ROCKET BODY", 4.0, _ROCKET_BODY, mass_kg=1400.0, **details)


def _with_neighbour(
    ephemeris: str | None, updates: int, first_days: float, **geometry: Any
) -> SimulatedConjunction:
    """Return one series of messages about an approach to another operator's satellite.

    Our state comes from the named ephemeris. With None it comes from the catalogue, and then the two objects
    share a drag error.
    """
    ours = replace(_PLOVER[0], ephemeris=ephemeris, drag_share=0.0 if ephemeris else 0.8)
    kite = SimulatedObject("90113", "KITE-9", "PAYLOAD", 3.0, _ROCKET_BODY, maneuverable=True, mass_kg=310.0)
    theirs = replace(kite, email="ops@kite.example", drag_share=0.8)
    return _conjunction((ours, _PLOVER[1]), theirs, 3.62, updates, first_days, crossing_deg=46.0, **geometry)


def _with_companion(orbits: int, sideways_m: float) -> SimulatedConjunction:
    """Return one of the repeated approaches of a satellite's own debris, `orbits` after the first."""
    companion = _debris("90114", "CURLEW-4 DEB", _ROCKET_BODY, mass_kg=0.4)
    days_left = 4.7 + orbits * _CURLEW_PERIOD_DAYS
    return _conjunction(
        _CURLEW, companion, days_left, 3, crossing_deg=18.0, miss_m=(sideways_m / 9, sideways_m), seed=orbits
    )


# fmt: off
STORIES = {
    "stays-red": Story(
        _conjunction(_TERN, _rocket_body("90101", "VARNA 12 R/B"), 1.613, 12,
            crossing_deg=112.0, miss_m=(9.0, 60.0), repeats=(4,), seed=1)
    ),
    "second-of-three": Story(
        _conjunction(_TERN, _debris("90102", "OSTRAL 5 DEB"), 1.937, 10,
            crossing_deg=-64.0, miss_m=(75.0, -900.0), repeats=(2, 7), seed=8),
        frame="ITRF",
    ),
    "third-of-three": Story(
        _conjunction(_TERN, _debris("90103", "KELDA 2 DEB"), 2.384, 8,
            crossing_deg=141.0, miss_m=(-30.0, 2600.0), repeats=(5,), seed=3)
    ),
    "peaks-and-falls": Story(
        _conjunction(_PLOVER, _debris("90104", "MIRRIN 8 DEB"), 1.171, 14,
            crossing_deg=78.0, miss_m=(110.0, 500.0), repeats=(3,), seed=93)
    ),
    "rises-late": Story(
        _conjunction(_PLOVER, _debris("90105", "OSTRAL 9 DEB", _SMALL_DEBRIS), 1.046, 12,
            crossing_deg=-125.0, miss_m=(12.0, -90.0), repeats=(7, 8, 9), seed=4),
        encoding="xml",
    ),
    "diluted": Story(
        _conjunction(_CURLEW, _debris("90106", "TOLVAN 1 DEB", _FAINT_DEBRIS), 2.742, 8,
            crossing_deg=95.0, miss_m=(60.0, 250.0), repeats=(2, 3, 6), seed=17)
    ),
    "reclassified": Story(
        _conjunction(_DUNLIN, _rocket_body("90107", "HALVARD 3 R/B", sigma_mixture=_HEAVY_TAILS), 1.958, 11,
            crossing_deg=57.0, miss_m=(30.0, 300.0), repeats=(8,), seed=86)
    ),
    "classic-pc-misleads": Story(
        _conjunction(_DUNLIN, SimulatedObject("90108", "DUNLIN-7 R/B", "ROCKET BODY", 8.0, _HIGH_DRAG),
            1.769, 5, first_days=3.8, crossing_deg=0.05, climb_mps=2.0, miss_m=(10.0, 30.0), seed=178)
    ),
    "placeholder-covariance": Story(
        _conjunction(_CURLEW, _debris("90109", "UNKNOWN 90109", placeholder_covariance=True), 2.215, 4,
            crossing_deg=-88.0, miss_m=(140.0, 1200.0), seed=9)
    ),
    "thirty-updates": Story(
        _conjunction(_DUNLIN, _debris("90110", "KELDA 6 DEB", sigma_mixture=_OVERSTATED), 1.327, 30,
            crossing_deg=-149.0, miss_m=(70.0, 150.0), repeats=(3, 4, 9, 13, 14, 15, 21, 26), seed=2)
    ),
    "first-message": Story(
        _conjunction(_PLOVER, _rocket_body("90111", "VARNA 7 R/B"), 6.408, 1,
            crossing_deg=33.0, miss_m=(-60.0, 2500.0), seed=1)
    ),
    "routine": Story(
        _conjunction(_CURLEW, _rocket_body("90112", "HALVARD 1 R/B"), 2.596, 6,
            crossing_deg=160.0, miss_m=(420.0, -900.0), seed=0),
        encoding="xml",
        frame="ITRF",
    ),
    "active-neighbour": Story(
        _with_neighbour(None, 7, 6.9, miss_m=(12.0, 150.0), seed=2),
        related=(
            _with_neighbour("PLOVER-1_operational", 5, 6.6, miss_m=(12.0, 150.0), seed=5),
            _with_neighbour("PLOVER-1_special", 1, 3.7, miss_m=(260.0, 150.0), seed=5),
        ),
    ),
    "repeated-approaches": Story(
        _with_companion(0, 300.0), related=(_with_companion(1, 330.0), _with_companion(2, 600.0))
    ),
}
# fmt: on
