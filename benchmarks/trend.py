"""The trend's recipe on events that it was not fitted on, and the speed of each part.

The arguments `folds`, `models` and `speed` choose among the parts. All three take about five minutes.
"""

import sys
from collections import defaultdict
from itertools import pairwise

import numpy as np

from benchmarks.harness import best_seconds, print_table, reference_data
from closepass import load
from closepass.results.levels import DEFAULT_THRESHOLDS
from closepass.trend import chance_at_least, forecast
from closepass.trend.analysis import last_update_days
from closepass.trend.learning.archive import HELD_OUT_SHARE, ArchivedSeries, qualifying, records_of, split
from closepass.trend.learning.backtest import peak_questions, score_model
from closepass.trend.learning.backtest_result import PEAK_HEIGHT, SCORED_NAMES, TARGETS, Backtest
from closepass.trend.learning.fitting import fit_trend_model
from closepass.trend.learning.scores import SCORED_LEVELS, brier, crps, ratio_interval
from closepass.trend.neural.forecaster import NeuralForecaster, PeakClassifier
from closepass.trend.neural.training import ENSEMBLE_SIZE, train_forecast_network, train_peak_network
from closepass.trend.published.carried_forward import LastValue
from closepass.trend.published.vertex import fit_vertex
from closepass_dashboard.views.backtest import text

Archives = dict[str, list[ArchivedSeries]]
Rows = dict[tuple[object, ...], list[tuple[float, ...]]]

RED, GREEN = np.log10([DEFAULT_THRESHOLDS.red, DEFAULT_THRESHOLDS.green])
SOURCES = {"NASA": "nasa/pc_histories.csv", "ESA": "esa/kelvins_histories.csv"}


def quarters(archive: list[ArchivedSeries]) -> list[list[ArchivedSeries]]:
    """Of each satellite's events, in order of time."""
    ends = [set(), *(set(split(archive, share)[0]) for share in (0.75, 0.5, 0.25, 0.0))]
    return [
        [each for each in archive if each in until and each not in before] for before, until in pairwise(ends)
    ]


def folds(archives: Archives) -> None:
    """Each quarter of both sources in turn, by networks trained on the other three."""
    parts = {source: quarters(archive) for source, archive in archives.items()}
    seeds = range(ENSEMBLE_SIZE)
    steps: Rows = defaultdict(list)
    peaks: Rows = defaultdict(list)
    endings: Rows = defaultdict(list)
    for fold in range(4):
        rest = {
            source: [each for part in own[:fold] + own[fold + 1 :] for each in part]
            for source, own in parts.items()
        }
        training = [each for own in rest.values() for each in own]
        network = NeuralForecaster(tuple(train_forecast_network(training, seed, None) for seed in seeds))
        classifier = PeakClassifier(tuple(train_peak_network(training, seed, None) for seed in seeds))
        for source, own in parts.items():
            baseline = LastValue.baseline(rest[source])
            for record in own[fold]:
                steps[source,] += [
                    (fold, record.rank, *row) for row in next_updates(record, network, baseline)
                ]
                for days, known, passed in peak_questions(record.history):
                    peaks[source, f"{days:g}"].append(
                        (classifier.chance_passed(known, days, record.end_days), passed)
                    )
                    ahead = np.array([last_update_days(known.now_days, record.end_days)])
                    (final,), actual = network.predict(known, ahead), record.history.log10_pc[-1]
                    level = DEFAULT_THRESHOLDS.level(10 ** known.log10_pc[-1])
                    row = (
                        final.chance_at_least(RED),
                        actual >= RED,
                        final.chance_at_least(GREEN),
                        actual >= GREEN,
                    )
                    endings[level.value, source, f"{days:g}"].append(row)
    print_table(
        ("Next update", "Forecasts", "CRPS / baseline", "By quarter", "Bound holds", "Reds missed"),
        ((*key, *step_scores(np.array(rows))) for key, rows in steps.items()),
    )
    print_table(("Peak passed", "Days", "Events", "Brier (base rate)"), brier_rows(peaks))
    print_table(("From", "Source", "Days", "Events", "Ends red", "Ends not green"), brier_rows(endings))


def next_updates(
    record: ArchivedSeries, network: NeuralForecaster, baseline: LastValue
) -> list[tuple[float, ...]]:
    """For each step: both CRPS, the network's 97.5% bound, and the actual value."""
    history, rows = record.history, []
    for count in history.scored_counts:
        found = (
            each.predict(history[:count], history.days_to_tca[count : count + 1])[0]
            for each in (network, baseline)
        )
        quantiles, actual = np.array([each.quantile(SCORED_LEVELS) for each in found]), history.floored[count]
        rows.append((*crps(quantiles, np.full(2, actual)), quantiles[0, -1], actual))
    return rows


def step_scores(rows: np.ndarray) -> tuple[object, ...]:
    fold, event, own, baseline, bound, actual = rows.T
    low, high = ratio_interval(own, baseline, event)
    return (
        len(rows),
        f"{own.sum() / baseline.sum():.3f} ({low:.2f} to {high:.2f})",
        ", ".join(f"{own[fold == each].sum() / baseline[fold == each].sum():.2f}" for each in range(4)),
        f"{np.mean(actual <= bound):.1%}",
        f"{np.sum((actual >= RED) & (bound < RED))} of {np.sum(actual >= RED)}",
    )


def brier_rows(cases: Rows) -> list[tuple[object, ...]]:
    """A case is one or more pairs of a chance and whether it came."""
    found = []
    for key, rows in sorted(cases.items()):
        pairs = np.array(rows).T.reshape(-1, 2, len(rows))
        found.append(
            (*key, len(rows), *(f"{brier(chances, came):.3f} ({came.var():.3f})" for chances, came in pairs))
        )
    return found


def models(archives: Archives) -> None:
    """Every model, fitted anew on the earlier events of both sources, and scored on the latest quarter."""
    parts = {source: split(archive, HELD_OUT_SHARE) for source, archive in archives.items()}
    model = fit_trend_model([each for earlier, _ in parts.values() for each in earlier], from_scratch=True)
    print_models(
        {
            source: score_model(later, model, LastValue.baseline(earlier), "Held out.")
            for source, (earlier, later) in parts.items()
        }
    )


def print_models(results: dict[str, Backtest]) -> None:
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
            ("has the peak passed? Brier score (share right)", text.peak(result)),
            (f"the next update, {text.ERRORS_KEY}", text.by_updates(result, TARGETS[0])),
            (f"the peak's height, {text.ERRORS_KEY}", text.by_updates(result, PEAK_HEIGHT)),
        ):
            print(f"{source}: {title}")
            print_table(*table)


def speed(archives: Archives) -> None:
    histories = qualifying(archives["NASA"])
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
    for part in (folds, models, speed):
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            part(archives)


if __name__ == "__main__":
    main()
