"""The half of an inbox that analysts write: each event's record, and the settings that all tabs share."""

import logging
import threading
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime
from types import MappingProxyType
from typing import Any

from closepass import messages
from closepass.common.errors import InputError
from closepass.fleet import Fleet, Sizes
from closepass.messages import Catalog, Event, Update, pair_key
from closepass.results.levels import Thresholds
from closepass.workspace import reopening, stored_fleet
from closepass.workspace.annotations import Annotations
from closepass.workspace.intake.holdings import Holdings
from closepass.workspace.records import MAX_NOTE_CHARACTERS, Anchor, Arrival, Change, Deed, Note, Status
from closepass.workspace.storage.database import WorkspaceError
from closepass.workspace.storage.store import Workspace

_SATELLITE = "satellite "  # before an id, in the place of a pair; no pair has a space
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class _InUse:
    """The settings that depend on which events there are."""

    sample_ids: frozenset[str] = frozenset()
    radii_m: dict[str, float] = field(default_factory=dict)
    fleet: Fleet = field(default_factory=Fleet)
    pinned_series: dict[str, str] = field(default_factory=dict)
    adopted_trials: dict[str, str] = field(default_factory=dict)


class Logbook:
    def __init__(self, holdings: Holdings, workspace: Workspace | None) -> None:
        self.workspace = workspace
        self._holdings = holdings
        self._ledger = holdings.shelf.ledger
        self._kept = Annotations(workspace)
        self._in_use = _InUse()
        self._primary_ids: frozenset[str] = frozenset()
        self._reopened_unsaved: dict[str, Note] = {}  # by event id, while the disk is full
        self._reviewing = threading.Lock()
        self._subscribers: dict[object, Callable[[Change], None]] = {}

    @property
    def catalog(self) -> Catalog:
        """A snapshot. An event that has not changed is the same object in the next one."""
        return self._holdings.catalog

    def subscribe(self, callback: Callable[[Change], None]) -> Callable[[], None]:
        """Have `callback` called after each change, on the thread that made it. Returns the way to stop."""
        token = object()
        self._subscribers[token] = callback

        def unsubscribe() -> None:
            self._subscribers.pop(token, None)

        return unsubscribe

    def arrival(self, update: Update) -> Arrival | None:
        """The name, SHA-256 and first time of receipt of the file that an update came in."""
        file = self._ledger.file_of(update)
        return file.arrivals[0] if file else None

    def as_received(self, event: Event, time: datetime) -> Event | None:
        """The event as it was known at `time`, or None if it was not."""
        return reopening.as_received(event, time, lambda update: update.received)

    def last_looked(self, analyst: str | None) -> datetime | None:
        return self._kept.lasting.journal.look(analyst or "")

    def mark_looked(self, analyst: str | None) -> None:
        try:
            self._kept.lasting.journal.set_look(analyst or "", datetime.now(UTC))
        except WorkspaceError as error:  # it only makes more look new next time
            _log.warning("%s", error)

    def journal(self, event: Event) -> tuple[Note, ...]:
        """All of the event's record, oldest first, with the series pinned for its satellite."""
        satellite = _satellite_anchor(self.fleet.own(event)[0].id, event)
        pins = [each for each in self._kept.choices if each.anchor == satellite]
        notes = self._own_notes(event)
        return tuple(
            sorted((*notes, *(each.note for each in pins)), key=lambda each: each.time) if pins else notes
        )

    def notes(self, event: Event) -> tuple[Note, ...]:
        return tuple(note for note in self._own_notes(event) if not (note.status or note.deed))

    def status(self, event: Event) -> Status:
        return next((note.status for note in reversed(self._own_notes(event)) if note.status), Status.OPEN)

    def add_note(self, event: Event, text: str, author: str | None = None) -> None:
        self._record(event, Note(datetime.now(UTC), checked_text("note", text), author))

    def set_status(self, event: Event, status: Status | str, author: str | None = None) -> None:
        if status not in list(Status):
            raise InputError(f"A status is one of {', '.join(Status)}; got {status!r}.")
        if status != self.status(event):
            closing = status == Status.CLOSED
            data = {"level": reopening.level_of(event, self.colour_settings)} if closing else None
            text = f"Status set to {status}."
            self._record(event, Note(datetime.now(UTC), text, author, Status(status), data=data))

    def plan(self, event: Event) -> Note | None:
        """The manoeuvre that was chosen last. Its `data` is the plan."""
        last = next((note for note in reversed(self._own_notes(event)) if note.deed is Deed.PLAN), None)
        return last if last and last.data is not None else None

    def choose_plan(
        self, event: Event, plan: Mapping[str, Any] | None, sentence: str, author: str | None = None
    ) -> None:
        """`plan` is JSON, and `sentence` says it in words. None drops the one that was chosen."""
        text = checked_text("plan's sentence", sentence)
        self._record(event, Note(datetime.now(UTC), text, author, deed=Deed.PLAN, data=plan))

    @property
    def pinned_series(self) -> Mapping[str, str]:
        """A series' name, by event or satellite id."""
        return MappingProxyType(self._in_use.pinned_series)

    @property
    def adopted_trials(self) -> Mapping[str, str]:
        return MappingProxyType(self._in_use.adopted_trials)

    def pin_series(
        self, event: Event, name: str | None, author: str | None = None, *, satellite: bool = False
    ) -> None:
        """Let one series set the colour of this event, or of all its satellite's. None unpins."""
        own = self.fleet.own(event)[0]
        if name == self.pinned_series.get(own.id if satellite else event.id):
            return
        _check_series(event, name, trial=False)
        whose = f"every event of {own.name}" if satellite else "this event"
        text = f"Unpinned the series of {whose}." if name is None else f"Pinned {whose} to {_label(name)}."
        anchor = _satellite_anchor(own.id, event) if satellite else None
        self._record(event, Note(datetime.now(UTC), text, author, deed=Deed.PIN, data=name), anchor)

    def adopt_trial(self, event: Event, name: str | None, author: str | None = None) -> None:
        """Let a trial burn set the colour, as it will be flown. None takes that back."""
        if name != self.adopted_trials.get(event.id):
            _check_series(event, name, trial=True)
            text = (
                "The trial burn is not adopted." if name is None else f"Adopted the burn of {_label(name)}."
            )
            self._record(event, Note(datetime.now(UTC), text, author, deed=Deed.ADOPT, data=name))

    @property
    def sample_ids(self) -> frozenset[str]:
        """The objects that only simulated events have. What is set for them ends with the run."""
        return self._in_use.sample_ids

    @property
    def fleet(self) -> Fleet:
        return self._in_use.fleet

    def set_fleet(self, fleet: Fleet) -> None:
        """Keep an edited copy of `fleet`."""
        stored_fleet.save_fleet(self._kept, fleet, edited=self.fleet, sample_ids=self.sample_ids)
        self._written()

    def import_fleet(self, name: str, data: bytes) -> None:
        """Replace the fleet with a file's. Radii that were set by themselves stay, unless it states them."""
        stored_fleet.save_fleet(
            self._kept, Fleet.from_bytes(name, data), edited=None, sample_ids=self.sample_ids
        )
        self._written()

    @property
    def sizes(self) -> Sizes | None:
        return stored_fleet.sizes_in_use(self._kept)

    def set_sizes(self, sizes: Sizes | None) -> None:
        stored_fleet.save_sizes(self._kept, sizes)
        self._written()

    def import_sizes(self, name: str, data: bytes | None) -> None:
        self.set_sizes(None if data is None else Sizes.from_bytes(name, data))

    @property
    def radii_m(self) -> Mapping[str, float]:
        """Objects' own hard-body radii, by id."""
        return MappingProxyType(self._in_use.radii_m)

    def set_radius(self, object_id: str, radius_m: float | None) -> None:
        """None goes back to what the fleet or the messages say."""
        designator = messages.object_id(object_id)
        simulated = designator in self.sample_ids
        self._kept.home(simulated).set_radius(designator, radius_m)
        if not simulated:
            self._kept.scratch.set_radius(designator, None)
        self._written()

    @property
    def settings(self) -> Mapping[str, Any]:
        return MappingProxyType(self._kept.settings)

    def update_settings(self, values: Mapping[str, Any]) -> None:
        """Keep small JSON values by name. None removes one."""
        self._kept.lasting.update_settings(values)
        self._written()

    @property
    def colour_settings(self) -> dict[str, Any]:
        """The fields of `Settings` that are kept here and bear on a colour."""
        in_use = self._in_use
        return {
            "thresholds": Thresholds(**self.settings.get("thresholds", {})),
            "object_radii_m": in_use.radii_m,
            "fleet": in_use.fleet,
            "sizes": self.sizes,
            "pinned_series": in_use.pinned_series,
            "adopted_trials": in_use.adopted_trials,
        }

    @property
    def model_checksums(self) -> Mapping[str, str]:
        """The SHA-256 of each stored model or profile, by name."""
        return MappingProxyType(self._kept.model_checksums)

    def model(self, name: str) -> bytes | None:
        return self._kept.scratch.model(name) or self._kept.lasting.model(name)

    def save_model(self, name: str, data: bytes | None, *, simulated: bool = False) -> None:
        """None removes it. One fitted to simulated data stands in for the stored one until the run ends."""
        self._kept.home(simulated).save_model(name, data)
        if not simulated:
            self._kept.scratch.save_model(name, None)
        self._written()

    def _own_notes(self, event: Event) -> list[Note]:
        pair = pair_key(event.latest)
        notes = [
            note
            for _, anchor, note in self._kept.entries_of(pair, event.latest.simulated)
            if (owner := self._ledger.event_at(anchor)) and owner.id == event.id
        ]
        return [*notes, unsaved] if (unsaved := self._reopened_unsaved.get(event.id)) else notes

    def _record(self, event: Event, note: Note, anchor: Anchor | None = None) -> None:
        self._kept.home(event.simulated).journal.add(anchor or Anchor.of(event.latest), note)
        if note.status:
            self._reopened_unsaved.pop(event.id, None)
        # A worse update may have come since the analyst's copy of the event.
        self._announce(self._kept.reread(), review={event.id} if note.status else set())

    def _written(self) -> None:
        self._announce(self._kept.reread())

    def _announce(self, change: Change, review: Iterable[str] = ()) -> None:
        """Draw the consequences of a change, and tell the subscribers of it all."""
        if change == Change() and not self._reopened_unsaved:
            return
        with self._reviewing:
            change |= Change(settings=self._derive(change))
            ids = {*change.event_ids, *review, *self._reopened_unsaved}
            events = self.catalog.events if ids or change.settings else ()
            change |= self._reopen(each for each in events if change.settings or each.id in ids)
        for callback in list(self._subscribers.values()) if change != Change() else ():
            try:
                callback(change)
            except Exception:  # one broken tab must not keep the news from the others
                _log.exception("A subscriber to the inbox failed.")

    def _derive(self, change: Change) -> bool:
        sample_ids = self.sample_ids
        if change.event_ids:
            latest = [event.latest for event in self.catalog.events]
            self._primary_ids = frozenset(each.primary.id for each in latest)
            sample_ids = _object_ids(each for each in latest if each.simulated)
            sample_ids -= _object_ids(each for each in latest if sample_ids and not each.simulated)
        chosen: dict[Deed | None, dict[str, str | None]] = {Deed.PIN: {}, Deed.ADOPT: {}}
        for _, anchor, note in self._kept.choices:
            if (satellite := anchor.pair.removeprefix(_SATELLITE)) != anchor.pair:
                if satellite in sample_ids or not anchor.simulated:
                    chosen[note.deed][satellite] = note.data
            elif event := self._ledger.event_at(anchor):
                chosen[note.deed][event.id] = note.data
        pinned, adopted = (
            {key: name for key, name in each.items() if name is not None} for each in chosen.values()
        )
        radii_m = stored_fleet.radii_in_use(self._kept, sample_ids)
        fleet = stored_fleet.fleet_in_use(self._kept, radii_m, self._primary_ids, sample_ids)
        in_use = _InUse(sample_ids, radii_m, self.fleet if fleet == self.fleet else fleet, pinned, adopted)
        if in_use == self._in_use:
            return False
        self._in_use = in_use
        return True

    def _reopen(self, events: Iterable[Event]) -> Change:
        change = Change()
        for event in events:
            try:
                change |= self._reopen_if_worse(event)
            except Exception:  # the news of the other events must still go out
                _log.exception("Whether %s must be reopened could not be told.", event.id)
        return change

    def _reopen_if_worse(self, event: Event) -> Change:
        note = self._reopened_unsaved.get(event.id)
        if note is None:
            last = next((each for each in reversed(self._own_notes(event)) if each.status), None)
            if not (last and last.status is Status.CLOSED):
                return Change()
            reason = reopening.reason_to_reopen(event, last, self.colour_settings, self._received)
            if reason is None:
                return Change()
            note = Note(datetime.now(UTC), reason, "Closepass", Status.OPEN)
        home, anchor = self._kept.home(event.simulated), Anchor.of(event.latest)
        read_up_to = self._kept.read_up_to[event.simulated]
        try:
            with home.transaction():
                # Another server may have seen it first.
                later = (each for each in home.journal.after(read_up_to) if each.note.status)
                if not any(self._ledger.event_at(each.anchor) is event for each in later):
                    home.journal.add(anchor, note)
        except WorkspaceError:
            is_news = event.id not in self._reopened_unsaved
            self._reopened_unsaved[event.id] = note
            return Change(journal=is_news)
        change = self._kept.reread()
        self._reopened_unsaved.pop(event.id, None)
        return change

    def _received(self, update: Update) -> datetime | None:
        arrival = self.arrival(update)
        return arrival.received if arrival else None


def checked_text(subject: str, text: str) -> str:
    if not text.strip():
        raise InputError(f"The {subject} is empty.")
    if len(text) > MAX_NOTE_CHARACTERS:
        raise InputError(f"A {subject} may have {MAX_NOTE_CHARACTERS:,} characters; this has {len(text):,}.")
    return text.strip()


def _satellite_anchor(satellite_id: str, event: Event) -> Anchor:
    return Anchor(_SATELLITE + satellite_id, None, 0.0, event.latest.simulated)


def _check_series(event: Event, name: str | None, *, trial: bool) -> None:
    if name is not None and not any(each.series == name and each.trial == trial for each in event.updates):
        raise InputError(f"This event has no {'trial' if trial else 'operational series'} called {name!r}.")


def _label(series: str) -> str:
    return f"“{series}”" if series else "the unnamed series"


def _object_ids(updates: Iterable[Update]) -> frozenset[str]:
    return frozenset(body.id for each in updates for body in (each.primary, each.secondary))
