"""`closepass assess`: print the assessment of every event, as a table, JSON or CSV."""

import json
import sys
from contextlib import suppress
from datetime import datetime
from functools import partial
from typing import Any, Literal

import msgspec

from closepass.assessment import evaluate
from closepass.batch import Workers, map_in_order
from closepass.common.progress import Progress
from closepass.decision.advice import Action
from closepass.decision.totals import Exposure, Total, week_totals
from closepass.messages import Catalog, Event
from closepass.messages.loading import read_paths
from closepass.messages.reading import Reading
from closepass.results.wording import MISSING, count_text, distance_text, pc_text
from closepass.settings import Settings
from closepass_dashboard.cli.cautions import warn_of_inputs
from closepass_dashboard.cli.console import print_lines, print_table, progress_bar, warn, warn_rejected
from closepass_dashboard.cli.options import AssessmentOptions, Paths
from closepass_dashboard.outputs.event_table import ASSESSMENT_COLUMNS, csv_text, event_row

_SCHEMA = 1
_MOST_SKIPPED_NAMED = 5
_TABLE_HEADER = (
    "Advice",
    "Decide by (UTC)",
    "Level",
    "Primary",
    "Secondary",
    "TCA (UTC)",
    "Pc",
    "Miss",
    "Warnings",
    "Event",
)


def assess(
    paths: Paths,
    /,
    *,
    options: AssessmentOptions | None = None,
    format: Literal["table", "json", "csv"] = "table",
    scheduler: str | None = None,
) -> int:
    """Assess every event, worst first.

    Parameters
    ----------
    format
        JSON has every update and analysis; the other two have a row for each event.
    scheduler
        The address of a Dask scheduler to run on. Without it, every core of this machine is used.
    """
    options = options or AssessmentOptions()
    settings, columns = options.settings(), options.columns
    with progress_bar() as progress:
        catalog = read_paths(paths, Reading(columns=columns), progress, fork=True)
        real = [each for each in catalog.events if not each.simulated]
        simulated = [each for each in catalog.events if each.simulated]
        workers, as_json = Workers(scheduler, fork=True), format == "json"
        events, totals = _assess_together(real or simulated, settings, as_json, workers, progress)
        # Simulated events that come with real ones follow them, and count for no total and no time.
        samples: list[Any] = []
        if real and simulated:
            samples, _ = _assess_together(simulated, settings, as_json, workers, progress)
    if as_json:
        _print_json(events + samples, totals, catalog)
    elif format == "csv":
        sys.stdout.write(csv_text(ASSESSMENT_COLUMNS, events + samples))
    else:
        print_table(_TABLE_HEADER, map(_table_row, events))
        print_lines(total.summary for total in totals if total.events > 1)
        if samples:
            print_lines(["", "Simulated events:"])
            print_table(_TABLE_HEADER, map(_table_row, samples))
    warn_of_inputs(catalog.events, settings)
    if not (catalog.events or catalog.rejected):
        warn("No messages were found.")
    if catalog.skipped:
        names = ", ".join(each.source for each in catalog.skipped[:_MOST_SKIPPED_NAMED])
        more = " and others" if len(catalog.skipped) > _MOST_SKIPPED_NAMED else ""
        warn(f"Skipped {count_text(len(catalog.skipped), 'file')}, not messages: {names}{more}.")
    return warn_rejected(catalog.rejected)


def _assess_together(
    events: list[Event], settings: Settings, as_json: bool, workers: Workers, progress: Progress
) -> tuple[list[Any], list[Total]]:
    """Assess events at one time. Return them as JSON or as rows, the worst first, and the week's totals."""
    at = settings.assessment_time(events)
    assess_one = partial(_assessed, settings, at, as_json)
    found = map_in_order(assess_one, events, workers=workers, progress=progress, stage="Assessing")
    shown = [event for _, event, _ in sorted(found, key=lambda each: each[0])]
    exposures = (each for _, _, of_event in found for each in of_event)
    return shown, week_totals(exposures, at) if at else []


def _assessed(
    settings: Settings, at: datetime | None, as_json: bool, event: Event
) -> tuple[Any, Any, tuple[Exposure, ...]]:
    """Assess one event in a worker. Return its sort key, its JSON or row, and its part in the totals."""
    assessment = evaluate(event, settings, at or event.latest.time)
    shown = _json_line(assessment.to_dict()) if as_json else event_row(assessment)
    return assessment.severity(), shown, Exposure.of(assessment.colour)


def _json_line(event: dict[str, Any]) -> str:
    """Return the event as JSON in ASCII, which every reader decodes alike.

    Python's own encoder is several times as slow, and is used only for text that is not ASCII.
    """
    with suppress(UnicodeError, TypeError):
        return msgspec.json.encode(event).decode("ascii")
    return json.dumps(event, allow_nan=False)


def _print_json(events: list[str], totals: list[Total], catalog: Catalog) -> None:
    """Print the whole document, with one event on each line."""
    sys.stdout.write(f'{{"schema": {_SCHEMA}, "events": [')
    sys.stdout.writelines((",\n" if index else "\n") + event for index, event in enumerate(events))
    week, rejected = (json.dumps([each.to_dict() for each in some]) for some in (totals, catalog.rejected))
    print(f'\n], "week": {week}, "rejected": {rejected}}}')


def _table_row(row: dict[str, Any]) -> tuple[str, ...]:
    action = Action(row["advice"])
    return (
        action.label,
        _minute(None if action is Action.NONE else row["decide_by"]),
        row["level"].upper(),
        row["primary_name"],
        row["secondary_name"],
        _minute(row["tca"]),
        pc_text(row["pc"]),
        distance_text(row["miss_m"]),
        f"simulated {row['warnings']}".strip() if row["simulated"] else row["warnings"],
        row["id"],
    )


def _minute(moment: str | None) -> str:
    """Shorten an ISO 8601 time to its date, hour and minute."""
    return moment[:16].replace("T", " ") if moment else MISSING
