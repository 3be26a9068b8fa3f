"""The manoeuvre view: the plan, what waiting would cost, and the plan's files."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime, timedelta
from functools import partial
from typing import Any

import panel as pn

from closepass.assessment import Assessment
from closepass.common.errors import InputError
from closepass.common.progress import Progress
from closepass.maneuver import Plan, SavedPlan, chosen_or, events_for, plan_maneuver, screenings
from closepass.maneuver.solver import Burn, BurnMap
from closepass.messages import Event
from closepass.results.wording import time_text
from closepass.settings import Settings
from closepass.workspace import Note
from closepass_dashboard import markup
from closepass_dashboard.background import Job
from closepass_dashboard.views.base import View
from closepass_dashboard.views.maneuver import plots, text
from closepass_dashboard.views.maneuver.exports import Exports
from closepass_dashboard.widgets.layout import column, controls, row
from closepass_dashboard.widgets.number_field import NumberField
from closepass_dashboard.widgets.task import Task, Work
from closepass_dashboard.widgets.text import Text

# For each box: its label, what an empty one means, and its unit in SI.
_FIELDS = {
    "target_pc": ("Target Pc", "the satellite's", 1.0),
    "execution_error": ("Burn error (%, 1σ)", "usual", 0.01),
    "largest_mps": ("Map to (mm/s)", "automatic", 1e-3),
    "lead_s": ("Hours before TCA", "", 3600.0),
    "delta_v_mps": ("Burn (± mm/s)", "", 1e-3),
}
_STAYS_FOR = timedelta(minutes=30)  # how long a plan is kept while only the clock moves
_WAIT, _MAP = "Now or wait", "Map"


class ManeuverView(View):
    """The smallest burns that take all of a satellite's open events below a target Pc.

    This is the plan that `closepass maneuver` prints. "Now or wait" shows what a later decision would cost,
    and "Map" shows Pc for each time and size of burn. The plan can be downloaded as a CCSDS OPM, or added to
    a nominal OEM as a trial ephemeris.

    Parameters
    ----------
    event : Event
        The event to plan for, which must have states. In a notebook the plan covers this event alone. Use
        `closepass.plan_maneuver` to plan for several.
    dark : bool, default False
        Whether to use the dark theme.
    **settings
        Keywords of `closepass.assess`. `fleet` gives the satellite's thrust, lead time and target Pc. `now`
        is the time from which to plan.

    Examples
    --------
    >>> import closepass
    >>> import closepass_dashboard as views
    >>> event = closepass.load(views.SAMPLES / "rises-late").events[0]
    >>> view = views.ManeuverView(event, fleet=views.SAMPLES.parent / "fleet.toml")

    End a notebook cell with `view` to show it.
    """

    def _build(self) -> pn.Column:
        tab = self.state.tab
        # The plan is shown first. Its comparisons with waiting and with the realism profile follow, and the
        # map is made only if it is wanted.
        self._planning, self._comparing, self._mapping = Job(tab), Job(tab), Job(tab)
        self._entered: dict[str, float] = {}  # the numbers in the boxes, in SI units
        self._fields = {name: self._field(name, *details) for name, details in _FIELDS.items()}
        self._asked: tuple[Any, ...] = ()  # the inputs of the latest plan, apart from the time
        self._since: datetime | None = None  # the time from which it was planned
        self._plan: Plan | None = None
        self._mapped: BurnMap | None = None
        self._is_compared = False
        self._lead, self._events, self._chosen, self._realism = Text(), Text(), Text(), Text()
        self._cautions, self._status, self._tried = Text(), Text(), Text()
        self._exports = Exports(self.state, self._show_chosen)
        self._picture = pn.widgets.RadioButtonGroup(options=[_WAIT, _MAP], margin=(0, 8, 0, 0), align="end")
        self._picture.param.watch(self._show_picture, "value")
        self._cautious = pn.widgets.Checkbox(label="Plan under the realism profile", margin=(4, 0))
        self._cautious.param.watch(self.refresh, "value")
        self._cost, self._chance, self._map = self.new_plot(185), self.new_plot(165), self.new_plot(330)
        self._trial = Task(tab, "Check this burn", self._prepare_trial, self._show_trial)
        target, error, largest, *own = self._fields.values()
        self._waiting = column(self._cost, self._chance, visible=False)
        self._own = column(controls(*own), self._trial, self._tried, visible=False)
        self._largest = largest.widget
        left = column(controls(self._picture, target, error, largest), self._status, self._waiting, self._map)
        parts = self._events, self._chosen, self._realism, self._cautious, self._cautions, self._own
        # The plan also depends on the time, and on the satellite's other events and their statuses.
        self.state.param.watch(self._refresh_when_visible, ["catalog", "journal_changed", "clock"])
        side = pn.Column(*parts, width=360, margin=(0, 0, 0, 14))
        return column(self._lead, self._exports.layout, row(left, side))

    def _field(self, name: str, label: str, empty: str, unit: float) -> NumberField:
        enter = partial(self._enter, name, unit)
        return NumberField(
            enter, self.complain, label=label, placeholder=empty, width=112, margin=(0, 8, 0, 0)
        )

    def _enter(self, name: str, unit: float, number: float | None) -> None:
        self._fields[name].show(number)
        self._entered.pop(name, None)
        if number is not None:
            self._entered[name] = number * unit
        if name == "largest_mps":
            self._mapped = None
            self._show_picture()
        self.refresh()

    def _show(self, assessment: Assessment) -> None:
        event = assessment.event
        settings, is_past = self._settings(assessment)
        others = events_for(event, self.state.open_events(), settings)
        options: dict[str, Any] = {name: self._entered.get(name) for name in ("target_pc", "execution_error")}
        options["under_realism"] = self._cautious.value and settings.realism is not None
        asked = event.updates, replace(settings, now=None), others, options
        if asked == self._asked and self._still_stands(settings.now):
            self._show_chosen()
            return
        self._asked, self._since = asked, settings.now
        self._clear("Planning…")
        chosen = None if any(options.values()) else self._chosen_note([event, *others])

        def work(progress: Progress) -> Plan:
            plan = plan_maneuver(others, settings, event=event, progress=progress, **options)
            return chosen_or(plan, chosen.data) if chosen and chosen.data else plan

        self._planning.start(
            work,
            partial(self._show_plan, is_past),
            self._clear,
            lambda share, stage: self._lead.show(markup.finding(f"{stage}… {share:.0%}")),
        )

    def _settings(self, assessment: Assessment) -> tuple[Settings, bool]:
        """Return the settings with the time to plan from, and whether that time is in the past."""
        state, event, is_replay = self.state, assessment.event, self.state.step is not None
        now: datetime | None
        if state.settings.now:
            now = state.settings.now
        elif is_replay:
            now = assessment.now
        elif state.desk.simulated:
            now = state.clock
        else:  # On a running clock, a plan starts at the next whole minute.
            now = state.clock.replace(second=0, microsecond=0) + timedelta(minutes=1)
        settings = replace(
            state.settings, now=now, held_colours={} if is_replay else state.settings.held_colours
        )
        if event.tca and now and event.tca <= now:
            return replace(settings, now=None).at_newest([event]), True
        return settings, is_replay

    def _still_stands(self, now: datetime | None) -> bool:
        """Whether the plan on show may stay at the time `now`: it is recent, and can still be flown."""
        plan, since = self._plan, self._since
        if now is None or since is None or now == since:
            return True
        is_too_soon = plan and plan.burns and plan.burns[0].start < now + plan.situation.satellite.lead
        return timedelta(0) < now - since < _STAYS_FOR and not is_too_soon

    def _clear(self, finding: str) -> None:
        """Remove the plan and stop the work on it. `finding` is shown in its place."""
        for job in (self._comparing, self._mapping, self._trial):
            job.cancel()
        self._plan, self._mapped, self._is_compared = None, None, False
        self._lead.show(markup.finding(finding))
        for block in (self._events, self._chosen, self._realism, self._cautions, self._tried):
            block.show()
        self._cautious.visible = self._cautious.value
        self._exports.show(None)
        self._show_picture()

    def _show_plan(self, is_past: bool, plan: Plan) -> None:
        if self._stale:  # the event changed while this view was out of sight
            self._asked = ()
            return
        self._plan, now = plan, plan.situation.settings.now
        past = markup.aside(f"Not to be flown: this is the plan as it stood at {time_text(now)}.")
        self._lead.show(markup.finding(plan.summary), past if is_past and plan.burns else text.deadline(plan))
        self._events.show(text.events_table(plan), text.burns_list(plan))
        self._cautions.show(text.cautions(plan))
        has_record = any(each.id == plan.event for each in self.state.desk.catalog.events)
        self._exports.show(plan, can_be_chosen=has_record and not is_past)
        self._show_chosen()
        self._status.show(markup.aside("Weighing the wait…"))
        self._comparing.start(
            lambda _: (plan.waiting, plan.realism), self._show_comparisons, self._show_status
        )

    def _show_comparisons(self, _: object) -> None:
        if (plan := self._plan) is None:
            return
        self._is_compared, check = True, plan.realism
        style = markup.warning if check and check.measured and not check.holds else markup.aside
        self._realism.show(style(check.summary) if check else "")
        self._cautious.visible = self._cautious.value or bool(check and check.plan)
        if plan.waiting:
            self._cost.show(plots.cost_of_waiting(plan))
        self._chance.pane.visible = plots.has_chances(plan)
        if self._chance.pane.visible:
            self._chance.show(plots.chance_of_no_need(plan))
        self._show_picture()

    def _chosen_note(self, events: Iterable[Event]) -> Note | None:
        """Return the record's entry of the plan that was chosen last for any of these events."""
        notes = filter(None, map(self.state.desk.journal.plan, events))
        return max(notes, key=lambda each: each.time, default=None)

    def _show_chosen(self) -> None:
        """Show which plan the record holds, and the provider's screenings of trial burns."""
        if plan := self._plan:
            colours = plan.situation.colours
            note = self._chosen_note(each.event for each in colours)
            try:
                recorded = SavedPlan.from_dict(note.data) if note and note.data else None
            except InputError as error:
                self._chosen.show(markup.warning(f"The plan in the record cannot be read: {error}."))
                return
            trials = screenings(colours, recorded or plan.saved())
            self._chosen.show(text.chosen(plan, note, recorded, trials))

    def _show_picture(self, *_: object) -> None:
        """Show the cost of waiting or the map, as chosen. If waiting is not an option, show the map."""
        plan = self._plan if self._is_compared else None
        is_wait = bool(plan and plan.waiting and self._picture.value == _WAIT)
        self._picture.visible = bool(plan and plan.waiting)
        self._waiting.visible = is_wait
        is_mapped = bool(plan and not is_wait and self._mapped)
        self._map.pane.visible = self._own.visible = is_mapped
        self._largest.visible = is_mapped or (not is_wait and "largest_mps" in self._entered)
        self._status.show()
        if plan and not is_wait and not self._mapped:
            largest_mps = self._entered.get("largest_mps")

            def work(progress: Progress) -> BurnMap:
                return plan.map(largest_mps, progress)

            self._status.show(markup.aside("Mapping burns…"))
            self._mapping.start(
                work,
                partial(self._show_map, plan),
                lambda reason: self._show_status("" if reason in plan.summary else reason),
                lambda share, stage: self._status.show(markup.aside(f"{stage}… {share:.0%}")),
            )

    def _show_status(self, reason: str) -> None:
        self._status.show(markup.reason(reason) if reason else "")

    def _show_map(self, plan: Plan, mapped: BurnMap) -> None:
        self._mapped = mapped
        self._cautions.show(text.cautions(plan, mapped.flags))
        self._map.show(plots.burn_map(mapped, plan))
        self._show_picture()

    def _prepare_trial(self) -> Work:
        """Return the work of checking the in-track burn that the analyst has typed in."""
        plan, entered = self._plan, self._entered
        tca = plan.events[0].tca if plan else None
        if plan is None or tca is None or "lead_s" not in entered or "delta_v_mps" not in entered:
            raise InputError("Give the burn's time and its size.")
        burn = Burn(tca.timestamp() - entered["lead_s"], 0.0, (0.0, entered["delta_v_mps"], 0.0))
        return lambda _: plan.with_burns([burn])

    def _show_trial(self, tried: Plan) -> None:
        if self._plan and self._mapped:
            self._tried.show(markup.paragraph(tried.summary), text.events_table(tried))
            self._map.show(plots.burn_map(self._mapped, self._plan, tried))
