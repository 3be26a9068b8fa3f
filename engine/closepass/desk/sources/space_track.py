"""Space-Track's classes `cdm` and `cdm_public`."""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import ClassVar

from closepass.desk.network import Failure, secret
from closepass.desk.sources.provider import Provider
from closepass.desk.sources.records import Record, records_in

PAGE, _LARGEST_PAGE = 500, 32_000
_SECOND = timedelta(seconds=1)
_CLASSES = {"cdm": ("expandedspacedata", "CREATION_DATE"), "cdm_public": ("basicspacedata", "CREATED")}
_LOGIN_FAILED = re.compile(rb'"Login"\s*:\s*"Failed"', re.IGNORECASE)


class SpaceTrack(Provider):
    # It asks for fewer than 30 a minute and 300 an hour.
    LIMITS: ClassVar = {timedelta(seconds=61): 29, timedelta(minutes=61): 299}
    IN_ORDER = True

    def pages(self, since: datetime) -> Iterator[list[Record]]:
        """By time, since paging by offset is unconfirmed. A page may end amid messages of one second."""
        since, limit = since.replace(microsecond=0), PAGE
        while page := self._query(since, limit):
            yield page
            newest = max((each.created for each in page if each.created), default=since)
            if (again := newest.replace(microsecond=0) - _SECOND) > since:
                since, limit = again, PAGE
            elif len(page) < limit:
                return
            elif limit < _LARGEST_PAGE:
                limit *= 4
            else:
                raise Failure(f"over {limit:,} messages have one creation time, and cannot be paged")

    def _query(self, since: datetime, limit: int) -> list[Record]:
        controller, created = _CLASSES[self.source.message_class]
        reply = self._get(
            f"{self.source.address}/{controller}/query/class/{self.source.message_class}"
            f"/{created}/%3E{since:%Y-%m-%dT%H:%M:%S}/orderby/{created}%20asc/limit/{limit}"
            "/format/json/emptyresult/show"
        )
        is_empty = reply.status == 204 or reply.body.strip(b'" \r\n').upper() == b"NO RESULTS RETURNED"
        return [] if is_empty else records_in(reply.body)

    def _log_in(self) -> timedelta:
        form = dict(zip(("identity", "password"), map(secret, self.source.variables), strict=True))
        reply = self._request("POST", f"{self.source.address}/ajaxauth/login", data=form)
        if reply.status in (401, 403) or _LOGIN_FAILED.search(reply.body):
            raise Failure(
                f"the login was refused: check {' and '.join(self.source.variables)}", is_refusal=True
            )
        if reply.status != 200:
            raise Failure(f"the server answered the login with HTTP {reply.status}")
        return timedelta(minutes=110)  # its cookie lapses after two idle hours
