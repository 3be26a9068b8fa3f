"""The row of tabs, and the views behind it. A view is built when it is first shown, or ahead of that."""

from collections.abc import Callable
from importlib import import_module

import panel as pn
from markupsafe import Markup

from closepass_dashboard import markup
from closepass_dashboard.state import State
from closepass_dashboard.views.base import View
from closepass_dashboard.widgets.clickable import Clickable, action
from closepass_dashboard.widgets.island import Island

# The folder in `views`, which is also the view's name in a link; its class; its title.
VIEWS = {
    "summary": ("SummaryView", "Summary"),
    "plane": ("PlaneView", "Conjunction plane"),
    "trend": ("TrendView", "Trend"),
    "realism": ("RealismView", "Realism"),
    "significance": ("SignificanceView", "Significance"),
    "robust": ("RobustView", "Robust"),
    "checks": ("ChecksView", "Pc checks"),
    "maneuver": ("ManeuverView", "Manoeuvre"),
    "record": ("RecordView", "Record"),
    "backtest": ("BacktestView", "Backtest"),
}


def view_class(name: str) -> Callable[[State], View]:
    return getattr(import_module(f"closepass_dashboard.views.{name}.view"), VIEWS[name][0])


class Tabs(pn.viewable.Viewer):
    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        self._views: dict[str, View] = {}
        self._islands = {name: Island() for name in VIEWS}
        self._bar = Clickable(self._choose, "tabs.css")
        self._stack = pn.Column(
            *self._islands.values(),
            sizing_mode="stretch_both",
            styles={"overflow": "hidden auto", "padding": "10px 16px 4px", "min-height": "0"},
        )
        state.param.watch(self._show, "view")
        self._show()

    def __panel__(self) -> pn.Column:
        return pn.Column(self._bar, self._stack, sizing_mode="stretch_both", styles={"min-height": "0"})

    def build_next(self) -> bool:
        """Build one more view out of sight, so that it opens at once. False if none was left."""
        name = next((name for name in VIEWS if name not in self._views), None)
        if name is not None:
            self._islands[name].set_shown(False)
            self._build(name)
            self._views[name].set_visible(False)
        return name is not None

    def _build(self, name: str) -> None:
        self._views[name] = view_class(name)(self._state)
        self._islands[name].fill(self._views[name].__panel__())

    def _choose(self, name: str) -> None:
        if name in VIEWS:
            with pn.io.hold(freeze=True):
                self._state.view = name

    def _show(self, *_: object) -> None:
        chosen = self._state.view
        for name, view in self._views.items():
            view.set_visible(name == chosen)
            self._islands[name].set_shown(name == chosen)
        if chosen not in self._views:
            self._build(chosen)
        tabs = (
            action(
                name, title, role="tab", aria_selected=name == chosen, tabindex=0 if name == chosen else -1
            )
            for name, (_, title) in VIEWS.items()
        )
        self._bar.fill(Markup('<div role="tablist" aria-label="Views">{}</div>').format(markup.join(*tabs)))
