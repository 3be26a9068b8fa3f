"""The one object that all the tabs of a server share."""

import atexit
import logging
import os
import threading
from collections.abc import Callable, Iterable, Mapping
from datetime import UTC, datetime
from functools import partial
from types import MappingProxyType
from typing import Any

from closepass import messages
from closepass.errors import InputError
from closepass.messages import Catalog, Event, Rejection, Update, pair_key, read_file
from closepass.progress import Progress, silent
from closepass.workspace.annotations import Annotations
from closepass.workspace.database import storable
from closepass.workspace.holdings import Holdings
from closepass.workspace.problems import Origin
from closepass.workspace.records import MAX_NOTE_CHARACTERS, Anchor, Arrival, Change, Note, Receipt, Status
from closepass.workspace.store import Workspace
from closepass.workspace.watching import ServedFile, ServedPaths, ticks

_log = logging.getLogger(__name__)


class Inbox:
    """The events in `paths` and in `workspace`, with what analysts have added. Safe to use from any thread.

    Without a workspace everything lasts only in memory, as does whatever concerns simulated events.
    With `watch`, a thread follows the paths and other processes' writes until `close`.
    """

    def __init__(
        self,
        *paths: str | os.PathLike[str],
        workspace: Workspace | None = None,
        watch: bool = False,
        progress: Progress = silent,
    ) -> None:
        self.workspace = workspace
        self._served = ServedPaths(paths)
        self._holdings = Holdings(workspace)
        self._annotations = Annotations(workspace)
        self._subscribers: dict[object, Callable[[Change], None]] = {}
        self._intake = threading.Lock()
        self._outside_version: int | None = None
        self._stop = threading.Event()
        self._watcher = threading.Thread(target=self._watch, name="closepass-inbox", daemon=True)
        self._catch_up(None, progress)
        if watch:
            self._watcher.start()
            atexit.register(self.close)

    def __enter__(self) -> "Inbox":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Stop watching. The workspace stays open."""
        self._stop.set()
        if self._watcher.is_alive():
            self._watcher.join()
        atexit.unregister(self.close)

    @property
    def catalog(self) -> Catalog:
        """A snapshot. An event that has not changed is the same object in the next one."""
        return self._holdings.catalog

    @property
    def archived_ids(self) -> frozenset[str]:
        """The events known only from paths that earlier runs or other processes served."""
        return self._holdings.archived_ids

    def subscribe(self, callback: Callable[[Change], None]) -> Callable[[], None]:
        """Have `callback` called after each change, on the thread that made it. Returns the way to stop."""
        token = object()
        self._subscribers[token] = callback

        def unsubscribe() -> None:
            self._subscribers.pop(token, None)

        return unsubscribe

    def add(self, name: str, data: bytes) -> Receipt:
        """Take an upload. `name` is only a label. It has been saved unless the receipt says otherwise."""
        with self._intake:
            file, duplicate = self._holdings.take_upload(name, data)
            change = self._holdings.publish()
            events = [self._holdings.ledger.event_at(Anchor.of(update)) for update in file.updates]
            failure = self._holdings.outbox.failure if file.updates else ()
        self._announce(change)
        event_ids = tuple(dict.fromkeys(event.id for event in events if event))
        return Receipt(len(file.updates), event_ids, (*file.rejections, *failure), duplicate)

    def dismiss_rejected_uploads(self) -> None:
        with self._intake:
            self._holdings.rejected.clear(Origin.UPLOAD)
            change = self._holdings.publish()
        self._announce(change)

    def refresh(self) -> None:
        """Look at the paths and the workspace now."""
        self._catch_up(None)

    def arrival(self, update: Update) -> Arrival | None:
        """The name, SHA-256 and first time of receipt of the file that an update came in."""
        file = self._holdings.ledger.file_of(update)
        return file.arrivals[0] if file else None

    def journal(self, event: Event) -> tuple[Note, ...]:
        """The event's notes and changes of status, oldest first."""
        return tuple(
            note
            for anchor, note in self._annotations.notes_of(pair_key(event.latest))
            if (owner := self._holdings.ledger.event_at(anchor)) and owner.id == event.id
        )

    def notes(self, event: Event) -> tuple[Note, ...]:
        return tuple(note for note in self.journal(event) if note.status is None)

    def status(self, event: Event) -> Status:
        return next((note.status for note in reversed(self.journal(event)) if note.status), Status.OPEN)

    def add_note(self, event: Event, text: str, author: str | None = None) -> None:
        if not text.strip():
            raise InputError("The note is empty.")
        if len(text) > MAX_NOTE_CHARACTERS:
            raise InputError(f"A note may have {MAX_NOTE_CHARACTERS:,} characters; this has {len(text):,}.")
        self._record(event, Note(datetime.now(UTC), text.strip(), author))

    def set_status(self, event: Event, status: Status | str, author: str | None = None) -> None:
        if status not in list(Status):
            raise InputError(f"A status is one of {', '.join(Status)}; got {status!r}.")
        if status != self.status(event):
            self._record(event, Note(datetime.now(UTC), f"Status set to {status}.", author, Status(status)))

    @property
    def radii_m(self) -> Mapping[str, float]:
        """Objects' own hard-body radii, by id."""
        return MappingProxyType(self._annotations.radii_m)

    def set_radius(self, object_id: str, radius_m: float | None) -> None:
        """None goes back to what the messages say."""
        designator = messages.object_id(object_id)
        events = [each for each in self.catalog.events if designator in (each.primary.id, each.secondary.id)]
        simulated = bool(events) and all(event.simulated for event in events)
        self._annotations.home(simulated).set_radius(designator, radius_m)
        if not simulated:
            self._annotations.scratch.set_radius(designator, None)
        self._announce(self._annotations.reread())

    @property
    def settings(self) -> Mapping[str, Any]:
        return MappingProxyType(self._annotations.settings)

    def update_settings(self, values: Mapping[str, Any]) -> None:
        """Keep small JSON values by name. None removes one."""
        self._annotations.lasting.update_settings(values)
        self._announce(self._annotations.reread())

    @property
    def model_checksums(self) -> Mapping[str, str]:
        """The SHA-256 of each stored model or profile, by name."""
        return MappingProxyType(self._annotations.model_checksums)

    def model(self, name: str) -> bytes | None:
        return self._annotations.scratch.model(name) or self._annotations.lasting.model(name)

    def save_model(self, name: str, data: bytes | None, *, simulated: bool = False) -> None:
        """None removes it. One fitted to simulated data stands in for the stored one until the run ends."""
        self._annotations.home(simulated).save_model(name, data)
        if not simulated:
            self._annotations.scratch.save_model(name, None)
        self._announce(self._annotations.reread())

    def _record(self, event: Event, note: Note) -> None:
        self._annotations.home(event.simulated).add_note(Anchor.of(event.latest), note)
        self._announce(self._annotations.reread())

    def _watch(self) -> None:
        last_failure = None
        for hints in ticks(self._served.folders(), self._stop):
            try:
                self._catch_up(hints)
            except Exception as error:  # an inbox that has silently stopped is worse than any one failure
                if repr(error) != last_failure:
                    _log.exception("The inbox could not catch up, and will keep trying.")
                last_failure = repr(error)

    def _catch_up(self, hints: Iterable[str] | None, progress: Progress = silent) -> None:
        changes = []
        try:
            with self._intake:
                try:
                    if (
                        self.workspace
                        and (version := self.workspace.outside_version()) != self._outside_version
                    ):
                        self._holdings.read_workspace(self.workspace, progress)
                        changes.append(self._annotations.reread())
                        self._outside_version = version
                finally:
                    self._read_served(hints, progress)
                    changes.append(self._holdings.publish())
        finally:
            for change in changes:
                self._announce(change)

    def _read_served(self, hints: Iterable[str] | None, progress: Progress) -> None:
        files, vanished = self._served.changes(hints)
        self._holdings.rejected.replace(Origin.PATH, "", self._served.walk.rejected)
        self._holdings.skipped.replace(Origin.PATH, "", self._served.walk.skipped)
        for path in vanished:
            self._holdings.rejected.replace(Origin.PATH, path)
            self._holdings.skipped.replace(Origin.PATH, path)
        for index, file in enumerate(files):
            self._read_file(file, partial(progress, index / len(files), "Reading messages"))

    def _read_file(self, file: ServedFile, tick: Callable[[], None]) -> None:
        tick()
        try:
            data = read_file(file.path)
        except InputError as error:
            self._holdings.rejected.replace(
                Origin.PATH, file.path, [Rejection(storable(file.name), str(error))]
            )
        else:
            self._holdings.take_served(
                file.name, data, file.path, file.inode, quiet=file.in_folder, tick=tick
            )
            self._served.mark_read(file)

    def _announce(self, change: Change) -> None:
        if change == Change():
            return
        for callback in list(self._subscribers.values()):
            try:
                callback(change)
            except Exception:  # one broken tab must not keep the news from the others
                _log.exception("A subscriber to the inbox failed.")
