"""The summary view: the advice and the main findings on one event."""

import panel as pn
from markupsafe import Markup

from closepass.assessment import Assessment
from closepass.common.errors import Unavailable
from closepass.decision.advice import Action
from closepass_dashboard import briefing, markup
from closepass_dashboard.views.base import View
from closepass_dashboard.views.plane.plots import event_cloud, small_plane_plot
from closepass_dashboard.views.trend.plots import small_trend_plot
from closepass_dashboard.widgets.clickable import Clickable, action
from closepass_dashboard.widgets.layout import column

_PLOT_HEIGHT = 215


class SummaryView(View):
    """What to do about an event, and why, on one screen.

    It gives the advice with its deadline and warnings, small plots of the trend and the conjunction plane,
    and one line from each analysis.

    Parameters
    ----------
    event : Event
        The event to show.
    dark : bool, default False
        Whether to use the dark theme.
    **settings
        Keywords of `closepass.assess`. `fleet` gives the satellite's lead time, which sets the deadline.
        `now` is the time at which to advise, and by default is that of the newest message.

    Examples
    --------
    >>> import closepass
    >>> import closepass_dashboard as views
    >>> event = closepass.load(views.SAMPLES / "rises-late").events[0]
    >>> view = views.SummaryView(event, hbr_m=15)

    End a notebook cell with `view` to show it.
    """

    def _build(self) -> pn.Column:
        self._advice = Clickable(self._open_view, "summary.css")
        self._findings = Clickable(self._open_view, "summary.css")
        self._trend, self._plane = self.new_plot(_PLOT_HEIGHT), self.new_plot(_PLOT_HEIGHT)
        self._trend_box, self._plane_box = column(self._trend), column(self._plane)
        plots = pn.Row(self._trend_box, self._plane_box, sizing_mode="stretch_width")
        self.state.param.watch(self._show_words, ["journal_changed", "fresh_assessment"])
        return column(self._advice, plots, self._findings)

    def _open_view(self, name: str) -> None:
        self.state.view = name or self.state.view

    def _show(self, assessment: Assessment) -> None:
        self._show_words()
        self._trend_box.visible = len(assessment.updates) > 1
        if self._trend_box.visible:
            self._trend.show(small_trend_plot(assessment))
        try:
            self._plane.show(small_plane_plot(event_cloud(assessment)))
            self._plane_box.visible = True
        except Unavailable:
            self._plane_box.visible = False

    def _show_words(self, *_: object) -> None:
        """Fill in the texts. Unlike the plots, they follow every step of the clock."""
        if (assessment := self.state.fresh_assessment) is None:
            return
        advice = assessment.advice
        can_plan = assessment.headline.update.has_states and assessment.analyses.satellite.can_move
        is_to_plan = can_plan and advice.action in (Action.ACT, Action.PREPARE)
        to_plan = action("maneuver", "See the plan", class_="button") if is_to_plan else ""
        self._advice.fill(briefing.advice(advice, to_plan), briefing.warnings(assessment))
        lines = (
            action(
                line.view,
                Markup("<b>{}</b><span>{}</span>").format(line.title, line.text),
                class_="line absent" if line.is_absent else "line",
            )
            for line in briefing.findings(assessment, self.state.desk.journal)
        )
        tracking = markup.folded("Tracking quality", briefing.quality(assessment))
        folded = markup.notes(assessment.notes), tracking
        self._findings.fill(*lines, Markup('<div class="folded">{}</div>').format(markup.join(*folded)))
