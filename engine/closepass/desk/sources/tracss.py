"""TraCSS's CDMs, by OAuth client credentials."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Annotated, ClassVar

import msgspec

from closepass.desk.network import Failure, login_refused, secret
from closepass.desk.sources.provider import OVERLAP, Provider
from closepass.desk.sources.records import FetchedMessage, records_in

_PAGE, _MOST_PAGES, _MOST_REPEATS = 500, 10_000, 3
# A token is renewed after this share of its life.
_EARLY = 0.9


class _Token(msgspec.Struct):
    access_token: Annotated[str, msgspec.Meta(pattern=r"^[!-~]+\Z")]
    expires_in: Annotated[float, msgspec.Meta(ge=0, le=1e9)] = 300.0


class Tracss(Provider):
    LIMITS: ClassVar = {timedelta(minutes=1): 240}  # TraCSS publishes no limit.
    IN_ORDER = False

    def pages(self, since: datetime) -> Iterator[list[FetchedMessage]]:
        """Yield the pages of new messages.

        If a message is removed while the pages are read, another slips from one page to the one before and
        is missed. A long backlog is therefore read twice.
        """
        count, newest = 0, since
        for page in self._listing(since):
            yield page
            count, newest = count + 1, max(newest, *(each.created or since for each in page))
        # Otherwise the next fetch looks over the new messages again.
        if count > 1 and newest - since > 2 * OVERLAP:
            yield from self._listing(since)

    def _listing(self, since: datetime) -> Iterator[list[FetchedMessage]]:
        """Yield pages until one is empty. A short page is not the end, as the server may limit their size."""
        # Without a filter it gives only the latest screening, and without a format KVN.
        query = {"creationDate": f">{since:%Y-%m-%dT%H:%M:%S}", "format": "JSON", "size": _PAGE}
        last: set[str] = set()
        repeats = 0
        for number in range(_MOST_PAGES):
            reply = self._get(
                f"{self.source.address}/metadata/v2/tracssCdm",
                params=query | {"page": number},
                headers={"Accept": "application/json"},
            )
            page = [] if reply.status == 204 else records_in(reply.body, "tracssCdms")
            # A page comes again if the server counts from 1, or if new messages have pushed it down.
            names = {each.name for each in page}
            repeats, last = repeats + 1 if names == last else 0, names
            if not page or (repeats == _MOST_REPEATS and len(page) < _PAGE):
                return
            if repeats == _MOST_REPEATS:
                break
            if not repeats:
                yield page
        raise Failure("the server repeats its pages, so some messages cannot be had")

    def _log_in(self) -> timedelta:
        self._client.headers.pop("Authorization", None)
        reply = self._request(
            "POST",
            self.source.token_url or "",
            auth=tuple(map(secret, self.source.variables)),
            data={"grant_type": "client_credentials", "scope": "tracssusername"},
        )
        if reply.status in (400, 401, 403):
            raise login_refused(self.source.variables)
        try:
            token = msgspec.json.decode(reply.body, type=_Token, strict=False)
        except msgspec.DecodeError:
            raise Failure(f"token_url gave no token (HTTP {reply.status})") from None
        self._client.headers["Authorization"] = f"Bearer {token.access_token}"
        return timedelta(seconds=_EARLY * token.expires_in)
