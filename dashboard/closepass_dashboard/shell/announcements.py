"""The strip that announces new events, changes of colour, and what became of an upload."""

from datetime import UTC, datetime
from typing import TYPE_CHECKING

import panel as pn
from markupsafe import Markup

from closepass.results.wording import count_text, pc_text
from closepass.workspace import Receipt
from closepass_dashboard import markup
from closepass_dashboard.board import News, headlines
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

    def report(self, receipts: list[Receipt]) -> None:
        """What became of an upload."""
        events = count_text(
            len({event_id for receipt in receipts for event_id in receipt.event_ids}), "event"
        )
        accepted = sum(receipt.accepted for receipt in receipts)
        remarks = [f"Read {count_text(accepted, 'update')} of {events}." if accepted else "Nothing was read."]
        rejected = [(each.source, each.reason) for receipt in receipts for each in receipt.rejected]
        in_list = {(each.source, each.reason) for each in self._state.inbox.catalog.rejected}
        if listed := sum(each in in_list for each in rejected):
            remarks.append(f"{count_text(listed, 'input')} rejected: see above the list.")
        remarks += [": ".join(each) for each in rejected if each not in in_list][:_MOST_SHOWN]
        self.say(" ".join(remarks))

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
        news = headlines((each for each, _ in self._news.values()), _MOST_SHOWN)
        items = [Markup("<span>{}</span>").format(self._remark)] if self._remark else []
        for each in news:
            moment = self._news[each.listing.event.id][1]
            listing, event = each.listing, each.listing.event
            text = f" {listing.satellite_name} / {listing.other.name} {each.text}: Pc {pc_text(listing.pc)}"
            items.append(
                action(f"event:{event.id}", markup.badge(listing.level), text, title=f"At {moment:%H:%M} UTC")
            )
        if others := len(self._news) - len(news):
            items.append(Markup("<span>and {}</span>").format(count_text(others, "other")))
        dismiss = action("dismiss", "Dismiss", class_="link")
        self._pane.fill(
            *(Markup('<p class="fault" role="alert">⚠ {}</p>').format(text) for text in self._faults),
            Markup("<section><div>{}</div>{}</section>").format(markup.join(*items), dismiss)
            if items
            else "",
        )
