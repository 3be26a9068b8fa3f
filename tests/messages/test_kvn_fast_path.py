"""The quick way through KVN gives what the full reader gives, whatever is changed in a message."""

import re
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from closepass.messages.dialects.kvn_fast_path import KvnFastPath
from tests.messages.made_up import contents, read

REAL = (
    "nasa/conjunctions/000020580_conj_000002017_20230613_001923_20230608_063715.cdm",
    "formats/orekit/ION_SCV8_vs_STARLINK_1233.txt",
)
VALUES = [
    *(
        "",
        "0",
        "-1",
        "7",
        "NaN",
        "N/A",
        "NONE",
        "inf",
        "1e308",
        "1,5",
        "5.32E+02",
        "2.06E+04",
        "A0001",
        "a\tb",
    ),
    *("1 [km]", "0.00 [m**2]", "ITRF", "GCRF", "DEFAULT", "OBJECT2", "MEME_special", "SIMULATED"),
    *("2031-01-01T00:00:00", "03/04/2023 10:00", "HBR = 40", "Radius 3", "1 2 3", "1 2 [m]"),
]


def in_full(text):
    with patch.object(KvnFastPath, "update", return_value=None):
        return contents(read(text))


def is_quick(text):
    with patch("closepass.messages.dialects.kvn.update_from", side_effect=AssertionError):
        return bool(read(text)[0])


@pytest.fixture(scope="module")
def texts(reference_data):
    """One of Space-Track's positions has lost its trailing zeros, so each is given another digit."""
    return [
        re.sub(r"(?m)^[XYZ] *=-?[0-9.]+", r"\g<0>1", (reference_data / name).read_text()) for name in REAL
    ]


def test_real_messages_read_alike_both_ways(reference_data, texts):
    quick = 0
    for path in (*reference_data.glob("nasa/[cs]*/*.cdm"), *reference_data.glob("formats/*/*.txt")):
        text = path.read_text()
        assert in_full(text) == contents(read(text))
        quick += is_quick(text)
    assert quick >= 39
    assert all(read(text) and is_quick(text) for text in texts)


def test_a_change_in_any_line_reads_alike(texts):
    for text in texts:
        read(text)
        lines = text.split("\n")
        for index, line in enumerate(lines):
            name, equals, value = line.partition("=")
            for changed in (value.replace("1", "2"), value[:7]):
                other = "\n".join([*lines[:index], name + equals + changed, *lines[index + 1 :]])
                assert contents(read(other)) == in_full(other), line


@settings(max_examples=120)
@given(
    st.integers(0, 1),
    st.lists(st.tuples(st.floats(0, 0.999), st.sampled_from(VALUES)), min_size=1, max_size=2),
)
def test_any_value_in_any_line_reads_alike(texts, which, changes):
    lines = texts[which].split("\n")
    read(texts[which])
    for share, value in changes:
        index = int(share * len(lines))
        is_whole_comment = lines[index].startswith("COMMENT") and not value[:1].isdigit()
        lines[index] = (
            f"COMMENT {value}" if is_whole_comment else f"{lines[index].partition('=')[0]}= {value}"
        )
    text = "\n".join(lines)
    assert contents(read(text)) == contents(read(text)) == in_full(text)
