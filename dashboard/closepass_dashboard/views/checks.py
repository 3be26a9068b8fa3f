"""Pc checks: how the headline depends on the errors and the radius, and whether sampling confirms it."""

from functools import partial

import panel as pn
from markupsafe import Markup

from closepass.assessment import Assessment
from closepass.levels import Thresholds
from closepass.probability import Dilution, MonteCarlo, RadiusCurve, Risk, dilution, monte_carlo, radius_curve
from closepass.probability.explanation import offset_text
from closepass.probability.provider import square_pc
from closepass.wording import distance_text, pc_text
from closepass_dashboard import markup
from closepass_dashboard.background import Job
from closepass_dashboard.plots.checks import dilution_plot, monte_carlo_plot, radius_plot
from closepass_dashboard.views.base import View
from closepass_dashboard.widgets.task import Task, Work
from closepass_dashboard.widgets.text import Text

_DILUTION, _RADIUS, _SAMPLING = _PARTS = "Dilution and maximum Pc", "Radius and provider's Pc", "Monte Carlo"
_GUIDES = {
    _DILUTION: "Wide errors spread the probability thin. If the maximum lies left of the stated errors, "
    "a low Pc reflects poor tracking rather than a safe miss. The curves hold the estimated miss fixed.",
    _RADIUS: "While the disc is small against the errors, Pc grows with the square of the radius. "
    "Some providers' values match a square drawn around the disc.",
    _SAMPLING: "Draws pairs of orbits from the stated errors, flies them, and counts collisions. "
    "Most draws are aimed near a collision and weighted back. This checks the method, not the errors.",
}
Check = Dilution | RadiusCurve | MonteCarlo


class ChecksView(View):
    """Maximum Pc and dilution, Pc against the hard-body radius, and a Monte Carlo check."""

    def _build(self) -> pn.Column:
        self._risk: Risk | None = None
        self._checks: dict[str, Check] = {}
        self._job = Job(self._state.tab)
        self._part = pn.widgets.RadioButtonGroup(options=list(_PARTS), margin=(4, 16, 4, 0))
        self._part.param.watch(self._refresh, "value")
        self._sampling = Task(
            self._state.tab, "Run the check", self._prepare_sampling, partial(self._keep, _SAMPLING)
        )
        self._lead, self._beside, self._chart = Text(), Text(width=320, margin=(0, 0, 0, 16)), self._plot(520)
        wide = {"sizing_mode": "stretch_width", "margin": 0}
        self._run, self._frame = pn.Row(self._sampling, **wide), pn.Column(self._chart, **wide)
        return pn.Column(
            self._lead,
            pn.Row(self._part, self._run, **wide),
            pn.Row(self._frame, self._beside, **wide),
            **wide,
        )

    def _show(self, assessment: Assessment) -> None:
        risk, part = assessment.latest.risk, self._part.value
        self._job.cancel()
        if risk is not self._risk:
            self._risk, self._checks = risk, {}
            self._sampling.cancel()
        risk.require_conjunction()
        self._run.visible = part == _SAMPLING
        if part in self._checks:
            self._present(self._checks[part], risk, assessment.settings.thresholds)
            return
        self._frame.visible = False
        self._lead.show(markup.finding(risk.summary))
        self._beside.show(markup.aside(_GUIDES[part]))
        if part != _SAMPLING:
            work = partial(dilution if part == _DILUTION else radius_curve, risk)
            self._job.start(work, partial(self._keep, part), self._fail, self._report)

    def _prepare_sampling(self) -> Work:
        risk = self._state.assessment.latest.risk
        return lambda progress: monte_carlo(risk, progress=progress)

    def _report(self, share: float, stage: str) -> None:
        self._lead.show(markup.finding(f"{stage}: {share:.0%}"))

    def _fail(self, reason: str) -> None:
        self._beside.show(markup.warning(reason))

    def _keep(self, part: str, check: Check) -> None:
        self._checks[part] = check
        self._refresh()

    def _present(self, check: Check, risk: Risk, thresholds: Thresholds) -> None:
        if isinstance(check, Dilution):
            lead, plot, details = check.summary, dilution_plot(check, thresholds), _maxima(check, thresholds)
        elif isinstance(check, RadiusCurve):
            lead, plot, details = _against_provider(risk), radius_plot(check, risk, thresholds), _values(risk)
        else:
            lead, plot, details = _verdict(check, risk), monte_carlo_plot(check, risk), _sampled(check, risk)
        self._lead.show(markup.finding(lead))
        self._chart.show(plot)
        self._frame.visible = True
        self._beside.show(details, markup.aside(_GUIDES[self._part.value]))


def _maxima(result: Dilution, thresholds: Thresholds) -> Markup:
    rows = [
        (
            name.capitalize(),
            f"×{curve.best_sigma_factor:.2g}" if curve.max_pc > 1.02 * result.pc else "×1",
            pc_text(curve.max_pc),
            markup.badge(thresholds.level(curve.max_pc)),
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
