"""The week as a picture: a lane for each satellite, with time to TCA across and Pc up."""

import math
from collections.abc import Container

from markupsafe import Markup, escape

from closepass.results.levels import Level
from closepass.results.wording import count_text, duration_text, pc_text
from closepass_dashboard import markup
from closepass_dashboard.views.overview.week import Lane, Mark, Week
from closepass_dashboard.widgets.clickable import action
from closepass_dashboard.widgets.number_field import number_text

_ROOM_PX = 500  # the height that the lanes share
_LANE_PX = (42, 130)  # the least and greatest height of one lane
_SCALE_FROM_PX = 60  # a lane of this height or more has its thresholds labelled
_MOST_LANES = 120
_SPAN_PERCENT = 94  # the rest of the width holds what comes later
_DECADES_BEYOND = 3  # above red and below green
# The widths of half a mark, of a letter and of the longest name, in percent of a lane on a small screen.
_MARK_PERCENT, _LETTER_PERCENT, _LABEL_PERCENT = 0.9, 1.05, 19.0
_LABEL_PX, _MOST_LABELS = 12, 5
_LANE = Markup('<div class="lane" style="height:{}px">{}<div class="track">{}</div></div>')


def picture(week: Week, span_days: int, changed_ids: Container[str], chosen_id: str | None) -> Markup:
    """Return the lanes as HTML. The events in `changed_ids` are ringed; `chosen_id` is a satellite's."""
    height = min(max(_ROOM_PX // len(week.lanes), _LANE_PX[0]), _LANE_PX[1])
    lanes = (
        _LANE.format(height, _head(lane, chosen_id), _track(lane, span_days, height, changed_ids))
        for lane in week.lanes[:_MOST_LANES]
    )
    more = len(week.lanes) - _MOST_LANES
    steps = span_days if span_days > 1 else 4
    return Markup('<div class="week" style="--step:{:.4f}%">{}{}</div>{}').format(
        _SPAN_PERCENT / steps,
        _axis(week, span_days, steps),
        markup.join(*lanes),
        markup.aside(f"The list has {count_text(more, 'more satellite')}, none worse than these.")
        if more > 0
        else "",
    )


def _axis(week: Week, span_days: int, steps: int) -> Markup:
    names = [f"{step} d" if span_days > 1 else f"{6 * step} h" for step in range(1, steps + 1)]
    ticks = (
        Markup('<span style="left:{:.2f}%">{}</span>').format(_SPAN_PERCENT * step / steps, name)
        for step, name in enumerate(["0" if week.is_past else "now", *names])
    )
    return Markup('<div class="axis"><b>{}</b><div>{}<span class="later">later</span></div></div>').format(
        "Satellite" if week.is_past else "Satellite, and its week's Pc", markup.join(*ticks)
    )


def _head(lane: Lane, chosen_id: str | None) -> Markup:
    """Return the button at the left of a lane, with the satellite's name and its total Pc."""
    total = lane.total
    about = (
        Markup('<span class="total {}">{} {}</span>').format(
            total.level.value, markup.LEVEL_MARKS[total.level], total.pc_text
        )
        if total
        else Markup('<span class="muted">{}</span>').format(count_text(len(lane.marks), "event"))
    )
    return action(
        f"satellite:{lane.satellite_id}",
        Markup("<b>{}</b><span>{} {}</span>").format(
            lane.name, about, markup.tag("simulated") if lane.marks[0].assessment.event.simulated else ""
        ),
        class_="head",
        aria_pressed=lane.satellite_id == chosen_id,
        title=f"{total.summary if total else lane.name + '.'} Click to list its events alone.",
    )


def _track(lane: Lane, span_days: int, height_px: int, changed_ids: Container[str]) -> Markup:
    """Return a lane's marks, each with a line from its time to decide if it needs a decision.

    They are built as plain strings and escaped by hand, because `Markup` is too slow for thousands.
    """
    parts, labels = [], _labels(lane, span_days, height_px)
    for mark in lane.marks:
        assessment, advice = mark.assessment, mark.advice
        across, up = _across(mark.days, span_days), _up(mark)
        is_pressing = advice is not None and advice.action.needs_decision
        side = labels.get(assessment.id)
        label = f'<span class="{side}">{escape(assessment.other.name)}</span>' if side else ""
        changed = " changed" if assessment.id in changed_ids else ""
        about = escape(_about(mark))
        parts.append(
            f'<button type="button" data-action="event:{escape(assessment.id)}" tabindex="-1" '
            f'class="mark is-{assessment.level}{changed}" style="left:{across:.2f}%;bottom:{up:.1f}%" '
            f'title="{about}">{markup.LEVEL_MARKS[assessment.level]}{label}</button>'
        )
        if advice and is_pressing and advice.days_left is not None and advice.days_left < span_days:
            start = _across(max(advice.days_left, 0.0), span_days)
            parts.append(
                f'<i class="commit is-{assessment.level}{" due" if advice.days_left < 0 else ""}" '
                f'style="left:{start:.2f}%;width:{across - start:.2f}%;bottom:{up:.1f}%"></i>'
            )
    if height_px >= _SCALE_FROM_PX:
        thresholds = lane.marks[0].assessment.settings.thresholds
        parts += (
            f'<small style="bottom:{100 * thirds / 3:.1f}%">{number_text(pc)}</small>'
            for thirds, pc in ((1, thresholds.green), (2, thresholds.red))
        )
    return Markup("".join(reversed(parts)))  # the worst on top


def _labels(lane: Lane, span_days: int, height_px: int) -> dict[str, str]:
    """Return, by event id, the side of its mark on which each of the worst events' names has room.

    A name may cover a green mark, but no other mark and no other name.
    """
    marks = [mark for mark in lane.marks if mark.assessment.level is not Level.GREEN]
    places = [(_across(mark.days, span_days), _up(mark) * height_px / 100) for mark in marks]
    taken = [(across - _MARK_PERCENT, across + _MARK_PERCENT, up) for across, up in places]
    sides = {}
    for mark, (across, up) in zip(marks[:_MOST_LABELS], places, strict=False):
        width = min(len(mark.assessment.other.name) * _LETTER_PERCENT, _LABEL_PERCENT)
        for side, start in (
            ("right", across + 2 * _MARK_PERCENT),
            ("left", across - 2 * _MARK_PERCENT - width),
        ):
            end = start + width
            overlaps = any(
                left < end and start < right and abs(up - height) < _LABEL_PX for left, right, height in taken
            )
            if start > 0 and end < 100 and not overlaps:
                sides[mark.assessment.id] = side
                taken.append((start, end, up))
                break
    return sides


def _across(days: float, span_days: int) -> float:
    """Return a mark's distance from the left, in percent. All that lie beyond the span share one column."""
    return _SPAN_PERCENT * days / span_days if days <= span_days else (100 + _SPAN_PERCENT) / 2


def _up(mark: Mark) -> float:
    """Return a mark's height in percent. Each colour has a third of the lane, and unknown is midway."""
    assessment = mark.assessment
    if assessment.level is Level.UNKNOWN:
        return 50.0
    thresholds = assessment.settings.thresholds
    green, red, pc = (
        math.log10(max(each or 0.0, 1e-300)) for each in (thresholds.green, thresholds.red, assessment.pc)
    )
    if pc < green:
        thirds = 1 + (pc - green) / _DECADES_BEYOND
    elif pc < red:
        thirds = 1 + (pc - green) / (red - green)
    else:
        thirds = 2 + (pc - red) / _DECADES_BEYOND
    return min(max(100 * thirds / 3, 12.0), 86.0)


def _about(mark: Mark) -> str:
    """Return a mark's tooltip."""
    assessment = mark.assessment
    finding = f"{assessment.other.name}: {assessment.level}, Pc {pc_text(assessment.pc)}"
    about = f"{finding}, {duration_text(mark.days)} to TCA"
    return f"{about}. {mark.advice.title}. {mark.advice.deadline}." if mark.advice else about
