"""The event list, with its search, filters and order."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import panel as pn
from markupsafe import Markup

from closepass.assessment import Assessment
from closepass.results.levels import Level
from closepass.results.wording import count_text
from closepass.workspace import PastEvent, Status
from closepass_dashboard import markup
from closepass_dashboard.board import Board
from closepass_dashboard.shell.side.ordering import by_deadline, folded
from closepass_dashboard.shell.side.rejections import Rejections
from closepass_dashboard.shell.side.rows import list_row, past_row, repeats_row
from closepass_dashboard.shell.tabs import VIEWS
from closepass_dashboard.widgets.clickable import Clickable, action
from closepass_dashboard.widgets.layout import row

_WIDTH_PX = 352
_PAGE_ROWS = 50
_ANY_STATUS, _NOT_CLOSED = "Any status", "Not closed"
_WORST, _DEADLINE = "Worst first", "By deadline"
_ANY_SATELLITE = "All satellites"


class EventList(pn.viewable.Viewer):
    """The list at the side of the page. `shown` has the events that pass its filters, in its order."""

    def __init__(self, board: Board, say: Callable[[str], object]) -> None:
        super().__init__()
        self._board, self._state = board, board.state
        self._level: Level | None = None
        self._page = 0
        self._groups: list[tuple[Assessment, ...]] = []
        self._unfolded: set[str] = set()
        self._past: list[PastEvent] = []
        self.shown: list[Assessment] = []
        wide = {"sizing_mode": "stretch_width", "margin": (0, 6, 0, 0), "css_classes": ["unlabelled"]}
        narrow = {"width": 116, "margin": 0, "css_classes": ["unlabelled"]}
        self._search = pn.widgets.TextInput(label="Search", placeholder="Search name, number or date", **wide)
        self._order = pn.widgets.Select(label="Order", options=[_WORST, _DEADLINE], **narrow)
        self._satellite = pn.widgets.Select(label="Satellite", options=[_ANY_SATELLITE], **wide)
        statuses = [_NOT_CLOSED, _ANY_STATUS, *(status.capitalize() for status in Status)]
        self._status = pn.widgets.Select(label="Show", options=statuses, **narrow)
        self._filters = Clickable(self._act, "event_list.css")
        self._rows = Clickable(self._act, "event_list.css", sizing_mode="stretch_both", css_classes=["rows"])
        self._layout = pn.Column(
            row(self._search, self._order, margin=(8, 10, 3, 10)),
            row(self._satellite, self._status, margin=(3, 10)),
            self._filters,
            Rejections(self._state, say),
            self._rows,
            width=_WIDTH_PX,
            sizing_mode="stretch_height",
            styles={"border-right": "1px solid var(--cp-line)", "flex": "0 0 auto", "min-height": "0"},
        )
        self._search.param.watch(self._filter_from_top, "value_input")
        self._order.param.watch(self._filter_from_top, "value")
        self._status.param.watch(self._filter_from_top, "value")
        self._satellite.param.watch(self._choose_satellite, "value")
        board.param.watch(self._filter_from_top, ["satellite", "archive"])
        board.param.watch(self._filter, ["assessments", "working"])
        self._state.param.watch(self._filter, ["journal_changed", "real_desk_changed"])
        self._state.param.watch(self._draw_rows, "event")
        self._state.param.watch(self._follow_place, "view")
        self._filter()

    def __panel__(self) -> pn.Column:
        return self._layout

    def _follow_place(self, change: Any) -> None:
        if VIEWS[change.old].of_event != VIEWS[change.new].of_event:
            self._draw_rows()

    def _act(self, name: str) -> None:
        verb, _, value = name.partition(":")
        if verb == "event":
            self._state.open_event(value)
        elif verb == "page":
            self._page += 1 if value == "next" else -1
            self._draw_rows()
        elif verb == "fold":
            self._unfolded ^= {value}
            self._draw_rows()
        elif verb == "desk" and (other := self._state.other_desk):
            self._state.show_desk(other)
        elif verb == "archive":
            self._board.archive = not self._board.archive
        elif verb == "level":
            # A second click on the same colour shows all colours again.
            self._level = Level(value) if value in list(Level) and value != self._level else None
            self._filter_from_top()

    def _filter_from_top(self, *_: object) -> None:
        self._page = 0
        self._filter()

    def _filter(self, *_: object) -> None:
        text, served = self._search.value_input or "", self._board.served()
        self._offer_satellites(served)
        words, satellite = text.casefold().split(), self._board.satellite
        matching = [
            assessment
            for assessment in served
            if satellite in (None, assessment.ours.id, assessment.other.id)
            and _has_words(assessment, words)
            and self._has_status(assessment)
        ]
        shown = [assessment for assessment in matching if self._level in (None, assessment.level)]
        # Nothing can be done about a TCA that has passed, so those events come after the rest.
        ahead = [assessment for assessment in shown if not assessment.has_passed]
        if self._order.value == _DEADLINE:
            ahead.sort(key=by_deadline)
        self.shown = ahead + [assessment for assessment in shown if assessment.has_passed]
        self._groups = folded(self.shown)
        self._past = self._state.desk.inbox.search(text) if words else []
        self._filters.fill(self._chips(Counter(assessment.level for assessment in matching)), self._remarks())
        self._draw_rows()

    def _offer_satellites(self, served: list[Assessment]) -> None:
        """Fill the menu of satellites. Two with the same name are told apart by their numbers."""
        names = {assessment.ours.id: assessment.ours.name for assessment in served if assessment.ours.id}
        if chosen := self._board.satellite:
            names.setdefault(chosen, chosen)
        repeated = Counter(names.values())
        labels = {name if repeated[name] == 1 else f"{name} ({key})": key for key, name in names.items()}
        options = {_ANY_SATELLITE: _ANY_SATELLITE} | dict(sorted(labels.items()))
        self._satellite.param.update(options=options, value=chosen or _ANY_SATELLITE)

    def _choose_satellite(self, _: object) -> None:
        self._board.satellite = None if self._satellite.value == _ANY_SATELLITE else self._satellite.value

    def _has_status(self, assessment: Assessment) -> bool:
        wanted, status = self._status.value, self._state.desk.journal.status(assessment.event)
        if wanted == _NOT_CLOSED:
            return status is not Status.CLOSED
        return wanted in (_ANY_STATUS, status.capitalize())

    def _chips(self, counts: Counter[Level]) -> Markup:
        """Return a button for each colour, which gives its count and filters the list by it."""
        chips = (
            action(
                f"level:{level}",
                f"{markup.LEVEL_MARKS[level]} {counts[level]:,} {level}",
                class_=f"chip {level if counts[level] else 'none'}",
                aria_pressed=level is self._level,
            )
            for level in Level
        )
        return Markup('<div class="chips" role="group" aria-label="Show one level">{}</div>').format(
            markup.join(*chips)
        )

    def _remarks(self) -> Markup:
        """Return the lines above the list, which say how it differs from the record and what it omits."""
        remarks = [self._board.working] if self._board.working else []
        state, other = self._state, self._state.other_desk
        if changed := len(self._board.levels_on_record):
            cause = (
                f"This tab's radius of {state.settings.hbr_m:g} m changes"
                if state.settings.hbr_m
                else "This tab's settings change"
            )
            remarks.append(
                f"{cause} the colour of {count_text(changed, 'event')}, but not in the record or the alerts."
            )
        if other and state.desk.simulated:
            own = f"Your own workspace: {count_text(len(other.catalog.events), 'event')}"
            remarks.append(markup.join("Simulated samples. ", action("desk", own, class_="link")))
        elif other and other.catalog.events:
            remarks.append(action("desk", "Show the simulated samples instead", class_="link"))
        if archived := len(self._state.desk.inbox.archived_ids):
            verb = "Hide" if self._board.archive else "Show"
            text = f"{verb} {count_text(archived, 'event')} from folders served earlier"
            remarks.append(action("archive", text, class_="link"))
        return markup.join(
            *(Markup('<p class="remark" role="status">{}</p>').format(each) for each in remarks)
        )

    def _draw_rows(self, *_: object) -> None:
        pages = max(1, math.ceil(len(self._groups) / _PAGE_ROWS))
        self._page = min(max(self._page, 0), pages - 1)
        page = self._groups[self._page * _PAGE_ROWS :][:_PAGE_ROWS]
        footer = count_text(len(self.shown), "event")
        if self._board.assessments and not page:
            footer = "No event matches."
        if pages > 1:
            footer = markup.join(
                action("page:previous", "Previous", class_="link") if self._page else "",
                f" Page {self._page + 1:,} of {footer} ",
                action("page:next", "Next", class_="link") if self._page < pages - 1 else "",
            )
        self._rows.fill(
            Markup('<div role="listbox" aria-label="Events" data-page="{}">{}</div>{}').format(
                self._page, markup.join(*self._rows_of(page)), self._footer(footer)
            )
        )

    def _rows_of(self, page: list[tuple[Assessment, ...]]) -> Iterator[Markup]:
        """Yield the rows of one page. A folded group shows its first event, and also the chosen one."""
        last_id = self._state.event.id if self._state.event else None
        chosen_id = last_id if VIEWS[self._state.view].of_event else None
        ids = [assessment.id for group in page for assessment in group]
        focus_id = last_id if last_id in ids else next(iter(ids), None)
        for group in page:
            unfolded = group[0].event.id in self._unfolded
            for assessment in group:
                event = assessment.event
                if assessment is group[0] or unfolded or event.id == last_id:
                    status = self._state.desk.journal.status(event)
                    yield list_row(
                        assessment,
                        status,
                        chosen=event.id == chosen_id,
                        focusable=event.id == focus_id,
                    )
                if assessment is group[0] and len(group) > 1:
                    yield repeats_row(group, unfolded=unfolded)

    def _footer(self, footer: str) -> Markup:
        """Return the footer, with the past events that the search has found or could find."""
        if self._past:
            return Markup('<footer>{}</footer><div role="listbox" aria-label="Past events">{}</div>').format(
                markup.join(footer if self.shown else "", " On disk:"),
                markup.join(*map(partial(past_row, self._state.settings.fleet), self._past)),
            )
        if count := self._state.desk.inbox.past_count:
            footer = markup.join(
                footer, Markup("<br>"), f"A search also covers {count_text(count, 'past event')} on disk."
            )
        return Markup("<footer>{}</footer>").format(footer)


def _has_words(assessment: Assessment, words: list[str]) -> bool:
    """Whether each word is in the event's id, its date, or an object's number or any of its names."""
    if not words:
        return True
    bodies = assessment.event.primary, assessment.event.secondary, assessment.ours, assessment.other
    day = f"{assessment.tca:%Y-%m-%d}" if assessment.tca else ""
    text = " ".join((assessment.id, day, *(f"{body.id} {body.name}" for body in bodies))).casefold()
    return all(word in text for word in words)
