"""Reads CCSDS 508.0 conjunction data messages in KVN, the notation of `KEY = value [unit]` lines.

`kvn_layout` finds which line holds what. A message that is like an earlier one is then read by
`kvn_fast_path`, and any other by the full reader in `content`.
"""

import re
from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import takewhile

from closepass.common.errors import InputError
from closepass.flags import Flag
from closepass.messages.content.cdm import update_from
from closepass.messages.content.covariance import USED_KEYS
from closepass.messages.content.radius import looks_like_radius
from closepass.messages.content.record import CdmRecord, CdmSection, cut_flag
from closepass.messages.content.states import frame_of
from closepass.messages.dialects.kvn_fast_path import KvnFastPath
from closepass.messages.dialects.kvn_layout import KvnLayout, SectionLines, split_by_layout
from closepass.messages.files.limits import MAX_TITLE_CHARACTERS, check_message_size
from closepass.messages.model import Update
from closepass.messages.spelling.fields import Spelling, split_unit
from closepass.messages.spelling.values import quoted

# The pattern starts with a literal character, which is several times faster to search for than any-case text.
_VERSION = re.compile(r"_(?<=(?i:ccsds)_)(?i:cdm_vers)[ \t]*=")
_OBJECT_LINE = re.compile(r"^[ \t]*OBJECT[ \t]*=[ \t]*OBJECT", re.IGNORECASE | re.MULTILINE)
_OPENING_LINE = re.compile(rf"^[ \t]*CCSDS_CDM_VERS[ \t]*=|{_OBJECT_LINE.pattern}", _OBJECT_LINE.flags)
_DIGITS = re.compile("[-+0-9.,Ee]+")
_LAST_OF_EXTRA_ROW = {"CDRG": "CDRG_DRG", "CSRP": "CSRP_SRP", "CTHR": "CTHR_THR"}
_BEFORE_COMMENT = "=: \t"
_VERSION_KEY = "CCSDS_CDM_VERS"


def starts_as_kvn(text: str) -> bool:
    """Whether a line near the start of the text opens a KVN message or one of its objects."""
    return bool(_OPENING_LINE.search(text, 0, MAX_TITLE_CHARACTERS))


def holds_kvn(text: str) -> bool:
    """Whether a KVN message starts anywhere in the text."""
    return bool(_VERSION.search(text))


def kvn_messages(text: str) -> Iterator[tuple[str, int]]:
    """Yield each message with the number of its first line. Joined files may lack a line end between them."""
    starts = [found.start() - len("CCSDS") for found in _VERSION.finditer(text)]
    if not starts or (starts[0] and _OBJECT_LINE.search(text, 0, starts[0])):
        starts.insert(0, 0)  # the text above is not a title, but a message that lost its first lines
    line = 1 + text.count("\n", 0, starts[0])
    for start, end in zip(starts, [*starts[1:], None], strict=True):
        # The lines above the first message go with it, since comments there may matter.
        if start == starts[0]:
            yield text[:end], 1
        else:
            yield text[start:end], line
        if end:
            line += text.count("\n", start, end)


def kvn_update(text: str, first_line: int, source: str) -> Update:
    """Return the update in one KVN message, or raise InputError."""
    check_message_size(text, first_line)
    layout, contents = split_by_layout(text)
    fast_path = _fast_path_of(layout) if layout.is_remembered else None
    if fast_path and (update := fast_path.update(text, contents, source)):
        return update
    record = _record(text, layout, contents, first_line)
    update = update_from(record, source)
    if fast_path:
        fast_path.remember(
            contents, update, {frame_of(fields, "REF_FRAME") for fields in record.fields()[1:]}
        )
    return update


@lru_cache(maxsize=64)
def _fast_path_of(layout: KvnLayout) -> KvnFastPath | None:
    return KvnFastPath(layout) if KvnFastPath.suits(layout) else None


def _record(text: str, layout: KvnLayout, contents: list[str], first_line: int) -> CdmRecord:
    """Sort a message's values and comments into its sections, and check that it is whole."""
    sections = [_section(block, contents) for block in layout.blocks]
    footer = [contents[index].lstrip(_BEFORE_COMMENT) for index in layout.footer]
    for block, before, section in zip(layout.blocks[1:], sections, sections[1:], strict=False):
        for index in block.above:
            comment = contents[index].lstrip(_BEFORE_COMMENT)
            ends_object = before is not sections[0] and _is_like_any(comment, footer)
            (before if ends_object else section).comments.append(comment)
    sections[-1].comments += footer
    record = CdmRecord(sections[0], sections[1:], partial(_locate, layout, sections, first_line))
    record.spelling = Spelling.of(*[section.values for section in sections], text=text)
    for index in layout.damaged:
        record.flags.append(
            Flag("line_unread", f"The line {quoted(contents[index])} has no '=' and was not read.")
        )
    if len(sections) == 3:
        _check_ending(record, ends_without_newline=len(contents) - 1 in layout.blocks[2].fields.values())
    return record


def _section(block: SectionLines, contents: list[str]) -> CdmSection:
    values = {key: contents[index] for key, index in block.fields.items()}
    section = CdmSection(values, [contents[index].lstrip(_BEFORE_COMMENT) for index in block.comments])
    for key, index in block.repeats:
        _add_again(section, key, contents[index])
    return section


def _is_like_any(comment: str, footer: list[str]) -> bool:
    """Whether a comment is of the same kind as one below the last object.

    A writer that puts such a comment below the last object does so for the first too. A comment of that kind
    between the objects therefore belongs to the first, and not to the second.
    """
    return any(
        each.partition("=")[0] == comment.partition("=")[0]
        or (looks_like_radius(each[:400].upper()) and looks_like_radius(comment[:400].upper()))
        for each in footer
    )


def _add_again(section: CdmSection, key: str, value: str) -> None:
    """Add a value for a key that the section already has.

    A mail may summarise the message above it, as in `TCA = Friday`. The message's own value replaces that
    one.
    """
    if _VERSION_KEY in section.values and key in takewhile(_VERSION_KEY.__ne__, section.values):
        del section.values[key]
    section.add(key, value)


def _locate(
    layout: KvnLayout, sections: list[CdmSection], first_line: int, section: CdmSection, key: str
) -> str:
    indexes = layout.blocks[sections.index(section)].fields
    if key in indexes:
        return f"line {first_line + indexes[key]}"
    return f"from line {first_line + min(indexes.values(), default=0)}"


def _check_ending(record: CdmRecord, *, ends_without_newline: bool) -> None:
    """Refuse or flag a message that seems to have been cut short.

    KVN has no end mark, so a cut shows only when the second object's ending is compared with the first's.
    """
    first, last = (section.values for section in record.objects)
    keys = reversed(last)
    key, key_before = next(keys), next(keys, "OBJECT")
    value, is_used = last[key], key in USED_KEYS
    lost_unit = (
        not value.endswith("]") and last[key_before].endswith("]") and first.get(key, "").endswith("]")
    )
    if ends_without_newline:
        whole = False if lost_unit else _is_whole(value, first.get(key, ""))
        if whole is False and is_used:
            place = record.locate(record.objects[1], key)
            raise InputError(f"{place}, {key}: the file ends inside {quoted(value)}; it was cut short")
        is_doubtful = whole is False or (whole is None and is_used)
    else:
        is_doubtful = lost_unit and is_used  # an editor or a mail client may add a line end after a cut
    lacks_rows = key == "CN_N" and "CRDOT_R" in first and "CRDOT_R" not in last
    if is_doubtful:
        record.flags.append(cut_flag(f"The message ends in the value of {key}, with no unit"))
    elif lacks_rows or _LAST_OF_EXTRA_ROW.get(key[:4], key) not in last:
        record.flags.append(cut_flag(f"The message ends at {key}, before the end of the covariance"))


def _is_whole(value: str, example: str) -> bool | None:
    """Whether a file's last value is complete, or None if that cannot be told.

    `example` is the first object's value for the same key.
    """
    if split_unit(value)[1]:
        return True
    if not value:
        return False
    if not _DIGITS.fullmatch(value):
        return None
    exponent, example_exponent = (
        split_unit(text)[0].upper().partition("E")[2].lstrip("+-") for text in (value, example)
    )
    if example_exponent and exponent:
        return len(exponent) >= min(len(example_exponent), 2)
    # A mantissa that has lost its exponent starts with a digit other than zero.
    return False if example_exponent and not value.lstrip("+-").startswith("0") else None
