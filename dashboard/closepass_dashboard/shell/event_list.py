"""The event list: worst first, with search, filters and the files that were rejected."""

from collections import Counter
from collections.abc import Callable
from datetime import UTC, datetime

import panel as pn
from markupsafe import Markup

from closepass.levels import Level
from closepass.wording import count_text
from closepass.workspace import Status
from closepass_dashboard import markup
from closepass_dashboard.background import Job
from closepass_dashboard.listing import Listing, listings
from closepass_dashboard.shell.event_rows import event_row
from closepass_dashboard.state import State
from closepass_dashboard.widgets.clickable import Clickable, action

_PAGE_ROWS = 50
_MOST_REJECTIONS_SHOWN = 200
_UNSAVED = Markup('<p class="rejected red" role="alert"><b>Workspace.</b> {}</p>')
_REJECTED = Markup('<details class="rejected" open><summary>{} rejected</summary><ul>{}{}</ul>{}</details>')
_ANY_STATUS, _NOT_CLOSED = "Any status", "Not closed"


class EventList(pn.viewable.Viewer):
    """`on_news` gets each event that a new message has added or recoloured, with its level before."""

    def __init__(
        self, state: State, on_news: Callable[[list[tuple[Listing, Level | None]]], object], *, archive: bool
    ) -> None:
        super().__init__()
        self._state, self._on_news, self._archive = state, on_news, archive
        self._job = Job(state.tab)
        self._basis = self._settings_that_matter()
        self._listings = listings(state.catalog.events, state.settings)
        self._level: Level | None = None
        self._page = 0
        self._working = ""
        self.shown: list[Listing] = []
        self._search = pn.widgets.TextInput(
            placeholder="Search name, number or date", sizing_mode="stretch_width", margin=(8, 4, 4, 10)
        )
        statuses = [_NOT_CLOSED, _ANY_STATUS, *(status.capitalize() for status in Status)]
        self._status = pn.widgets.Select(options=statuses, width=124, margin=(8, 10, 4, 4))
        self._filters = Clickable(self._act, "event_list.css")
        self._rows = Clickable(self._act, "event_list.css", sizing_mode="stretch_both", css_classes=["rows"])
        self._search.param.watch(self._filter_from_top, "value_input")
        self._status.param.watch(self._filter_from_top, "value")
        state.param.watch(self._recompute, ["catalog", "settings"])
        state.param.watch(self._draw_rows, "event")
        state.param.watch(self._filter, "journal_changed")
        self._filter()

    def __panel__(self) -> pn.Column:
        controls = pn.Row(self._search, self._status, sizing_mode="stretch_width")
        styles = {"border-right": "1px solid var(--cp-line)", "flex": "0 0 auto", "min-height": "0"}
        return pn.Column(
            controls, self._filters, self._rows, width=384, sizing_mode="stretch_height", styles=styles
        )

    def close(self) -> None:
        self._job.cancel()

    def _settings_that_matter(self) -> tuple[object, ...]:
        settings = self._state.settings
        return settings.hbr_m, settings.object_radii_m, settings.thresholds

    def _recompute(self, *changes: object) -> None:
        basis, catalog, settings = self._settings_that_matter(), self._state.catalog, self._state.settings
        if basis == self._basis and all(getattr(change, "name", "") == "settings" for change in changes):
            return
        self._basis = basis
        self._job.start(
            lambda progress: listings(catalog.events, settings, progress),
            self._take,
            self._say,
            lambda share, stage: self._say(f"{stage}: {share:.0%}. The list below is out of date."),
        )

    def _say(self, working: str) -> None:
        self._working = working
        self._filter()

    def _take(self, fresh: list[Listing]) -> None:
        before = {listing.event.id: listing for listing in self._listings}
        news = [
            (listing, old.level if old else None)
            for listing in fresh
            if (old := before.get(listing.event.id)) is None
            or (old.event is not listing.event and old.level is not listing.level)
        ]
        self._listings, self._working = fresh, ""
        self._filter()
        if news:
            self._on_news(news)
        if self._state.event is None and self.shown:
            self._state.choose(self.shown[0].event.id)

    def _act(self, name: str) -> None:
        verb, _, value = name.partition(":")
        if verb == "event":
            self._state.choose(value)
        elif verb == "page":
            self._page += 1 if value == "next" else -1
            self._draw_rows()
        elif verb == "dismiss":
            self._state.inbox.dismiss_rejected_uploads()
        elif verb == "archive":
            self._archive = not self._archive
            self._filter_from_top()
        elif verb == "level":
            self._level = next(
                (level for level in Level if level == value and level is not self._level), None
            )
            self._filter_from_top()

    def _filter_from_top(self, *_: object) -> None:
        self._page = 0
        self._filter()

    def _filter(self, *_: object) -> None:
        words = (self._search.value_input or "").casefold().split()
        hidden = frozenset() if self._archive else self._state.inbox.archived_ids
        matching = [
            listing
            for listing in self._listings
            if listing.event.id not in hidden
            and (not words or all(word in listing.search_text for word in words))
            and self._has_status(listing)
        ]
        now = datetime.now(UTC)
        # Nothing can be done about a TCA that has passed, so those events come after the rest.
        self.shown = sorted(
            (listing for listing in matching if self._level in (None, listing.level)),
            key=lambda listing: listing.has_passed(now),
        )
        self._filters.fill(self._chips(Counter(listing.level for listing in matching)), self._remarks())
        self._draw_rows()

    def _has_status(self, listing: Listing) -> bool:
        wanted, status = self._status.value, self._state.inbox.status(listing.event)
        if wanted == _NOT_CLOSED:
            return status is not Status.CLOSED
        return wanted in (_ANY_STATUS, status.capitalize())

    def _chips(self, counts: Counter[Level]) -> Markup:
        chips = (
            action(
                f"level:{level}",
                f"{markup.LEVEL_MARKS[level]} {counts[level]:,} {level}",
                class_=f"chip {level}",
                aria_pressed=level is self._level,
            )
            for level in Level
        )
        return Markup('<div class="chips" role="group" aria-label="Show one level">{}</div>').format(
            markup.join(*chips)
        )

    def _remarks(self) -> Markup:
        remarks = (
            [Markup('<p class="remark" role="status">{}</p>').format(self._working)] if self._working else []
        )
        if archived := len(self._state.inbox.archived_ids):
            verb = "Hide" if self._archive else "Show"
            text = f"{verb} {count_text(archived, 'event')} from folders served earlier"
            remarks.append(Markup('<p class="remark">{}</p>').format(action("archive", text, class_="link")))
        rejections = self._state.catalog.rejected
        remarks += [_UNSAVED.format(each.reason) for each in rejections if each.source == "workspace"]
        if rejected := [each for each in rejections if each.source != "workspace"]:
            items = (
                Markup("<li><b>{}</b>: {}</li>").format(each.source, each.reason)
                for each in rejected[:_MOST_REJECTIONS_SHOWN]
            )
            more = len(rejected) - _MOST_REJECTIONS_SHOWN
            remarks.append(
                _REJECTED.format(
                    count_text(len(rejected), "input"),
                    markup.join(*items),
                    Markup("<li>and {:,} more</li>").format(more) if more > 0 else "",
                    action("dismiss", "Clear rejected uploads", class_="link"),
                )
            )
        return markup.join(*remarks)

    def _draw_rows(self, *_: object) -> None:
        pages = max(1, -(-len(self.shown) // _PAGE_ROWS))
        self._page = min(max(self._page, 0), pages - 1)
        first = self._page * _PAGE_ROWS
        page = self.shown[first : first + _PAGE_ROWS]
        chosen_id = self._state.event and self._state.event.id
        focus_id = next(
            (each.event.id for each in page if each.event.id == chosen_id), page and page[0].event.id
        )
        rows = (
            event_row(
                each,
                self._state.inbox.status(each.event),
                chosen=each.event.id == chosen_id,
                focusable=each.event.id == focus_id,
            )
            for each in page
        )
        if pages == 1:
            footer = count_text(len(page), "event") if page or not self._listings else "No event matches."
        else:
            footer = markup.join(
                action("page:previous", "Previous", class_="link") if self._page else "",
                f" {first + 1:,} to {first + len(page):,} of {len(self.shown):,} events ",
                action("page:next", "Next", class_="link") if self._page < pages - 1 else "",
            )
        self._rows.fill(
            Markup(
                '<div role="listbox" aria-label="Events" data-page="{}">{}</div><footer>{}</footer>'
            ).format(self._page, markup.join(*rows), footer)
        )
