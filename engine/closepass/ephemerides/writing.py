"""Write an `Ephemeris` as an OEM, in the frames and the time system that its segments name."""

from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from xml.sax.saxutils import escape

import numpy as np

from closepass.ephemerides import frames
from closepass.ephemerides.model import Ephemeris, Segment
from closepass.ephemerides.syntax import COVARIANCE_KEYS, STATE_KEYS
from closepass.ephemerides.time_systems import labels_from_tai

Pairs = list[tuple[str, str]]  # keywords with their values, in order


def oem_text(ephemeris: Ephemeris, *, xml: bool | None = None) -> str:
    """Return the text of a CCSDS Orbit Ephemeris Message.

    Parameters
    ----------
    ephemeris
        The orbit. Each segment is written in the frames and the time system in which it was read.
    xml
        True for XML and False for KVN. By default, the syntax in which the ephemeris was read.

    Returns
    -------
    str
        The message, in km and km/s. Times are written to a microsecond, positions to a micrometre and
        covariances to 16 figures.
    """
    as_xml = ephemeris.xml if xml is None else xml
    lines = _xml(ephemeris) if as_xml else _kvn(ephemeris)
    return "\n".join(lines) + "\n"


def kvn_lines(pairs: Iterable[tuple[str, str]]) -> Iterator[str]:
    """Yield a line of KVN, without its line break, for each keyword and value."""
    for key, value in pairs:
        yield f"COMMENT {_one_line(value)}" if key == "COMMENT" else f"{key} = {_one_line(value)}"


def time_label(moment: datetime) -> str:
    """Return a time in UTC as CCSDS writes it, to the microsecond."""
    return f"{moment.astimezone(UTC):%Y-%m-%dT%H:%M:%S.%f}"


def _one_line(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def _version(ephemeris: Ephemeris) -> str:
    """Return the version of the standard to state. CLASSIFICATION and MESSAGE_ID need 3.0."""
    return "3.0" if ephemeris.other_header else "2.0"


def _comments(texts: Iterable[str]) -> Pairs:
    return [("COMMENT", text) for text in texts if text.strip()]


def _header(ephemeris: Ephemeris) -> Pairs:
    values = {
        "CLASSIFICATION": ephemeris.other_header.get("CLASSIFICATION"),
        "CREATION_DATE": time_label(ephemeris.created or ephemeris.start),
        "ORIGINATOR": ephemeris.originator,
        "MESSAGE_ID": ephemeris.other_header.get("MESSAGE_ID"),
    }
    return _comments(ephemeris.comments) + [(key, value) for key, value in values.items() if value]


def _metadata(segment: Segment) -> Pairs:
    def label(tai_s: float | None) -> str | None:
        return None if tai_s is None else labels_from_tai(np.array([tai_s]), segment.time_system)[0]

    first_s, last_s = segment.span_tai_s if np.isfinite(segment.useable_tai_s).any() else (None, None)
    values = {
        "OBJECT_NAME": segment.object_name,
        "OBJECT_ID": segment.object_id,
        "CENTER_NAME": "EARTH",
        "REF_FRAME": segment.frame,
        "REF_FRAME_EPOCH": label(segment.frame_tai_s),
        "TIME_SYSTEM": segment.time_system,
        "START_TIME": label(segment.tai_s[0]),
        "USEABLE_START_TIME": label(first_s),
        "USEABLE_STOP_TIME": label(last_s),
        "STOP_TIME": label(segment.tai_s[-1]),
        "INTERPOLATION": "LAGRANGE",
        "INTERPOLATION_DEGREE": str(max(1, min(segment.degree, len(segment.tai_s) - 1))),
    }
    return [(key, value) for key, value in values.items() if value]


def _states(segment: Segment) -> Iterator[tuple[str, list[str]]]:
    """Yield each state's time and its six numbers as text, in the segment's frame, in km and km/s."""
    matrices = frames.from_inertial(frames.frame_named(segment.frame), segment.frame_times(segment.tai_s))
    rows_km = 1e-3 * (matrices @ segment.states[..., None])[..., 0]
    for label, row in zip(labels_from_tai(segment.tai_s, segment.time_system), rows_km.tolist(), strict=True):
        yield label, [f"{part:.9f}" for part in row[:3]] + [f"{part:.12f}" for part in row[3:]]


def _covariances(segment: Segment) -> Iterator[tuple[Pairs, list[str]]]:
    """Yield each covariance's keywords and the 21 numbers of its lower triangle as text, in km and s."""
    tai_s, frame = segment.covariance_tai_s, frames.frame_named(segment.covariance_frame)
    if not len(tai_s):
        return
    times_s = tai_s if frame == "ITRF" else segment.frame_times(tai_s)
    matrices = frames.covariance_from_inertial(frame, times_s, segment.states_at_tai(tai_s))
    lower_km2 = 1e-6 * (matrices @ segment.covariances @ matrices.mT)[:, *np.tril_indices(6)]
    for label, row in zip(labels_from_tai(tai_s, segment.time_system), lower_km2.tolist(), strict=True):
        heading = [("EPOCH", label), ("COV_REF_FRAME", segment.covariance_frame)]
        yield heading, [f"{entry:.15e}" for entry in row]


def _kvn(ephemeris: Ephemeris) -> Iterator[str]:
    yield from kvn_lines([("CCSDS_OEM_VERS", _version(ephemeris)), *_header(ephemeris)])
    for segment in ephemeris.segments:
        yield from ("", "META_START", *kvn_lines(_metadata(segment)), "META_STOP", "")
        yield from kvn_lines(_comments(segment.comments))
        yield from (" ".join([label, *numbers]) for label, numbers in _states(segment))
        if len(segment.covariances):
            yield from ("", "COVARIANCE_START")
            for heading, numbers in _covariances(segment):
                yield from kvn_lines(heading)
                for row in range(6):
                    first = row * (row + 1) // 2
                    yield " ".join(numbers[first : first + row + 1])
            yield "COVARIANCE_STOP"


def _xml(ephemeris: Ephemeris) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield f'<oem id="CCSDS_OEM_VERS" version="{_version(ephemeris)}">'
    yield from (_element("header", _header(ephemeris)), "<body>")
    for segment in ephemeris.segments:
        yield from ("<segment>", _element("metadata", _metadata(segment)), "<data>")
        yield from _leaves(_comments(segment.comments))
        for label, numbers in _states(segment):
            yield _element("stateVector", [("EPOCH", label), *zip(STATE_KEYS, numbers, strict=True)])
        for heading, numbers in _covariances(segment):
            yield _element("covarianceMatrix", [*heading, *zip(COVARIANCE_KEYS, numbers, strict=True)])
        yield from ("</data>", "</segment>")
    yield from ("</body>", "</oem>")


def _element(tag: str, pairs: Pairs) -> str:
    return "\n".join([f"<{tag}>", *_leaves(pairs), f"</{tag}>"])


def _leaves(pairs: Pairs) -> Iterator[str]:
    return (f"  <{key}>{escape(_one_line(value))}</{key}>" for key, value in pairs)
