"""The verdict on the chosen event, its series, and the stepper that replays its updates."""

from collections.abc import Callable
from datetime import datetime

import panel as pn
from markupsafe import Markup

from closepass.assessment import Assessment
from closepass.common.errors import InputError
from closepass.decision.colour import awaiting_confirmation
from closepass.decision.series import Series
from closepass.desk import requests
from closepass.desk.actions import AnalystAction
from closepass.messages import Event
from closepass.results.wording import MISSING, distance_text, duration_text, pc_text, speed_text, time_text
from closepass_dashboard import briefing, markup
from closepass_dashboard.shell.tabs import VIEWS
from closepass_dashboard.state import State
from closepass_dashboard.views.overview.week import age_text
from closepass_dashboard.widgets.clickable import Clickable, action

_MOST_MARKS = 20
_SERIES_ROW = Markup(
    '<li class="{kind}">{badge}<b class="pc">{pc}</b><span class="name" title="{name}">{name}</span>'
    '<span class="muted">{about}</span><span class="choices">{choices}</span></li>'
)


class EventHeader(pn.viewable.Viewer):
    """The header over an event's views. `say` tells the analyst why a choice could not be kept."""

    def __init__(self, state: State, say: Callable[[str], object]) -> None:
        super().__init__()
        self._state, self._say = state, say
        self._pane = Clickable(self._act, "event_header.css")
        state.param.watch(self._draw, ["fresh_assessment", "view"])
        self._draw()

    def __panel__(self) -> Clickable:
        return self._pane

    def _act(self, name: str) -> None:
        verb, _, value = name.partition(":")
        if (event := self._state.event) is None:
            return
        if verb == "step":
            self._step(event, value)
            return
        try:
            self._state.proposals.propose(self._state.desk, self._request(event, verb, value), self._say)
        except InputError as error:
            self._say(str(error))

    def _request(self, event: Event, verb: str, series_name: str) -> AnalystAction | None:
        """Return the action that one of the header's links asks for."""
        desk = self._state.desk
        if verb in ("adopt", "unadopt"):
            return requests.adopt_trial(desk, event, series_name if verb == "adopt" else None)
        if verb == "unpin":
            is_satellites_pin = event.id not in desk.settings.pinned_series
            return requests.pin_series(desk, event, None, satellite=is_satellites_pin)
        if verb == "accept":
            return requests.accept_colour(desk, event)
        if verb == "confirm":
            # These are the names that the analyst saw, even if another message has come since.
            shown = self._state.fresh_assessment or desk.assess(event)
            chosen = (each for each in shown.series if each.name == series_name)
            names = {name for each in chosen for name in awaiting_confirmation(each, shown.settings)}
            return requests.confirm_ephemerides(desk, names)
        return requests.pin_series(desk, event, series_name, satellite=verb == "pin all")

    def _step(self, event: Event, move: str) -> None:
        """Replay another update. `move` is its index, or "earlier", "later" or "latest"."""
        last = len(event.updates) - 1
        current = last if self._state.step is None else self._state.step
        moves = {"earlier": current - 1, "later": current + 1, "latest": last}
        step = int(move) if move.isdecimal() else moves.get(move, current)
        self._state.choose(event.id, max(step, 0))

    def _draw(self, *_: object) -> None:
        assessment, event = self._state.fresh_assessment, self._state.event
        if assessment is None or event is None or not VIEWS[self._state.view].of_event:
            self._pane.fill()
            return
        # The chosen event can be a step ahead of its assessment, which is made in a thread.
        event = event if event.id == assessment.id else assessment.event
        now = assessment.now
        is_live = self._state.step is None and self._state.desk.find(event.id) is not None
        self._pane.fill(
            Markup('<header>{}<div class="about">{}{}</div></header>').format(
                briefing.verdict(assessment), briefing.title(assessment), _key_figures(assessment)
            ),
            _stepper(event, assessment, _age(assessment, now)),
            self._series(assessment, now),
            _waiting_colours(assessment) if is_live else "",
            self._colour_on_record(assessment) if is_live and assessment.settings.hbr_m else "",
        )

    def _colour_on_record(self, assessment: Assessment) -> Markup:
        """Return a row with the desk's own colour, if this tab's radius has changed it."""
        on_record = self._state.desk.assess(assessment.event, at=assessment.now)
        if on_record.level is assessment.level:
            return Markup()
        row = _SERIES_ROW.format(
            kind="",
            badge=markup.badge(on_record.level),
            pc=pc_text(on_record.pc),
            name="In the record and the alerts",
            about=f"without this tab's radius of {assessment.settings.hbr_m:g} m",
            choices="",
        )
        return Markup('<ul class="series" aria-label="On record">{}</ul>').format(row)

    def _series(self, assessment: Assessment, now: datetime | None) -> Markup:
        """Return a row for each series, the governing one first. A lone operational series needs none."""
        if len(assessment.series) == 1 and not assessment.series[0].trial:
            return Markup()
        ordered = sorted(
            assessment.series, key=lambda each: (not each.sets_level, not each.current, each.trial)
        )
        rows = (
            _SERIES_ROW.format(
                kind="governing" if each.sets_level else "",
                badge=markup.badge(each.result.level),
                pc=pc_text(each.result.pc),
                name=each.label,
                about=_about(each, now),
                choices=self._choices(each, assessment) if self._state.step is None else "",
            )
            for each in ordered
        )
        return Markup('<ul class="series" aria-label="Series">{}</ul>').format(markup.join(*rows))

    def _choices(self, series: Series, assessment: Assessment) -> Markup:
        """Return the links that pin a series or adopt a trial, or that take such a choice back."""

        def link(verb: str, text: str, meaning: str) -> Markup:
            return action(f"{verb}:{series.name}", text, class_="link", title=meaning)

        if series.chosen:
            verb, text = ("unadopt", "Undo") if series.trial else ("unpin", "Unpin")
            return link(verb, text, "Let the worst current series set the colour")
        if series.trial:
            return link("adopt", "Adopt", "This burn will be flown: let it set the colour")
        if not series.current:
            return Markup()
        satellite = assessment.ours.name
        return markup.join(
            link("pin", "Pin", "Let this series set this event's colour"),
            link(
                "pin all", "Pin for satellite", f"Let this series set the colour of all {satellite}'s events"
            ),
        )


def _waiting_colours(assessment: Assessment) -> Markup:
    """Return a row for each better colour that counts only once the analyst agrees, with a link for that."""
    rows = []
    for series in assessment.series:
        if series.current and (names := awaiting_confirmation(series, assessment.settings)):
            latest = series.standing[0]
            meaning = "This ephemeris is the orbit being flown: let its messages count"
            rows.append(
                _SERIES_ROW.format(
                    kind="",
                    badge=markup.badge(latest.level),
                    pc=pc_text(latest.pc),
                    name=f"Ephemeris {' and '.join(sorted(names))}",
                    about="may be a trial",
                    choices=action(
                        f"confirm:{series.name}", "Confirm as operational", class_="link", title=meaning
                    ),
                )
            )
    if any(flag.code == "colour_held" for flag in assessment.colour.flags):
        result = assessment.colour.governing.result
        rows.append(
            _SERIES_ROW.format(
                kind="",
                badge=markup.badge(result.level),
                pc=pc_text(result.pc),
                name="By the messages alone",
                about="the record shows no cause",
                choices=action("accept", "Accept this colour", class_="link"),
            )
        )
    if not rows:
        return Markup()
    return Markup('<ul class="series" aria-label="Waiting">{}</ul>').format(markup.join(*rows))


def _about(series: Series, now: datetime | None) -> str:
    """Return a series' age and role, such as "2.0 h old · pinned · sets the colour"."""
    remarks = []
    if now and (age_days := series.age_days(now)) is not None:
        remarks.append(age_text(age_days))
    if series.trial:
        remarks.append("with this burn")
    if series.chosen:
        remarks.append("adopted" if series.trial else "pinned")
    if not series.current:
        remarks.append("has stopped")
    if series.sets_level and (series.chosen or not series.trial):
        remarks.append("sets the colour")
    return " · ".join(remarks)


def _key_figures(assessment: Assessment) -> Markup:
    headline, tca = assessment.headline, assessment.tca
    days = assessment.days_to_tca
    countdown = f"in {duration_text(days)}" if days >= 0 else f"{duration_text(-days)} ago"
    hbr = headline.risk.hbr
    radius = Markup('<span title="{}">{:.3g} m</span> {}').format(
        hbr.source, hbr.radius_m, markup.tag("assumed") if hbr.assumed else ""
    )
    figures = {
        f"TCA, {countdown}": time_text(tca) if tca else "undated",
        "Miss": distance_text(headline.miss_m),
        "Speed": speed_text(headline.risk.speed_mps),
        "Radius": radius if headline.update.has_states else MISSING,
        "Method": headline.risk.method_name,
        "Provider's Pc": pc_text(headline.pc_reported),
    }
    return markup.figures((label, value) for label, value in figures.items() if value != MISSING)


def _age(assessment: Assessment, now: datetime | None) -> Markup:
    """Return the age of the message behind the colour, as a warning if an update is overdue."""
    if now is None:
        return Markup()
    age_days = assessment.colour.governing.age_days(now)
    if age_days and (overdue := assessment.colour.overdue(now)):
        return Markup('<span class="overdue" title="{}">Update overdue: {}</span>').format(
            overdue.text, age_text(age_days)
        )
    is_ahead = assessment.tca is not None and assessment.tca > now
    return Markup("<span>· {}</span>").format(age_text(age_days)) if age_days and is_ahead else Markup()


def _stepper(event: Event, assessment: Assessment, age: Markup) -> Markup:
    """Return the row of marks, one for each update, with which an analyst replays the event.

    The marks after the replayed update have no colour, because it was not known at that time.
    """
    updates, known = event.updates, assessment.updates
    current, total = min(len(known), len(updates)) - 1, len(updates)
    first = max(0, min(current - _MOST_MARKS // 2, total - _MOST_MARKS))
    marks = []
    for index in range(first, min(total, first + _MOST_MARKS)):
        update = updates[index]
        result = known[index] if index <= current else None
        about = f"Update {index + 1}, {briefing.lead_text(update.days_to_tca)}"
        if result:
            about += f": {result.level}, Pc {pc_text(result.pc)}"
        if len(assessment.series) > 1:
            about += f" ({update.series})"
        marks.append(
            action(
                f"step:{index}",
                markup.LEVEL_MARKS[result.level] if result else "",
                class_=f"mark {result.level if result else ''} {'trial' if update.trial else ''}",
                role="option",
                aria_selected=index == current,
                aria_label=about,
                title=about,
                tabindex=0 if index == current else -1,
            )
        )
    replaying = current < total - 1
    caption = Markup('<span title="{}">{} {:,} of {:,}, {}</span>').format(
        time_text(updates[current].created),
        "Replaying update" if replaying else "Update",
        current + 1,
        total,
        briefing.lead_text(updates[current].days_to_tca),
    )
    return Markup(
        '<nav aria-label="Updates" class="{}">{}'
        '<span role="listbox" aria-label="Updates">{}</span>{}{}{}</nav>'
    ).format(
        "replaying" if replaying else "",
        action("step:earlier", "‹", class_="arrow", aria_label="Earlier update", aria_disabled=current == 0),
        markup.join(*marks),
        action("step:later", "›", class_="arrow", aria_label="Later update", aria_disabled=not replaying),
        caption,
        action("step:latest", "Back to the latest", class_="link") if replaying else age,
    )
