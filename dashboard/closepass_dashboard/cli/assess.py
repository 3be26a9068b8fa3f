"""`closepass assess`."""

import json
import sys
from functools import partial
from typing import Any, Literal

import closepass
from closepass.batch import Workers, map_in_order
from closepass.messages import Catalog, Event
from closepass.settings import Settings
from closepass.wording import MISSING, count_text, distance_text, pc_text
from closepass_dashboard.cli.console import print_table, progress_bar, warn, warn_rejected
from closepass_dashboard.cli.options import AssessmentOptions, Paths
from closepass_dashboard.outputs.event_table import ASSESSMENT_COLUMNS, csv_text, event_row

_SCHEMA = 1
_MOST_SKIPPED_NAMED = 5
_TABLE_HEADER = (
    "Level",
    "Primary",
    "Secondary",
    "TCA (UTC)",
    "Pc",
    "Method",
    "Miss",
    "Updates",
    "Flags",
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
    settings = (options or AssessmentOptions()).settings()
    with progress_bar() as progress:
        catalog = closepass.load(*paths, progress=progress)
        ranked = map_in_order(
            partial(_ranked, settings),
            catalog.events,
            workers=Workers(scheduler),
            progress=progress,
            stage="Assessing",
        )
    events = [event for _, event in sorted(ranked, key=lambda pair: pair[0])]
    if format == "json":
        _print_json(events, catalog)
    elif format == "csv":
        sys.stdout.write(csv_text(ASSESSMENT_COLUMNS, map(event_row, events)))
    else:
        print_table(_TABLE_HEADER, map(_table_row, events))
    if not (catalog.events or catalog.rejected):
        warn("No messages were found.")
    if catalog.skipped:
        names = ", ".join(each.source for each in catalog.skipped[:_MOST_SKIPPED_NAMED])
        more = " and others" if len(catalog.skipped) > _MOST_SKIPPED_NAMED else ""
        warn(f"Skipped {count_text(len(catalog.skipped), 'file')}, not messages: {names}{more}.")
    return warn_rejected(catalog.rejected)


def _ranked(settings: Settings, event: Event) -> tuple[tuple[Any, ...], dict[str, Any]]:
    assessment = closepass.assess(event, settings)
    return (*assessment.standing.severity(), event.id), assessment.to_dict()


def _print_json(events: list[dict[str, Any]], catalog: Catalog) -> None:
    """One event a line: indenting would make Python's encoder ten times as slow."""
    sys.stdout.write(f'{{"schema": {_SCHEMA}, "events": [')
    for index, event in enumerate(events):
        sys.stdout.write((",\n" if index else "\n") + json.dumps(event, allow_nan=False))
    print(f'\n], "rejected": {json.dumps([rejection.to_dict() for rejection in catalog.rejected])}}}')


def _table_row(event: dict[str, Any]) -> tuple[str, ...]:
    row = event_row(event)
    disagreements = [code for code in event["flags"] if "disagree" in code]
    flags = [*(["simulated"] if row["simulated"] else []), *event["updates"][-1]["flags"], *disagreements]
    return (
        row["level"].upper(),
        row["primary_name"],
        row["secondary_name"],
        row["tca"][:19].replace("T", " ") if row["tca"] else MISSING,
        pc_text(row["pc"]),
        row["pc_method"] or MISSING,
        distance_text(row["miss_m"]),
        str(row["updates"]),
        " ".join(dict.fromkeys(flags)),
        row["id"],
    )
