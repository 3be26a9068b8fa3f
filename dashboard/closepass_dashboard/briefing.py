"""An assessment in words and tables, the same on screen and in the report."""

from collections.abc import Sequence
from pathlib import PurePath

from markupsafe import Markup

from closepass.assessment import Assessment
from closepass.decision.headline import Headline
from closepass.messages import SpaceObject, quality_rows, tracking_text
from closepass.wording import MISSING, distance_text, duration_text, pc_text, speed_text, time_text
from closepass.workspace import Inbox, Note
from closepass_dashboard import markup

_ONLY_EXPLAINS_A_NULL = "decision_time_passed"


def verdict(assessment: Assessment) -> Markup:
    level = assessment.level
    pc = "no Pc" if assessment.pc is None else f"Pc {pc_text(assessment.pc)}"
    return Markup('<div class="verdict {0}"><b>{1} {0}</b><span>{2}</span></div>').format(
        level.value, markup.LEVEL_MARKS[level], pc
    )


def title(assessment: Assessment) -> Markup:
    def named(body: SpaceObject) -> Markup:
        number = Markup(" <small>{}</small>").format(body.id) if body.id not in ("", body.name) else ""
        return markup.join(body.name, number)

    tag = markup.tag("simulated") if assessment.event.simulated else ""
    return Markup("<h2>{} / {} {}</h2>").format(named(assessment.primary), named(assessment.secondary), tag)


def key_figures(assessment: Assessment) -> Markup:
    latest = assessment.headline
    hbr = latest.risk.hbr
    radius = markup.join(f"{hbr.radius_m:g} m ", markup.tag("assumed") if hbr.assumed else "")
    figures = {
        "Closest approach (TCA)": time_text(assessment.tca),
        "This update": lead_text(latest.days_to_tca),
        "Miss": distance_text(latest.miss_m),
        "Speed": speed_text(latest.risk.speed_mps),
        "Hard-body radius": radius if latest.update.has_states else MISSING,
        "Method": latest.risk.method_name,
        "Provider's Pc": pc_text(latest.pc_reported),
    }
    return markup.figures((label, value) for label, value in figures.items() if value != MISSING)


def lead_text(days_to_tca: float) -> str:
    return f"{duration_text(abs(days_to_tca))} {'before' if days_to_tca >= 0 else 'after'} TCA"


def _basis(assessment: Assessment) -> str:
    """How the headline was reached, and on what radius."""
    risk = assessment.headline.risk
    if risk.pc is None:
        return ""
    if not assessment.headline.update.has_states:
        return risk.reason
    radius = f"The hard-body radius is {risk.hbr.radius_m:g} m ({risk.hbr.source})."
    return " ".join(filter(None, (risk.reason, radius, risk.provider_gap)))


def findings(assessment: Assessment) -> list[tuple[str, str, bool]]:
    """The title and sentence of the headline and of each analysis, and whether it has a result."""
    headline = markup.join(Markup("<b>{}</b> ").format(assessment.headline.summary), _basis(assessment))
    lines: list[tuple[str, str, bool]] = [("Pc", headline, True)]
    for finding in assessment.findings:
        caveats = " ".join(
            flag.text
            for flag in finding.flags
            if flag.text not in finding.text and flag.code != _ONLY_EXPLAINS_A_NULL
        )
        small = Markup(' <span class="muted">{}</span>').format(caveats) if caveats else ""
        lines.append((finding.analysis.capitalize(), markup.join(finding.text, small), finding.available))
    return lines


def cautions(assessment: Assessment) -> Markup:
    disagreements, latest = assessment.disagreements, assessment.headline
    said = "classic_fails" if any(flag.code == "classic_disagrees" for flag in disagreements) else None
    flags = (flag for flag in latest.flags if flag.code != said and flag.text not in latest.risk.reason)
    texts = " ".join(flag.text for flag in disagreements)
    return markup.join(
        markup.warning(Markup("<b>Disagreement.</b> "), texts) if texts else "", markup.warnings(flags)
    )


def quality(assessment: Assessment) -> Markup:
    update = assessment.headline.update
    rows = quality_rows(update)
    table = markup.table(("", update.primary.name, update.secondary.name), rows) if rows else ""
    remarks = [tracking_text(update), f"From {update.originator}." if update.originator else None]
    said = " ".join(filter(None, remarks)) or ("" if rows else "This input says nothing of its tracking.")
    return markup.join(table, markup.aside(said))


def journal(notes: Sequence[Note]) -> Markup:
    """Newest first."""
    entries = (
        Markup('<p class="muted">{}</p><p class="note">{}</p>').format(
            " · ".join(filter(None, (time_text(note.time), note.author))), note.text
        )
        for note in reversed(notes)
    )
    return markup.join(*entries) or markup.aside("No notes yet.")


def inputs(assessment: Assessment, inbox: Inbox, *, checksum_digits: int = 64) -> Markup:
    """Each update, newest first, with the file that it came in."""

    def row(number: int, headline: Headline) -> tuple[str, ...]:
        arrival = inbox.arrival(headline.update)
        checksum = arrival.sha256 if arrival else MISSING
        source = Markup('<span class="source" title="{}">{}<br><code title="{}">{}</code></span>').format(
            headline.update.source,
            PurePath(headline.update.source).name,
            checksum,
            checksum[:checksum_digits],
        )
        when = headline.update.created
        return (
            str(number),
            f"{when:%Y-%m-%d %H:%M}" if when else MISSING,
            f"{headline.days_to_tca:.2f}",
            markup.badge(headline.level),
            pc_text(headline.pc),
            distance_text(headline.miss_m),
            source,
        )

    header = ("#", "Created (UTC)", "Days to TCA", "Level", "Pc", "Miss", "File and its SHA-256")
    rows = [row(number, headline) for number, headline in enumerate(assessment.updates, 1)]
    return Markup('<div class="inputs">{}</div>').format(markup.table(header, reversed(rows)))
