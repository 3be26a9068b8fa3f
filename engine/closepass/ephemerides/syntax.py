"""Split an OEM, in KVN or in XML, into the same blocks and rows of text. No value is converted here."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.parsers import expat

from closepass.common.errors import InputError
from closepass.messages.files.limits import MAX_XML_DEPTH
from closepass.messages.files.text import lines_of, plain
from closepass.messages.spelling.values import key_of, quoted

STATE_KEYS = ("X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT")
COVARIANCE_KEYS = tuple(
    f"C{row}_{column}" for index, row in enumerate(STATE_KEYS) for column in STATE_KEYS[: index + 1]
)
KVN_START = re.compile(r"^[ \t\"]*CCSDS_OEM_VERS\b", re.MULTILINE | re.IGNORECASE)
XML_START = re.compile(r"<(?:[\w.-]{1,40}:)?oem[\s>]", re.IGNORECASE)

_XML_END = re.compile(r"</(?:[\w.-]{1,40}:)?oem\s*>", re.IGNORECASE)
_COMMENT = re.compile(r"COMMENT\b\s*=?\s?(.*)", re.IGNORECASE)
_SEVERAL = "it holds several ephemeris messages; save each in a file of its own"


class OemRow(NamedTuple):
    """One state or one covariance as text, with the number of the line on which it starts."""

    line: int
    epoch: str
    numbers: list[str]
    frame: str | None = None


@dataclass
class OemBlock:
    """The text of the header or of one segment, with the number of the line on which it starts."""

    line: int
    values: dict[str, str] = field(default_factory=dict)
    comments: list[str] = field(default_factory=list)
    states: list[OemRow] = field(default_factory=list)
    covariances: list[OemRow] = field(default_factory=list)

    def add(self, key: str, value: str, line: int) -> None:
        """Keep a keyword's value. An empty value is ignored, and a second, different one is refused."""
        if value and self.values.setdefault(key, value) != value:
            raise InputError(f"line {line}: {key} is given twice, with different values")


def kvn_blocks(text: str, start: int) -> list[OemBlock]:
    """Return the header and then each segment of the KVN message that begins at index `start` of `text`."""
    if KVN_START.search(text, text.find("\n", start) + 1 or len(text)):
        raise InputError(_SEVERAL)
    first_line = text.count("\n", 0, start) + 1
    blocks, section = [OemBlock(first_line)], "header"
    for number, raw in enumerate(lines_of(text[start:]), first_line):
        line, block = raw.strip(), blocks[-1]
        if not line:
            continue
        if section == "states" and line[0].isdigit():
            block.states.append(_state_row(line, number))
        elif comment := _COMMENT.match(line):
            block.comments.append(comment[1])
        elif (word := line.upper()) == "META_START":
            _check_closed(section)
            blocks.append(OemBlock(number))
            section = "metadata"
        elif (section, word) in (("metadata", "META_STOP"), ("covariances", "COVARIANCE_STOP")):
            section = "states"
        elif (section, word) == ("states", "COVARIANCE_START"):
            section = "covariances"
        elif section == "covariances":
            _add_covariance_line(block.covariances, line, number)
        elif section != "states" and "=" in line:
            key, _, value = line.partition("=")
            block.add(key_of(key), value.strip(), number)
        else:
            expected = "a state" if section == "states" else "KEY = value"
            raise InputError(f"line {number}: expected {expected}, not {quoted(line)}")
    _check_closed(section)
    if section == "states" and not text.endswith("\n"):
        _check_last_number(blocks[-1].states, text)
    return blocks


def _check_closed(section: str) -> None:
    """Raise `InputError` if a section that needs a closing keyword is still open."""
    if missing := {"metadata": "META_STOP", "covariances": "COVARIANCE_STOP"}.get(section):
        raise InputError(f"{missing} is missing; the file may have been cut short")


def _check_last_number(rows: list[OemRow], text: str) -> None:
    """Raise `InputError` if a file with no final line break seems to stop in the middle of a number.

    It seems so if the velocities of the last ten states all have the same number of decimals, except that
    the very last has fewer.
    """
    if rows and text.endswith(rows[-1].numbers[-1]):
        velocities = [number for row in rows[-10:] for number in row.numbers[3:]]
        *earlier_decimals, last_decimals = (len(number.partition(".")[2]) for number in velocities)
        if len(set(earlier_decimals)) == 1 and last_decimals < earlier_decimals[0]:
            raise InputError(f"line {rows[-1].line}: the file is cut short in the middle of a number")


def _state_row(line: str, number: int) -> OemRow:
    """Split the state on line `number`. Accelerations are dropped."""
    words = line.split()
    # The date and the time of day may be separated by a space.
    time_words = 2 if len(words) > 1 and ":" in words[1] else 1
    if (count := len(words) - time_words) not in (6, 9):
        raise InputError(
            f"line {number}: a state is a time and 6 numbers (9 with accelerations), not {count}"
        )
    return OemRow(number, " ".join(words[:time_words]), words[time_words : time_words + 6])


def _add_covariance_line(rows: list[OemRow], line: str, number: int) -> None:
    """Start a new covariance at an EPOCH line, or add a frame or numbers to the last one."""
    key, is_pair, value = line.partition("=")
    if is_pair and key_of(key) == "EPOCH":
        rows.append(OemRow(number, value.strip(), []))
    elif not rows or (is_pair and key_of(key) != "COV_REF_FRAME"):
        raise InputError(f"line {number}: expected a covariance's EPOCH, not {quoted(line)}")
    elif is_pair:
        rows[-1] = rows[-1]._replace(frame=value.strip())
    else:
        rows[-1].numbers.extend(line.split())


def xml_blocks(text: str, start: int) -> list[OemBlock]:
    """Return the header and then each segment of the XML message that begins at index `start` of `text`.

    Only the <oem> element is parsed, so the parser never sees an entity that it could expand or fetch.
    """
    if not (end := _XML_END.search(text, start)):
        raise InputError("it has no </oem>; the file was cut short")
    if XML_START.search(text, end.end()):
        raise InputError(_SEVERAL)
    reader = _XmlReader(text.count("\n", 0, start))
    try:
        reader.parser.Parse(text[start : end.end()].encode(errors="replace"), True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise InputError(f"line {reader.line}: the XML is not well formed ({cause})") from None
    return reader.blocks


class _XmlReader:
    """An expat parser with handlers that collect an OEM's elements into `blocks`."""

    def __init__(self, lines_above: int) -> None:
        self.blocks = [OemBlock(lines_above + 1)]
        self._lines_above = lines_above
        self._depth = 0
        self._pieces: list[str] = []
        self._row: OemBlock | None = None  # the values of the state or covariance that is being read
        self.parser = expat.ParserCreate("utf-8")
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = self._pieces.append

    @property
    def line(self) -> int:
        return self._lines_above + self.parser.CurrentLineNumber

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        if self._depth > MAX_XML_DEPTH:
            raise InputError(f"line {self.line}: the XML nests deeper than the limit of {MAX_XML_DEPTH}")
        key, unit = key_of(tag.rpartition(":")[2]), attributes.get("units", "").strip().lower()
        if key == "SEGMENT":
            self.blocks.append(OemBlock(self.line))
        elif key in ("STATE_VECTOR", "COVARIANCE_MATRIX"):
            self._row = OemBlock(self.line)
        elif self._row and unit and not unit.startswith("km"):
            raise InputError(f"line {self.line}: {key} is in {quoted(unit)}; an OEM is in km and seconds")
        self._pieces.clear()

    def _end(self, tag: str) -> None:
        self._depth -= 1
        key, value = key_of(tag.rpartition(":")[2]), plain("".join(self._pieces)).strip()
        self._pieces.clear()
        block, row = self.blocks[-1], self._row
        if key == "COMMENT":
            block.comments += value.splitlines()
        elif row and key == "STATE_VECTOR":
            block.states.append(self._finish_row(row, STATE_KEYS))
        elif row and key == "COVARIANCE_MATRIX":
            block.covariances.append(self._finish_row(row, COVARIANCE_KEYS))
        else:
            (row or block).add(key, value, self.line)

    def _finish_row(self, row: OemBlock, keys: tuple[str, ...]) -> OemRow:
        """Return the state or covariance that has just ended, with its numbers in the order of `keys`."""
        self._row = None
        try:
            epoch, *numbers = (row.values[key] for key in ("EPOCH", *keys))
        except KeyError as error:
            raise InputError(f"from line {row.line}: {error.args[0]} is missing") from None
        return OemRow(row.line, epoch, numbers, row.values.get("COV_REF_FRAME"))
