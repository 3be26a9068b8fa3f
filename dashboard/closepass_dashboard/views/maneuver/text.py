"""The tables of the manoeuvre view."""

from collections.abc import Mapping

from markupsafe import Markup

from closepass.levels import Thresholds
from closepass.maneuver import BurnOutcome
from closepass.maneuver.burn import NEEDS_SCREENING
from closepass.probability import Risk
from closepass.wording import distance_text, pc_text, time_text
from closepass_dashboard import markup


def outcome_tables(
    outcome: BurnOutcome, risk: Risk, other_risks: Mapping[str, Risk], thresholds: Thresholds
) -> Markup:
    """What a burn does. The risks are those before it: no burn turns an event that is in doubt green."""

    def graded(pc: float | None, before: Risk | None) -> Markup:
        level = before.clearance(thresholds).level(pc) if before else thresholds.level(None)
        return markup.join(markup.badge(level), " ", pc_text(pc))

    own = [
        ("Burn", str(outcome.burn)),
        ("At", time_text(outcome.time)),
        ("Pc after", markup.join(graded(outcome.pc, risk), f" ({outcome.risk.method_name})")),
        ("Miss after", distance_text(outcome.miss_m)),
    ]
    others = [
        (each.other_object, pc_text(each.pc_before), graded(each.pc_after, other_risks.get(each.event_id)))
        for each in outcome.others
    ]
    notes = (markup.aside(f"{each.other_object}: {each.note}") for each in outcome.others if each.note)
    alone = markup.aside("This satellite has no other open event after the burn.")
    return markup.join(
        markup.table((), own),
        markup.warnings(flag for flag in outcome.flags if flag is not NEEDS_SCREENING),
        markup.table(("Its other events", "Pc now", "After"), others) if others else alone,
        *notes,
    )
