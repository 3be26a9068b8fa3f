"""`closepass serve`: run the dashboard's server, with any sources and alerts."""

import os
from contextlib import ExitStack, closing
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from cyclopts import Parameter

from closepass.common.errors import InputError
from closepass.desk.desk_file import DeskFile
from closepass.desk.network import is_loopback
from closepass.fleet import Fleet, Sizes
from closepass.results.wording import count_text
from closepass.workspace import Workspace, default_directory
from closepass.workspace.records import checksum
from closepass_dashboard.cli.cautions import warn_of_inputs
from closepass_dashboard.cli.console import (
    UsageError,
    progress_bar,
    reduced_garbage_collection,
    warn,
    warn_rejected,
)
from closepass_dashboard.cli.options import expanded
from closepass_dashboard.serving.addresses import allowed_origins, free_port, host_in_url
from closepass_dashboard.serving.logins import Logins

if TYPE_CHECKING:
    from closepass.desk import Desk

Switch = Annotated[bool, Parameter(negative="")]


def serve(
    *paths: Annotated[Path, Parameter(name="PATH")],
    port: int = 5006,
    address: str = "127.0.0.1",
    workspace: Path | None = None,
    desk: Path | None = None,
    fleet: Path | None = None,
    sizes: Path | None = None,
    show: Switch = False,
    basic_auth: Annotated[str | None, Parameter(env_var="CLOSEPASS_BASIC_AUTH")] = None,
    no_login: Switch = False,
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
    desk
        A desk file: sources to fetch from, and where to send alerts.
    fleet
        A fleet file. The workspace keeps its satellites, beside any that were entered in the page.
    sizes
        A table of other objects' radii and masses. It is kept in the workspace too.
    show
        Open a browser.
    basic_auth
        Require a login: a JSON file of names and passwords or their hashes, or one password for everybody.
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
    try:
        logins = Logins.of(basic_auth) if basic_auth else None
        allowed_origins(address, port, origin)
    except InputError as error:
        raise UsageError(str(error)) from None
    # Every file is checked before the workspace is opened, so that a bad one changes nothing.
    desk_file = DeskFile.load(desk) if desk else None
    for kind, path in ((Fleet, fleet), (Sizes, sizes)):
        if path:
            kind.load(path)
    port = free_port(address, port)
    url = f"http://{host_in_url(address)}:{port}/"

    # These take seconds to import, so wrong usage is reported first.
    from closepass.desk.learning import Learner
    from closepass.desk.runner import DeskRunner
    from closepass_dashboard.desks import desk_to_show, has_nothing_to_show, open_desk
    from closepass_dashboard.serving.server import web_server
    from closepass_dashboard.shell.page import page
    from closepass_dashboard.shell.warm_up import warm_up

    directory = Path(workspace or os.environ.get("CLOSEPASS_WORKSPACE") or default_directory()).expanduser()
    # Events from folders that earlier runs served are listed at first only in a workspace that is named.
    archive = workspace is not None
    with ExitStack() as running:
        store = running.enter_context(Workspace(directory))
        with reduced_garbage_collection(), progress_bar() as progress:
            served, has_sources = expanded(paths), bool(desk_file and desk_file.sources)
            with_samples = not has_sources and has_nothing_to_show(served, store if workspace else None)
            own = running.enter_context(
                open_desk(served, store, with_samples=with_samples, watch=True, progress=progress)
            )
            _take_files(own, fleet, sizes)
            if own.samples and not with_samples:
                _take_files(own.samples, fleet, sizes)
            warm_up(own, progress)
        shown = desk_to_show(own, archive=archive)
        warn_rejected(own.catalog.rejected, own.storage_fault)
        warn_of_inputs(shown.catalog.events, shown.settings)
        runner = running.enter_context(DeskRunner(desk_file, own, directory, url)) if desk_file else None
        running.enter_context(closing(Learner(own).start()))
        server = web_server(
            lambda: page(own, archive=archive, runner=runner),
            address,
            port,
            allowed_origins(address, port, origin),
            logins,
            runner.health if runner else lambda: {"status": "ok"},
        )
        server.start()
        count = len(shown.catalog.events) - (0 if archive else len(shown.inbox.archived_ids))
        print(f"Closepass is serving {count_text(count, 'event')} at {url}", flush=True)
        past = (
            f", with {count_text(own.inbox.past_count, 'past event')} on disk" if own.inbox.past_count else ""
        )
        warn(f"The workspace is {directory}{past}. Press Ctrl-C to stop.")
        if show:
            server.io_loop.add_callback(server.show, "/")
        server.io_loop.start()
    return 0


def _take_files(desk: "Desk", fleet: Path | None, sizes: Path | None) -> None:
    """Keep the fleet file and the size table in a workspace, as an analyst who opened them in the page would.

    A file that is as it was at the last start is left alone, so a restart reverses no edit and no undo.
    """
    from closepass.desk import requests

    for option, path, request in (
        ("fleet", fleet, requests.open_fleet_file),
        ("sizes", sizes, requests.open_size_table),
    ):
        if path is None:
            continue
        data, name = path.read_bytes(), f"checksum of serve's --{option}"
        if desk.workspace.settings().get(name) == checksum(data):
            continue
        if action := request(desk, str(path), data):
            changes = desk.preview(action)
            desk.apply(action, "closepass serve")
            if not desk.simulated:
                warn(f"Done: {action.text} That changed the colour of {count_text(len(changes), 'event')}.")
        desk.workspace.update_settings({name: checksum(data)})
