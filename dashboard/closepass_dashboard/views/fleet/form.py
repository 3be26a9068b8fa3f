"""Converting a satellite's entry to the texts of the form's boxes, and back."""

import re
from collections.abc import Mapping
from datetime import datetime
from typing import Any

from closepass.common.errors import InputError
from closepass.fleet import Satellite
from closepass.results.wording import sentence
from closepass_dashboard.widgets.number_field import number_text, read_number

# For each box: its label, and a placeholder that says what applies while it is empty.
BOXES = {
    "name": ("Name", "as in the messages"),
    "radius_m": ("Radius (m)", "as in the messages"),
    "mass_kg": ("Mass (kg)", "as in the messages"),
    "lead_hours": ("Hours from decision to burn", "decide 2 days before TCA"),
    "thrust_n": ("Thrust (N); 0 for no thruster", "impulsive"),
    "target_pc": ("Target Pc of a burn", "red ÷ 30"),
    "area_flown": ("Drag area as flown (m²)", "not stated"),
    "area_braking": ("Drag area when braking (m²)", "cannot brake"),
    "red": ("Red from Pc", "1e-4"),
    "green": ("Green below", "1e-7"),
    "blackouts": ("Blackouts in UTC, one a line", "2031-03-03 10:00 to 2031-03-03 14:00"),
}
# The label of each value of `uploads_trials`.
TRIAL_LABELS = {
    None: "Not set",
    True: "May be trials, so each must be confirmed",
    False: "Are never trials",
}
_BOUNDS = {">": "greater than", ">=": "at least", "<": "less than", "<=": "at most"}
_AREAS = ("area_flown", "area_braking")
_TO = " to "


def texts_of(satellite: Satellite) -> dict[str, str]:
    """Return the text of each box for a satellite's entry."""
    texts = {key: number_text(getattr(satellite, key)) for key in _numbers() if key not in _AREAS}
    texts |= dict(zip(_AREAS, map(number_text, satellite.drag_area_m2 or (None, None)), strict=True))
    blackouts = (_TO.join(map(_time_text, blackout)) for blackout in satellite.blackouts)
    return texts | {"name": satellite.name or "", "blackouts": "\n".join(blackouts)}


def table_of(texts: Mapping[str, str]) -> dict[str, Any]:
    """Return the entry as the fleet file would have it. `Fleet.from_dict` checks the values."""
    table: dict[str, Any] = {"name": texts["name"].strip() or None}
    for key in _numbers():
        try:
            table[key] = read_number(texts[key])
        except InputError as error:
            raise InputError(f"{BOXES[key][0]}: {error}") from None
    areas = [table.pop(key) for key in _AREAS]
    if areas.count(None) == 1:
        raise InputError("Give both drag areas, or neither.")
    table["drag_area_m2"] = None if None in areas else areas
    table["blackouts"] = [_blackout(line) for line in texts["blackouts"].splitlines() if line.strip()]
    return {key: value for key, value in table.items() if value is not None}


def in_plain_words(refusal: str) -> str:
    """Return a refusal of the fleet file's checks with the form's labels in place of the file's keys."""
    if found := re.search(r"\.(\w+)(?:\[\d\])?: expected a number ([<>]=?) ([-+.e\d]*\d)", refusal):
        key, bound, limit = found.groups()
        label = re.split(r" \(|;", BOXES[key][0])[0] if key in BOXES else "A drag area"
        return f"{label} must be {_BOUNDS[bound]} {float(limit):g}."
    cause = refusal.partition(": ")[2] or refusal
    for key, words in (
        ("green", "The green threshold"),
        ("target_pc", "The target Pc"),
        ("drag_area_m2", "The drag area"),
    ):
        cause = re.sub(rf"^{key}\b", words, cause)
    return sentence(cause[:1].upper() + cause[1:])


def _numbers() -> list[str]:
    """Return the keys of the boxes that hold a number."""
    return [key for key in BOXES if key not in ("name", "blackouts")]


def _blackout(line: str) -> list[str]:
    times = [text.strip() for text in line.split(_TO)]
    if len(times) != 2:
        raise InputError(f"Write a blackout as {BOXES['blackouts'][1]}, not “{line.strip()}”.")
    return times


def _time_text(moment: datetime) -> str:
    is_whole = not (moment.second or moment.microsecond)
    return moment.replace(tzinfo=None).isoformat(" ", "minutes" if is_whole else "auto")
