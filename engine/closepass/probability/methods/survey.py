"""Divides a window of time into panels, and finds those in which a collision is within reach.

A panel is halved until it is too short for a pass to go unnoticed between its two edges.
"""

import math

import numpy as np

from closepass.numerics.arrays import Floats, Ints
from closepass.numerics.compiled import kernel
from closepass.numerics.records import KernelRecord, KernelRecords, record_type
from closepass.numerics.special import inlined
from closepass.probability.methods.linearise import LINEAR_MODEL, SWEEP_REACH, settle_at
from closepass.probability.plane import Z_SIZE

# The edge between two panels, with some fields of the linear model at its time. `near` is 1 if a collision
# could be within reach in the panel that starts at this edge.
EDGE = record_type(seconds=(), z=Z_SIZE, sigmas=(), pace_per_s=(), log_rate=(), near=())
MOST_HALVINGS = 40
# A panel within reach is halved until the relative position moves by at most this many sigmas across it.
_PANEL_SIGMAS = 3.0
# Times whose squared sigmas exceed the smallest by this much add less than 1e-5 of the total.
_NEGLIGIBLE_SQUARED = 25.0
# Within a panel, `pace_per_s` is assumed to stay below this multiple of its higher value at the two edges.
_PACE_MARGIN = 2.0
# A pass reverses the direction of z, however remote both edges are. So a panel is also halved if z turns by
# more than 45° across it.
_LEAST_COSINE = 0.7


@inlined
def _reach(least_sigmas: float) -> float:
    """Return the sigmas beyond which a collision is negligible, given the sigmas to the nearest one."""
    return min(SWEEP_REACH, math.sqrt(least_sigmas**2 + _NEGLIGIBLE_SQUARED))


def survey(
    pair: KernelRecords, hbr_m: float, times_s: Floats, most_edges: int
) -> tuple[KernelRecords, float]:
    """Refine the panels whose edges are `times_s`, up to `most_edges` edges.

    Returns the `EDGE` records in order of time, and the reach: the sigmas beyond which a collision is
    ignored.
    """
    edges = np.empty(max(most_edges, len(times_s)), EDGE)
    following = np.empty(len(edges), np.int64)
    count, reach = _fill_edges(pair, hbr_m, times_s, edges, following)
    return edges.take(np.argsort(edges["seconds"][:count], kind="stable")), reach


@kernel(no_cfunc_wrapper=True)
def _fill_edge(
    pair: KernelRecords, hbr_m: float, seconds: float, local: KernelRecord, edge: KernelRecord
) -> float:
    """Fill `edge` for one time, and return the sigmas to a collision then. `local` is scratch space."""
    for index in range(Z_SIZE):
        edge.z[index] = 0.0
    settle_at(pair, local, seconds, edge.z, hbr_m)
    edge.seconds, edge.sigmas, edge.near = seconds, local.sigmas, 0.0
    edge.pace_per_s, edge.log_rate = local.pace_per_s, local.log_rate
    for index in range(Z_SIZE):
        edge.z[index] = local.z[index]
    return local.sigmas


@inlined
def _may_be_within_reach(
    first: KernelRecord, last: KernelRecord, crossed_sigmas: float, reach: float
) -> bool:
    """Whether a collision could come within reach between two edges.

    `crossed_sigmas` is how far the relative position moves between them. An edge that has no linear model
    counts as out of reach.
    """
    margin = 0.0
    for edge in (first, last):
        if math.isnan(edge.pace_per_s):
            margin = math.inf
        elif edge.sigmas < reach:
            return True
        margin += edge.sigmas - reach
    return margin < _PACE_MARGIN * crossed_sigmas


@inlined
def _turns(first: KernelRecord, last: KernelRecord) -> bool:
    """Whether the direction of z changes by more than 45° between two edges."""
    product = first_squared = last_squared = 0.0
    for index in range(Z_SIZE):
        product += first.z[index] * last.z[index]
        first_squared, last_squared = first_squared + first.z[index] ** 2, last_squared + last.z[index] ** 2
    return product < _LEAST_COSINE * math.sqrt(first_squared * last_squared)


@kernel
def _fill_edges(
    pair: KernelRecords, hbr_m: float, times_s: Floats, edges: KernelRecords, following: Ints
) -> tuple[int, float]:
    """Fill `edges` by halving panels, and return the number of edges and the reach.

    New edges are added at the end. `following` holds the index of each edge's successor in time, or -1.
    """
    models, count, least = np.empty(1, LINEAR_MODEL), len(times_s), math.inf
    for index in range(count):
        least = min(least, _fill_edge(pair, hbr_m, times_s[index], models[0], edges[index]))
        following[index] = index + 1 if index + 1 < count else -1
    for halving in range(MOST_HALVINGS + 1):
        reach, known = _reach(least), count
        for index in range(known):
            if following[index] < 0:
                continue
            first, last = edges[index], edges[following[index]]
            width_s = last.seconds - first.seconds
            crossed_sigmas = width_s * np.fmax(first.pace_per_s, last.pace_per_s)
            first.near = 1.0 if _may_be_within_reach(first, last, crossed_sigmas, reach) else 0.0
            is_coarse = crossed_sigmas > _PANEL_SIGMAS and (first.near > 0.0 or _turns(first, last))
            if is_coarse and halving < MOST_HALVINGS and count < len(edges):
                least = min(
                    least, _fill_edge(pair, hbr_m, first.seconds + 0.5 * width_s, models[0], edges[count])
                )
                following[count], following[index] = following[index], count
                count += 1
        if count == known:
            break
    return count, _reach(least)
