"""The web server: the page, the login and the health route."""

import asyncio
import logging
import secrets
import traceback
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
    """The `/health` route. It needs no login, so that a monitoring service can read it."""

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
    """Create the server, without starting it.

    `page` builds the page for each browser tab, and `health` gives the report for `/health`. Without
    `logins`, nobody is asked to log in.
    """
    login = (
        {"auth_provider": _auth_provider(logins), "cookie_secret": secrets.token_urlsafe(32)}
        if logins
        else {}
    )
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
    server.io_loop.asyncio_loop.set_exception_handler(_log_unless_tab_closed)
    logging.getLogger("tornado.application").addFilter(_is_not_closed_twice)
    return server


def _auth_provider(logins: Logins) -> Any:
    """Return Panel's login by name and password, with our own check and our own page."""

    class Provider(BasicAuthProvider):
        @property
        def login_handler(self) -> type:
            # `_validate` is private to Panel. Panel is given no password, so if it ever stops calling
            # this method, nobody can log in.
            return type("Login", (super().login_handler,), {"_validate": staticmethod(logins.accepts)})

    template = str(ASSETS / "login.html")
    return Provider(login_template=template, logout_template=template)


def _log_unless_tab_closed(loop: asyncio.AbstractEventLoop, context: dict[str, Any]) -> None:
    """Handle an error of the event loop as usual, unless it only means that a tab has closed.

    Panel does not await what it sends, so a tab that closes during a message would log a traceback.
    """
    if not isinstance(context.get("exception"), WebSocketClosedError):
        loop.default_exception_handler(context)


def _is_not_closed_twice(record: logging.LogRecord) -> bool:
    """Whether to log a record.

    Bokeh trips over a tab that closes while it is connecting, which does no harm.
    """
    _, error, trace = record.exc_info or (None, None, None)
    functions = [frame.name for frame in traceback.extract_tb(trace)]
    return not (isinstance(error, AssertionError) and functions[-2:] == ["on_close", "session"])
