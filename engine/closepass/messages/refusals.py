"""Explains why a file holds no messages: what it seems to be, and what the user can do instead."""

import re
from collections.abc import Collection, Sequence

from closepass.common.errors import InputError
from closepass.messages.columns import REQUIRED_COLUMNS, likely_columns
from closepass.messages.dialects.esa import ESA_COLUMNS
from closepass.messages.dialects.residuals import RESIDUAL_COLUMNS
from closepass.messages.dialects.verification import VERIFICATION_COLUMNS
from closepass.messages.files.limits import MAX_TITLE_CHARACTERS, MAX_TITLE_LINES
from closepass.messages.files.tables import column_key
from closepass.messages.model import UnmappedTable

FORMATS = "a CDM in KVN, XML, JSON or CSV, or a Pc history"
_ASK = "Closepass does not screen for approaches: give it the CDMs that your provider sends"
_EPHEMERIS = f"one object's path, with no close approach in it. {_ASK}"
_ELEMENTS = f"it is an element set (TLE or OMM), which has no covariance and no close approach. {_ASK}"
# A pattern that marks another kind of file, and what to tell the user about it.
_KINDS = {
    r"CCSDS_OEM_VERS|<(?:\w+:)?oem\b": (
        "it is an ephemeris (CCSDS OEM): one object's path, with no close approach in it. Give CDMs here; "
        "an OEM goes to `closepass maneuver --ephemeris` or `closepass realism fit`"
    ),
    r"CCSDS_OMM_VERS|<(?:\w+:)?omm\b|\bMEAN_MOTION\b|^1 [ \w]{5}[UCS] .{50,}\n2 [ \w]{5} ": _ELEMENTS,
    r"CCSDS_O[PC]M_VERS|<(?:\w+:)?o[pc]m\b": f"it is an orbit message (CCSDS OPM or OCM): {_EPHEMERIS}",
    r"\Astk\.v\.|\A#[a-d][PV]\d{4}|^ephemeris_start:": f"it is an ephemeris: {_EPHEMERIS}",
    r"CCSDS_TDM_VERS|<(?:\w+:)?tdm\b": f"it is tracking data (CCSDS TDM), not a conjunction. {_ASK}",
    r"\A\s*<(?:!DOCTYPE html|html)": "it is a web page, perhaps a login page; download the CDM itself",
    r'"Login"\s*:\s*"Failed"|violated your query rate limit|You must be logged in': (
        "it is a provider's answer to a request that failed; log in, or wait, and download the CDMs again"
    ),
    r"\bHBRSigma\b|^\W*(?:ObjectID|catalog_num)\W+HBR": "it is a table of sizes: give it with --sizes",
    r"^\[satellites\.": "it is a fleet file: give it with --fleet",
}
_SOCRATES = (
    "it is a SOCRATES list from CelesTrak. Its MAX_PROB is no Pc, but the most that any covariance could "
    "give, from public element sets. Ask your provider for the CDMs of these approaches"
)
_SHOWN_HEADERS = 12


class NoMessages(InputError):
    """The file holds nothing that any reader knows. `table` is set if a column mapping could help."""

    def __init__(self, cause: object, table: UnmappedTable | None = None) -> None:
        super().__init__(str(cause))
        self.table = table


class OtherData(NoMessages):
    """The file is valid, and is known to hold something other than messages. In a folder it is skipped."""


def other_format_refusal(text: str) -> NoMessages | None:
    """Return the error for a text in a known format that holds no conjunctions, such as an ephemeris."""
    start = text[:MAX_TITLE_CHARACTERS]
    for pattern, explanation in _KINDS.items():
        if re.search(pattern, start, re.MULTILINE | re.IGNORECASE):
            return NoMessages(explanation)
    return None


def other_table_refusal(columns: Collection[str]) -> NoMessages | None:
    """Return the error for a table of a known kind that holds no messages, such as one of residuals."""
    if set(RESIDUAL_COLUMNS).issubset(columns):
        return OtherData("it is a table of residuals: fit a realism profile from it")
    if "TIME" in columns and ("RIGHT_ASCENSION_DEG" in columns or "RANGE_M" in columns):
        return OtherData("it is a table of observations: name it in a scenario")
    if "MAX_PROB" in columns and ("DILUTION" in columns or "NORAD_CAT_ID_1" in columns):
        return NoMessages(_SOCRATES)
    return None


def unknown_format_refusal(lines: int) -> NoMessages:
    """Return the error for a text of so many `lines` in which nothing was recognised."""
    cause = f"it is in no format that Closepass reads: {FORMATS}"
    if lines > MAX_TITLE_LINES:
        cause += f". A table's header must be within the limit of {MAX_TITLE_LINES} lines from the top"
    return NoMessages(cause)


def unknown_table_refusal(
    rows: Sequence[Sequence[str]], mappings: Sequence[dict[str, str]]
) -> NoMessages | None:
    """Return the error for a table with unknown headers, or None if none of `rows` is a header.

    It takes the row that is most like the header of a Pc history. The error lists its headers, the columns
    that it lacks, and the `--column` options that are likely to work.
    """
    named = ([cell.strip() for cell in row if cell.strip()] for row in rows)
    candidates = [cells for cells in named if len(cells) > 2 and not any(map(_is_data, cells))]
    if not candidates:
        return None
    headers = max(candidates, key=lambda cells: (len(likely_columns(cells)), len(cells)))
    keys = set(map(column_key, headers))
    for layout, columns in (
        ("ESA's history", ESA_COLUMNS),
        ("TraCSS's verification table", VERIFICATION_COLUMNS),
    ):
        if len(lacking := sorted(columns - keys)) < len(columns) / 2:
            return NoMessages(
                f"the header is like that of {layout}, but lacks the {_columns_text(lacking).lower()}"
            )
    likely = likely_columns(headers)
    shown = ", ".join(header[:40] for header in headers[:_SHOWN_HEADERS])
    if len(headers) > _SHOWN_HEADERS:
        shown += ", ..."
    lacking = [name for name in REQUIRED_COLUMNS if name.upper() not in keys]
    options = [
        f"--column {name}={_shell_quoted(likely.get(name, 'HEADER'))}"
        for name in dict.fromkeys([*lacking, *likely])
        if name.upper() not in keys
    ]
    cause = (
        f"it is a table with the headers {shown}. As a Pc history it lacks the {_columns_text(lacking)}. "
        f"{_missing_header_text(keys, mappings)}Say which header is which, as in {' '.join(options)}"
    )
    return NoMessages(cause, UnmappedTable(tuple(headers), likely))


def _is_data(cell: str) -> bool:
    """Whether a cell holds a number, a date or a sentence, and so is not a column's name."""
    return not re.search("[^\\W\\d_eETZ]|^[eETZ]$", cell) or len(cell.split()) > 8


def _missing_header_text(keys: Collection[str], mappings: Sequence[dict[str, str]]) -> str:
    """Return a sentence that names a header which a mapping needs and the table lacks, or "".

    If there are several mappings, most are meant for other tables, so one is mentioned only if it nearly
    fits.
    """
    for mapping in mappings:
        absent = [key for key in mapping if key not in keys]
        if absent and (len(mappings) == 1 or 2 * len(absent) < len(mapping)):
            return f"It has no header {absent[0]}, which was given for {mapping[absent[0]].lower()}. "
    return ""


def _columns_text(names: Sequence[str]) -> str:
    noun = "columns" if len(names) > 1 else "column"
    return f"{noun} {', '.join(names)}"


def _shell_quoted(header: str) -> str:
    return header if re.fullmatch(r"[\w.-]+", header) else repr(header)
