"""The page that the dashboard opens on."""

from datetime import datetime

import panel as pn
from markupsafe import Markup

from closepass.assessment import Assessment
from closepass.messages import Event
from closepass.messages.events.receipt import as_known_at
from closepass.results.levels import Level
from closepass.results.wording import count_text, minute_text
from closepass_dashboard import markup
from closepass_dashboard.background import Job
from closepass_dashboard.board import Board, News, most_important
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
        board.param.watch(self._refresh_when_visible, ["assessments", "archive", "satellite"])
        board.param.watch(self._draw_sources, "conditions")
        self.state.param.watch(self._refresh_when_visible, "journal_changed")
        self.state.param.watch(self._start_looking, "desk")

    def set_visible(self, visible: bool) -> None:
        # Only leaving the overview counts as having looked at it. Opening it does not, because a page may
        # reload with nobody there.
        if self._visible and not visible:
            self._mark_looked()
        super().set_visible(visible)

    def _build(self) -> pn.viewable.Viewable:
        self._span_days = max(_SPANS)
        self._start_looking()
        self._test, self._tested = Job(self.state.tab), ""
        self._pane, self._sources = Clickable(self._act, "overview.css"), Clickable(self._act, "overview.css")
        # The sources' line stays in sight when a large fleet makes the page scroll.
        self._sources.styles = {"position": "sticky", "bottom": "-4px", "z-index": "3"}
        return column(self._pane, self._sources)

    def _start_looking(self, *_: object) -> None:
        """Find when this analyst last looked at the desk. A first visit counts as looking now."""
        self._since = self.state.desk.journal.last_looked(self.state.analyst) or self._mark_looked()
        # The colour that each event had at that time, or None if it was not known yet.
        self._earlier_levels: dict[Event, Level | None] = {}

    def _mark_looked(self) -> datetime:
        now = self.state.desk.clock.now()
        self.state.desk.journal.mark_looked(self.state.analyst, now)
        return now

    def _act(self, name: str) -> None:
        verb, _, value = name.partition(":")
        if verb == "event":
            self.state.open_event(value)
        elif verb == "satellite":
            self._board.satellite = None if value == self._board.satellite else value or None
        elif verb == "span":
            self._span_days = next((days for days in _SPANS if str(days) == value), self._span_days)
            self.refresh()
        elif verb == "test" and (runner := self._board.runner):
            self._tell_of_test("Sending…")
            self._test.start(
                lambda _: " ".join(each.text for each in runner.send_test()),
                self._tell_of_test,
                self._tell_of_test,
            )
        elif verb == "seen":
            self._since, self._earlier_levels = self._mark_looked(), {}
            self.refresh()

    def _tell_of_test(self, outcome: str) -> None:
        self._tested = outcome
        self._draw_sources()

    def _draw_sources(self, *_: object) -> None:
        runner = self._board.runner
        lines = [each.text for each in self._board.conditions]
        if not (runner and runner.sources()):
            lines += deliveries(self._board.served(), self.state.clock)
        if runner and runner.has_channels:
            lines.append(action("test", "Send a test alert", class_="link"))
        if self._tested:
            lines.append(self._tested)
        items = (Markup("<li>{}</li>").format(line) for line in lines)
        self._sources.fill(
            Markup('<ul class="sources" aria-label="Sources">{}</ul>').format(markup.join(*items))
        )

    def _update(self) -> None:
        self._draw_sources()
        assessments = self._board.not_closed()
        if not assessments:
            self._pane.fill(markup.reason(_EMPTY))
            return
        week = Week.of(assessments)
        news = self._news_of([mark.assessment for mark in week.marks])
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
            picture(week, self._span_days, {each.assessment.id for each in news}, self._board.satellite),
        )

    def _news_of(self, assessments: list[Assessment]) -> list[News]:
        """Return the events that are new, or that have another colour than when this analyst last looked."""
        # The earlier colours are kept from one call to the next, but only for the events that are listed.
        known, self._earlier_levels = self._earlier_levels, {}
        news = []
        for each in assessments:
            then = as_known_at(each.event, self._since)
            if then is each.event and not self._has_come_due(each):
                continue
            if each.event not in known:
                at = min(each.now or self._since, self._since)
                known[each.event] = (
                    self.state.desk.assess(then, self.state.settings, at).level if then else None
                )
            self._earlier_levels[each.event] = before = known[each.event]
            if before is not each.level:
                news.append(News(each, before))
        return news

    def _has_come_due(self, assessment: Assessment) -> bool:
        """Whether the date of a message that was dated ahead may have come since this analyst last looked."""
        return any(update.created and update.created > self._since for update in assessment.event.updates)

    def _news_line(self, news: list[News]) -> Markup:
        if not news:
            return Markup()
        new = sum(each.before is None for each in news)
        counts = (
            f"{count:,} {what}"
            for count, what in ((new, "new"), (len(news) - new, "changed colour"))
            if count
        )
        shown = most_important(news, _MOST_NEWS)
        items = (
            action(
                f"event:{each.assessment.id}",
                markup.badge(each.assessment.level),
                f" {each.assessment.ours.name} / {each.assessment.other.name}, ",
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
