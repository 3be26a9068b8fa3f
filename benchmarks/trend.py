"""The trend's recipe, cross-validated on the public histories, and the speed of each part.

Takes about five minutes on two cores. With `speed` as its argument, it times and does not fit.
"""

import sys
from dataclasses import fields, is_dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from benchmarks.harness import best_seconds, print_table, reference_data
from closepass import load
from closepass.levels import Thresholds
from closepass.trend import DEFAULT_METHOD, chance_at_least, forecast
from closepass.trend.learning.archive import Record, qualifying, records_of, split
from closepass.trend.learning.backtest import score_model
from closepass.trend.learning.backtest_result import PEAK_HEIGHT, SCORED_NAMES, TARGETS, Backtest
from closepass.trend.learning.fitting import fit_trend_model
from closepass.trend.published.carried_forward import LastValue
from closepass.trend.published.vertex import fit_vertex
from closepass_dashboard.views.backtest import text

SOURCES = {"NASA": "nasa/pc_histories.csv", "ESA": "esa/kelvins_histories.csv"}


def quarters(archive: list[Record]) -> list[list[Record]]:
    """Of each satellite's events, in order of time."""
    ends = [set(), *(set(split(archive, share)[0]) for share in (0.75, 0.5, 0.25, 0.0))]
    return [
        [each for each in archive if each in until and each not in before] for before, until in pairwise(ends)
    ]


def cross_validate(archives: dict[str, list[Record]]) -> dict[str, list[Backtest]]:
    """Each quarter of both sources in turn, by a model fitted from scratch on the other three."""
    parts = {source: quarters(archive) for source, archive in archives.items()}
    results: dict[str, list[Backtest]] = {source: [] for source in archives}
    for fold in range(4):
        rest = {
            source: [each for part in own[:fold] + own[fold + 1 :] for each in part]
            for source, own in parts.items()
        }
        model = fit_trend_model([each for own in rest.values() for each in own], from_scratch=True)
        for source, own in parts.items():
            results[source].append(
                score_model(own[fold], model, LastValue.baseline(rest[source]), "Held out.")
            )
    return results


def joined(parts: list[Any]) -> Any:
    """Backtests of different events, as one."""
    first = parts[0]
    if isinstance(first, np.ndarray):
        return np.concatenate(parts)
    if isinstance(first, dict):
        return {key: joined([part[key] for part in parts]) for key in first}
    if is_dataclass(first) and not isinstance(first, type | Thresholds):
        names = [each.name for each in fields(first)]
        return replace(first, **{name: joined([getattr(part, name) for part in parts]) for name in names})
    return first


def print_accuracy(folds: dict[str, list[Backtest]]) -> None:
    results = {source: joined(parts) for source, parts in folds.items()}
    rows = []
    for source, result in results.items():
        score, (low, high) = result.score(DEFAULT_METHOD), result.crps_ratio_interval
        rows.append(
            (
                source,
                result.event_count,
                score.forecasts,
                f"{score.crps_ratio:.3f} ({low:.2f} to {high:.2f})",
                ", ".join(f"{part.score(DEFAULT_METHOD).crps_ratio:.2f}" for part in folds[source]),
                f"{score.upper_bound_coverage:.1%}",
                f"{score.missed_reds} of {score.reds}",
            )
        )
    print_table(
        ("Source", "Events", "Forecasts", "CRPS / baseline", "By quarter", "Bound holds", "Reds missed"), rows
    )
    columns = [(source, target) for target in TARGETS for source in results]
    print_table(
        ("CRPS / baseline", *(f"{source}, {target.replace('_', ' ')}" for source, target in columns)),
        (
            (name, *(f"{results[source].score(method, target).crps_ratio:.2f}" for source, target in columns))
            for method, name in list(SCORED_NAMES.items())[1:]
        ),
    )
    for source, result in results.items():
        for title, table in (
            ("CRPS / baseline, by days to TCA", text.by_days(result)),
            ("has the peak passed? Brier score (share right)", text.peak(result)),
            (f"the next update, {text.ERRORS_KEY}", text.by_updates(result, TARGETS[0])),
            (f"the peak's height, {text.ERRORS_KEY}", text.by_updates(result, PEAK_HEIGHT)),
            (f"the final colour, {text.SKILL_KEY}", text.skill(result)),
        ):
            print(f"{source}: {title}")
            print_table(*table)


def print_speed(archive: list[Record]) -> None:
    histories = qualifying(archive)
    vertex_ms = [1e3 * best_seconds(lambda each=each: fit_vertex(each), 2) for each in histories]
    least_size = min(fit_vertex(each).effective_size for each in histories)
    forecast_ms = [
        1e3
        * best_seconds(lambda each=each: forecast(each.days_to_tca, each.log10_pc, 0.0).quantile(0.975), 1)
        for each in histories
    ]
    chance_ms = [
        1e3 * best_seconds(lambda each=each: chance_at_least(each.days_to_tca, each.log10_pc, 1e-4, 0.0), 1)
        for each in histories
    ]

    def spread(times_ms: list[float]) -> str:
        return "{:.2f} ms median, {:.2f} ms at the 99th percentile".format(*np.percentile(times_ms, (50, 99)))

    print_table(
        ("On NASA's histories", "Result"),
        (
            ("Vertex fit", spread(vertex_ms)),
            ("Its least effective sample size", f"{least_size:,.0f}"),
            ("Default forecast", spread(forecast_ms)),
            ("The chance of red", spread(chance_ms)),
        ),
    )


def main() -> None:
    archives = {source: records_of(load(reference_data() / path).events) for source, path in SOURCES.items()}
    if sys.argv[1:] != ["speed"]:
        print_accuracy(cross_validate(archives))
    print_speed(archives["NASA"])


if __name__ == "__main__":
    main()
