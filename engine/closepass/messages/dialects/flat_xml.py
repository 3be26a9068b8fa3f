"""Reads flat records in XML, as TraCSS gives them: elements such as <SAT1_X>, with or without a wrapper."""

import re
from collections.abc import Iterator
from dataclasses import replace
from xml.parsers import expat

from closepass.common.errors import InputError
from closepass.messages.content.precision import PcColumn
from closepass.messages.content.record import CdmSection, cut_flag
from closepass.messages.dialects.cdm_xml import local_key, refuse_entities, with_unit
from closepass.messages.dialects.rows import PC_KEYS, UpdateOrError, read_row
from closepass.messages.events.unread import UnreadMessage, heading_in_row
from closepass.messages.files.limits import MAX_TITLE_CHARACTERS, MAX_XML_DEPTH
from closepass.messages.files.text import plain
from closepass.messages.model import Update
from closepass.messages.spelling.fields import Fields, Spelling, may_have_separators

_OBJECT_ID = re.compile(r"<(?:[\w.-]{1,40}:)?SAT_?[12]_?(?:OBJECT_?DESIGNATOR|ID)\b", re.IGNORECASE)
_PROLOGUE = re.compile(r"<\?xml\b[^<>]*>|<!DOCTYPE[^<>\[]*>", re.IGNORECASE)
_IDS = ("SAT2_OBJECT_DESIGNATOR", "SAT_2_ID", "SAT2_ID")
_CUT = cut_flag("The file ends before the second object has all that the first has")


def is_flat_xml(text: str) -> bool:
    return bool(_OBJECT_ID.search(text, 0, MAX_TITLE_CHARACTERS))


def read_flat_xml(text: str, source: str) -> Iterator[UpdateOrError]:
    """Yield an update or an error for each record. If the XML breaks, the records before that are kept."""
    refuse_entities(text)
    reader, fault = _FlatXmlParser(), None
    # The text is wrapped in one root element, since it may have none or several. Line numbers are kept.
    body = _PROLOGUE.sub(lambda found: "\n" * found[0].count("\n"), text)
    start = body.find("<")
    document = "<all>" + "\n" * body.count("\n", 0, start) + body[start:] + "</all>"
    try:
        reader.parser.Parse(document.encode(errors="replace"), True)
    except expat.ExpatError as error:
        cause = (
            f"the XML is broken or cut short ({expat.ErrorString(error.code)}); nothing after this was read"
        )
        fault = UnreadMessage(f"line {error.lineno}: {cause}", heading_in_row(reader.unfinished()))
    rows = reader.rows
    pcs = PcColumn(lambda: (row.values[key] for row in rows for key in PC_KEYS if key in row.values))
    spelling = Spelling.of_table(
        lambda: (cell for row in rows for cell in row.values.items()),
        has_separators=may_have_separators(text),
    )
    for row in rows:
        row.spelling = spelling
        outcome = read_row(row, source, pcs)
        if isinstance(outcome, Update) and row is reader.unclosed and _stops_early(row):
            outcome = replace(outcome, flags=(*outcome.flags, _CUT))
        yield outcome
    if fault:
        yield fault


def _stops_early(row: Fields) -> bool:
    """Whether the second object lacks a covariance term or a radius that the first has after the same key."""
    keys = list(row.values)
    counterpart = keys[-1].replace("2", "1", 1)
    if counterpart == keys[-1] or counterpart not in row.values:
        return False
    after = keys[keys.index(counterpart) + 1 :]
    return any(re.match("SAT1_(?:C[RTN]|HBR)", key) for key in after)


class _FlatXmlParser:
    """Collects records in `rows`. A record ends with the element that holds it, or where a key repeats."""

    def __init__(self) -> None:
        self.rows: list[Fields] = []
        self.unclosed: Fields | None = None  # the last record, if no element closes it
        self._section, self._line = CdmSection(), 1
        self._depth = 0
        # The depth of the innermost element that holds all of the record so far.
        self._record_depth = MAX_XML_DEPTH
        self._pieces: list[str] = []
        # The attributes of the open element. They become None once it proves to have children.
        self._attributes: dict[str, str] | None = None
        self.parser = expat.ParserCreate("utf-8")
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = self._pieces.append

    def unfinished(self) -> Fields:
        """Return the fields of the record that is being read."""
        return Fields(self._section.values, Spelling.of(self._section.values), f"from line {self._line}")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        if self._depth > MAX_XML_DEPTH:
            line = self.parser.CurrentLineNumber
            raise InputError(f"line {line}: the XML nests deeper than the limit of {MAX_XML_DEPTH}")
        self._attributes = attributes
        self._pieces.clear()

    def _end(self, tag: str) -> None:
        attributes, self._attributes = self._attributes, None
        self._depth -= 1
        values = self._section.values
        if attributes is not None:
            self._add(local_key(tag), with_unit(plain("".join(self._pieces)).strip(), attributes))
        elif self._depth == 0 and any(key.startswith("SAT") or key == "TCA" for key in values):
            self.unclosed = self._finish()
        elif self._depth < self._record_depth and "TCA" in values and self._has_objects():
            self._finish()
        elif "TCA" in values:
            self._record_depth = min(self._record_depth, self._depth)

    def _add(self, key: str, value: str) -> None:
        if "COMMENT" in key:  # a comment may be repeated, so each gets a key of its own
            key = key if key not in self._section.values else f"{key}_{len(self._section.values)}"
        elif key in self._section.values and self._has_objects():
            self._finish()
        if not self._section.values:
            self._line = self.parser.CurrentLineNumber
        if key == "TCA":
            self._record_depth = self._depth
        self._section.add(key, value)

    def _has_objects(self) -> bool:
        return any(key in self._section.values for key in _IDS)

    def _finish(self) -> Fields:
        self.rows.append(self.unfinished())
        self._section, self._record_depth = CdmSection(), MAX_XML_DEPTH
        return self.rows[-1]
