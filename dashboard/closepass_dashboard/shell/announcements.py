"""The strip that announces new events, changes of colour, and what became of an upload."""

from datetime import UTC, datetime

import panel as pn
from markupsafe import Markup

from closepass.levels import Level
from closepass.wording import count_text, pc_text
from closepass_dashboard import markup
from closepass_dashboard.listing import Listing
from closepass_dashboard.state import State
from closepass_dashboard.widgets.clickable import Clickable, action

_MOST_SHOWN = 3


class Announcements(pn.viewable.Viewer):
    """News stays until it is dismissed, the worst first: the analyst may have been away from the screen."""

    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        self._news: dict[str, tuple[Listing, Level | None, datetime]] = {}
        self._remark = ""
        self._pane = Clickable(self._act, "announcements.css", live=True)

    def __panel__(self) -> Clickable:
        return self._pane

    def say(self, remark: str) -> None:
        self._remark = remark
        self._draw()

    def announce(self, news: list[tuple[Listing, Level | None]]) -> None:
        now = datetime.now(UTC)
        self._news |= {listing.event.id: (listing, before, now) for listing, before in news}
        self._draw()

    def _act(self, name: str) -> None:
        verb, _, event_id = name.partition(":")
        if verb == "event":
            self._news.pop(event_id, None)
            self._state.choose(event_id)
        else:
            self._news, self._remark = {}, ""
        self._draw()

    def _draw(self) -> None:
        news = sorted(
            self._news.values(), key=lambda item: (item[0].level.rank, item[1] is None, item[0].severity())
        )
        items = [Markup("<span>{}</span>").format(self._remark)] if self._remark else []
        for listing, before, moment in news[:_MOST_SHOWN]:
            event = listing.event
            change = f"changed from {before} to {listing.level}" if before else "is new"
            text = f" {event.primary.name} / {event.secondary.name} {change}: Pc {pc_text(listing.pc)}"
            items.append(
                action(f"event:{event.id}", markup.badge(listing.level), text, title=f"At {moment:%H:%M} UTC")
            )
        if len(news) > _MOST_SHOWN:
            items.append(Markup("<span>and {}</span>").format(count_text(len(news) - _MOST_SHOWN, "other")))
        dismiss = action("dismiss", "Dismiss", class_="link")
        self._pane.fill(
            Markup("<section><div>{}</div>{}</section>").format(markup.join(*items), dismiss) if items else ""
        )
