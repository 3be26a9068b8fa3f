"""Events as rows of CSV, for `closepass assess` and for the dashboard's export."""

import csv
import io
from collections.abc import Iterable, Mapping
from typing import Any

from closepass.assessment import Assessment
from closepass.results import jsonable
from closepass_dashboard.listing import Listing

_OF_UPDATE = ("created", "days_to_tca", "miss_m", "hbr_m", "pc_reported", "pc_2d", "pc", "pc_method")
_OF_ANALYSES = {
    "p_peak_passed": ("trend", "p_peak_passed"),
    "p_peak_passed_calibrated": ("trend", "p_peak_passed_calibrated"),
    "p_modified_root": ("significance", "p_modified_root"),
    "miss_low_m": ("significance", "miss_low_m"),
    "miss_high_m": ("significance", "miss_high_m"),
    "realism_pc": ("realism", "pc"),
    "realism_level": ("realism", "level"),
    "robust_pc_low": ("robust", "pc_low"),
    "robust_pc_high": ("robust", "pc_high"),
}
_OF_EVENT = ("id", "level", "primary_id", "primary_name", "secondary_id", "secondary_name", "tca", "updates")
_OF_DECISION = ("advice", "decide_by", "warnings", "series", "pc_shared_drag", "p_exact")
ASSESSMENT_COLUMNS = (*_OF_EVENT, *_OF_UPDATE, *_OF_ANALYSES, "simulated", "flags", *_OF_DECISION)
_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def event_row(assessment: Assessment) -> dict[str, Any]:
    """The JSON's main values side by side. Those of an update are of the one that sets the colour."""
    event, update = assessment.to_dict(), assessment.headline.to_dict()
    return {
        **{name: update[name] for name in (*_OF_UPDATE, "pc_shared_drag", "series")},
        **{name: event[name] for name in ("id", "level", "pc", "tca", "simulated")},
        **{f"{role}_{key}": event[role][key] for role in ("primary", "secondary") for key in ("id", "name")},
        **{name: (event[analysis] or {}).get(key) for name, (analysis, key) in _OF_ANALYSES.items()},
        "updates": len(event["updates"]),
        "flags": " ".join(dict.fromkeys((*update["flags"], *event["flags"]))),
        "advice": event["advice"]["action"],
        "decide_by": event["advice"]["decide_by"],
        "warnings": " ".join(event["warnings"]),
        "p_exact": (event["significance"] or {}).get("p_exact"),
    }


def listing_csv(rows: Iterable[tuple[Listing, str]]) -> str:
    """The event list as it is shown, each event with its status."""
    columns = (
        *_OF_EVENT,
        "pc",
        "previous_pc",
        "miss_m",
        "status",
        "simulated",
        "warnings",
        *_OF_DECISION[:2],
    )
    return csv_text(columns, (dict(zip(columns, _listing_cells(*row), strict=True)) for row in rows))


def _listing_cells(listing: Listing, status: str) -> list[Any]:
    event = listing.event
    names = event.primary.id, event.primary.name, event.secondary.id, event.secondary.name
    numbers = len(event.updates), listing.pc, listing.previous_pc, listing.miss_m
    warnings = " ".join(listing.warnings)
    advice = listing.advice()
    found = status, listing.simulated, warnings, advice.action, advice.decide_by
    return jsonable((event.id, listing.level, *names, event.tca, *numbers, *found))


def csv_text(columns: tuple[str, ...], rows: Iterable[Mapping[str, Any]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows([_inert(row[column]) for column in columns] for row in rows)
    return text.getvalue()


def _inert(cell: Any) -> Any:
    """A spreadsheet runs text that starts like a formula, unless an apostrophe comes first."""
    if not isinstance(cell, str):
        return cell
    cell = cell.replace("\r\n", "\n").replace("\r", "\n")
    return f"'{cell}" if cell.lstrip().startswith(_FORMULA_STARTS) else cell
