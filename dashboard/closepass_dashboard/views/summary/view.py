"""The event on one screen."""

import panel as pn
from markupsafe import Markup

from closepass.assessment import Assessment
from closepass_dashboard import briefing, markup
from closepass_dashboard.views.base import View
from closepass_dashboard.views.summary.plots import pc_scale
from closepass_dashboard.widgets.clickable import Clickable, action
from closepass_dashboard.widgets.text import Text


class SummaryView(View):
    """The verdict, a line from each analysis, every Pc on one scale, and the message's quality."""

    def _build(self) -> pn.Column:
        self._findings = Clickable(self._open_view, "summary.css")
        self._scale = self.new_plot(250)
        self._quality = Text(margin=(0, 0, 0, 24))
        scale = pn.Column(
            Text(markup.heading("Every Pc on one scale")), self._scale, sizing_mode="stretch_width"
        )
        return pn.Column(
            self._findings,
            pn.Row(scale, self._quality, sizing_mode="stretch_width"),
            sizing_mode="stretch_width",
        )

    def _open_view(self, name: str) -> None:
        self.state.view = name

    def _show(self, assessment: Assessment) -> None:
        rows = (
            action(
                "plane" if title == "Pc" else title.lower(),
                Markup("<b>{}</b><span>{}</span>").format(title, text),
                class_="line" if available else "line absent",
            )
            for title, text, available in briefing.findings(assessment)
        )
        self._findings.fill(
            *rows,
            markup.aside("Only Pc sets the colour; the other analyses inform."),
            briefing.cautions(assessment),
        )
        self._quality.show(
            markup.heading("What the message says of its tracking"), briefing.quality(assessment)
        )
        self._scale.show(pc_scale(assessment))
