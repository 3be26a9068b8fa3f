"""TraCSS's CDMs, by OAuth client credentials."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import count
from typing import Annotated, ClassVar

import msgspec

from closepass.desk.network import Failure, secret
from closepass.desk.sources.provider import Provider
from closepass.desk.sources.records import Record, records_in

_PAGE = 500
_EARLY = 0.9  # of a token's life, at which it is renewed


class _Token(msgspec.Struct):
    access_token: Annotated[str, msgspec.Meta(pattern=r"^[!-~]+\Z")]
    expires_in: Annotated[float, msgspec.Meta(ge=0, le=1e9)] = 300.0


class Tracss(Provider):
    LIMITS: ClassVar = {timedelta(minutes=1): 240}  # it publishes none
    IN_ORDER = False

    def pages(self, since: datetime) -> Iterator[list[Record]]:
        """Until a page is empty, since the server may make them smaller than was asked."""
        seen: set[str] = set()
        for number in count():
            # Without a filter it gives only the latest screening, and without a format KVN.
            query = {"creationDate": f">{since:%Y-%m-%dT%H:%M:%S}", "format": "JSON", "size": _PAGE}
            reply = self._get(
                f"{self.source.address}/metadata/v2/tracssCdm",
                params=query | {"page": number},
                headers={"Accept": "application/json"},
            )
            page = [] if reply.status == 204 else records_in(reply.body, "tracssCdms")
            names = {each.name for each in page}
            # A server that counts from 1 may give its first page for 0 too.
            if not page or (names <= seen and number > 1):
                if len(page) >= _PAGE:
                    raise Failure("the server repeats one page, so some messages cannot be had")
                return
            seen |= names
            yield page

    def _log_in(self) -> timedelta:
        self._client.headers.pop("Authorization", None)
        reply = self._request(
            "POST",
            self.source.token_url or "",
            auth=tuple(map(secret, self.source.variables)),
            data={"grant_type": "client_credentials", "scope": "tracssusername"},
        )
        if reply.status in (400, 401, 403):
            raise Failure(
                f"the login was refused: check {' and '.join(self.source.variables)}", is_refusal=True
            )
        try:
            token = msgspec.json.decode(reply.body, type=_Token, strict=False)
        except msgspec.DecodeError:
            raise Failure(f"token_url gave no token (HTTP {reply.status})") from None
        self._client.headers["Authorization"] = f"Bearer {token.access_token}"
        return timedelta(seconds=_EARLY * token.expires_in)
