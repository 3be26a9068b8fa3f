"""The owner of one workspace's events, settings and assessments."""

from __future__ import annotations

import atexit
import logging
import os
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any, Self

import msgspec

from closepass.assessment import AnalysisCache, Assessment, evaluate
from closepass.common.clock import REPLAY_CLOCK, SYSTEM_CLOCK, Clock
from closepass.common.errors import InputError
from closepass.common.progress import Progress, silent
from closepass.desk.actions import AnalystAction, MapColumns, decode_action
from closepass.desk.models import StoredModels
from closepass.desk.preview import ColourChange, colour_changes
from closepass.desk.reviewing import EVENTS_PER_REPORT, Reviewer
from closepass.messages import Catalog, Event
from closepass.messages.events.receipt import message_dates
from closepass.settings import Settings
from closepass.workspace import (
    Change,
    Inbox,
    Journal,
    JournalAction,
    Note,
    Receipt,
    Status,
    StoredSettings,
    Workspace,
    WorkspaceError,
)
from closepass.workspace.intake.file_ingestor import ReadFile
from closepass.workspace.intake.message_files import FileContents
from closepass.workspace.intake.watching import ticks
from closepass.workspace.records import UPLOADED, Anchor, checked_text, checksum
from closepass.workspace.storage.journal_tables import LoggedAction

# How often a review is made again at once when another process writes in the middle of it.
_REVIEW_TRIES = 3
_log = logging.getLogger(__name__)


class Desk:
    """The events in `paths` and in `workspace`, assessed under the workspace's settings.

    The page, the alerts and the commands are all clients of this object, and any thread may use it. It is
    the workspace's one writer. After each change it reviews the colours, and only then shows the change in
    `catalog` and `settings` and tells its subscribers.

    Parameters
    ----------
    paths
        Files, folders or archives.
    workspace
        Where everything is kept. Without one, it lasts only in memory.
    watch
        Whether a thread follows the paths, the clock and other processes' writes, until `close`.
    columns
        A mapping of a table's headers for this run. It is tried before those that are remembered.
    simulated
        Whether this desk holds simulated messages. It then holds no real ones, and its clock stands at the
        newest message.
    samples
        The desk to which a real one passes any simulated messages that it is given.
    """

    def __init__(
        self,
        *paths: str | os.PathLike[str],
        workspace: Workspace | None = None,
        clock: Clock | None = None,
        watch: bool = False,
        progress: Progress = silent,
        columns: Mapping[str, str] | None = None,
        simulated: bool = False,
        samples: Desk | None = None,
    ) -> None:
        self.workspace = workspace or Workspace(None)
        self.clock = clock or (REPLAY_CLOCK if simulated else SYSTEM_CLOCK)
        self.simulated, self.samples = simulated, samples
        self.inbox = Inbox(paths, self.workspace, self.clock, simulated=simulated, columns=columns)
        self.journal = Journal(self.workspace, self.inbox.grouper)
        self.models = StoredModels(self.workspace)
        self.reviewer = Reviewer(self.workspace, self.inbox, self.journal)
        self.stored = StoredSettings()
        # Both are snapshots. An event that has not changed is the same object in the next catalog.
        self.catalog, self.settings = Catalog(), Settings()
        self._cache = AnalysisCache(self.inbox.grouper.holds)
        self._writing = threading.RLock()
        self._subscribers: dict[object, Callable[[Change], None]] = {}
        self._outside_version: int | None = None
        # They are found only if a radius has been set, and again after the events have changed.
        self._primary_ids: frozenset[str] | None = None
        # The settings without the held colours, under which events are reviewed.
        self._plain_settings = Settings()
        self._last_action: list[LoggedAction] = []
        self._record_fault: str | None = None
        self._stop = threading.Event()
        self._watcher = threading.Thread(target=self._watch, name="closepass-desk", daemon=True)
        self._catch_up(progress)
        with self.changing(progress):
            if columns and not any(dict(columns) in each for each in self.workspace.stored_columns()):
                # Stored tables that are served again are read with it, so it is the cause of what that
                # changes.
                text = MapColumns(None, dict(columns)).text
                self.workspace.journal.add_action(self.clock.now(), "the --column option", text, None)
            self.inbox.read_served(None, progress)
        if watch:
            self._watcher.start()
            atexit.register(self.close)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Stop watching. The workspace stays open."""
        self._stop.set()
        if self._watcher.is_alive():
            self._watcher.join()
        atexit.unregister(self.close)

    def subscribe(self, callback: Callable[[Change], None]) -> Callable[[], None]:
        """Have `callback` called after each change, on the thread that made it.

        Return the way to stop that.
        """
        token = object()
        self._subscribers[token] = callback

        def unsubscribe() -> None:
            self._subscribers.pop(token, None)

        return unsubscribe

    @property
    def storage_fault(self) -> str | None:
        """Why the workspace cannot be written or read, for as long as that lasts."""
        return self.inbox.storage_fault or self._record_fault

    def now(self) -> datetime:
        """Return the time at which this desk's events are assessed."""
        return self.clock.assessment_time(message_dates(self.inbox.catalog.events)) or self.clock.now()

    def assess(
        self, event: Event, settings: Settings | None = None, at: datetime | None = None
    ) -> Assessment:
        """Assess an event under the desk's settings and by its clock, unless others are given."""
        settings = settings or self.settings
        return evaluate(event, settings, at or settings.now or self.now(), self._cache)

    def assess_all(
        self,
        events: Iterable[Event] | None = None,
        settings: Settings | None = None,
        at: datetime | None = None,
        progress: Progress = silent,
    ) -> list[Assessment]:
        """Assess these events, or the whole catalog, at one time. The worst comes first."""
        events, settings = tuple(self.catalog.events if events is None else events), settings or self.settings
        at, assessments = at or settings.now or self.now(), []
        for index, event in enumerate(events):
            if index % EVENTS_PER_REPORT == 0:
                progress(index / len(events), "Computing Pc")
            assessments.append(evaluate(event, settings, at, self._cache))
        return sorted(assessments, key=Assessment.severity)

    def find(self, event_id: str | None) -> Event | None:
        return next((event for event in self.catalog.events if event.id == event_id), None)

    def recall(self, event_id: str) -> Event | None:
        """Return the event with this id, or the one that it has merged into. A past one joins the catalog."""
        if found := self.find(event_id):
            return found
        with self.changing():
            anchor = self.inbox.recall(event_id)
        return self.find(event_id) or (self.inbox.grouper.event_at(anchor) if anchor else None)

    def refresh(self) -> None:
        """Look at the paths, the workspace and the clock now."""
        with self.changing():
            self.inbox.read_served(None)

    def add(self, name: str, data: bytes, received: datetime | None = None) -> Receipt:
        """Take an upload. `name` is only a label. It has been saved unless the receipt says otherwise."""
        return self.add_all([(name, data)], received)[0]

    def add_all(self, files: Iterable[tuple[str, bytes]], received: datetime | None = None) -> list[Receipt]:
        """Take files that came together. They share a time of receipt, so that none corrects another."""
        taken = []
        with self.changing():
            time = received.astimezone(UTC) if received else self.clock.now()
            for name, data in files:
                is_known = self.inbox.cache.open(checksum(data)) is not None
                taken.append((self.inbox.ingestor.take_upload(name, data, time), is_known))
        return [self._receipt(file, is_known) for file, is_known in taken]

    def add_note(self, event: Event, text: str, author: str | None = None) -> None:
        self._enter(event, Note(self.clock.now(), checked_text("note", text), author))

    def choose_plan(
        self, event: Event, plan: Mapping[str, Any] | None, sentence: str, author: str | None = None
    ) -> None:
        """Record a plan, given as JSON values and in a `sentence`. None drops the plan that was chosen."""
        text = checked_text("plan's sentence", sentence)
        self._enter(event, Note(self.clock.now(), text, author, action=JournalAction.PLAN, data=plan))

    def set_status(self, event: Event, status: Status | str, author: str | None = None) -> None:
        """Set the status.

        `event` is the copy that the analyst saw, so a worse message since then reopens it.
        """
        if status not in list(Status):
            raise InputError(f"A status is one of {', '.join(Status)}; got {status!r}.")
        if status != self.journal.status(event):
            data = {"level": self.assess(event).level} if status == Status.CLOSED else None
            note = Note(self.clock.now(), f"Status set to {status}.", author, Status(status), data=data)
            with self.changing():
                self.workspace.journal.add(Anchor.of(event.latest), note)
                self.reviewer.ask_for([event.id])

    def preview(self, action: AnalystAction) -> list[ColourChange]:
        """Return the events whose colour an action would change, the worst first. Nothing is changed."""
        with self.exclusive():
            return colour_changes(self, action.what_if(self), self._plain_settings)

    def apply(self, action: AnalystAction, author: str | None = None, *, undoes: int | None = None) -> int:
        """Carry out an analyst's action, and return its number in the log.

        `undoes` is the number of the logged action that this one undoes, if it came from `undoing`.
        """
        with self.changing():
            tables, time = self.workspace.journal, self.clock.now()
            self.inbox.retry_saving()
            with self.workspace.transaction():
                # Another server may have changed a setting since this one last looked.
                self.stored = self.stored.reloaded(self.workspace)
                if undoes is not None:
                    self.undoing(undoes)
                    tables.mark_undone(undoes)
                opposite = action.write(self, time, author)
                number = tables.add_action(
                    time, author, action.text, msgspec.json.encode(opposite) if opposite else None
                )
            action.follow_up(self)
        return number

    def undoing(self, number: int) -> AnalystAction:
        """Return the action that undoes the logged one with this number."""
        if (stored := self.workspace.journal.undo_of(number)) is None:
            raise InputError("That change has been undone already.")
        return decode_action(stored)

    def settings_under(self, stored: StoredSettings) -> Settings:
        """Return the settings that these stored ones give, with no colour held."""
        if stored.radii_m and self._primary_ids is None:
            self._primary_ids = frozenset(each.primary.id for each in self.inbox.catalog.events)
        return Settings(
            thresholds=stored.thresholds,
            object_radii_m=stored.radii_m,
            fleet=stored.fleet_in_use(self._primary_ids or frozenset()),
            sizes=stored.sizes,
            operational_ephemerides=stored.operational_ephemerides,
            pinned_series=self.journal.chosen_series(JournalAction.PIN),
            adopted_trials=self.journal.chosen_series(JournalAction.ADOPT),
            realism=self.models.profile_in_use,
            trend_model=self.models.trend_model,
        )

    def exclusive(self) -> AbstractContextManager[object]:
        """Keep the desk from changing during a block."""
        return self._writing

    @contextmanager
    def changing(self, progress: Progress = silent) -> Iterator[None]:
        """Let a block change the inbox or the workspace. The change is then reviewed, shown and announced."""
        change, foreign = Change(), []
        try:
            with self._writing:
                shown = self.catalog, self.storage_fault, self.settings
                with suppress(WorkspaceError):  # `_settle` tries again, and reports it.
                    change = self._catch_up()
                try:
                    yield
                finally:
                    change |= self._settle(progress)
                    catalog_changed = self.catalog is not shown[0] or self.storage_fault != shown[1]
                    change = replace(change, catalog=catalog_changed, settings=self.settings is not shown[2])
                    foreign, self.inbox.ingestor.foreign_files = self.inbox.ingestor.foreign_files, []
        finally:
            if foreign and self.samples:
                self.samples._take_over(foreign)
            self._announce(change)

    def _receipt(self, file: ReadFile, is_known: bool) -> Receipt:
        receipt = self.inbox.receipt_for(file, duplicate=is_known)
        if not (file.contents.foreign and self.samples):
            return receipt
        of_samples = self.samples.inbox.receipt_for(_foreign_part(file), duplicate=is_known)
        return replace(receipt, sample_event_ids=of_samples.event_ids)

    def _take_over(self, files: list[ReadFile]) -> None:
        """Keep the messages that another desk has read, and found to be of this one's kind."""
        with self.changing():
            for file in files:
                self.inbox.ingestor.keep(_foreign_part(file))

    def _enter(self, event: Event, note: Note) -> None:
        """Add an entry that cannot change a colour, and so need not wait for a long intake to end."""
        self.workspace.journal.add(Anchor.of(event.latest), note)
        self.journal.reread()
        self._announce(Change(journal=True))

    def _catch_up(self, progress: Progress = silent) -> Change:
        """Read what another process, or an earlier run, has written to the workspace."""
        if (version := self.workspace.outside_version()) == self._outside_version:
            return Change()
        change = self._reload()
        self.inbox.read_workspace(progress)
        self.reviewer.ask_for(self.reviewer.held)
        self._outside_version = version
        return change

    def _reload(self) -> Change:
        """Read the journal, the settings and the models again."""
        last_action, entries = self._last_action, self.journal.reread()
        self._last_action = self.workspace.journal.latest_actions(1)
        self.stored = self.stored.reloaded(self.workspace)
        self.models.reload()
        self.inbox.set_withdrawals(self.journal.withdrawals)
        self.inbox.ingestor.remembered_columns = self.stored.column_mappings
        return Change(journal=bool(entries) or self._last_action != last_action)

    def _settle(self, progress: Progress) -> Change:
        """Save and review what has changed, and only then show it."""
        change = Change()
        try:
            for _ in range(_REVIEW_TRIES):
                change |= self._catch_up() | self._reload()
                change |= self._publish()
                change |= self._review(progress)
                if self.reviewer.save(self._outside_version):
                    break
            change |= Change(journal=bool(self.journal.reread()))
            self._record_fault = None
        except WorkspaceError as error:
            self._record_fault = f"{error} Events are still assessed, but their record is not being kept."
            change |= self._publish()
        settings = replace(self._plain_settings, held_colours=self.reviewer.held)
        self.settings = self.settings if settings == self.settings else settings
        self.catalog = self.inbox.catalog
        return change

    def _publish(self) -> Change:
        change = self.inbox.publish()
        if change.event_ids:
            self._cache.forget(change.event_ids)
            self._primary_ids = None
            self.reviewer.ask_for(change.event_ids)
        if (settings := self.settings_under(self.stored)) != self._plain_settings:
            self._plain_settings = settings
            self.reviewer.ask_for_all()
        return change

    def _review(self, progress: Progress) -> Change:
        at = self.now()
        return self.reviewer.review(
            lambda event: self.assess(event, self._plain_settings, at).colour, at, self.clock.now(), progress
        )

    def _announce(self, change: Change) -> None:
        for callback in list(self._subscribers.values()) if change != Change() else ():
            try:
                callback(change)
            except Exception:  # One broken tab must not keep the news from the others.
                _log.exception("A subscriber to the desk failed.")

    def _watch(self) -> None:
        last_failure = None
        for hints in ticks(self.inbox.served.folders(), self._stop):
            try:
                with self.changing():
                    self.inbox.read_served(hints)
            except Exception as error:  # A desk that has silently stopped is worse than any one failure.
                if repr(error) != last_failure:
                    _log.exception("The desk could not catch up, and will keep trying.")
                last_failure = repr(error)


def _foreign_part(file: ReadFile) -> ReadFile:
    """Return a file as the other kind of desk sees it: as an upload with only the messages of that kind."""
    return ReadFile(replace(file.arrival, path=UPLOADED), file.data, FileContents(file.contents.foreign))
