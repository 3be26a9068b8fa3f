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
# Within a panel, the pace is taken to stay below this multiple of that at its ends.
_PACE_MARGIN = 2.0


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
def _clear_s(edge: Record, reach: float) -> float:
    """The time in which no collision can come within reach of this edge; negative if one is."""
    seconds = (edge.sigmas - reach) / (_PACE_MARGIN * edge.pace_per_s)
    return math.inf if math.isnan(seconds) else seconds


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
            width_s, clear_s = last.seconds - first.seconds, (_clear_s(first, reach), _clear_s(last, reach))
            first.near = 1.0 if min(clear_s) < 0.0 or clear_s[0] + clear_s[1] < width_s else 0.0
            coarse = width_s * first.pace_per_s > _PANEL_SIGMAS or width_s * last.pace_per_s > _PANEL_SIGMAS
            if first.near and coarse and halving < MOST_HALVINGS and count < len(edges):
                least = min(least, _look(pair, hbr_m, first.seconds + 0.5 * width_s, models[0], edges[count]))
                following[count], following[index] = following[index], count
                count += 1
        if count == known:
            break
    return count, _reach(least)
