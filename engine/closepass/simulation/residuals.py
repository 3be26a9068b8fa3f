"""Simulate a table of past prediction errors, such as an operator gets from precise ephemerides."""

from collections.abc import Iterator, Sequence
from datetime import timedelta

import numpy as np

from closepass.simulation.cdm_writer import SIMULATED_NOTICE
from closepass.simulation.orbit_errors import correlated_normals, element_covariance, rtn_covariance
from closepass.simulation.truth import EPOCH, Orbit, SimulatedObject

CORRELATION_DAYS = 0.5
_GAP_DAYS = (0.15, 0.55)
_HEADER = "object_id,epoch,horizon_days,r_m,t_m,n_m,cr_r,ct_r,ct_t,cn_r,cn_t,cn_n"


def residuals_csv(
    objects: Sequence[tuple[SimulatedObject, Orbit]], horizons_days: Sequence[float], rows: int, seed: int
) -> str:
    """Return a residual table with `rows` errors for each object and horizon, at irregular times to `EPOCH`.

    Once standardised by its stated covariance, an error is a value of a correlated normal series, times a
    factor drawn from the object's `sigma_mixture`.
    """
    random = np.random.default_rng(seed)
    lines = [f"# {SIMULATED_NOTICE}", _HEADER]
    for body, orbit in objects:
        for horizon_days in horizons_days:
            lines += _series(body, orbit, horizon_days, rows, random)
    return "\n".join(lines) + "\n"


def _series(
    body: SimulatedObject, orbit: Orbit, horizon_days: float, rows: int, random: np.random.Generator
) -> Iterator[str]:
    """Yield the table's lines for one object at one horizon."""
    days = -np.cumsum(random.uniform(*_GAP_DAYS, rows))[::-1]
    standardised = correlated_normals(days, CORRELATION_DAYS, random)
    standardised *= body.draw_sigma_factors(random, rows)[:, np.newaxis]
    for day, deviation in zip(days, standardised, strict=True):
        epoch = (EPOCH + timedelta(days=day)).replace(microsecond=0)
        elements = orbit.elements_at(epoch)
        of_elements = element_covariance(elements, body.accuracy, horizon_days)
        covariance = rtn_covariance(elements, of_elements)[:3, :3]
        error_m = np.linalg.cholesky(covariance) @ deviation
        # Adding zero turns a rounded -0.0 into 0.0.
        numbers = np.round([*error_m, *covariance[np.tril_indices(3)]], 2) + 0.0
        cells = ",".join(f"{each:.2f}" for each in numbers)
        yield f"{body.id},{epoch:%Y-%m-%dT%H:%M:%SZ},{horizon_days:g},{cells}"
