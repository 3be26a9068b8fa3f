"""Random, ordinary conjunctions, in the numbers that an operator's archive holds."""

from collections.abc import Iterator
from datetime import timedelta

import numpy as np

from closepass.simulation.truth import EPOCH, Accuracy, Orbit, SimulatedConjunction, SimulatedObject

_FLEET_SIZE = 20
_SECONDARY_COUNT = 9_000
_FIRST_PRIMARY_ID, _FIRST_SECONDARY_ID = 90_500, 91_000
_SPACING = timedelta(minutes=20)
_FIRST_SCREENING_DAYS = 7.0
_REPEAT_SHARE = 0.2  # of messages, which repeat the last orbit fit and hold no new tracking


def random_conjunctions(
    count: int, *, updates: int = 1, sigma_factor: float = 1.0, seed: int = 0
) -> Iterator[SimulatedConjunction]:
    """Yield conjunctions of a small fleet in low orbit, with true misses from metres to tens of kilometres.

    Each has `updates` messages, evenly spaced from 7 days before TCA to a last one 0.5 to 2 days before it.
    The true errors of both objects are `sigma_factor` times as large as their stated sigmas.
    """
    random = np.random.default_rng(seed)
    mixture = ((1.0, sigma_factor),)
    fleet = [_satellite(number, mixture, random) for number in range(_FLEET_SIZE)]
    for index in range(count):
        primary, orbit = fleet[index % _FLEET_SIZE]
        days_to_tca = np.linspace(random.uniform(0.5, 2.0), _FIRST_SCREENING_DAYS, updates)[::-1]
        upward_m, sideways_m = random.standard_normal(2) * (250.0, 5000.0) * random.lognormal(0.0, 1.0)
        yield SimulatedConjunction(
            primary=primary,
            secondary=_secondary(index % _SECONDARY_COUNT, mixture, random),
            orbit=orbit,
            tca=EPOCH + index * _SPACING + timedelta(seconds=int(random.integers(600))),
            crossing_deg=random.uniform(10.0, 170.0) * random.choice([-1, 1]),
            climb_mps=random.normal(0.0, 40.0),
            miss_m=(upward_m, sideways_m),
            days_to_tca=tuple(days_to_tca.tolist()),
            repeats=tuple(np.flatnonzero(random.random(updates) < _REPEAT_SHARE).tolist()),
            seed=int(random.integers(2**63)),
        )


def _satellite(
    number: int, mixture: tuple[tuple[float, float], ...], random: np.random.Generator
) -> tuple[SimulatedObject, Orbit]:
    accuracy = _scattered((3.0, 80.0, 3.0), random)
    body = SimulatedObject(
        str(_FIRST_PRIMARY_ID + number), f"SANDPIPER-{number + 1}", "PAYLOAD", 8.0, accuracy, True, mixture
    )
    return body, Orbit(random.uniform(500e3, 850e3), random.uniform(50.0, 100.0), random.uniform(0.0, 360.0))


def _secondary(
    number: int, mixture: tuple[tuple[float, float], ...], random: np.random.Generator
) -> SimulatedObject:
    """Return a rocket body for every fifth number, and otherwise a piece of debris."""
    designator = str(_FIRST_SECONDARY_ID + number)
    if number % 5 == 0:
        accuracy = _scattered((8.0, 200.0, 8.0), random)
        return SimulatedObject(
            designator, f"VARNA {number} R/B", "ROCKET BODY", 3.0, accuracy, sigma_mixture=mixture
        )
    accuracy = _scattered((20.0, 600.0, 20.0), random)
    return SimulatedObject(designator, f"OSTRAL DEB {number}", "DEBRIS", 1.0, accuracy, sigma_mixture=mixture)


def _scattered(typical_m: tuple[float, float, float], random: np.random.Generator) -> Accuracy:
    """Draw an accuracy whose three sigmas are scattered lognormally around the typical ones."""
    return Accuracy(*(typical_m * random.lognormal(0.0, 0.5, 3)).tolist())
