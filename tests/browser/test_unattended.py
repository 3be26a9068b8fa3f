"""A simulated week, with nobody at the desk."""

import httpx
from playwright.sync_api import expect

from closepass.desk import Desk
from closepass.desk.alerts.deciding import AlertState
from closepass.desk.store import DeskStore
from closepass.workspace import Workspace
from tests.browser.harness import serving
from tests.desk.mocks import PASSWORD, SECRETS, Provider, Webhook, cdm, mail_server, wait_for

# Each day's colour of three events. The second turns red in the outage, the third while the server is dead.
WEEK = {
    "EARLY DEB": ["yellow", "red", "red", "red", "red", "red", "red"],
    "OUTAGE DEB": ["green", "green", "green", "red", "red", "yellow", "green"],
    "RESTART DEB": ["green", "green", "green", "green", "green", "unknown", "unknown"],
}


def test_a_week_through_an_outage_and_a_killed_server(tab, tmp_path, monkeypatch):
    for name, value in SECRETS.items():
        monkeypatch.setenv(name, value)
    workspace, desk = tmp_path / "workspace", tmp_path / "desk.toml"

    def publish(*days):
        provider.records += [
            cdm(levels[day], other=other, name=name, hours_old=24 * (6 - day) + 1)
            for day in days
            for other, (name, levels) in enumerate(WEEK.items(), 90002)
        ]

    def mailed(count):
        wait_for(lambda: len(mailbox.received) >= count, 90)

    with Provider() as provider, Webhook() as webhook, mail_server(tmp_path) as mailbox:
        desk.write_text(
            f"version = 1\ndigest_utc = false\n{provider.source('tracss', every_minutes=0.01)}"
            f'[[alerts]]\nwebhook = "{webhook.url}/hook"\n{mailbox.channel}'
        )
        arguments = "--desk", desk, "--workspace", workspace
        publish(0)
        with serving(*arguments, folder=tmp_path / "first") as server:
            tab.open(server)
            expect(tab.rows()).to_have_count(3)
            desk_store = DeskStore(workspace)
            wait_for(lambda: desk_store.state("alerts", AlertState).events, 90)
            publish(1, 2)
            mailed(1)
            wait_for(lambda: webhook.received)

            provider.is_down = True
            tab.page.goto(webhook.received[0]["link"])
            tab.sees("Prepare a manoeuvre")
            mailed(2)
            publish(3, 4)
            wait_for(lambda: len(webhook.received) == 2)
            health = httpx.get(f"{server.url}health", trust_env=False, timeout=60)
            assert (health.status_code, "DEB" in health.text) == (503, False)
            tab.open(server)
            tab.sees("The last fetch failed")
            provider.is_down, webhook.is_down = False, True
            mailed(3)
            # A kill between sending an alert and noting that is the one way to get it twice.
            wait_for(lambda: [bool(alert.error) for alert in desk_store.unsent()] == [True])
            tab.sees("1 alert not sent")
            assert tab.faults == []
            tab.page.goto("about:blank")

        publish(5, 6)
        webhook.is_down = False
        with serving(*arguments, folder=tmp_path / "second") as server:
            mailed(4)
            wait_for(lambda: len(webhook.received) >= 4, 90)
            tab.open(server)
            tab.page.get_by_role("button", name="Send a test alert").click()
            mailed(5)
            assert httpx.get(f"{server.url}health", trust_env=False, timeout=60).json()["status"] == "ok"
            tab.page.goto("about:blank")

    subjects = [each["subject"].partition(", ")[0] for each in webhook.received]
    assert sorted(subjects) == [
        "Test alert",
        "TraCSS has gone silent",
        "Turned red: ALPHA / EARLY DEB",
        "Turned red: ALPHA / OUTAGE DEB",
        "Turned unknown: ALPHA / RESTART DEB",
    ]
    assert sorted(mail["Subject"] for mail in mailbox.received) == sorted(
        f"[Closepass] {each['subject']}" for each in webhook.received
    )
    with Workspace(workspace) as store:
        assert len(store.arrivals()) == len(provider.records) == 21
        assert [len(event.updates) for event in Desk(workspace=store).catalog.events] == [7, 7, 7]
    written = b"".join(path.read_bytes() for path in tmp_path.rglob("*") if path.is_file())
    assert PASSWORD.encode() not in written
