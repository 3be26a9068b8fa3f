"""What the providers' clients share: every request is counted on disk before it is made."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from datetime import datetime, timedelta
from typing import Any, ClassVar

from closepass.desk.desk_file import Source
from closepass.desk.network import Failure, Reply, client_for, request
from closepass.desk.sources.records import FetchedMessage
from closepass.desk.store import DeskStore
from closepass.results.wording import minute_text

# Each fetch goes back this far before the last one ended, because messages can appear late.
OVERLAP = timedelta(days=1)
_LONGEST_WAIT = timedelta(seconds=90)


class Provider(ABC):
    """The client of one source. `LIMITS` gives the most requests that it allows in each span of time."""

    LIMITS: ClassVar[Mapping[timedelta, int]]
    IN_ORDER: ClassVar[bool]  # whether pages come oldest first, so that the cursor may follow each

    def __init__(self, source: Source, store: DeskStore, stop: threading.Event | None = None) -> None:
        self.source, self.store = source, store
        self._stop = stop or threading.Event()
        self._client = client_for(source.address)
        self._logged_in_until: datetime | None = None

    def close(self) -> None:
        self._client.close()

    @abstractmethod
    def pages(self, since: datetime) -> Iterator[list[FetchedMessage]]:
        """Yield every message created after `since`, some more than once. Raises `Failure`."""

    @abstractmethod
    def _log_in(self) -> timedelta:
        """Give the client its credentials, and say how long they last."""

    def _get(self, url: str, **options: Any) -> Reply:
        """Make a request as a client that is logged in.

        A lapsed login is renewed once, and never in a loop.
        """
        self._be_logged_in()
        reply = self._request("GET", url, **options)
        if reply.status == 401:
            self._renew_login()
            reply = self._request("GET", url, **options)
        if reply.status in (401, 403):
            self._logged_in_until = None
            raise Failure(f"this account may not read these messages (HTTP {reply.status})", is_refusal=True)
        if reply.status not in (200, 204):
            raise Failure(f"the server answered HTTP {reply.status}")
        return reply

    def _be_logged_in(self) -> None:
        if self._logged_in_until is None or self.store.clock.now() >= self._logged_in_until:
            self._renew_login()

    def _renew_login(self) -> None:
        self._logged_in_until, started = None, self.store.clock.now()
        self._logged_in_until = started + self._log_in()

    def _request(self, method: str, url: str, **options: Any) -> Reply:
        while wait := self.store.claim_request(self.source.account, self.LIMITS, self.store.clock.now()):
            if wait > _LONGEST_WAIT or self._stop.wait(wait.total_seconds()):
                raise Failure(
                    f"its rate limit allows no request until {minute_text(self.store.clock.now() + wait)}"
                )
        reply = request(self._client, method, url, **options)
        if reply.status == 429 or b"violated your query rate limit" in reply.body[:2000]:
            raise Failure("the provider says that its rate limit was passed", is_refusal=True)
        return reply
