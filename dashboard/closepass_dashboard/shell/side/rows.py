"""One event as a row of the event list."""

import math
from datetime import datetime

from markupsafe import Markup

from closepass.results.wording import count_text, distance_text, duration_text, minute_text, pc_text
from closepass.workspace import PastEvent, Status
from closepass_dashboard import markup
from closepass_dashboard.listing import Listing
from closepass_dashboard.views.overview.week import age_text, days_to_tca, deadline_text
from closepass_dashboard.widgets.clickable import action

_ROW = Markup(
    '<span>{badge}<span class="advice {urgency}">{advice}</span><span class="pc">{pc}</span></span>'
    '<span><span class="names">{names}</span>{origin}<span class="change">{change}</span></span>'
    '<span><span class="facts" title="{more}">{facts}</span>{warnings}</span>{status}'
)
_STEADY_DECADES = 0.02
_LOWEST_CHANGING = 1e-10  # below it, Pc leaps by decades and that means nothing


def list_row(listing: Listing, status: Status, clock: datetime, *, chosen: bool, focusable: bool) -> Markup:
    event, advice, now = listing.event, listing.advice(clock), listing.now(clock)
    names = f"{listing.satellite_name} / {listing.other.name}"
    warnings = [flag.text for flag in listing.triage.warnings(now)]
    deadline = deadline_text(advice)
    content = _ROW.format(
        badge=markup.badge(listing.level),
        urgency="pressing" if advice.action.needs_decision else "",
        advice=Markup("<b>{}</b>{}").format(advice.action.label, f" · {deadline}" if deadline else ""),
        pc=pc_text(listing.pc),
        names=_names(listing.satellite_name, listing.other.name),
        origin=markup.tag("simulated") if listing.simulated else "",
        change=_change(listing.previous_pc, listing.pc)
        if listing.pc and listing.pc > _LOWEST_CHANGING
        else "",
        more=f"TCA {minute_text(event.tca)}, {count_text(len(event.updates), 'update')}",
        facts=" · ".join(_facts(listing, clock)),
        warnings=Markup('<span class="warnings" title="{}">{}</span>').format(
            "\n".join(warnings),
            "overdue" if listing.is_overdue(clock) else count_text(len(warnings), "warning"),
        )
        if warnings
        else "",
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


def repeats_row(group: tuple[Listing, ...], *, unfolded: bool) -> Markup:
    """Under the first of a pair's approaches. It names the worst of the rest, so no red is hidden."""
    worst = min(group[1:], key=Listing.severity)
    more = f"{len(group) - 1:,} more {'approach' if len(group) == 2 else 'approaches'} of this pair"
    return action(
        f"fold:{group[0].event.id}",
        f"{'▾' if unfolded else '▸'} {more}, up to {worst.level}",
        class_="repeats",
        aria_expanded=unfolded,
    )


def past_row(event: PastEvent) -> Markup:
    names = f"{event.primary_name} / {event.secondary_name}"
    content = Markup('<span><span class="names">{}</span></span><span><span class="facts">{}</span></span>')
    facts = f"TCA {minute_text(event.tca)} · {count_text(event.updates, 'update')}"
    return action(
        f"event:{event.id}",
        content.format(_names(event.primary_name, event.secondary_name), facts),
        role="option",
        title=names,
    )


def _names(first: str, second: str) -> Markup:
    """A long name is cut short by itself, and leaves room for the other."""
    return Markup("<span>{}</span> / <span>{}</span>").format(first, second)


def _facts(listing: Listing, clock: datetime) -> list[str]:
    days, age_days, tca = days_to_tca(listing, clock), listing.age_days(clock), listing.event.tca
    if days <= 0:
        facts = [f"TCA {tca:%Y-%m-%d %H:%M}" if tca else "TCA passed"]
    else:
        facts = [f"TCA in {duration_text(days)}"]
        facts += [age_text(age_days)] if age_days else []
    facts += [] if listing.miss_m is None else [f"miss {distance_text(listing.miss_m)}"]
    return (
        facts if len(facts) > 2 or days <= 0 else [*facts, count_text(len(listing.event.updates), "update")]
    )


def _change(before: float | None, now: float) -> str:
    if before is None:
        return ""
    decades = math.log10(now) - math.log10(max(before, 1e-300))
    if abs(decades) < _STEADY_DECADES:
        return "steady"
    factor = 10 ** abs(decades)
    size = "1000+" if factor >= 1000 else f"{factor:.0f}" if factor >= 10 else f"{factor:.1f}"
    return f"↑ ×{size}" if decades > 0 else f"↓ ÷{size}"
