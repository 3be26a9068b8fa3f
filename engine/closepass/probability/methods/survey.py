"""Find the times at which a collision is within reach, in panels too short to hide a pass."""

import math

import numpy as np

from closepass.numerics.arrays import Floats, Ints
from closepass.numerics.compiled import kernel
from closepass.numerics.records import Record, Records, record_type
from closepass.numerics.special import inlined
from closepass.probability.methods.linearise import LOCAL, SWEEP_REACH, settle_at
from closepass.probability.plane import ERRORS

# The edge between two panels. `near` is 1 if a collision could be within reach in the panel that it starts.
EDGE = record_type(seconds=(), z=ERRORS, sigmas=(), pace_per_s=(), log_rate=(), near=())
MOST_HALVINGS = 40
# A panel within reach is halved until the picture changes by no more than this across it.
_PANEL_SIGMAS = 3.0
# Times whose squared distance exceeds the least by this much add under 1e-5 of the total.
_NEGLIGIBLE_SQUARED = 25.0
# Within a panel, the pace is taken to stay below this multiple of the higher at its ends.
_PACE_MARGIN = 2.0
# A pass turns z right round, however far out both ends are. A panel is halved if it turns by over 45°.
_LEAST_COSINE = 0.7


@inlined
def _reach(least_sigmas: float) -> float:
    return min(SWEEP_REACH, math.sqrt(least_sigmas**2 + _NEGLIGIBLE_SQUARED))


def survey(pair: Records, hbr_m: float, times_s: Floats, most_edges: int) -> tuple[Records, float]:
    """The edges in order of time, from these first ones, and the sigmas beyond which nothing counts."""
    edges = np.empty(max(most_edges, len(times_s)), EDGE)
    following = np.empty(len(edges), np.int64)
    count, reach = _fill_edges(pair, hbr_m, times_s, edges, following)
    return edges.take(np.argsort(edges["seconds"][:count], kind="stable")), reach


@kernel(no_cfunc_wrapper=True)
def _look(pair: Records, hbr_m: float, seconds: float, local: Record, edge: Record) -> float:
    for index in range(ERRORS):
        edge.z[index] = 0.0
    settle_at(pair, local, seconds, edge.z, hbr_m)
    edge.seconds, edge.sigmas, edge.near = seconds, local.sigmas, 0.0
    edge.pace_per_s, edge.log_rate = local.pace_per_s, local.log_rate
    for index in range(ERRORS):
        edge.z[index] = local.z[index]
    return local.sigmas


@inlined
def _could_dip(first: Record, last: Record, crossed_sigmas: float, reach: float) -> bool:
    """Whether a collision could come within reach between two edges. One with no model is out of reach."""
    margin = 0.0
    for edge in (first, last):
        if math.isnan(edge.pace_per_s):
            margin = math.inf
        elif edge.sigmas < reach:
            return True
        margin += edge.sigmas - reach
    return margin < _PACE_MARGIN * crossed_sigmas


@inlined
def _turns(first: Record, last: Record) -> bool:
    product = first_squared = last_squared = 0.0
    for index in range(ERRORS):
        product += first.z[index] * last.z[index]
        first_squared, last_squared = first_squared + first.z[index] ** 2, last_squared + last.z[index] ** 2
    return product < _LEAST_COSINE * math.sqrt(first_squared * last_squared)


@kernel
def _fill_edges(
    pair: Records, hbr_m: float, times_s: Floats, edges: Records, following: Ints
) -> tuple[int, float]:
    """New edges go at the end, and `following` links each to the next in time. Returns their number too."""
    models, count, least = np.empty(1, LOCAL), len(times_s), math.inf
    for index in range(count):
        least = min(least, _look(pair, hbr_m, times_s[index], models[0], edges[index]))
        following[index] = index + 1 if index + 1 < count else -1
    for halving in range(MOST_HALVINGS + 1):
        reach, known = _reach(least), count
        for index in range(known):
            if following[index] < 0:
                continue
            first, last = edges[index], edges[following[index]]
            width_s = last.seconds - first.seconds
            crossed_sigmas = width_s * np.fmax(first.pace_per_s, last.pace_per_s)
            first.near = 1.0 if _could_dip(first, last, crossed_sigmas, reach) else 0.0
            is_coarse = crossed_sigmas > _PANEL_SIGMAS and (first.near > 0.0 or _turns(first, last))
            if is_coarse and halving < MOST_HALVINGS and count < len(edges):
                least = min(least, _look(pair, hbr_m, first.seconds + 0.5 * width_s, models[0], edges[count]))
                following[count], following[index] = following[index], count
                count += 1
        if count == known:
            break
    return count, _reach(least)
