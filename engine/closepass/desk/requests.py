"""Turning what an analyst asks for into an action. Nothing here changes the desk.

A function returns None where what is asked for is the case already.
"""

import math
from collections.abc import Iterable
from dataclasses import replace
from pathlib import PurePath
from typing import Any

from closepass.common.errors import InputError
from closepass.desk.actions import AcceptColour, ChangeSettings, ChooseSeries, Dismiss, Restore, Withdraw
from closepass.desk.desk import Desk
from closepass.fleet import Fleet, Sizes
from closepass.messages import Event, SpaceObject, Update
from closepass.results.levels import Thresholds
from closepass.results.wording import count_text
from closepass.workspace import JournalAction, RejectedFile, StoredSettings, withdrawing
from closepass.workspace.records import Anchor, checked_text
from closepass.workspace.stored_settings import Difference, Setting

_MOST_NAMED = 8


def set_radius(desk: Desk, body: SpaceObject, radius_m: float | None) -> ChangeSettings | None:
    """Set an object's own radius for all of its events. None goes back to the fleet's or the messages'."""
    if radius_m is not None and not 0 < radius_m < math.inf:
        raise InputError(f"The radius must be a positive number of metres, not {radius_m}.")
    radii_m = {key: each for key, each in desk.stored.radii_m.items() if key != body.id}
    name = desk.settings.fleet.name_of(body)
    text = f"Remove the radius that was set for {name}."
    if radius_m is not None:
        radii_m[body.id], text = float(radius_m), f"Set the radius of {name} to {radius_m:g} m."
    differences = desk.stored.differences_to(replace(desk.stored, radii_m=radii_m))
    return ChangeSettings(text, tuple(differences), body.id) if differences else None


def edit_fleet(desk: Desk, fleet: Fleet, thresholds: Thresholds | None = None) -> ChangeSettings | None:
    """Keep an edited copy of the fleet that is in use, and perhaps other thresholds for the whole desk."""
    changed = desk.stored.with_fleet(fleet, edited=desk.settings.fleet)
    return _change(desk, replace(changed, thresholds=thresholds or changed.thresholds))


def set_thresholds(desk: Desk, thresholds: Thresholds) -> ChangeSettings | None:
    return _change(desk, replace(desk.stored, thresholds=thresholds))


def open_fleet_file(desk: Desk, name: str, data: bytes) -> ChangeSettings | None:
    """Take a fleet file's satellites. Those that were entered by hand, and that it does not list, stay."""
    file = Fleet.from_bytes(name, data)
    changed = desk.stored.with_fleet_file(file)
    changed.fleet.check_against(changed.thresholds, name)
    if not (differences := desk.stored.differences_to(changed)):
        return None
    sentences = [f"Open the fleet file {PurePath(name).name}.", *_sentences(differences)]
    if kept := [
        each.name or key for key, each in changed.fleet.satellites.items() if key not in file.satellites
    ]:
        sentences.append(f"Keep {_some_of(kept)}, which the file does not list.")
    replaces = any(each.before and each.setting is not Setting.FLEET_FILE for each in differences)
    return ChangeSettings(" ".join(sentences), tuple(differences), replaces_entries=replaces)


def open_size_table(desk: Desk, name: str, data: bytes) -> ChangeSettings | None:
    sizes = Sizes.from_bytes(name, data)
    text = f"Open the size table {PurePath(name).name}, of {count_text(len(sizes.by_id), 'object')}."
    return _change(desk, replace(desk.stored, sizes=sizes), text)


def remove_size_table(desk: Desk) -> ChangeSettings | None:
    return _change(desk, replace(desk.stored, sizes=None), "Remove the size table.")


def confirm_ephemerides(desk: Desk, names: Iterable[str]) -> ChangeSettings | None:
    """Say that these ephemerides are the orbit being flown, and no trials."""
    names = sorted(names)
    confirmed = desk.stored.operational_ephemerides.union(names)
    text = f"Confirm that the ephemeris {' and '.join(names)} is operational."
    return _change(desk, replace(desk.stored, operational_ephemerides=confirmed), text)


def pin_series(desk: Desk, event: Event, name: str | None, *, satellite: bool = False) -> ChooseSeries | None:
    """Let one series set the colour of this event, or of all of its `satellite`'s events. None unpins."""
    ours = desk.settings.fleet.own(event)[0]
    if name == desk.settings.pinned_series.get(ours.id if satellite else event.id):
        return None
    _check_series(event, name, trial=False)
    if satellite:
        subject = f"every event of {desk.settings.fleet.name_of(ours)}"
        return ChooseSeries(JournalAction.PIN, Anchor.of_object(ours.id), name, subject)
    return ChooseSeries(JournalAction.PIN, Anchor.of(event.latest), name, _names(desk, event))


def adopt_trial(desk: Desk, event: Event, name: str | None) -> ChooseSeries | None:
    """Let a trial burn set the colour, because it will be flown. None takes that back."""
    if name == desk.settings.adopted_trials.get(event.id):
        return None
    _check_series(event, name, trial=True)
    return ChooseSeries(JournalAction.ADOPT, Anchor.of(event.latest), name, _names(desk, event))


def withdraw_message(desk: Desk, update: Update, reason: str) -> Withdraw:
    return Withdraw(withdrawing.of_message(desk.inbox, update, reason, desk.clock.now(), desk.settings.fleet))


def withdraw_files(desk: Desk, checksums: Iterable[str], reason: str) -> Withdraw:
    with desk.exclusive():
        return Withdraw(withdrawing.of_files(desk.inbox, checksums, reason, desk.clock.now()))


def files_uploaded_with(desk: Desk, sha256: str) -> list[str]:
    """Return the checksums of a file and of the others in its upload, for `withdraw_files`."""
    with desk.exclusive():
        return withdrawing.upload_of(desk.inbox, sha256)


def restore(desk: Desk, number: int, reason: str = "") -> Restore:
    if (withdrawal := desk.journal.withdrawals.get(number)) is None:
        raise InputError(f"No withdrawal with the number {number} is in force.")
    return Restore(number, withdrawal.subject, reason.strip() and checked_text("reason", reason))


def dismiss(files: Iterable[RejectedFile]) -> Dismiss | None:
    """Dismiss these rejected files. One that is listed only while it is served must be moved away instead."""
    kept = [each for each in files if each.kept]
    return (
        Dismiss(tuple(each.arrival.key for each in kept), PurePath(kept[0].arrival.name).name)
        if kept
        else None
    )


def accept_colour(desk: Desk, event: Event) -> AcceptColour:
    return AcceptColour(event.id, _names(desk, event))


def _change(desk: Desk, changed: StoredSettings, text: str | None = None) -> ChangeSettings | None:
    differences = desk.stored.differences_to(changed)
    return (
        ChangeSettings(text or " ".join(_sentences(differences)), tuple(differences)) if differences else None
    )


def _sentences(differences: list[Difference]) -> list[str]:
    """Describe changes to the thresholds and the fleet."""
    sentences, added, removed = [], [], []
    has_thresholds = any(each.setting is Setting.THRESHOLDS for each in differences)
    for setting, key, before, after in differences:
        if setting is Setting.DEFAULTS and has_thresholds:
            # The form sets the desk's thresholds and the defaults' together, and one sentence says both.
            before, after = (
                {key: each[key] for key in each if key not in ("red", "green")} for each in (before, after)
            )
            if before == after:
                continue
        name = (after or before or {}).get("name", key) if setting is Setting.SATELLITE else "all satellites"
        if setting is Setting.THRESHOLDS:
            sentences.append(f"Set the desk's thresholds: {_changed_values(before, after)}.")
        elif setting is Setting.RADIUS:
            sentences.append(f"Remove the radius of {before:g} m that was set for {key}.")
        elif setting is Setting.SATELLITE and after is None:
            removed.append(name)
        elif setting is Setting.SATELLITE and before is None:
            added.append(name)
        elif setting in (Setting.SATELLITE, Setting.DEFAULTS):
            sentences.append(f"Change {name}: {_changed_values(before, after)}.")
    if more := sentences[_MOST_NAMED:]:
        sentences[_MOST_NAMED:] = [f"Make {count_text(len(more), 'other change')}."]
    if removed:
        sentences.insert(0, f"Remove {_some_of(removed)} from the fleet.")
    if added:
        sentences.insert(0, f"Add {_some_of(added)} to the fleet.")
    return sentences


def _changed_values(before: dict[str, Any], after: dict[str, Any]) -> str:
    def shown(value: Any) -> str:
        return "not set" if value is None else f"{value:g}" if isinstance(value, float) else str(value)

    keys = (key for key in before | after if before.get(key) != after.get(key))
    return ", ".join(
        "other blackouts"
        if key == "blackouts"
        else f"{key} from {shown(before.get(key))} to {shown(after.get(key))}"
        for key in keys
    )


def _some_of(names: list[str]) -> str:
    more = f" and {count_text(len(names) - _MOST_NAMED, 'other')}" if names[_MOST_NAMED:] else ""
    return ", ".join(names[:_MOST_NAMED]) + more


def _names(desk: Desk, event: Event) -> str:
    return " / ".join(map(desk.settings.fleet.name_of, desk.settings.fleet.own(event)))


def _check_series(event: Event, name: str | None, *, trial: bool) -> None:
    if name is not None and not any(each.series == name and each.trial == trial for each in event.updates):
        raise InputError(f"This event has no {'trial' if trial else 'operational series'} called {name!r}.")
