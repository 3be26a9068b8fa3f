"""Read an OEM: convert its units, frames and time system, and check that it describes an Earth orbit."""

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
from closepass.ephemerides.syntax import KVN_START, XML_START, OemBlock, OemRow, kvn_blocks, xml_blocks
from closepass.ephemerides.time_systems import TIME_SYSTEMS, tai_from_labels
from closepass.messages.files.limits import MAX_TITLE_CHARACTERS, MEGABYTE
from closepass.messages.files.text import decode
from closepass.messages.spelling.times import parse_time
from closepass.messages.spelling.values import Notation, quoted
from closepass.numerics.arrays import Bools, Floats

MAX_OEM_BYTES = 100 * MEGABYTE  # a week in steps of 10 s, each with a covariance, is 40 MB
_HIGHEST_DEGREE = 15
# The range of a believable distance from the Earth's centre, from below the poles to past the Hill sphere.
# Its ends differ by a factor under 1000, so a position written in m in place of km is always refused.
_LOWEST_M, _HIGHEST_M = 0.98 * EARTH_RADIUS_M, 2e9


def is_oem(text: str) -> bool:
    """Whether an OEM, in KVN or XML, starts near the beginning of this text."""
    return any(start.search(text, 0, MAX_TITLE_CHARACTERS) for start in (KVN_START, XML_START))


def read_oem(path: str | os.PathLike[str]) -> Ephemeris:
    """Read a CCSDS Orbit Ephemeris Message from a file.

    Parameters
    ----------
    path
        A file in KVN or XML, of one object in Earth orbit, and of 100 MB at most.

    Returns
    -------
    Ephemeris
        The orbit in GCRF and SI units, whatever the frame and the time system of the file.

    Raises
    ------
    InputError
        If the file cannot be read or is refused. The error names the file, the line and the cause.

    Examples
    --------
    >>> ephemeris = read_oem("tests/ephemerides/version_2.oem")
    >>> ephemeris.states_at(ephemeris.times_s[0] + 30).shape
    (1, 6)
    """
    try:
        with Path(path).open("rb") as file:
            data = file.read(MAX_OEM_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    return parse_oem(data, os.fspath(path))


def parse_oem(data: bytes, source: str = "the ephemeris") -> Ephemeris:
    """Read an OEM from its bytes, as `read_oem` does from a file. Errors name it as `source`."""
    with _errors_at(source):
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
        with _errors_at("CREATION_DATE"):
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
def _errors_at(place: str) -> Iterator[None]:
    """Put `place` in front of the text of any `InputError` that the block raises."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _segment(block: OemBlock) -> Segment:
    """Convert one segment's text to GCRF and SI units, or raise `InputError`."""
    values = block.values
    with _errors_at(f"the segment from line {block.line}"):
        if (centre := values.get("CENTER_NAME", "EARTH")).upper() != "EARTH":
            raise InputError(f"only Earth orbits are supported, not {quoted(centre)}")
        if missing := [key for key in ("REF_FRAME", "TIME_SYSTEM") if key not in values]:
            raise InputError(f"{missing[0]} is missing")
        frame = _one_of(frames.frame_named(values["REF_FRAME"]), frames.STATE_FRAMES, "frame")
        system = _one_of(values["TIME_SYSTEM"].upper(), TIME_SYSTEMS, "time system")
        if not block.states:
            raise InputError("it has no states")
    tai_s, stated = _times_and_numbers(block.states, system, 6)
    degree_text = values.get("INTERPOLATION_DEGREE", "")
    stated_degree = float(degree_text) if degree_text.isdecimal() else 0
    segment = Segment(
        values.get("OBJECT_NAME", "UNKNOWN"),
        values.get("OBJECT_ID", "UNKNOWN"),
        tai_s,
        stated,
        frame=values["REF_FRAME"].upper(),
        frame_tai_s=_time(block, "REF_FRAME_EPOCH", system) if frame in ("MOD", "TOD", "TEME") else None,
        time_system=system,
        degree=int(np.clip(stated_degree, LEAST_DEGREE, _HIGHEST_DEGREE)),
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
    over_circular_speed = speed_mps / np.sqrt(EARTH_MU_M3_S2 / radius_m)
    in_range = (over_circular_speed > 0.02) & (over_circular_speed < 10)
    _require(in_range, block.states, "the speed is no Earth orbit; it must be in km/s")
    segment = replace(segment, states=states)
    return _with_covariances(segment, block.covariances) if block.covariances else segment


def _with_covariances(segment: Segment, rows: list[OemRow]) -> Segment:
    """Return the segment with these covariances, each converted from its own frame to GCRF."""
    tai_s, lower = _times_and_numbers(rows, segment.time_system, 21)
    stated = np.empty((len(rows), 6, 6))
    down, across = np.tril_indices(6)
    _require((np.abs(lower) < 1e100).all(axis=1), rows, "the covariance is far too large")
    stated[:, down, across] = stated[:, across, down] = 1e6 * lower
    states = segment.states_at_tai(np.clip(tai_s, segment.tai_s[0], segment.tai_s[-1]))
    inside = (tai_s > segment.tai_s[0] - SAME_TIME_S) & (tai_s < segment.tai_s[-1] + SAME_TIME_S)
    _require(inside & np.isfinite(states[:, 0]), rows, "the segment has no state at this covariance's epoch")
    names = np.array([frames.frame_named(row.frame or segment.frame) for row in rows])
    for name in dict.fromkeys(names.tolist()):
        in_frame = names == name
        with _errors_at(f"line {rows[in_frame.argmax()].line}"):
            _one_of(name, frames.COVARIANCE_FRAMES, "frame")
        # REF_FRAME_EPOCH does not stop the Earth's rotation.
        times_s = tai_s[in_frame] if name == "ITRF" else segment.frame_times(tai_s[in_frame])
        to_inertial = np.linalg.inv(frames.covariance_from_inertial(name, times_s, states[in_frame]))
        stated[in_frame] = to_inertial @ stated[in_frame] @ to_inertial.mT
    frame = (rows[0].frame or segment.frame).upper()
    return replace(segment, covariance_tai_s=tai_s, covariances=stated, covariance_frame=frame)


def _times_and_numbers(rows: list[OemRow], system: str, width: int) -> tuple[Floats, Floats]:
    """Return the rows' times in TAI seconds, which must rise, and their (rows, width) numbers."""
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


def _numbers(rows: list[OemRow]) -> Floats:
    """Return the rows' numbers. Only if Python cannot read them are other spellings tried, which is slow."""
    with suppress(ValueError):
        return np.array([row.numbers for row in rows], dtype=float)
    notation, table = Notation(lambda: chain.from_iterable(row.numbers for row in rows)), []
    for row in rows:
        with _errors_at(f"line {row.line}"):
            table.append([notation.number(text) for text in row.numbers])
    return np.array(table, dtype=float)


def _require(holds: Bools | np.bool_, rows: list[OemRow], cause: str) -> None:
    """Raise `InputError` with `cause` and the line of the first row for which `holds` is false."""
    if not holds.all():
        raise InputError(f"line {rows[np.argmin(holds)].line}: {cause}")


def _one_of(name: str, known: Sequence[str], noun: str) -> str:
    if name not in known:
        raise InputError(f"the {noun} {quoted(name)} is not supported; use one of {', '.join(known)}")
    return name


def _time(block: OemBlock, key: str, system: str) -> float | None:
    """Return the time that the block gives under `key`, in TAI seconds, or None if it gives none."""
    if (label := block.values.get(key)) is None:
        return None
    with _errors_at(f"the segment from line {block.line}: {key}"):
        return float(tai_from_labels(np.array([parse_time(label).timestamp()]), [label], system)[0])


def _notes(block: OemBlock, segment: Segment) -> Iterator[str]:
    """Yield a sentence for each doubt about a segment that is no reason to refuse it."""
    stop_s = _time(block, "STOP_TIME", segment.time_system)
    if stop_s is not None and stop_s > segment.tai_s[-1] + 1.0:
        yield f"The states end at line {block.states[-1].line}, before STOP_TIME: it may be cut short."
