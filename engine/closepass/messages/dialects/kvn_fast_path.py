"""Quickly reads a KVN message that differs from an earlier one only in its numbers, ids and times.

The earlier update, which the full reader gave without a flag, is the template. Everything that needs
judgement, such as the frame, radii, force model and series, is copied from it. A message with anything
unusual is left to the full reader, so both always give the same result.
"""

import math
import re
from collections.abc import Sequence
from datetime import datetime
from itertools import islice
from operator import itemgetter
from typing import NamedTuple

from closepass.common.constants import EARTH_ROTATION_RAD_S
from closepass.flags import Flag
from closepass.messages.content.cdm import CONTACT_KEYS, contact_of, days_between
from closepass.messages.content.covariance import RTN_KEYS, RTN_UNITS, symmetric
from closepass.messages.content.frame_check import fits_frame
from closepass.messages.content.precision import covariance_is_fine, state_is_fine
from closepass.messages.content.radius import radius_comments
from closepass.messages.content.series import series_of
from closepass.messages.content.states import (
    STATE_KEYS,
    STATE_UNITS,
    cross_check,
    frame_from_inertial,
    is_orbit,
    to_inertial,
)
from closepass.messages.content.tracking import FIT_UNITS, forces_of, plain_drag_error, tracking_of
from closepass.messages.dialects.kvn_layout import KvnLayout, SectionLines
from closepass.messages.model import SpaceObject, Update
from closepass.messages.spelling.fields import has_comma_in_number
from closepass.messages.spelling.times import parse_time
from closepass.messages.spelling.values import floats, is_missing, object_id
from closepass.numerics.arrays import Floats, without_round_off

_HEADER_NUMBERS = {
    "MISS_DISTANCE": "m",
    "RELATIVE_SPEED": "m/s",
    "RELATIVE_POSITION_T": "m",
    "RELATIVE_POSITION_N": "m",
    "COLLISION_PROBABILITY": "",
}
_HEADER_TEXTS = ("CREATION_DATE", "TCA", "MESSAGE_ID", "START_SCREEN_PERIOD", "STOP_SCREEN_PERIOD")
_OBJECT_NUMBERS = dict(zip(STATE_KEYS + RTN_KEYS, STATE_UNITS + RTN_UNITS, strict=True))
_OBJECT_TEXTS = ("OBJECT_DESIGNATOR", "OBJECT_NAME", "TIME_LASTOB_START", "TIME_LASTOB_END", *CONTACT_KEYS)
# Keys whose values change from message to message, and are never read. Any other field that this module does
# not read must have the same value as in the template.
_UNREAD = re.compile(
    r"MESSAGE_FOR|INTERNATIONAL_DESIGNATOR|RELATIVE_(?:POSITION_R|VELOCITY_.)|RECOMMENDED_OD_SPAN|AREA_PC"
    r"|OBS_AVAILABLE|TRACKS_(?:AVAILABLE|USED)|THRUST_ACCELERATION|C(?:DRG|SRP|THR)_(?:[RTN](?:DOT)?|DRG|SRP|THR)"
)
_MOST_TEMPLATES = 256  # for one layout
_NO_FIELDS: list[dict[str, str]] = [{}, {}, {}]


class _SectionReader:
    """Picks the numbers and texts of the header, or of one object, out of a message's lines."""

    def __init__(self, block: SectionLines, numbers: dict[str, str], texts: Sequence[str]) -> None:
        self.keys = [key for key in numbers if key in block.fields]
        self.suffixes = [f"[{numbers[key]}]" if numbers[key] else "" for key in self.keys]
        self.number_lines = [block.fields[key] for key in self.keys]
        self.text_lines = [
            block.fields.get(key, -1) for key in texts
        ]  # an absent key reads the empty last line
        self.comment_lines = block.comments + block.above
        self.fixed_lines = [
            index
            for key, index in block.fields.items()
            if key not in numbers and key not in texts and not _UNREAD.fullmatch(key)
        ]

    def numbers(self, contents: list[str]) -> tuple[list[str], list[float]]:
        """Return the text and the value of each number. Raise ValueError unless all are written plainly."""
        texts = list(map(str.removesuffix, map(contents.__getitem__, self.number_lines), self.suffixes))
        numbers = floats(texts)
        _require(math.isfinite(sum(numbers)))
        return texts, numbers

    def texts(self, contents: list[str]) -> list[str]:
        """Return each text field, or "" where it is missing. Raise ValueError for control characters."""
        texts = ["" if is_missing(contents[index]) else contents[index] for index in self.text_lines]
        _require("".join(texts).isprintable())
        return texts


class _Template(NamedTuple):
    """An update that the full reader gave, and the frame that its message was in."""

    update: Update
    frame: str


class KvnFastPath:
    """Reads the messages of one layout, from the templates that it has been given to remember.

    In each method, `contents` is the text after the key in each line, from `split_by_layout`.
    """

    def __init__(self, layout: KvnLayout) -> None:
        header, *objects = layout.blocks
        self._header = _SectionReader(header, _HEADER_NUMBERS, _HEADER_TEXTS)
        self._objects = [
            _SectionReader(block, _OBJECT_NUMBERS | FIT_UNITS, _OBJECT_TEXTS) for block in objects
        ]
        self._sections = self._header, *self._objects
        self._fixed = itemgetter(*(index for each in self._sections for index in each.fixed_lines))
        last_key = next(reversed(objects[1].fields))
        self._last_lines = [block.fields[last_key] for block in objects]
        self._first_label = objects[0].fields["OBJECT"]
        self._templates: dict[object, _Template] = {}

    @staticmethod
    def suits(layout: KvnLayout) -> bool:
        """Whether messages of this layout can take the fast path.

        They need two objects with the same last key and whole covariances, no repeated key, and a final line
        end.
        """
        header, *objects = layout.blocks
        if len(objects) != 2 or layout.footer or any(block.repeats for block in layout.blocks):
            return False
        return (
            len(layout.prefixes) - 1 in layout.others
            and next(reversed(objects[1].fields)) in objects[0].fields
            and "COLLISION_PERCENTILE" not in header.fields
            and all(block.fields.keys() >= _OBJECT_NUMBERS.keys() for block in objects)
            and not any(key.startswith(("DCP", "DENSITY")) for block in objects for key in block.fields)
        )

    def remember(self, contents: list[str], update: Update, frames: set[str]) -> None:
        """Keep an update from the full reader as a template, if there was nothing unusual about it."""
        is_plain = not (update.flags or update.trial or update.stated_operational or update.simulated)
        is_plain &= len(frames) == 1
        is_plain &= not (update.primary.rounding or update.secondary.rounding)
        is_plain &= contents[self._first_label] == "OBJECT1"  # the full reader puts the objects in order
        if is_plain and len(self._templates) < _MOST_TEMPLATES:
            self._templates[self._template_key(contents, self._comments(contents))] = _Template(
                update, *frames
            )

    def update(self, text: str, contents: list[str], source: str) -> Update | None:
        """Return the message's update, or None if the message needs the full reader."""
        if not self._templates or contents[-1] or "SIMULATED" in text or has_comma_in_number(text):
            return None
        comments = self._comments(contents)
        if template := self._templates.get(self._template_key(contents, comments)):
            try:
                return self._update_from_template(template, contents, comments, source)
            except ValueError:
                pass
        return None

    def _comments(self, contents: list[str]) -> list[list[str]]:
        return [[contents[index] for index in section.comment_lines] for section in self._sections]

    def _template_key(self, contents: list[str], comments: list[list[str]]) -> object:
        """Return what a message must share with its template: the fixed fields and the radius comments."""
        return self._fixed(contents), *map(radius_comments, comments)

    def _update_from_template(
        self, template: _Template, contents: list[str], comments: list[list[str]], source: str
    ) -> Update:
        """Build the update. Raise ValueError if the full reader would flag or refuse the message."""
        first_end, last_end = self._last_lines
        # A last value that lacks the unit of the first object's may have been cut.
        _require(contents[last_end].endswith("]") or not contents[first_end].endswith("]"))
        stated = dict(zip(self._header.keys, self._header.numbers(contents)[1], strict=True))
        miss_m, speed_mps, in_track_m, normal_m, pc = map(stated.get, _HEADER_NUMBERS)
        created_text, tca_text, message_id, start, stop = self._header.texts(contents)
        created, tca, earlier = parse_time(created_text), parse_time(tca_text), template.update
        _require(created <= tca and 0 <= (pc or 0.0) <= 1)
        rotation = frame_from_inertial(template.frame, tca)
        primary, first_position, first_velocity = _object(
            self._objects[0], contents, comments[1], earlier.primary, template.frame, rotation
        )
        secondary, second_position, second_velocity = _object(
            self._objects[1], contents, comments[2], earlier.secondary, template.frame, rotation
        )
        positions, velocities = [first_position, second_position], [first_velocity, second_velocity]
        doubts: list[Flag] = []
        cross_check(positions, velocities, miss_m, speed_mps, doubts)
        _require(not doubts and min(miss_m or 0.0, speed_mps or 0.0) >= 0)
        if in_track_m is not None and normal_m is not None:
            _require(fits_frame(positions, velocities[0], (in_track_m, normal_m), template.frame))
        series = earlier.series
        if primary.ephemeris or secondary.ephemeris:
            series, _ = series_of(earlier.originator, (primary, secondary), _NO_FIELDS)
        return Update(
            source,
            primary,
            secondary,
            days_between(created, tca),
            created,
            tca,
            message_id or None,
            earlier.originator,
            pc,
            miss_m,
            speed_mps,
            series,
            combined_radius_m=earlier.combined_radius_m,
            screening_period=(_time(start), _time(stop)) if start or stop else None,
        )


def _object(
    lines: _SectionReader,
    contents: list[str],
    comments: list[str],
    earlier: SpaceObject,
    frame: str,
    rotation: Floats,
) -> tuple[SpaceObject, list[float], list[float]]:
    """Return one object, with its position and velocity in the message's own frame."""
    texts, numbers = lines.numbers(contents)
    position, velocity = [1e3 * km for km in numbers[:3]], [1e3 * km for km in numbers[3:6]]
    count = len(_OBJECT_NUMBERS)  # the state and the covariance; the fit's numbers follow
    terms = numbers[6:count]
    designator, name, earliest, latest, *contact = lines.texts(contents)
    _require(
        designator.isdigit()
        and is_orbit(position, velocity, EARTH_ROTATION_RAD_S if frame == "ITRF" else 0.0)
        and state_is_fine(position, velocity)
        and covariance_is_fine(terms, min(map(len, map(str.rstrip, texts[6:count]))))
    )
    fit = dict(islice(zip(lines.keys, numbers, strict=True), count, None))
    designator = object_id(designator)
    body = SpaceObject(
        designator,
        name or designator,
        earlier.object_type,
        earlier.maneuverable,
        earlier.ephemeris,
        *to_inertial(position, velocity, frame, rotation),
        without_round_off(symmetric(terms)),
        earlier.covariance_is_default,
        tracking_of(_time(earliest), _time(latest), map(fit.get, FIT_UNITS), forces_of(earlier.tracking)),
        earlier.radius_m,
        earlier.radius_source,
        earlier.mass_kg,
        contact_of(contact),
        plain_drag_error(comments),
    )
    return body, position, velocity


def _time(text: str) -> datetime | None:
    return parse_time(text) if text else None


def _require(is_ordinary: bool) -> None:
    if not is_ordinary:
        raise ValueError("the message needs the full reader")
