"""The base of every view. It follows a tab's state, and gives a reason when it has nothing to show."""

from typing import Any

import panel as pn

from closepass.assessment import Assessment
from closepass.common.errors import InputError
from closepass.messages import Event
from closepass_dashboard import markup
from closepass_dashboard.background import explain
from closepass_dashboard.notebook import ShownInNotebooks
from closepass_dashboard.state import State
from closepass_dashboard.widgets.layout import column
from closepass_dashboard.widgets.live_plot import LivePlot
from closepass_dashboard.widgets.text import Text, style_widgets
from closepass_dashboard.widgets.theme import themed


class View(ShownInNotebooks):
    """A page about one event.

    In a notebook, it is given an `Event` and any of the keywords of `closepass.assess`. In the dashboard, it
    is given the tab's `State`, and follows the event that is chosen there.

    A subclass builds its layout once in `_build`, and fills it in `_show`.
    """

    def __init__(self, event: Event | State | None, *, dark: bool = False, **settings: Any) -> None:
        super().__init__()
        alone = not isinstance(event, State)
        self.state = event if isinstance(event, State) else State.of_event(event, dark=dark, **settings)
        self._visible = True
        self._stale = True  # whether it must be refreshed when it next comes into sight
        self._begun: Assessment | None = None  # the assessment that it last began to show
        self._plots: list[LivePlot] = []
        self._notice = Text(visible=False)
        self._body = column(self._build())
        style_widgets(self._body)
        self._layout = column(self._notice, self._body)
        self._root = self._framed() if alone else self._layout
        self.state.param.watch(self.refresh, "assessment")
        self.state.param.watch(self._follow_theme, "dark")
        self.refresh()

    def __panel__(self) -> pn.Column:
        return self._root

    def _build(self) -> pn.viewable.Viewable:
        raise NotImplementedError

    def _show(self, assessment: Assessment) -> None:
        """Fill the layout in place. Raising `Unavailable` shows its reason instead of the layout."""
        raise NotImplementedError

    def new_plot(self, height: int = 420) -> LivePlot:
        """Return a new plot that follows the theme."""
        self._plots.append(LivePlot(height, dark=self.state.dark))
        return self._plots[-1]

    def refresh(self, *_: object) -> None:
        """Show the current assessment again. A view's own widgets use this as their callback."""
        # A hidden view puts off a new assessment, but goes on with the one that it has begun to show.
        self._stale = not self._visible and self.state.assessment is not self._begun
        if self._stale:
            return
        self._begun = self.state.assessment
        with pn.io.hold():
            try:
                self._draw()
            except Exception as error:
                self._explain_instead(explain(error))
            else:
                self._notice.pane.visible, self._body.visible = False, True

    def _refresh_when_visible(self, *_: object) -> None:
        """Refresh now if the view is in sight, and otherwise when it next is."""
        if self._visible:
            self.refresh()
        else:
            self._stale = True

    def _draw(self) -> None:
        if self.state.assessment is None:
            raise InputError(self.state.problem or "Choose an event, or open a file.")
        self._show(self.state.assessment)

    def change(self, **settings: Any) -> None:
        """Change the tab's settings, which every view follows.

        A refused value is explained above this view.
        """
        try:
            self.state.change(**settings)
        except InputError as error:
            self.complain(str(error))

    def complain(self, reason: str) -> None:
        """Show a warning above the view, until it is next refreshed."""
        self._notice.show(markup.warning(reason))
        self._notice.pane.visible = True

    def _explain_instead(self, reason: str) -> None:
        self._notice.show(markup.reason(reason))
        self._notice.pane.visible, self._body.visible = True, False

    def set_visible(self, visible: bool) -> None:
        """Tell the view whether it is in sight. A hidden view puts off its work until it is shown."""
        self._visible = visible
        if visible:
            self._follow_theme()
            if self._stale:
                self.refresh()

    def _follow_theme(self, *_: object) -> None:
        if self._visible:
            for plot in self._plots:
                plot.set_dark(self.state.dark)

    def _framed(self) -> pn.Column:
        """Return the layout with the heading and theme that a view needs when it stands alone."""
        caption = Text()
        if event := self.state.event:
            name_of = self.state.settings.fleet.name_of
            names = f"{name_of(event.primary)} and {name_of(event.secondary)} "
            caption.show(
                markup.heading(markup.join(names, markup.tag("simulated") if event.simulated else ""))
            )
        return themed(column(caption, self._layout, styles={"padding": "12px"}), self.state.dark)


class Tool(View):
    """A page that needs no event, though one may be chosen.

    A subclass builds its layout once in `_build`, and fills it in `_update`, from `self.state`.
    """

    def __init__(self, event: Event | State | None = None, *, dark: bool = False, **settings: Any) -> None:
        super().__init__(event, dark=dark, **settings)
        self.state.param.watch(self._refresh_when_visible, ["catalog", "settings"])

    def _update(self) -> None:
        """Fill the layout in place. Raising `Unavailable` shows its reason instead of the layout."""
        raise NotImplementedError

    def _draw(self) -> None:
        self._update()
