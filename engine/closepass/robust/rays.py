"""The extremes of the 2-D Pc over one variance factor for each object.

Scaling both factors together moves along a ray of the box. On a ray Pc is the Gaussian measure of a convex
set scaled by 1/sigma, which is log-concave (Prékopa's theorem). So it has one peak there, and is least at an
end. That leaves one dimension to scan: the ratio of the factors.
"""

import math

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.probability import Encounter
from closepass.probability.methods.disc import disc_probability

_GOLDEN = (math.sqrt(5.0) - 1.0) / 2.0
_SCALE_TOLERANCE = 4e-3  # in the log of the factor; at a peak Pc then errs by about 1e-6
_RATIO_STEP = 0.5
_ZOOMS = 4
_ZOOM = np.array([-2.0, -1.0, 1.0, 2.0]) / 3.0

Extreme = tuple[float, float, float]  # Pc, and the primary's and secondary's variance factors


@kernel
def _scan_rays(
    miss_m: Floats, primary_m2: Floats, secondary_m2: Floats, hbr_m: float, box: Floats, rays: Floats
) -> None:
    """Fill each row of `rays`, whose first column is ln(primary's factor / secondary's).

    The others become the least Pc, the secondary's log factor there, the greatest Pc, and the same there.
    """
    for ray in rays:
        ratio = math.exp(ray[0])
        var_x = ratio * primary_m2[0, 0] + secondary_m2[0, 0]
        cov_xy = ratio * primary_m2[0, 1] + secondary_m2[0, 1]
        var_y = ratio * primary_m2[1, 1] + secondary_m2[1, 1]
        start, stop = max(box[1, 0], box[0, 0] - ray[0]), min(box[1, 1], box[0, 1] - ray[0])
        ray[1], ray[3] = math.inf, -math.inf
        inner, inner_pc = stop - _GOLDEN * (stop - start), 0.0
        step = 0
        while step < 3 or stop - start > _SCALE_TOLERANCE:
            # Both ends, then golden-section search. One call site keeps the compile short.
            at = (start, stop, inner, start + stop - inner)[min(step, 3)]
            scale = math.exp(at)
            pc = disc_probability(miss_m[0], miss_m[1], scale * var_x, scale * cov_xy, scale * var_y, hbr_m)
            if step < 2 and pc < ray[1]:
                ray[1], ray[2] = pc, at
            if pc > ray[3]:
                ray[3], ray[4] = pc, at
            if step == 2:
                inner_pc = pc
            elif step > 2:
                # Where Pc has underflowed at both points, the peak lies at the larger variance.
                if pc > inner_pc or (pc == inner_pc and at > inner):
                    at, inner, inner_pc = inner, at, pc
                start, stop = (at, stop) if at < inner else (start, at)
            step += 1


def extremes(encounter: Encounter, factor_ranges: Floats) -> tuple[Extreme, Extreme]:
    """The least and greatest Pc. `factor_ranges` has a row (low, high) for each object."""
    box = np.log(factor_ranges)
    geometry = (
        np.ascontiguousarray(encounter.miss_m, dtype=float),
        encounter.cov_primary_m2,
        encounter.cov_secondary_m2,
        float(encounter.hbr_m),
        box,
    )

    def scan(log_ratios: Floats) -> Floats:
        rays = np.zeros((len(log_ratios), 5))
        rays[:, 0] = log_ratios
        _scan_rays(*geometry, rays)
        return rays

    first, last = box[0, 0] - box[1, 1], box[0, 1] - box[1, 0]
    steps = max(1, math.ceil((last - first) / _RATIO_STEP))
    spacing = (last - first) / steps
    even = scan(first + spacing * np.arange(steps + 1))
    # Two of the box's corners put kinks in the profile, and the extremes are often there.
    rays = np.concatenate([even, scan(box[0] - box[1])])
    peak = _second_peak(even[:, 3])
    rival = even[peak : peak + 1]
    for _ in range(_ZOOMS):
        centres = [rays[rays[:, 1].argmin(), 0], rays[rays[:, 3].argmax(), 0], rival[rival[:, 3].argmax(), 0]]
        near = scan(np.add.outer(centres, spacing * _ZOOM).ravel().clip(first, last))
        rays, rival = np.concatenate([rays, near]), np.concatenate([rival, near[-len(_ZOOM) :]])
        spacing /= 3.0
    least, greatest = rays[rays[:, 1].argmin()].tolist(), rays[rays[:, 3].argmax()].tolist()
    return _extreme(least[0], *least[1:3]), _extreme(greatest[0], *greatest[3:])


def _second_peak(profile: Floats) -> int:
    """The index of the second-highest local maximum, or of the only one."""
    padded = np.concatenate([[-1.0], profile, [-1.0]])
    peaks = np.flatnonzero((profile >= padded[:-2]) & (profile >= padded[2:]))
    return int(peaks[profile[peaks].argsort()[-2:][0]])


def _extreme(log_ratio: float, pc: float, log_secondary: float) -> Extreme:
    return pc, math.exp(log_ratio + log_secondary), math.exp(log_secondary)
