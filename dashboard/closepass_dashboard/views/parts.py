"""Views with several parts. Each reads in one order: buttons, finding, guide, controls, plots."""

from collections.abc import Callable, Mapping
from typing import ClassVar

import panel as pn

from closepass.assessment import Assessment
from closepass_dashboard import markup
from closepass_dashboard.background import explain
from closepass_dashboard.views.base import View
from closepass_dashboard.widgets.layout import column
from closepass_dashboard.widgets.text import Text, dress_widgets


class Part:
    """One page of a view, built when it is first chosen. Its finding and guide go in `_lead`."""

    def __init__(self, view: View) -> None:
        self.state, self.new_plot, self.refresh = view.state, view.new_plot, view.refresh
        self.change, self.complain = view.change, view.complain
        self._lead = Text()
        self.layout = column(self._lead, *self._build())
        dress_widgets(self.layout)

    def show(self, assessment: Assessment) -> None:
        """Fill the layout in place. Raising `Unavailable` shows its reason instead of the layout."""
        raise NotImplementedError

    def _build(self) -> list[pn.viewable.Viewable]:
        raise NotImplementedError


PartMaker = Callable[[View], Part]


class PartedView(View):
    """A row of buttons that chooses one of `_part_makers`. A part that cannot show hides no other."""

    _part_makers: ClassVar[Mapping[str, PartMaker]]

    def _build(self) -> pn.Column:
        self._parts: dict[PartMaker, Part] = {}
        self._choice = pn.widgets.RadioButtonGroup(options=list(self._part_makers), margin=(0, 0, 8, 0))
        self._choice.param.watch(self.refresh, "value")
        self._reason = Text(visible=False)
        self._stack = column(self._choice, self._reason)
        return self._stack

    def _chosen(self, assessment: Assessment) -> PartMaker:
        """The part to show. A view may put another in its place, or raise `Unavailable` for them all."""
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
        # Added once it is filled, so that its models are made only once.
        if is_new:
            self._stack.append(self._part.layout)
