"""The words and tables of the manoeuvre view."""

from collections.abc import Sequence

from markupsafe import Markup

from closepass.flags import Flag
from closepass.maneuver import Plan, SavedPlan, Screening
from closepass.results.levels import Level
from closepass.results.wording import count_text, distance_text, minute_text, pc_text, time_text
from closepass.workspace import Note
from closepass_dashboard import markup

_MOST_ROWS = 5
_NO_BREAK = "\u00a0"


def deadline(plan: Plan) -> Markup:
    """Return the time by which this plan must be chosen, if the satellite has a lead time.

    The least burn is an early one, so this can be well before the advice's last moment to decide.
    """
    lead = plan.situation.satellite.lead
    if not (plan.burns and lead):
        return Markup()
    return markup.paragraph(f"To fly this plan, decide by {minute_text(plan.burns[0].start - lead)}.")


def events_table(plan: Plan) -> Markup:
    """Return a table of each event's Pc before and after the burns.

    The chosen event comes first, and then any that the plan does not clear. A long table is folded.
    """
    own, *others = plan.events
    others.sort(key=lambda each: (each.is_cleared, -(each.pc_before or 0.0), -(each.pc_after or 0.0)))
    rows: list[Sequence[str]] = [
        (
            each.other_object,
            pc_text(each.pc_before),
            _pc_with_badge(each.pc_after, each.level_after),
            distance_text(each.miss_after_m).replace(" ", _NO_BREAK),
        )
        for each in (own, *others)
    ]
    shown, rest = rows[:_MOST_ROWS], rows[_MOST_ROWS:]
    if others:
        shown.append((f"All {len(rows)}", pc_text(plan.total_pc_before), pc_text(plan.total_pc_after), ""))
    header = "With", "Now", "After", "Miss"
    more = markup.folded(count_text(len(rest), "more event"), markup.table(header, rest)) if rest else ""
    return markup.join(markup.table(header, shown), more)


def burns_list(plan: Plan) -> Markup:
    """Return the list of a plan's burns if it has several. The finding describes a single burn in full."""
    if len(plan.burns) < 2:
        return Markup()
    lines = (markup.aside(str(burn).capitalize().replace("utc", "UTC")) for burn in plan.burns)
    return markup.folded(f"The {len(plan.burns)} burns", markup.join(*lines))


def cautions(plan: Plan, others: Sequence[Flag] = ()) -> Markup:
    """Return the plan's flags and the `others` as warnings and notes, except any that its summary gives."""
    flags = [flag for flag in (*plan.flags, *others) if flag.text not in plan.summary]
    warned = [flag for flag in flags if flag.warns(plan.target_pc)]
    return markup.join(markup.warnings(warned), markup.notes(flag for flag in flags if flag not in warned))


def chosen(plan: Plan, note: Note | None, recorded: SavedPlan | None, trials: Sequence[Screening]) -> Markup:
    """Return which plan the record holds, and a table of the provider's messages for trial ephemerides."""
    parts = []
    if note:
        who = f" by {note.author}" if note.author else ""
        is_shown = recorded and recorded.trial_name == plan.trial_name
        which = "this plan." if is_shown else f"another plan. {note.text}"
        parts.append(markup.warning(f"Chosen{who} at {time_text(note.time)}: {which}"))
    if trials:
        rows = [
            (
                each.other_object,
                _pc_with_badge(each.pc, each.level),
                pc_text(each.planned_pc) if each.of_this_plan else "another burn",
                distance_text(each.miss_m).replace(" ", _NO_BREAK),
            )
            for each in trials
        ]
        parts.append(markup.heading("The provider's screening of trial burns"))
        parts.append(markup.table(("With", "Pc", "Planned", "Miss"), rows))
    return markup.join(*parts)


def _pc_with_badge(pc: float | None, level: Level) -> Markup:
    return Markup('<span class="number">{} {}</span>').format(markup.badge(level), pc_text(pc))
