"""The page that the dashboard opens on."""

from contextlib import suppress
from datetime import UTC, datetime

import panel as pn
from markupsafe import Markup

from closepass.common.errors import InputError
from closepass.decision.standing import Standing
from closepass.results.wording import count_text, minute_text
from closepass_dashboard import markup
from closepass_dashboard.background import Job
from closepass_dashboard.board import Board, News, headlines
from closepass_dashboard.listing import Listing
from closepass_dashboard.views.base import Tool
from closepass_dashboard.views.overview.lanes import picture
from closepass_dashboard.views.overview.week import Week, deliveries
from closepass_dashboard.widgets.clickable import Clickable, action
from closepass_dashboard.widgets.layout import column

_SPANS = {1: "1 day", 3: "3 days", 7: "Week"}
_MOST_NEWS = 5
_GUIDE = "Each mark is an approach at its TCA, higher for a higher Pc. Its line starts at the time to decide."
_PAST_GUIDE = "Each is drawn as it stood at its last message: days to TCA across, and Pc up."
_EMPTY = "No open events. Drop CDMs, a folder or an archive anywhere on this page."


class OverviewView(Tool):
    """The fleet's coming week in one picture."""

    def __init__(self, board: Board) -> None:
        self._board = board
        super().__init__(board.state)
        board.param.watch(self._follow_desk, ["listings", "archive", "satellite"])
        board.param.watch(self._draw_sources, "conditions")
        self.state.param.watch(self._follow_desk, ["clock", "journal_changed"])

    def set_visible(self, visible: bool) -> None:
        # A page that nobody touches, and that reloads by itself, has not been looked at.
        if self._visible and not visible:
            self._mark_looked()
        super().set_visible(visible)

    def _build(self) -> pn.viewable.Viewable:
        self._span_days = max(_SPANS)
        self._since = self.state.inbox.last_looked(self.state.analyst) or self._mark_looked()
        self._news: dict[Listing, News | None] = {}
        self._test, self._tested = Job(self.state.tab), ""
        self._pane, self._sources = Clickable(self._act, "overview.css"), Clickable(self._act, "overview.css")
        # It stays in sight under a long fleet.
        self._sources.styles = {"position": "sticky", "bottom": "-4px", "z-index": "3"}
        return column(self._pane, self._sources)

    def _mark_looked(self) -> datetime:
        with suppress(InputError):  # the list tells of a workspace that cannot be written
            self.state.inbox.mark_looked(self.state.analyst)
        return datetime.now(UTC)

    def _act(self, name: str) -> None:
        verb, _, value = name.partition(":")
        if verb == "event":
            self.state.open_event(value)
        elif verb == "satellite":
            self._board.satellite = None if value == self._board.satellite else value or None
        elif verb == "span":
            self._span_days = next((days for days in _SPANS if str(days) == value), self._span_days)
            self.refresh()
        elif verb == "test" and (desk := self._board.desk):
            self._tell_of_test("Sending…")
            self._test.start(
                lambda _: " ".join(each.text for each in desk.send_test()),
                self._tell_of_test,
                self._tell_of_test,
            )
        elif verb == "seen":
            self._since, self._news = self._mark_looked(), {}
            self.refresh()

    def _tell_of_test(self, outcome: str) -> None:
        self._tested = outcome
        self._draw_sources()

    def _draw_sources(self, *_: object) -> None:
        desk = self._board.desk
        lines = [each.text for each in self._board.conditions]
        if not (desk and desk.sources()):
            lines += deliveries(self._board.served(), self.state.clock)
        lines += [action("test", "Send a test alert", class_="link")] if desk and desk.has_channels else []
        lines += [self._tested] if self._tested else []
        items = (Markup("<li>{}</li>").format(line) for line in lines)
        self._sources.fill(
            Markup('<ul class="sources" aria-label="Sources">{}</ul>').format(markup.join(*items))
        )

    def _update(self) -> None:
        self._draw_sources()
        listings = self._board.not_closed()
        if not listings:
            self._pane.fill(markup.reason(_EMPTY))
            return
        week = Week.of(listings, self.state.clock)
        drawn = (mark.listing for mark in week.marks)
        self._news = {each: self._news[each] if each in self._news else self._change(each) for each in drawn}
        news = list(filter(None, self._news.values()))
        spans = (
            action(f"span:{days}", name, aria_pressed=days == self._span_days)
            for days, name in _SPANS.items()
        )
        self._pane.fill(
            markup.finding(week.finding),
            self._news_line(news),
            Markup(
                '<div class="guide">{}<div class="spans" role="group" aria-label="Span">{}</div></div>'
            ).format(markup.aside(_PAST_GUIDE if week.is_past else _GUIDE), markup.join(*spans)),
            picture(week, self._span_days, {each.listing.event.id for each in news}, self._board.satellite),
        )

    def _change(self, listing: Listing) -> News | None:
        before = self.state.inbox.as_received(listing.event, self._since)
        if before is None:
            return None if listing.simulated else News(listing, None)
        if len(before.updates) == len(listing.event.updates):
            return None
        level = Standing.of(before, listing.standing.settings).level
        return None if level is listing.level else News(listing, level)

    def _news_line(self, news: list[News]) -> Markup:
        if not news:
            return Markup()
        new = sum(each.before is None for each in news)
        counts = (
            f"{count:,} {what}"
            for count, what in ((new, "new"), (len(news) - new, "changed colour"))
            if count
        )
        shown = headlines(news, _MOST_NEWS)
        items = (
            action(
                f"event:{each.listing.event.id}",
                markup.badge(each.listing.level),
                f" {each.listing.satellite_name} / {each.listing.other.name}, ",
                f"was {each.before}" if each.before else "new",
            )
            for each in shown
        )
        more = len(news) - len(shown)
        return Markup(
            '<div class="news"><p><b>Since you last looked</b> ({}): {}, ringed below. {}</p>{}{}</div>'
        ).format(
            minute_text(self._since),
            " and ".join(counts),
            action("seen", "Mark as seen", class_="link"),
            markup.join(*items),
            Markup("<span>and {}</span>").format(count_text(more, "other")) if more > 0 else "",
        )
