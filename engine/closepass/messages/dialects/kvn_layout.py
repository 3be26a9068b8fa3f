"""Works out which line of a KVN message holds which key or comment.

One provider's messages differ only in their values. Checking that a message fits a known layout is quicker
than reading its keys again, so recent layouts are remembered.
"""

import re
from collections import defaultdict, deque
from dataclasses import dataclass, field

from closepass.messages.spelling.values import key_of

_COMMENT = re.compile(r"\s*COMMENT[\s=:]", re.IGNORECASE)
_KEY_WITHOUT_EQUALS = re.compile(r"\s*[A-Z]+(?:_[A-Z0-9]+)+\b")
_LAYOUTS_PER_LINE_COUNT = 8
_MOST_LINES_REMEMBERED = 500


@dataclass(slots=True)
class SectionLines:
    """The indexes of the lines that make up the header or one object."""

    fields: dict[str, int] = field(default_factory=dict)
    repeats: list[tuple[str, int]] = field(default_factory=list)  # later lines of a key that is in `fields`
    comments: list[int] = field(default_factory=list)
    above: list[int] = field(default_factory=list)  # comments just above `OBJECT =`, which open the object


@dataclass(slots=True, eq=False)
class KvnLayout:
    """The role of each line of a message. `blocks` has the header and then each object."""

    prefixes: list[str] = field(default_factory=list)  # each line's text before its value or its comment
    blocks: list[SectionLines] = field(default_factory=lambda: [SectionLines()])
    footer: list[int] = field(default_factory=list)  # comments below the last field
    others: list[int] = field(default_factory=list)  # empty lines, and the prose of a mail
    damaged: list[int] = field(default_factory=list)  # those of `others` that look like a field without `=`
    is_remembered: bool = False  # whether later messages are compared with this layout

    def fits(self, lines: list[str]) -> bool:
        return all(map(str.startswith, lines, self.prefixes)) and self.is_blank_elsewhere(lines)

    def is_blank_elsewhere(self, lines: list[str]) -> bool:
        """Whether every line that is neither a field nor a comment is empty."""
        return not any(lines[index].strip() for index in self.others)


_remembered: dict[int, deque[KvnLayout]] = defaultdict(lambda: deque(maxlen=_LAYOUTS_PER_LINE_COUNT))


def split_by_layout(text: str) -> tuple[KvnLayout, list[str]]:
    """Return a message's layout, and the text that follows the key or `COMMENT` in each line."""
    lines = text.split("\n")
    layout = _layout_of(lines)
    return layout, list(map(str.strip, map(str.removeprefix, lines, layout.prefixes)))


def _layout_of(lines: list[str]) -> KvnLayout:
    for layout in tuple(_remembered.get(len(lines), ())):  # a copy, since another thread may add one
        if layout.fits(lines):
            return layout
    layout = _parse_layout(lines)
    if layout.is_blank_elsewhere(lines) and len(lines) <= _MOST_LINES_REMEMBERED:
        layout.is_remembered = True
        _remembered[len(lines)].appendleft(layout)
    return layout


def _take_last_comments(block: SectionLines) -> list[int]:
    """Remove the comments below a section's last field from it, and return their indexes."""
    last_field = max([-1, *block.fields.values(), *(index for _, index in block.repeats)])
    below = [index for index in block.comments if index > last_field]
    del block.comments[len(block.comments) - len(below) :]
    return below


def _parse_layout(lines: list[str]) -> KvnLayout:
    layout = KvnLayout()
    for index, line in enumerate(lines):
        name, equals, _ = line.partition("=")
        if comment := _COMMENT.match(line):
            layout.prefixes.append(comment[0])
            layout.blocks[-1].comments.append(index)
        elif equals and not name.lstrip().startswith("#") and (key := key_of(name)):
            layout.prefixes.append(name + equals)
            if key == "OBJECT":
                layout.blocks.append(SectionLines(above=_take_last_comments(layout.blocks[-1])))
            if layout.blocks[-1].fields.setdefault(key, index) != index:
                layout.blocks[-1].repeats.append((key, index))
        else:
            layout.prefixes.append("")
            layout.others.append(index)
            if layout.blocks[-1].fields and _KEY_WITHOUT_EQUALS.match(line):
                layout.damaged.append(index)
    layout.footer = _take_last_comments(layout.blocks[-1])
    return layout
