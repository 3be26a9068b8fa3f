"""The briefing: one HTML file that needs no network, and prints."""

from collections.abc import Callable, Sequence
from datetime import UTC, datetime
from typing import Any

import holoviews as hv
import jinja2
from bokeh.embed import components
from bokeh.util.paths import static_path
from markupsafe import Markup

import closepass
from closepass.assessment import Assessment
from closepass.errors import Unavailable
from closepass.probability import error_cloud
from closepass.progress import Progress, silent
from closepass.wording import distance_text, pc_text, time_text
from closepass.workspace import Inbox
from closepass_dashboard import briefing, markup
from closepass_dashboard.listing import Listing
from closepass_dashboard.plots.style import style_figure
from closepass_dashboard.resources import asset_text
from closepass_dashboard.views.plane.plots import plane_plot
from closepass_dashboard.views.robust.plots import pc_surface
from closepass_dashboard.views.significance.plots import significance_curves
from closepass_dashboard.views.summary.plots import pc_scale
from closepass_dashboard.views.trend.plots import trend_plot

_WIDTH_PX, _HEIGHT_PX = 960, 330


def report_html(
    assessments: Sequence[Assessment],
    inbox: Inbox,
    overview: Sequence[Listing] = (),
    progress: Progress = silent,
) -> str:
    """A briefing on each of `assessments`, after a table of the events in `overview`."""
    figures: dict[str, Any] = {}
    sections = []
    for index, assessment in enumerate(assessments):
        progress(index / len(assessments), "Drawing")
        drawn = _figures(assessment)
        figures |= {f"{index} {caption}": figure for caption, figure in drawn.items()}
        sections.append(
            {"plots": {caption: f"{index} {caption}" for caption in drawn}, **_words(assessment, inbox)}
        )
    script, divs = components(figures) if figures else ("", {})
    template = jinja2.Environment(autoescape=True).from_string(asset_text("report.html"))
    return template.render(
        version=closepass.__version__,
        written=time_text(datetime.now(UTC)),
        logo=Markup(asset_text("logo.svg")),
        styles=Markup(
            "".join(map(asset_text, ("theme.css", "text.css", "report.css"))).replace(":host", ":root")
        ),
        bokeh=Markup((static_path() / "js" / "bokeh.min.js").read_text(encoding="utf-8")),
        script=Markup(script),
        divs={name: Markup(div) for name, div in divs.items()},
        sections=sections,
        overview=_overview(overview, inbox)
        if len(overview) > len(assessments) or len(overview) > 1
        else None,
        overview_count=len(overview),
        rejected=inbox.catalog.rejected if overview else (),
    )


def _words(assessment: Assessment, inbox: Inbox) -> dict[str, Any]:
    current = next(event for event in inbox.catalog.events if event.id == assessment.id)
    return {
        "id": assessment.id,
        "names": f"{assessment.primary.name} / {assessment.secondary.name}",
        "verdict": briefing.verdict(assessment),
        "title": briefing.title(assessment),
        "figures": briefing.key_figures(assessment),
        "later_updates": len(current.updates) - len(assessment.updates),
        "findings": briefing.findings(assessment),
        "cautions": briefing.cautions(assessment),
        "assumptions": markup.table((), _assumptions(assessment)),
        "quality": briefing.quality(assessment),
        "status": inbox.status(current),
        "journal": briefing.journal(inbox.journal(current)),
        "inputs": briefing.inputs(assessment, inbox),
    }


def _assumptions(assessment: Assessment) -> list[tuple[str, str]]:
    settings, hbr = assessment.settings, assessment.headline.risk.hbr
    thresholds = settings.thresholds
    rows = [("Thresholds", f"Red from {pc_text(thresholds.red)}; green below {pc_text(thresholds.green)}.")]
    if assessment.headline.update.has_states:
        rows.append(("Hard body", f"A sphere of radius {hbr.radius_m:g} m ({hbr.source})."))
        rows.append(("Errors", "Gaussian, as stated, and independent between the two objects."))
    if assessment.trend:
        model = "the operator's own" if settings.trend_model else "the shipped"
        rows.append(
            ("Forecast", f"By {model} model, for a decision {settings.decision_days:g} d before TCA.")
        )
    if significance := assessment.significance:
        test = f"threshold {distance_text(significance.threshold_m)}, epsilon {settings.epsilon:g}"
        rows.append(("Significance", f"Safety {test}, {100 * settings.confidence:g}% interval."))
    if realism := assessment.realism:
        rows.append(("Realism", f"Method: {realism.method}. Profile of the {realism.profile}."))
    if assessment.robust:
        ranges = (settings.primary_variance_range, settings.secondary_variance_range)
        primary, secondary = (f"{low:.3g} to {high:.3g}" for low, high in ranges)
        rows.append(("Robust", f"Variances times {primary} (primary) and {secondary} (secondary)."))
    return rows


def _figures(assessment: Assessment) -> dict[str, Any]:
    """By caption. An analysis that is not available has no figure: its line in the findings says why."""
    earlier = [(each.days_to_tca, each.risk) for each in assessment.updates[:-1]]
    half, whole = _WIDTH_PX // 2 - 8, _WIDTH_PX
    plots: list[tuple[str, int, Callable[[], hv.Overlay]]] = [
        ("Every Pc on one scale", half, lambda: pc_scale(assessment)),
        ("Robust: if the covariances are wrong", half, lambda: pc_surface(assessment.require("robust"))),
        ("Conjunction plane", whole, lambda: plane_plot(error_cloud(assessment.headline.risk, earlier))),
        (
            "Trend: Pc so far, its peak and its forecast",
            whole,
            lambda: trend_plot(assessment.require("trend")),
        ),
        (
            "Significance: p for each distance that might be the true miss",
            whole,
            lambda: significance_curves(assessment.require("significance")),
        ),
    ]
    figures = {}
    for caption, width, plot in plots:
        try:
            overlay = plot()
        except Unavailable:
            continue
        figure = hv.render(
            overlay.opts(width=width, height=_HEIGHT_PX, responsive=False, toolbar=None), backend="bokeh"
        )
        style_figure(figure, dark=False)
        figures[caption] = figure
    return figures


def _overview(listings: Sequence[Listing], inbox: Inbox) -> Markup:
    rows = (
        (
            markup.badge(each.level),
            markup.join(
                f"{each.event.primary.name} / {each.event.secondary.name} ",
                markup.tag("simulated") if each.simulated else "",
            ),
            time_text(each.event.tca),
            pc_text(each.pc),
            distance_text(each.miss_m),
            inbox.status(each.event).value,
            each.event.id,
        )
        for each in listings
    )
    return markup.table(("Level", "Objects", "TCA", "Pc", "Miss", "Status", "Event"), rows)
