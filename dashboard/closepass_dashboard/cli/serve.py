"""`closepass serve`."""

import asyncio
import errno
import ipaddress
import os
import secrets
import socket
from pathlib import Path
from typing import Annotated, Any

from cyclopts import Parameter

from closepass.errors import InputError
from closepass.wording import count_text
from closepass.workspace import Inbox, Workspace, default_directory
from closepass_dashboard.cli.console import UsageError, progress_bar, warn, warn_rejected
from closepass_dashboard.resources import ASSETS, paths_or_samples

Flag = Annotated[bool, Parameter(negative="")]
_CLOSED_TAB_CHECK_MS = 5_000


def serve(
    *paths: Annotated[Path, Parameter(name="PATH")],
    port: int = 5006,
    address: str = "127.0.0.1",
    workspace: Path | None = None,
    show: Flag = False,
    basic_auth: Annotated[str | None, Parameter(env_var="CLOSEPASS_BASIC_AUTH")] = None,
    no_login: Flag = False,
    origin: Annotated[tuple[str, ...], Parameter(negative="")] = (),
) -> int:
    """Open the dashboard on files, folders or the samples.

    Parameters
    ----------
    paths
        Files, folders or archives. Folders are watched. With none, the samples are shown.
    port
        The port to listen on; 0 takes any free one.
    address
        The address to listen on. Anything but loopback needs --basic-auth or --no-login.
    workspace
        The folder that keeps messages, notes and settings. The default is CLOSEPASS_WORKSPACE,
        or else in the user's data folder.
    show
        Open a browser.
    basic_auth
        Require a login: a JSON file of names and passwords, or one password for everybody.
    no_login
        Let anyone who can reach the address use the dashboard and change the workspace.
    origin
        Another HOST:PORT under which browsers reach this server, such as a proxy's. May be repeated.
    """
    if not (is_loopback(address) or basic_auth or no_login):
        raise UsageError(
            f"Other machines can reach {address or 'every address'}. "
            "Add --basic-auth FILE to require a login, or --no-login to let them all in."
        )
    if not 0 <= port < 2**16:
        raise UsageError(f"A port is a number from 0 to 65535, not {port}.")
    if basic_auth and basic_auth.endswith(".json") and not Path(basic_auth).is_file():
        raise UsageError(f"There is no file {basic_auth}, and its name would become the password.")
    port = _free_port(address, port)

    from closepass_dashboard.shell.warm_up import warm_up

    directory = workspace or os.environ.get("CLOSEPASS_WORKSPACE") or default_directory()
    store = Workspace(directory)
    with progress_bar() as progress:
        served = paths_or_samples(paths, store if workspace else None)
        inbox = Inbox(*served, workspace=store, watch=True, progress=progress)
        warm_up(inbox, progress)
    with store, inbox:
        warn_rejected(inbox.catalog.rejected)
        server = _server(inbox, address, port, origin, basic_auth, archive=workspace is not None)
        server.start()
        url = f"http://{_host_in_url(address)}:{port}/"
        events = count_text(
            len(inbox.catalog.events) - (0 if workspace else len(inbox.archived_ids)), "event"
        )
        print(f"Closepass is serving {events} at {url}", flush=True)
        warn(f"The workspace is {directory}. Press Ctrl-C to stop.")
        if show:
            server.io_loop.add_callback(server.show, "/")
        server.io_loop.asyncio_loop.set_exception_handler(_unless_tab_closed)
        server.io_loop.start()
    return 0


def is_loopback(address: str) -> bool:
    try:
        return ipaddress.ip_address(address).is_loopback
    except ValueError:
        return address == "localhost"


def _unless_tab_closed(loop: asyncio.AbstractEventLoop, context: dict[str, Any]) -> None:
    """Panel does not await what it sends, so a tab closed in mid-message would log a traceback."""
    from tornado.websocket import WebSocketClosedError

    if not isinstance(context.get("exception"), WebSocketClosedError):
        loop.default_exception_handler(context)


def _free_port(address: str, port: int) -> int:
    """Fail now, and not after a minute of loading, if the port cannot be had."""
    try:
        family = socket.AF_INET6 if ":" in address else socket.AF_INET
        with socket.create_server((address, port), family=family) as trial:
            return int(trial.getsockname()[1])
    except OSError as error:
        advice = " Choose another with --port." if error.errno == errno.EADDRINUSE else ""
        cause = (error.strerror or str(error)).partition(" (")[0]
        raise InputError(f"Cannot listen on {address} port {port}: {cause}.{advice}") from None


def _host_in_url(address: str) -> str:
    if address in ("", "0.0.0.0", "::"):
        return socket.gethostname()
    return f"[{address}]" if ":" in address else address


def _server(
    inbox: Inbox, address: str, port: int, origins: tuple[str, ...], basic_auth: str | None, *, archive: bool
) -> Any:
    from panel.io.server import get_server

    from closepass_dashboard.shell.page import TITLE, page

    hosts = {"localhost", "127.0.0.1", *([] if ":" in address else [_host_in_url(address).lower()])}
    login_page = str(ASSETS / "login.html")
    login = {"basic_auth": basic_auth, "login_template": login_page, "logout_template": login_page}
    return get_server(
        {"/": lambda: page(inbox, archive=archive)},
        port=port,
        address=address,
        websocket_origin=[*(f"{host}:{port}" for host in hosts), *origins],
        title=TITLE,
        check_unused_sessions_milliseconds=_CLOSED_TAB_CHECK_MS,
        **(login | {"cookie_secret": secrets.token_urlsafe(32)} if basic_auth else {}),
    )
