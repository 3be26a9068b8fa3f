"""The model of orbit errors: a random walk in equinoctial elements from the last observation to TCA.

Over a prediction horizon h, the variances of mean motion, eccentricity and tilt grow in proportion to h. Mean
longitude is the integral of mean motion. So if the variance of mean motion is q h, that of mean longitude is
q h³/3, and their covariance is q h²/2. A longer horizon only adds noise, so P(h) - P(h') is a valid
covariance whenever h > h'. An earlier estimate can therefore be made from a later one by adding noise.
"""

import math
from collections.abc import Sequence

import numpy as np

from closepass.common.constants import EARTH_MU_M3_S2, SECONDS_PER_DAY
from closepass.numerics.arrays import Floats
from closepass.orbits.frames import rtn_axes
from closepass.simulation.truth import Accuracy, state_at

# Even a new orbit fit has errors: those that a perfect fit would have after this long.
_FIT_AGE_DAYS = 0.25
_DIFFERENCE_STEPS = np.array([1e-9, 1e-6, 1e-6, 1e-6, 1e-6, 1e-6])


def element_covariance(elements: Floats, accuracy: Accuracy, horizon_days: float) -> Floats:
    """Return the 6 by 6 covariance of the equinoctial elements, `horizon_days` after the last observation."""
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
    """Draw the errors of successive estimates with these covariances, oldest first.

    Each error is the next one plus independent noise, whose covariance is the difference of their two.
    """
    errors = []
    error, later = np.zeros(6), np.zeros((6, 6))
    for covariance in reversed(covariances):
        error = error + np.linalg.cholesky(covariance - later) @ random.standard_normal(6)
        errors.append(error)
        later = covariance
    return errors[::-1]


def rtn_covariance(elements: Floats, covariance: Floats, seconds: float = 0.0) -> Floats:
    """Convert a covariance of elements to the RTN covariance that a CDM states, `seconds` after their epoch.

    The result is J P Jᵀ, where the Jacobian J is found by central differences.
    """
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
    """Draw three independent standard normal series at the irregular times `days`, as an (n, 3) array.

    Within a series, two values have the correlation exp(-lag / correlation_days).
    """
    series = random.standard_normal((len(days), 3))
    for row, gap in enumerate(np.diff(days), start=1):
        correlation = math.exp(-gap / correlation_days)
        series[row] = correlation * series[row - 1] + math.sqrt(1 - correlation**2) * series[row]
    return series
