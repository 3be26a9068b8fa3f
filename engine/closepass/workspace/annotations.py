"""What analysts add, as read from two workspaces: the lasting one, and one in memory for samples."""

import threading
from dataclasses import replace
from typing import Any

from closepass.workspace.records import Change, Deed, Withdrawal
from closepass.workspace.storage.journal import Entry
from closepass.workspace.storage.store import Workspace


class Annotations:
    def __init__(self, workspace: Workspace | None) -> None:
        self.scratch = Workspace(None)
        self.lasting = workspace or Workspace(None)
        self.radii_m: dict[str, float] = {}
        self.sample_radii_m: dict[str, float] = {}
        self.settings: dict[str, Any] = {}
        self.model_checksums: dict[str, str] = {}
        self.withdrawals: dict[int, Withdrawal] = {}  # those in force, by number
        self.read_up_to = {False: self.lasting.journal.last(), True: 0}  # by whether simulated
        self.choices = [
            each for each in self.lasting.journal.choices() if each.number <= self.read_up_to[False]
        ]
        self._entries: dict[tuple[str, bool], tuple[Entry, ...]] = {}  # by pair, as they are asked for
        self._lock = threading.Lock()

    def home(self, simulated: bool) -> Workspace:
        return self.scratch if simulated else self.lasting

    def entries_of(self, pair: str, simulated: bool) -> tuple[Entry, ...]:
        if (entries := self._entries.get((pair, simulated))) is None:
            with self._lock:
                stored = self.home(simulated).journal.of_pair(pair)
                entries = self._entries[pair, simulated] = tuple(
                    _placed(each, simulated) for each in stored if each.number <= self.read_up_to[simulated]
                )
        return entries

    def reread(self) -> Change:
        with self._lock:
            news = [self._read_entries(simulated) for simulated in (False, True)]
            news.append(self._read_withdrawals())
            before = self.radii_m, self.sample_radii_m, self.settings, self.model_checksums
            after = (
                self.lasting.radii_m(),
                self.scratch.radii_m(),
                self.lasting.settings(),
                self.lasting.model_checksums() | self.scratch.model_checksums(),
            )
            self.radii_m, self.sample_radii_m, self.settings, self.model_checksums = after
            return Change(journal=any(news), settings=after != before)

    def _read_entries(self, simulated: bool) -> bool:
        entries = self.home(simulated).journal.after(self.read_up_to[simulated])
        for entry in (_placed(each, simulated) for each in entries):
            if (key := (entry.anchor.pair, simulated)) in self._entries:
                self._entries[key] += (entry,)
            if entry.note.deed in (Deed.PIN, Deed.ADOPT):
                self.choices.append(entry)
            self.read_up_to[simulated] = entry.number
        return bool(entries)

    def _read_withdrawals(self) -> bool:
        found = {
            sign * number: self.withdrawals.get(sign * number)
            or replace(journal.withdrawal(number), number=sign * number)
            for sign, journal in ((1, self.lasting.journal), (-1, self.scratch.journal))
            for number in journal.withdrawal_numbers()
        }
        if found.keys() == self.withdrawals.keys():
            return False
        self.withdrawals = found
        return True


def _placed(entry: Entry, simulated: bool) -> Entry:
    return entry._replace(anchor=replace(entry.anchor, simulated=True)) if simulated else entry
