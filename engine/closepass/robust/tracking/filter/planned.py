"""The values of the planned measurements that make Pc least or greatest, for given variance factors.

The values do not change the covariance of the miss. They only shift its mean, and as they range over their
box, the mean ranges over a polygon. Pc is log-concave in the mean, so it is least at a vertex of the polygon.
It is greatest at zero miss if the polygon contains that point, and otherwise on an edge. Solving for the
values in this way removes their dimensions from the branch and bound.

Values are scaled to [-1, 1]. Each row of every array belongs to one set of variance factors.
"""

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.probability import pc_2d

_ZOOMS = 5
_ZOOM = np.linspace(-1.0, 1.0, 9)


def least_pc_values(miss_m: Floats, shifts_m: Floats, cov_m2: Floats, hbr_m: float) -> Floats:
    """Return the planned values that make Pc least, with shape (rows, values).

    `miss_m` (rows, 2) is the mean miss when all values are 0, and `cov_m2` (rows, 2, 2) is its covariance.
    `shifts_m` (rows, 2, values) is how far the miss moves when each value goes from 0 to 1.
    """
    corners = _corners(shifts_m)
    vertices_m = miss_m[:, None] + corners @ shifts_m.swapaxes(1, 2)
    return corners[np.arange(len(corners)), pc_2d(vertices_m, cov_m2[:, None], hbr_m).argmin(axis=1)]


def greatest_pc_values(miss_m: Floats, shifts_m: Floats, cov_m2: Floats, hbr_m: float) -> Floats:
    """Return the planned values that make Pc greatest. The arguments are those of `least_pc_values`."""
    corners = _corners(shifts_m)
    rows, count = np.arange(len(corners)), corners.shape[1]
    offsets_m = corners @ shifts_m.swapaxes(1, 2)
    edges_m = np.roll(offsets_m, -1, axis=1) - offsets_m

    def along_boundary(array: Floats, places: Floats) -> Floats:
        """Interpolate around the polygon. Place 2.5 is half-way from the third vertex to the fourth."""
        first, share = np.floor(places).astype(int), (places % 1)[..., None]
        start, end = array[rows[:, None], first % count], array[rows[:, None], (first + 1) % count]
        return (1 - share) * start + share * end

    def best_of(places: Floats) -> Floats:
        pc = pc_2d(miss_m[:, None] + along_boundary(offsets_m, places), cov_m2[:, None], hbr_m)
        return places[rows, pc.argmax(axis=1)][:, None]

    with np.errstate(divide="ignore", invalid="ignore"):
        # Start from each edge's nearest point to zero miss, in sigmas. Then zoom in around the best of them.
        weighted_edges = edges_m @ np.linalg.inv(cov_m2 + np.eye(2) * hbr_m**2 / 4)
        nearest = -(weighted_edges * (miss_m[:, None] + offsets_m)).sum(axis=2) / (
            weighted_edges * edges_m
        ).sum(axis=2)
        place = best_of(np.arange(count) + np.nan_to_num(nearest).clip(0, 1))
        for zoom in range(_ZOOMS):
            place = best_of(np.hstack([np.rint(place), place + _ZOOM / 4**zoom]))

        # Follow the ray from the polygon's centre through zero miss. Zero miss lies at the share `needed` of
        # the way to the edge where the ray leaves, so it is inside the polygon if `needed` is at most 1.
        heights = _cross(offsets_m, edges_m)
        needs = np.nan_to_num(_cross(-miss_m[:, None], edges_m) / heights, nan=-np.inf)
        edge = needs.argmax(axis=1)
        needed = needs[rows, edge]
        share = _cross(offsets_m[rows, edge], -miss_m) / (heights[rows, edge] * needed)
    inside = np.flatnonzero((needed >= 0) & (needed <= 1))
    exits = along_boundary(corners, (edge + np.nan_to_num(share).clip(0, 1))[:, None])[:, 0]
    values = along_boundary(corners, place)[:, 0]
    values[inside] = exits[inside] * needed[inside, None]
    # Many sets of values give zero miss. Prefer the smallest, because they are the likeliest, and because
    # they stay where the linearisation holds.
    smallest = -(np.linalg.pinv(shifts_m[inside]) @ miss_m[inside, :, None])[..., 0]
    allowed = np.abs(smallest).max(axis=1, initial=0) <= 1
    values[inside[allowed]] = smallest[allowed]
    return values


def _corners(shifts_m: Floats) -> Floats:
    """Return the corners of the box that map to the polygon's vertices, in anticlockwise order.

    The shape is (rows, 2 × values, values).
    """
    angles = np.arctan2(shifts_m[:, 1], shifts_m[:, 0])
    upward = np.where((angles >= 0) & (angles < np.pi), 1.0, -1.0)
    ranks = (angles % np.pi).argsort(axis=1).argsort(axis=1)
    half = np.where(ranks[:, None] < np.arange(ranks.shape[1])[:, None], 1.0, -1.0) * upward[:, None]
    return np.concatenate([half, -half], axis=1)


def _cross(left: Floats, right: Floats) -> Floats:
    return left[..., 0] * right[..., 1] - left[..., 1] * right[..., 0]
