"""`closepass workspace`: back up, withdraw, restore and prune. Each may run while a server does."""

import getpass
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from cyclopts import App, Parameter, validators

from closepass.common.clock import SYSTEM_CLOCK
from closepass.common.errors import InputError
from closepass.messages import Update, parse_time
from closepass.results.wording import count_text, time_text
from closepass.workspace import Inbox, Workspace, WorkspaceError, default_directory
from closepass.workspace.storage import pruning
from closepass.workspace.storage.backup import back_up
from closepass.workspace.storage.store import existing_directory
from closepass_dashboard.cli.console import UsageError, print_table, progress_bar, warn

if TYPE_CHECKING:
    from closepass.desk import Desk
    from closepass.desk.actions import AnalystAction

app = App(name="workspace")

Folder = Annotated[
    Path | None,
    Parameter(env_var="CLOSEPASS_WORKSPACE", help="The workspace's folder. The default is that of `serve`."),
]
Author = Annotated[str | None, Parameter(help="Who signs it in the record. The default is your login name.")]
Switch = Annotated[bool, Parameter(negative="")]
_CANDIDATES = 20


@app.command
def backup(
    output: Annotated[Path, Parameter(name=["--output", "-o"])],
    *,
    workspace: Folder = None,
    replace: Switch = False,
) -> None:
    """Copy a workspace, safely even while it is served.

    Parameters
    ----------
    output
        The folder to write. It can be served as a workspace.
    replace
        Write over an earlier backup in that folder.
    """
    copies = back_up(workspace or default_directory(), output, replace=replace)
    size_mb = sum(each.stat().st_size for each in copies) / 1e6
    print(f"Copied and checked {', '.join(each.name for each in copies)} ({size_mb:,.1f} MB) in {output}.")


@app.command
def withdraw(
    target: str,
    /,
    *,
    reason: str,
    upload: Switch = False,
    event: str | None = None,
    author: Author = None,
    workspace: Folder = None,
) -> None:
    """Take a message, a file or a whole upload out of its events. It stays on disk, and can be restored.

    Parameters
    ----------
    target
        A MESSAGE_ID, a file's name, or the first 8 or more digits of a file's SHA-256.
    reason
        Why, for the record.
    upload
        Withdraw every file that was uploaded together with it.
    event
        The id of the message's event, where several have a message with that id.
    """
    from closepass.desk import requests

    with _opened(workspace) as desk:
        sha256, message = _find_target(desk, target, event)
        if message and not upload:
            action = requests.withdraw_message(desk, message, reason)
        else:
            checksums = requests.files_uploaded_with(desk, sha256) if upload else [sha256]
            action = requests.withdraw_files(desk, checksums, reason)
        _apply(desk, action, author)
        done = max(
            (each for each in desk.journal.withdrawals.values() if each.subject == action.withdrawal.subject),
            key=lambda each: each.number,
        )
    warn(f"Withdrew {done.subject}.")
    print(f'To undo it: closepass workspace restore {done.number} --workspace "{desk.workspace.directory}"')


@app.command
def restore(
    number: int | None = None, /, *, reason: str = "", author: Author = None, workspace: Folder = None
) -> None:
    """Undo a withdrawal, or list those that can be undone.

    Parameters
    ----------
    number
        The withdrawal's number. Without it, they are listed.
    reason
        Why, for the record.
    """
    from closepass.desk import requests

    with _opened(workspace) as desk:
        if number is not None:
            action = requests.restore(desk, number, reason)
            _apply(desk, action, author)
            warn(f"Restored {action.subject}.")
        elif desk.journal.withdrawals:
            rows = (
                (str(each.number), time_text(each.time), each.author or "", each.subject, each.reason)
                for each in desk.journal.withdrawals.values()
            )
            print_table(("Number", "When", "By", "What", "Why"), rows)
        else:
            print("Nothing is withdrawn.")


@app.command
def prune(
    *,
    output: Annotated[Path | None, Parameter(name=["--output", "-o"])] = None,
    before: str | None = None,
    older_than: Annotated[float | None, Parameter(validator=validators.Number(gte=0, lte=36_500))] = None,
    dry_run: Switch = False,
    workspace: Folder = None,
) -> None:
    """Write old events out, with their record, and then remove them.

    Parameters
    ----------
    output
        A new folder, for their files and their record.
    before
        Events whose TCA is before this date or time, in UTC.
    older_than
        Events whose TCA was more than this many days ago.
    dry_run
        Only say how much would go.
    """
    if (before is None) == (older_than is None):
        raise UsageError("Give either --before DATE or --older-than DAYS.")
    if not (output or dry_run):
        raise UsageError("Give --output FOLDER: what is removed is written there first.")
    cutoff = SYSTEM_CLOCK.now() - timedelta(days=older_than or 0) if before is None else _start_of(before)
    with Workspace(existing_directory(workspace or default_directory())) as store, progress_bar() as progress:
        inbox = Inbox((), store)
        inbox.read_workspace(progress)  # An upgraded workspace has no index until then.
        inbox.publish()
        old = pruning.prunable(store, cutoff, SYSTEM_CLOCK.now())
        if dry_run or not (old and output):
            events = count_text(sum(store.index.events_in(each.span) for each in old), "event")
            print(f"{events} would go, with TCA before {time_text(cutoff)}. Nothing was removed.")
            return
        pruned = pruning.prune(store, old, output, progress)
        files, events = count_text(pruned.files, "file"), count_text(pruned.events, "event")
        print(f"Wrote {files} to {output}, and removed {events}.")
        if pruned.still_served:
            warn(
                f"Still in folders that were served: {count_text(pruned.still_served, 'file')}. "
                "Move them away, or serving those folders will bring their events back."
            )
        try:
            store.shrink()
        except WorkspaceError as error:
            warn(f"{error} The file stays as large as it was, and new messages will use the room.")


@contextmanager
def _opened(folder: Path | None) -> Iterator["Desk"]:
    # This is imported late, so that a backup or a prune does not wait for the kernels.
    from closepass.desk import Desk

    with Workspace(existing_directory(folder or default_directory())) as store:
        with progress_bar() as progress:
            desk = Desk(workspace=store, progress=progress)
        yield desk


def _apply(desk: "Desk", action: "AnalystAction", author: str | None) -> None:
    """Carry out an action, and say which events it changes."""
    changes = desk.preview(action)
    desk.apply(action, author or _login())
    for assessment, before, after in changes:
        warn(f"{assessment.id} was {before or 'not listed'}, and is {after or 'no longer listed'}.")


def _find_target(desk: "Desk", target: str, event_id: str | None) -> tuple[str, Update | None]:
    """Return the checksum of the file that `target` names, with the message if it names a message.

    Files are tried first, unless an event is given. It is an error if nothing matches, or if several do.
    """
    files = {} if event_id else {each.sha256: each for each in desk.workspace.arrivals_called(target)}
    if len(files) > 1:
        choices = [f"{each.sha256[:16]}  {each.name}, {time_text(each.received)}" for each in files.values()]
        raise UsageError(_several(target, "files. Name one by its checksum", choices))
    if files:
        return next(iter(files)), None
    found = [
        (owner_id, update, arrival)
        for owner_id, update in _messages_called(desk, target, event_id)
        if (arrival := desk.inbox.arrival(update))
    ]
    if not found:
        raise InputError(f"No file, and no message that still counts, is called {target}.")
    if len(found) > 1:
        choices = [
            f"{owner_id}, {time_text(update.created)}, in {arrival.sha256[:16]} {arrival.name}"
            for owner_id, update, arrival in found
        ]
        raise UsageError(_several(target, "messages. Add --event, or name a file", choices))
    _, update, arrival = found[0]
    return arrival.sha256, update


def _messages_called(desk: "Desk", message_id: str, event_id: str | None) -> list[tuple[str, Update]]:
    """Return the messages with this id, each with the id of its event."""
    candidates = [event_id] if event_id else [each.id for each in desk.inbox.search(message_id, _CANDIDATES)]
    for candidate in candidates:
        desk.recall(candidate)  # A past event is only on disk until then.
    return [
        (event.id, update)
        for event in desk.catalog.events
        for update in event.updates
        if update.message_id == message_id and event_id in (None, event.id)
    ]


def _several(target: str, advice: str, choices: list[str]) -> str:
    """Return the error message for a name that several things have, with a line for each."""
    return "\n  ".join((f"{target} is the name of {len(choices):,} {advice}:", *choices[:_CANDIDATES]))


def _start_of(text: str) -> datetime:
    """Return the time that --before names. A date alone means the start of that day."""
    try:
        return parse_time(f"{text}T00:00:00" if len(text) == len("2031-01-01") else text)
    except InputError:
        raise UsageError(f"--before takes a date such as 2025-01-31, or a time, not {text!r}.") from None


def _login() -> str | None:
    with suppress(OSError, KeyError):
        return getpass.getuser()
    return None
