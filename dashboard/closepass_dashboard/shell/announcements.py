"""The strip that announces new events, changes of colour, and what became of an upload."""

from datetime import datetime
from typing import TYPE_CHECKING, Any

import panel as pn
from markupsafe import Markup

from closepass.results.wording import count_text, pc_text, sentence
from closepass.workspace import Receipt
from closepass_dashboard import markup
from closepass_dashboard.board import News, most_important
from closepass_dashboard.proposals import AppliedAction
from closepass_dashboard.state import State
from closepass_dashboard.widgets.clickable import Clickable, action

if TYPE_CHECKING:
    from closepass.desk.status import Condition

_MOST_SHOWN = 3


class Announcements(pn.viewable.Viewer):
    """Shows a remark, the news of events, and the faults of sources.

    News stays until it is dismissed, because the analyst may have been away from the screen.
    """

    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        self._news: dict[str, tuple[News, datetime]] = {}
        self._remark = ""
        self._faults: list[str] = []
        # The action that the remark tells of, if it is one that can be undone.
        self._undoable: AppliedAction | None = None
        self._pane = Clickable(self._act, "announcements.css", live=True)
        state.proposals.param.watch(self._tell_of_action, "applied", onlychanged=False)
        state.param.watch(self._forget_news, "desk")
        state.param.watch(self._forget_gone, "catalog")

    def __panel__(self) -> Clickable:
        return self._pane

    def say(self, remark: str) -> None:
        """Show a remark in place of the last one."""
        self._remark, self._undoable = remark, None
        self._draw()

    def report(self, receipts: list[Receipt]) -> None:
        """Say what became of an upload."""
        event_ids = {each for receipt in receipts for each in (*receipt.event_ids, *receipt.sample_event_ids)}
        events = count_text(len(event_ids), "event")
        accepted = sum(receipt.accepted for receipt in receipts)
        remarks = [f"Read {count_text(accepted, 'update')} of {events}." if accepted else "Nothing was read."]
        if any(receipt.sample_event_ids for receipt in receipts):
            remarks.append("Simulated messages are kept with the samples, apart from real events.")
        rejected = [(each.source, each.reason) for receipt in receipts for each in receipt.rejected]
        in_list = {(each.source, each.reason) for each in self._state.real_desk.catalog.rejected}
        if listed := sum(each in in_list for each in rejected):
            remarks.append(f"{count_text(listed, 'input')} rejected: see above the list.")
        remarks += [": ".join(each) for each in rejected if each not in in_list][:_MOST_SHOWN]
        self.say(" ".join(remarks))

    def show_faults(self, conditions: "list[Condition]") -> None:
        """Show the faults of sources and channels. They cannot be dismissed, since any colour may be old."""
        self._faults = [each.text for each in conditions if each.has_fault]
        self._draw()

    def announce(self, news: list[News]) -> None:
        now = self._state.desk.clock.now()
        self._news |= {each.assessment.id: (each, now) for each in news}
        self._draw()

    def _tell_of_action(self, change: Any) -> None:
        applied: AppliedAction = change.new
        self._remark = f"Done: {sentence(applied.text)}"
        self._undoable = applied if applied.number else None
        self._draw()

    def _forget_gone(self, _: object) -> None:
        """Drop the news of events that have left the list."""
        listed = {event.id for event in self._state.catalog.events} if self._news else set()
        if self._news.keys() - listed:
            self._news = {event_id: each for event_id, each in self._news.items() if event_id in listed}
            self._draw()

    def _forget_news(self, _: object) -> None:
        self._news = {}
        self._draw()

    def _act(self, name: str) -> None:
        verb, _, event_id = name.partition(":")
        if verb == "event":
            self._news.pop(event_id, None)
            self._state.open_event(event_id)
        elif verb == "undo" and self._undoable and self._undoable.number:
            self._state.proposals.propose_undo(self._undoable.desk, self._undoable.number, self.say)
        else:
            self._news, self._remark, self._undoable = {}, "", None
        self._draw()

    def _draw(self) -> None:
        news = most_important((each for each, _ in self._news.values()), _MOST_SHOWN)
        items = [Markup("<span>{}</span>").format(self._remark)] if self._remark else []
        if self._undoable:
            items.append(action("undo", "Undo", class_="link"))
        for each in news:
            moment = self._news[each.assessment.id][1]
            event = each.assessment
            text = f" {event.ours.name} / {event.other.name} {each.text}: Pc {pc_text(event.pc)}"
            items.append(
                action(f"event:{event.id}", markup.badge(event.level), text, title=f"At {moment:%H:%M} UTC")
            )
        if others := len(self._news) - len(news):
            items.append(Markup("<span>and {}</span>").format(count_text(others, "other")))
        dismiss = action("dismiss", "Dismiss", class_="link")
        parts = [Markup('<p class="fault" role="alert">⚠ {}</p>').format(text) for text in self._faults]
        if items:
            parts.append(Markup("<section><div>{}</div>{}</section>").format(markup.join(*items), dismiss))
        self._pane.fill(*parts)
