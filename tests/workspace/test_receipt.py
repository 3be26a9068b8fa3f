"""Messages whose own dates mislead, and closed events that get worse."""

import random
from itertools import permutations

import pytest

import closepass
from closepass.messages import trend_series
from closepass.workspace import Inbox, Workspace, WorkspaceError
from tests.workspace.messages import (
    DAY,
    GREEN,
    NOW,
    RED,
    YELLOW,
    cdm,
    codes,
    sample,
    standing,
    summary,
    together,
)

HOUR = DAY / 24


def inbox_of(*files, workspace=None):
    inbox = Inbox(workspace=workspace)
    for number, data in enumerate(files):
        inbox.add(f"{number}.json", data)
    return inbox


@pytest.mark.parametrize("ahead", [DAY, 365 * DAY])
def test_a_green_dated_ahead_does_not_hide_a_red_made_before_it_came(workspace, ahead):
    inbox = inbox_of(summary(YELLOW), summary(GREEN, NOW + ahead), workspace=workspace)
    assert (standing(inbox).level, "future_dated" in codes(standing(inbox).headline.update)) == (
        "green",
        True,
    )
    inbox.add("red.json", summary(RED, NOW - HOUR))
    for each in (inbox, Inbox(workspace=workspace)):
        (event,) = each.catalog.events
        assert [update.pc_reported for update in event.updates] == [1.25e-5, 1.25e-9, 2.5e-3]
        assert (standing(each).level, len(trend_series(event))) == ("red", 2)


def test_a_red_dated_ahead_is_not_hidden_by_older_messages_that_come_later():
    inbox = inbox_of(summary(GREEN), summary(RED, NOW + DAY), summary(GREEN, NOW - 2 * DAY))
    assert standing(inbox).level == "red"


@pytest.mark.parametrize(("ahead", "other"), [(GREEN, RED), (RED, GREEN)])
def test_without_an_order_of_receipt_the_worse_stands(folder, ahead, other):
    (folder / "a.json").write_bytes(summary(other))
    (folder / "b.json").write_bytes(summary(ahead, NOW + 365 * DAY))
    for catalog in (Inbox(folder).catalog, closepass.load(folder)):
        (event,) = catalog.events
        assert closepass.assess(event).level == "red"
        assert sum("future_dated" in codes(update) for update in event.updates) == 1


def test_an_event_wholly_in_the_future_keeps_its_own_order():
    start = NOW + 2000 * DAY
    files = [summary(pc, start + n * DAY, start + 5 * DAY) for n, pc in enumerate((RED, YELLOW, GREEN))]
    for order in permutations(files):
        inbox = inbox_of(*order)
        assert standing(inbox).level == "green"
        assert not any("future_dated" in codes(update) for update in inbox.catalog.events[0].updates)
    assert standing(inbox_of(summary(GREEN, start + 365 * DAY, start + 5 * DAY), files[0])).level == "red"


@pytest.mark.parametrize(("first", "correction", "level"), [(RED, GREEN, "green"), (GREEN, RED, "red")])
def test_a_correction_wins_even_if_the_original_is_sent_again(workspace, first, correction, level):
    inbox = inbox_of(summary(first), summary(correction), summary(first) + b"\n", workspace=workspace)
    for each in (inbox, Inbox(workspace=workspace)):
        earlier, later = each.catalog.events[0].updates
        assert (earlier.superseded, later.superseded, standing(each).level) == (True, False, level)
        assert "message_corrected" in codes(later)
        assert not each.as_received(each.catalog.events[0], earlier.received).latest.superseded


def test_files_that_come_together_do_not_correct_each_other(folder):
    files = [("a.json", summary(RED)), ("b.json", summary(GREEN))]
    for name, data in files:
        (folder / name).write_bytes(data)
    uploaded = Inbox()
    uploaded.add_all(files)
    for inbox in (uploaded, Inbox(folder)):
        assert standing(inbox).level == "red"
        assert "correction_unclear" in codes(standing(inbox).headline.update)


@pytest.mark.parametrize("restart", [False, True])
def test_a_file_that_grows_does_not_undo_a_correction_of_its_rows(folder, workspace, restart):
    (folder / "log.kvn").write_bytes(cdm(0))
    inbox = Inbox(folder, workspace=workspace)
    inbox.add(
        "correction.cdm",
        cdm(0).replace(b"OBJECT              = OBJECT1", b"COMMENT HBR = 77\nOBJECT = OBJECT1"),
    )
    (folder / "log.kvn").write_bytes(cdm(0) + cdm(1))
    inbox = Inbox(folder, workspace=workspace) if restart else inbox
    inbox.refresh()
    for each in (inbox, Inbox(workspace=workspace)):
        assert (len(each.catalog.events), standing(each).headline.hbr_m) == (2, 77)


def test_a_real_message_never_joins_a_sample(workspace):
    inbox = inbox_of(sample(0, 0), sample(0, 1), workspace=workspace)
    inbox.set_status(inbox.catalog.events[0], "closed")
    inbox.set_radius(inbox.catalog.events[0].primary.id, 0.01)
    (event_id,) = inbox.add("real.cdm", cdm(0, 0)).event_ids
    real, simulated = sorted(inbox.catalog.events, key=lambda event: event.simulated)
    assert (real.id, len(real.updates), len(simulated.updates)) == (event_id, 1, 2)
    assert (inbox.status(real), inbox.status(simulated), inbox.radii_m) == ("open", "closed", {})
    assert [event.id for event in Inbox(workspace=workspace).catalog.events] == [real.id] != [simulated.id]


def closed(workspace, pc):
    inbox = inbox_of(summary(pc, NOW - 2 * DAY), workspace=workspace)
    inbox.set_status(inbox.catalog.events[0], "closed", "day shift")
    return inbox


def record(inbox):
    return [note.text for note in inbox.journal(inbox.catalog.events[0])][1:]


@pytest.mark.parametrize(
    ("pcs", "reopenings"),
    [
        ((GREEN, RED, RED), ["Reopened: it was closed as green, and is red."]),
        ((GREEN, YELLOW), ["Reopened: it was closed as green, and is yellow."]),
        ((RED, GREEN, RED), ["Reopened: it had turned green, and is red again."]),
        ((RED, RED, YELLOW), []),
        ((YELLOW, GREEN, YELLOW), []),
    ],
)
def test_a_worse_colour_reopens_a_closed_event_once_among_two_servers(workspace, pcs, reopenings):
    inbox = closed(workspace, pcs[0])
    with Workspace(workspace.directory) as second:
        other = Inbox(workspace=second)
        for hours, pc in enumerate(pcs[1:]):
            inbox.add("new.json", summary(pc, NOW - DAY + hours * HOUR))
            other.refresh()
        for each in (inbox, other, Inbox(workspace=second)):
            assert record(each) == reopenings
            assert each.status(each.catalog.events[0]) == ("open" if reopenings else "closed")


def test_it_reopens_after_a_restart_for_new_thresholds_and_if_closed_from_an_old_page(workspace, folder):
    closed(workspace, GREEN)
    (folder / "overnight.json").write_bytes(summary(YELLOW))
    inbox = Inbox(folder, workspace=workspace)
    (event,) = inbox.catalog.events
    inbox.set_status(event.as_of(0), "closed")
    inbox.set_status(event, "closed")
    assert inbox.status(event) == "closed"
    inbox.update_settings({"thresholds": {"red": 1e-5}})
    assert [text.split()[-1] for text in record(inbox)[::2]] == ["yellow.", "yellow.", "red."]


def test_it_reopens_while_the_record_cannot_be_written(workspace, monkeypatch):
    def full(*_):
        raise WorkspaceError("The disk is full.")

    inbox = closed(workspace, GREEN)
    with monkeypatch.context() as patch:
        patch.setattr(workspace.journal, "add", full)
        inbox.add("red.json", summary(RED))
        assert inbox.status(inbox.catalog.events[0]) == "open"
    inbox.refresh()
    assert len(record(inbox)) == len(workspace.journal.after(1)) == 1


@pytest.mark.parametrize("seed", range(3))
def test_the_message_received_last_is_never_hidden_by_one_dated_ahead(seed):
    chance, inbox, made = random.Random(seed), Inbox(), NOW - 2 * DAY
    inbox.add("first.json", together(summary(GREEN, made)))
    for step in range(1, 25):
        created = NOW + chance.randrange(1, 9000) * HOUR if chance.random() < 0.4 else made + step * HOUR
        pc = chance.choice((RED, YELLOW, GREEN))
        inbox.add("next.json", summary(pc, created, number=str(step)))
        assert standing(inbox).pc == float(pc)
