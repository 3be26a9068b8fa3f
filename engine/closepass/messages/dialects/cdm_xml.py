"""Reads CCSDS 508.0 conjunction data messages in XML.

Each <cdm> element is cut out and parsed alone. So a broken message does not affect the others, whatever wraps
them. The parser also never sees a document type, so it has no entity to expand or fetch.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from xml.parsers import expat

from closepass.common.errors import InputError
from closepass.messages.content.cdm import update_from
from closepass.messages.content.record import CdmRecord, CdmSection
from closepass.messages.events.unread import UnreadMessage, heading_in_text
from closepass.messages.files.limits import MAX_XML_DEPTH, check_message_size
from closepass.messages.files.text import plain
from closepass.messages.model import Update
from closepass.messages.spelling.values import key_of

# Matches a comment too, so that a tag inside one is passed over.
_CDM_TAG = re.compile(
    r"<(?:!--.*?(?:-->|\Z)|(/?)(?:[\w.-]{1,40}:)?(cdm|ndm)(?:\s[^<>]*)?>)", re.IGNORECASE | re.DOTALL
)
_BLOCKS = frozenset({"CDM", "HEADER", "BODY", "SEGMENT", "METADATA", "DATA"})


def is_xml(text: str) -> bool:
    return any(tag[2] for tag in _CDM_TAG.finditer(text))


def refuse_entities(text: str) -> None:
    if "<!ENTITY" in text:
        raise InputError("it declares XML entities, which a CDM never needs and Closepass never expands")


def xml_messages(text: str) -> Iterator[tuple[str, int] | InputError]:
    """Yield each <cdm> element with the number of its first line, or an error where one is incomplete."""
    refuse_entities(text)
    start, line, counted, in_bundle = None, 1, 0, False
    for tag in _CDM_TAG.finditer(text):
        closing, name = tag[1], (tag[2] or "").lower()
        if name == "ndm":
            in_bundle = not closing
        if name != "cdm":
            continue
        if start is not None:
            yield text[start : tag.end() if closing else tag.start()], line
        line += text.count("\n", counted, tag.start())
        counted = tag.start()
        if closing and start is None:
            yield InputError(f"line {line}: a message ends here, but its <cdm> start is missing")
        start = None if closing else tag.start()
    if start is not None:
        cause = f"line {line}: the message has no </cdm>; the file was cut short"
        yield UnreadMessage(cause, heading_in_text(text[start:]))
    elif in_bundle:
        yield InputError("the file has no </ndm>; it was cut short, and messages may be missing")


def xml_update(text: str, first_line: int, source: str) -> Update:
    """Return the update in one <cdm> element, or raise InputError."""
    check_message_size(text, first_line)
    reader = _CdmXmlParser(first_line)
    try:
        reader.parser.Parse(text.encode(errors="replace"), True)
    except expat.ExpatError as error:
        line = first_line + error.lineno - 1
        raise InputError(
            f"line {line}: the XML is not well formed ({expat.ErrorString(error.code)})"
        ) from None
    lines = reader.lines

    def locate(section: CdmSection, key: str) -> str:
        line = lines.get((section, key))
        return f"line {line}" if line else f"from line {lines.get((section, ''), first_line)}"

    return update_from(CdmRecord(reader.sections[0], reader.sections[1:], locate), source)


class _CdmXmlParser:
    """Adds each innermost element to the section of the <segment> that holds it, or else to the header."""

    def __init__(self, first_line: int) -> None:
        self.sections = [CdmSection()]
        self.lines: dict[tuple[CdmSection, str], int] = {}
        self._first_line = first_line
        self._open: list[CdmSection] = []
        self._pieces: list[str] = []
        # The attributes of the open element. They become None once it proves to have children.
        self._attributes: dict[str, str] | None = None
        self.parser = expat.ParserCreate("utf-8")
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = self._pieces.append

    @property
    def _line(self) -> int:
        return self._first_line + self.parser.CurrentLineNumber - 1

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if len(self._open) >= MAX_XML_DEPTH:
            raise InputError(f"line {self._line}: the XML nests deeper than the limit of {MAX_XML_DEPTH}")
        section = self._open[-1] if self._open else self.sections[0]
        if local_key(tag) == "SEGMENT":
            section = CdmSection()
            self.sections.append(section)
            self.lines[section, ""] = self._line
        self._open.append(section)
        self._attributes = attributes
        self._pieces.clear()

    def _end(self, tag: str) -> None:
        section, key = self._open.pop(), local_key(tag)
        attributes, self._attributes = self._attributes, None
        if attributes is None or key in _BLOCKS:
            return
        value = plain("".join(self._pieces)).strip()
        if key == "COMMENT":
            section.comments += value.splitlines()
            return
        section.add(key, with_unit(value, attributes))
        self.lines[section, key] = self._line


def with_unit(value: str, attributes: dict[str, str]) -> str:
    """Return an element's text with the unit from its attributes, as in `715 [m]`."""
    unit = next((text for name, text in attributes.items() if local_key(name) in ("UNITS", "UNIT")), "")
    return f"{value} [{unit}]" if value and unit else value


@lru_cache(maxsize=4096)
def local_key(name: str) -> str:
    """Return the key for a tag or an attribute, without its namespace prefix."""
    return key_of(name.rpartition(":")[2])
