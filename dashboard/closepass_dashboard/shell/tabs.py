"""The table of all views, and the tabs that switch between them.

A view is built when it is first shown, or earlier while the analyst is idle.
"""

from collections.abc import Callable
from enum import StrEnum
from importlib import import_module
from typing import NamedTuple

import panel as pn
from markupsafe import Markup

from closepass.results.wording import count_text
from closepass_dashboard import markup
from closepass_dashboard.background import Job
from closepass_dashboard.board import Board
from closepass_dashboard.views.base import View
from closepass_dashboard.widgets.clickable import Clickable, action
from closepass_dashboard.widgets.island import Island


class Section(StrEnum):
    """A group of views. Each but EVENT has a link in the top bar."""

    OVERVIEW = "Overview"
    EVENT = "Event"
    FLEET = "Fleet"
    WORKSPACE = "Workspace"
    TOOLS = "Tools"


class ViewPlace(NamedTuple):
    """Where a view stands in the page."""

    class_name: str
    title: str
    section: Section = Section.EVENT
    # Whether the event's header stands over it.
    of_event: bool = True
    # The view whose tab is selected while this one is shown, if it has no tab of its own.
    under: str | None = None


# The key is the view's folder in `views`, which is also its name in a link.
VIEWS = {
    "overview": ViewPlace("OverviewView", "Overview", Section.OVERVIEW, of_event=False),
    "summary": ViewPlace("SummaryView", "Summary"),
    "plane": ViewPlace("PlaneView", "Plane"),
    "trend": ViewPlace("TrendView", "Trend"),
    "realism": ViewPlace("RealismView", "Realism"),
    "significance": ViewPlace("SignificanceView", "Significance"),
    "robust": ViewPlace("RobustView", "Robust"),
    "maneuver": ViewPlace("ManeuverView", "Manoeuvre"),
    "checks": ViewPlace("ChecksView", "Pc checks", under="plane"),
    "record": ViewPlace("RecordView", "Record", under="summary"),
    "fleet": ViewPlace("FleetView", "Fleet", Section.FLEET, of_event=False),
    "workspace": ViewPlace("WorkspaceView", "Workspace", Section.WORKSPACE, of_event=False),
    "backtest": ViewPlace("BacktestView", "Backtest", Section.TOOLS, of_event=False),
    "fitting": ViewPlace("FittingView", "Fitting", Section.TOOLS, of_event=False),
    "calibration": ViewPlace("CalibrationView", "Calibration", Section.TOOLS),
    "scenario": ViewPlace("ScenarioView", "Scenarios", Section.TOOLS, of_event=False),
}


def tabs_of(section: Section) -> list[str]:
    """Return the names of the section's views that have a tab of their own."""
    return [name for name, place in VIEWS.items() if place.section is section and not place.under]


def make_view(name: str, board: Board) -> View:
    """Import and build the view with this name."""
    kind = getattr(import_module(f"closepass_dashboard.views.{name}.view"), VIEWS[name].class_name)
    return kind(board if VIEWS[name].section is Section.OVERVIEW else board.state)


class Tabs(pn.viewable.Viewer):
    """The stack of views, and the `bar` of their tabs. `say` tells the analyst why a briefing failed."""

    def __init__(self, board: Board, say: Callable[[str], object]) -> None:
        super().__init__()
        state = board.state
        self._board, self._state, self._say = board, state, say
        self._views: dict[str, View] = {}
        self._islands = {name: Island() for name in VIEWS}
        self._briefing, self._writing = Job(state.tab), False
        self.bar = Clickable(self._act, "tabs.css")
        self._stack = pn.Column(
            *self._islands.values(),
            sizing_mode="stretch_both",
            styles={"overflow": "hidden auto", "padding": "10px 16px 4px", "min-height": "0"},
        )
        state.param.watch(self._show, "view")
        state.param.watch(self._draw_bar, ["event", "record_open", "journal_changed"])
        self._show()

    def __panel__(self) -> pn.Column:
        return self._stack

    def build_next(self) -> bool:
        """Build one more of the event's views out of sight, so that it opens at once.

        Return False if none is left.
        """
        name = next((name for name in tabs_of(Section.EVENT) if name not in self._views), None)
        if name is not None and self._state.assessment is not None:
            self._islands[name].set_shown(False)
            self._build(name)
            self._views[name].set_visible(False)
        return name is not None

    def _build(self, name: str) -> None:
        self._views[name] = make_view(name, self._board)
        self._islands[name].fill(self._views[name].__panel__())

    def _act(self, name: str) -> None:
        if name == "briefing":
            self._write_briefing()
        elif name == "record":
            self._state.record_open = not self._state.record_open
        elif name in tabs_of(VIEWS[self._state.view].section):
            with pn.io.hold(freeze=True):
                self._state.view = name

    def _show(self, *_: object) -> None:
        chosen = self._state.view
        for name, view in self._views.items():
            view.set_visible(name == chosen)
            self._islands[name].set_shown(name == chosen)
        if chosen not in self._views:
            self._build(chosen)
        self._draw_bar()

    def _draw_bar(self, *_: object) -> None:
        place = VIEWS[self._state.view]
        names, selected = tabs_of(place.section), place.under or self._state.view
        if place.section not in (Section.EVENT, Section.TOOLS):
            self.bar.fill()
            return
        tabs = (
            action(
                name,
                VIEWS[name].title,
                role="tab",
                aria_selected=name == selected,
                tabindex=0 if name == selected else -1,
            )
            for name in names
        )
        self.bar.fill(
            Markup('<nav><div role="tablist" aria-label="Views">{}</div>{}</nav>').format(
                markup.join(*tabs), self._buttons() if place.section is Section.EVENT else ""
            )
        )

    def _buttons(self) -> Markup:
        """Return the Record and Briefing buttons, which stand beside an event's tabs."""
        if (event := self._state.event) is None:
            return Markup()
        notes = len(self._state.desk.journal.notes(event))
        return markup.join(
            action(
                "record",
                "Record",
                Markup(' <span class="count">{}</span>').format(notes) if notes else "",
                class_="button",
                aria_expanded=self._state.record_open,
                title=f"Status, {count_text(notes, 'note')} and inputs",
            ),
            action("briefing", "Writing…" if self._writing else "Briefing", class_="button"),
        )

    def _write_briefing(self) -> None:
        from closepass_dashboard.outputs.report import report_html

        assessment, desk = self._state.fresh_assessment, self._state.desk
        if assessment is None or self._writing:
            return

        def finish(document: str = "", failure: str = "") -> None:
            self._writing = False
            self._draw_bar()
            if failure:
                self._say(failure)
            else:
                self.bar.download(f"briefing-{assessment.id}.html", document.encode())

        self._writing = True
        self._draw_bar()
        self._briefing.start(
            lambda _: report_html([assessment], desk), finish, lambda reason: finish(failure=reason)
        )
