"""An invented message, and writers for each notation that it can come in."""

import csv
import io
import json
import math
import zipfile
from dataclasses import fields, is_dataclass
from xml.sax.saxutils import escape

import numpy as np

from closepass.common.constants import EARTH_MU_M3_S2
from closepass.messages import read_bytes
from closepass.orbits.frames import INERTIAL_FROM_EME2000, rtn_axes

AXES = ("R", "T", "N", "RDOT", "TDOT", "NDOT")
SIGMAS = np.array([12.0, 340.0, 21.0, 0.35, 0.013, 0.024])
COVARIANCE = np.outer(SIGMAS, SIGMAS) * (0.3 + 0.7 * np.eye(6) + 0.01 * np.add.outer(range(6), range(6)))
COVARIANCE_UNITS = ("m**2", "m**2/s", "m**2/s**2")


def triangle(matrix, axes=AXES, length="m"):
    return {
        f"C{axes[i]}_{axes[j]}": f"{matrix[i, j]:.15E} [{length}{COVARIANCE_UNITS[(i > 2) + (j > 2)][1:]}]"
        for i in range(len(matrix))
        for j in range(i + 1)
    }


def _object(number, designator, name, state, covariance):
    return {
        "OBJECT": f"OBJECT{number}",
        "OBJECT_DESIGNATOR": designator,
        "OBJECT_NAME": name,
        "OBJECT_TYPE": "PAYLOAD" if number == 1 else "DEBRIS",
        "EPHEMERIS_NAME": "NONE",
        "COVARIANCE_METHOD": "CALCULATED",
        "MANEUVERABLE": "YES" if number == 1 else "N/A",
        "REF_FRAME": "GCRF",
        "TIME_LASTOB_START": "2031-03-14T02:00:00.000",
        "TIME_LASTOB_END": "2031-03-14T02:00:00.000",
        "OBS_USED": "1204",
        "RESIDUALS_ACCEPTED": "98.5 [%]",
        "WEIGHTED_RMS": "0.87",
        **{key: f"{value} [km]" for key, value in zip("XYZ", state[:3], strict=True)},
        **{f"{key}_DOT": f"{value} [km/s]" for key, value in zip("XYZ", state[3:], strict=True)},
        **triangle(covariance),
    }


def message(header=(), first=(), second=(), both=()):
    """Header and two objects, with changes. None removes a key; COMMENT holds one comment."""
    sections = (
        {
            "CREATION_DATE": "2031-03-14T08:00:00.000",
            "ORIGINATOR": "TESTER",
            "MESSAGE_ID": "M-1",
            "TCA": "2031-03-17T20:00:00.250",
            "MISS_DISTANCE": "120 [m]",
            "RELATIVE_SPEED": "10607 [m/s]",
            "COLLISION_PROBABILITY": "2.5E-05",
        }
        | dict(header),
        _object(1, "90001", "ALPHA", (7000.25, 0.0, 0.0, 0.0, 7.5, 0.0), COVARIANCE)
        | dict(both)
        | dict(first),
        _object(2, "90002", "BETA DEB", (7000.37, 0.0, 0.0, 0.0, 0.0, 7.5), 4 * COVARIANCE)
        | dict(both)
        | dict(second),
    )
    return [{key: value for key, value in section.items() if value is not None} for section in sections]


def mirrored(sections):
    header, first, second = sections
    return [header, second | {"OBJECT": "OBJECT1"}, first | {"OBJECT": "OBJECT2"}]


def kvn(sections):
    lines = (
        f"COMMENT {value}" if key == "COMMENT" else f"{key:24} = {value}"
        for section in sections
        for key, value in section.items()
    )
    return "\n".join(["CCSDS_CDM_VERS = 1.0", *lines, ""])


def xml(sections):
    def elements(section):
        for key, text in section.items():
            value, _, unit = (text, "", "") if key == "COMMENT" else text.partition(" [")
            attribute = f' units="{unit[:-1]}"' if unit else ""
            yield f"<{key}{attribute}>{escape(value)}</{key}>\n"

    header, first, second = ("".join(elements(section)) for section in sections)
    return (
        f'<cdm id="CCSDS_CDM_VERS" version="1.0">\n<header>\n{header}</header>\n<body>\n'
        f"<segment>\n{first}</segment>\n<segment>\n{second}</segment>\n</body>\n</cdm>\n"
    )


def flat(sections):
    record = {}
    for prefix, section in zip(("", "SAT1_", "SAT2_"), sections, strict=True):
        for key, text in section.items():
            record[prefix + key], _, unit = (text, "", "") if key == "COMMENT" else text.partition(" [")
            if unit:
                record[f"{prefix}{key}_UNIT"] = unit[:-1]
    return record


def flat_json(sections):
    return json.dumps([flat(sections)], indent=1, ensure_ascii=False)


def flat_csv(sections, delimiter=","):
    record, stream = flat(sections), io.StringIO()
    csv.writer(stream, delimiter=delimiter, lineterminator="\n").writerows([record, record.values()])
    return stream.getvalue()


WRITERS = {"kvn": kvn, "xml": xml, "json": flat_json, "csv": flat_csv}


def flat_xml(sections):
    return "".join(f"<{key}>{escape(value)}</{key}>\n" for key, value in flat(sections).items())


def as_csv(*records):
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows([records[0], *(each.values() for each in records)])
    return stream.getvalue()


def esa_record(update, radius_m, decimals=1):
    """A message as ESA's table has it, whose relative state is to a tenth."""
    bodies = {"t": update.primary, "c": update.secondary}
    position, velocity = update.primary.position_m, update.primary.velocity_mps
    offset, motion = update.secondary.position_m - position, update.secondary.velocity_mps - velocity
    record = {"event_id": 1, "time_to_tca": 2.5, "risk": -5.5, "c_object_type": "DEBRIS"}
    record |= {"miss_distance": round(math.hypot(*offset)), "relative_speed": round(math.hypot(*motion))}
    for name, vector in (("position", offset), ("velocity", motion)):
        parts = zip("rtn", rtn_axes(position, velocity) @ vector, strict=True)
        record |= {f"relative_{name}_{axis}": f"{part:.{decimals}f}" for axis, part in parts}
    for role, body in bodies.items():
        momentum = np.cross(body.position_m, body.velocity_mps)
        axis_m = 1 / (
            2 / math.hypot(*body.position_m) - body.velocity_mps @ body.velocity_mps / EARTH_MU_M3_S2
        )
        record[f"{role}_j2k_sma"] = axis_m / 1000
        record[f"{role}_j2k_ecc"] = math.sqrt(1 - momentum @ momentum / EARTH_MU_M3_S2 / axis_m)
        record[f"{role}_j2k_inc"] = math.degrees(math.acos(momentum[2] / math.hypot(*momentum)))
        record[f"{role}_span"], record[f"{role}_obs_used"] = radius_m, body.tracking.observations_used
        sigmas = np.sqrt(body.cov_rtn.diagonal())
        for i, axis in enumerate(AXES):
            record[f"{role}_sigma_{axis}".lower()] = sigmas[i]
            for j in range(i):
                record[f"{role}_c{axis}_{AXES[j]}".lower()] = body.cov_rtn[i, j] / sigmas[i] / sigmas[j]
    return record


def verification_record(update):
    """A message as TraCSS's verification table has it."""
    record = {"conj_id": 7, "min_range": update.miss_reported_m / 1000, "prob": update.pc_reported}
    record["epoch"] = f"{update.tca:%Y-%m-%d %H:%M:%S.%f}"
    for number, body in enumerate((update.primary, update.secondary), 1):
        record[f"obj{number}"] = body.id
        state = np.array([body.position_m, body.velocity_mps]) @ INERTIAL_FROM_EME2000 / 1000
        names = (f"{kind}{axis}{number}" for kind in ("", "v") for axis in "xyz")
        record |= dict(zip(names, state.ravel(), strict=True))
        record |= {
            f"c{number}_{i + 1}{j + 1}": body.cov_rtn[i, j] / 1e6 for i in range(3) for j in range(i, 3)
        }
    return record


HISTORY = """primary_id,secondary_id,created,tca,pc
90001,90002,2031-03-13T08:00:00.000Z,2031-03-17T20:00:00.250Z,1.25e-07
90001,90002,2031-03-14T08:00:00.000Z,2031-03-17T20:00:01.500Z,0.000125
90001,90003,2031-04-01T09:30:00.000Z,2031-04-05T01:02:03.000Z,3.75e-15
"""
ANONYMOUS_HISTORY = "event_id,time_to_tca,risk\n4,6.25,-7.5\n4,5.125,-30\n11,2.75,-4.25\n"
RESIDUALS = (
    "r_m,t_m,n_m,cr_r,ct_r,ct_t,cn_r,cn_t,cn_n\n1.5,-20.25,3,4,1,900,0.5,-2,9\n-2,1250.5,0,5,0,4000,0,0,16\n"
)


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def workbook(*sheets, extra_xml=""):
    """An .xlsx file. A cell is text, a number, or a tuple holding a number that is formatted as a date."""

    def cell(value):
        if isinstance(value, str):
            return f'<c t="inlineStr"><is><t>{escape(value)}</t></is></c>'
        return f'<c s="1"><v>{value[0]!r}</v></c>' if isinstance(value, tuple) else f"<c><v>{value!r}</v></c>"

    numbers = range(1, len(sheets) + 1)
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    parts = {
        "[Content_Types].xml": "<Types/>",
        "_rels/.rels": f'<Relationships><Relationship Id="r" Type="{kind}/officeDocument" '
        'Target="xl/workbook.xml"/></Relationships>',
        "xl/workbook.xml": f'<workbook xmlns:r="{kind}"><sheets>'
        + "".join(f'<sheet name="S{n}" sheetId="{n}" r:id="r{n}"/>' for n in numbers)
        + "</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": "<Relationships>"
        + "".join(
            f'<Relationship Id="r{n}" Type="{kind}/worksheet" Target="worksheets/s{n}.xml"/>' for n in numbers
        )
        + "</Relationships>",
        "xl/styles.xml": '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>',
    }
    for number, rows in zip(numbers, sheets, strict=True):
        body = "".join(f"<row>{''.join(map(cell, row))}</row>" for row in rows)
        parts[f"xl/worksheets/s{number}.xml"] = (
            f"<worksheet><sheetData>{body}{extra_xml}</sheetData></worksheet>"
        )
    return zipped(parts)


def read(content, name="file"):
    return read_bytes(name, content.encode() if isinstance(content, str) else content)


def updates_of(content, name="file"):
    updates, rejections = read(content, name)
    assert not rejections, rejections
    return updates


def only(content, name="file"):
    (update,) = updates_of(content, name)
    return update


def refusal(content):
    updates, (rejection,) = read(content)
    assert not updates
    return rejection.reason


def codes(update):
    return [flag.code for flag in update.flags]


def contents(value):
    """All that was read, but for the file's name, in a form that compares with ==."""
    if is_dataclass(value):
        return {
            each.name: contents(getattr(value, each.name)) for each in fields(value) if each.name != "source"
        }
    if isinstance(value, np.ndarray):
        return value.tolist()
    return [contents(item) for item in value] if isinstance(value, list | tuple) else value
