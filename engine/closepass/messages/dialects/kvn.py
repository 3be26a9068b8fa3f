"""CCSDS 508.0 in its `KEY = value [unit]` notation."""

import re
from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import takewhile

from closepass.common.errors import InputError
from closepass.flags import Flag
from closepass.messages.content.cdm import update_from
from closepass.messages.content.covariance import USED_KEYS
from closepass.messages.content.radius import looks_like_radius
from closepass.messages.content.record import Record, Section, cut_flag
from closepass.messages.content.states import frame_of
from closepass.messages.dialects.kvn_layout import Block, Layout, laid_out
from closepass.messages.dialects.kvn_repeats import Repeats
from closepass.messages.files.limits import MAX_TITLE_CHARACTERS, check_message_size
from closepass.messages.model import Update
from closepass.messages.spelling.fields import Spelling, split_unit
from closepass.messages.spelling.values import quoted

# Led by a plain character, which makes the search several times faster than one that ignores case.
_VERSION = re.compile(r"_(?<=(?i:ccsds)_)(?i:cdm_vers)[ \t]*=")
_OBJECT_LINE = re.compile(r"^[ \t]*OBJECT[ \t]*=[ \t]*OBJECT", re.IGNORECASE | re.MULTILINE)
_OPENING_LINE = re.compile(rf"^[ \t]*CCSDS_CDM_VERS[ \t]*=|{_OBJECT_LINE.pattern}", _OBJECT_LINE.flags)
_DIGITS = re.compile("[-+0-9.,Ee]+")
_LAST_OF_EXTRA_ROW = {"CDRG": "CDRG_DRG", "CSRP": "CSRP_SRP", "CTHR": "CTHR_THR"}
_BEFORE_COMMENT = "=: \t"
_VERSION_KEY = "CCSDS_CDM_VERS"


def starts_as_kvn(text: str) -> bool:
    return bool(_OPENING_LINE.search(text, 0, MAX_TITLE_CHARACTERS))


def holds_kvn(text: str) -> bool:
    return bool(_VERSION.search(text))


def kvn_messages(text: str) -> Iterator[tuple[str, int]]:
    """Each message with the number of its first line. Joined files may lack a line end between them."""
    starts = [found.start() - len("CCSDS") for found in _VERSION.finditer(text)]
    if not starts or (starts[0] and _OBJECT_LINE.search(text, 0, starts[0])):
        starts.insert(0, 0)  # a message that lost its first lines is not a title
    line = 1 + text.count("\n", 0, starts[0])
    for start, end in zip(starts, [*starts[1:], None], strict=True):
        # The lines above the first message go with it, since comments there may matter.
        yield (text[:end], 1) if start == starts[0] else (text[start:end], line)
        if end:
            line += text.count("\n", start, end)


def kvn_update(text: str, first_line: int, source: str) -> Update:
    check_message_size(text, first_line)
    layout, contents = laid_out(text)
    repeats = _repeats_of(layout) if layout.is_remembered else None
    if repeats and (update := repeats.update(text, contents, source)):
        return update
    record = _record(text, layout, contents, first_line)
    update = update_from(record, source)
    if repeats:
        repeats.remember(contents, update, {frame_of(fields, "REF_FRAME") for fields in record.fields()[1:]})
    return update


@lru_cache(maxsize=64)
def _repeats_of(layout: Layout) -> Repeats | None:
    return Repeats(layout) if Repeats.suit(layout) else None


def _record(text: str, layout: Layout, contents: list[str], first_line: int) -> Record:
    sections = [_section(block, contents) for block in layout.blocks]
    footer = [contents[index].lstrip(_BEFORE_COMMENT) for index in layout.footer]
    for block, before, section in zip(layout.blocks[1:], sections, sections[1:], strict=False):
        for index in block.above:
            comment = contents[index].lstrip(_BEFORE_COMMENT)
            ends_object = before is not sections[0] and _is_like_any(comment, footer)
            (before if ends_object else section).comments.append(comment)
    sections[-1].comments += footer
    record = Record(sections[0], sections[1:], partial(_locate, layout, sections, first_line))
    record.spelling = Spelling.of(*[section.values for section in sections], text=text)
    for index in layout.damaged:
        record.flags.append(
            Flag("line_unread", f"The line {quoted(contents[index])} has no '=' and was not read.")
        )
    if len(sections) == 3:
        _check_ending(record, is_open=len(contents) - 1 in layout.blocks[2].fields.values())
    return record


def _section(block: Block, contents: list[str]) -> Section:
    values = {key: contents[index] for key, index in block.fields.items()}
    section = Section(values, [contents[index].lstrip(_BEFORE_COMMENT) for index in block.comments])
    for key, index in block.repeats:
        _add_again(section, key, contents[index])
    return section


def _is_like_any(comment: str, footer: list[str]) -> bool:
    """A writer that puts such comments below the last object puts them below the first too."""
    return any(
        each.partition("=")[0] == comment.partition("=")[0]
        or (looks_like_radius(each[:400].upper()) and looks_like_radius(comment[:400].upper()))
        for each in footer
    )


def _add_again(section: Section, key: str, value: str) -> None:
    """A mail may sum the message up above it, as in `TCA = Friday`. The message's own value replaces that."""
    if _VERSION_KEY in section.values and key in takewhile(_VERSION_KEY.__ne__, section.values):
        del section.values[key]
    section.add(key, value)


def _locate(layout: Layout, sections: list[Section], first_line: int, section: Section, key: str) -> str:
    indexes = layout.blocks[sections.index(section)].fields
    if key in indexes:
        return f"line {first_line + indexes[key]}"
    return f"from line {first_line + min(indexes.values(), default=0)}"


def _check_ending(record: Record, *, is_open: bool) -> None:
    """KVN has no end mark, so a cut shows only by comparison. `is_open`: no line end follows a field."""
    first, last = (section.values for section in record.objects)
    keys = reversed(last)
    key, key_before = next(keys), next(keys, "OBJECT")
    value, is_used = last[key], key in USED_KEYS
    lost_unit = (
        not value.endswith("]") and last[key_before].endswith("]") and first.get(key, "").endswith("]")
    )
    if is_open:
        whole = False if lost_unit else _is_whole(value, first.get(key, ""))
        if whole is False and is_used:
            place = record.locate(record.objects[1], key)
            raise InputError(f"{place}, {key}: the file ends inside {quoted(value)}; it was cut short")
        is_doubtful = whole is False or (whole is None and is_used)
    else:
        is_doubtful = lost_unit and is_used  # an editor or a mail client adds the line end that a cut took
    lacks_rows = key == "CN_N" and "CRDOT_R" in first and "CRDOT_R" not in last
    if is_doubtful:
        record.flags.append(cut_flag(f"The message ends in the value of {key}, with no unit"))
    elif lacks_rows or _LAST_OF_EXTRA_ROW.get(key[:4], key) not in last:
        record.flags.append(cut_flag(f"The message ends at {key}, before the end of the covariance"))


def _is_whole(value: str, model: str) -> bool | None:
    """Whether a file's last value is complete, judged by the other object's; None if nothing tells."""
    if split_unit(value)[1]:
        return True
    if not value:
        return False
    if not _DIGITS.fullmatch(value):
        return None
    exponent, model_exponent = (
        split_unit(text)[0].upper().partition("E")[2].lstrip("+-") for text in (value, model)
    )
    if model_exponent and exponent:
        return len(exponent) >= min(len(model_exponent), 2)
    # A mantissa that has lost its exponent starts with a digit other than zero.
    return False if model_exponent and not value.lstrip("+-").startswith("0") else None
