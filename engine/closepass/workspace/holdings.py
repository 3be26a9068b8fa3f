"""The message files that an inbox holds, kept in step with its workspace."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable
from datetime import UTC, datetime

from closepass.messages import Catalog, Rejection, pair_key, read_bytes
from closepass.messages.reading import Reading
from closepass.progress import Progress, silent
from closepass.workspace import readings
from closepass.workspace.database import storable
from closepass.workspace.ledger import HeldFile, Ledger
from closepass.workspace.outbox import Outbox
from closepass.workspace.problems import Origin, Problems
from closepass.workspace.records import UPLOADED, Arrival, Change, checksum
from closepass.workspace.store import DamagedCopy, Workspace

_VERSIONS_COMPARED = 8


class Holdings:
    """Not thread-safe, except that `catalog`, `archived_ids` and the ledger may be read at any time.

    A message stays once it has been read, even if its file is deleted or overwritten. The exception is a
    file that grows: its earlier bytes, which may have ended in mid-number, give way to the whole.
    """

    def __init__(self, workspace: Workspace | None) -> None:
        self.catalog = Catalog()
        self.archived_ids: frozenset[str] = frozenset()
        self.ledger = Ledger()
        self.outbox = Outbox(workspace)
        self.rejected = Problems()
        self.skipped = Problems()
        self._files: dict[str, HeldFile] = {}  # by checksum
        # By path, and by inode so that a file can be followed through a rename.
        self._versions: dict[Hashable, deque[Arrival]] = defaultdict(lambda: deque(maxlen=_VERSIONS_COMPARED))

    def take_upload(self, name: str, data: bytes) -> tuple[HeldFile, bool]:
        """Returns what the file holds, and whether these bytes were known."""
        arrival = _arriving(name, data, UPLOADED)
        duplicate = arrival.sha256 in self._files
        reading = self._read(arrival, data, quiet=False)
        self.rejected.replace(Origin.UPLOAD, name, reading.rejected)
        file = HeldFile([arrival], reading.updates, reading.rejected, current=True)
        if file.updates:
            self._admit(file, data, places=[])
        return file, duplicate

    def take_served(
        self, name: str, data: bytes, path: str, inode: Hashable, *, quiet: bool, tick: Callable[[], None]
    ) -> None:
        arrival = _arriving(name, data, path)
        reading = self._read(arrival, data, quiet=quiet, tick=tick)
        self.rejected.replace(Origin.PATH, path, reading.rejected)
        self.skipped.replace(Origin.PATH, path, reading.skipped)
        places: list[Hashable] = [arrival.path, inode] if inode else [arrival.path]
        outgrown = self._outgrown(places, data)
        # Bytes that replace real messages are kept even if they cannot be read.
        replaces_real = any(not self._files[earlier.sha256].is_simulated for earlier in outgrown)
        for earlier in outgrown:
            self._release(earlier)
            self.outbox.withdraw(earlier)
        if reading.updates or replaces_real:
            self._admit(HeldFile([arrival], reading.updates, reading.rejected, current=True), data, places)

    def read_workspace(self, workspace: Workspace, progress: Progress = silent) -> None:
        """Catch up with what an earlier run or another process stored."""
        known = self.outbox.stored
        stored = {arrival.key: arrival for arrival in workspace.arrivals()}
        self.ledger.remember_ids(workspace.event_ids())
        for key in known.keys() - stored.keys():
            self._release(known.pop(key))
        unread = [arrival for key, arrival in stored.items() if key not in known]
        for index, arrival in enumerate(unread):
            progress(index / len(unread), "Opening the workspace")
            self._restore(arrival, workspace)
            known[arrival.key] = arrival

    def publish(self) -> Change:
        """Save what is new, and only then show it. If saving fails it is shown all the same, and says so."""
        self.ledger.note_rejected(self.rejected.all())
        changed_ids, made = self.ledger.regroup()
        self.outbox.keep_event_ids({each.id: pair_key(each.latest) for each in made if not each.simulated})
        self.outbox.flush()
        self.rejected.replace(Origin.WORKSPACE, "", self.outbox.failure)
        rest = self.rejected.all(), self.skipped.all(), self.ledger.archived_ids
        if not changed_ids and rest == (self.catalog.rejected, self.catalog.skipped, self.archived_ids):
            return Change()
        self.archived_ids = frozenset(self.ledger.archived_ids)
        self.catalog = Catalog(self.ledger.events() if changed_ids else self.catalog.events, *rest[:2])
        return Change(frozenset(changed_ids), catalog=True)

    def _read(
        self, arrival: Arrival, data: bytes, *, quiet: bool, tick: Callable[[], None] = lambda: None
    ) -> Reading:
        known = self._files.get(arrival.sha256)
        if known and known.updates and not known.withheld:
            return Reading(updates=known.updates, rejected=known.rejections)
        reading = Reading(tick)
        reading.add(arrival.name, data, quiet=quiet)
        return reading

    def _outgrown(self, places: list[Hashable], data: bytes) -> list[Arrival]:
        """Earlier versions of this file, under any name, that are only the start of `data`."""
        earlier = dict.fromkeys(each for place in places for each in self._versions.get(place, ()))
        return [
            each
            for each in earlier
            if each.size < len(data)
            and each.sha256 in self._files
            and checksum(memoryview(data)[: each.size]) == each.sha256
        ]

    def _admit(self, file: HeldFile, data: bytes, places: list[Hashable]) -> None:
        (arrival,) = file.arrivals
        is_new = arrival.sha256 not in self._files
        is_saved = arrival.key in self.outbox.stored and not is_new
        self._hold(file, places)
        if not (is_saved or file.is_simulated):
            self.outbox.keep(arrival, data)
            if is_new:
                self.outbox.keep_reading(arrival, file.updates, file.rejections)

    def _restore(self, arrival: Arrival, workspace: Workspace) -> None:
        uploaded = arrival.path == UPLOADED
        places: list[Hashable] = [] if uploaded else [arrival.path]
        if known := self._files.get(arrival.sha256):
            self._hold(HeldFile([arrival], known.updates, known.rejections, uploaded), places)
            return
        try:
            data = workspace.file(arrival.sha256)
        except DamagedCopy as error:
            self.rejected.replace(Origin.WORKSPACE, arrival.sha256, [Rejection(arrival.name, str(error))])
            return
        if data is None:  # withdrawn a moment ago
            return
        if reading := workspace.reading(arrival):
            updates, rejections = readings.from_json(reading)
        else:
            updates, rejections = read_bytes(arrival.name, data)
            self.outbox.keep_reading(arrival, updates, rejections)
        real = [update for update in updates if not update.simulated]
        self._hold(HeldFile([arrival], real, rejections, uploaded, withheld=len(real) < len(updates)), places)
        if not updates:
            self.rejected.replace(Origin.WORKSPACE, arrival.sha256, rejections)

    def _hold(self, file: HeldFile, places: list[Hashable]) -> None:
        (arrival,) = file.arrivals
        held = self._files.get(arrival.sha256)
        if held is None or held.updates is not file.updates:
            if held:
                self.ledger.remove(held)
                file.arrivals = held.arrivals
            held = self._files[arrival.sha256] = file
            self.ledger.add(file)
        if all(each.path != arrival.path for each in held.arrivals):
            held.arrivals.append(arrival)
        if file.current:
            self.ledger.make_current(held)
        self.rejected.replace(Origin.WORKSPACE, arrival.sha256)
        for place in places:
            self._add_version(self._versions[place], arrival)

    def _add_version(self, versions: deque[Arrival], arrival: Arrival) -> None:
        for earlier in versions:
            # An unreadable version is no longer worth listing once another has taken its place.
            if earlier.sha256 in self._files:
                self.rejected.replace(Origin.WORKSPACE, earlier.sha256)
        if all(each.key != arrival.key for each in versions):
            versions.append(arrival)

    def _release(self, arrival: Arrival) -> None:
        if file := self._files.get(arrival.sha256):
            if remaining := [each for each in file.arrivals if each.path != arrival.path]:
                file.arrivals = remaining
                return
            self.ledger.remove(self._files.pop(arrival.sha256))
        self.rejected.replace(Origin.WORKSPACE, arrival.sha256)


def _arriving(name: str, data: bytes, path: str) -> Arrival:
    return Arrival(checksum(data), len(data), storable(name), storable(path), datetime.now(UTC))
