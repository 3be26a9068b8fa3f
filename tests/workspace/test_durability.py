import signal
import time

from closepass.desk import Desk
from closepass.workspace import Workspace
from tests.workspace import writer
from tests.workspace.messages import wait_until


def assert_whole(directory, acknowledged):
    with Workspace(directory) as workspace:
        desk = Desk(workspace=workspace)
        assert desk.catalog.rejected == ()
        events = {int(event.secondary.id) - 2: event for event in desk.catalog.events}
        for number in map(int, acknowledged):
            assert [note.text for note in desk.journal.notes(events[number])] == [str(number)]
            assert workspace.file(desk.inbox.arrival(events[number].latest).sha256) == writer.message(number)


def test_a_kill_inside_a_transaction_undoes_it_and_nothing_else(directory):
    with writer.start(directory, "die_in_a_transaction") as process:
        acknowledged = process.stdout.read().split()
    assert (process.returncode, acknowledged) == (-signal.SIGKILL, ["0"])
    database = directory / "closepass.sqlite"
    assert database.stat().st_size > 1_000_000
    assert_whole(directory, acknowledged)
    assert database.stat().st_size < 1_000_000


def test_kills_at_arbitrary_moments_lose_nothing_acknowledged(directory):
    acknowledged = []
    for delay_s in (0.003, 0.017, 0.041):
        with writer.start(directory, "forever") as process:
            acknowledged.append(process.stdout.readline())
            time.sleep(delay_s)
            process.kill()
            acknowledged += process.stdout.read().split()
        assert_whole(directory, acknowledged)


def test_a_full_disk_loses_nothing_acknowledged_and_saving_resumes(directory):
    with writer.start(directory, "fill_the_disk") as process:
        *acknowledged, last = process.stdout.read().split()
    assert (process.returncode, last) == (0, "refused")
    assert len(acknowledged) > 5
    assert_whole(directory, acknowledged)


def test_two_processes_write_at_once_and_each_sees_the_other(workspace):
    with Desk(workspace=workspace, watch=True) as desk:
        with writer.start(workspace.directory, "thirty") as process:
            process.stdout.readline()
            for number in range(100, 130):
                writer.add_with_note(desk, number)
            process.stdout.read()
        assert process.returncode == 0
        wait_until(lambda: len(desk.catalog.events) == 60 and desk.stored.radii_m == {"1": 2.5})
        assert [desk.journal.status(event) for event in desk.catalog.events].count("closed") == 1
        assert all(len(desk.journal.notes(event)) == 1 for event in desk.catalog.events)
    assert_whole(workspace.directory, [*range(30), *range(100, 130)])
