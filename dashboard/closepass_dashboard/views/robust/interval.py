"""The part of the robust view that maps Pc over a range of factors on each object's errors."""

import panel as pn

from closepass.assessment import Assessment
from closepass_dashboard import markup
from closepass_dashboard.views.parts import ViewPart
from closepass_dashboard.views.robust.plots import end_ellipses, pc_surface
from closepass_dashboard.widgets.layout import row

_GUIDE = "If the whole map has one colour, the decision does not hang on the covariances."


class IntervalPart(ViewPart):
    """The map of Pc, beside the error ellipses that give the lowest and the highest Pc."""

    def _build(self) -> list[pn.viewable.Viewable]:
        self._surface, self._ellipses = self.new_plot(360), self.new_plot(360)
        return [row(self._surface, self._ellipses)]

    def show(self, assessment: Assessment) -> None:
        interval = assessment.require("robust")
        self._lead.show(
            markup.finding(interval.range_text), markup.aside(_GUIDE), markup.warnings(interval.flags)
        )
        self._surface.show(pc_surface(interval))
        self._ellipses.pane.visible = interval.plane_holds
        if interval.plane_holds and interval.encounter:
            self._ellipses.show(end_ellipses(interval, interval.encounter))
