"""Lipschitz branch and bound over simplices, which finds the maximum of a function on the unit box.

This is a variant of Greco and Vasile's Algorithm 5. The box of n dimensions is cut into n! simplices. Along
each edge of a simplex, a line rises from each end with a slope estimated from the gradient there, and the two
lines meet at a peak (Piyavskii's bound). The highest peak is the bound of the simplex. A simplex whose bound
is high enough to matter is halved across the edge with that peak.

For a quadratic function, the peaks lie above its Bézier control points, so they bound the whole simplex. The
gradients at the vertices then also show where no maximum can be. For any other function, both are only
estimates, so the result is converged but not guaranteed.
"""

import itertools
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from closepass.common.progress import Progress, silent
from closepass.numerics.arrays import Floats, Ints

Objective = Callable[[Floats], tuple[Floats, Floats]]  # points -> values, gradients

_SLOPE_MARGIN = 1.25
# No simplex is pruned until the box has been divided into this many points or this many simplices.
_SURVEY_POINTS, _SURVEY_SIMPLICES = 250, 2000
_SPLITS_AT_ONCE = 4096
_MOST_SIMPLICES = 500_000


class Maximum(NamedTuple):
    """The best point that the search found, and how much higher the true maximum could be."""

    point: Floats
    value: float
    bound: float  # the highest value that the search could not exclude
    converged: bool
    evaluations: int


class _Vertices:
    """The points evaluated so far, with their values and gradients.

    A simplex is a row of indices into these arrays, so a point that several simplices share is evaluated
    once.
    """

    def __init__(self, objective: Objective, dimension: int) -> None:
        self._objective = objective
        self._indices: dict[bytes, int] = {}
        self.points, self.gradients = np.zeros((2, 0, dimension))
        self.values = np.zeros(0)

    def add(self, points: Floats) -> Ints:
        """Return the index of each point, after evaluating those that are new."""
        indices = np.array([self._indices.setdefault(row.tobytes(), len(self._indices)) for row in points])
        distinct, rows = np.unique(indices, return_index=True)
        new = points[rows[distinct >= len(self.points)]]
        if len(new):
            values, gradients = self._objective(new)
            self.points = np.vstack([self.points, new])
            self.gradients = np.vstack([self.gradients, gradients])
            self.values = np.concatenate([self.values, values])
        return indices

    def halve(self, simplices: Ints, edges: Ints) -> Ints:
        """Split each simplex at the middle of one edge, which is given as two of the simplex's columns."""
        rows = np.arange(len(simplices))
        ends = np.sort(simplices[rows[:, None], edges], axis=1)
        edge_ids = ends[:, 0] * len(self.points) + ends[:, 1]
        _, firsts, shared = np.unique(edge_ids, return_index=True, return_inverse=True)
        middles = self.add(self.points[ends[firsts]].mean(axis=1))[shared]
        return np.concatenate(
            [np.where(simplices == end[:, None], middles[:, None], simplices) for end in ends.T]
        )

    def candidates(self, simplices: Ints) -> Ints:
        """Return the parts of these simplices that can hold the maximum.

        If the function slopes the same way along an axis at every vertex, only the part of the simplex on the
        uphill face of the box can hold it. Such a part has fewer vertices, so it repeats one to fill its row.
        """
        while True:
            slopes, corners = self.gradients[simplices], self.points[simplices]
            rising, falling = (slopes > 0).all(axis=1, keepdims=True), (slopes < 0).all(axis=1, keepdims=True)
            kept = np.asarray(~((rising & (corners < 1)) | (falling & (corners > 0))).any(axis=2))
            if kept.all():
                return simplices
            # Mark dropped and repeated vertices with -1, and then replace each -1 by the row's last vertex.
            ordered = np.sort(np.where(kept, simplices, -1)[kept.any(axis=1)], axis=1)
            ordered[:, :-1][ordered[:, :-1] == ordered[:, 1:]] = -1
            simplices = np.unique(np.sort(np.where(ordered < 0, ordered[:, -1:], ordered), axis=1), axis=0)

    def longest_edges(self, simplices: Ints) -> Ints:
        edges, corners = _edges(simplices), self.points[simplices]
        return edges[((corners[:, edges[:, 0]] - corners[:, edges[:, 1]]) ** 2).sum(axis=2).argmax(axis=1)]

    def peaks(self, simplices: Ints) -> tuple[Floats, Ints]:
        """Return the upper bound of each simplex, and the edge on which that bound lies."""
        edges, corners, values = _edges(simplices), self.points[simplices], self.values[simplices]
        projections = self.gradients[simplices] @ corners.swapaxes(1, 2)
        first, second = edges.T
        rise = values[:, second] - values[:, first]
        from_first = np.maximum(projections[:, first, second] - projections[:, first, first], rise)
        from_second = np.maximum(projections[:, second, first] - projections[:, second, second], -rise)
        from_first = _SLOPE_MARGIN * from_first.clip(1e-12)
        from_second = _SLOPE_MARGIN * from_second.clip(1e-12)
        peaks = values[:, first] + from_first * (rise + from_second) / (from_first + from_second)
        return peaks.max(axis=1), edges[peaks.argmax(axis=1)]


def _edges(simplices: Ints) -> Ints:
    """Return every edge of a simplex of this size, as a pair of column numbers."""
    return np.transpose(np.triu_indices(simplices.shape[1], 1))


def _triangulation(vertices: _Vertices, dimension: int) -> Ints:
    """Return Kuhn's triangulation of the box, which has one simplex for each ordering of the axes.

    A simplex's vertices are the corners on the path from (0, ..., 0) to (1, ..., 1) in that order.
    """
    bits = (np.arange(2**dimension)[:, None] >> np.arange(dimension)) & 1  # corner i is at the bits of i
    corners = vertices.add(bits.astype(float))
    paths = np.cumsum(2 ** np.array(list(itertools.permutations(range(dimension)))), axis=1)
    return corners[np.pad(paths, ((0, 0), (1, 0)))]


def maximise(
    objective: Objective,
    starts: Floats,
    worth_seeking: Callable[[float], float],
    most_evaluations: int,
    progress: Progress = silent,
) -> Maximum:
    """Search the unit box for the maximum of `objective`.

    `starts` are good guesses, one in each row. Given the best value so far, `worth_seeking` returns the value
    that a simplex's bound must exceed for the simplex to be kept. It returns infinity to end the search.
    """
    dimension = starts.shape[1]
    vertices = _Vertices(objective, dimension)
    vertices.add(starts)
    simplices = np.zeros((0, dimension + 1), dtype=np.int64)
    bounds, pruned = np.zeros(0), -math.inf
    if dimension and worth_seeking(vertices.values.max()) < math.inf:
        simplices = _triangulation(vertices, dimension)
        while len(vertices.values) < _SURVEY_POINTS and len(simplices) < _SURVEY_SIMPLICES:
            simplices = vertices.halve(simplices, vertices.longest_edges(simplices))
        simplices = vertices.candidates(simplices)
        bounds, edges = vertices.peaks(simplices)
    while len(simplices):
        live = bounds > worth_seeking(vertices.values.max())
        pruned = bounds[~live].max(initial=pruned)
        simplices, bounds, edges = simplices[live], bounds[live], edges[live]
        if not 0 < len(simplices) < _MOST_SIMPLICES or len(vertices.values) >= most_evaluations:
            break
        progress(len(vertices.values) / most_evaluations, "Searching the assumptions")
        chosen = np.zeros(len(simplices), dtype=bool)
        chosen[np.argsort(-bounds)[: max(_SPLITS_AT_ONCE, len(simplices) // 4)]] = True
        halves = vertices.candidates(vertices.halve(simplices[chosen], edges[chosen]))
        simplices, bounds, edges = (
            np.concatenate([old[~chosen], new])
            for old, new in zip((simplices, bounds, edges), (halves, *vertices.peaks(halves)), strict=True)
        )
    best = vertices.values.argmax()
    value = float(vertices.values[best])
    bound = float(bounds.max(initial=max(pruned, value)))
    return Maximum(vertices.points[best], value, bound, not len(simplices), len(vertices.values))
