"""The part of the Robust view that asks whether more tracking would help."""

import re
from collections.abc import Callable

import panel as pn

from closepass.assessment import Assessment
from closepass.errors import InputError, Unavailable
from closepass.robust import RobustInterval, Verdict
from closepass.robust.tracking import TrackingOutlook, tracking_outlook
from closepass.robust.tracking.outlook import OUTCOMES, scenario_of
from closepass.wording import pc_text, percent_text
from closepass_dashboard import markup
from closepass_dashboard.plots.robust_tracking import outcome_intervals
from closepass_dashboard.state import State
from closepass_dashboard.views.robust_interval import WIDE
from closepass_dashboard.widgets.live_plot import LivePlot
from closepass_dashboard.widgets.task import Task, Work
from closepass_dashboard.widgets.text import Text

_TRACKED = {
    "Both objects": ("primary", "secondary"),
    "Secondary only": ("secondary",),
    "Primary only": ("primary",),
}
_ENDINGS = {
    Verdict.SAFE: "Safe under every assumption",
    Verdict.RED: "Red under every one",
    Verdict.UNDECIDED: "Undecided",
}
_GUIDE = (
    "Choose when tracking would come and how well each observation "
    "fixes the position. Closepass simulates what "
    "it might show, and the robust interval that would follow."
)


class OutlookPart:
    def __init__(self, state: State, new_plot: Callable[[int], LivePlot]) -> None:
        self._state = state
        self._interval: RobustInterval | None = None
        self._hours_left: float | None = None
        self._plan = ""
        margin = (0, 8, 0, 0)
        self._hours = pn.widgets.TextInput(label="Hours before TCA", width=170, margin=margin)
        self._accuracy = pn.widgets.TextInput(
            label="Accuracy (m, 1 sigma)", value="50", width=150, margin=margin
        )
        self._tracked = pn.widgets.Select(label="Track", options=list(_TRACKED), width=150, margin=margin)
        self._task = Task(state.tab, "Simulate the tracking", self._prepare, self._show_outlook)
        for widget in (self._hours, self._accuracy, self._tracked):
            widget.param.watch(lambda _: self._clear_result(), "value")
        self._lead, self._finding, self._beside = Text(), Text(), Text(width=350, margin=(0, 0, 0, 14))
        self._chart = new_plot(480)
        self._result = pn.Column(
            self._finding, pn.Row(self._chart, self._beside, **WIDE), visible=False, **WIDE
        )
        self._controls = pn.Row(
            self._hours,
            self._accuracy,
            self._tracked,
            pn.Row(self._task, align="end", **WIDE),
            **WIDE | {"margin": (0, 0, 8, 0)},
        )
        self.layout = pn.Column(self._lead, self._controls, self._result, **WIDE)

    def show(self, assessment: Assessment) -> None:
        if assessment.robust is not self._interval:
            self._interval = assessment.robust
            self._task.cancel()
            self._clear_result()
        update = assessment.latest.update
        try:
            interval = assessment.require("robust")
            scenario_of(update, interval)
        except Unavailable as reason:
            self._controls.visible = False
            self._lead.show(markup.paragraph(str(reason)))
            return
        self._controls.visible = True
        self._lead.show(markup.aside(_GUIDE))
        if self._hours_left != 24 * update.days_to_tca:
            self._hours_left = 24 * update.days_to_tca
            self._hours.value = ", ".join(
                f"{float(f'{share * self._hours_left:.2g}'):g}" for share in (0.75, 0.5, 0.25)
            )

    def _clear_result(self) -> None:
        self._result.visible = False

    def _prepare(self) -> Work:
        assessment = self._state.assessment
        interval, update = assessment.require("robust"), assessment.latest.update
        hours = [
            _number(text, "the times as hours, such as 36, 24, 12")
            for text in re.findall(r"[^\s,;]+", self._hours.value)
        ]
        accuracy_m = _number(self._accuracy.value, "the accuracy in metres, such as 50")
        tracked = _TRACKED[self._tracked.value]
        times = ", ".join(f"{hour:g}" for hour in hours)
        self._plan = f"{self._tracked.value}, to {accuracy_m:g} m, at {times} h before TCA."
        self._clear_result()
        return lambda progress: tracking_outlook(
            update, interval, hours, accuracy_m, tracked=tracked, progress=progress
        )

    def _show_outlook(self, outlook: TrackingOutlook) -> None:
        likely, colliding, now, reach = (
            outlook.shares(),
            outlook.shares(colliding=True),
            outlook.now,
            outlook.reach,
        )
        rows = [
            (words, percent_text(likely[end]), percent_text(colliding[end]))
            for end, words in _ENDINGS.items()
        ]
        self._finding.show(markup.finding(outlook.summary))
        self._beside.show(
            markup.paragraph(self._plan),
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
    try:
        return float(text)
    except ValueError:
        raise InputError(f"“{text}” is not a number. Write {how}.") from None
