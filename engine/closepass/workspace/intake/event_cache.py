"""Which of the stored messages are in memory. They are fetched by event, and let go of once they are past.

One rule keeps the colours right: if any update of a chain of TCAs is in memory, then so are all the updates
that are stored for that chain.
"""

import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator

from closepass.common.constants import SECONDS_PER_DAY
from closepass.messages import Rejection, pair_key
from closepass.workspace.intake.event_grouper import EventGrouper
from closepass.workspace.intake.message_files import FilePart, MessageFile, parts_of, read_arrival
from closepass.workspace.intake.write_queue import WriteQueue
from closepass.workspace.records import UPLOADED, Arrival, Item, Span, chains
from closepass.workspace.storage.database import WorkspaceError
from closepass.workspace.storage.store import DamagedCopy, Workspace

# An event is past this long after its TCA.
PAST_AFTER_S = SECONDS_PER_DAY
# Past events stay in memory until this many messages are there.
MESSAGES_IN_MEMORY = 2_000
# A workspace within both limits is shown whole. That is about 2,000 CDMs, or a long table.
SMALL_MESSAGES, _SMALL_BYTES = 25_000, 20_000_000
_LONGEST_LOCK_S = 0.02
# A file this large stays known while none of its parts is in memory, so its checksum is verified only once.
_LARGE_FILE_BYTES = 1_000_000


class EventCache:
    """Moves messages between the workspace and an `EventGrouper`. Only one thread may use it at a time.

    A workspace that lasts only in memory stores no messages, since the grouper holds them already.
    """

    def __init__(
        self,
        workspace: Workspace,
        grouper: EventGrouper,
        writes: WriteQueue,
        is_served: Callable[[str], bool] = lambda path: False,
    ) -> None:
        # The next two are by checksum.
        self.files: dict[str, MessageFile] = {}
        self.unreadable: dict[str, list[Rejection]] = {}
        # Why the workspace could not be read at the last try.
        self.fault: str | None = None
        self._workspace, self._grouper, self._writes, self._is_served = workspace, grouper, writes, is_served
        # The spans that the next `settle` loads, each with whether its events have changed.
        self._wanted: list[tuple[Span, bool]] = []
        # Files that are removed, but that the workspace still has until the queue is flushed.
        self._removed: set[str] = set()
        self._read_again: dict[str, list[FilePart]] = {}

    @property
    def stores_files(self) -> bool:
        return self._workspace.is_lasting

    def want(self, spans: Iterable[Span], *, changed: bool = False) -> None:
        """Have the next `settle` load these spans whole and, if they have `changed`, index their events."""
        if self._workspace.is_lasting:
            self._wanted += [(span, changed) for span in spans]

    def want_current(self, now_s: float) -> None:
        """Ask for every event that is not past and, as far as there is room, for those received last."""
        coming = self._workspace.index.spans_since(now_s - PAST_AFTER_S)
        self.want(coming)
        room = self._room() - len(coming)
        for span, count in self._workspace.index.last_received(len(coming) + room if room > 0 else 0):
            if room > 0 and span.last_s < now_s - PAST_AFTER_S:
                self.want([span])
                room -= count

    def ask(self, query: Callable[[Workspace], list]) -> list:
        """Return the workspace's answer. If it fails, note the fault and go on, so new messages are shown."""
        if self._workspace.is_lasting and not self.fault:
            try:
                return query(self._workspace)
            except WorkspaceError as error:
                self.fault = f"{error} Earlier messages may be missing."
        return []

    def store(self, write: Callable[[Workspace], None], size: int = 0, *, vital: bool = True) -> None:
        """Queue a write of messages or of their index."""
        if self._workspace.is_lasting:
            self._writes.put(write, size, vital=vital)

    def open(self, sha256: str) -> MessageFile | None:
        """Return a file that is held or stored, without loading any more of its parts."""
        if sha256 not in self.files and sha256 not in self._removed:
            arrivals = self.ask(lambda _: self._arrivals_if_intact(sha256))
            if arrivals:
                self.files[sha256] = MessageFile(arrivals, self._is_current(arrivals))
        return self.files.get(sha256)

    def data_of(self, file: MessageFile) -> bytes | None:
        return file.data or self._workspace.file(file.sha256)

    def hold(self, file: MessageFile, parts: list[FilePart], *, changed: bool) -> None:
        """Give a file's parts to the grouper. If they have `changed`, they replace those that it has."""
        self.files[file.sha256] = file
        self._removed.discard(file.sha256)
        if changed:
            self.want(file.parts, changed=True)
            self._grouper.remove(file.parts.values())
        for part in parts:
            if part.span not in file.parts:
                self._grouper.add(part)
                self.want([part.span], changed=changed)
            file.parts[part.span].wanted_s = part.wanted_s

    def save_parts(
        self, file: MessageFile, parts: list[FilePart], *, unprune: bool, vital: bool = True
    ) -> None:
        first, by_span = file.arrivals[0], {part.span: part.updates for part in parts}
        self.store(lambda workspace: workspace.index.set_parts(first, by_span, unprune=unprune), vital=vital)

    def want_stored_spans(self, sha256: str) -> None:
        """Have the events be indexed again that a stored file has been part of until now."""
        self.want(self.ask(lambda workspace: workspace.index.spans_of(sha256)), changed=True)

    def remove(self, arrival: Arrival) -> None:
        """Remove an arrival from memory and the workspace.

        Its messages go too, unless they came another way.
        """
        self.store(lambda workspace: workspace.remove_file(arrival))
        self.unreadable.pop(arrival.sha256, None)
        file = self.open(arrival.sha256)
        if file and (remaining := [each for each in file.arrivals if each.path != arrival.path]):
            file.arrivals = remaining
            return
        self.want_stored_spans(arrival.sha256)
        self._removed.add(arrival.sha256)
        if file:
            self.want(file.parts, changed=True)
            self._grouper.remove(self.files.pop(file.sha256).parts.values())

    def take_stored(self, sha256: str) -> None:
        """Ask for the events of a file that another process has stored."""
        if file := self.files.get(sha256):
            file.arrivals = self._workspace.arrivals_of(sha256) or file.arrivals
            if self._is_current(file.arrivals):
                self._grouper.make_current(file)
        self.want(self._workspace.index.spans_of(sha256))

    def index(self, sha256: str) -> None:
        """Read a stored file that has no parts yet, as after an upgrade."""
        if file := self.open(sha256):
            self._writes.size += file.arrivals[0].size
            parts = self._read(file)
            self.hold(file, parts, changed=True)
            if parts:
                self.save_parts(file, parts, unprune=False, vital=False)

    def drop_outdated(self) -> None:
        """Let go of what another process has removed, and load again what it has read with other columns."""
        for sha256, file in list(self.files.items()):
            arrivals = self._workspace.arrivals_of(sha256)
            if not arrivals:
                self._grouper.remove(self.files.pop(sha256).parts.values())
                self.unreadable.pop(sha256, None)
                continue
            if arrivals[0].columns != file.arrivals[0].columns:
                self._grouper.remove(file.parts.values())
                self.want(self._workspace.index.spans_of(sha256))
            file.arrivals = arrivals
            pruned = set(self._workspace.index.spans_of(sha256, pruned=True))
            self._grouper.remove(part for part in file.parts.values() if part.span in pruned)

    def settle(self, rejected: Callable[[], Iterable[Rejection]] = tuple) -> set[str]:
        """Load what is wanted, group it, and save what is new. Return the ids of the events that changed.

        `rejected` gives all rejections. It is asked after the loading, which may add to them.
        """
        grouper = self._grouper
        wanted, self._wanted, self.fault = self._wanted, [], None
        changed_spans = []
        for span, wishes in self._in_snapshots(chains(wanted, lambda wish: wish[0])):
            whole = self._load(span)
            if any(changed for _, changed in wishes):
                changed_spans.append(whole)
        stored_ids = set()
        pairs = [
            pair for pair in grouper.touched_pairs if self._workspace.is_lasting and grouper.parts_of(pair)
        ]
        for pair in self._in_snapshots(pairs):
            ids = self.ask(lambda workspace: workspace.index.event_ids(pair))  # noqa: B023 - It is called at once.
            grouper.remember_ids(pair, ids)
            stored_ids.update(ids)
        grouper.set_rejected(rejected())
        changed_ids, made = grouper.regroup()
        pairs_by_new_id = {each.id: pair_key(each.latest) for each in made if each.id not in stored_ids}
        self._save_events(changed_spans, pairs_by_new_id)
        if self.fault:
            self._wanted = wanted
        self._writes.flush()
        if self._writes.is_empty:
            self._removed.clear()
        self._read_again.clear()
        return changed_ids

    def evict(self, now_s: float, stays: Callable[[FilePart], bool], room: int | None = None) -> None:
        """Let go of past events until at most `room` messages remain, the longest unused first."""
        if not (self._workspace.is_lasting and self._writes.is_empty):
            return
        room = self._room() if room is None else room
        past = [
            parts
            for span, parts in (self._grouper.chains() if self._grouper.update_count > room else ())
            if span.last_s < now_s - PAST_AFTER_S and not any(map(stays, parts))
        ]
        for parts in sorted(past, key=_last_heard_of):
            if self._grouper.update_count > room:
                self._grouper.remove(parts)
        for sha256, file in list(self.files.items()):
            if not file.parts and file.arrivals[0].size < _LARGE_FILE_BYTES:
                del self.files[sha256]

    def _room(self) -> int:
        is_small = self._workspace.index.holds_at_most(SMALL_MESSAGES, _SMALL_BYTES)
        return SMALL_MESSAGES if is_small else MESSAGES_IN_MEMORY

    def _in_snapshots(self, items: list[Item]) -> Iterator[Item]:
        """Yield each item inside a snapshot. Several share one, but not for so long as to hold up others."""
        waiting = deque(items)
        while waiting:
            with self._workspace.snapshot():
                until_s = time.monotonic() + _LONGEST_LOCK_S
                yield waiting.popleft()
                while waiting and time.monotonic() < until_s:
                    yield waiting.popleft()

    def _save_events(self, spans: list[Span], pairs_by_new_id: dict[str, str]) -> None:
        """Queue the new ids, and the rows by which the events in these spans can be searched for."""
        events = {
            span: [each for each in self._grouper.events_of(span.pair) if span.meets(Span.of(each.latest))]
            for span in spans
        }

        def write(workspace: Workspace) -> None:
            for event_id, pair in pairs_by_new_id.items():
                workspace.index.add_event_id(event_id, pair)
            for span, in_span in events.items():
                workspace.index.set_events(span, in_span)

        if events or pairs_by_new_id:
            self.store(write, vital=self._writes.has_vital)

    def _load(self, span: Span) -> Span:
        """Load the whole chain that a span lies in, and return the chain's span."""
        while True:
            found = self.ask(lambda workspace: workspace.index.parts_meeting(span))  # noqa: B023
            whole = Span.over([span, *(each for _, each in found)])
            if whole == span:
                break
            span = whole
        for sha256, part_span in found:
            if (file := self.open(sha256)) and part_span not in file.parts:
                for part in self.ask(lambda _: self._stored_parts(file, part_span)):  # noqa: B023
                    if part.span not in file.parts:
                        self._grouper.add(part)
        return span

    def _stored_parts(self, file: MessageFile, span: Span) -> list[FilePart]:
        """Return a file's parts in a span: from its stored reading if that holds, or else from its bytes."""
        if updates := self._workspace.index.updates(file.arrivals[0], span):
            return [FilePart(file, span, updates)]
        if file.sha256 not in self._read_again:
            self._read_again[file.sha256] = parts = self._read(file)
            # A file that this version cannot read keeps its old parts, so that it is listed with its event.
            if parts:
                self.save_parts(file, parts, unprune=False, vital=False)
        return [part for part in self._read_again[file.sha256] if part.span.meets(span)]

    def _read(self, file: MessageFile) -> list[FilePart]:
        contents = read_arrival(file.arrivals[0], self.data_of(file) or b"", simulated=False)
        if not contents.message_count and all(map(self._is_last_version, file.arrivals)):
            self.unreadable[file.sha256] = contents.rejected
        return parts_of(contents.updates, file)

    def _arrivals_if_intact(self, sha256: str) -> list[Arrival]:
        arrivals = self._workspace.arrivals_of(sha256)
        try:
            return arrivals if arrivals and self._workspace.file(sha256) is not None else []
        except DamagedCopy as error:
            self.unreadable[sha256] = [Rejection(arrivals[0].name, str(error))]
            return []

    def _is_last_version(self, arrival: Arrival) -> bool:
        """Whether no other file has taken its place. If one has, this one's faults are not worth listing."""
        return arrival.path == UPLOADED or self._workspace.arrivals_at(arrival.path, 1) == [arrival]

    def _is_current(self, arrivals: list[Arrival]) -> bool:
        return any(each.path == UPLOADED or self._is_served(each.path) for each in arrivals)


def _last_heard_of(parts: list[FilePart]) -> tuple[float, float]:
    return max(
        (max(each.wanted_s, each.file.arrivals[0].received.timestamp()), each.span.last_s) for each in parts
    )
