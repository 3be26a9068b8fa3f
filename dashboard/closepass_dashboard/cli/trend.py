"""The `closepass trend fit` and `closepass trend backtest` commands."""

from pathlib import Path
from typing import Annotated, Literal

from cyclopts import App, Parameter

from closepass.batch import Workers
from closepass.common.errors import InputError
from closepass.messages import load
from closepass.results.levels import DEFAULT_THRESHOLDS, Thresholds
from closepass.trend import TrendModel
from closepass.trend.learning.archive import ArchivedSeries, records_of, split
from closepass.trend.learning.backtest import backtest as run_backtest
from closepass.trend.learning.backtest_result import PEAK_HEIGHT, TARGETS, Backtest
from closepass.trend.learning.fitting import FEWEST_FOR_PUBLISHED, fit_trend_model, usable_events
from closepass.trend.model import model_flags
from closepass_dashboard.cli.console import (
    UsageError,
    print_json,
    print_table,
    progress_bar,
    warn,
    warn_rejected,
)
from closepass_dashboard.cli.options import paths_parameter
from closepass_dashboard.cli.output_path import check_output
from closepass_dashboard.views.backtest import text as backtest_text

app = App(name="trend")

Histories = Annotated[
    list[Path],
    paths_parameter(name="HISTORY", help="Pc histories or CDMs: files, folders or archives."),
]
FromScratch = Annotated[
    bool,
    Parameter(negative=(), help="Train the default model anew, in place of adapting the shipped one."),
]
Scheduler = Annotated[
    str | None, Parameter(help="The address of a Dask scheduler. Without it, every core here is used.")
]


@app.command
def fit(
    paths: Histories,
    /,
    *,
    output: Annotated[Path, Parameter(name=("--output", "-o"))],
    from_scratch: FromScratch = False,
    hold_out: float = 0.0,
    scheduler: Scheduler = None,
) -> int:
    """Fit every trend model on your own past events.

    Parameters
    ----------
    output
        The model file to write, for `--trend-model`.
    hold_out
        The share of each satellite's events, its latest, to leave out of the fit.
    """
    if not 0 <= hold_out < 1:
        raise UsageError(f"--hold-out must be at least 0 and under 1, not {hold_out}.")
    check_output(output, paths)
    records, status = _read(paths)
    archive, _ = split(records, hold_out)
    with progress_bar() as progress:
        model = fit_trend_model(
            archive, from_scratch=from_scratch, workers=Workers(scheduler), progress=progress
        )
    model.save(output)
    print(f"Wrote {output}. {model.summary}")
    if usable_events(archive) < FEWEST_FOR_PUBLISHED:
        warn(f"With under {FEWEST_FOR_PUBLISHED} events, the published models keep their shipped parameters.")
    for flag in model_flags(model):
        warn(flag.text)
    return status


@app.command
def backtest(
    paths: Histories,
    /,
    *,
    trend_model: Path | None = None,
    from_scratch: FromScratch = False,
    red: float = DEFAULT_THRESHOLDS.red,
    green: float = DEFAULT_THRESHOLDS.green,
    format: Literal["table", "json"] = "table",
    scheduler: Scheduler = None,
) -> int:
    """Fit every model on each satellite's earlier events, and score it on the later ones.

    Parameters
    ----------
    trend_model
        Score this model as it is, on every event, and fit nothing.
    red
        An event is red at this Pc or above.
    green
        An event is green below this Pc.
    format
        JSON has every score of every model by days to TCA, with the reliability and ROC curves.
    """
    if trend_model and from_scratch:
        raise UsageError("--trend-model fits nothing, so it cannot go with --from-scratch.")
    try:
        thresholds = Thresholds(red, green)
    except InputError as error:
        raise UsageError(str(error)) from None
    model = TrendModel.load(trend_model) if trend_model else None
    records, status = _read(paths)
    with progress_bar() as progress:
        result = run_backtest(
            records,
            model=model,
            from_scratch=from_scratch,
            thresholds=thresholds,
            workers=Workers(scheduler),
            progress=progress,
        )
    if format == "json":
        print_json(result.to_dict())
    else:
        _print_tables(result)
    for flag in result.flags:
        warn(flag.text)
    return status


def _read(paths: list[Path]) -> tuple[list[ArchivedSeries], int]:
    """Load each event's history of Pc. Also return the exit status, which says if any input was rejected."""
    with progress_bar() as progress:
        catalog = load(*paths, progress=progress)
        records = records_of(catalog.events, progress)
    return records, warn_rejected(catalog.rejected)


def _print_tables(result: Backtest) -> None:
    print(result.summary, result.design, sep="\n")
    sections = {
        f"Forecasting {name.lower()}": backtest_text.scores(result, target)
        for target, name in backtest_text.TARGET_NAMES.items()
    }
    sections |= {
        "CRPS of the next update, as a share of the baseline's, by days to TCA": backtest_text.by_days(
            result
        ),
        "Has the peak passed? Brier score (share right)": backtest_text.peak(result),
        f"The next update: {backtest_text.ERRORS_KEY}": backtest_text.by_updates(result, TARGETS[0]),
        f"The peak's height: {backtest_text.ERRORS_KEY}": backtest_text.by_updates(result, PEAK_HEIGHT),
        f"The final colour: {backtest_text.SKILL_KEY}": backtest_text.skill(result),
    }
    for title, (header, rows) in sections.items():
        if len(header) > 1:  # otherwise the table has no scores
            print(f"\n{title}")
            print_table(header, rows)
    print(f"\n{backtest_text.KEY}")
