"""The event's record, in a drawer over whichever view is open."""

import panel as pn
from markupsafe import Markup

from closepass_dashboard.shell.tabs import VIEWS, Section
from closepass_dashboard.state import State
from closepass_dashboard.views.record.view import RecordView
from closepass_dashboard.widgets.clickable import Clickable, action
from closepass_dashboard.widgets.island import Island

# The drawer lies over the view and not beside it, so that opening it resizes and redraws no plot.
_STYLES = {
    "position": "absolute",
    "inset": "0 0 0 auto",
    "height": "100%",
    "z-index": "200",
    "overflow": "hidden auto",
    "padding": "10px 14px",
    "background": "var(--cp-surface)",
    "border-left": "1px solid var(--cp-line)",
    "box-shadow": "-10px 0 18px -10px #0005",
}
_WIDTH_PX = 470


class Drawer(pn.viewable.Viewer):
    """Shows the record while `state.record_open` is true. Its view is built when it is first opened."""

    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        self._view: RecordView | None = None
        self._island = Island()
        title = Clickable(lambda _: state.param.update(record_open=False), "tabs.css")
        close = action("close", "✕", aria_label="Close the drawer")
        title.fill(Markup('<div class="drawer"><h2>Record</h2>{}</div>').format(close))
        self._layout = pn.Column(title, self._island, width=_WIDTH_PX, styles=_STYLES, visible=False)
        state.param.watch(self._follow, ["record_open", "view"])
        self._follow()

    def __panel__(self) -> pn.Column:
        return self._layout

    def _follow(self, *_: object) -> None:
        is_open = self._state.record_open and VIEWS[self._state.view].section is Section.EVENT
        if is_open and self._view is None:
            self._view = RecordView(self._state)
            self._island.fill(self._view.__panel__())
        if self._view is not None:
            self._view.set_visible(is_open)
        self._layout.visible = is_open
