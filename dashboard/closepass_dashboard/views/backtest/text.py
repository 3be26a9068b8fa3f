"""A backtest's scores as tables of text, for both the command line and the view."""

import math

from closepass.results.wording import MISSING
from closepass.trend.learning.backtest_result import (
    ALL_DAYS,
    BASELINE,
    HEIGHT_NAMES,
    PEAK_HEIGHT,
    PEAK_NAMES,
    SCORED_NAMES,
    TARGETS,
    Backtest,
    ForecastScore,
    Span,
    span_text,
)

TextTable = tuple[list[str], list[list[str]]]  # the header, and the rows

TARGET_NAMES = dict(zip(TARGETS, ("The next update", "The final update"), strict=True))
KEY = (
    "The baseline is the last value plus the usual changes. CRPS is the error in orders of "
    "magnitude, and Brier that of the chances: lower is better. A ROC area of 1 is a perfect ranking. "
    "A signed error above zero is too high a Pc. "
    "Brier and ROC are for not green / red. An alarm is a 97.5% bound that reaches red."
)
ERRORS_KEY = "mean signed error (median and 95th percentile of its size), in orders of magnitude"
SKILL_KEY = "the default's Brier score (the base rate's), which must be the lower to show skill"
_SCORE_HEADER = [
    "Model",
    "CRPS",
    "Of baseline",
    "Signed error",
    "Within 10×",
    "In 95% band",
    "Under bound",
    "Brier",
    "ROC area",
    "Reds missed",
    "False alarms",
]


def scores(result: Backtest, target: str, span: Span = ALL_DAYS) -> TextTable:
    """Return every score of every model, for forecasts of `target` made within `span` days to TCA."""
    return _SCORE_HEADER, [
        [name, *_cells(result.score(method, target, span))] for method, name in SCORED_NAMES.items()
    ]


def by_days(result: Backtest) -> TextTable:
    """Return each model's CRPS on the next update, as a share of the baseline's, by days to TCA."""
    spans = result.spans
    rows = [
        [name, *(_number(result.score(method, span=span).crps_ratio, 2) for span in spans)]
        for method, name in SCORED_NAMES.items()
        if method != BASELINE
    ]
    return ["Model", *map(span_text, spans)], rows


def peak(result: Backtest) -> TextTable:
    """Return how well each model told whether the peak had passed: its Brier score and share right."""
    found = result.peak_scores()
    columns = {score.days_to_tca: f"At {score.days_to_tca:g} d ({score.events:,} events)" for score in found}
    rows = [
        [name, *(f"{score.brier:.3f} ({score.share_right:.0%})" for score in found if score.method == method)]
        for method, name in PEAK_NAMES.items()
    ]
    return ["Model", *columns.values()], rows


def by_updates(result: Backtest, target: str) -> TextTable:
    """Return each model's error by the number of updates seen. `target` may also be `PEAK_HEIGHT`."""
    found = [each for each in result.errors_by_updates() if each.target == target]
    events = {each.updates: each.events for each in reversed(found)}
    cells = {}
    for each in found:
        sizes = f"{each.median_size:.1f}, {each.high_size:.1f}"
        cells[each.method, each.updates] = f"{each.signed_error:+.2f} ({sizes})"
    names = HEIGHT_NAMES if target == PEAK_HEIGHT else SCORED_NAMES
    counts = sorted(events)
    rows = [
        [name, *(cells.get((method, count), MISSING) for count in counts)] for method, name in names.items()
    ]
    return ["Updates so far (events)", *(f"{count} ({events[count]:,})" for count in counts)], rows


def skill(result: Backtest) -> TextTable:
    """Return the default model's Brier scores for the final colour, beside those of the base rate."""
    rows = [
        [
            f"{each.level.capitalize()} at {each.days_to_tca:g} d",
            f"{each.events:,}",
            f"{each.brier_red:.3f} ({each.base_rate_red:.3f})",
            f"{each.brier_not_green:.3f} ({each.base_rate_not_green:.3f})",
        ]
        for each in result.skills()
    ]
    header = ["From", "Events", "Ends red", "Ends not green"] if rows else []
    return header, rows


def _cells(score: ForecastScore) -> list[str]:
    shares = score.within_one_order, score.interval_coverage, score.upper_bound_coverage
    return [
        _number(score.crps, 3),
        _number(score.crps_ratio, 3),
        f"{score.signed_error:+.2f}",
        *(f"{share:.1%}" for share in shares),
        f"{score.brier_not_green:.3f} / {score.brier_red:.3f}",
        f"{_number(score.roc_area_not_green, 3)} / {_number(score.roc_area_red, 3)}",
        f"{score.missed_reds:,} of {score.reds:,}",
        f"{score.false_alarms:,}",
    ]


def _number(value: float | None, decimals: int) -> str:
    return MISSING if value is None or math.isnan(value) else f"{value:.{decimals}f}"
