"""One fetch from one source. Its cursor moves only past messages that have been kept."""

import threading
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from pathlib import Path

from closepass.common.errors import InputError
from closepass.common.files import write_atomically
from closepass.desk.desk_file import Source
from closepass.desk.network import Failure, secret
from closepass.desk.sources.provider import OVERLAP, Provider
from closepass.desk.sources.records import FetchedMessage
from closepass.desk.sources.space_track import SpaceTrack
from closepass.desk.sources.tracss import Tracss
from closepass.desk.store import DeskStore
from closepass.results.wording import minute_text

# A function that keeps messages and returns how many were new. It raises if any could not be kept.
Keep = Callable[[list[FetchedMessage]], int]

# A provider holds years, and the oldest come first. No screening looks further ahead than this.
_FIRST_FETCH = timedelta(days=10)
_EVERYTHING = datetime(2000, 1, 1, tzinfo=UTC)
_FIRST_RETRY = timedelta(minutes=5)


def provider_for(source: Source, store: DeskStore, stop: threading.Event | None = None) -> Provider:
    return {"space-track": SpaceTrack, "tracss": Tracss}[source.kind](source, store, stop)


def fetch(provider: Provider, keep: Keep) -> int:
    """Fetch once, and return the number of new messages. A failure is recorded, and then raised."""
    source, store = provider.source, provider.store
    started = store.clock.now()
    state = store.source(source.key)
    if source.is_provider and state.was_refused and state.due and started < state.due:
        raise Failure(
            f"{state.error}; to protect the account, it is not tried until {minute_text(state.due)}"
        )
    # The next try is set first, so that a server that keeps being killed and restarted does not keep
    # fetching.
    retry = min(_FIRST_RETRY * 2 ** min(state.failures, 10), source.interval)
    store.keep_source(source.key, first_try=state.first_try or started, last_try=started, due=started + retry)
    try:
        new = _fetch_pages(provider, keep, started)
    except (Failure, InputError, OSError) as error:
        failure = error if isinstance(error, Failure) else Failure(f"its messages could not be kept: {error}")
        wait = min(timedelta(hours=1), source.interval) if failure.is_refusal else timedelta()
        store.keep_source(
            source.key,
            due=store.clock.now() + max(retry, wait),
            failures=state.failures + 1,
            error=str(failure),
            was_refused=failure.is_refusal,
        )
        raise failure from None
    done = {"failures": 0, "error": None, "was_refused": False}
    store.keep_source(source.key, last_success=store.clock.now(), due=started + source.interval, **done)
    return new


def into_folder(folder: Path) -> Keep:
    """Return a function that keeps each message as a file in `folder`."""

    def keep(records: list[FetchedMessage]) -> int:
        new = [record for record in records if not (folder / record.name).exists()]
        for record in new:
            folder.mkdir(parents=True, exist_ok=True)
            write_atomically(folder / record.name, record.data)
        return len(new)

    return keep


def _fetch_pages(provider: Provider, keep: Keep, started: datetime) -> int:
    source, store = provider.source, provider.store
    for variable in source.variables:
        secret(variable)
    cursor, new = store.source(source.key).cursor, 0
    seen: set[str] = set()
    first = started - _FIRST_FETCH if source.is_provider else _EVERYTHING
    for page in provider.pages(min(cursor, started) - OVERLAP if cursor else first):
        unseen = {each.name: each for each in page if each.name not in seen}
        seen |= unseen.keys()
        if kept := keep(list(unseen.values())):
            new += kept
            store.keep_source(source.key, last_delivery=store.clock.now())
        # A message dated in the future must not carry the cursor past those still to come.
        times = (each.created for each in page if each.created and each.created <= started)
        cursor = max((*times, *filter(None, [cursor])), default=None)
        if provider.IN_ORDER:
            store.keep_source(source.key, cursor=cursor)
    store.keep_source(source.key, cursor=cursor)
    return new
