"""Which stored messages are in memory: fetched from the workspace by event, and let go of once past.

One rule keeps colours right. With any update of a chain of TCAs, all that are stored for it are in memory.
"""

import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace

from closepass.common.constants import SECONDS_PER_DAY
from closepass.messages import Rejection, Update, pair_key, read_bytes
from closepass.workspace.intake.ledger import HeldFile, Ledger, Part, split
from closepass.workspace.intake.outbox import Outbox
from closepass.workspace.intake.problems import Origin, Problems
from closepass.workspace.records import UPLOADED, Arrival, Item, Span, chains
from closepass.workspace.storage.database import WorkspaceError
from closepass.workspace.storage.store import DamagedCopy, Workspace

PAST_AFTER_S = SECONDS_PER_DAY  # since TCA
MESSAGES_IN_MEMORY = 2_000  # past events fill up to this
# A workspace within both is shown whole: about 2,000 CDMs, or a long table, whose rows are quick to load.
SMALL_MESSAGES, _SMALL_BYTES = 25_000, 20_000_000
_LOCK_S = 0.02
_LARGE_FILE_BYTES = 1_000_000  # its checksum is verified once, and not for each of its events


class Shelf:
    """Not thread-safe, except that the ledger may be read at any time."""

    def __init__(
        self, workspace: Workspace | None, is_served: Callable[[str], bool] = lambda path: False
    ) -> None:
        self.ledger = Ledger()
        self.outbox = Outbox(workspace)
        self.rejected = Problems()
        self.files: dict[str, HeldFile] = {}  # by checksum
        self._workspace = workspace
        self._is_served = is_served
        self._wanted: list[tuple[Span, bool]] = []  # and whether its events have changed
        self._removed: set[str] = set()  # files that the workspace has until the outbox is flushed
        self._read_again: dict[str, list[Part]] = {}
        self._unreachable: tuple[Rejection, ...] = ()

    def want(self, spans: Iterable[Span], *, changed: bool = False) -> None:
        """Have the next `settle` load these whole and, if `changed`, index their events."""
        if self._workspace:
            self._wanted += [(span, changed) for span in spans]

    def want_current(self, workspace: Workspace, now_s: float) -> None:
        """All that is not past and, as far as there is room, what was received last."""
        coming = workspace.index.spans_since(now_s - PAST_AFTER_S)
        self.want(coming)
        room = _room(workspace) - len(coming)
        for span, count in workspace.index.last_received(len(coming) + room if room > 0 else 0):
            if room > 0 and span.last_s < now_s - PAST_AFTER_S:
                self.want([span])
                room -= count

    def ask(self, query: Callable[[Workspace], list]) -> list:
        """The workspace's answer. If it has none, new messages are still shown, and the cause too."""
        if self._workspace and not self._unreachable:
            try:
                return query(self._workspace)
            except WorkspaceError as error:
                self._unreachable = (Rejection("workspace", f"{error} Earlier messages may be missing."),)
        return []

    def snapshot(self) -> AbstractContextManager[None]:
        return self._workspace.snapshot() if self._workspace else nullcontext()

    def open(self, sha256: str) -> HeldFile | None:
        """A file that is held or stored, with no more of its parts than are in memory already."""
        if sha256 not in self.files and sha256 not in self._removed:
            arrivals = self.ask(lambda workspace: self._intact(workspace, sha256))
            if arrivals:
                self.files[sha256] = HeldFile(arrivals, self._is_current(arrivals), saved=True)
        return self.files.get(sha256)

    def hold(self, file: HeldFile, parts: list[Part], *, changed: bool) -> None:
        """Put a file's parts in the ledger. If they have `changed`, the workspace is to have them too."""
        self.files[file.sha256] = file
        self._removed.discard(file.sha256)
        if changed:
            self.want([span for span, _ in file.parts], changed=True)
            self.ledger.remove(file.parts.values())
        for part in parts:
            if part.key not in file.parts:
                self.ledger.add(part)
                self.want([part.span], changed=changed and file.saved)
            file.parts[part.key].wanted_s = part.wanted_s

    def save_parts(self, file: HeldFile, parts: list[Part], *, unprune: bool, vital: bool = True) -> None:
        first = file.arrivals[0]
        real = {part.span: part.updates for part in parts if not part.updates[0].simulated}
        self.outbox.put(lambda store: store.index.set_parts(first, real, unprune=unprune), vital=vital)

    def remove(self, arrival: Arrival) -> None:
        """From memory and from the workspace, with its messages unless they also came another way."""
        self.outbox.put(lambda workspace: workspace.remove_file(arrival))
        self.rejected.replace(Origin.WORKSPACE, arrival.sha256)
        file = self.open(arrival.sha256)
        if file and (remaining := [each for each in file.arrivals if each.path != arrival.path]):
            file.arrivals = remaining
            return
        self.want(self.ask(lambda workspace: workspace.index.spans_of(arrival.sha256)), changed=True)
        self._removed.add(arrival.sha256)
        if file:
            self.want([span for span, _ in file.parts], changed=file.saved)
            self.ledger.remove(self.files.pop(file.sha256).parts.values())

    def take_stored(self, workspace: Workspace, sha256: str) -> None:
        """A file that another process stored."""
        if file := self.files.get(sha256):
            file.arrivals = workspace.arrivals_of(sha256) or file.arrivals
            if self._is_current(file.arrivals):
                self.ledger.make_current(file)
        self.want(workspace.index.spans_of(sha256))

    def index(self, workspace: Workspace, sha256: str) -> None:
        """Read a stored file that has no parts yet."""
        if file := self.open(sha256):
            self.outbox.size += file.arrivals[0].size
            parts = self._read(workspace, file)
            self.hold(file, parts, changed=True)
            if parts:
                self.save_parts(file, parts, unprune=False, vital=False)

    def drop_removed(self, workspace: Workspace) -> None:
        """Let go of what another process removed."""
        for sha256, file in list(self.files.items()):
            if file.saved and (arrivals := workspace.arrivals_of(sha256)):
                file.arrivals = arrivals
                pruned = set(workspace.index.spans_of(sha256, pruned=True))
                self.ledger.remove(part for part in file.parts.values() if part.span in pruned)
            elif file.saved:
                self.ledger.remove(self.files.pop(sha256).parts.values())
                self.rejected.replace(Origin.WORKSPACE, sha256)

    def settle(self) -> set[str]:
        """Load what is wanted, group it, and save what is new. Returns the ids of the events that changed."""
        wanted, self._wanted, self._unreachable = self._wanted, [], ()
        changed_spans = []
        for span, wishes in self._in_snapshots(chains(wanted, lambda wish: wish[0])):
            whole = self._load(span)
            if any(changed for _, changed in wishes):
                changed_spans.append(whole)
        stored_ids = set()
        for pair in self._in_snapshots([pair for pair in self.ledger.touched if self.ledger.parts_of(pair)]):
            ids = self.ask(lambda workspace: workspace.index.event_ids(pair))  # noqa: B023 - asked at once
            self.ledger.remember_ids(pair, ids)
            stored_ids.update(ids)
        self.ledger.note_rejected(self.rejected.all())
        changed_ids, made = self.ledger.regroup()
        new_ids = {each.id: pair_key(each.latest) for each in made if not each.latest.simulated}
        self._save_events(changed_spans, {key: new_ids[key] for key in new_ids.keys() - stored_ids})
        if self._unreachable:
            self._wanted = wanted
        self.outbox.flush()
        if self.outbox.is_empty:
            self._removed.clear()
        self._read_again.clear()
        self.rejected.replace(Origin.WORKSPACE, "", self.outbox.failure or self._unreachable)
        return changed_ids

    def put_away(self, now_s: float, stays: Callable[[Part], bool], room: int | None = None) -> None:
        """Let go of past events, the longest unheard of first, until `room` holds the rest."""
        if not (self._workspace and self.outbox.is_empty):
            return
        room = _room(self._workspace) if room is None else room
        past = [
            parts
            for span, parts in (self.ledger.chains() if self.ledger.update_count > room else ())
            if span.last_s < now_s - PAST_AFTER_S
            and not any(stays(part) or part.updates[0].simulated for part in parts)
        ]
        for parts in sorted(past, key=_last_heard_of):
            if self.ledger.update_count > room:
                self.ledger.remove(parts)
        for sha256, file in list(self.files.items()):
            if not file.parts and file.arrivals[0].size < _LARGE_FILE_BYTES:
                del self.files[sha256]

    def _in_snapshots(self, items: list[Item]) -> Iterator[Item]:
        """The work on each sees one state. Several share a lock, but not for so long as to hold up others."""
        waiting = deque(items)
        while waiting:
            with self.snapshot():
                until_s = time.monotonic() + _LOCK_S
                yield waiting.popleft()
                while waiting and time.monotonic() < until_s:
                    yield waiting.popleft()

    def _save_events(self, spans: list[Span], pairs_by_new_id: dict[str, str]) -> None:
        events = {
            span: [
                event
                for event in self.ledger.events_of(span.pair)
                if not event.latest.simulated and span.meets(Span.of(event.latest))
            ]
            for span in spans
        }

        def write(workspace: Workspace) -> None:
            for event_id, pair in pairs_by_new_id.items():
                workspace.index.add_event_id(event_id, pair)
            for span, in_span in events.items():
                workspace.index.set_events(span, in_span)

        if events or pairs_by_new_id:
            self.outbox.put(write, vital=self.outbox.has_vital)

    def _load(self, span: Span) -> Span:
        """Load the whole chain that a span lies in, and return the chain's."""
        while True:
            found = self.ask(lambda workspace: workspace.index.parts_meeting(span))  # noqa: B023 - at once
            whole = Span.over([span, *(each for _, each in found)])
            if whole == span:
                break
            span = whole
        for sha256, part_span in found:
            if (file := self.open(sha256)) and (part_span, False) not in file.parts:
                for part in self.ask(lambda workspace: self._stored(workspace, file, part_span)):  # noqa: B023
                    if part.key not in file.parts:
                        self.ledger.add(part)
        return span

    def _stored(self, workspace: Workspace, file: HeldFile, span: Span) -> list[Part]:
        if updates := workspace.index.updates(file.arrivals[0], span):
            return [Part(file, span, updates)]
        if file.sha256 not in self._read_again:
            self._read_again[file.sha256] = parts = self._read(workspace, file)
            # A file that this version cannot read keeps its place, so that it is listed with its event.
            if parts:
                self.save_parts(file, parts, unprune=False, vital=False)
        return [part for part in self._read_again[file.sha256] if part.span.meets(span)]

    def _read(self, workspace: Workspace, file: HeldFile) -> list[Part]:
        first = file.arrivals[0]
        data = workspace.file(first.sha256) or b""
        updates, rejections = read_bytes(first.name, data, columns=first.columns)
        if not updates and all(_is_last_version(workspace, each) for each in file.arrivals):
            self.rejected.replace(Origin.WORKSPACE, first.sha256, rejections)
        return split([each for each in as_received(updates, first) if not each.simulated], file)

    def _intact(self, workspace: Workspace, sha256: str) -> list[Arrival]:
        arrivals = workspace.arrivals_of(sha256)
        try:
            return arrivals if arrivals and workspace.file(sha256) is not None else []
        except DamagedCopy as error:
            self.rejected.replace(Origin.WORKSPACE, sha256, [Rejection(arrivals[0].name, str(error))])
            return []

    def _is_current(self, arrivals: list[Arrival]) -> bool:
        return any(each.path == UPLOADED or self._is_served(each.path) for each in arrivals)


def as_received(updates: list[Update], arrival: Arrival) -> list[Update]:
    times = arrival.receipts(len(updates))
    return [replace(update, received=time) for update, time in zip(updates, times, strict=True)]


def _room(workspace: Workspace) -> int:
    return (
        SMALL_MESSAGES if workspace.index.holds_at_most(SMALL_MESSAGES, _SMALL_BYTES) else MESSAGES_IN_MEMORY
    )


def _is_last_version(workspace: Workspace, arrival: Arrival) -> bool:
    """An unreadable version is not worth listing once another has taken its place."""
    return arrival.path == UPLOADED or workspace.arrivals_at(arrival.path, 1) == [arrival]


def _last_heard_of(parts: list[Part]) -> tuple[float, float]:
    return max(
        (max(each.wanted_s, each.file.arrivals[0].received.timestamp()), each.span.last_s) for each in parts
    )
