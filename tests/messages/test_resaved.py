"""Files as people save and forward them read like the clean file, or are refused with the cause."""

import re
import time
from datetime import UTC, datetime
from email.message import EmailMessage

import pytest

from closepass.common.errors import InputError
from closepass.messages import object_id, parse_time
from closepass.messages.spelling.values import Notation
from tests.messages.made_up import (
    ANONYMOUS_HISTORY,
    HISTORY,
    WRITERS,
    as_csv,
    codes,
    contents,
    esa_record,
    flat_csv,
    flat_xml,
    kvn,
    message,
    only,
    refusal,
    updates_of,
    verification_record,
)

NAMED = message(first={"OBJECT_NAME": "PLÉIADES"})
TEXTS = {name: write(NAMED) for name, write in WRITERS.items()} | {
    "flat xml": flat_xml(NAMED),
    "esa in full": as_csv(esa_record(only(kvn(NAMED)), 5.0)),
    "verification": as_csv(verification_record(only(kvn(NAMED)))),
    "dated": HISTORY,
    "anonymous": ANONYMOUS_HISTORY,
}
MAIL_HEADER = "From: desk@example.org\nSubject: Fwd: TCA = soon\nDate: 14 Mar 2031 09:00\n\nSee below.\n\n"


def mail(text, *, attached):
    letter = EmailMessage()
    letter["Subject"] = "Conjunction"
    letter.set_content("See the attachment." if attached else text, cte="quoted-printable")
    if attached:
        letter.add_attachment(text.encode(), maintype="application", subtype="octet-stream", filename="a.cdm")
    return letter.as_bytes()


SAVED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "cp1252": lambda text: text.encode("cp1252"),
    "decomposed": lambda text: text.replace("É", "E\u0301"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "double spaced": lambda text: text.replace("\n", "\n \n"),
    "indented": lambda text: re.sub("(?m)^(?=.)", "  ", text),
    "unicode minus": lambda text: re.sub(r"(?<=[,eE])-", "\u2212", text),
    "hard spaces": lambda text: text.replace(" ", "\u00a0"),
    "mail header": lambda text: MAIL_HEADER + text,
    "quoted reply": lambda text: "On Friday the desk wrote:\n" + re.sub("(?m)^", "> ", text),
    "code fence": lambda text: f"```\n{text}\n```\n",
    "mail body": lambda text: mail(text, attached=False),
    "mail attachment": lambda text: mail(text, attached=True),
    "end-of-file mark": lambda text: text + "\x1a",
}


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
@pytest.mark.parametrize("text", TEXTS.values(), ids=TEXTS)
def test_a_resaved_file_reads_like_the_clean_one(text, save):
    assert contents(updates_of(save(text))) == contents(updates_of(text))


def decimal_commas(text):
    return re.sub(r"(?<=\d)\.(?=\d)", ",", text)


@pytest.mark.parametrize(
    "text",
    [
        re.sub(r"(?m)^\w+", lambda key: key[0].lower(), kvn(NAMED)),
        re.sub(" *= ", "\t=\t", kvn(NAMED)),
        re.sub(r" \[.*", "", kvn(NAMED)),
        kvn(NAMED) + "\n-- \nThe flight dynamics desk\nPhone = 0\n",
        "TCA = Monday evening\n" + kvn(NAMED),
        decimal_commas(kvn(NAMED)),
        decimal_commas(flat_csv(NAMED, ";")),
        decimal_commas(flat_csv(NAMED, ";")).replace("7000,", "7.000,").replace("10607", "10.607"),
        flat_csv(NAMED, ";").replace("7000.", "7,000.").replace("10607", "10,607"),
        flat_csv(NAMED, "\t"),
    ],
    ids=range(10),
)
def test_other_spellings_of_a_message(text):
    assert contents(only(text)) == contents(only(kvn(NAMED)))


def test_a_guessed_code_page_is_flagged_and_a_declared_one_is_believed():
    sections = message(first={"OBJECT_NAME": "Спутник связи"})
    guessed = only(kvn(sections).encode("cp1251"))
    assert (guessed.primary.name, codes(guessed)) == ("Спутник связи", ["encoding_guessed"])
    declared = only(f'<?xml version="1.0" encoding="KOI8-R"?>{WRITERS["xml"](sections)}'.encode("koi8-r"))
    assert (declared.primary.name, codes(declared)) == ("Спутник связи", [])


def test_damaged_text_is_refused_and_terminal_codes_are_dropped():
    assert "damaged" in refusal(kvn(NAMED).replace("7000.25 [km]", "7000.2\0\0\0\0\0\0"))
    assert only(kvn(message(first={"OBJECT_NAME": "\x1b[31mAL\tPHA\x1b[0m\0"}))).primary.name == "AL PHA"


@pytest.mark.parametrize(
    "text",
    [
        "2031-03-17T20:05:09.5",
        "2031-03-17 20:05:09.500000000Z",
        "2031-076T20:05:09.5",
        "2031/3/17 20:05:09,5 UTC",
        "2031-03-18T01:35:09.5+05:30",
        "2031-03-17t15:05:09.5 -0500",
        "17.03.2031 20:05:09.5",
        "3/17/2031 8:05:09.5 PM",
        "17/03/2031 20:05:09.5",
        "17 Mar 2031 20:05:09.5 UTCG",
        "17-MAR-2031 20:05:09.5",
        "20310317T200509.5Z",
        "Monday, March 17, 2031 8:05:09.5 pm",
        "47924.836915509",
    ],
)
def test_spellings_of_one_time(text):
    assert parse_time(text) == datetime(2031, 3, 17, 20, 5, 9, 500_000, tzinfo=UTC)


@pytest.mark.parametrize(
    "text",
    [
        "03/04/2031 10:00",
        "17/03/31 10:00",
        "2031-03-17",
        "2031-366T00:00:00",
        "05:09.5",
        "2031-03-17 20:05 EST",
        "62942.83691",
        "0001-01-01T00:00:00",
    ],
)
def test_times_that_are_ambiguous_or_impossible_are_refused(text):
    with pytest.raises(InputError, match="not a usable time"):
        parse_time(text)


def test_times_do_not_depend_on_the_machines_zone(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "NZST-12")
        time.tzset()
        leap_second = parse_time("2016-12-31T23:59:60").timestamp()
    time.tzset()
    assert leap_second == 1_483_228_800


@pytest.mark.parametrize(
    ("text", "neighbours", "value"),
    [
        ("1,234", ["0,5"], 1.234),
        ("1,234", ["0.5"], 1234),
        ("1.234", [], 1.234),
        ("1.234", ["2.000,5"], 1234),
        ("0,125", [], 0.125),
        ("1 234,5", [], 1234.5),
        ("1'234.5", [], 1234.5),
        ("1.5D-03", [], 0.0015),
        ("1,234E-05", [], 1.234e-5),
        ("0.02%", [], 2e-4),
        ("1,234", [], None),
        ("1.234", ["0,5"], None),
        ("1.234.567", ["0.5"], None),
        ("1.234.567", ["0,5"], None),
        ("12 34", [], None),
        ("1,2,3", [], None),
        ("(5)", [], None),
    ],
)
def test_separators_are_read_as_the_neighbours_prove_or_refused(text, neighbours, value):
    notation = Notation(lambda: neighbours)
    if value is None:
        with pytest.raises(InputError, match=re.escape(text)):
            notation.number(text)
    else:
        assert notation.number(text) == value


def test_object_ids_have_one_spelling():
    assert {object_id(text) for text in ("000020580", "20580.0", " 20,580", "'20580", "20.580")} == {"20580"}
    assert [object_id(text) for text in ("A0001", "Z9999", "2023-001au", "0")] == [
        "100001",
        "339999",
        "2023-001AU",
        "0",
    ]
