"""The text and tables that go with the conjunction plane and its checks."""

from collections.abc import Sequence

from markupsafe import Markup

from closepass.flags import distinct
from closepass.probability import Cloud, Method, MonteCarlo, RadiusCurve, Risk
from closepass.probability.checks.cloud import CONTOUR_SIGMAS, SAMPLED_MISSES
from closepass.probability.explanation import offset_text
from closepass.results.levels import Thresholds
from closepass.results.wording import count_text, distance_text, pc_text, speed_text
from closepass_dashboard import markup
from closepass_dashboard.plots.style import BLUE, BROWN, GREY, PINK

PLANE_GUIDE = (
    "Seen along the relative velocity. Pc is the share of the blue cloud that falls in the hard body."
)
RADIUS_GUIDE = "While the hard body is small against the errors, Pc grows with the square of its radius."
SAMPLING_GUIDE = (
    "Pairs of orbits are drawn from the stated errors and flown. This checks the method, not the errors."
)

_LEGEND_ITEM = Markup(
    '<span style="white-space: nowrap; margin-right: 12px">'
    '<span style="display: inline-block; border-radius: 50%; color: {}; {}"></span> {}</span> '
)
_OUTLINE = "width: 12px; height: 7px; border: 1.5px solid"
_AREA = f"{_OUTLINE}; background: color-mix(in srgb, currentColor 35%, transparent)"
_DOT = "width: 6px; height: 6px; background: currentColor"


def plane_finding(risk: Risk) -> str:
    """Return the view's opening sentences: the miss and its Pc, or why there is no Pc."""
    if risk.pc is None:
        return risk.reason
    miss = f"The miss of {distance_text(risk.miss_m)} at {speed_text(risk.speed_mps)}"
    pc = f"Pc is {pc_text(risk.pc)} ({risk.method_name})."
    if risk.encounter is None:
        return f"{miss} is no single pass. {pc}"
    return f"{miss} is {risk.encounter.sigmas:,.1f} sigmas from a direct hit. {pc}"


def pc_comparison(risk: Risk, thresholds: Thresholds) -> Markup:
    """Return a table of this update's Pc by each method, with why they differ and the update's flags."""
    clearance = risk.clearance(thresholds)
    level = clearance.level(risk.pc)
    others = [
        ("Classic 2-D", None if risk.method is Method.CLASSIC else risk.pc_2d),
        ("With shared drag", risk.pc_shared_drag),
        ("Provider", risk.pc_reported),
    ]
    rows: list[tuple[str, str, str]] = [("Closepass", pc_text(risk.pc), markup.badge(level))]
    for name, pc in others:
        if pc is not None:
            # Another Pc shows its colour only if that is worse than ours: it may warn, but never reassure.
            other = clearance.level(pc)
            rows.append((name, pc_text(pc), markup.badge(other) if other.rank < level.rank else ""))
    doubts = [clearance.doubt] if clearance.doubt else []
    flags = [flag for flag in distinct([*doubts, *risk.flags]) if flag.text != risk.reason]
    return markup.join(
        markup.table((f"Radius {distance_text(risk.hbr.radius_m)}", "Pc", ""), rows),
        markup.aside(risk.reason) if risk.pc is not None else "",
        markup.aside(gap) if (gap := risk.provider_gap) else "",
        _sigmas(risk),
        markup.warnings(flag for flag in flags if flag.warns(thresholds.green)),
        markup.notes(flag for flag in flags if not flag.warns(thresholds.green)),
    )


def _sigmas(risk: Risk) -> Markup:
    if risk.classic is None:
        return Markup()
    _, _, major_m, minor_m = risk.classic.principal
    return markup.figures([("Sigma, long axis", distance_text(major_m)), ("Across", distance_text(minor_m))])


def legend(risk: Risk, cloud: Cloud) -> Markup:
    """Return the plane plot's legend, which lists only what is drawn for this cloud."""
    entries = [(PINK, _AREA, "Hard body")]
    bent = len(cloud.classic_m) > 0
    if cloud.contours_m:
        entries.append((BLUE, _AREA, "1, 2 and 3σ" + (", bent along the orbit" if bent else "")))
    if len(cloud.samples_m):
        entries.append((BLUE, _DOT, f"Misses of {SAMPLED_MISSES:,} simulated pairs, some out of view"))
    if bent:
        entries.append((BROWN, _OUTLINE, f"Classic straight {CONTOUR_SIGMAS[-1]}σ"))
    if cloud.earlier:
        entries.append((GREY, _DOT, f"{count_text(len(cloud.earlier), 'earlier update')}, at 1σ"))
    return markup.aside(*(_LEGEND_ITEM.format(*entry) for entry in entries))


def radius_finding(curve: RadiusCurve, risk: Risk, thresholds: Thresholds) -> str:
    """Say what Pc is at the radius in use, and at which radii on the curve it crosses a threshold."""
    in_use = f"Pc is {pc_text(risk.pc)} at the radius in use, {distance_text(risk.hbr.radius_m)}."
    crossings = [
        f"{pc_text(pc)} at {distance_text(radius_m)}"
        for pc in (thresholds.green, thresholds.red)
        if (radius_m := curve.radius_giving(pc))
    ]
    if crossings:
        return f"{in_use} It reaches {' and '.join(crossings)}."
    span = " to ".join(map(distance_text, curve.radii_m[[0, -1]]))
    return f"{in_use} It crosses no threshold from {span}."


def sampling_finding(result: MonteCarlo, risk: Risk) -> str:
    """Say whether the Monte Carlo estimate confirms the headline Pc."""
    return result.summary if risk.pc is None else _agreement_text(result, "the headline", risk.pc)


def _agreement_text(result: MonteCarlo, name: str, pc: float) -> str:
    if result.agrees_with(pc):
        relation = "confirms"
    elif result.pc < pc:
        relation = "is below"
    else:
        relation = "is ABOVE"
    interval = f"95%: {pc_text(result.low)} to {pc_text(result.high)}"
    return f"Monte Carlo's {pc_text(result.pc)} ({interval}) {relation} {name}, {pc_text(pc)}."


def sampling_details(runs: Sequence[MonteCarlo], risk: Risk) -> Markup:
    """Describe the Monte Carlo runs: that of the headline Pc, then that with shared drag, if any."""
    result = runs[0]
    sentences = [
        f"{result.hits:,} of {result.samples:,} weighted pairs collided, "
        f"{' to '.join(map(offset_text, result.window_s))} from TCA (seed {result.seed})."
    ]
    if risk.pc and risk.window_s and result.pc < risk.pc and not result.agrees_with(risk.pc):
        sentences.append("In a long encounter the headline counts a pair that collides twice as two.")
    if len(runs) > 1 and risk.pc_shared_drag is not None:
        sentences.append(_agreement_text(runs[1], "the Pc with shared drag error", risk.pc_shared_drag))
    return markup.join(markup.aside(" ".join(sentences)), markup.warnings(result.flags))
