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
from closepass.common.errors import Unavailable
from closepass.common.progress import Progress, silent
from closepass.decision.advice import advise
from closepass.results.wording import distance_text, duration_text, minute_text, pc_text, time_text
from closepass.robust.curves import sigma_curves
from closepass.workspace import Inbox
from closepass_dashboard import briefing, markup
from closepass_dashboard.listing import Listing, totals
from closepass_dashboard.plots.style import style_figure
from closepass_dashboard.resources import asset_text
from closepass_dashboard.views.plane.plots import event_cloud, plane_plot
from closepass_dashboard.views.robust.plots import sigma_plot
from closepass_dashboard.views.significance.plots import significance_curves
from closepass_dashboard.views.trend.plots import history_plot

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
            "".join(map(asset_text, ("theme.css", "text.css", "summary.css", "report.css"))).replace(
                ":host", ":root"
            )
        ),
        bokeh=Markup((static_path() / "js" / "bokeh.min.js").read_text(encoding="utf-8")),
        script=Markup(script),
        divs={name: Markup(div) for name, div in divs.items()},
        sections=sections,
        overview=_overview(overview, inbox, assessments[0].now if assessments else None)
        if len(overview) > len(assessments) or len(overview) > 1
        else None,
        overview_count=len(overview),
        rejected=inbox.catalog.rejected if overview else (),
    )


def _words(assessment: Assessment, inbox: Inbox) -> dict[str, Any]:
    current = inbox.recall(assessment.id) or assessment.event
    return {
        "id": assessment.id,
        "names": f"{assessment.primary.name} / {assessment.secondary.name}",
        "verdict": briefing.verdict(assessment),
        "title": briefing.title(assessment),
        "figures": briefing.key_figures(assessment),
        "later_updates": len(current.updates) - len(assessment.updates),
        "advice": briefing.advice(assessment.advice),
        "now": minute_text(assessment.now),
        "findings": briefing.findings(assessment, inbox),
        "warnings": briefing.warnings(assessment),
        "series": briefing.series(assessment),
        "notes": [flag.text for flag in assessment.notes],
        "assumptions": markup.table((), _assumptions(assessment)),
        "quality": briefing.quality(assessment),
        "status": inbox.status(current),
        "journal": briefing.journal(inbox.journal(current), inbox.plan(assessment.event)),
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
        before = duration_text(assessment.triage.commit_days)
        rows.append(("Forecast", f"By {model} model, for a decision {before} before TCA."))
    if significance := assessment.significance:
        test = f"threshold {distance_text(significance.threshold_m)}, epsilon {pc_text(settings.epsilon)}"
        rows.append(("Significance", f"Safety {test}, {100 * settings.confidence:g}% interval."))
    if realism := assessment.realism:
        measured = f"Method: {realism.method}. Profile: {realism.profile}."
        rows.append(("Realism", measured if realism.measured else "The typical profile."))
    if assessment.robust:
        ranges = (settings.primary_variance_range, settings.secondary_variance_range)
        primary, secondary = (f"{low**0.5:.3g} to {high**0.5:.3g}" for low, high in ranges)
        rows.append(("Robust", f"Sigmas times {primary} (primary) and {secondary} (secondary)."))
    return rows


def _figures(assessment: Assessment) -> dict[str, Any]:
    """By caption. An analysis that is not available has no figure: its line in the findings says why."""
    half = _WIDTH_PX // 2 - 8

    def robust() -> hv.Overlay:
        interval = assessment.require("robust")
        return sigma_plot(interval, sigma_curves(interval))

    trend = "Trend: Pc so far, its peak and its forecast", _WIDTH_PX, lambda: history_plot(assessment)
    plots: list[tuple[str, int, Callable[[], hv.Overlay]]] = [
        *([trend] if len(assessment.updates) > 1 else []),
        ("Conjunction plane", half, lambda: plane_plot(event_cloud(assessment))),
        ("Robust: if the covariances are wrong", half, robust),
        (
            "Significance: p for each distance that might be the true miss",
            _WIDTH_PX,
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


def _overview(listings: Sequence[Listing], inbox: Inbox, now: datetime | None) -> Markup:
    def row(listing: Listing) -> tuple[str, ...]:
        advice, event = advise(listing.triage, now), listing.event
        names = f"{listing.satellite_name} / {listing.other.name} "
        return (
            advice.action.label,
            minute_text(advice.decide_by if advice.deadline else None),
            markup.badge(listing.level),
            markup.join(names, markup.tag("simulated") if listing.simulated else ""),
            minute_text(event.tca),
            pc_text(listing.pc),
            distance_text(listing.miss_m),
            inbox.status(event).value,
            event.id,
        )

    header = "Advice", "Decide by", "Level", "Objects", "TCA", "Pc", "Miss", "Status", "Event"
    weeks = (markup.aside(total.summary) for total in (totals(listings, now) if now else ()))
    return markup.join(markup.table(header, map(row, listings)), *weeks)
