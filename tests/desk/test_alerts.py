import json
from dataclasses import replace
from datetime import timedelta
from typing import ClassVar

import pytest

from closepass import InputError, assess
from closepass.common.clock import FixedClock
from closepass.desk import Desk
from closepass.desk.alerts.alert import event_alert
from closepass.desk.alerts.deciding import queue_alerts
from closepass.desk.alerts.sending import send_due
from closepass.desk.desk_file import DeskFile
from closepass.desk.runner import DeskRunner
from closepass.desk.status import channel_status
from closepass.desk.store import DeskStore
from closepass.messages.events.approaches import SAME_EVENT_S
from closepass.workspace import Workspace
from tests.desk.mocks import PASSWORD, START, Webhook, cdm, mail_server, wait_for
from tests.samples import sample_event

LINK = "http://127.0.0.1:5006/"


def disk_is_full(*_):
    raise InputError("the disk is full")


@pytest.fixture
def quick(monkeypatch):
    for name in ("_TICK_S", "_LULL_S", "_CLOCK_CHECK_S"):
        monkeypatch.setattr(f"closepass.desk.runner.{name}", 0.05)


@pytest.fixture
def webhook():
    with Webhook() as server:
        server.channel = f'[[alerts]]\nwebhook = "{server.url}/hook"\n'
        yield server


@pytest.fixture
def shift(desk_file, tmp_path):
    """Each round starts from the disk, as after a restart."""

    class Shift:
        delivered: ClassVar = set()
        desk = Desk(clock=FixedClock(START))
        tables = ("digest_utc = false", '[[alerts]]\nwebhook = "http://127.0.0.1:9/never"')

        def round(self, *records, hours=0.0):
            """The alerts that these messages, and the time, add to the outbox."""
            self.desk.clock.time = START + timedelta(hours=hours)
            if records:
                assert not self.desk.add("in.json", json.dumps(records).encode()).rejected
            self.file, self.store = (
                DeskFile.load(desk_file(*self.tables)),
                DeskStore(tmp_path, self.desk.clock),
            )
            before = len(self.store.unsent())
            queue_alerts(self.file, self.store, self.desk, LINK)
            return [pending.alert for pending in self.store.unsent()[before:]]

        def subjects(self, *records, **when):
            return [each["subject"].partition(":")[0] for each in self.round(*records, **when)]

        def send(self):
            self.desk.clock.time += timedelta(hours=1)
            for channel in self.file.channels.values():
                send_due(channel, self.store, self.delivered)

    return Shift()


def test_each_turn_for_the_worse_is_told_once(shift):
    levels = ["green", "yellow", "unknown", "red", "red", "worse red", "green", "red", "unknown"]
    told = [shift.subjects(cdm(level, hours_old=20 - 2 * n), hours=n / 3) for n, level in enumerate(levels)]
    red, unknown = ["Turned red"], ["Turned unknown"]
    assert told == [[], [], unknown, red, [], ["Worse red"], [], red, unknown]
    assert shift.round() == []


def test_an_alert_gives_the_advice_and_a_link(shift):
    (alert,) = shift.round(cdm("red"), cdm("red", other=3, hours_old=30, hours_to_tca=-1))
    (event,) = [each for each in shift.desk.catalog.events if each.tca > START]
    assert (alert["event"], alert["level"], alert["link"]) == (event.id, "red", f"{LINK}?event={event.id}")
    assert "Prepare a manoeuvre. Decide by" in alert["text"]
    assert alert["link"] in alert["text"]


def test_a_sample_does_not_use_up_the_alert_of_a_real_event_with_its_id():
    event = sample_event("stays-red")
    twin = replace(event, updates=tuple(replace(each, simulated=False) for each in event.updates))
    alerts = [event_alert("level", "0", "New red", assess(each), LINK) for each in (event, twin)]
    assert alerts[0]["id"] != alerts[1]["id"]


def test_a_deadline_is_told_once_unless_there_is_a_decision(shift):
    shift.round(
        cdm("red", hours_to_tca=60), cdm("red", other=3, hours_to_tca=60), cdm(other=4, hours_to_tca=60)
    )
    planned = next(each for each in shift.desk.catalog.events if each.secondary.id == "3")
    shift.desk.set_status(planned, "manoeuvre planned")
    assert [shift.subjects(hours=hours) for hours in (5, 7, 8, 13)] == [[], ["No decision yet"], [], []]


def test_a_first_import_and_a_storm_each_give_one_summary(shift):
    assert shift.subjects(*(cdm("red", other=n) for n in range(1, 4))) == ["3 events need attention"]
    assert shift.subjects(*(cdm("red", other=n) for n in range(4, 6)), hours=1) == ["New red"] * 2
    (summary,) = shift.round(*(cdm("red", other=n) for n in range(6, 36)), hours=2)
    assert (len(summary["events"]), summary["level"]) == (30, "red")
    assert [shift.round(cdm("red", other=n), hours=2.05) for n in (36, 37)] == [[], []]
    assert shift.subjects(hours=2.06) == ["2 events need attention"]


def test_a_red_just_after_a_large_first_import_is_not_held_back(shift):
    assert shift.subjects(*(cdm("red", other=n) for n in range(1, 13))) == ["12 events need attention"]
    assert shift.subjects(cdm("red", other=13), hours=0.001) == ["New red"]


def test_a_storm_that_comes_one_by_one_is_summed_up(shift):
    told = [each for n in range(1, 17) for each in shift.subjects(cdm("red", other=n), hours=n / 1000)]
    assert told + shift.subjects(hours=0.03) == ["New red"] * 11 + ["5 events need attention"]


@pytest.mark.parametrize("red", [0, 1])
def test_a_red_that_merges_with_another_event_is_not_told_again(red, shift):
    apart = SAME_EVENT_S * 1.5 / 3600
    ends = cdm("red", hours_to_tca=100 + red * apart), cdm(hours_old=9, hours_to_tca=100 + (1 - red) * apart)
    assert (shift.subjects(*ends), len(shift.desk.catalog.events)) == (["New red"], 2)
    assert shift.subjects(cdm(hours_old=5, hours_to_tca=100 + apart / 2)) == []
    assert len(shift.desk.catalog.events) == 1


def test_a_closed_event_is_told_only_when_it_is_worse(shift):
    shift.desk.add("in.json", json.dumps([cdm("red", hours_old=9)]).encode())
    shift.desk.set_status(shift.desk.catalog.events[0], "closed")
    assert [shift.subjects(), shift.subjects(cdm("unknown", hours_old=5))] == [[], []]
    assert shift.subjects(cdm("red")) == ["Turned red"]


def test_an_alert_is_not_repeated_while_a_full_disk_cannot_record_it(shift, webhook, monkeypatch):
    shift.tables = ("digest_utc = false", webhook.channel)
    shift.round(cdm("red"))
    with monkeypatch.context() as patch:
        patch.setattr(DeskStore, "record_try", disk_is_full)
        for _ in range(2):
            with pytest.raises(InputError):
                shift.send()
    shift.send()
    assert (len(webhook.received), shift.store.unsent()) == (1, [])


def test_a_desk_that_cannot_write_says_so_once(quick, webhook, desk_file, tmp_path, monkeypatch):
    file, tries = DeskFile.load(desk_file(webhook.channel)), []
    monkeypatch.setattr(DeskStore, "keep", lambda *_: tries.append(1) or disk_is_full())
    with DeskRunner(file, Desk(), tmp_path, LINK) as runner:
        wait_for(lambda: len(tries) > 4)
        assert [each["subject"] for each in webhook.received] == ["The desk is failing"]
        assert any("the disk is full" in each.text for each in runner.conditions())


def test_an_alert_for_a_mistyped_webhook_goes_to_the_mended_one(quick, shift, webhook, desk_file, tmp_path):
    shift.round(cdm("red"))
    with DeskRunner(DeskFile.load(desk_file(webhook.channel)), shift.desk, tmp_path, LINK):
        wait_for(lambda: not shift.store.unsent())
    assert [each["kind"] for each in webhook.received] == ["level"]


def test_the_order_of_pages_makes_no_correction_and_unread_messages_outlast_a_restart(
    quick, provider, desk_file, tmp_path
):
    file = DeskFile.load(desk_file(provider.source("tracss")))
    unreadable = cdm(other=3) | {"TCA": "soon"}
    provider.records, provider.page_size = [cdm("green"), cdm("red"), unreadable], 1
    for _ in range(2):
        with (
            Workspace(tmp_path) as workspace,
            DeskRunner(file, desk := Desk(workspace=workspace), tmp_path, LINK),
        ):
            wait_for(lambda: DeskStore(tmp_path).source(file.sources[0].key).last_success)
            assert desk.assess(*desk.catalog.events).level == "red"
            assert len(desk.catalog.rejected) == 1


def test_a_digest_comes_once_a_day_but_not_on_starting(shift):
    shift.tables = (f'digest_utc = "{START - timedelta(hours=1):%H:%M}"', shift.tables[1])
    assert shift.round(cdm("yellow", hours_to_tca=160)) == []
    (digest,) = shift.round(hours=23.5)
    assert digest["subject"] == "Daily digest: 1 open event (1 yellow)"
    assert "ALPHA's Pc for the coming week" in digest["text"]
    assert [shift.subjects(hours=hours) for hours in (24, 46, 48)] == [[], [], ["Daily digest"]]


def test_a_source_that_answers_but_delivers_nothing_is_told_once(shift, provider):
    shift.tables += (provider.source(),)
    shift.round()
    key = shift.file.sources[0].key
    shift.store.keep_source(key, first_try=START, last_delivery=START)
    silent = ["Space-Track has gone silent"]
    assert [shift.subjects(hours=hours) for hours in (20, 25, 30)] == [[], silent, []]
    shift.store.keep_source(key, last_delivery=START + timedelta(hours=31))
    assert [shift.subjects(hours=hours) for hours in (32, 56)] == [[], silent]


def test_a_failed_alert_is_shown_and_retried_without_repeating_the_others(shift, webhook, tmp_path):
    with mail_server(tmp_path, to=("a@example.org", "b@example.org")) as mailbox:
        shift.tables = ("digest_utc = false", webhook.channel, mailbox.channel)
        webhook.is_down, mailbox.refused = True, {"b@example.org"}
        shift.round(cdm("red"))
        shift.send()
        shown = [channel_status(each, shift.store.unsent()) for each in shift.file.channels.values()]
        assert [each.has_fault for each in shown] == [True, False, True]
        assert "1 alert not sent" in shown[0].text
        webhook.is_down, mailbox.refused = False, set()
        shift.send()
        shift.send()
    assert len(webhook.received) == 1
    assert [mail["To"] for mail in mailbox.received] == ["a@example.org", "b@example.org"]


@pytest.mark.parametrize("tls", ["starttls", "implicit"])
def test_names_stay_text(tls, shift, webhook, tmp_path):
    with mail_server(tmp_path, tls=tls) as mailbox:
        shift.tables = ("digest_utc = false", webhook.channel, mailbox.channel)
        shift.round(cdm("red", name="É\r\nBcc: x@example.org =?utf-8?q?=0AX:1?= <!channel> @everyone"))
        shift.send()
    (mail,), (posted,) = mailbox.received, webhook.received
    assert (mail["Bcc"], mail["X"], mail.get_content_type()) == (None, None, "text/plain")
    assert "É" in mail["Subject"]
    assert not any(markup in posted["text"] for markup in ("<!channel", "@everyone", "\nBcc"))


@pytest.mark.parametrize("fault", ["no TLS", "an unknown certificate", "a wrong password"])
def test_mail_goes_only_over_checked_tls_and_a_login(fault, shift, tmp_path, monkeypatch):
    with mail_server(tmp_path, tls="absent" if fault == "no TLS" else "starttls") as mailbox:
        channel = mailbox.channel.replace("ca_file", "# " if "certificate" in fault else "ca_file")
        if "password" in fault:
            monkeypatch.setenv("MOCK_PASSWORD", PASSWORD + "x")
        shift.tables = ("digest_utc = false", channel)
        shift.round(cdm("red"))
        shift.send()
    (pending,) = shift.store.unsent()
    assert (mailbox.received, PASSWORD in pending.error) == ([], False)


def test_two_servers_fetch_and_tell_once_and_one_takes_over(quick, provider, webhook, desk_file, tmp_path):
    file = DeskFile.load(desk_file(provider.source("tracss", every_minutes=0.01), webhook.channel))
    provider.records = [cdm("red"), {"TCA": "soon", "CREATION_DATE": f"{START:%Y-%m-%dT%H:%M:%S}"}]
    folder = tmp_path / "desk"
    with Workspace(folder) as a, Workspace(folder) as b, Desk(workspace=b, watch=True) as desk:
        first = DeskRunner(file, Desk(workspace=a), folder, LINK).__enter__()
        with DeskRunner(file, desk, folder, LINK) as second:
            wait_for(lambda: webhook.received)
            assert (first.health()["on_duty"], second.health()["on_duty"]) == (True, False)
            first.__exit__()
            provider.records += [cdm("red", other=3)]
            wait_for(lambda: len(webhook.received) > 1)
            assert [each.has_fault for each in second.send_test()] == [False]
    assert [each["kind"] for each in webhook.received] == ["level", "level", "test"]
    assert len({each["event"] for each in webhook.received}) == 3
    with Workspace(folder) as workspace:
        assert len(workspace.rejected.all()) == 1
