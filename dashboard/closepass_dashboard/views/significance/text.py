"""The text and tables of the significance view."""

from markupsafe import Markup

from closepass.flags import Kind
from closepass.results.wording import count_text, distance_text, pc_text
from closepass.significance import Significance, p_text
from closepass.significance.cautions import POOL_DISAGREES, POOLED
from closepass_dashboard import markup
from closepass_dashboard.views.significance.plots import p_number_text

COSTS_GUIDE = markup.aside(
    "Epsilon is the largest p at which a close pass counts as ruled out. It can follow from what each "
    "outcome would cost, in any one unit. The figures here are examples: put in your own."
)


def lead(result: Significance) -> Markup:
    """Return the test's finding, with a reminder that it never sets the colour."""
    return markup.join(
        markup.finding(result.summary),
        markup.aside(
            "This test asks for proof of safety: it is far stricter than Pc, and never sets the colour."
        ),
    )


def details(result: Significance) -> Markup:
    """Return the text beside the curves: the explanation, the flags, each test's p and the estimates."""
    posterior, level = result.posterior(), f"{result.confidence * 100:g}%"
    tests = [
        ("p, exact test", result.p_exact),
        ("p, modified root", result.p_modified_root),
        ("p, likelihood root", result.p_root),
        ("p, Wald", result.p_wald),
    ]
    rows = [(name, p_number_text(p)) for name, p in tests if p is not None]
    rows[0] = (f"{rows[0][0]} (the one to use)", rows[0][1])
    rows += [
        ("Estimated miss", distance_text(result.miss_m)),
        ("Corrected for outward bias", distance_text(result.miss_corrected_m)),
        (f"At least (one-sided {level})", distance_text(result.interval(result.confidence, "lower").low_m)),
        (f"At most (one-sided {level})", distance_text(result.interval(result.confidence, "upper").high_m)),
        ("Bayesian chance, flat prior", pc_text(posterior.integrated)),
    ]
    if posterior.holds:
        rows.append(("Its third-order approximation", pc_text(posterior.approximate)))
    return markup.join(
        markup.warnings(flag for flag in result.flags if flag.kind is not Kind.NOTE),
        markup.paragraph(result.explanation),
        markup.aside("Read the thick curve at the threshold. The thin one tests for a closer miss."),
        markup.folded("Each test's p, and the estimates", markup.table((), rows)),
        markup.notes(flag for flag in result.flags if flag.kind is Kind.NOTE),
    )


def history(count: int, stride: int) -> Markup:
    """Return the guide to the plot of p, which has `count` points, one for every `stride` updates."""
    shown = f"{count_text(count, 'update')} so far" if stride == 1 else f"one in {stride} is shown"
    return markup.paragraph(
        f"The same test after each message ({shown}). If the pass is safe, "
        "p falls as tracking improves. If it stays high, the data still allow a close pass."
    )


def pooled(result: Significance) -> Markup:
    """Describe the test on all the updates together, with the warnings that pooling calls for."""
    span = f"{distance_text(result.miss_low_m)} to {distance_text(result.miss_high_m)}"
    return markup.join(
        markup.paragraph(f"{p_text(result.p)}, with a true miss of {span}."),
        markup.warnings(flag for flag in result.flags if flag in (POOLED, POOL_DISAGREES)),
    )
