"""Write simulated updates as Conjunction Data Messages (CCSDS 508.0-B-1), in KVN or XML."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from pathlib import Path
from typing import Literal, NamedTuple
from xml.etree import ElementTree

import numpy as np

from closepass.common.constants import EARTH_ROTATION_RAD_S
from closepass.messages import SpaceObject, Update
from closepass.numerics.arrays import Floats
from closepass.orbits.frames import INERTIAL_FROM_EME2000, itrf_from_inertial, rtn_axes

CdmEncoding = Literal["kvn", "xml"]
CdmFrame = Literal["EME2000", "ITRF"]

SIMULATED_NOTICE = "SIMULATED by Closepass. The objects are invented. Not for operational use."
_DENSITY_SIGMA = 0.2  # the relative uncertainty of the forecast of the air's density
_COVARIANCE_AXES = ("R", "T", "N", "RDOT", "TDOT", "NDOT")
_COVARIANCE_UNITS = ("m**2", "m**2/s", "m**2/s**2")


class _Node(NamedTuple):
    """A keyword with its value, or an XML element that holds other nodes. KVN is the same tree, flattened."""

    key: str
    value: "str | list[_Node]"
    unit: str = ""


def cdm_text(update: Update, encoding: CdmEncoding = "kvn", frame: CdmFrame = "EME2000") -> str:
    """Return an update from `simulate` as a CDM, with its states in `frame`. It is marked as simulated."""
    assert update.tca is not None
    header = [
        _Node("COMMENT", SIMULATED_NOTICE),
        _Node("CREATION_DATE", _time(update.created)),
        _Node("ORIGINATOR", str(update.originator)),
        _Node("MESSAGE_FOR", update.primary.name),
        _Node("MESSAGE_ID", str(update.message_id)),
    ]
    body = [
        _relative_data(update),
        _segment("OBJECT1", update.primary, frame, update.tca),
        _segment("OBJECT2", update.secondary, frame, update.tca),
    ]
    nodes = [_Node("header", header), _Node("body", body)]
    if encoding == "kvn":
        return "".join(_kvn_lines([_Node("CCSDS_CDM_VERS", "1.0"), *nodes]))
    root = ElementTree.Element("cdm", id="CCSDS_CDM_VERS", version="1.0")
    _add_elements(root, nodes)
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, encoding="unicode")}\n'


def write_messages(
    folder: Path, updates: Iterable[Update], encoding: CdmEncoding = "kvn", frame: CdmFrame = "EME2000"
) -> list[Path]:
    """Write each update to a file in `folder` that is named after its message id, and return the paths."""
    folder.mkdir(parents=True, exist_ok=True)
    extension = "cdm" if encoding == "kvn" else "xml"
    paths = []
    for update in updates:
        path = folder / f"{update.message_id}.{extension}"
        path.write_bytes(cdm_text(update, encoding, frame).encode())
        paths.append(path)
    return paths


def _relative_data(update: Update) -> _Node:
    primary, secondary = _state(update.primary), _state(update.secondary)
    position_m, velocity_mps = (secondary - primary) @ rtn_axes(*primary).T
    relative_state = [
        *_components("RELATIVE_POSITION_{}", "RTN", position_m, 1, "m"),
        *_components("RELATIVE_VELOCITY_{}", "RTN", velocity_mps, 1, "m/s"),
    ]
    nodes = [
        _Node("TCA", _time(update.tca)),
        _Node("MISS_DISTANCE", f"{update.miss_reported_m:.1f}", "m"),
        _Node("RELATIVE_SPEED", f"{update.speed_reported_mps:.1f}", "m/s"),
        _Node("relativeStateVector", relative_state),
    ]
    if update.pc_reported is not None:
        nodes.append(_Node("COLLISION_PROBABILITY", f"{update.pc_reported:.3e}"))
        nodes.append(_Node("COLLISION_PROBABILITY_METHOD", "FOSTER-1992"))
    return _Node("relativeMetadataData", nodes)


def _segment(label: str, body: SpaceObject, frame: CdmFrame, tca: datetime) -> _Node:
    """Return the part of the message about one object. `label` is OBJECT1 or OBJECT2."""
    metadata = [
        _Node("OBJECT", label),
        _Node("OBJECT_DESIGNATOR", body.id),
        _Node("CATALOG_NAME", "SATCAT"),
        _Node("OBJECT_NAME", body.name),
        _Node("INTERNATIONAL_DESIGNATOR", "UNKNOWN"),
        _Node("OBJECT_TYPE", str(body.object_type)),
        *([_Node("OPERATOR_EMAIL", body.contact)] if body.contact else []),
        _Node("EPHEMERIS_NAME", body.ephemeris or "NONE"),
        _Node("COVARIANCE_METHOD", "DEFAULT" if body.covariance_is_default else "CALCULATED"),
        _Node("MANEUVERABLE", "YES" if body.maneuverable else "NO"),
        _Node("REF_FRAME", frame),
    ]
    orbit_fit = [
        _Node("TIME_LASTOB_START", _time(body.tracking.last_observation)),
        _Node("TIME_LASTOB_END", _time(body.tracking.last_observation)),
        *_if_stated("ACTUAL_OD_SPAN", body.tracking.fit_span_days, "d"),
        _Node("OBS_USED", str(body.tracking.observations_used)),
        _Node("RESIDUALS_ACCEPTED", str(body.tracking.residuals_accepted_percent), "%"),
        _Node("WEIGHTED_RMS", str(body.tracking.weighted_rms)),
    ]
    position_km, velocity_kmps = _in_frame(_state(body), frame, tca) / 1000
    state = [
        *_components("{}", "XYZ", position_km, 6, "km"),
        *_components("{}_DOT", "XYZ", velocity_kmps, 9, "km/s"),
    ]
    additional = [
        _Node("COMMENT", f"Operator Hard Body Radius = {body.radius_m:g} [m]"),
        *_if_stated("MASS", body.mass_kg, "kg"),
        *_if_stated("SEDR", body.tracking.sedr_w_kg, "W/kg"),
    ]
    data = [
        _Node("odParameters", orbit_fit),
        _Node("additionalParameters", additional),
        _Node("stateVector", [*_drag_comments(body.drag_error_rtn), *state]),
        _Node("covarianceMatrix", list(_lower_triangle(np.asarray(body.cov_rtn)))),
    ]
    return _Node("segment", [_Node("metadata", metadata), _Node("data", data)])


def _if_stated(key: str, value: float | None, unit: str) -> list[_Node]:
    return [] if value is None else [_Node(key, f"{value:g}", unit)]


def _drag_comments(error_rtn: Floats | None) -> Iterator[_Node]:
    """Yield the DCP comments that state a drag error, as a density sigma times a sensitivity vector."""
    if error_rtn is not None:
        yield _Node("COMMENT", f"DCP Density Forecast Uncertainty = {_DENSITY_SIGMA}")
        for name, part, unit in (("Pos", error_rtn[:3], "m"), ("Vel", error_rtn[3:], "m/sec")):
            numbers = " ".join(f"{each / _DENSITY_SIGMA:.12e}" for each in part)
            yield _Node("COMMENT", f"DCP Sensitivity Vector RTN {name} = {numbers} [{unit}]")


def _state(body: SpaceObject) -> Floats:
    return np.array([body.position_m, body.velocity_mps])


def _in_frame(state: Floats, frame: CdmFrame, moment: datetime) -> Floats:
    """Convert a GCRF state, whose two rows are the position and the velocity, to `frame`."""
    if frame == "EME2000":
        return state @ INERTIAL_FROM_EME2000
    position_m, velocity_mps = state @ itrf_from_inertial(moment).T
    return np.array([position_m, velocity_mps - np.cross([0.0, 0.0, EARTH_ROTATION_RAD_S], position_m)])


def _components(key: str, axes: str, vector: Floats, decimals: int, unit: str) -> Iterator[_Node]:
    """Yield a node for each component of a vector. The name of its axis fills the braces in `key`."""
    for axis, value in zip(axes, vector.tolist(), strict=True):
        yield _Node(key.format(axis), f"{value:.{decimals}f}", unit)


def _lower_triangle(covariance: Floats) -> Iterator[_Node]:
    # Along-track position and radial velocity have a correlation near 0.99999, so many digits are needed.
    for row, values in enumerate(covariance.tolist()):
        for column in range(row + 1):
            key = f"C{_COVARIANCE_AXES[row]}_{_COVARIANCE_AXES[column]}"
            yield _Node(key, f"{values[column]:.12e}", _COVARIANCE_UNITS[row // 3 + column // 3])


def _time(moment: datetime | None) -> str:
    return f"{moment:%Y-%m-%dT%H:%M:%S.%f}"[:-3]


def _kvn_lines(nodes: list[_Node]) -> Iterator[str]:
    for key, value, unit in nodes:
        if isinstance(value, list):
            yield from _kvn_lines(value)
        elif key == "COMMENT":
            yield f"COMMENT {value}\n"
        else:
            suffix = f" [{unit}]" if unit else ""
            yield f"{key:<19} = {value}{suffix}\n"


def _add_elements(parent: ElementTree.Element, nodes: list[_Node]) -> None:
    for key, value, unit in nodes:
        element = ElementTree.SubElement(parent, key, {"units": unit} if unit else {})
        if isinstance(value, list):
            _add_elements(element, value)
        else:
            element.text = value
