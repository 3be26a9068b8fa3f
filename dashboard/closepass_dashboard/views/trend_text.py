"""The words and tables of the trend view."""

from collections.abc import Mapping

from markupsafe import Markup

from closepass.levels import Level
from closepass.trend import Forecast, Trend
from closepass.trend.distribution import LOW_MEDIAN_HIGH, floored_pc_text
from closepass.trend.outlook import PhysicalOutlook
from closepass.wording import pc_text, percent_text
from closepass_dashboard import markup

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
    for name, level in zip(("97.5% under", "Median Pc", "2.5% under"), LOW_MEDIAN_HIGH[::-1], strict=True):
        rows.append([name, *(floored_pc_text(each.quantile(level)) for each in columns)])
    return markup.table(["", *forecasts], rows)


def vertex_details(trend: Trend) -> Markup:
    steady = trend.p_steady >= 0.5
    kind = markup.paragraph(
        f"This history looks {'steady' if steady else 'erratic'}: "
        f"{percent_text(trend.p_steady if steady else 1 - trend.p_steady)} by the two-cluster model."
    )
    if (vertex := trend.vertex) is None:
        return kind
    when, height = vertex.peak_days_to_tca, vertex.peak_log10_pc
    rows = [
        ("Days to TCA", f"{when.mode:.1f}", f"{when.high:.1f} to {when.low:.1f}"),
        ("Pc", _power_text(height.mode), f"{_power_text(height.low)} to {_power_text(height.high)}"),
    ]
    return markup.join(
        markup.table(("Vertex peak", "Likeliest", "95% band"), rows),
        markup.aside(
            f"The vertex fit is a parabola. It gives {percent_text(vertex.p_peak_passed)} that the peak has "
            "passed; the chance at the top is calibrated on past events."
        ),
        kind,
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
    return pc_text(10.0**log10_pc)
