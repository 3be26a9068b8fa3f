"""Errors with a known law, and updates to try profiles on."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from functools import cache

import numpy as np

from closepass.messages import HardBody, Residuals, group
from closepass.probability import collision_risk
from closepass.realism import Mixture, fit_profiles
from closepass.realism.whitening.autocorrelation import autocorrelations, null_band
from closepass.simulation import random_conjunctions, simulate

# Shapes and orientations differ between components, so a scalar mixture cannot describe it.
KNOWN = Mixture(
    np.array([0.6, 0.3, 0.1]),
    np.array([np.diag([0.5, 0.3, 1.0]), [[4.0, 2.0, 0.0], [2.0, 9.0, 1.0], [0.0, 1.0, 2.0]], 25 * np.eye(3)]),
)


def draw(mixture, count, generator):
    components = generator.choice(len(mixture.weights), count, p=mixture.weights)
    roots = np.linalg.cholesky(mixture.covariances)[components]
    return np.einsum("nij,nj->ni", roots, generator.standard_normal((count, 3)))


def irregular_days(count, generator):
    """About three orbit fits a day."""
    return np.cumsum(generator.gamma(2.0, 1 / 6, count))


def dense_correlation(correlation, days):
    return correlation(np.abs(days[:, None] - days))


CORRELATIONS = {
    "AR(1)": lambda gap: np.exp(-gap / 1.5),
    "AR(1) and noise": lambda gap: 0.8 * np.exp(-gap / 2) + 0.2 * (gap == 0),
    "smooth": lambda gap: 0.5 * np.exp(-0.5 * gap**2) + 0.4 * np.exp(-gap / 3) + 0.1 * (gap == 0),
    "3-day fit span": lambda gap: 0.95 * np.maximum(1 - gap / 3, 0) + 0.05 * (gap == 0),
}


def correlated(independent, days, name):
    """The inverse of whitening: each column gains the named autocorrelation."""
    return np.linalg.cholesky(dense_correlation(CORRELATIONS[name], days)) @ independent


def share_outside_band(z):
    return np.mean([np.abs(autocorrelations(series)) > null_band(len(z)) for series in z.T])


def residuals(z, days=None, **columns):
    """A table with tilted covariances that vary by row, whose standardised errors are `z`."""
    sizes = np.exp(np.sin(np.arange(len(z))))[:, None, None]
    roots = sizes * np.array([[20.0, 0.0, 0.0], [-300.0, 500.0, 0.0], [2.0, 1.0, 15.0]])
    if days is not None:
        columns["epochs"] = tuple(datetime(2025, 1, 1, tzinfo=UTC) + timedelta(days=day) for day in days)
    errors_m = np.einsum("nij,nj->ni", roots, z)
    return Residuals("errors.csv", errors_m, roots @ roots.transpose(0, 2, 1), **columns)


def csv_text(table):
    lines = ["r_m,t_m,n_m,cr_r,ct_r,ct_t,cn_r,cn_t,cn_n"]
    numbers = np.hstack([table.errors_rtn_m, table.cov_rtn_m2[:, *np.tril_indices(3)]])
    lines += [",".join(f"{value:.8g}" for value in row) for row in numbers]
    return "\n".join(lines) + "\n"


@cache
def archive(count, sigma_factor, seed=0):
    conjunctions = random_conjunctions(count, updates=6, sigma_factor=sigma_factor, seed=seed)
    return group(update for conjunction in conjunctions for update in simulate(conjunction))


@cache
def close_call(miss_m=(60.0, 900.0)):
    """An update that is not marked as simulated, and its risk."""
    conjunction = replace(next(random_conjunctions(2, seed=3)), miss_m=miss_m)
    update = replace(simulate(conjunction)[-1], simulated=False)
    return update, collision_risk(update, HardBody(20.0, "test"))


@cache
def known_profiles():
    return fit_profiles([residuals(draw(KNOWN, 1500, np.random.default_rng(1)))])
