"""The verdict on the chosen event, and the stepper that replays its updates."""

import panel as pn
from markupsafe import Markup

from closepass.wording import pc_text, time_text
from closepass_dashboard import briefing, markup
from closepass_dashboard.state import State
from closepass_dashboard.widgets.clickable import Clickable, action

_MOST_MARKS = 36


class EventHeader(pn.viewable.Viewer):
    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        self._pane = Clickable(self._step, "event_header.css")
        state.param.watch(self._draw, "assessment")
        self._draw()

    def __panel__(self) -> Clickable:
        return self._pane

    def _step(self, name: str) -> None:
        if (event := self._state.event) is None:
            return
        last = len(event.updates) - 1
        current = last if self._state.step is None else self._state.step
        moves = {"earlier": current - 1, "later": current + 1, "latest": last}
        wanted = int(name) if name.isdecimal() else moves.get(name, current)
        self._state.choose(event.id, max(wanted, 0))

    def _draw(self, *_: object) -> None:
        assessment = self._state.assessment
        if assessment is None:
            self._pane.fill()
            return
        self._pane.fill(
            Markup('<header>{}<div class="about">{}{}</div></header>').format(
                briefing.verdict(assessment), briefing.title(assessment), briefing.key_figures(assessment)
            ),
            self._stepper(),
        )

    def _stepper(self) -> Markup:
        """Updates after the one shown have no colour: nobody knew it then."""
        updates, known = self._state.event.updates, self._state.assessment.updates
        current, total = len(known) - 1, len(updates)
        first = max(0, min(current - _MOST_MARKS // 2, total - _MOST_MARKS))
        marks = []
        for index in range(first, min(total, first + _MOST_MARKS)):
            headline = known[index] if index <= current else None
            about = f"Update {index + 1}, {briefing.lead_text(updates[index].days_to_tca)}"
            about += f": {headline.level}, Pc {pc_text(headline.pc)}" if headline else ""
            marks.append(
                action(
                    str(index),
                    markup.LEVEL_MARKS[headline.level] if headline else "",
                    class_=f"mark {headline.level if headline else ''}",
                    role="option",
                    aria_selected=index == current,
                    aria_label=about,
                    title=about,
                    tabindex=0 if index == current else -1,
                )
            )
        created = f", {time_text(updates[current].created)}" if updates[current].created else ""
        replaying = current < total - 1
        return Markup(
            '<nav aria-label="Updates" class="{}">{}<span role="listbox" aria-label="Updates">{}</span>{}'
            "<span>{}</span>{}</nav>"
        ).format(
            "replaying" if replaying else "",
            action("earlier", "‹", class_="arrow", aria_label="Earlier update", aria_disabled=current == 0),
            markup.join(*marks),
            action("later", "›", class_="arrow", aria_label="Later update", aria_disabled=not replaying),
            f"{'Replaying update' if replaying else 'Update'} {current + 1} of {total}{created}",
            action("latest", "Back to the latest", class_="link") if replaying else "",
        )
