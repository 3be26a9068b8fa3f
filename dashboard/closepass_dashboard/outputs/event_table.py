"""Events as rows of CSV, for `closepass assess` and for the dashboard's export."""

import csv
import io
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from closepass.assessment import Assessment
from closepass.results import jsonable
from closepass.results.levels import Level

if TYPE_CHECKING:
    from closepass.workspace import Journal

_OF_UPDATE = ("created", "days_to_tca", "miss_m", "hbr_m", "pc_reported", "pc_2d", "pc", "pc_method")
# For each column: the analysis in the event's JSON, and the key in it.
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
LIST_COLUMNS = (
    *_OF_EVENT,
    *("pc", "previous_pc", "miss_m", "status", "simulated", "warnings", "advice", "decide_by"),
    *("hbr_m", "hbr_source", "level_on_record"),
)
_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def event_row(assessment: Assessment) -> dict[str, Any]:
    """Return the main values of an event's JSON as one row.

    The columns that describe an update are taken from the update that sets the colour.
    """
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


def list_csv(
    assessments: Iterable[Assessment], journal: "Journal", levels_on_record: Mapping[str, Level]
) -> str:
    """Return the event list as it is shown.

    `levels_on_record` has the desk's own colours of the events that this tab's radius has recoloured.
    """
    rows = (_list_row(each, journal, levels_on_record.get(each.id, each.level)) for each in assessments)
    return csv_text(LIST_COLUMNS, rows)


def _list_row(assessment: Assessment, journal: "Journal", level_on_record: Level) -> dict[str, Any]:
    event, headline = assessment.event, assessment.headline
    row = {
        "id": assessment.id,
        "level": assessment.level,
        "primary_id": assessment.primary.id,
        "primary_name": assessment.primary.name,
        "secondary_id": assessment.secondary.id,
        "secondary_name": assessment.secondary.name,
        "tca": assessment.tca,
        "updates": len(event.updates),
        "pc": assessment.pc,
        "previous_pc": assessment.analyses.previous_pc,
        "miss_m": headline.miss_m,
        "status": journal.status(event),
        "simulated": event.simulated,
        "warnings": " ".join(flag.text for flag in assessment.decision_warnings),
        "advice": assessment.advice.action,
        "decide_by": assessment.advice.decide_by,
        "hbr_m": headline.hbr_m,
        "hbr_source": headline.risk.hbr.source,
        "level_on_record": level_on_record,
    }
    return jsonable(row)


def csv_text(columns: tuple[str, ...], rows: Iterable[Mapping[str, Any]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows([_without_formula(row[column]) for column in columns] for row in rows)
    return text.getvalue()


def _without_formula(cell: Any) -> Any:
    """Return the cell with an apostrophe in front, if a spreadsheet would otherwise run it as a formula."""
    if not isinstance(cell, str):
        return cell
    cell = cell.replace("\r\n", "\n").replace("\r", "\n")
    return f"'{cell}" if cell.lstrip().startswith(_FORMULA_STARTS) else cell
