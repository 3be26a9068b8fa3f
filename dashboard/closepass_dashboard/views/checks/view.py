"""Pc checks: how the headline depends on the errors and the radius, and whether sampling confirms it."""

from typing import ClassVar, Generic, TypeVar

import panel as pn
from markupsafe import Markup

from closepass.assessment import Assessment
from closepass.levels import Thresholds
from closepass.probability import Dilution, MonteCarlo, RadiusCurve, Risk, dilution, monte_carlo, radius_curve
from closepass.probability.checks.provider import square_pc
from closepass.probability.explanation import offset_text
from closepass.wording import distance_text, pc_text
from closepass_dashboard import markup
from closepass_dashboard.background import Job
from closepass_dashboard.views.checks.plots import dilution_plot, monte_carlo_plot, radius_plot
from closepass_dashboard.views.parts import Part, PartedView, PartMaker
from closepass_dashboard.widgets.layout import controls, row
from closepass_dashboard.widgets.task import Task, Work
from closepass_dashboard.widgets.text import Text

Check = TypeVar("Check", Dilution, RadiusCurve, MonteCarlo)


class _CheckPart(Part, Generic[Check]):
    """A check that runs in the background, and is kept until the update or its radius changes."""

    _guide: ClassVar[str]

    def _build(self) -> list[pn.viewable.Viewable]:
        self._risk: Risk | None = None
        self._check: Check | None = None
        self._job = Job(self.state.tab)
        self._chart, self._beside = self.new_plot(480), Text(width=320, margin=(24, 0, 0, 16))
        self._result = row(self._chart, self._beside)
        return [self._result]

    def show(self, assessment: Assessment) -> None:
        risk = assessment.headline.risk
        if risk is not self._risk:
            self._risk, self._check = risk, None
            self._say(risk.summary)
            self._begin(risk)
        if self._check is not None:
            self._present(self._check, risk, assessment.settings.thresholds)
        self._result.visible = self._check is not None

    def _begin(self, risk: Risk) -> None:
        raise NotImplementedError

    def _present(self, check: Check, risk: Risk, thresholds: Thresholds) -> None:
        raise NotImplementedError

    def _say(self, finding: str) -> None:
        self._lead.show(markup.finding(finding), markup.aside(self._guide))

    def _start(self, work: Work) -> None:
        self._job.start(
            work,
            self._keep,
            lambda reason: self._lead.show(markup.reason(reason)),
            lambda share, stage: self._say(f"{stage}… {share:.0%}"),
        )

    def _keep(self, check: Check) -> None:
        self._check = check
        self.refresh()


class DilutionPart(_CheckPart[Dilution]):
    _guide = (
        "Wide errors spread the probability thin. If the maximum lies left of the stated errors, "
        "a low Pc reflects poor tracking rather than a safe miss. The curves hold the estimated miss fixed."
    )

    def _begin(self, risk: Risk) -> None:
        self._start(lambda progress: dilution(risk, progress))

    def _present(self, check: Dilution, risk: Risk, thresholds: Thresholds) -> None:
        self._say(check.summary)
        self._chart.show(dilution_plot(check, thresholds))
        self._beside.show(_maxima(check, risk, thresholds))


class RadiusPart(_CheckPart[RadiusCurve]):
    _guide = (
        "While the disc is small against the errors, Pc grows with the square of the radius. "
        "Some providers' values match a square drawn around the disc."
    )

    def _begin(self, risk: Risk) -> None:
        self._start(lambda progress: radius_curve(risk, progress))

    def _present(self, check: RadiusCurve, risk: Risk, thresholds: Thresholds) -> None:
        self._say(_against_provider(risk))
        self._chart.show(radius_plot(check, risk, thresholds))
        self._beside.show(_values(risk))


class SamplingPart(_CheckPart[MonteCarlo]):
    _guide = (
        "Draws pairs of orbits from the stated errors, flies them, and counts collisions. "
        "Most draws are aimed near a collision and weighted back. This checks the method, not the errors."
    )

    def _build(self) -> list[pn.viewable.Viewable]:
        self._task = Task(self.state.tab, "Run the check", self._prepare, self._keep)
        return [controls(self._task), *super()._build()]

    def _begin(self, risk: Risk) -> None:
        self._task.cancel()

    def _prepare(self) -> Work:
        risk = self.state.assessment.headline.risk
        return lambda progress: monte_carlo(risk, progress=progress)

    def _present(self, check: MonteCarlo, risk: Risk, thresholds: Thresholds) -> None:
        self._say(_verdict(check, risk))
        self._chart.show(monte_carlo_plot(check, risk))
        self._beside.show(_sampled(check, risk))


class ChecksView(PartedView):
    """Maximum Pc and dilution, Pc against the hard-body radius, and a Monte Carlo check."""

    _part_makers: ClassVar = {
        "Dilution and maximum Pc": DilutionPart,
        "Radius and provider's Pc": RadiusPart,
        "Monte Carlo": SamplingPart,
    }

    def _chosen(self, assessment: Assessment) -> PartMaker:
        assessment.headline.risk.require_conjunction()
        return super()._chosen(assessment)


def _maxima(result: Dilution, risk: Risk, thresholds: Thresholds) -> Markup:
    rows = [
        (
            name.capitalize(),
            f"×{curve.best_sigma_factor:.2g}" if curve.max_pc > 1.02 * result.pc else "×1",
            pc_text(curve.max_pc),
            markup.badge(risk.clearance(thresholds).level(curve.max_pc)),
        )
        for name, curve in result.curves.items()
    ]
    return markup.table(("Scaled", "Sigmas", "Maximum", ""), rows)


def _against_provider(risk: Risk) -> str:
    if risk.pc is None or risk.classic is None:
        return risk.summary
    if risk.pc_reported is None:
        return f"{risk.summary} The provider states none."
    return (
        risk.provider_gap or f"The provider's {pc_text(risk.pc_reported)} agrees with our {pc_text(risk.pc)}."
    )


def _values(risk: Risk) -> Markup:
    rows = [
        (f"Closepass ({risk.method_name})", pc_text(risk.pc)),
        ("Classic 2-D, circle", pc_text(risk.pc_2d)),
        ("Classic 2-D, square", pc_text(square_pc(risk.classic) if risk.classic else None)),
        ("Provider", pc_text(risk.pc_reported)),
    ]
    return markup.table((f"At a radius of {distance_text(risk.hbr.radius_m)}", "Pc"), rows)


def _verdict(result: MonteCarlo, risk: Risk) -> str:
    if risk.pc is None:
        return result.summary
    relation = (
        "confirms" if result.agrees_with(risk.pc) else "is below" if result.pc < risk.pc else "is ABOVE"
    )
    interval = f"95%: {pc_text(result.low)} to {pc_text(result.high)}"
    return f"Monte Carlo's {pc_text(result.pc)} ({interval}) {relation} the headline, {pc_text(risk.pc)}."


def _sampled(result: MonteCarlo, risk: Risk) -> Markup:
    rows = [
        ("Pairs of orbits", f"{result.samples:,}"),
        ("Collisions among them", f"{result.hits:,}"),
        ("Standard error", f"{result.relative_error:.1%}"),
        ("Time from TCA", " to ".join(map(offset_text, result.window_s))),
        ("Random seed", str(result.seed)),
    ]
    overcounts = risk.pc and risk.window_s and result.pc < risk.pc and not result.agrees_with(risk.pc)
    note = markup.warning("In a long encounter the headline counts a pair that collides twice as two.")
    return markup.join(markup.table((), rows), markup.warnings(result.flags), note if overcounts else "")
