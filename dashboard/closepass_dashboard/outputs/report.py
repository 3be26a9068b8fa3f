"""The briefing: one HTML file that needs no network, and prints."""

from collections.abc import Callable, Sequence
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
from closepass.decision.totals import totals_of
from closepass.desk import Desk
from closepass.messages import Rejection
from closepass.results.levels import Level
from closepass.results.wording import distance_text, duration_text, minute_text, pc_text, time_text
from closepass.robust.curves import sigma_curves
from closepass_dashboard import briefing, markup
from closepass_dashboard.plots.style import style_figure
from closepass_dashboard.resources import asset_text
from closepass_dashboard.views.plane.plots import event_cloud, plane_plot
from closepass_dashboard.views.robust.plots import sigma_plot
from closepass_dashboard.views.significance.plots import significance_curves
from closepass_dashboard.views.trend.plots import history_plot

_WIDTH_PX, _HEIGHT_PX = 960, 330
_STYLESHEETS = ("theme.css", "text.css", "summary.css", "report.css")


def report_html(
    assessments: Sequence[Assessment],
    desk: Desk,
    overview: Sequence[Assessment] = (),
    rejected: Sequence[Rejection] = (),
    progress: Progress = silent,
) -> str:
    """Return a briefing on each of `assessments`, after a table of the events in `overview`.

    The table is left out if it would list only the one event that is briefed.
    """
    figures: dict[str, Any] = {}
    sections = []
    for index, assessment in enumerate(assessments):
        progress(index / len(assessments), "Drawing")
        drawn = _figures(assessment)
        figures |= {f"{index} {caption}": figure for caption, figure in drawn.items()}
        sections.append(
            {
                "plots": {caption: f"{index} {caption}" for caption in drawn},
                **_section_texts(assessment, desk),
            }
        )
    script, divs = components(figures) if figures else ("", {})
    template = jinja2.Environment(autoescape=True).from_string(asset_text("report.html"))
    # The page's styles are written for shadow roots, which a plain document does not have.
    styles = "".join(map(asset_text, _STYLESHEETS)).replace(":host", ":root")
    has_table = len(overview) > 1 or len(overview) > len(assessments)
    return template.render(
        version=closepass.__version__,
        written=time_text(desk.clock.now()),
        logo=Markup(asset_text("logo.svg")),
        styles=Markup(styles),
        bokeh=Markup((static_path() / "js" / "bokeh.min.js").read_text(encoding="utf-8")),
        script=Markup(script),
        divs={name: Markup(div) for name, div in divs.items()},
        sections=sections,
        overview=_overview(overview, desk) if has_table else None,
        overview_count=len(overview),
        overview_time=minute_text(overview[0].now) if overview else "",
        rejected=rejected,
    )


def _section_texts(assessment: Assessment, desk: Desk) -> dict[str, Any]:
    """Return what the template needs for one event's section, apart from its plots."""
    current = desk.recall(assessment.id) or assessment.event  # A replayed event lacks its later updates.
    on_record = _level_on_record(assessment, desk)
    return {
        "id": assessment.id,
        "names": f"{assessment.primary.name} / {assessment.secondary.name}",
        "verdict": briefing.verdict(assessment),
        "title": briefing.title(assessment),
        "figures": briefing.key_figures(assessment),
        "level_on_record": on_record if on_record is not assessment.level else None,
        "later_updates": len(current.updates) - len(assessment.updates),
        "advice": briefing.advice(assessment.advice),
        "now": minute_text(assessment.now),
        "findings": briefing.findings(assessment, desk.journal),
        "warnings": briefing.warnings(assessment),
        "series": briefing.series(assessment),
        "notes": [flag.text for flag in assessment.notes],
        "assumptions": markup.table((), _assumptions(assessment)),
        "quality": briefing.quality(assessment),
        "status": desk.journal.status(current),
        "journal": briefing.journal(desk.journal.entries(current), desk.journal.plan(assessment.event)),
        "inputs": briefing.inputs(assessment, desk.inbox),
    }


def _level_on_record(assessment: Assessment, desk: Desk) -> Level:
    """Return the colour under the workspace's own settings. With no workspace there is no other colour."""
    return (
        desk.assess(assessment.event, at=assessment.now).level
        if desk.workspace.is_lasting
        else assessment.level
    )


def _assumptions(assessment: Assessment) -> list[tuple[str, str]]:
    """Return a title and a sentence for each setting or assumption on which the results rest."""
    settings, hbr = assessment.settings, assessment.headline.risk.hbr
    thresholds = settings.thresholds
    rows = [("Thresholds", f"Red from {pc_text(thresholds.red)}; green below {pc_text(thresholds.green)}.")]
    if assessment.headline.update.has_states:
        rows.append(("Hard body", f"A sphere of radius {hbr.radius_m:g} m ({hbr.source})."))
        rows.append(("Errors", "Gaussian, as stated, and independent between the two objects."))
    if assessment.trend:
        model = "the operator's own" if settings.trend_model else "the shipped"
        before = duration_text(assessment.analyses.decision_lead_days)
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
    """Return the figures by caption. An analysis that is not available has none, and its finding says why."""
    half = _WIDTH_PX // 2 - 8

    def robust() -> hv.Overlay:
        interval = assessment.require("robust")
        return sigma_plot(interval, sigma_curves(interval))

    plots: list[tuple[str, int, Callable[[], hv.Overlay]]] = []  # a caption, a width and a way to draw
    if len(assessment.updates) > 1:
        plots.append(
            ("Trend: Pc so far, its peak and its forecast", _WIDTH_PX, lambda: history_plot(assessment))
        )
    plots += [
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


def _overview(assessments: Sequence[Assessment], desk: Desk) -> Markup:
    """Return the table of all events, and each satellite's total for the week."""

    def row(each: Assessment) -> tuple[str, ...]:
        names = f"{each.ours.name} / {each.other.name} "
        on_record = _level_on_record(each, desk)
        remark = markup.tag(f"{on_record} in the workspace") if on_record is not each.level else ""
        return (
            each.advice.action.label,
            minute_text(each.advice.decide_by if each.advice.deadline else None),
            markup.join(markup.badge(each.level), remark),
            markup.join(names, markup.tag("simulated") if each.event.simulated else ""),
            minute_text(each.tca),
            pc_text(each.pc),
            distance_text(each.headline.miss_m),
            desk.journal.status(each.event).value,
            each.id,
        )

    header = "Advice", "Decide by", "Level", "Objects", "TCA", "Pc", "Miss", "Status", "Event"
    now = assessments[0].now
    totals = totals_of((each.colour for each in assessments), now) if now else []
    hbr_m = assessments[0].settings.hbr_m
    return markup.join(
        markup.warning(f"Every Pc here is for a hard-body radius of {hbr_m:g} m, set for this briefing.")
        if hbr_m
        else "",
        markup.table(header, map(row, assessments)),
        *(markup.aside(each.summary) for each in totals),
    )
