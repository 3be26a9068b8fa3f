import json
from datetime import UTC, datetime, timedelta

import pytest
from spacetrack import SpaceTrackClient
from spacetrack.operators import greater_than

import closepass
from closepass.desk.desk_file import Source
from closepass.desk.sources import space_track
from closepass.desk.store import DeskStore
from closepass_dashboard.cli import main
from tests.desk.mocks import IDENTITY, PASSWORD, START, cdm

KINDS = pytest.mark.parametrize("kind", ["space-track", "tracss"])
FAULTS = {
    "a page of HTML": (200, b"<html>Down for maintenance</html>", {}),
    "an error in a list": (200, [{"error": f"bad query by {PASSWORD}"}], {}),
    "an error in a table": (200, {"error": "try later"}, {}),
    "JSON cut short": (200, b'[{"TCA": "2031-03-17T20:00:00", "CREATION_DA', {}),
    "a body cut short": (200, b"[]", {"Content-Length": 5000}),
    "no body": (200, b"", {}),
    "the rate limit": (500, b"You've violated your query rate limit.", {}),
    "a redirect": (302, b"", {"Location": "/elsewhere"}),
}


@pytest.fixture
def fetch(provider, desk_file, tmp_path):
    def run(kind="space-track", **more):
        path = desk_file(provider.source(kind, **more))
        return main(["fetch", "--desk", str(path), "-o", str(tmp_path / "in")])

    run.ids = lambda: sorted(
        json.loads(f.read_text())["MESSAGE_ID"] for f in (tmp_path / "in").glob("*.json")
    )
    return run


def ids(records):
    return sorted(each["MESSAGE_ID"] for each in records)


def test_the_mock_answers_an_independent_client(provider, tmp_path):
    provider.records = [cdm(hours_old=hours) for hours in (9, 5, 1)]
    with SpaceTrackClient(IDENTITY, PASSWORD, base_url=provider.url, cache_path=tmp_path) as client:
        since = (START - timedelta(hours=6)).replace(tzinfo=None)
        found = client.expandedspacedata.cdm(creation_date=greater_than(since), limit=500)
    assert found == provider.records[1:]


@KINDS
def test_it_resumes_and_takes_a_late_message_and_a_correction(kind, provider, fetch, tmp_path):
    provider.records = [cdm(hours_old=90), cdm("yellow", hours_old=10)]
    assert fetch(kind) == 0
    provider.records += [cdm(other=3, hours_old=20), cdm("red", hours_old=10)]
    provider.requests.clear()
    assert fetch(kind) == 0
    assert f"{START - timedelta(hours=34):%Y-%m-%dT%H}" in provider.requests[1]
    assert fetch.ids() == ids(provider.records)
    catalog = closepass.load(tmp_path / "in")
    assert not catalog.rejected
    assert sorted(closepass.assess(event).level for event in catalog.events) == ["green", "red"]


@KINDS
def test_pages_smaller_than_were_asked_for_lose_nothing(kind, provider, fetch):
    provider.records, provider.page_size = [cdm(other=n, hours_old=n // 2) for n in range(2, 14)], 5
    assert (fetch(kind), fetch.ids()) == (0, ids(provider.records))


def test_a_page_may_end_amid_the_messages_of_one_second(provider, fetch, monkeypatch):
    monkeypatch.setattr(space_track, "PAGE", 4)
    provider.records = [cdm(other=n, hours_old=2 if n < 12 else 1) for n in range(1, 15)]
    assert (fetch(), fetch.ids()) == (0, ids(provider.records))


@pytest.mark.parametrize("later", [0, 3])
def test_the_server_may_cap_its_pages_inside_one_second(later, provider, fetch):
    provider.records = [cdm(other=n, hours_old=2 if n < 13 else 1) for n in range(1, 13 + later)]
    provider.page_size = 5
    assert (fetch(), fetch.ids()) == (0, ids(provider.records))


def test_a_second_that_cannot_be_paged_is_told_and_blocks_nothing_later(provider, fetch, capsys):
    provider.records = [cdm(other=n, hours_old=2 if n < 8 else 1) for n in range(1, 10)]
    provider.page_size, provider.knows_offsets = 5, False
    assert (fetch(), fetch.ids()) == (1, ids(provider.records[:5] + provider.records[7:]))
    assert "one page cannot hold all" in capsys.readouterr().err


@pytest.mark.parametrize("shift", ["down", "up"])
def test_pages_that_shift_while_they_are_read_lose_nothing(shift, provider, fetch):
    provider.records, provider.page_size = [cdm(other=n, hours_old=30 * n) for n in range(1, 9)], 2
    expected = ids(provider.records)
    changes = {
        "down": lambda: provider.records.extend([cdm(other=20), cdm(other=21)]),
        "up": lambda: provider.records.remove(provider.records[0]),
    }
    provider.faults = [None, None, changes[shift]]
    assert fetch("tracss") == 0
    assert set(fetch.ids()) >= set(expected)


def test_a_fetch_that_fails_still_counts_as_one_of_the_days_three(provider, fetch, monkeypatch, capsys):
    monkeypatch.setattr(Source, "is_provider", True)
    provider.faults = [FAULTS["JSON cut short"]] * 5
    assert [fetch() for _ in range(5)] == [1] * 5
    assert sum("/query/" in each for each in provider.requests) == 3


def test_an_emptied_store_does_not_reset_the_limits(provider, fetch, tmp_path, capsys):
    assert fetch() == 0
    (tmp_path / "in/.closepass/desk.sqlite").write_bytes(b"")
    provider.requests.clear()
    assert (fetch(), provider.requests) == (1, [])
    assert "desk.sqlite is damaged" in capsys.readouterr().err


def test_a_secret_in_place_of_its_variable_is_not_repeated(provider, desk_file, tmp_path, capsys):
    path = desk_file(provider.source().replace("MOCK_PASSWORD", "hunter2"))
    assert main(["fetch", "--desk", str(path), "-o", str(tmp_path)]) == 1
    assert "hunter2" not in capsys.readouterr().err
    assert b"hunter2" not in (tmp_path / ".closepass/desk.sqlite").read_bytes()


@KINDS
@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_on_a_later_page_fails_and_loses_nothing(kind, fault, provider, fetch, capsys, tmp_path):
    provider.records, provider.page_size = [cdm(other=n, hours_old=30 * n) for n in range(1, 5)], 3
    provider.faults = [None, FAULTS[fault]]
    assert fetch(kind) == 1
    assert len(provider.requests) == 3
    assert (fetch(kind), fetch.ids()) == (0, ids(provider.records))
    kept = b"".join(path.read_bytes() for path in (tmp_path / "in").rglob("*") if path.is_file())
    assert PASSWORD not in str(capsys.readouterr())
    assert PASSWORD.encode() not in kept


@KINDS
def test_an_empty_reply_or_a_message_from_the_future_moves_no_cursor(kind, provider, fetch):
    assert fetch(kind) == 0
    provider.records = [cdm(hours_old=-5000, hours_to_tca=5100)]
    assert fetch(kind) == 0
    provider.records += [cdm(other=3, hours_old=60)]
    assert (fetch(kind), fetch.ids()) == (0, ids(provider.records))


@KINDS
def test_a_wrong_login_is_tried_once(kind, provider, fetch, monkeypatch, capsys):
    monkeypatch.setenv("MOCK_PASSWORD", "hunter2")
    assert (fetch(kind), len(provider.requests)) == (1, 1)
    assert "login was refused: check MOCK_IDENTITY and MOCK_PASSWORD" in capsys.readouterr().err
    monkeypatch.delenv("MOCK_PASSWORD")
    assert (fetch(kind), len(provider.requests)) == (1, 1)
    assert "MOCK_PASSWORD is not set" in capsys.readouterr().err


@KINDS
@pytest.mark.parametrize(("lapses", "status"), [(1, 0), (9, 1)])
def test_a_lapsed_login_is_renewed_once(kind, lapses, status, provider, fetch):
    provider.faults = [(401, b"", {})] * lapses
    assert (fetch(kind), len(provider.requests)) == (status, 4)


def test_the_public_class(provider, fetch, tmp_path):
    row = {"CDM_ID": "7", "CREATED": "2026-01-01 08:00:00.000000", "TCA": "2026-01-03T10:00:00.000000"}
    row |= {"MIN_RNG": "120", "PC": "0.000312", "SAT_1_ID": "1", "SAT_2_ID": "2"}
    provider.records = [row]
    assert fetch(**{"class": "cdm_public"}) == 0
    assert closepass.assess(closepass.load(tmp_path / "in").events[0]).level == "red"


def test_the_hourly_limit_holds_across_runs(provider, fetch, monkeypatch, capsys):
    monkeypatch.setattr(space_track.SpaceTrack, "LIMITS", {timedelta(hours=1): 5})
    assert [fetch() for _ in range(4)] == [0, 0, 1, 1]
    assert len(provider.requests) == 5
    assert "rate limit allows no request until" in capsys.readouterr().err


def test_no_window_ever_holds_too_many_requests(tmp_path):
    now, made, limits = datetime(2031, 1, 1, tzinfo=UTC), [], {timedelta(minutes=1): 3, timedelta(hours=1): 8}
    while len(made) < 20:
        wait = DeskStore(tmp_path).claim_request("account", limits, now)
        made += [] if wait else [now]
        now += wait + timedelta(milliseconds=200)
    for window, most in limits.items():
        assert window < min(b - a for a, b in zip(made, made[most:], strict=False)) < 1.1 * window


def test_the_providers_own_rules(provider, fetch, monkeypatch, capsys):
    monkeypatch.setattr(Source, "is_provider", True)
    provider.records = [cdm(hours_old=24 * 400), cdm()]
    assert [fetch() for _ in range(4)] == [0, 0, 0, 1]
    assert fetch.ids() == ids(provider.records[1:])
    assert "three fetches a day" in capsys.readouterr().err
    provider.faults = [FAULTS["the rate limit"]]
    provider.requests.clear()
    assert (fetch("tracss", every_minutes=60), fetch("tracss", every_minutes=60)) == (1, 1)
