"""A second process at work on a workspace: `python -m tests.workspace.writer DIRECTORY JOB`.

It prints each thing that was acknowledged to it.
"""

import os
import resource
import signal
import subprocess
import sys
from datetime import UTC, datetime
from itertools import count
from pathlib import Path

from closepass.desk import Desk, requests
from closepass.workspace import Arrival, Workspace, WorkspaceError, inbox
from closepass.workspace.records import checksum
from closepass.workspace.storage.database import Database

HEADER = "primary_id,secondary_id,created,tca,pc\n"


def start(directory, job):
    command = [sys.executable, "-m", __name__, directory, job]
    return subprocess.Popen(command, cwd=Path(__file__).parents[2], stdout=subprocess.PIPE, text=True)


def message(number):
    return f"{HEADER}1,{number + 2},2026-01-01T00:00:00,2026-01-09T12:00:00,1e-05\n{' ' * 3000}\n".encode()


def add_with_note(desk, number):
    receipt = desk.add(f"{number}.csv", message(number))
    if not receipt.storage_fault:
        desk.add_note(next(each for each in desk.catalog.events if each.id in receipt.event_ids), str(number))
        print(number, flush=True)
    return receipt


def forever(desk):
    for number in count(len(desk.catalog.events)):
        add_with_note(desk, number)


def thirty(desk):
    print("ready", flush=True)
    for number in range(30):
        add_with_note(desk, number)
    desk.set_status(desk.catalog.events[0], "closed")
    desk.apply(requests.set_radius(desk, desk.catalog.events[0].primary, 2.5))


def die_in_a_transaction(desk):
    add_with_note(desk, 0)
    with desk.workspace.transaction():
        # More than SQLite's cache holds, so that the database file itself has been written to.
        data = bytes(8_000_000)
        desk.workspace.add_file(Arrival(checksum(data), len(data), "large", "", datetime.now(UTC)), data)
        os.kill(os.getpid(), signal.SIGKILL)


def fill_the_disk(desk):
    """The system refuses to let any file of this process grow past a limit, and later lifts it."""
    _, ceiling = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (300_000, ceiling))
    try:
        unsaved = next(
            receipt for number in count() if (receipt := add_with_note(desk, number)).storage_fault
        )
    except WorkspaceError:  # a note met the limit first
        unsaved = desk.add("next.csv", message(999) + b" " * 20_000)
    assert unsaved.event_ids[0] in [event.id for event in desk.catalog.events]
    assert "disk is full" in unsaved.storage_fault
    assert desk.storage_fault == unsaved.storage_fault
    try:
        desk.add_note(desk.catalog.events[0], "x" * 19_000)
    except WorkspaceError:
        print("refused", flush=True)
    assert len(desk.workspace.arrivals()) == len(desk.catalog.events) - 1
    resource.setrlimit(resource.RLIMIT_FSIZE, (ceiling, ceiling))
    desk.refresh()
    assert desk.storage_fault is None
    assert len(desk.workspace.arrivals()) == len(desk.catalog.events)


def upgrade_and_die(directory):
    """Open it again and again, each time killed four statements later, until an opening gets through."""
    inbox.TRANSACTION_BYTES = 0
    for allowed in count(step=4):
        if not os.fork():
            Database.execute = _dying_after(allowed, Database.execute)
            Desk(workspace=Workspace(directory))
            os._exit(0)
        if os.WIFEXITED(status := os.wait()[1]):
            sys.exit(os.WEXITSTATUS(status))
        print("killed", flush=True)


def _dying_after(allowed, execute):
    statements = count()

    def counted(*arguments):
        if next(statements) == allowed:
            os.kill(os.getpid(), signal.SIGKILL)
        return execute(*arguments)

    return counted


if __name__ == "__main__":
    directory, job = sys.argv[1], globals()[sys.argv[2]]
    job(directory if job is upgrade_and_die else Desk(workspace=Workspace(directory)))
