"""An assessment in words and tables, the same on screen and in the report."""

from collections.abc import Sequence
from pathlib import PurePath
from typing import NamedTuple

from markupsafe import Markup

from closepass.assessment import Assessment
from closepass.decision.advice import Advice
from closepass.decision.series import Series
from closepass.decision.tracking_quality import CheckResult, TrackingQuality
from closepass.decision.update_result import UpdateResult
from closepass.flags import Flag, Kind
from closepass.messages import SpaceObject, quality_rows, tracking_text
from closepass.results.wording import MISSING, distance_text, duration_text, pc_text, speed_text, time_text
from closepass.workspace import Inbox, Journal, Note
from closepass_dashboard import markup


class SummaryLine(NamedTuple):
    """One finding of the summary, with the name of the view that says more about it."""

    title: str
    text: str
    view: str
    is_absent: bool = False


def verdict(assessment: Assessment) -> Markup:
    """Return the large box with the event's colour and Pc."""
    level = assessment.level
    pc = "no Pc" if assessment.pc is None else f"Pc {pc_text(assessment.pc)}"
    return Markup('<div class="verdict {0}"><b>{1} {0}</b><span>{2}</span></div>').format(
        level.value, markup.LEVEL_MARKS[level], pc
    )


def title(assessment: Assessment) -> Markup:
    """Return the heading with both objects' names and catalogue numbers."""

    def named(body: SpaceObject) -> Markup:
        number = Markup(" <small>{}</small>").format(body.id) if body.id not in ("", body.name) else ""
        return Markup('<span class="name" title="{0}">{0}</span>{1}').format(body.name, number)

    tag = markup.tag("simulated") if assessment.event.simulated else ""
    return Markup("<h2>{} / {} {}</h2>").format(named(assessment.primary), named(assessment.secondary), tag)


def key_figures(assessment: Assessment) -> Markup:
    """Return the main figures of the update that sets the colour. Any that it lacks are left out."""
    headline = assessment.headline
    hbr = headline.risk.hbr
    radius = markup.join(f"{hbr.radius_m:g} m ", markup.tag("assumed") if hbr.assumed else "")
    figures = {
        "Closest approach (TCA)": time_text(assessment.tca),
        "This update": lead_text(headline.days_to_tca),
        "Miss": distance_text(headline.miss_m),
        "Speed": speed_text(headline.risk.speed_mps),
        "Hard-body radius": radius if headline.update.has_states else MISSING,
        "Method": headline.risk.method_name,
        "Provider's Pc": pc_text(headline.pc_reported),
    }
    return markup.figures((label, value) for label, value in figures.items() if value != MISSING)


def lead_text(days_to_tca: float) -> str:
    return f"{duration_text(abs(days_to_tca))} {'before' if days_to_tca >= 0 else 'after'} TCA"


def advice(given: Advice, next_step: str = "") -> Markup:
    """Return the box with the advice and its reasons. `next_step` is a button to show in it."""
    reasons = markup.join(*(Markup("<li>{}</li>").format(reason) for reason in given.reasons))
    return Markup('<div class="advice {}">{}<p><b>{}</b> {}</p><ul>{}</ul></div>').format(
        given.action.value, next_step, given.title, given.deadline, reasons
    )


def _basis(assessment: Assessment) -> str:
    """Say what the event's Pc rests on. Its method and the provider's Pc are among the key figures."""
    headline, risk = assessment.headline, assessment.headline.risk
    if assessment.pc is None or assessment.pc != headline.pc:
        return assessment.colour.summary
    if not headline.update.has_states:
        unchanged = " The radius that is set does not change it." if assessment.settings.hbr_m else ""
        return f"{pc_text(risk.pc)}, {risk.method_name}.{unchanged}"
    basis = f"{pc_text(risk.pc)}, for a radius of {risk.hbr.radius_m:.4g} m ({risk.hbr.source})."
    if risk.pc_shared_drag is None:
        return basis
    return f"{basis} With the shared drag error it is {pc_text(risk.pc_shared_drag)}."


def findings(assessment: Assessment, record: Journal) -> list[SummaryLine]:
    """Return a line for Pc and for each analysis. Analyses that are absent for one reason share a line."""
    plan = record.plan(assessment.event)
    lines = [SummaryLine("Chosen plan", plan.text, "maneuver")] if plan else []
    lines.append(SummaryLine("Pc", _basis(assessment), "plane"))
    absent: dict[str, list[str]] = {}
    for name, text, available, _ in assessment.findings:
        if available:
            robust = assessment.robust if name == "robust" else None
            lines.append(SummaryLine(name.capitalize(), robust.margins_text if robust else text, name))
        else:
            absent.setdefault(text, []).append(name)
    if assessment.consequence:
        lines.append(SummaryLine("Consequence", assessment.consequence.summary, ""))
    warned_of = {flag.text for flag in assessment.warnings}
    for reason, names in absent.items():
        title = "The rest" if len(names) > 2 else ", ".join(names).capitalize()
        text = "Not available, for the reason above." if reason in warned_of else reason
        lines.append(SummaryLine(title, text, names[0], is_absent=True))
    return lines


def warnings(assessment: Assessment) -> Markup:
    """Return the warnings that the advice has not given already.

    If the event itself is in doubt, the doubts of its analyses only repeat that, and are left out too.
    """
    repeats: set[Flag] = set()
    if assessment.colour.clearance.doubt:
        repeats = {flag for each in assessment.findings for flag in each.flags if flag.kind is Kind.FORBIDS}
    said = assessment.advice.reasons
    texts = (flag.text for flag in assessment.warnings if flag not in repeats and flag.text not in said)
    return markup.join(*map(markup.warning, dict.fromkeys(texts)))


def series(assessment: Assessment) -> Markup:
    """Return a table of the series with their ages, if there is more than one."""
    if len(assessment.series) < 2:
        return Markup()
    rows = []
    for each in assessment.series:
        age_days = each.age_days(assessment.now) if assessment.now else None
        rows.append(
            (
                each.label,
                _role(each),
                markup.badge(each.result.level),
                pc_text(each.result.pc),
                MISSING if age_days is None else duration_text(age_days),
            )
        )
    return markup.table(("Series", "Role", "Level", "Pc", "Age"), rows)


def _role(series: Series) -> str:
    if series.sets_level:
        return "sets the colour"
    if series.trial:
        return "with this burn"
    return "current" if series.current else "stopped"


def quality(assessment: Assessment) -> Markup:
    """Return what the message that sets the colour says of each object's tracking."""
    update = assessment.headline.update
    rows: list[Sequence[str]] = [*quality_rows(update)]
    tests = [_tests_text(each) for each in assessment.tracking_quality.values()]
    if set(tests) != {MISSING}:
        rows.append(("NASA's tests", *tests))
    header = "", assessment.primary.name, assessment.secondary.name
    table = Markup('<div class="quality">{}</div>').format(markup.table(header, rows)) if rows else ""
    remarks = [tracking_text(update), f"From {update.originator}." if update.originator else None]
    said = " ".join(filter(None, remarks)) or ("" if rows else "This input says nothing of its tracking.")
    return markup.join(table, markup.aside(said))


def _tests_text(tests: TrackingQuality) -> str:
    """Return the names of the tests that one object fails, passes, and gives no values for."""
    names: dict[CheckResult, list[str]] = {outcome: [] for outcome in CheckResult}
    for test, outcome in tests.to_dict().items():
        names[CheckResult(outcome)].append(test.replace("_", " ").replace("rms", "RMS"))
    if not (names[CheckResult.PASS] or names[CheckResult.FAIL]):
        return MISSING
    words = {CheckResult.FAIL: "Fails", CheckResult.PASS: "Passes", CheckResult.NOT_STATED: "Not stated"}
    return " ".join(
        f"{word}: {', '.join(names[outcome])}." for outcome, word in words.items() if names[outcome]
    )


def journal(notes: Sequence[Note], plan: Note | None = None) -> Markup:
    """Return the entries of the record, newest first.

    `plan` is the entry of a plan that the page gives in full elsewhere, and so is not repeated here.
    """
    entries = (
        Markup('<p class="muted">{}</p><p class="note">{}</p>').format(
            " · ".join(filter(None, (time_text(note.time), note.author))),
            "Chose the plan above." if note == plan else note.text,
        )
        for note in reversed(notes)
    )
    return markup.join(*entries) or markup.aside("No notes yet.")


def inputs(assessment: Assessment, inbox: Inbox, *, checksum_digits: int = 64) -> Markup:
    """Return a table of the updates, newest first, each with the file that it came in."""

    def row(number: int, result: UpdateResult) -> tuple[str, ...]:
        arrival = inbox.arrival(result.update)
        checksum = arrival.sha256 if arrival else MISSING
        source = Markup('<span class="source" title="{}">{}<br><code title="{}">{}</code></span>').format(
            result.update.source,
            PurePath(result.update.source).name,
            checksum,
            checksum[:checksum_digits],
        )
        when = result.update.created
        return (
            str(number),
            f"{when:%Y-%m-%d %H:%M}" if when else MISSING,
            f"{result.days_to_tca:.2f}",
            markup.badge(result.level),
            pc_text(result.pc),
            distance_text(result.miss_m),
            source,
        )

    header = ("#", "Created (UTC)", "Days to TCA", "Level", "Pc", "Miss", "File and its SHA-256")
    rows = [row(number, result) for number, result in enumerate(assessment.updates, 1)]
    return Markup('<div class="inputs">{}</div>').format(markup.table(header, reversed(rows)))
