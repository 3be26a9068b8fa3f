"""Turns a network's outputs into a forecast distribution, and gives the loss on which it is trained.

The distribution is divided into *classes*. The first class is a point mass at the floor. The others are the
bins of a histogram of the change in log10 Pc since the last value. The bins are narrow near zero change,
because an update without new tracking repeats the one before it.

A network outputs one score for each class, followed by eleven *level scores*, one for each whole log10 Pc
from the floor to 0. A bin that is a rise gains the level score where it would end, minus the level score at
the last value. This lets the network express that Pc has a ceiling which does not move with the last value.
"""

import math

import numpy as np

from closepass.common.constants import LOG10_PC_FLOOR
from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel

_STEPS = np.array([0.004, 0.015, 0.04, 0.08, 0.14, 0.22, 0.33, 0.48, 0.7, 1, 1.4, 1.9, 2.5, 3.2, 4, 4.8])
_FAR_RISES = np.array([5.5, 6.2, 7, 8, 10])
CHANGE_EDGES = np.concatenate([[-10, -6], -_STEPS[::-1], _STEPS, _FAR_RISES])
CLASS_COUNT = len(CHANGE_EDGES)  # the floor, then each bin
OUTPUT_COUNT = CLASS_COUNT + 11  # and a score at each whole log10 Pc from the floor to 0
# The CRPS hardly distinguishes a chance of 0.1% from one of 1%. Adding a little of the log score to the loss
# keeps the tails calibrated.
LOG_SCORE_WEIGHT = 0.03


def class_tops(last: Floats) -> Floats:
    """Return the log10 Pc at the upper end of each class, with a row for each floored last value."""
    return np.clip(last[:, None] + CHANGE_EDGES, LOG10_PC_FLOOR, 0.0)


@kernel
def _level_knot(level: float) -> tuple[int, float]:
    """Return the index of the level score at or below `level`, and the weight of the next one."""
    height = min(level - LOG10_PC_FLOOR, -LOG10_PC_FLOOR - 1e-9)
    return CLASS_COUNT + int(height), height - int(height)


@kernel
def _level_score(outputs: Floats, level: float) -> float:
    """Return the level score at a log10 Pc, by linear interpolation."""
    knot, share = _level_knot(level)
    return (1 - share) * outputs[knot] + share * outputs[knot + 1]


@kernel
def class_chances(outputs: Floats, last: Floats, tops: Floats) -> Floats:
    """Return the chance of each class as the softmax of the scores, with a row for each case.

    If part of a bin lies below the floor or above Pc = 1, the bin loses that share of its weight.
    """
    chances = np.empty(tops.shape)
    for case in range(len(last)):
        scores, top, chance = outputs[case], tops[case], chances[case]
        score_here = _level_score(scores, last[case])
        total = chance[0] = math.exp(scores[0])
        for index in range(1, CLASS_COUNT):
            score = scores[index]
            if CHANGE_EDGES[index - 1] > 0:
                score += _level_score(scores, (top[index - 1] + top[index]) / 2) - score_here
            kept = (top[index] - top[index - 1]) / (CHANGE_EDGES[index] - CHANGE_EDGES[index - 1])
            chance[index] = kept * math.exp(score)
            total += chance[index]
        for index in range(CLASS_COUNT):
            chance[index] /= total
    return chances


@kernel
def loss_and_gradient(chances: Floats, last: Floats, tops: Floats, actual: Floats) -> tuple[float, Floats]:
    """Return the loss summed over the cases, and each case's gradient by the network's outputs.

    The loss is the CRPS, ∫ (F(y) - 1{actual ≤ y})² dy, plus a little of the log score. The cumulative
    distribution F is linear across each bin, so the integral is exact.
    """
    loss, gradient = 0.0, np.zeros((len(last), OUTPUT_COUNT))
    by_cumulative = np.empty(CLASS_COUNT)
    for case in range(len(last)):
        top, chance, slopes = tops[case], chances[case], gradient[case]
        below, hit = chance[0], 0
        by_cumulative[0] = 0.0
        for index in range(1, CLASS_COUNT):
            width, above = top[index] - top[index - 1], below + chance[index]
            beyond = min(max(top[index] - actual[case], 0.0), width)
            upper_part = beyond * (1 - beyond / (2 * width)) if width > 0 else 0.0
            lower_part = beyond - upper_part
            loss += width * (below * below + below * above + above * above) / 3
            loss += beyond - 2 * (below * lower_part + above * upper_part)
            by_cumulative[index - 1] += width * (2 * below + above) / 3 - 2 * lower_part
            by_cumulative[index] = width * (below + 2 * above) / 3 - 2 * upper_part
            if top[index - 1] < actual[case]:
                hit = index
            below = above
        loss -= LOG_SCORE_WEIGHT * math.log(chance[hit])
        _through_softmax(by_cumulative, chance, hit, slopes)
        _through_level_scores(top, last[case], slopes)
    return loss, gradient


@kernel
def _through_softmax(by_cumulative: Floats, chance: Floats, hit: int, slopes: Floats) -> None:
    """Write into `slopes` the loss's gradient by the class scores, given the CRPS's gradient by F.

    `hit` is the class of the actual value, which the log score needs.
    """
    by_chance, mean = 0.0, 0.0
    for index in range(CLASS_COUNT - 1, -1, -1):
        by_chance += by_cumulative[index]
        slopes[index] = by_chance
        mean += by_chance * chance[index]
    for index in range(CLASS_COUNT):
        slopes[index] = chance[index] * (slopes[index] - mean + LOG_SCORE_WEIGHT)
    slopes[hit] -= LOG_SCORE_WEIGHT


@kernel
def _through_level_scores(top: Floats, last: float, slopes: Floats) -> None:
    """Add to `slopes` the gradient by the level scores, which follows from that by the rising bins."""
    knot_here, share_here = _level_knot(last)
    for index in range(1, CLASS_COUNT):
        if CHANGE_EDGES[index - 1] > 0:
            knot, share = _level_knot((top[index - 1] + top[index]) / 2)
            slopes[knot] += (1 - share) * slopes[index]
            slopes[knot + 1] += share * slopes[index]
            slopes[knot_here] -= (1 - share_here) * slopes[index]
            slopes[knot_here + 1] -= share_here * slopes[index]
