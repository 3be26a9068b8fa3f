"""The words and tables of the significance view."""

from markupsafe import Markup

from closepass.significance import Calibration, Significance, p_text
from closepass.significance.calibration import NOMINAL_RATES
from closepass.wording import count_text, distance_text, pc_text, percent_text
from closepass_dashboard import markup
from closepass_dashboard.views.significance.plots import PIVOT_STYLES, p_figure

CALIBRATION_GUIDE = markup.finding("Can these p-values be trusted at this geometry?") + markup.aside(
    "Simulate many messages about a known true miss, with "
    "this event's covariance, and count how often each method's limits are wrong."
)
COSTS_GUIDE = markup.aside(
    "Epsilon is the largest p at which a close pass counts as ruled out. It can follow from what each "
    "outcome would cost, in any one unit. The figures here are examples: put in your own."
)
_DOTTED_GUIDE = (
    " Where the modified root turns back, it is repaired on the cautious side. The dotted curves show it "
    "unrepaired, and as the interval reads it."
)
_PIVOT_NAMES = [name for name, *_ in PIVOT_STYLES]
_MODEL_NAMES = {"plane": "plane", "six_dimensional": "six dimensions"}


def lead(result: Significance) -> Markup:
    return markup.join(
        markup.finding(result.summary),
        markup.aside(
            "This test asks for proof of safety, with p at most epsilon. It is far stricter than Pc, so it "
            "fails to clear many green events, and it never sets the colour."
        ),
    )


def details(result: Significance, *, normal_scale: bool) -> Markup:
    posterior, level = result.posterior(), f"{result.confidence * 100:g}%"
    bayes = pc_text(posterior.approximate) if posterior.holds else "does not hold here"
    rows = [
        ("p, modified root (the one to use)", p_figure(result.p_modified_root)),
        ("p, likelihood root (rougher)", p_figure(result.p_root)),
        ("p, Wald (roughest)", p_figure(result.p_wald)),
        ("Bayesian chance, flat prior", pc_text(posterior.integrated)),
        ("Its third-order approximation", bayes),
        ("Estimated miss", distance_text(result.miss_m)),
        ("Corrected for outward bias", distance_text(result.miss_corrected_m)),
        (f"At least (one-sided {level})", distance_text(result.interval(result.confidence, "lower").low_m)),
        (f"At most (one-sided {level})", distance_text(result.interval(result.confidence, "upper").high_m)),
        ("Model", _MODEL_NAMES[result.method]),
    ]
    return markup.join(
        markup.paragraph(result.explanation),
        markup.aside(
            "Read the solid curve where it meets the threshold. The dashed ones are simpler approximations.",
            _DOTTED_GUIDE if normal_scale else "",
        ),
        markup.table((), rows),
        markup.warnings(result.flags),
    )


def history(count: int) -> Markup:
    return markup.paragraph(
        f"The same test after each message ({count_text(count, 'update')} so far). If the pass is safe, "
        "p falls as tracking improves. If it stays high, the data still allow a close pass."
    )


def pooled(result: Significance) -> Markup:
    span = f"{distance_text(result.miss_low_m)} to {distance_text(result.miss_high_m)}"
    return markup.join(
        markup.paragraph(f"{p_text(result.p_modified_root)}, with a true miss of {span}."),
        markup.warnings(flag for flag in result.flags if flag.code.startswith("pooled")),
    )


def error_rates(calibration: Calibration) -> Markup:
    header = [f"Too {side} ({rate * 100:g}%)" for side in ("safe", "close") for rate in NOMINAL_RATES]
    rows = [
        (name, *(f"{rate * 100:.3g}%" for rate in (*too_safe, *too_close)))
        for name, too_safe, too_close in zip(
            _PIVOT_NAMES, calibration.too_safe_rates, calibration.too_close_rates, strict=True
        )
    ]
    return markup.join(
        markup.aside(
            markup.tag("simulated"),
            f" {calibration.draws:,} messages about a true miss of {distance_text(calibration.true_miss_m)}, "
            f"seed {calibration.seed}. Below: how often a limit was wrong (in brackets, how often it should "
            "be), before any repair. Estimated Pc was below "
            f"Pc at the true miss in {percent_text(calibration.pc_underestimated)} of messages.",
        ),
        markup.table(("", *header), rows),
    )
