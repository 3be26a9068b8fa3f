"""The shipped trend model on the events kept out of its fit, and the speed of each part.

Takes about five minutes on two cores.
"""

import time
from itertools import pairwise

import numpy as np

from benchmarks.harness import best_seconds, print_table, reference_data
from closepass import load
from closepass.trend import DEFAULT_METHOD, forecast
from closepass.trend.distribution import Forecaster
from closepass.trend.learning.archive import HELD_OUT_SHARE, Record, qualifying, records_of, split
from closepass.trend.learning.backtest import backtest, peak_questions, score_model
from closepass.trend.learning.backtest_result import BASE_RATE, PEAK_DAYS, SCORED_NAMES, TARGETS, Backtest
from closepass.trend.learning.scores import SCORED_LEVELS, brier, crps
from closepass.trend.neural.forecaster import NeuralForecaster, PeakClassifier
from closepass.trend.neural.training import train_forecast_network, train_peak_network
from closepass.trend.published.carried_forward import LastValue
from closepass.trend.published.vertex import fit_vertex

SOURCES = {"NASA": "nasa/pc_histories.csv", "ESA": "esa/kelvins_histories.csv"}
CRPS_TARGETS = {"NASA": 0.85, "ESA": 0.90}


def held_out(archive: list[Record]) -> Backtest:
    earlier, later = split(archive, HELD_OUT_SHARE)
    return score_model(later, None, LastValue.baseline(earlier), "The shipped model on held-out events.")


def print_accuracy(results: dict[str, Backtest]) -> None:
    rows = []
    for source, result in results.items():
        score, (low, high) = result.score(DEFAULT_METHOD), result.crps_ratio_interval
        rows.append(
            (
                source,
                result.event_count,
                score.forecasts,
                f"{score.crps_ratio:.3f} ({low:.2f} to {high:.2f})",
                f"≤ {CRPS_TARGETS[source]:.2f}",
                f"{score.upper_bound_coverage:.1%}",
                "≥ 96%",
                f"{score.missed_reds} of {score.reds}",
            )
        )
    header = (
        "Source",
        "Events",
        "Forecasts",
        "CRPS / baseline",
        "Target",
        "Bound holds",
        "Target",
        "Reds missed",
    )
    print_table(header, rows)
    columns = [(source, target) for target in TARGETS for source in results]
    print_table(
        ("CRPS / baseline", *(f"{source}, {target.replace('_', ' ')}" for source, target in columns)),
        (
            (name, *(f"{results[source].score(method, target).crps_ratio:.2f}" for source, target in columns))
            for method, name in list(SCORED_NAMES.items())[1:]
        ),
    )


def print_by_period(archives: dict[str, list[Record]]) -> None:
    """Each quarter of NASA's events in turn, by networks trained on the rest and on ESA's earlier part."""
    nasa, esa = archives["NASA"], split(archives["ESA"], HELD_OUT_SHARE)[0]
    ends = [set(), *(set(split(nasa, share)[0]) for share in (0.75, 0.5, 0.25, 0.0))]
    rows, totals, peaks = [], np.zeros(2), []
    for number, (before, until) in enumerate(pairwise(ends), 1):
        scored = [record for record in nasa if record in until and record not in before]
        rest = [record for record in nasa if record not in until or record in before]
        network = NeuralForecaster((train_forecast_network(rest + esa, 0, None),))
        losses = np.array([next_update_crps(each, scored) for each in (network, LastValue.baseline(rest))])
        totals += losses.sum(axis=1)
        rows.append((number, losses.shape[1], f"{losses[0].sum() / losses[1].sum():.3f}"))
        classifier = PeakClassifier((train_peak_network(rest + esa, 0, None),))
        peaks += [
            (days, classifier.chance_passed(known, days), passed)
            for history in qualifying(scored)
            for days, known, passed in peak_questions(history)
        ]
    rows.append(("All", sum(row[1] for row in rows), f"{totals[0] / totals[1]:.3f}"))
    print_table(("Quarter of each NASA satellite's events", "Forecasts", "CRPS / baseline"), rows)
    by_days = {days: np.array([row[1:] for row in peaks if row[0] == days]).T for days in PEAK_DAYS}
    print_table(
        ("Peak passed, all quarters: days", "Events", "Brier", "Base rate (to beat)"),
        (
            (f"{days:g}", len(passed), f"{brier(chances, passed):.4f}", f"{passed.var():.4f}")
            for days, (chances, passed) in by_days.items()
        ),
    )


def next_update_crps(forecaster: Forecaster, archive: list[Record]) -> np.ndarray:
    cases = [(each, count) for each in qualifying(archive) for count in each.scored_counts]
    found = (
        forecaster.predict(each[:count], each.days_to_tca[count : count + 1])[0] for each, count in cases
    )
    quantiles = np.array([distribution.quantile(SCORED_LEVELS) for distribution in found])
    return crps(quantiles, np.array([each.floored[count] for each, count in cases]))


def print_peak(results: dict[str, Backtest]) -> None:
    rows = []
    for source, result in results.items():
        found = {(score.days_to_tca, score.method): score for score in result.peak_scores()}
        for days in dict.fromkeys(days for days, _ in found):
            briers = (f"{found[days, method].brier:.4f}" for method in (DEFAULT_METHOD, BASE_RATE, "vertex"))
            rows.append((source, f"{days:g}", found[days, BASE_RATE].events, *briers))
    print_table(("Peak passed: Brier", "Days", "Events", "Default", "Base rate (to beat)", "Vertex"), rows)


def print_speed(archive: list[Record]) -> None:
    histories = qualifying(archive)
    vertex_ms = [1e3 * best_seconds(lambda each=each: fit_vertex(each), 2) for each in histories]
    least_size = min(fit_vertex(each).effective_size for each in histories)
    forecast_ms = [
        1e3
        * best_seconds(lambda each=each: forecast(each.days_to_tca, each.log10_pc, 0.0).quantile(0.975), 1)
        for each in histories
    ]
    start = time.perf_counter()
    backtest(records_of(load(reference_data() / SOURCES["NASA"]).events))
    backtest_s = time.perf_counter() - start

    def spread(times_ms: list[float]) -> str:
        return "{:.2f} ms median, {:.2f} ms at the 99th percentile".format(*np.percentile(times_ms, (50, 99)))

    print_table(
        ("On NASA's histories", "Result", "Target"),
        (
            ("Vertex fit", spread(vertex_ms), "< 20 ms"),
            ("Its least effective sample size", f"{least_size:,.0f}", "≥ 1,000"),
            ("Default forecast", spread(forecast_ms), "< 2 ms"),
            ("Backtest of every model, fitting included", f"{backtest_s:.0f} s", "< 300 s"),
        ),
    )


def main() -> None:
    archives = {source: records_of(load(reference_data() / path).events) for source, path in SOURCES.items()}
    results = {source: held_out(archive) for source, archive in archives.items()}
    print_accuracy(results)
    print_by_period(archives)
    print_peak(results)
    print_speed(archives["NASA"])


if __name__ == "__main__":
    main()
