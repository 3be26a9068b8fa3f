"""The actions by which an analyst can change a colour.

They all take one path through the desk. `Desk.preview` says which events an action would change, and
`Desk.apply` carries it out and logs it with the action that undoes it. The workspace stores that as JSON, so
the tags and fields here are part of its format.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from typing import TYPE_CHECKING, NamedTuple

import msgspec

from closepass.common.errors import InputError
from closepass.messages import Event, check_columns
from closepass.results.wording import count_text
from closepass.settings import Settings
from closepass.workspace import JournalAction, Note, StoredSettings, Withdrawal, withdrawing
from closepass.workspace.intake.file_ingestor import ReadFile
from closepass.workspace.intake.remapping import with_mapping_changed
from closepass.workspace.records import Anchor, FileKey
from closepass.workspace.stored_settings import COLUMN_MAPPINGS, Difference, Setting

if TYPE_CHECKING:
    from closepass.desk.desk import Desk

_CHANGED_SINCE = "That setting has been changed again since, so nothing was done."


class WhatIf(NamedTuple):
    """The events and settings that a desk would have after an action."""

    events: Sequence[Event]
    settings: Settings
    # The event whose colour would no longer be held.
    accepted_id: str | None = None


class AnalystAction(msgspec.Struct, frozen=True, tag=True, tag_field="action"):
    """The base of all actions. Each raises `InputError` if it cannot be done, and then changes nothing."""

    @property
    def text(self) -> str:
        """The action in words, as an order: "Set the radius of LARKSAT to 2 m."."""
        raise NotImplementedError

    @property
    def can_be_undone(self) -> bool:
        return True

    @property
    def overwrites(self) -> bool:
        """Whether it replaces so much that the analyst should be asked, even if no colour changes."""
        return False

    def what_if(self, desk: Desk) -> WhatIf:
        raise NotImplementedError

    def write(self, desk: Desk, time: datetime, author: str | None) -> AnalystAction | None:
        """Write the action to the workspace, inside a transaction. Return the action that undoes it."""
        raise NotImplementedError

    def follow_up(self, desk: Desk) -> None:
        """Do whatever must wait until that transaction has committed."""


class ChangeSettings(AnalystAction, frozen=True):
    """Changes thresholds, radii, the fleet, the size table, or which ephemerides are confirmed."""

    description: str
    differences: tuple[Difference, ...]
    # An object in whose events' records the change is also entered.
    object_id: str | None = None
    replaces_entries: bool = False

    @property
    def text(self) -> str:
        return self.description

    @property
    def overwrites(self) -> bool:
        return self.replaces_entries

    def what_if(self, desk: Desk) -> WhatIf:
        return WhatIf(desk.catalog.events, desk.settings_under(self._changed(desk.stored)))

    def write(self, desk: Desk, time: datetime, author: str | None) -> AnalystAction:
        self._changed(desk.stored).save(desk.workspace, self.differences)
        if self.object_id:
            note = Note(time, self.text, author, action=JournalAction.SETTING)
            desk.workspace.journal.add(Anchor.of_object(self.object_id), note)
        back = tuple(each._replace(before=each.after, after=each.before) for each in self.differences)
        return ChangeSettings(f"Undo “{self.text.removesuffix('.')}”.", back, self.object_id)

    def _changed(self, stored: StoredSettings) -> StoredSettings:
        if not stored.still_has(self.differences):
            raise InputError(_CHANGED_SINCE)
        changed = stored.with_differences(self.differences)
        if any(
            each.setting in (Setting.THRESHOLDS, Setting.DEFAULTS, Setting.SATELLITE)
            for each in self.differences
        ):
            changed.fleet.check_against(changed.thresholds)
        return changed


class ChooseSeries(AnalystAction, frozen=True):
    """Pins a series or adopts a trial, so that it sets the colour. A `name` of None takes that back."""

    kind: JournalAction
    anchor: Anchor
    name: str | None
    # Whose colour it sets, in words.
    subject: str
    # For an action that undoes another: the choice that must still be in force.
    in_place_of: str | msgspec.UnsetType | None = msgspec.UNSET

    @property
    def text(self) -> str:
        series = f"“{self.name}”" if self.name else "the unnamed series"
        if self.kind is JournalAction.PIN:
            return f"Unpin {self.subject}." if self.name is None else f"Pin {self.subject} to {series}."
        if self.name is None:
            return f"Take back the trial burn that was adopted for {self.subject}."
        return f"Adopt the burn of {series} for {self.subject}."

    def what_if(self, desk: Desk) -> WhatIf:
        key, chosen = self._key(desk), desk.journal.chosen_series(self.kind)
        self._check_replaces(chosen.pop(key, None))
        if self.name is not None:
            chosen[key] = self.name
        if self.kind is JournalAction.PIN:
            return WhatIf(desk.catalog.events, replace(desk.settings, pinned_series=chosen))
        return WhatIf(desk.catalog.events, replace(desk.settings, adopted_trials=chosen))

    def write(self, desk: Desk, time: datetime, author: str | None) -> AnalystAction:
        earlier = desk.journal.chosen_series(self.kind).get(self._key(desk))
        self._check_replaces(earlier)
        desk.workspace.journal.add(
            self.anchor, Note(time, self.text, author, action=self.kind, data=self.name)
        )
        return msgspec.structs.replace(self, name=earlier, in_place_of=self.name)

    def _check_replaces(self, chosen: str | None) -> None:
        if self.in_place_of not in (msgspec.UNSET, chosen):
            raise InputError(_CHANGED_SINCE)

    def _key(self, desk: Desk) -> str:
        if self.anchor.object_id:
            return self.anchor.object_id
        if event := desk.inbox.grouper.event_at(self.anchor):
            return event.id
        raise InputError("That event is no longer in the list.")


class Withdraw(AnalystAction, frozen=True):
    """Takes a message, or files, out of their events. They stay on the disk."""

    withdrawal: Withdrawal

    @property
    def text(self) -> str:
        return f"Withdraw {self.withdrawal.subject}: {self.withdrawal.reason}"

    def what_if(self, desk: Desk) -> WhatIf:
        withdrawals = *desk.journal.withdrawals.values(), self.withdrawal
        return WhatIf(desk.inbox.events_if(withdrawals=withdrawals), desk.settings)

    def write(self, desk: Desk, time: datetime, author: str | None) -> AnalystAction:
        withdrawal = replace(self.withdrawal, time=time, author=author)
        number = desk.workspace.journal.add_withdrawal(withdrawal)
        note = Note(
            time, f"Withdrew {withdrawal.subject}: {withdrawal.reason}", author, action=JournalAction.WITHDRAW
        )
        for anchor in withdrawing.anchors(desk.inbox, withdrawal):
            desk.workspace.journal.add(anchor, note)
        return Restore(number, withdrawal.subject)


class Restore(AnalystAction, frozen=True):
    """Ends the withdrawal with this number."""

    number: int
    subject: str
    reason: str = ""

    @property
    def text(self) -> str:
        return f"Restore {self.subject}{self._ending}"

    def what_if(self, desk: Desk) -> WhatIf:
        ended = self._withdrawal(desk)
        others = (each for each in desk.journal.withdrawals.values() if each is not ended)
        return WhatIf(desk.inbox.events_if(withdrawals=others), desk.settings)

    def write(self, desk: Desk, time: datetime, author: str | None) -> AnalystAction:
        withdrawal = self._withdrawal(desk)
        desk.workspace.journal.end_withdrawal(self.number)
        note = Note(time, f"Restored {self.subject}{self._ending}", author, action=JournalAction.RESTORE)
        for anchor in withdrawing.anchors(desk.inbox, withdrawal):
            desk.workspace.journal.add(anchor, note)
        return Withdraw(withdrawal)

    @property
    def _ending(self) -> str:
        return f": {self.reason}" if self.reason else "."

    def _withdrawal(self, desk: Desk) -> Withdrawal:
        if (withdrawal := desk.journal.withdrawals.get(self.number)) is None:
            raise InputError(f"No withdrawal with the number {self.number} is in force.")
        return withdrawal


class Dismiss(AnalystAction, frozen=True):
    """Takes rejected files off the list, so that they cast no doubt on any event.

    It can also put them back.
    """

    keys: tuple[FileKey, ...]
    # The name of the first of them.
    name: str
    dismissed: bool = True

    @property
    def text(self) -> str:
        others = f" and {count_text(len(self.keys) - 1, 'other')}" if self.keys[1:] else ""
        return f"{'Dismiss' if self.dismissed else 'List again'} the rejected file {self.name}{others}."

    def what_if(self, desk: Desk) -> WhatIf:
        return WhatIf(desk.inbox.events_if(dismissed=dict.fromkeys(self.keys, self.dismissed)), desk.settings)

    def write(self, desk: Desk, time: datetime, author: str | None) -> AnalystAction:
        desk.inbox.require_saved()
        if not any(map(desk.inbox.rejected_files.get, self.keys)):
            raise InputError(f"{self.name} has been mended or has changed since, so nothing was done.")
        for key in self.keys:
            desk.workspace.rejected.set_dismissed(key, self.dismissed)
        return msgspec.structs.replace(self, dismissed=not self.dismissed)

    def follow_up(self, desk: Desk) -> None:
        desk.inbox.rejected_files.reload()


class MapColumns(AnalystAction, frozen=True):
    """Adds a column mapping (`old` is None), corrects one, or removes one (`new` is None).

    Every table that it bears on is read again. `source` names a rejected table that must become readable.
    """

    old: dict[str, str] | None
    new: dict[str, str] | None
    source: str | None = None

    @property
    def text(self) -> str:
        if self.new is None:
            return f"Remove the column mapping {mapping_text(self.old or {})}."
        if self.old is None:
            return f"Read tables with the columns {mapping_text(self.new)}."
        names = (name for name in self.old | self.new if self.old.get(name) != self.new.get(name))
        changes = (
            f"{name} from {self.old.get(name, 'none')} to {self.new.get(name, 'none')}" for name in names
        )
        return f"Correct a column mapping: {', '.join(changes)}."

    def what_if(self, desk: Desk) -> WhatIf:
        return WhatIf(desk.inbox.events_if(reread=self._reread(desk)), desk.settings)

    def write(self, desk: Desk, time: datetime, author: str | None) -> AnalystAction:
        desk.inbox.require_saved()
        desk.inbox.remapping.store(self._reread(desk))
        mappings = with_mapping_changed(desk.stored.column_mappings, self.old, self.new)
        desk.workspace.update_settings({COLUMN_MAPPINGS: mappings or None})
        return MapColumns(self.new, self.old)

    def follow_up(self, desk: Desk) -> None:
        desk.inbox.remapping.take_over(self.old, self.new)

    def _reread(self, desk: Desk) -> list[ReadFile]:
        """Return the files as they would be read, or raise `InputError` if the new mapping does not work."""
        check_columns(self.new or {})
        if self.old is not None and self.old not in desk.inbox.remapping.mappings_in_use():
            raise InputError("That column mapping has been changed since, so nothing was done.")
        files = desk.inbox.remapping.reread(self.old, self.new)
        if self.source is not None:
            updates = (each for file in files for each in (*file.contents.updates, *file.contents.foreign))
            if not any(update.source.startswith(self.source) for update in updates):
                reasons = (
                    each
                    for file in files
                    for each in file.contents.rejected
                    if each.source.startswith(self.source)
                )
                raise InputError(
                    next(
                        (each.reason for each in reasons),
                        f"{self.source} is no longer at hand. Open it again.",
                    )
                )
        for arrival, _, contents in files if self.old and self.new else ():
            held = desk.inbox.cache.files.get(arrival.sha256)
            # A file is left with no mapping if none of its tables can be read.
            if held and self.old in held.arrivals[0].columns and contents.rejected and not arrival.columns:
                raise InputError(f"{contents.rejected[0].source}: {contents.rejected[0].reason}")
        return files


class AcceptColour(AnalystAction, frozen=True):
    """Accepts a better colour that is being held back for want of a cause."""

    event_id: str
    subject: str

    @property
    def text(self) -> str:
        return f"Accept the better colour of {self.subject}."

    @property
    def can_be_undone(self) -> bool:
        return False

    def what_if(self, desk: Desk) -> WhatIf:
        return WhatIf(desk.catalog.events, desk.settings, self.event_id)

    def write(self, desk: Desk, time: datetime, author: str | None) -> None:
        event = desk.find(self.event_id)
        if event is None or self.event_id not in desk.settings.held_colours:
            raise InputError("No colour is being held for that event.")
        desk.reviewer.accept(event)


def mapping_text(mapping: dict[str, str]) -> str:
    return ", ".join(f"{name} = {header}" for name, header in mapping.items())


def decode_action(data: bytes) -> AnalystAction:
    return msgspec.json.decode(
        data, type=ChangeSettings | ChooseSeries | Withdraw | Restore | Dismiss | MapColumns
    )
