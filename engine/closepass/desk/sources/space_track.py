"""Space-Track's classes `cdm` and `cdm_public`."""

import re
from collections.abc import Generator, Iterator
from datetime import datetime, timedelta
from typing import ClassVar

from closepass.desk.network import Failure, login_refused, secret
from closepass.desk.sources.provider import Provider
from closepass.desk.sources.records import FetchedMessage, records_in
from closepass.results.wording import minute_text

PAGE, _LARGEST_PAGE = 500, 32_000
_RATION = {timedelta(hours=23, minutes=30): 3}  # with some slack for a scheduler that runs early
_SECOND = timedelta(seconds=1)
_CLASSES = {"cdm": ("expandedspacedata", "CREATION_DATE"), "cdm_public": ("basicspacedata", "CREATED")}
_LOGIN_FAILED = re.compile(rb'"Login"\s*:\s*"Failed"', re.IGNORECASE)


class SpaceTrack(Provider):
    # It asks for fewer than 30 a minute and 300 an hour.
    LIMITS: ClassVar = {timedelta(seconds=61): 29, timedelta(minutes=61): 299}
    IN_ORDER = True

    def pages(self, since: datetime) -> Iterator[list[FetchedMessage]]:
        """By time, since paging by offset is unconfirmed. The server may cap its pages below the limit."""
        since, limit, longest, crowded = since.replace(microsecond=0), PAGE, 0, None
        self._claim_ration()
        page = self._query(since, limit)
        while page:
            yield page
            may_be_full, longest = len(page) >= longest, max(longest, len(page))
            newest = max((each.created for each in page if each.created), default=since)
            # A page may end amid the messages of one second, so the next starts before it.
            if (again := newest.replace(microsecond=0) - _SECOND) > since:
                since, limit = again, PAGE
            elif len(page) >= limit and limit < _LARGEST_PAGE:
                limit *= 4
            elif not may_be_full or (yield from self._by_offset(since, page)) or newest <= since:
                break
            else:
                since, page = newest, self._query(newest, limit)
                crowded = crowded or (newest if page else None)
                continue
            page = self._query(since, limit)
        if crowded:
            raise Failure(f"one page cannot hold all that was created at {minute_text(crowded)}")

    def _claim_ration(self) -> None:
        """Count this fetch against the three a day.

        It counts once it has logged in, even if it then fails.
        """
        if not self.source.is_rationed:
            return
        now, key = self.store.clock.now(), self.source.key
        if wait := self.store.claim_request(key, _RATION, now, count=False):
            raise Failure(f"it allows three fetches a day, and the next at {minute_text(now + wait)}")
        self._be_logged_in()
        self.store.claim_request(key, _RATION, now)

    def _by_offset(
        self, since: datetime, first: list[FetchedMessage]
    ) -> Generator[list[FetchedMessage], None, bool]:
        """Yield the pages after one whose messages all have the same time. Return whether there were any."""
        seen, offset = {each.name for each in first}, len(first)
        while len(first) > 1:
            try:
                page = self._query(since, f"{len(first)},{offset}")
            except Failure as failure:
                if failure.is_refusal or offset > len(first):
                    raise
                break  # the server knows no offsets
            if seen.issuperset(each.name for each in page):
                break
            yield page
            seen.update(each.name for each in page)
            offset += len(page)
        return offset > len(first)

    def _query(self, since: datetime, limit: int | str) -> list[FetchedMessage]:
        controller, created = _CLASSES[self.source.message_class]
        reply = self._get(
            f"{self.source.address}/{controller}/query/class/{self.source.message_class}"
            f"/{created}/%3E{since.replace(tzinfo=None).isoformat()}/orderby/{created}%20asc/limit/{limit}"
            "/format/json/emptyresult/show"
        )
        is_empty = reply.status == 204 or reply.body.strip(b'" \r\n').upper() == b"NO RESULTS RETURNED"
        return [] if is_empty else records_in(reply.body)

    def _log_in(self) -> timedelta:
        form = dict(zip(("identity", "password"), map(secret, self.source.variables), strict=True))
        reply = self._request("POST", f"{self.source.address}/ajaxauth/login", data=form)
        if reply.status in (401, 403) or _LOGIN_FAILED.search(reply.body):
            raise login_refused(self.source.variables)
        if reply.status != 200:
            raise Failure(f"the server answered the login with HTTP {reply.status}")
        return timedelta(minutes=110)  # its cookie lapses after two idle hours
