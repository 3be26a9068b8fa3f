"""The backtest, which replays past events through every model, using only what was known at each time."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from closepass.batch import ALL_CORES, Workers, map_in_order
from closepass.common.errors import InputError, Unavailable
from closepass.common.progress import Progress, silent
from closepass.flags import Flag
from closepass.numerics.arrays import Floats
from closepass.results.levels import DEFAULT_THRESHOLDS, Thresholds
from closepass.results.wording import count_text
from closepass.trend.analysis import last_update_days
from closepass.trend.distribution import Distribution, Forecaster
from closepass.trend.history import PcHistory
from closepass.trend.learning.archive import HELD_OUT_SHARE, Archive, ArchivedSeries, qualifying, split
from closepass.trend.learning.backtest_result import (
    BASELINE,
    HEIGHT_NAMES,
    PEAK_DAYS,
    TARGETS,
    UPDATE_COUNTS,
    Backtest,
    Forecasts,
    HeightCases,
    PeakCases,
)
from closepass.trend.learning.fitting import FEWEST_FOR_PUBLISHED, fit_trend_model, usable_events
from closepass.trend.learning.scores import SCORED_LEVELS
from closepass.trend.model import (
    DEFAULT_METHOD,
    METHOD_NAMES,
    Parameters,
    TrendModel,
    model_flags,
    parameters_of,
)
from closepass.trend.published.carried_forward import LastValue
from closepass.trend.published.vertex import chance_peak_passed, converged_draws, fit_vertex
from closepass.trend.published.vertex_posterior import PUBLISHED_PRIOR, VertexPrior

_SHIPPED_MODEL_CAUTION = (
    " The shipped model has seen NASA's and ESA's public histories: score those from scratch."
)
_FEW_EVENTS = 50
_FITTING_SHARE_OF_WORK = 0.5
_PEAK_METHODS = (DEFAULT_METHOD, "vertex", "vertex_fitted")


def backtest(
    archive: Archive,
    *,
    model: TrendModel | None = None,
    from_scratch: bool = False,
    thresholds: Thresholds = DEFAULT_THRESHOLDS,
    workers: Workers = ALL_CORES,
    progress: Progress = silent,
) -> Backtest:
    """Fit the models on each satellite's earlier events, and score them on its later ones.

    The fit is that of `fit_trend_model`. If a `model` is given, nothing is fitted, and it is scored on every
    event. The shipped model is scored in the same way if the archive is too small to split, unless
    `from_scratch` is set.
    """
    earlier, later = split(archive, HELD_OUT_SHARE)
    score = partial(score_model, thresholds=thresholds, workers=workers)
    if model is not None:
        design = (
            "The given model is scored as it is. If it was fitted on these events, the scores flatter it."
        )
        return score(archive, model, parameters_of(model).last_value, design, progress=progress)
    if not from_scratch and (usable_events(earlier) < FEWEST_FOR_PUBLISHED or not usable_events(later)):
        design = (
            "There are too few events to fit on, so the shipped model is scored as it is, on all of them."
            + _SHIPPED_MODEL_CAUTION
        )
        return score(archive, None, parameters_of(None).last_value, design, progress=progress)

    def part(start: float, share: float) -> Progress:
        return lambda done, stage: progress(start + share * done, stage)

    fitting = _FITTING_SHARE_OF_WORK
    fitted = fit_trend_model(earlier, from_scratch=from_scratch, workers=workers, progress=part(0, fitting))
    origin = "from scratch" if from_scratch else "from the shipped model"
    design = (
        f"Fitted {origin} on the earlier {1 - HELD_OUT_SHARE:.0%} of each satellite's events "
        f"({usable_events(earlier):,} usable), and scored on the rest."
    )
    if not from_scratch:
        design += _SHIPPED_MODEL_CAUTION
    return score(later, fitted, LastValue.baseline(earlier), design, progress=part(fitting, 1 - fitting))


def score_model(
    archive: Archive,
    model: TrendModel | None,
    baseline: LastValue,
    design: str,
    *,
    thresholds: Thresholds = DEFAULT_THRESHOLDS,
    workers: Workers = ALL_CORES,
    progress: Progress = silent,
) -> Backtest:
    """Score every method of one fitted model, and the baseline, on the archive.

    A forecast is made after each update that is followed by another, once two values have been above the
    floor. `design` is the sentence that tells the reader what was fitted and what was scored.
    """
    records = [record for record in archive if record.history.scored_counts]
    if not records:
        raise InputError(
            "Nothing can be scored: a backtest needs events that have two updates with a Pc above 1e-10 and "
            f"another after them. Events with the first two: {len(qualifying(archive))}."
        )
    parameters = parameters_of(model)
    forecasters = {BASELINE: baseline} | {method: parameters.forecaster(method) for method in METHOD_NAMES}
    replay = partial(_replay, forecasters=forecasters, parameters=parameters, thresholds=thresholds)
    replays = map_in_order(replay, records, workers=workers, progress=progress, stage="Replaying the events")
    cases, rows, peaks, heights = (
        np.concatenate([getattr(each, name) for each in replays])
        for name in ("cases", "rows", "peaks", "heights")
    )
    now_days, next_days, now_log10_pc, updates, *actual = cases.T
    return Backtest(
        design=design,
        thresholds=thresholds,
        events=np.repeat([record.rank for record in records], [len(each.cases) for each in replays]),
        now_days=now_days,
        next_days=next_days,
        now_log10_pc=now_log10_pc,
        updates=updates,
        actual=dict(zip(TARGETS, actual, strict=True)),
        forecasts={
            (method, target): Forecasts(found[:, :-3], found[:, -3], found[:, -2], found[:, -1])
            for target, of_target in zip(TARGETS, rows.transpose(2, 1, 0, 3), strict=True)
            for method, found in zip(forecasters, of_target, strict=True)
        },
        peaks=PeakCases(peaks[:, 0], peaks[:, 1] > 0, dict(zip(_PEAK_METHODS, peaks[:, 2:].T, strict=True))),
        heights=HeightCases(heights[:, 0], dict(zip(HEIGHT_NAMES, heights[:, 1:].T, strict=True))),
        flags=(*model_flags(model), *_flags(records, sum(each.unconverged for each in replays))),
    )


@dataclass(frozen=True, slots=True)
class _Replay:
    """The results of replaying one record, packed into arrays so that many records can be joined."""

    # A row for each forecast: days to TCA now and at the next update, log10 Pc now, the number of updates so
    # far, and the actual value of each target.
    cases: Floats
    # Indexed by case, method and target. The last axis holds the fields of `Forecasts`, in order.
    rows: Floats
    # A row for each day scored: days to TCA, whether the peak had passed, and each method's chance of that.
    peaks: Floats
    # A row for each number of updates scored: that number, and each method's error in the peak's height.
    heights: Floats
    unconverged: int  # the number of times that the baseline replaced a method that gave no forecast


def _replay(
    record: ArchivedSeries,
    forecasters: Mapping[str, Forecaster],
    parameters: Parameters,
    thresholds: Thresholds,
) -> _Replay:
    """Forecast both targets with every method, after each scored update of one record."""
    history, cases, rows, unconverged = record.history, [], [], 0
    for count in history.scored_counts:
        known = history[:count]
        # The time of the final update is not known in advance, so use its expected time, as in real use.
        times = np.array([history.days_to_tca[count], last_update_days(known.now_days, record.end_days)])
        cases.append([known.now_days, times[0], known.log10_pc[-1], count, *history.floored[[count, -1]]])
        by_method = []
        for forecaster in forecasters.values():
            try:
                distributions = forecaster.predict(known, times)
            except Unavailable:
                distributions = forecasters[BASELINE].predict(known, times)
                unconverged += 1
            by_method.append([_row(distribution, thresholds) for distribution in distributions])
        rows.append(by_method)
    peaks, heights = _peak_rows(record, parameters), _height_rows(history, parameters)
    return _Replay(np.array(cases), np.array(rows), peaks, heights, unconverged)


def _row(distribution: Distribution, thresholds: Thresholds) -> list[float]:
    """Return the fields of `Forecasts` for one distribution, as one flat list."""
    chances = (distribution.chance_at_least(math.log10(pc)) for pc in (thresholds.red, thresholds.green))
    return [*distribution.quantile(np.append(SCORED_LEVELS, 0.5)), *chances]


def peak_questions(history: PcHistory) -> Iterator[tuple[float, PcHistory, bool]]:
    """Yield each day on which the peak is scored, the updates known by then, and whether it had passed."""
    for days in PEAK_DAYS:
        known = history.known_at(days)
        if len(known) in history.scored_counts:
            yield days, known, bool(known.floored.max() >= history.floored.max())


def _peak_rows(record: ArchivedSeries, parameters: Parameters) -> Floats:
    priors, rows = (PUBLISHED_PRIOR, parameters.vertex_fitted.prior), []
    for days, known, passed in peak_questions(record.history):
        calibrated = parameters.peak.chance_passed(known, days, record.end_days)
        rows.append([days, passed, calibrated, *(_vertex_chance(known, prior, days) for prior in priors)])
    return np.array(rows).reshape(-1, 2 + len(_PEAK_METHODS))


def _height_rows(history: PcHistory, parameters: Parameters) -> Floats:
    priors, rows = (PUBLISHED_PRIOR, parameters.vertex_fitted.prior), []
    for count in UPDATE_COUNTS:
        if count in history.scored_counts:
            known = history[:count]
            heights = np.array([known.floored.max(), *(_vertex_height(known, prior) for prior in priors)])
            rows.append([count, *(heights - history.floored.max())])
    return np.array(rows).reshape(-1, 1 + len(HEIGHT_NAMES))


def _vertex_height(known: PcHistory, prior: VertexPrior) -> float:
    try:
        return fit_vertex(known, prior).peak_log10_pc.mode
    except Unavailable:
        return math.nan


def _vertex_chance(known: PcHistory, prior: VertexPrior, days: float) -> float:
    try:
        return chance_peak_passed(converged_draws(known, prior), days)
    except Unavailable:
        return 0.5  # a fit that failed favours neither answer


def _flags(records: Archive, unconverged: int) -> list[Flag]:
    flags = []
    if any(record.simulated for record in records):
        flags.append(Flag("simulated", "These events are simulated, so the scores say nothing of real ones."))
    if len(records) < _FEW_EVENTS:
        text = f"The scores rest on only {count_text(len(records), 'event')}: they could be luck."
        flags.append(Flag("few_events", text))
    if unconverged:
        text = f"The baseline stands in for {count_text(unconverged, 'vertex fit')} that did not converge."
        flags.append(Flag("vertex_unconverged", text))
    return flags
