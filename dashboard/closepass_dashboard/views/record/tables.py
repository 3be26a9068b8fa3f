"""The table of an event's updates, a page at a time."""

from collections.abc import Sequence
from pathlib import PurePath

from markupsafe import Markup

from closepass.decision.update_result import UpdateResult
from closepass.results.wording import MISSING, distance_text, pc_text, time_text
from closepass.workspace import Arrival
from closepass_dashboard import markup
from closepass_dashboard.widgets.clickable import action

ROWS_PER_PAGE = 20
_CHECKSUM_DIGITS = 12
_TAGS = {
    "future_dated": "dated ahead",
    "message_corrected": "correction",
    "message_superseded": "superseded",
    "correction_unclear": "conflicting",
}


def page_of(count: int, page: int) -> range:
    """Return the indices of the updates on a page, newest first."""
    return range(count)[::-1][page * ROWS_PER_PAGE : (page + 1) * ROWS_PER_PAGE]


def updates(rows: Sequence[tuple[int, UpdateResult, Arrival | None]], count: int) -> Markup:
    """Return one page of the table of `count` updates.

    Each of the `rows` has the update's index, its result, and the file that it came in.
    """
    header = ("#", "Created (UTC) and file", "Pc and miss", "")
    table = markup.table(header, (_row(*each) for each in rows))
    first, last = rows[0][0] + 1, rows[-1][0] + 1
    has_newer, has_older = first < count, last > 1
    turns = {"newest": has_newer, "newer": has_newer, "older": has_older, "oldest": has_older}
    buttons = (
        action(f"page:{name}", name.capitalize(), disabled=None if is_possible else "")
        for name, is_possible in turns.items()
    )
    pager = Markup('<p class="pager"><span>{} to {} of {}</span>{}</p>').format(
        f"{first:,}", f"{last:,}", f"{count:,}", markup.join(*buttons)
    )
    return markup.join(
        markup.heading("Updates"),
        pager if count > ROWS_PER_PAGE else "",
        Markup('<div class="inputs">{}</div>').format(table),
    )


def _row(index: int, result: UpdateResult, arrival: Arrival | None) -> tuple[str, ...]:
    update = result.update
    when = f"{update.created:%Y-%m-%d %H:%M}" if update.created else f"{update.days_to_tca:.2f} d to TCA"
    labels = [_TAGS[flag.code] for flag in update.flags if flag.code in _TAGS]
    if update.trial:
        labels.append("trial")
    details = [
        update.source,
        update.series,
        update.message_id and f"Message {update.message_id}",
        f"Received {time_text(update.received)}" if update.received else None,
        f"SHA-256 {arrival.sha256}" if arrival else None,
    ]
    source = Markup('<span class="source" title="{}"><span>{}</span><code>{}</code></span>').format(
        "\n".join(filter(None, details)),
        PurePath(update.source).name,
        arrival.sha256[:_CHECKSUM_DIGITS] if arrival else MISSING,
    )
    return (
        str(index + 1),
        markup.join(when, *(markup.join(" ", markup.tag(label)) for label in labels), source),
        Markup('{} {}<span class="muted miss">{}</span>').format(
            markup.badge(result.level), pc_text(result.pc), distance_text(result.miss_m)
        ),
        action(f"withdraw:{index}", "Withdraw", aria_label=f"Withdraw update {index + 1}") if arrival else "",
    )
