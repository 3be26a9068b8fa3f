"""The part of the robust view that asks whether more tracking would settle the decision."""

import re

import panel as pn

from closepass.assessment import Assessment
from closepass.common.errors import InputError
from closepass.messages import Update
from closepass.results.wording import pc_text, percent_text
from closepass.robust.tracking import TrackingOutlook, tracking_outlook
from closepass.robust.tracking.outlook import OUTCOMES, scenario_of, usual_hours
from closepass_dashboard import markup
from closepass_dashboard.views.parts import ViewPart
from closepass_dashboard.views.robust.outlook_plot import outcome_intervals
from closepass_dashboard.widgets.layout import controls, row
from closepass_dashboard.widgets.task import Task, Work
from closepass_dashboard.widgets.text import Text

_TRACKED = {
    "Both objects": ("primary", "secondary"),
    "Secondary only": ("secondary",),
    "Primary only": ("primary",),
}
_GUIDE = (
    "Choose when tracking would come and how well each observation fixes the position. Closepass "
    "simulates what it might show, and the robust interval that would follow."
)


class TrackingOutlookPart(ViewPart):
    """A form for planned observations, and the robust intervals that could follow from them."""

    def _build(self) -> list[pn.viewable.Viewable]:
        self._inputs: tuple[object, ...] = ()
        self._update: Update | None = None
        self._plan_text = ""
        margin = (0, 8, 0, 0)
        self._hours = pn.widgets.TextInput(label="Hours before TCA", width=170, margin=margin)
        self._accuracy = pn.widgets.TextInput(
            label="Accuracy (m, 1 sigma)", value="50", width=150, margin=margin
        )
        self._tracked = pn.widgets.Select(label="Track", options=list(_TRACKED), width=150, margin=margin)
        self._task = Task(self.state.tab, "Simulate the tracking", self._prepare, self._show_outlook)
        for widget in (self._hours, self._accuracy, self._tracked):
            widget.param.watch(lambda _: self._clear_result(), "value")
        self._beside = Text(width=350, margin=(0, 0, 0, 14))
        self._chart = self.new_plot(330)
        self._result = row(self._chart, self._beside, visible=False)
        return [
            controls(self._hours, self._accuracy, self._tracked, row(self._task, align="end")),
            self._result,
        ]

    def show(self, assessment: Assessment) -> None:
        interval = assessment.require("robust")
        inputs = interval.risk, interval.variance_ranges, interval.clearance
        if inputs != self._inputs:
            self._inputs = inputs
            self._task.cancel()
            self._clear_result()
        update = assessment.headline.update
        scenario_of(update, interval)  # raises Unavailable if tracking cannot be simulated for this update
        if update is not self._update:
            self._update = update
            self._hours.value = ", ".join(f"{hours:g}" for hours in usual_hours(update))

    def _clear_result(self) -> None:
        self._lead.show(markup.finding("Would more tracking settle the decision?"), markup.aside(_GUIDE))
        self._result.visible = False

    def _prepare(self) -> Work:
        """Read the form, and return the simulation to run in the background."""
        assessment = self.state.assessment
        assert assessment is not None
        interval, update = assessment.require("robust"), assessment.headline.update
        hours = [
            _number(text, "the times as hours, such as 36, 24, 12")
            for text in re.findall(r"[^\s,;]+", self._hours.value)
        ]
        accuracy_m = _number(self._accuracy.value, "the accuracy in metres, such as 50")
        tracked = _TRACKED[self._tracked.value]
        times = ", ".join(f"{hour:g}" for hour in hours)
        self._plan_text = f"{self._tracked.value}, to {accuracy_m:g} m, at {times} h before TCA."
        self._clear_result()
        return lambda progress: tracking_outlook(
            update, interval, hours, accuracy_m, tracked=tracked, progress=progress
        )

    def _show_outlook(self, outlook: TrackingOutlook) -> None:
        likely, colliding = outlook.shares(), outlook.shares(colliding=True)
        now, reach = outlook.now, outlook.reach
        rows = [
            (words, percent_text(likely[end]), percent_text(colliding[end]))
            for end, words in outlook.endings.items()
        ]
        self._lead.show(markup.finding(outlook.summary), markup.aside(_GUIDE))
        self._beside.show(
            markup.paragraph(self._plan_text),
            markup.table(("It would end", "Chance", "If colliding"), rows),
            markup.aside(f"From {OUTCOMES} simulated outcomes each, taking the stated covariances as true."),
            markup.paragraph(
                f"Pc is now between {pc_text(now.pc_low)} and "
                f"{pc_text(now.pc_high)}. With observations anywhere within "
                f"3 sigma of the widest prediction, it could reach {reach.low.text} to {reach.high.text}."
            ),
            markup.warnings(outlook.flags),
        )
        self._result.visible = True
        self._chart.show(outcome_intervals(outlook))


def _number(text: str, how: str) -> float:
    """Read a number. If it is not one, raise an `InputError` that says `how` to write it."""
    try:
        return float(text)
    except ValueError:
        raise InputError(f"“{text}” is not a number. Write {how}.") from None
