"""The dashboard as a served page: one for each browser tab, over a desk that they all share."""

import argparse
import asyncio
import base64
import gc
from collections.abc import Sequence
from functools import cache
from typing import TYPE_CHECKING
from urllib.parse import urlencode

import panel as pn
from panel.io.resources import LOCAL_DIST

from closepass.desk import Desk
from closepass.workspace import Workspace
from closepass_dashboard.desks import desk_to_show, has_nothing_to_show, open_desk
from closepass_dashboard.resources import asset_text
from closepass_dashboard.shell.frame import Frame
from closepass_dashboard.shell.model_graph import use_quick_walk
from closepass_dashboard.shell.tabs import VIEWS
from closepass_dashboard.state import State
from closepass_dashboard.widgets.lull import Lull
from closepass_dashboard.widgets.pulse import BEAT_MS, Pulse

if TYPE_CHECKING:
    from closepass.desk.runner import DeskRunner

TITLE = "Closepass"


def page(desk: Desk, *, archive: bool = True, runner: "DeskRunner | None" = None) -> pn.Column:
    """Build this tab's dashboard. Its address names the event, update, view and theme, and never a file."""
    document, location = pn.state.curdoc, pn.state.location
    # Panel sets this only when it sends the page. A result that comes sooner would be styled from a CDN.
    document.template_variables["dist_url"] = "/".join(filter(None, (pn.state.rel_path, LOCAL_DIST)))
    # Panel would otherwise read `theme` from the address too, and restyle this tab's plots in its own way.
    pn.config.theme = "default"
    asked = {name: values[0].decode(errors="replace") for name, values in pn.state.session_args.items()}
    state = State(desk, dark=asked.get("theme") == "dark", analyst=pn.state.user, archive=archive)
    if asked.get("workspace") == "own":
        state.show_desk(desk)
    elif asked.get("workspace") == "samples" and desk.samples and desk.samples.catalog.events:
        state.show_desk(desk.samples)
    state.record_open = asked.get("record") == "open"
    update = asked.get("update", "")
    frame = Frame(
        state,
        event_id=asked.get("event"),
        step=int(update) - 1 if update.isdecimal() and len(update) < 9 else None,
        view=asked.get("view"),
        runner=runner,
    )
    document.template = asset_text("page.html")
    logo = base64.b64encode(asset_text("logo.svg").encode()).decode()
    document.template_variables.update(logo_url=f"data:image/svg+xml;base64,{logo}", dark=state.dark)

    def write_address(*_: object) -> None:
        """Keep the browser's address in step with the page, so that a reload or a link opens the same."""
        event = state.event if VIEWS[state.view].of_event else None
        is_usual_desk = state.desk is desk_to_show(desk, archive=archive)
        desk_name = "samples" if state.desk.simulated else "own"
        query = {
            "event": event and event.id,
            "update": None if event is None or state.step is None else state.step + 1,
            "view": state.view,
            "record": "open" if state.record_open else None,
            "theme": "dark" if state.dark else None,
            "workspace": None if is_usual_desk else desk_name,
        }
        location.search = "?" + urlencode({name: value for name, value in query.items() if value})

    state.param.watch(write_address, ["event", "step", "view", "record_open", "dark", "desk"])
    pn.state.onload(write_address)
    pn.state.onload(lambda: use_quick_walk(document.roots[0]))
    pn.state.on_session_destroyed(lambda _: _close(frame))
    pulse = Pulse()
    document.add_periodic_callback(pulse.beat, BEAT_MS)
    frame.layout.extend([Lull(frame.build_ahead), pulse])
    return frame.layout


def _close(frame: Frame) -> None:
    frame.close()
    # Bokeh collects garbage while it still holds this tab, whose memory would then stay in use until the
    # next tab closes.
    asyncio.get_running_loop().call_later(1, gc.collect)


def page_for_arguments(arguments: Sequence[str]) -> pn.Column:
    """Build the page for `panel serve dashboard/app.py --args [PATH...] [--workspace DIR]`."""
    return page(_shared_desk(tuple(arguments)))


@cache
def _shared_desk(arguments: tuple[str, ...]) -> Desk:
    parser = argparse.ArgumentParser(prog="panel serve dashboard/app.py --args")
    parser.add_argument("paths", nargs="*")
    # No default: `panel serve` listens on every interface, and must not offer a workspace unasked.
    parser.add_argument("--workspace")
    options = parser.parse_args(arguments)
    workspace = Workspace(options.workspace) if options.workspace else None
    return open_desk(
        options.paths, workspace, with_samples=has_nothing_to_show(options.paths, workspace), watch=True
    )
