"""How the sources and the alerts are doing, for the page, the digest and a monitor."""

from datetime import datetime, timedelta
from typing import NamedTuple

from closepass.desk.desk_file import Channel, Source
from closepass.desk.store import DeskStore, PendingAlert
from closepass.results.wording import count_text, duration_text

_FAILURES_TO_BE_DOWN = 3


class Condition(NamedTuple):
    """How one source or channel is doing, with a sentence that says so."""

    name: str
    text: str
    has_fault: bool = False
    # Whether the fault has lasted long enough for somebody to be told.
    is_down: bool = False
    last_delivery: datetime | None = None


def source_status(source: Source, store: DeskStore, now: datetime) -> Condition:
    state = store.source(source.key)
    heard = state.last_delivery or state.first_try
    is_silent = heard is not None and now - heard > timedelta(hours=source.silent_hours)
    if state.last_delivery:
        text = (
            f"{source.name} last delivered {duration_text((now - state.last_delivery) / timedelta(1))} ago."
        )
    else:
        text = f"{source.name} has delivered nothing yet."
    text += f" The last fetch failed: {state.error}." if state.error else ""
    is_down = is_silent or state.was_refused or state.failures >= _FAILURES_TO_BE_DOWN
    return Condition(source.name, text, is_down or bool(state.error), is_down, state.last_delivery)


def channel_status(channel: Channel, unsent: list[PendingAlert]) -> Condition:
    waiting = [pending for pending in unsent if pending.channel == channel.key]
    failed = [pending for pending in waiting if pending.error]
    if not failed:
        return Condition(channel.name, f"{channel.name}: no alert has failed.")
    count = count_text(len(waiting), "alert")
    text = f"{channel.name}: {count} not sent, and being tried again: {failed[-1].error}."
    return Condition(channel.name, text, True, failed[0].tries >= _FAILURES_TO_BE_DOWN)
