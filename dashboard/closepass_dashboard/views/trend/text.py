"""The words and tables of the trend view."""

from collections.abc import Mapping

from markupsafe import Markup

from closepass.constants import LOG10_PC_FLOOR
from closepass.levels import Level
from closepass.trend import Forecast, Trend
from closepass.trend.distribution import LOW_MEDIAN_HIGH, floored_pc_text
from closepass.trend.geometry.outlook import PhysicalOutlook
from closepass.wording import pc_text, percent_text
from closepass_dashboard import markup

FORECAST_GUIDE = (
    "The blue fan is where half, and 95%, of later updates should fall, judging by past events. "
    "Violet bands hold 95%. A hollow ▽ is a Pc of 1e-10 or less."
)
MISS_GUIDE = (
    "The secondary's place relative to the primary at TCA, ± one sigma of both objects' errors. "
    "A part whose bars keep clear of zero is what keeps Pc low."
)
_LEVELS = (Level.RED, Level.YELLOW, Level.GREEN)


def chances(forecasts: Mapping[str, Forecast]) -> Markup:
    """A column for each forecast."""
    columns = list(forecasts.values())
    rows: list[list[str]] = [
        [markup.badge(level), *(percent_text(each.chances[level]) for each in columns)] for level in _LEVELS
    ]
    for name, level in zip(("High (97.5%)", "Median Pc", "Low (2.5%)"), LOW_MEDIAN_HIGH[::-1], strict=True):
        rows.append([name, *(floored_pc_text(each.quantile(level)) for each in columns)])
    return markup.table(["", *forecasts], rows)


def vertex_details(trend: Trend) -> Markup:
    # With every value at the floor, the model has no movement to judge.
    if (trend.history.log10_pc <= LOG10_PC_FLOOR).all():
        return Markup()
    if trend.p_steady >= 0.5:
        kind = f"Steady, {percent_text(trend.p_steady)}: like the past events whose Pc hardly moved."
    else:
        kind = f"Erratic, {percent_text(1 - trend.p_steady)}: not like the past events whose Pc hardly moved."
    cluster = markup.join(markup.heading("Steady or erratic"), markup.aside(kind))
    if (vertex := trend.vertex) is None:
        return cluster
    when, height = vertex.peak_days_to_tca, vertex.peak_log10_pc
    return markup.join(
        markup.heading("Peak of the vertex fit, a parabola"),
        markup.aside(
            f"Likeliest {_moment_text(when.mode)} TCA ",
            f"({_moment_text(when.high)} to {_moment_text(when.low)}), ",
            f"at {_power_text(height.mode)} ({_power_text(height.low)} to {_power_text(height.high)}). ",
            f"Its own chance that the peak has passed is {percent_text(vertex.p_peak_passed)}; ",
            "the one at the top is calibrated on past events.",
        ),
        cluster,
    )


def outlook_details(outlook: PhysicalOutlook) -> Markup:
    major, minor = outlook.sigma_factors
    return markup.join(
        markup.paragraph(
            f"At the recent rate, the ellipse's long and short sigmas will be {major:.0%} and {minor:.0%} of "
            "today's, and the miss will move as that allows."
        ),
        markup.aside(
            "This assumes that the covariances are honest and that the rate holds. Past events also had "
            "surprises that no covariance foresaw, so heed the worse of the two."
        ),
    )


def _power_text(log10_pc: float) -> str:
    return pc_text(10.0**log10_pc).replace("-", "\N{NON-BREAKING HYPHEN}")


def _moment_text(days_to_tca: float) -> str:
    return f"{abs(days_to_tca):.1f} d {'before' if days_to_tca >= 0 else 'after'}"
