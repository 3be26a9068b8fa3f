"""One event as a row of the event list."""

import math

from markupsafe import Markup

from closepass.wording import count_text, distance_text, duration_text, pc_text
from closepass.workspace import Status
from closepass_dashboard import markup
from closepass_dashboard.listing import Listing, days_left
from closepass_dashboard.widgets.clickable import action

_ROW = Markup(
    '<span class="level">{badge}</span><span class="names">{names}</span><span class="pc">{pc}</span>'
    '<span class="when">{when}</span><span class="change">{change}</span>'
    '<span class="origin">{origin}</span><span class="facts">{facts}</span>'
    '<span class="status">{status}</span>'
)
_STEADY_DECADES = 0.02


def event_row(listing: Listing, status: Status, *, chosen: bool, focusable: bool) -> Markup:
    event = listing.event
    names = f"{event.primary.name} / {event.secondary.name}"
    miss = "" if listing.miss_m is None else f"miss {distance_text(listing.miss_m)} · "
    warnings = Markup(' · <span class="warnings" title="{}">{}</span>').format(
        "\n".join(listing.warnings), count_text(len(listing.warnings), "warning")
    )
    content = _ROW.format(
        badge=markup.badge(listing.level),
        names=names,
        pc=pc_text(listing.pc),
        when=_when(listing),
        change=_change(listing.previous_pc, listing.pc),
        facts=markup.join(
            miss,
            count_text(len(event.updates), "update"),
            warnings if listing.warnings else "",
        ),
        origin=markup.tag("simulated") if listing.simulated else "",
        status="" if status is Status.OPEN else markup.tag(status.value),
    )
    return action(
        f"event:{event.id}",
        content,
        role="option",
        aria_selected=chosen,
        tabindex=0 if focusable else -1,
        title=names,
    )


def _when(listing: Listing) -> str:
    days = days_left(listing.event)
    left = f"in {duration_text(days)}" if days >= 0 else "passed"
    return f"TCA {listing.event.tca:%Y-%m-%d %H:%M} · {left}" if listing.event.tca else f"TCA {left}"


def _change(before: float | None, now: float | None) -> str:
    if before is None or now is None:
        return ""
    decades = math.log10(max(now, 1e-300)) - math.log10(max(before, 1e-300))
    if abs(decades) < _STEADY_DECADES:
        return "steady"
    factor = 10 ** abs(decades)
    size = "1000+" if factor >= 1000 else f"{factor:.0f}" if factor >= 10 else f"{factor:.1f}"
    return f"↑ ×{size}" if decades > 0 else f"↓ ÷{size}"
