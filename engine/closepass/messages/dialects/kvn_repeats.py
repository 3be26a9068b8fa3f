"""The quick way through a KVN message that differs from one read before only in its numbers, ids and times.

All that needs judgement (frames, radii, force models, series) is taken from the earlier update, which the
full reader gave without a flag. Whatever is out of the ordinary goes to the full reader too.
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
from closepass.messages.dialects.kvn_layout import Block, Layout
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
# What changes from message to message and is never read. Any other line must be as it was.
_UNREAD = re.compile(
    r"MESSAGE_FOR|INTERNATIONAL_DESIGNATOR|RELATIVE_(?:POSITION_R|VELOCITY_.)|RECOMMENDED_OD_SPAN|AREA_PC"
    r"|OBS_AVAILABLE|TRACKS_(?:AVAILABLE|USED)|THRUST_ACCELERATION|C(?:DRG|SRP|THR)_(?:[RTN](?:DOT)?|DRG|SRP|THR)"
)
_MOST_MODELS = 256  # for one layout
_NO_FIELDS: list[dict[str, str]] = [{}, {}, {}]


class _Lines:
    """Where the header or one object has its numbers, its texts and its comments."""

    def __init__(self, block: Block, numbers: dict[str, str], texts: Sequence[str]) -> None:
        self.keys = [key for key in numbers if key in block.fields]
        self.suffixes = [f"[{numbers[key]}]" if numbers[key] else "" for key in self.keys]
        self.number_lines = [block.fields[key] for key in self.keys]
        self.text_lines = [block.fields.get(key, -1) for key in texts]  # the last line is empty
        self.comment_lines = block.comments + block.above
        self.fixed_lines = [
            index
            for key, index in block.fields.items()
            if key not in numbers and key not in texts and not _UNREAD.fullmatch(key)
        ]

    def numbers(self, contents: list[str]) -> tuple[list[str], list[float]]:
        texts = list(map(str.removesuffix, map(contents.__getitem__, self.number_lines), self.suffixes))
        numbers = floats(texts)
        _require(math.isfinite(sum(numbers)))
        return texts, numbers

    def texts(self, contents: list[str]) -> list[str]:
        texts = ["" if is_missing(contents[index]) else contents[index] for index in self.text_lines]
        _require("".join(texts).isprintable())
        return texts


class _Model(NamedTuple):
    update: Update
    frame: str


class Repeats:
    """The messages of one layout."""

    def __init__(self, layout: Layout) -> None:
        header, *objects = layout.blocks
        self._header = _Lines(header, _HEADER_NUMBERS, _HEADER_TEXTS)
        self._objects = [_Lines(block, _OBJECT_NUMBERS | FIT_UNITS, _OBJECT_TEXTS) for block in objects]
        self._sections = self._header, *self._objects
        self._fixed = itemgetter(*(index for each in self._sections for index in each.fixed_lines))
        last_key = next(reversed(objects[1].fields))
        self._last_lines = [block.fields[last_key] for block in objects]
        self._first_label = objects[0].fields["OBJECT"]
        self._models: dict[object, _Model] = {}

    @staticmethod
    def suit(layout: Layout) -> bool:
        """Two objects with the same last key and whole covariances, each key once, and a last line end."""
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
        is_plain = not (update.flags or update.trial or update.simulated) and len(frames) == 1
        is_plain &= not (update.primary.rounding or update.secondary.rounding)
        is_plain &= contents[self._first_label] == "OBJECT1"  # the full reader puts the objects in order
        if is_plain and len(self._models) < _MOST_MODELS:
            self._models[self._likeness(contents, self._comments(contents))] = _Model(update, *frames)

    def update(self, text: str, contents: list[str], source: str) -> Update | None:
        """None if the message needs the full reader."""
        if not self._models or contents[-1] or "SIMULATED" in text or has_comma_in_number(text):
            return None
        comments = self._comments(contents)
        if model := self._models.get(self._likeness(contents, comments)):
            try:
                return self._like(model, contents, comments, source)
            except ValueError:
                pass
        return None

    def _comments(self, contents: list[str]) -> list[list[str]]:
        return [[contents[index] for index in section.comment_lines] for section in self._sections]

    def _likeness(self, contents: list[str], comments: list[list[str]]) -> object:
        """What two messages must share."""
        return self._fixed(contents), *map(radius_comments, comments)

    def _like(self, model: _Model, contents: list[str], comments: list[list[str]], source: str) -> Update:
        first_end, last_end = self._last_lines
        _require(contents[last_end].endswith("]") or not contents[first_end].endswith("]"))  # or it was cut
        stated = dict(zip(self._header.keys, self._header.numbers(contents)[1], strict=True))
        miss_m, speed_mps, in_track_m, normal_m, pc = map(stated.get, _HEADER_NUMBERS)
        created_text, tca_text, message_id, start, stop = self._header.texts(contents)
        created, tca, earlier = parse_time(created_text), parse_time(tca_text), model.update
        _require(created <= tca and 0 <= (pc or 0.0) <= 1)
        rotation = frame_from_inertial(model.frame, tca)
        (primary, *first), (secondary, *second) = (
            _object(self._objects[0], contents, comments[1], earlier.primary, model.frame, rotation),
            _object(self._objects[1], contents, comments[2], earlier.secondary, model.frame, rotation),
        )
        positions, velocities, doubts = [first[0], second[0]], [first[1], second[1]], list[Flag]()
        cross_check(positions, velocities, miss_m, speed_mps, doubts)
        _require(not doubts and min(miss_m or 0.0, speed_mps or 0.0) >= 0)
        if in_track_m is not None and normal_m is not None:
            _require(fits_frame(positions, velocities[0], (in_track_m, normal_m), model.frame))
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
    lines: _Lines,
    contents: list[str],
    comments: list[str],
    earlier: SpaceObject,
    frame: str,
    rotation: Floats,
) -> tuple[SpaceObject, list[float], list[float]]:
    """With its position and velocity in the message's own frame."""
    texts, numbers = lines.numbers(contents)
    position, velocity = [1e3 * km for km in numbers[:3]], [1e3 * km for km in numbers[3:6]]
    terms, count = numbers[6 : len(_OBJECT_NUMBERS)], len(_OBJECT_NUMBERS)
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
