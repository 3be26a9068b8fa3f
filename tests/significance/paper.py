"""Elkantassi and Davison's case studies (their table 2 and section V.D), and how they simulate them."""

import numpy as np

from closepass.significance import miss_pivots
from closepass.significance.calibration import error_rates, simulate_pivots
from closepass.significance.models.state import StateModel

CASE_A = np.array([-100e3, -20e3, 0.0, 10e3, 6e3, 1e3])
CASE_B = np.array([-258.909, -635.813, 126.229, 10580.0, -3733.0, 3126.0])
CASE_C_MISS_M = np.array([11.84, -1.36])
CASE_C_SIGMAS_M = np.array([25.1, 11.61])
CASE_C_COV_M2 = np.diag(CASE_C_SIGMAS_M**2)

PLANE_RATES = (0.025, 0.005, 0.0005, 0.00005)
STATE_RATES = (0.05, 0.025, 0.005)


def straight_miss_m(state):
    return np.linalg.norm(np.cross(state[:3], state[3:])) / np.linalg.norm(state[3:])


def state_model(state, variance_km2, position_factor):
    """The paper's covariance: `variance_km2` on each velocity, and a multiple of it on each position."""
    return StateModel(state, 1e3 * np.diag(np.sqrt(variance_km2 * np.repeat([position_factor, 1.0], 3))))


def plane_percentages(variance_factor, miss_factor, draws, generator):
    """A block of table 5 or 6: Wald, root and modified root by left then right tail."""
    truth_m = miss_factor * CASE_C_MISS_M
    seen_m = generator.normal(truth_m, variance_factor**0.5 * CASE_C_SIGMAS_M, (draws, 2))
    pivots = miss_pivots(seen_m, variance_factor * CASE_C_COV_M2, np.hypot(*truth_m))
    return 100 * np.hstack(
        error_rates(np.array([pivots.wald, pivots.root, pivots.modified_root]), PLANE_RATES)
    )


def state_percentages(state, variance_km2, position_factor, draws, generator):
    """A block of table 3 or 4."""
    model = state_model(state, variance_km2, position_factor)
    pivots = simulate_pivots(model, straight_miss_m(state), draws, generator)
    return 100 * np.hstack(error_rates(np.array(pivots), STATE_RATES))


def standard_errors_apart(ours, draws, published, published_draws):
    """The two-sample z score of each pair of percentages."""
    total = draws + published_draws
    pooled = np.maximum((ours * draws + np.asarray(published) * published_draws) / (100 * total), 1 / total)
    return np.abs(ours - published) / (
        100 * np.sqrt(pooled * (1 - pooled) * total / (draws * published_draws))
    )
