"""Manoeuvre: when to burn, by how much, and what else that changes."""

from datetime import UTC, datetime, timedelta
from functools import partial
from typing import Any

import panel as pn
from markupsafe import Markup

from closepass.assessment import Assessment
from closepass.decision.headline import Headline
from closepass.errors import InputError
from closepass.maneuver import (
    DEFAULT_EXECUTION_ERROR,
    Burn,
    BurnOutcome,
    TradeSpace,
    assess_burn,
    trade_space,
)
from closepass.maneuver.burn import LONGEST_LEAD_S, NEEDS_SCREENING
from closepass.messages import Event
from closepass.probability import Risk
from closepass.progress import Progress
from closepass.settings import Settings
from closepass_dashboard import markup
from closepass_dashboard.background import Job
from closepass_dashboard.views.base import View
from closepass_dashboard.views.maneuver import text
from closepass_dashboard.views.maneuver.plots import burn_map
from closepass_dashboard.widgets.layout import column, controls, row
from closepass_dashboard.widgets.number_field import NumberField
from closepass_dashboard.widgets.task import Task, Work
from closepass_dashboard.widgets.text import Text

# For each keyword of `trade_space`: its label, what an empty box means, and the box's unit in SI.
_MAP_FIELDS = {
    "target_pc": ("Target Pc", "green", 1.0),
    "execution_error": ("Execution error (%, 1σ)", f"{100 * DEFAULT_EXECUTION_ERROR:g}", 0.01),
    "earliest_lead_s": ("Earliest (h before TCA)", "automatic", 3600.0),
    "latest_lead_s": ("Latest (h before TCA)", "0", 3600.0),
    "largest_mps": ("Largest burn (mm/s)", "automatic", 1e-3),
}
_BURN_FIELDS = {"lead_s": ("Hours before TCA", "", 3600.0), "delta_v_mps": ("Burn (± mm/s)", "", 1e-3)}
_GUIDE = (
    "Each cell is one burn by the primary, in the colour that the event would then have. The blue line "
    "is where Pc reaches the target. An earlier start may find a smaller burn."
)


class ManeuverView(View):
    """Pc over along-track burns by the primary, and the smallest that reaches a target."""

    def _build(self) -> pn.Column:
        self._job = Job(self.state.tab)
        self._fields: dict[str, NumberField] = {}
        self._entered: dict[str, float] = {}
        self._asked: tuple[Any, ...] = ()
        self._space: TradeSpace | None = None
        self._lead, self._chosen, self._tried, self._notes = Text(), Text(), Text(), Text()
        self._map = self.new_plot(450)
        self._trial = Task(self.state.tab, "Check this burn", self._prepare_trial, self._show_trial)
        options = [self._field(name, *details, 150) for name, details in _MAP_FIELDS.items()]
        burn = [self._field(name, *details, 130) for name, details in _BURN_FIELDS.items()]
        side = pn.Column(
            self._chosen,
            Text(markup.heading("● Try your own")),
            controls(*burn),
            self._trial,
            self._tried,
            width=350,
            margin=(0, 0, 0, 14),
        )
        self._map_column = column(self._map, self._notes)
        return column(self._lead, controls(*options), row(self._map_column, side))

    def _field(self, name: str, label: str, empty: str, unit: float, width: int) -> NumberField:
        self._fields[name] = NumberField(
            partial(self._enter, name, unit),
            self.complain,
            label=label,
            placeholder=empty,
            width=width,
            margin=(0, 8, 0, 0),
        )
        return self._fields[name]

    def _enter(self, name: str, unit: float, number: float | None) -> None:
        self._fields[name].show(number)
        self._entered.pop(name, None)
        if number is not None:
            self._entered[name] = number * unit
        self.refresh()

    def _show(self, assessment: Assessment) -> None:
        latest, settings, others = assessment.headline, assessment.settings, self._other_events(assessment)
        options: dict[str, Any] = {name: self._entered[name] for name in _MAP_FIELDS if name in self._entered}
        asked = latest.update, latest.risk, settings, others, options
        if asked == self._asked:
            return
        self._job.cancel()
        self._trial.cancel()
        self._asked = ()
        latest.risk.require_conjunction()
        self._asked = asked
        self._show_no_map("Mapping burns…")
        self._tried.show()
        is_live = self.state.step is None and not assessment.event.simulated
        keywords: dict[str, Any] = {
            "target_pc": settings.thresholds.green,
            "now": datetime.now(UTC) if is_live else None,
        }

        def work(progress: Progress) -> TradeSpace:
            risks = _with_risks(others, settings)
            return trade_space(latest.update, latest.risk, risks, progress=progress, **(keywords | options))

        self._job.start(work, self._show_space, self._show_no_map, self._report)

    def _other_events(self, assessment: Assessment) -> list[Event]:
        """The primary's other open events that are near enough in time for a burn to be followed to them."""
        event, reach = assessment.event, timedelta(seconds=LONGEST_LEAD_S)
        return [
            other
            for other in self.state.open_events()
            if event.primary.id in (other.primary.id, other.secondary.id)
            and other.id != event.id
            and other.simulated == event.simulated
            and other.tca is not None
            and event.tca is not None
            and abs(other.tca - event.tca) < reach
        ]

    def _report(self, share: float, stage: str) -> None:
        self._lead.show(markup.finding(f"{stage}… {share:.0%}"), markup.aside(_GUIDE))

    def _show_no_map(self, reason: str) -> None:
        self._space = None
        self._lead.show(markup.finding(reason), markup.aside(_GUIDE))
        self._chosen.show()
        self._notes.show()
        self._map.pane.visible = False

    def _show_space(self, space: TradeSpace) -> None:
        if self._stale:  # the event changed while this view was out of sight
            self._asked = ()
            return
        self._space, thresholds = space, self.state.settings.thresholds
        self._lead.show(markup.finding(space.summary), markup.aside(_GUIDE))
        picked = {
            "★ Smallest burn": space.smallest,
            "◆ Smallest that worsens no other event": space.alternative,
        }
        self._chosen.show(
            *(markup.heading(name) + self._outcome(each) for name, each in picked.items() if each)
        )
        self._notes.show(markup.warnings(space.flags))
        self._map.pane.visible = True
        self._map.show(burn_map(space, self.state.assessment.headline.risk, thresholds))

    def _prepare_trial(self) -> Work:
        if not self._entered.keys() >= _BURN_FIELDS.keys():
            raise InputError("Give the burn's time and its size.")
        assessment = self.state.assessment
        error = self._entered.get("execution_error", DEFAULT_EXECUTION_ERROR)
        burn = Burn(self._entered["lead_s"], self._entered["delta_v_mps"], error)
        latest, others = assessment.headline, self._other_events(assessment)
        return lambda _: assess_burn(
            latest.update, latest.risk, burn, _with_risks(others, assessment.settings)
        )

    def _show_trial(self, outcome: BurnOutcome) -> None:
        if self._stale:
            return
        thresholds = self.state.settings.thresholds
        self._tried.show(self._outcome(outcome), "" if self._space else markup.warning(NEEDS_SCREENING.text))
        if self._space:
            self._map.show(burn_map(self._space, self.state.assessment.headline.risk, thresholds, outcome))

    def _outcome(self, outcome: BurnOutcome) -> Markup:
        assessment = self.state.assessment
        others = _with_risks(self._other_events(assessment), assessment.settings)
        risks = {event.id: risk for event, risk in others}
        return text.outcome_tables(outcome, assessment.headline.risk, risks, assessment.settings.thresholds)


def _with_risks(events: list[Event], settings: Settings) -> list[tuple[Event, Risk]]:
    return [(event, Headline.of(event.latest, settings).risk) for event in events]
