"""Making a sample of standardised errors for each object and horizon from tables of residuals."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import PurePath

import numpy as np

from closepass.common.constants import SECONDS_PER_DAY
from closepass.flags import Flag
from closepass.messages import Rejection, Residuals
from closepass.numerics.arrays import Floats
from closepass.realism.evidence.horizons import horizon_bands, typical_days
from closepass.realism.evidence.overlaps import Overlaps
from closepass.realism.mixtures.mixture import AXES, LARGEST_ERROR_SIGMAS
from closepass.realism.profiles.subject import FEWEST_ERRORS, Role, Sample, Subject
from closepass.results.wording import count_text

# A row holds the three values of z, then the time in days, then the horizon in days. NaN means not stated.
_DAY, _HORIZON = AXES, AXES + 1
_LEAST_TYPICAL_ERROR_SIGMAS = 1e-4
_FROM_EPHEMERIDES = Flag(
    "from_ephemerides",
    "The profile compares predicted with definitive ephemerides, and "
    "holds only for CDMs that use such a prediction.",
)


def standardise(errors_m: Floats, cov_m2: Floats) -> Floats:
    """Return z = L⁻¹e, where LLᵀ is the covariance. Elrod 2019, section 1.3, misprints this as Lᵀe."""
    return np.linalg.solve(np.linalg.cholesky(cov_m2), errors_m[..., None])[..., 0]


def residual_samples(tables: Iterable[Residuals], apply_to: Role) -> tuple[list[Sample], list[Rejection]]:
    """Return the samples that the tables give, and the rows and samples that had to be left out.

    The tables are pooled by object. Rows that name no object are for whichever object has the role
    `apply_to`.
    """
    pieces: defaultdict[tuple[Subject, bool], list[tuple[str, Floats]]] = defaultdict(list)
    rejected: list[Rejection] = []
    for table in tables:
        rejected += table.rejected
        rows = _rows(table)
        indices_by_object = defaultdict(list)
        usable = np.abs(rows[:, :AXES]).max(axis=1) <= LARGEST_ERROR_SIGMAS
        for index, object_id in enumerate(table.object_ids or [None] * len(table)):
            if usable[index]:
                indices_by_object[object_id or None].append(index)
            else:
                reason = f"the row with errors {table.errors_rtn_m[index].tolist()} m is over 1e9 sigmas out"
                rejected.append(Rejection(table.source, reason))
        for object_id, indices in indices_by_object.items():
            pieces[_subject(table, object_id, apply_to), table.simulated].append(
                (table.source, rows[indices])
            )

    samples = []
    for (who, simulated), found in pieces.items():
        source = _source_text([name for name, _ in found])
        for horizon_days, rows in _by_horizon(np.concatenate([rows for _, rows in found])):
            sample = _sample(who.at(horizon_days), source, rows, simulated)
            if fault := _fault(sample):
                rejected.append(Rejection(source, fault))
            else:
                samples.append(sample)
    return samples, rejected


def _subject(table: Residuals, object_id: str | None, apply_to: Role) -> Subject:
    """Return whom a table's rows describe. An operator's ephemeris with no number is for any primary."""
    if isinstance(table, Overlaps):
        return Subject(object_id, role=None if object_id else Role.PRIMARY, operator_ephemeris=True)
    return Subject(object_id) if object_id else Subject(role=apply_to)


def _rows(table: Residuals) -> Floats:
    """Return a table as rows of z, time and horizon, shaped (n, 5)."""
    rows = np.full((len(table), AXES + 2), math.nan)
    rows[:, :AXES] = standardise(table.errors_rtn_m, table.cov_rtn_m2)
    if table.epochs is not None:
        rows[:, _DAY] = [epoch.timestamp() / SECONDS_PER_DAY if epoch else math.nan for epoch in table.epochs]
    if table.horizon_days is not None:
        rows[:, _HORIZON] = table.horizon_days
    return rows


def _source_text(sources: list[str]) -> str:
    first, *others = sorted({PurePath(source).name for source in sources})
    return f"{first} and {count_text(len(others), 'other file')}" if others else first


def _by_horizon(rows: Floats) -> Iterator[tuple[float | None, Floats]]:
    """Yield each band's horizon in days with its rows. The horizon is None for rows that state none.

    If too few rows state a horizon, all the rows form one band without one.
    """
    unstated = np.isnan(rows[:, _HORIZON])
    if (~unstated).sum() < FEWEST_ERRORS:
        yield None, rows
        return
    stated = rows[~unstated]
    for band in horizon_bands(stated[:, _HORIZON], np.arange(len(stated)), FEWEST_ERRORS):
        yield typical_days(stated[band, _HORIZON]), stated[band]
    if unstated.any():
        yield None, rows[unstated]


def _sample(subject: Subject, source: str, rows: Floats, simulated: bool) -> Sample:
    """Return the sample of these rows, with repeats removed. It keeps their times if enough have one."""
    # Sorted by time and then by value, so that neither the order of the rows nor an overlap of files matters.
    distinct = np.unique(np.nan_to_num(rows[:, [_DAY, *range(AXES)]], nan=math.inf), axis=0)
    days, z = distinct[:, 0], np.ascontiguousarray(distinct[:, 1:])
    days = days[np.isfinite(days)]
    flags = [_FROM_EPHEMERIDES] if subject.operator_ephemeris else []
    if repeats := len(rows) - len(z):
        flags.append(Flag("rows_repeated", f"{count_text(repeats, 'repeated row')} counted once."))
    is_series = len(np.unique(days)) >= FEWEST_ERRORS
    return Sample(subject, source, z, days if is_series else None, simulated, tuple(flags))


def _fault(sample: Sample) -> str | None:
    """Return the reason why no profile can be fitted to a sample, or None if one can."""
    whose = "" if sample.subject.role and sample.subject.horizon_days is None else f"{sample.subject}: "
    if len(sample.z) < FEWEST_ERRORS and sample.subject.operator_ephemeris:
        return (
            f"{whose}too few predictions overlap a definitive ephemeris: they give "
            f"{count_text(len(sample.z), 'error')}, and a profile needs {FEWEST_ERRORS}"
        )
    if len(sample.z) < FEWEST_ERRORS:
        return (
            f"{whose}too few rows: {len(sample.z)} usable and distinct, and a profile needs {FEWEST_ERRORS}"
        )
    if np.median(np.abs(sample.z), axis=0).min() < _LEAST_TYPICAL_ERROR_SIGMAS:
        return f"{whose}most errors on one axis are zero, or nearly so against their covariances"
    return None
