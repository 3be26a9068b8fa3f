"""From an OEM's text to an `Ephemeris`: units, frames and time systems, and whether it is an orbit."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import chain
from pathlib import Path

import numpy as np

from closepass.common.constants import EARTH_MU_M3_S2, EARTH_RADIUS_M
from closepass.common.errors import InputError
from closepass.ephemerides import frames
from closepass.ephemerides.interpolation import LEAST_DEGREE, SAME_TIME_S
from closepass.ephemerides.model import Ephemeris, Segment
from closepass.ephemerides.syntax import KVN_START, XML_START, Block, Row, kvn_blocks, xml_blocks
from closepass.ephemerides.time_systems import TIME_SYSTEMS, tai_from_labels
from closepass.messages.files.limits import MAX_TITLE_CHARACTERS, MEGABYTE
from closepass.messages.files.text import decode
from closepass.messages.spelling.times import parse_time
from closepass.messages.spelling.values import Notation, quoted
from closepass.numerics.arrays import Bools, Floats

MAX_OEM_BYTES = 100 * MEGABYTE  # a week at 10 s with every covariance is 40 MB
_HIGHEST_DEGREE = 15
# From below the poles to past the Earth's Hill sphere: a span of under 1000, so km and m never both fit.
_LOWEST_M, _HIGHEST_M = 0.98 * EARTH_RADIUS_M, 2e9


def is_oem(text: str) -> bool:
    return any(start.search(text, 0, MAX_TITLE_CHARACTERS) for start in (KVN_START, XML_START))


def read_oem(path: str | os.PathLike[str]) -> Ephemeris:
    """An `InputError` names the file, the line and the cause."""
    try:
        with Path(path).open("rb") as file:
            data = file.read(MAX_OEM_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    return parse_oem(data, os.fspath(path))


def parse_oem(data: bytes, source: str = "the ephemeris") -> Ephemeris:
    with _naming(source):
        if len(data) > MAX_OEM_BYTES:
            raise InputError(f"it is over the limit of {MAX_OEM_BYTES // MEGABYTE} MB for an OEM; split it")
        text = decode(data)
        if found := KVN_START.search(text, 0, MAX_TITLE_CHARACTERS):
            header, *blocks = kvn_blocks(text, found.start())
        elif tag := XML_START.search(text, 0, MAX_TITLE_CHARACTERS):
            header, *blocks = xml_blocks(text, tag.start())
        else:
            raise InputError("it is not a CCSDS OEM, which starts with CCSDS_OEM_VERS or <oem>")
        if not blocks:
            raise InputError("it has no segment of states; the file may have been cut short")
        segments = tuple(map(_segment, blocks))
        if len(objects := {segment.object_id for segment in segments}) > 1:
            raise InputError(f"it is of {len(objects)} objects; save each in a file of its own")
        with _naming("CREATION_DATE"):
            stated = header.values.get("CREATION_DATE")
            created = parse_time(stated) if stated else None
        return Ephemeris(
            segments,
            created,
            header.values.get("ORIGINATOR", "UNKNOWN"),
            source,
            tuple(header.comments),
            {key: header.values[key] for key in ("CLASSIFICATION", "MESSAGE_ID") if key in header.values},
            xml=not found,
            notes=tuple(chain.from_iterable(map(_notes, blocks, segments))),
        )


@contextmanager
def _naming(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _segment(block: Block) -> Segment:
    values = block.values
    with _naming(f"the segment from line {block.line}"):
        if (centre := values.get("CENTER_NAME", "EARTH")).upper() != "EARTH":
            raise InputError(f"only Earth orbits are supported, not {quoted(centre)}")
        if missing := [key for key in ("REF_FRAME", "TIME_SYSTEM") if key not in values]:
            raise InputError(f"{missing[0]} is missing")
        frame = _one_of(frames.frame_named(values["REF_FRAME"]), frames.STATE_FRAMES, "frame")
        system = _one_of(values["TIME_SYSTEM"].upper(), TIME_SYSTEMS, "time system")
        if not block.states:
            raise InputError("it has no states")
    tai_s, stated = _table(block.states, system, 6)
    degree = values.get("INTERPOLATION_DEGREE", "")
    segment = Segment(
        values.get("OBJECT_NAME", "UNKNOWN"),
        values.get("OBJECT_ID", "UNKNOWN"),
        tai_s,
        stated,
        frame=values["REF_FRAME"].upper(),
        frame_tai_s=_time(block, "REF_FRAME_EPOCH", system) if frame in ("MOD", "TOD", "TEME") else None,
        time_system=system,
        degree=int(np.clip(float(degree) if degree.isdecimal() else 0, LEAST_DEGREE, _HIGHEST_DEGREE)),
        useable_tai_s=(
            _time(block, "USEABLE_START_TIME", system) or -np.inf,
            _time(block, "USEABLE_STOP_TIME", system) or np.inf,
        ),
        comments=tuple(block.comments),
    )
    if segment.span_tai_s[0] > segment.span_tai_s[1]:
        raise InputError(f"the segment from line {block.line}: no state lies within its useable times")
    matrices = frames.from_inertial(frame, segment.frame_times(tai_s))
    with np.errstate(over="ignore", invalid="ignore"):
        states = np.linalg.solve(matrices, 1e3 * stated[..., None])[..., 0].astype(float)
        radius_m, speed_mps = np.linalg.norm(states.reshape(-1, 2, 3), axis=2).T
    in_range = (radius_m > _LOWEST_M) & (radius_m < _HIGHEST_M)
    _require(in_range, block.states, "the position is no Earth orbit; it must be in km")
    of_circular = speed_mps / np.sqrt(EARTH_MU_M3_S2 / radius_m)
    in_range = (of_circular > 0.02) & (of_circular < 10)
    _require(in_range, block.states, "the speed is no Earth orbit; it must be in km/s")
    segment = replace(segment, states=states)
    return _with_covariances(segment, block.covariances) if block.covariances else segment


def _with_covariances(segment: Segment, rows: list[Row]) -> Segment:
    tai_s, lower = _table(rows, segment.time_system, 21)
    stated, (down, across) = np.empty((len(rows), 6, 6)), np.tril_indices(6)
    _require((np.abs(lower) < 1e100).all(axis=1), rows, "the covariance is far too large")
    stated[:, down, across] = stated[:, across, down] = 1e6 * lower
    states = segment.states_at_tai(np.clip(tai_s, segment.tai_s[0], segment.tai_s[-1]))
    inside = (tai_s > segment.tai_s[0] - SAME_TIME_S) & (tai_s < segment.tai_s[-1] + SAME_TIME_S)
    _require(inside & np.isfinite(states[:, 0]), rows, "the segment has no state at this covariance's epoch")
    names = np.array([frames.frame_named(row.frame or segment.frame) for row in rows])
    for name in dict.fromkeys(names.tolist()):
        alike = names == name
        with _naming(f"line {rows[alike.argmax()].line}"):
            _one_of(name, frames.COVARIANCE_FRAMES, "frame")
        times_s = tai_s[alike] if name == "ITRF" else segment.frame_times(tai_s[alike])
        back = np.linalg.inv(frames.covariance_from_inertial(name, times_s, states[alike]))
        stated[alike] = back @ stated[alike] @ back.mT
    frame = (rows[0].frame or segment.frame).upper()
    return replace(segment, covariance_tai_s=tai_s, covariances=stated, covariance_frame=frame)


def _table(rows: list[Row], system: str, width: int) -> tuple[Floats, Floats]:
    """Times and numbers."""
    whole = np.array([len(row.numbers) == width for row in rows])
    _require(whole, rows, f"expected {width} numbers, the lower triangle of a 6 by 6 covariance")
    clock_s = np.empty(len(rows))
    for index, row in enumerate(rows):
        try:
            clock_s[index] = parse_time(row.epoch).timestamp()
        except InputError as error:
            raise InputError(f"line {row.line}: {error}") from None
    tai_s = tai_from_labels(clock_s, [row.epoch for row in rows], system)
    cause = "its time is not after the one above; a jump or a burn needs a new segment"
    _require(np.diff(tai_s, prepend=-np.inf) > SAME_TIME_S, rows, cause)
    numbers = _numbers(rows)
    _require(np.isfinite(numbers).all(axis=1), rows, "a number is missing or not finite")
    return tai_s, numbers


def _numbers(rows: list[Row]) -> Floats:
    with suppress(ValueError):
        return np.array([row.numbers for row in rows], dtype=float)
    notation, table = Notation(lambda: chain.from_iterable(row.numbers for row in rows)), []
    for row in rows:
        with _naming(f"line {row.line}"):
            table.append([notation.number(text) for text in row.numbers])
    return np.array(table, dtype=float)


def _require(holds: Bools | np.bool_, rows: list[Row], cause: str) -> None:
    if not holds.all():
        raise InputError(f"line {rows[np.argmin(holds)].line}: {cause}")


def _one_of(name: str, known: Sequence[str], noun: str) -> str:
    if name not in known:
        raise InputError(f"the {noun} {quoted(name)} is not supported; use one of {', '.join(known)}")
    return name


def _time(block: Block, key: str, system: str) -> float | None:
    if (label := block.values.get(key)) is None:
        return None
    with _naming(f"the segment from line {block.line}: {key}"):
        return float(tai_from_labels(np.array([parse_time(label).timestamp()]), [label], system)[0])


def _notes(block: Block, segment: Segment) -> Iterator[str]:
    stop_s = _time(block, "STOP_TIME", segment.time_system)
    if stop_s is not None and stop_s > segment.tai_s[-1] + 1.0:
        yield f"The states end at line {block.states[-1].line}, before STOP_TIME: it may be cut short."
