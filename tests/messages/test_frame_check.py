import pytest

from tests.messages.made_up import codes, kvn, message, only

# A polar orbit over the equator, with the other object 1 km to its north. If the states are Earth-fixed,
# the inertial velocity gains 510 m/s to the east, which turns T and N by 3.9°.
POLAR = {"Y_DOT": "0 [km/s]", "Z_DOT": "7.5 [km/s]"}
TO_THE_NORTH = {"X": "7000.25 [km]", "Z": "1 [km]", "Y_DOT": "7.5 [km/s]", "Z_DOT": "0 [km/s]"}
INERTIAL, EARTH_FIXED = ("1000.0", "0.0"), ("997.7", "67.9")


@pytest.mark.parametrize(
    ("frame", "stated", "expected"),
    [
        ("EME2000", INERTIAL, []),
        ("ITRF", EARTH_FIXED, []),
        ("ITRF", INERTIAL, ["frame_disagrees"]),
        ("EME2000", EARTH_FIXED, ["frame_disagrees"]),
        ("ITRF", ("0.0", "1000.0"), []),
        ("ITRF", ("far", "0.0"), []),
    ],
)
def test_a_frame_is_doubted_only_where_the_other_kind_fits_the_relative_position(frame, stated, expected):
    header = {"MISS_DISTANCE": "1000", "RELATIVE_POSITION_T": stated[0], "RELATIVE_POSITION_N": stated[1]}
    update = only(kvn(message(header, POLAR, TO_THE_NORTH, {"REF_FRAME": frame})))
    assert codes(update) == expected
    assert bool(update.doubt) == bool(expected)
