"""The strip that announces new events, changes of colour, and what became of an upload."""

from datetime import UTC, datetime
from typing import TYPE_CHECKING

import panel as pn
from markupsafe import Markup

from closepass.wording import count_text, pc_text
from closepass_dashboard import markup
from closepass_dashboard.board import News
from closepass_dashboard.state import State
from closepass_dashboard.widgets.clickable import Clickable, action

if TYPE_CHECKING:
    from closepass.desk.status import Condition

_MOST_SHOWN = 3


class Announcements(pn.viewable.Viewer):
    """News stays until it is dismissed, the worst first: the analyst may have been away from the screen."""

    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        self._news: dict[str, tuple[News, datetime]] = {}
        self._remark = ""
        self._faults: list[str] = []
        self._pane = Clickable(self._act, "announcements.css", live=True)

    def __panel__(self) -> Clickable:
        return self._pane

    def say(self, remark: str) -> None:
        self._remark = remark
        self._draw()

    def show_faults(self, conditions: "list[Condition]") -> None:
        """These cannot be dismissed: while a source fails, any colour may be old."""
        self._faults = [each.text for each in conditions if each.has_fault]
        self._draw()

    def announce(self, news: list[News]) -> None:
        now = datetime.now(UTC)
        self._news |= {each.listing.event.id: (each, now) for each in news}
        self._draw()

    def _act(self, name: str) -> None:
        verb, _, event_id = name.partition(":")
        if verb == "event":
            self._news.pop(event_id, None)
            self._state.open_event(event_id)
        else:
            self._news, self._remark = {}, ""
        self._draw()

    def _draw(self) -> None:
        news = sorted(self._news.values(), key=lambda item: item[0].importance())
        items = [Markup("<span>{}</span>").format(self._remark)] if self._remark else []
        for each, moment in news[:_MOST_SHOWN]:
            listing, event = each.listing, each.listing.event
            text = f" {listing.satellite_name} / {listing.other.name} {each.text}: Pc {pc_text(listing.pc)}"
            items.append(
                action(f"event:{event.id}", markup.badge(listing.level), text, title=f"At {moment:%H:%M} UTC")
            )
        if len(news) > _MOST_SHOWN:
            items.append(Markup("<span>and {}</span>").format(count_text(len(news) - _MOST_SHOWN, "other")))
        dismiss = action("dismiss", "Dismiss", class_="link")
        self._pane.fill(
            *(Markup('<p class="fault" role="alert">⚠ {}</p>').format(text) for text in self._faults),
            Markup("<section><div>{}</div>{}</section>").format(markup.join(*items), dismiss)
            if items
            else "",
        )
