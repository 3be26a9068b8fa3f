"""`closepass assess`."""

import json
import sys
from contextlib import suppress
from functools import partial
from typing import Any, Literal

import msgspec

import closepass
from closepass.batch import Workers, map_in_order
from closepass.decision.advice import Action
from closepass.decision.totals import Exposure, Total, week_totals
from closepass.messages import Catalog, Event
from closepass.messages.loading import read_paths
from closepass.messages.reading import Reading
from closepass.results.wording import MISSING, count_text, distance_text, pc_text
from closepass.settings import Settings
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
        settings = settings.at_newest(catalog.events)
        found = map_in_order(
            partial(_assessed, settings, format == "json"),
            catalog.events,
            workers=Workers(scheduler, fork=True),
            progress=progress,
            stage="Assessing",
        )
    events = [event for _, event, _ in sorted(found, key=lambda each: each[0])]
    exposures = (each for _, _, of_event in found for each in of_event)
    totals = week_totals(exposures, settings.now) if settings.now else []
    if format == "json":
        _print_json(events, totals, catalog)
    elif format == "csv":
        sys.stdout.write(csv_text(ASSESSMENT_COLUMNS, events))
    else:
        print_table(_TABLE_HEADER, map(_table_row, events))
        print_lines(total.summary for total in totals if total.events > 1)
    if not (catalog.events or catalog.rejected):
        warn("No messages were found.")
    if catalog.skipped:
        names = ", ".join(each.source for each in catalog.skipped[:_MOST_SKIPPED_NAMED])
        more = " and others" if len(catalog.skipped) > _MOST_SKIPPED_NAMED else ""
        warn(f"Skipped {count_text(len(catalog.skipped), 'file')}, not messages: {names}{more}.")
    return warn_rejected(catalog.rejected)


def _assessed(settings: Settings, as_json: bool, event: Event) -> tuple[Any, Any, tuple[Exposure, ...]]:
    assessment = closepass.assess(event, settings)
    shown = _json_line(assessment.to_dict()) if as_json else event_row(assessment)
    return (*assessment.standing.severity(), event.id), shown, Exposure.of(assessment.standing)


def _json_line(event: dict[str, Any]) -> str:
    """In ASCII, which every reader decodes alike. Python's own encoder is several times as slow."""
    with suppress(UnicodeError, TypeError):
        return msgspec.json.encode(event).decode("ascii")
    return json.dumps(event, allow_nan=False)


def _print_json(events: list[str], totals: list[Total], catalog: Catalog) -> None:
    """One event a line."""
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
        f"{'simulated' * row['simulated']} {row['warnings']}".strip(),
        row["id"],
    )


def _minute(moment: str | None) -> str:
    return moment[:16].replace("T", " ") if moment else MISSING
