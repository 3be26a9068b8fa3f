"""The text and tables of the trend view."""

from collections.abc import Mapping, Sequence

from markupsafe import Markup

from closepass.results.levels import Level
from closepass.results.wording import MISSING, percent_text
from closepass.trend import Forecast, Trend
from closepass.trend.distribution import LOW_MEDIAN_HIGH, floored_pc_text
from closepass.trend.geometry.outlook import PhysicalOutlook
from closepass_dashboard import markup
from closepass_dashboard.views.trend.series import SeriesLine

FORECAST_GUIDE = "The blue fan is where half, and 95%, of later updates should fall, judging by past events."
OUTLOOK_GUIDE = "The blue fan takes the covariances as honest."
NO_SKILL_GUIDE = "From this high, no model has beaten that plain record, so no fan is drawn."
MARKS_GUIDE = "A hollow ▽ is a Pc of 1e-10 or less."
MISS_GUIDE = (
    "The secondary's place relative to the primary at TCA, ± one sigma of both objects' errors. "
    "A part whose bars keep clear of zero is what keeps Pc low."
)
_LEVELS = (Level.RED, Level.YELLOW, Level.GREEN)


def chances(forecasts: Mapping[str, Forecast]) -> Markup:
    """Return a table of each colour's chance and the range of Pc, with a column for each forecast.

    Where the model has no skill, the column gives counts of similar past events and no range.
    """
    columns = list(forecasts.values())
    rows: list[list[str]] = [
        [markup.badge(level), *(_chance(each, level) for each in columns)] for level in _LEVELS
    ]
    for name, level in zip(("High (97.5%)", "Median Pc", "Low (2.5%)"), LOW_MEDIAN_HIGH[::-1], strict=True):
        cells = [MISSING if each.record else floored_pc_text(each.quantile(level)) for each in columns]
        if set(cells) != {MISSING}:
            rows.append([name, *cells])
    return markup.table(["", *forecasts], rows)


def series_legend(lines: Sequence[SeriesLine]) -> Markup:
    """Return a table of each series' number, name and colour. It is empty for a single series."""
    if len(lines) < 2:
        return Markup()
    name = Markup('<span style="color: {}; overflow-wrap: anywhere"><b>{}</b> {}</span>')
    rows = [
        (name.format(line.colour, line.number, line.series.label), markup.badge(line.series.result.level))
        for line in lines
    ]
    return markup.table((), rows)


def peak_details(trend: Trend) -> Markup:
    """Describe the vertex fit's peak. Say nothing if there is no fit, or the event is in doubt."""
    if trend.vertex is None or trend.clearance.doubt:
        return Markup()
    peak = trend.vertex.peak_before_tca()
    latest, _, when, _, earliest = peak.days_to_tca.tolist()
    lowest, _, height, _, highest = map(floored_pc_text, peak.log10_pc)
    timing = f"{when:.1f} d before" if when >= 0.05 else "at"
    return markup.aside(
        f"The fitted parabola is highest {timing} TCA ",
        f"({earliest:.1f} to {latest:.1f} d before), near {height} ({lowest} to {highest}). ",
        "The box holds 50% each way, and the arms 95%.",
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


def _chance(forecast: Forecast, level: Level) -> str:
    if record := forecast.record:
        return f"{record.by_level(forecast.thresholds)[level]} of {record.count}"
    return percent_text(forecast.chances[level])
