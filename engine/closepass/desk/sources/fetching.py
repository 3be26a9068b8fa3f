"""One fetch from one source. The cursor moves only past messages that have been kept."""

import threading
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from pathlib import Path

from closepass.common.errors import InputError
from closepass.common.files import write_atomically
from closepass.desk.desk_file import Source
from closepass.desk.memory import Memory
from closepass.desk.network import Failure, secret
from closepass.desk.sources.provider import OVERLAP, Provider
from closepass.desk.sources.records import Record
from closepass.desk.sources.space_track import SpaceTrack
from closepass.desk.sources.tracss import Tracss
from closepass.results.wording import minute_text

# Keeps the records, and says how many were new. It raises if any could not be kept.
Keep = Callable[[list[Record]], int]

# A provider holds years, and the oldest come first. No screening looks further ahead than this.
_FIRST_FETCH = timedelta(days=10)
_EVERYTHING = datetime(2000, 1, 1, tzinfo=UTC)
_FIRST_RETRY = timedelta(minutes=5)


def provider_for(source: Source, memory: Memory, stop: threading.Event | None = None) -> Provider:
    return {"space-track": SpaceTrack, "tracss": Tracss}[source.kind](source, memory, stop)


def fetch(provider: Provider, keep: Keep) -> int:
    """The count of new messages. A `Failure` is recorded, with when to try again, and raised."""
    source, memory, started = provider.source, provider.memory, datetime.now(UTC)
    state = memory.source(source.key)
    if source.is_provider and state.was_refused and state.due and started < state.due:
        raise Failure(
            f"{state.error}; to protect the account, it is not tried until {minute_text(state.due)}"
        )
    # Set first, so that a server that is killed and restarted in a loop does not fetch in one.
    retry = min(_FIRST_RETRY * 2 ** min(state.failures, 10), source.interval)
    memory.keep_source(
        source.key, first_try=state.first_try or started, last_try=started, due=started + retry
    )
    try:
        new = _fetch_pages(provider, keep, started)
    except (Failure, InputError, OSError) as error:
        failure = error if isinstance(error, Failure) else Failure(f"its messages could not be kept: {error}")
        wait = min(timedelta(hours=1), source.interval) if failure.is_refusal else timedelta()
        memory.keep_source(
            source.key,
            due=datetime.now(UTC) + max(retry, wait),
            failures=state.failures + 1,
            error=str(failure),
            was_refused=failure.is_refusal,
        )
        raise failure from None
    done = {"failures": 0, "error": None, "was_refused": False}
    memory.keep_source(source.key, last_success=datetime.now(UTC), due=started + source.interval, **done)
    return new


def into_folder(folder: Path) -> Keep:
    def keep(records: list[Record]) -> int:
        new = [record for record in records if not (folder / record.name).exists()]
        for record in new:
            folder.mkdir(parents=True, exist_ok=True)
            write_atomically(folder / record.name, record.data)
        return len(new)

    return keep


def _fetch_pages(provider: Provider, keep: Keep, started: datetime) -> int:
    source, memory = provider.source, provider.memory
    for variable in source.variables:
        secret(variable)
    cursor, new = memory.source(source.key).cursor, 0
    seen: set[str] = set()
    first = started - _FIRST_FETCH if source.is_provider else _EVERYTHING
    for page in provider.pages(min(cursor, started) - OVERLAP if cursor else first):
        unseen = {each.name: each for each in page if each.name not in seen}
        seen |= unseen.keys()
        if kept := keep(list(unseen.values())):
            new += kept
            memory.keep_source(source.key, last_delivery=datetime.now(UTC))
        # A message dated in the future must not carry the cursor past those still to come.
        times = (each.created for each in page if each.created and each.created <= started)
        cursor = max((*times, *filter(None, [cursor])), default=None)
        if provider.IN_ORDER:
            memory.keep_source(source.key, cursor=cursor)
    memory.keep_source(source.key, cursor=cursor)
    return new
