"""Covariance realism: what past errors do to the colour of this event, and of all of them."""

from collections.abc import Callable
from typing import Any, ClassVar

import panel as pn
from markupsafe import Markup

from closepass.assessment import Assessment
from closepass.common.errors import Unavailable
from closepass.common.progress import Progress
from closepass.decision.colour import EventColour
from closepass.flags import Flag, first_doubt
from closepass.realism import (
    Agreement,
    Case,
    Profiles,
    Realism,
    Reclassification,
    agreement,
    reclassify,
)
from closepass.realism.reclassification import STATED, TYPICAL, MixtureOutcome, outcomes
from closepass.results.reassurance import Clearance
from closepass.results.wording import count_text, pc_text
from closepass_dashboard import markup
from closepass_dashboard.background import Job
from closepass_dashboard.state import State
from closepass_dashboard.views.parts import PartedView, ViewPart
from closepass_dashboard.views.realism.plots import colour_moves, jump_plot, pc_by_method, ratio_distribution
from closepass_dashboard.widgets.layout import row
from closepass_dashboard.widgets.text import Text

_TYPICAL_FITS = (
    "The typical tail is of low orbits, and no measurement. It rests on an assumed geometry: the heavier and "
    "the lighter are its fits with the Pc at zero miss ten times lower and higher."
)


class _AcrossTheList:
    """A comparison over all open events, which `compute` makes in the background.

    It is kept while only the chosen event changes. `show` is called whenever `result` or `status` is new.
    """

    def __init__(
        self, state: State, compute: Callable[[list[Case], Profiles, Progress], Any], show: Callable[[], None]
    ) -> None:
        self._state, self._compute, self._show = state, compute, show
        self._job = Job(state.tab)
        self._inputs: tuple[Any, ...] = ()
        self.result: Any = None
        self.status = ""  # what to say while there is no result

    def follow(self) -> None:
        """Show the result, and compute it again first if the events or the settings have changed."""
        desk, settings, events = self._state.desk, self._state.settings, self._state.open_events()
        at = settings.now or self._state.clock
        if (events, settings) == self._inputs:
            self._show()
            return

        def work(progress: Progress) -> Any:
            cases = [_case(desk.assess(event, settings, at).colour) for event in events]
            return self._compute(cases, settings.realism or Profiles(()), progress)

        self._inputs = events, settings
        self._settle(None, f"Comparing {count_text(len(events), 'open event')}…")
        self._job.start(
            work,
            lambda result: self._settle(result, ""),
            lambda reason: self._settle(None, reason),
        )

    def _settle(self, result: Any, status: str) -> None:
        self.result, self.status = result, status
        self._show()


class ColoursPart(ViewPart):
    """The colour as stated and under the profile, for this event and for all open events."""

    def _build(self) -> list[pn.viewable.Viewable]:
        self._own, self._all = self.new_plot(230), self.new_plot(230)
        self._of_list, self._details = Text(margin=(6, 0, 0, 0)), Text()
        self._list = _AcrossTheList(self.state, reclassify, self._show_list)
        return [row(self._own, self._all), self._of_list, self._details]

    def show(self, assessment: Assessment) -> None:
        realism, self._event_id = assessment.require("realism"), assessment.id
        case = _case(assessment.colour)
        level = case.level_under(realism.level)
        move = (markup.badge(case.level), " → ", markup.badge(level), " ") if level is not case.level else ()
        self._lead.show(markup.finding(*move, realism.summary))
        interval = (
            (realism.pc_low, realism.pc_high) if realism.pc_low is not None and realism.pc_high else None
        )
        label = "Past errors" if realism.measured else "Typical errors"
        rows = {
            STATED: MixtureOutcome(realism.nominal_pc, case.level),
            label: MixtureOutcome(realism.pc, level, interval),
        }
        self._own.show(pc_by_method(rows, _clearance(assessment), "This event"))
        jumps, green = assessment.jumps, case.thresholds.green
        status = self.state.desk.models.profile_text(assessment.settings.realism)
        of_jumps = ""
        if not isinstance(jumps, Flag):
            of_jumps = markup.warning(jumps.summary) if jumps.too_small else markup.paragraph(jumps.summary)
        self._details.show(
            of_jumps,
            markup.warnings(flag for flag in realism.flags if flag.warns(green)),
            markup.aside("Only the stated Pc sets the event's colour."),
            markup.folded("The profile", markup.aside(_profile_text(realism, case), " ", status)),
            markup.notes(flag for flag in realism.flags if not flag.warns(green)),
        )
        self._list.follow()

    def _show_list(self) -> None:
        result: Reclassification | None = self._list.result
        if result is None:
            self._of_list.show(markup.aside(self._list.status))
        else:
            left_out = f" {count_text(result.left_out, 'other event')} had no covariance or no profile."
            self._of_list.show(markup.paragraph(result.summary, left_out if result.left_out else ""))
            self._all.show(colour_moves(result, self._event_id))
        self._all.pane.visible = result is not None


class JumpsPart(ViewPart):
    """How far the miss has moved between updates, compared with what the covariances allow."""

    def _build(self) -> list[pn.viewable.Viewable]:
        self._plot = self.new_plot(330)
        return [self._plot]

    def show(self, assessment: Assessment) -> None:
        jumps = assessment.jumps
        if isinstance(jumps, Flag):
            raise Unavailable(jumps.code, jumps.text)
        self._lead.show(
            markup.finding(jumps.summary),
            markup.aside(
                "Each move of the miss in the conjunction plane, in sigmas of the two updates' covariances "
                "together. Honest covariances keep 99 events in 100 inside the band. This needs no profile."
            ),
        )
        self._plot.show(jump_plot(jumps))


class MethodsPart(ViewPart):
    """Pc under each way of fitting the profile, for this event and for all open events."""

    def _build(self) -> list[pn.viewable.Viewable]:
        self._own, self._ratios, self._status = self.new_plot(280), self.new_plot(280), Text()
        self._job = Job(self.state.tab)
        self._list = _AcrossTheList(self.state, agreement, self._show_list)
        return [row(self._own, self._ratios), self._status]

    def show(self, assessment: Assessment) -> None:
        self._job.cancel()
        realism, case = assessment.require("realism"), _case(assessment.colour)
        profiles = assessment.settings.realism
        guide = markup.aside("Three fits of the same past errors." if realism.measured else _TYPICAL_FITS)

        def done(found: dict[str, MixtureOutcome]) -> None:
            fits = [each for label, each in found.items() if label != STATED]
            levels, pcs = dict.fromkeys(each.level for each in fits), sorted(each.pc for each in fits)
            ends = " to ".join(dict.fromkeys(map(pc_text, (pcs[0], pcs[-1]))))
            verb = "agree" if len(levels) == 1 else "differ"
            self._lead.show(markup.finding(f"The fits {verb}: {' or '.join(levels)}, with Pc {ends}."), guide)
            self._own.show(pc_by_method(found, _clearance(assessment), "This event"))
            self._own.pane.visible = True

        self._lead.show(markup.finding("Comparing the fits…"), guide)
        self._own.pane.visible = False
        self._job.start(lambda _: outcomes(case, profiles), done, self.complain)
        self._list.follow()

    def _show_list(self) -> None:
        result: Agreement | None = self._list.result
        self._status.show(markup.aside(self._list.status))
        if result:
            self._ratios.show(ratio_distribution(result))
        self._ratios.pane.visible = result is not None


class AgreementPart(ViewPart):
    """A table of how often each two fits give an open event the same colour."""

    def _build(self) -> list[pn.viewable.Viewable]:
        self._table = Text()
        self._list = _AcrossTheList(self.state, agreement, self._show_list)
        return [self._table]

    def show(self, assessment: Assessment) -> None:
        self._list.follow()

    def _show_list(self) -> None:
        result: Agreement | None = self._list.result
        if result is None:
            self._lead.show(markup.aside(self._list.status))
            self._table.show()
            return
        guide = "The share of open events to which two fits give one colour. "
        measured = "These are the events with a measured profile. “Matrix of 4” has four components."
        self._lead.show(
            markup.finding(result.summary),
            markup.aside(guide, _TYPICAL_FITS if TYPICAL in result.labels else measured),
        )
        self._table.show(_agreement_table(result))


class RealismView(PartedView):
    """What an event's Pc becomes if its errors are like those of the past, and not as stated.

    "Colours" compares the stated Pc with the Pc under a realism profile. "Jumps of the miss" checks the
    covariances against how far the miss has moved between updates. "Methods" and "Agreement" compare several
    fits of the profile. Only the stated Pc sets the event's colour.

    Parameters
    ----------
    event : Event
        The event to show. The update that sets its colour must have a covariance.
    dark : bool, default False
        Whether to use the dark theme.
    **settings
        Keywords of `closepass.assess`. `realism` is the path of a profile, or "typical". Without it, a real
        event takes the typical profile, and a simulated one takes the samples' own.

    Examples
    --------
    >>> import closepass
    >>> import closepass_dashboard as views
    >>> event = closepass.load(views.SAMPLES / "reclassified").events[0]
    >>> view = views.RealismView(event)

    End a notebook cell with `view` to show it.
    """

    _part_makers: ClassVar = {
        "Colours": ColoursPart,
        "Jumps of the miss": JumpsPart,
        "Methods": MethodsPart,
        "Agreement": AgreementPart,
    }


def _case(colour: EventColour) -> Case:
    headline = colour.headline
    return Case(colour.event.id, headline.update, headline.risk, colour.settings.thresholds, colour.level)


def _clearance(assessment: Assessment) -> Clearance:
    """Return the event's clearance, with the mixture's own doubt if the event has none."""
    stated = assessment.colour.clearance
    own_doubt = first_doubt(assessment.require("realism").flags, stated.thresholds.green)
    return Clearance(stated.thresholds, stated.doubt or own_doubt)


def _profile_text(realism: Realism, case: Case) -> str:
    """Describe the profile that was used for this event."""
    if realism.typical:
        tail, plane = realism.typical.tail, case.risk.encounter
        miss = f"; this one is {plane.sigmas:.1f}" if plane else ""
        return f"Here {tail}, which matters beyond a miss of {tail.leads_beyond_sigmas:.1f} sigmas{miss}."
    return " ".join(
        f"The {role}'s sigmas are typically ×{each.sigma_factor:.2f} "
        f"({count_text(each.count, 'error')} of {each.subject}, from {each.source})."
        for role, each in realism.profiles.items()
    )


def _agreement_table(result: Agreement) -> Markup:
    def cell(first: str, second: str) -> str:
        share = result.share(first, second)
        return "" if share is None or first == second else f"{share:.0%}"

    labels = result.labels
    return markup.table(("", *labels), ((each, *(cell(each, other) for other in labels)) for each in labels))
