"""`closepass serve`."""

import os
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from closepass.common.errors import InputError
from closepass.desk.desk_file import DeskFile
from closepass.desk.network import is_loopback
from closepass.fleet import Fleet, Sizes
from closepass.results.wording import count_text
from closepass.workspace import Inbox, Workspace, default_directory
from closepass_dashboard.cli.console import UsageError, few_collections, progress_bar, warn, warn_rejected
from closepass_dashboard.cli.options import expanded
from closepass_dashboard.resources import paths_or_samples
from closepass_dashboard.serving.addresses import allowed_origins, free_port, host_in_url
from closepass_dashboard.serving.logins import Logins

Flag = Annotated[bool, Parameter(negative="")]


def serve(
    *paths: Annotated[Path, Parameter(name="PATH")],
    port: int = 5006,
    address: str = "127.0.0.1",
    workspace: Path | None = None,
    desk: Path | None = None,
    fleet: Path | None = None,
    sizes: Path | None = None,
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
    desk
        A desk file: sources to fetch from, and where to send alerts.
    fleet
        A fleet file. It is kept in the workspace, in place of the fleet there.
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
    # All are checked before any is kept, so that a bad one changes nothing.
    desk_file = DeskFile.load(desk) if desk else None
    for kind, path in ((Fleet, fleet), (Sizes, sizes)):
        if path:
            kind.load(path)
    port = free_port(address, port)
    url = f"http://{host_in_url(address)}:{port}/"

    from closepass_dashboard.learning import Learner
    from closepass_dashboard.serving.desk import desk_for
    from closepass_dashboard.serving.server import web_server
    from closepass_dashboard.shell.page import page
    from closepass_dashboard.shell.warm_up import warm_up

    directory = Path(workspace or os.environ.get("CLOSEPASS_WORKSPACE") or default_directory()).expanduser()
    with ExitStack() as running:
        store = running.enter_context(Workspace(directory))
        with few_collections(), progress_bar() as progress:
            served = expanded(paths)
            if not (desk_file and desk_file.sources):
                served = list(map(Path, paths_or_samples(served, store if workspace else None)))
            inbox = running.enter_context(Inbox(*served, workspace=store, watch=True, progress=progress))
            if fleet:
                inbox.import_fleet(str(fleet), fleet.read_bytes())
            if sizes:
                inbox.import_sizes(str(sizes), sizes.read_bytes())
            warm_up(inbox, progress)
        warn_rejected(inbox.catalog.rejected)
        duty = running.enter_context(desk_for(desk_file, inbox, directory, url)) if desk_file else None
        running.enter_context(closing(Learner(inbox).start()))
        server = web_server(
            lambda: page(inbox, archive=workspace is not None, desk=duty),
            address,
            port,
            allowed_origins(address, port, origin),
            logins,
            duty.health if duty else lambda: {"status": "ok"},
        )
        server.start()
        shown = len(inbox.catalog.events) - (0 if workspace else len(inbox.archived_ids))
        print(f"Closepass is serving {count_text(shown, 'event')} at {url}", flush=True)
        past = f", with {count_text(inbox.past_count, 'past event')} on disk" * bool(inbox.past_count)
        warn(f"The workspace is {directory}{past}. Press Ctrl-C to stop.")
        if show:
            server.io_loop.add_callback(server.show, "/")
        server.io_loop.start()
    return 0
