"""The web server: the page, the login and the health route."""

import asyncio
import secrets
from collections.abc import Callable
from typing import Any

from panel.auth import BasicAuthProvider
from panel.io.server import get_server
from tornado.web import RequestHandler
from tornado.websocket import WebSocketClosedError

from closepass_dashboard.resources import ASSETS
from closepass_dashboard.serving.addresses import PlainHosts
from closepass_dashboard.serving.logins import Logins
from closepass_dashboard.shell.page import TITLE

_CLOSED_TAB_CHECK_MS = 5_000


class _Health(RequestHandler):
    """Open to a monitor without a login."""

    def initialize(self, health: Callable[[], dict[str, Any]]) -> None:
        self._health = health

    def get(self) -> None:
        report = self._health()
        self.set_status(200 if report["status"] == "ok" else 503)
        self.set_header("Cache-Control", "no-store")
        self.write(report)

    head = get


def web_server(
    page: Callable[[], Any],
    address: str,
    port: int,
    origins: list[str],
    logins: Logins | None,
    health: Callable[[], dict[str, Any]],
) -> Any:
    login = {"auth_provider": _login(logins), "cookie_secret": secrets.token_urlsafe(32)} if logins else {}
    server = get_server(
        {"/": page},
        port=port,
        address=address,
        websocket_origin=origins,
        title=TITLE,
        check_unused_sessions_milliseconds=_CLOSED_TAB_CHECK_MS,
        extra_patterns=[(r"/health/?", _Health, {"health": health})],
        transforms=[PlainHosts],
        **login,
    )
    server.io_loop.asyncio_loop.set_exception_handler(_unless_tab_closed)
    return server


def _login(logins: Logins) -> Any:
    class Provider(BasicAuthProvider):
        @property
        def login_handler(self) -> type:
            # Panel's own check has no password to go by here, so without this one nobody gets in.
            return type("Login", (super().login_handler,), {"_validate": staticmethod(logins.accepts)})

    template = str(ASSETS / "login.html")
    return Provider(login_template=template, logout_template=template)


def _unless_tab_closed(loop: asyncio.AbstractEventLoop, context: dict[str, Any]) -> None:
    """Panel does not await what it sends, so a tab closed in mid-message would log a traceback."""
    if not isinstance(context.get("exception"), WebSocketClosedError):
        loop.default_exception_handler(context)
