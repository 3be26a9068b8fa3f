"""The orders in which the event list can stand, and the folding of repeated approaches into one row."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import Any

from closepass.assessment import Assessment

_REPEATS_WITHIN = timedelta(days=2)


def by_deadline(assessment: Assessment) -> tuple[Any, ...]:
    """Return a key that sorts events by their deadlines.

    Events that need a decision come first, then those that are only watched, then those with no deadline.
    """
    advice = assessment.advice
    if not advice.deadline:
        return 2, advice.days_left is None, *assessment.severity()
    return not advice.action.needs_decision, advice.days_left, *assessment.severity()


def folded(ordered: Iterable[Assessment]) -> list[tuple[Assessment, ...]]:
    """Group the approaches of one pair that follow each other within two days.

    Each group keeps the order of `ordered`, and takes the position of its first member. Approaches that
    have passed are never grouped with those that lie ahead.
    """
    places = {each: place for place, each in enumerate(ordered)}
    groups = [[each] for each in places if each.tca is None]
    # For each pair: its latest group so far, and the last TCA in it.
    runs: dict[tuple[Any, ...], tuple[datetime, list[Assessment]]] = {}
    for tca, _, assessment in sorted((each.tca, places[each], each) for each in places if each.tca):
        pair = assessment.ours.id, assessment.other.id, assessment.has_passed
        last_tca, run = runs.get(pair, (tca, []))
        if not run or tca - last_tca > _REPEATS_WITHIN:
            run = []
            groups.append(run)
        run.append(assessment)
        runs[pair] = tca, run
    in_order = (tuple(sorted(group, key=places.__getitem__)) for group in groups)
    return sorted(in_order, key=lambda group: places[group[0]])
