"""The error model: equinoctial elements that walk at random between the last observation and TCA.

Over a horizon h, mean motion, eccentricity and tilt gain variance in proportion to h. Mean longitude
integrates the mean motion, so its variance is q h³/3 and their covariance q h²/2. A longer horizon only adds
noise, so P(h) - P(h') is a covariance whenever h > h', which is what lets estimates be nested.
"""

import math
from collections.abc import Sequence

import numpy as np

from closepass.common.constants import EARTH_MU_M3_S2, SECONDS_PER_DAY
from closepass.numerics.arrays import Floats
from closepass.orbits.frames import rtn_axes
from closepass.simulation.truth import Accuracy, state_at

# A fresh orbit fit is as uncertain as a perfect one that is this old.
_FIT_AGE_DAYS = 0.25
_DIFFERENCE_STEPS = np.array([1e-9, 1e-6, 1e-6, 1e-6, 1e-6, 1e-6])


def element_covariance(elements: Floats, accuracy: Accuracy, horizon_days: float) -> Floats:
    mean_motion, _, _, chi, psi, _ = elements
    semi_major_m = (EARTH_MU_M3_S2 / mean_motion**2) ** (1 / 3)
    age_s = (horizon_days + _FIT_AGE_DAYS) * SECONDS_PER_DAY
    growth = (horizon_days + _FIT_AGE_DAYS) / (1 + _FIT_AGE_DAYS)
    longitude = (accuracy.along_m / semi_major_m) ** 2 * growth**3
    eccentricity = (accuracy.radial_m / semi_major_m) ** 2 * growth
    tilt = (accuracy.cross_m * (1 + chi**2 + psi**2) / (2 * semi_major_m)) ** 2 * growth
    covariance = np.diag([3 * longitude / age_s**2, eccentricity, eccentricity, tilt, tilt, longitude])
    covariance[0, 5] = covariance[5, 0] = 1.5 * longitude / age_s
    return covariance


def nested_errors(covariances: Sequence[Floats], random: np.random.Generator) -> list[Floats]:
    """Errors of successive estimates, oldest first: each is the next one plus independent noise."""
    errors = []
    error, later = np.zeros(6), np.zeros((6, 6))
    for covariance in reversed(covariances):
        error = error + np.linalg.cholesky(covariance - later) @ random.standard_normal(6)
        errors.append(error)
        later = covariance
    return errors[::-1]


def rtn_covariance(elements: Floats, covariance: Floats, seconds: float = 0.0) -> Floats:
    """An element covariance as a CDM states it, `seconds` after the elements' epoch: J P Jᵀ in RTN."""
    axes = rtn_axes(*state_at(elements, seconds))
    differences = np.array(
        [
            state_at(elements + step, seconds) - state_at(elements - step, seconds)
            for step in np.diag(_DIFFERENCE_STEPS)
        ]
    )
    jacobian = (differences @ axes.T).reshape(6, 6).T / (2 * _DIFFERENCE_STEPS)
    root = jacobian @ np.linalg.cholesky(covariance)
    return root @ root.T


def correlated_normals(days: Floats, correlation_days: float, random: np.random.Generator) -> Floats:
    """Three standard normal series at irregular times, with correlation exp(-lag / correlation_days)."""
    series = random.standard_normal((len(days), 3))
    for row, gap in enumerate(np.diff(days), start=1):
        kept = math.exp(-gap / correlation_days)
        series[row] = kept * series[row - 1] + math.sqrt(1 - kept**2) * series[row]
    return series
