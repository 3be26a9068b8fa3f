"""One event as a row of the event list."""

import math

from markupsafe import Markup

from closepass.assessment import Assessment
from closepass.fleet import Fleet
from closepass.messages import SpaceObject
from closepass.results.wording import count_text, distance_text, duration_text, minute_text, pc_text
from closepass.workspace import PastEvent, Status
from closepass_dashboard import markup
from closepass_dashboard.views.overview.week import age_text, deadline_text
from closepass_dashboard.widgets.clickable import action

_ROW = Markup(
    '<span>{badge}<span class="advice {urgency}">{advice}</span><span class="pc">{pc}</span></span>'
    '<span><span class="names">{names}</span>{origin}<span class="change">{change}</span></span>'
    '<span><span class="facts" title="{more}">{facts}</span>{warnings}</span>{status}'
)
_STEADY_DECADES = 0.02
# Below this, Pc leaps by decades between updates, and that means nothing.
_LOWEST_CHANGING = 1e-10


def list_row(assessment: Assessment, status: Status, *, chosen: bool, focusable: bool) -> Markup:
    """Return an event's row. `focusable` marks the one row at which the Tab key enters the list."""
    event, advice = assessment.event, assessment.advice
    names = f"{assessment.ours.name} / {assessment.other.name}"
    deadline = deadline_text(advice)
    content = _ROW.format(
        badge=markup.badge(assessment.level),
        urgency="pressing" if advice.action.needs_decision else "",
        advice=Markup("<b>{}</b>{}").format(advice.action.label, f" · {deadline}" if deadline else ""),
        pc=pc_text(assessment.pc),
        names=_names(assessment.ours.name, assessment.other.name),
        origin=markup.tag("simulated") if event.simulated else "",
        change=_change(assessment),
        more=f"TCA {minute_text(event.tca)}, {count_text(len(event.updates), 'update')}",
        facts=" · ".join(_facts(assessment)),
        warnings=_warnings(assessment),
        status="" if status is Status.OPEN else Markup("<span>{}</span>").format(markup.tag(status.value)),
    )
    return action(
        f"event:{event.id}",
        content,
        role="option",
        aria_selected=chosen,
        tabindex=0 if focusable else -1,
        title=names,
    )


def repeats_row(group: tuple[Assessment, ...], *, unfolded: bool) -> Markup:
    """Return the row that folds and unfolds the rest of a pair's approaches.

    It names the worst colour among them, so that folding never hides a red.
    """
    worst = min(group[1:], key=Assessment.severity)
    more = f"{len(group) - 1:,} more {'approach' if len(group) == 2 else 'approaches'} of this pair"
    return action(
        f"fold:{group[0].event.id}",
        f"{'▾' if unfolded else '▸'} {more}, up to {worst.level}",
        class_="repeats",
        aria_expanded=unfolded,
    )


def past_row(fleet: Fleet, event: PastEvent) -> Markup:
    """Return the row of an event that is only on disk. It has no colour until it is opened."""
    first = fleet.name_of(SpaceObject(event.primary_id, event.primary_name))
    second = fleet.name_of(SpaceObject(event.secondary_id, event.secondary_name))
    names = f"{first} / {second}"
    content = Markup('<span><span class="names">{}</span></span><span><span class="facts">{}</span></span>')
    facts = f"TCA {minute_text(event.tca)} · {count_text(event.updates, 'update')}"
    return action(
        f"event:{event.id}",
        content.format(_names(first, second), facts),
        role="option",
        title=names,
    )


def _names(first: str, second: str) -> Markup:
    """Return both names, each in an element of its own, so that a long one leaves room for the other."""
    return Markup("<span>{}</span> / <span>{}</span>").format(first, second)


def _warnings(assessment: Assessment) -> Markup:
    """Return the count of the event's warnings, with their texts in a tooltip."""
    texts = [flag.text for flag in assessment.decision_warnings]
    if not texts:
        return Markup()
    is_overdue = assessment.now and assessment.colour.overdue(assessment.now)
    label = "overdue" if is_overdue else count_text(len(texts), "warning")
    return Markup('<span class="warnings" title="{}">{}</span>').format("\n".join(texts), label)


def _facts(assessment: Assessment) -> list[str]:
    """Return the TCA, the message's age and the miss, and the count of updates if there is room for it."""
    days, tca, miss_m = assessment.days_to_tca, assessment.tca, assessment.headline.miss_m
    age_days = assessment.now and assessment.colour.governing.age_days(assessment.now)
    if days <= 0:
        facts = [f"TCA {tca:%Y-%m-%d %H:%M}" if tca else "TCA passed"]
    else:
        facts = [f"TCA in {duration_text(days)}"]
        if age_days:
            facts.append(age_text(age_days))
    if miss_m is not None:
        facts.append(f"miss {distance_text(miss_m)}")
    if days > 0 and len(facts) <= 2:
        facts.append(count_text(len(assessment.event.updates), "update"))
    return facts


def _change(assessment: Assessment) -> str:
    """Return how Pc has changed since the update before, such as "↑ ×2.5"."""
    now = assessment.pc
    if now is None or now <= _LOWEST_CHANGING or (before := assessment.analyses.previous_pc) is None:
        return ""
    decades = math.log10(now) - math.log10(max(before, 1e-300))
    if abs(decades) < _STEADY_DECADES:
        return "steady"
    factor = 10 ** abs(decades)
    decimals = 0 if factor >= 10 else 1
    size = "1000+" if factor >= 1000 else f"{factor:.{decimals}f}"
    return f"↑ ×{size}" if decades > 0 else f"↓ ÷{size}"
