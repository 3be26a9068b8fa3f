"""The shape of the miss's error cloud in the conjunction plane, straight and as it really bends."""

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.probability.closest import closest_misses
from closepass.probability.conjunction import Conjunction
from closepass.probability.encounter import Encounter
from closepass.probability.orbit_pair import periods_s
from closepass.probability.window import Window

_ANGLES = np.linspace(0, 2 * np.pi, 361)
_CIRCLE = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_SAMPLES = 1500


def ellipse(encounter: Encounter, sigmas: float) -> Floats:
    """Points on the contour at this many sigmas about the miss (n by 2)."""
    return encounter.miss_m + _contour_z(encounter, sigmas) @ _gain(encounter).T


def bent_ellipse(conjunction: Conjunction, encounter: Encounter, sigmas: float) -> Floats:
    """The same contour, with each point's pair of orbits flown to its own closest approach."""
    pair = conjunction.require_pair()
    reach_s = periods_s(pair)[0] / 8
    window = encounter.offset_s - reach_s, encounter.offset_s + reach_s
    return closest_misses(pair, _contour_z(encounter, sigmas), window)


def sampled_misses(conjunction: Conjunction, window: Window) -> Floats:
    """The misses of a fixed random sample of orbits, for encounters that no ellipse describes."""
    z = np.random.default_rng(0).standard_normal((_SAMPLES, 12))
    return closest_misses(conjunction.require_pair(), z, window)


def _gain(encounter: Encounter) -> Floats:
    return np.hstack([encounter.primary_gain_m, encounter.secondary_gain_m])


def _contour_z(encounter: Encounter, sigmas: float) -> Floats:
    """The most probable errors that put the miss on the contour."""
    return sigmas * _CIRCLE @ np.linalg.svd(_gain(encounter), full_matrices=False)[2]
