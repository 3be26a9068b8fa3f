"""Messages whose own dates mislead, and closed events that get worse."""

import random
from itertools import permutations

import pytest

import closepass
from closepass.common.clock import REPLAY_CLOCK
from closepass.desk import Desk, requests
from closepass.messages import trend_series
from closepass.messages.events.receipt import as_known_at
from closepass.workspace import Workspace, WorkspaceError
from tests.workspace.messages import (
    DAY,
    GREEN,
    NOW,
    RED,
    YELLOW,
    cdm,
    codes,
    colour,
    sample,
    summary,
    together,
)

HOUR = DAY / 24


def desk_of(*files, **options):
    desk = Desk(**options)
    for number, data in enumerate(files):
        desk.add(f"{number}.json", data)
    return desk


@pytest.mark.parametrize("ahead", [DAY, 365 * DAY])
def test_a_green_dated_ahead_does_not_hide_a_red_made_before_it_came(workspace, ahead):
    desk = desk_of(summary(YELLOW), summary(GREEN, NOW + ahead), workspace=workspace)
    assert colour(desk).level == "yellow"
    assert "future_dated" in [flag.code for flag in desk.assess(*desk.catalog.events).warnings]
    desk.add("red.json", summary(RED, NOW - HOUR))
    for each in (desk, Desk(workspace=workspace)):
        (event,) = each.catalog.events
        assert [update.pc_reported for update in event.updates] == [1.25e-5, 1.25e-9, 2.5e-3]
        assert (colour(each).level, len(trend_series(event))) == ("red", 2)


def test_a_red_dated_ahead_is_not_hidden_by_older_messages_that_come_later():
    desk = desk_of(summary(GREEN), summary(RED, NOW + DAY), summary(GREEN, NOW - 2 * DAY))
    assert colour(desk).level == "red"


@pytest.mark.parametrize(("ahead", "other"), [(GREEN, RED), (RED, GREEN)])
def test_without_an_order_of_receipt_the_worse_stands(folder, ahead, other):
    (folder / "a.json").write_bytes(summary(other))
    (folder / "b.json").write_bytes(summary(ahead, NOW + 365 * DAY))
    for catalog in (Desk(folder).catalog, closepass.load(folder)):
        (event,) = catalog.events
        assert closepass.assess(event).level == "red"
        assert sum("future_dated" in codes(update) for update in event.updates) == 1


def test_an_event_wholly_in_the_future_keeps_its_own_order():
    start = NOW + 2000 * DAY
    files = [summary(pc, start + n * DAY, start + 5 * DAY) for n, pc in enumerate((RED, YELLOW, GREEN))]
    for order in permutations(files):
        desk = desk_of(*order, clock=REPLAY_CLOCK)
        assert (colour(desk).level, colour(desk_of(*order)).level) == ("green", "red")
        assert not any("future_dated" in codes(update) for update in desk.catalog.events[0].updates)
    mistyped = summary(GREEN, start + 365 * DAY, start + 5 * DAY)
    assert colour(desk_of(mistyped, files[0], clock=REPLAY_CLOCK)).level == "red"


@pytest.mark.parametrize(("first", "correction", "level"), [(RED, GREEN, "green"), (GREEN, RED, "red")])
def test_a_correction_wins_even_if_the_original_is_sent_again(workspace, first, correction, level):
    desk = desk_of(summary(first), summary(correction), summary(first) + b"\n", workspace=workspace)
    for each in (desk, Desk(workspace=workspace)):
        earlier, later = each.catalog.events[0].updates
        assert (earlier.superseded, later.superseded, colour(each).level) == (True, False, level)
        assert "message_corrected" in codes(later)
        assert not as_known_at(each.catalog.events[0], earlier.received).latest.superseded


def test_files_that_come_together_do_not_correct_each_other(folder):
    files = [("a.json", summary(RED)), ("b.json", summary(GREEN))]
    for name, data in files:
        (folder / name).write_bytes(data)
    uploaded = Desk()
    uploaded.add_all(files)
    for desk in (uploaded, Desk(folder)):
        assert colour(desk).level == "red"
        assert "correction_unclear" in codes(colour(desk).headline.update)


@pytest.mark.parametrize("restart", [False, True])
def test_a_file_that_grows_does_not_undo_a_correction_of_its_rows(folder, workspace, restart):
    (folder / "log.kvn").write_bytes(cdm(0))
    desk = Desk(folder, workspace=workspace)
    desk.add(
        "correction.cdm",
        cdm(0).replace(b"OBJECT              = OBJECT1", b"COMMENT HBR = 77\nOBJECT = OBJECT1"),
    )
    (folder / "log.kvn").write_bytes(cdm(0) + cdm(1))
    desk = Desk(folder, workspace=workspace) if restart else desk
    desk.refresh()
    for each in (desk, Desk(workspace=workspace)):
        assert (len(each.catalog.events), colour(each).headline.hbr_m) == (2, 77)


def test_a_real_message_never_joins_a_sample(workspace):
    samples = Desk(simulated=True)
    desk = desk_of(sample(0, 0), sample(0, 1), workspace=workspace, samples=samples)
    samples.apply(requests.set_radius(samples, samples.catalog.events[0].primary, 0.01))
    samples.set_status(samples.catalog.events[0], "closed")
    (event_id,) = desk.add("real.cdm", cdm(0, 0)).event_ids
    (real,), (simulated,) = desk.catalog.events, samples.catalog.events
    assert (real.id, len(real.updates), len(simulated.updates)) == (event_id, 1, 2)
    assert (desk.journal.status(real), samples.journal.status(simulated)) == ("open", "closed")
    assert desk.settings.object_radii_m == {}
    assert [event.id for event in Desk(workspace=workspace).catalog.events] == [real.id]
    assert (real.simulated, simulated.simulated) == (False, True)


def closed(workspace, pc):
    desk = desk_of(summary(pc, NOW - 2 * DAY), workspace=workspace)
    desk.set_status(desk.catalog.events[0], "closed", "day shift")
    return desk


def record(desk):
    """Return the changes of status that followed the first."""
    return [note.text for note in desk.journal.entries(desk.catalog.events[0]) if note.status][1:]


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
    desk = closed(workspace, pcs[0])
    with Workspace(workspace.directory) as second:
        other = Desk(workspace=second)
        for hours, pc in enumerate(pcs[1:]):
            desk.add("new.json", summary(pc, NOW - DAY + hours * HOUR))
            other.refresh()
        for each in (desk, other, Desk(workspace=second)):
            assert record(each) == reopenings
            assert each.journal.status(each.catalog.events[0]) == ("open" if reopenings else "closed")


def test_it_reopens_after_a_restart_for_new_thresholds_and_if_closed_from_an_old_page(workspace, folder):
    closed(workspace, GREEN)
    (folder / "overnight.json").write_bytes(summary(YELLOW))
    desk = Desk(folder, workspace=workspace)
    (event,) = desk.catalog.events
    desk.set_status(event.as_of(0), "closed")
    desk.set_status(event, "closed")
    assert desk.journal.status(event) == "closed"
    desk.apply(requests.set_thresholds(desk, closepass.Thresholds(red=1e-5)))
    assert [text.split()[-1] for text in record(desk)[::2]] == ["yellow.", "yellow.", "red."]


def test_it_reopens_while_the_record_cannot_be_written(workspace, monkeypatch):
    def full(*_):
        raise WorkspaceError("The disk is full.")

    desk = closed(workspace, GREEN)
    with monkeypatch.context() as patch:
        patch.setattr(workspace.journal, "add", full)
        desk.add("red.json", summary(RED))
        assert desk.journal.status(desk.catalog.events[0]) == "open"
    desk.refresh()
    assert len(record(desk)) == 1
    assert [each.note.status or each.note.action for each in workspace.journal.after(1)] == ["colour", "open"]


@pytest.mark.parametrize("seed", range(3))
def test_the_message_received_last_is_never_hidden_by_one_dated_ahead(seed):
    chance, desk, made = random.Random(seed), Desk(), NOW - 2 * DAY
    desk.add("first.json", together(summary(GREEN, made)))
    last_due, ahead = float(GREEN), []
    for step in range(1, 25):
        created = NOW + chance.randrange(1, 9000) * HOUR if chance.random() < 0.4 else made + step * HOUR
        pc = chance.choice((RED, YELLOW, GREEN))
        desk.add("next.json", summary(pc, created, number=str(step)))
        if created < NOW:
            last_due = float(pc)
        else:
            ahead.append(float(pc))
        assert colour(desk).pc == max(last_due, *ahead, 0.0)
