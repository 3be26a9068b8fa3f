"""A desk that a release left in mid-storm carries on, and its alerts and /health keep their keys."""

import hashlib
import json
import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from datetime import timedelta
from types import SimpleNamespace

import httpx
import pytest

from tests.conftest import ROOT
from tests.desk.mocks import SECRETS, Provider, Webhook, wait_for
from tests.released import internals
from tests.released.stored import STARTED, assert_keeps, stored_json, thaw
from tests.released.surface import STORED, key_paths


def desk_file_text(provider):
    """Return the desk file of the stored desk. Its TraCSS source has the wrong password."""
    tracss = provider.source("tracss").replace("MOCK_PASSWORD", "WRONG_PASSWORD")
    return (
        'version = 1\nlink = "https://desk.example.org/"\ndigest_utc = "08:10"\n'
        + provider.source(**{"class": "cdm_public", "every_minutes": 1})
        + tracss.replace("MOCK_IDENTITY", "OTHER_IDENTITY")
        + '[[alerts]]\nwebhook_env = "MOCK_WEBHOOK"\n'
    )


def desk_environment(webhook):
    return SECRETS | {"OTHER_IDENTITY": "other", "WRONG_PASSWORD": "wrong", "MOCK_WEBHOOK": webhook.url}


def stored_keys(url):
    """Return the keys under which version 1 keeps the two accounts at `url`, and then their sources."""

    def digest(*parts):
        return hashlib.sha256("\n".join(parts).encode()).hexdigest()[:16]

    space_track, tracss = digest(url, "MOCK_IDENTITY"), digest(url, "OTHER_IDENTITY")
    return space_track, tracss, digest(space_track, "cdm_public"), digest(tracss, "cdm")


@contextmanager
def served(folder, environment, moment):
    """Run `closepass serve` with its clock stopped. Yield its address, and a function that sets the clock."""
    command = [sys.executable, "-m", "tests.released.stopped_clock", moment.isoformat(), "serve"]
    command += ["--port", "0", "--workspace", folder, "--desk", folder / "desk.toml"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, cwd=ROOT, env=os.environ | environment, **pipes) as server:
        try:
            url = server.stdout.readline().split()[-1]
            yield url, lambda later: print(later.isoformat(), file=server.stdin, flush=True)
        finally:
            server.kill()


def red_summary(other, pc, number):
    return {
        "CDM_ID": f"{other}-{number}",
        "CREATED": "2026-03-02 08:15:00",
        "TCA": "2026-03-07T08:00:00.000",
        "MIN_RNG": "90",
        "PC": pc,
        "SAT_1_ID": "90021",
        "SAT_2_ID": str(other),
    }


@pytest.fixture(scope="module")
def resumed(tmp_path_factory):
    """Serve the stored desk a minute after it stopped, then at its digest, then with a worse message."""
    folder, released = tmp_path_factory.mktemp("desk"), stored_json("desk.json")
    with Provider() as provider, Webhook() as webhook:
        # The keys depend on the provider's address, and the mock has another port in each run.
        new_keys = dict(zip(stored_keys(released["provider_url"]), stored_keys(provider.url), strict=True))
        thaw("desk.sql", folder / "desk.sqlite", new_keys.items())
        thaw("desk_workspace.sql", folder / "closepass.sqlite")
        shutil.copytree(STORED / "unread", folder / "unread", copy_function=shutil.copy)
        (folder / "desk.toml").write_text(desk_file_text(provider))

        def wait_for_alert(kind):
            news = len(released["unsent"])
            wait_for(lambda: kind in [alert["kind"] for alert in webhook.received[news:]], seconds=90)

        with served(folder, desk_environment(webhook), STARTED + timedelta(minutes=5)) as (url, set_clock):
            wait_for_alert("summary")
            health = httpx.get(f"{url}health", trust_env=False, timeout=60)
            set_clock(STARTED + timedelta(minutes=11))
            wait_for_alert("digest")
            provider.records.append(red_summary(91001, "4.25e-02", number=2))
            set_clock(STARTED + timedelta(minutes=20))
            wait_for_alert("level")
    return SimpleNamespace(
        released=released,
        alerts=webhook.received,
        new_alerts=webhook.received[len(released["unsent"]) :],
        health=health,
        queries=[path for path in provider.requests if "/query/" in path],
        requests=internals.request_times(folder),
        new_keys=new_keys,
    )


def secondaries(event_ids):
    return {event_id.split("-")[1] for event_id in event_ids}


def test_what_was_unsent_is_sent_first_and_as_it_was(resumed):
    unsent = resumed.released["unsent"]
    assert_keeps(unsent, resumed.alerts[: len(unsent)])


def test_the_held_storm_is_told_and_nothing_is_told_twice(resumed):
    summary, _, worse = resumed.new_alerts
    assert secondaries(summary["events"]) == {"91030", "91031", "91032"}
    assert (worse["kind"], secondaries([worse["event"]])) == ("level", {"91001"})
    assert {alert["id"] for alert in resumed.alerts}.isdisjoint(
        each["id"] for each in resumed.released["sent"]
    )


def test_the_event_whose_newest_message_was_unread_still_needs_a_decision(resumed):
    pressing = secondaries(resumed.new_alerts[1]["events"])
    assert ("91003" in pressing, "91002" in pressing) == (True, False)


def test_fetching_resumes_a_day_before_the_cursor_and_earlier_requests_still_count(resumed):
    assert "/>2026-03-01 07:40:00/" in resumed.queries[0].replace("T", " ")
    earlier = [[resumed.new_keys[account], time] for account, time in resumed.released["requests"]]
    assert sorted(resumed.requests[: len(earlier)]) == sorted(earlier)


def test_a_webhooks_body_keeps_its_keys(resumed):
    released = {alert["kind"]: key_paths(alert) for alert in resumed.released["sent"]}
    released["digest"] = released["summary"]
    for alert in resumed.new_alerts:
        assert released[alert["kind"]] - key_paths(alert) == set(), json.dumps(alert)


def test_health_keeps_its_keys_and_knows_of_the_refused_login(resumed):
    assert resumed.health.status_code == 503
    assert_keeps(resumed.released["health"] | {"alerts": ["ok"]}, resumed.health.json())


def test_the_desk_file_opens_whole():
    assert_keeps(stored_json("desk_file.json"), internals.desk_file_contents(STORED / "desk.toml"))
