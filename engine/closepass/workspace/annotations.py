"""What analysts add: statuses, notes, radii, settings and models."""

import threading
from collections.abc import Iterator
from typing import Any

from closepass.workspace.records import Anchor, Change, Note
from closepass.workspace.store import Workspace


class Annotations:
    """A copy in memory of two workspaces: the lasting one, and over it one for simulated data."""

    def __init__(self, workspace: Workspace | None) -> None:
        self.scratch = Workspace(None)
        self.lasting = workspace or Workspace(None)
        self.radii_m: dict[str, float] = {}
        self.settings: dict[str, Any] = {}
        self.model_checksums: dict[str, str] = {}
        self._note_counts = dict.fromkeys([self.lasting, self.scratch], 0)
        self._notes: dict[str, tuple[tuple[Anchor, Note], ...]] = {}  # by pair
        self._lock = threading.Lock()

    def home(self, simulated: bool) -> Workspace:
        return self.scratch if simulated else self.lasting

    def notes_of(self, pair: str) -> tuple[tuple[Anchor, Note], ...]:
        return self._notes.get(pair, ())

    def reread(self) -> Change:
        with self._lock:
            new_notes = list(self._new_notes())
            before = self.radii_m, self.settings, self.model_checksums
            after = (
                self.lasting.radii_m() | self.scratch.radii_m(),
                self.lasting.settings(),
                self.lasting.model_checksums() | self.scratch.model_checksums(),
            )
            self.radii_m, self.settings, self.model_checksums = after
            return Change(journal=bool(new_notes), settings=after != before)

    def _new_notes(self) -> Iterator[Note]:
        for workspace, count in self._note_counts.items():
            for anchor, note in workspace.notes(skip=count):
                self._notes[anchor.pair] = (*self.notes_of(anchor.pair), (anchor, note))
                self._note_counts[workspace] += 1
                yield note
