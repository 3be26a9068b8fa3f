"""The orders in which the event list can stand, and the folding of repeated approaches into one row."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import Any

from closepass.assessment import Assessment

_REPEATS_WITHIN = timedelta(days=2)


def by_deadline(assessment: Assessment) -> tuple[Any, ...]:
    """Return a key that sorts what must be decided first, the soonest leading, and then what is watched."""
    advice = assessment.advice
    if not advice.deadline:
        return 2, advice.days_left is None, *assessment.severity()
    return not advice.action.needs_decision, advice.days_left, *assessment.severity()


def folded(ordered: Iterable[Assessment]) -> list[tuple[Assessment, ...]]:
    """Group the repeated approaches of each pair.

    A group takes the place of its first member in `ordered`.
    """
    places = {each: place for place, each in enumerate(ordered)}
    groups = [[each] for each in places if each.tca is None]
    runs: dict[tuple[Any, ...], tuple[datetime, list[Assessment]]] = {}
    for tca, _, assessment in sorted((each.tca, places[each], each) for each in places if each.tca):
        pair = assessment.ours.id, assessment.other.id, assessment.has_passed
        last_tca, run = runs.get(pair, (tca, []))
        if not run or tca - last_tca > _REPEATS_WITHIN:
            groups.append(run := [])
        run.append(assessment)
        runs[pair] = tca, run
    led = (tuple(sorted(group, key=places.__getitem__)) for group in groups)
    return sorted(led, key=lambda group: places[group[0]])
