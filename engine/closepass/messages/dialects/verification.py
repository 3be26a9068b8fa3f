"""Reads the table of TraCSS's verification data set. A row is a conjunction, in km, with no creation date."""

from closepass.messages.content.cdm import update_of
from closepass.messages.content.covariance import RTN_KEYS
from closepass.messages.content.radius import looks_like_radius
from closepass.messages.content.states import POSITION_KEYS, VELOCITY_KEYS
from closepass.messages.model import Update
from closepass.messages.spelling.fields import Fields

# The table's column for each key of a CDM's header, and then for each key of the two objects.
_HEADER = {
    "MESSAGE_ID": "CONJ_ID",
    "TCA": "EPOCH",
    "MISS_DISTANCE": "MIN_RANGE",
    "RELATIVE_SPEED": "VREL",
    "COLLISION_PROBABILITY": "PROB",
}
_OBJECTS = [
    {"OBJECT_DESIGNATOR": f"OBJ{number}"}
    | {key: f"{key}{number}" for key in POSITION_KEYS}
    | {key: f"V{key[0]}{number}" for key in VELOCITY_KEYS}
    | {key: f"C{number}_{place}" for key, place in zip(RTN_KEYS, (11, 12, 22, 13, 23, 33), strict=False)}
    for number in (1, 2)
]
VERIFICATION_COLUMNS = frozenset({"EPOCH", *_OBJECTS[0].values(), *_OBJECTS[1].values()})
_IMPLIED = {"REF_FRAME": "EME2000", "ORIGINATOR": "TraCSS verification"}


def verification_update(row: Fields, source: str, simulated: bool) -> Update:
    radii = {key: key for key in row.values if looks_like_radius(key)}  # a user may have added one
    header, first, second = (
        row.section(names, _IMPLIED, in_km=True) for names in (_HEADER | radii, *_OBJECTS)
    )
    comments = [["SIMULATED"] if simulated else [], [], []]
    return update_of((header, first, second), comments, source, [], created=None, flat=True)
