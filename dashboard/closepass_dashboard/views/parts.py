"""Views that have several pages, called parts, with a row of buttons to choose one.

Every part is laid out in the same order: the buttons, the finding (the answer, in one sentence), the guide
(how to read the plots), and then the controls and plots.
"""

from collections.abc import Callable, Mapping
from typing import ClassVar

import panel as pn

from closepass.assessment import Assessment
from closepass_dashboard import markup
from closepass_dashboard.background import explain
from closepass_dashboard.views.base import View
from closepass_dashboard.widgets.layout import column
from closepass_dashboard.widgets.text import Text, style_widgets


class ViewPart:
    """One page of a `PartedView`. It is built when it is first chosen.

    A subclass creates its widgets once in `_build`, and fills them in `show`. It writes its finding and guide
    to `self._lead`, the text at the top. It shares the view's state, theme and error messages.
    """

    def __init__(self, view: View) -> None:
        self.state, self.new_plot, self.refresh = view.state, view.new_plot, view.refresh
        self.change, self.complain = view.change, view.complain
        self._lead = Text()
        self.layout = column(self._lead, *self._build())
        style_widgets(self.layout)

    def show(self, assessment: Assessment) -> None:
        """Fill the layout in place. Raising `Unavailable` shows its reason instead of the layout."""
        raise NotImplementedError

    def _build(self) -> list[pn.viewable.Viewable]:
        """Create the widgets and plots, and return them in order from top to bottom."""
        raise NotImplementedError


PartMaker = Callable[[View], ViewPart]


class PartedView(View):
    """A view that shows one of several parts, chosen with a row of buttons.

    A subclass sets `_part_makers`, which maps each button's label to a function or class that builds the
    part. If a part raises an error, the reason is shown in its place, and the other parts can still be
    chosen.
    """

    _part_makers: ClassVar[Mapping[str, PartMaker]]

    def _build(self) -> pn.Column:
        self._parts: dict[PartMaker, ViewPart] = {}
        self._choice = pn.widgets.RadioButtonGroup(options=list(self._part_makers), margin=(0, 0, 8, 0))
        self._choice.param.watch(self.refresh, "value")
        self._reason = Text(visible=False)
        self._stack = column(self._choice, self._reason)
        return self._stack

    def _chosen(self, assessment: Assessment) -> PartMaker:
        """Return the maker of the part to show: by default, that of the selected button.

        A subclass may return another part, or raise `Unavailable` if no part can be shown.
        """
        return self._part_makers[self._choice.value]

    def _show(self, assessment: Assessment) -> None:
        maker = self._chosen(assessment)
        is_new = maker not in self._parts
        if is_new:
            self._parts[maker] = maker(self)
        self._part = self._parts[maker]
        try:
            self._part.show(assessment)
        except Exception as error:
            self._reason.show(markup.reason(explain(error)))
            self._reason.pane.visible = True
        else:
            self._reason.pane.visible = False
        for part in self._parts.values():
            part.layout.visible = part is self._part and not self._reason.pane.visible
        # A new part joins the page only after it is filled, so that its Bokeh models are made only once.
        if is_new:
            self._stack.append(self._part.layout)
