"""The distribution of the miss in the conjunction plane, as points to plot.

It is a set of ellipses where the classic method holds, bent contours for a curved encounter, and a scatter of
samples where contours cannot be drawn.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.probability.encounter import Encounter
from closepass.probability.estimate import ConjunctionGeometry, Method
from closepass.probability.methods.closest import closest_misses
from closepass.probability.risk import Risk

CONTOUR_SIGMAS = 1, 2, 3
SAMPLED_MISSES = 1500
_ANGLES = np.linspace(0, 2 * np.pi, 241)
_CIRCLE = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])


@dataclass(frozen=True, slots=True, eq=False)
class EarlierMiss:
    """The classic miss and error ellipse of an earlier update, in the axes of the current one."""

    days_to_tca: float
    pc: float | None
    miss_m: Floats
    contour_m: Floats  # at one sigma


@dataclass(frozen=True, slots=True, eq=False)
class Cloud:
    """The miss and its errors, as arrays of points (n by 2) relative to the centre of the hard body.

    The x axis lies along the long axis of the classic ellipse.
    """

    hbr_m: float
    miss_m: Floats
    contours_m: tuple[Floats, ...]  # one for each of CONTOUR_SIGMAS; none if the cloud is sampled
    samples_m: Floats
    classic_m: Floats  # the classic method's outermost ellipse, where that method does not hold
    earlier: tuple[EarlierMiss, ...]


def error_cloud(risk: Risk, earlier: Iterable[tuple[float, Risk]] = ()) -> Cloud:
    """Return the error cloud behind the headline Pc.

    `earlier` holds the days to TCA and the risk of each previous update that is to be shown as well.
    """
    risk.require_conjunction()
    classic, nothing = risk.classic, np.zeros((0, 2))
    turn = _turn_to_long_axis(classic) if classic else np.eye(2)
    contours, samples = _shape(risk)
    replaced = classic is not None and risk.method in (Method.CURVED, Method.LONG)
    return Cloud(
        hbr_m=risk.hbr.radius_m,
        miss_m=classic.miss_m @ turn if classic else np.array([risk.miss_m, 0.0]),
        contours_m=tuple(contour @ turn for contour in contours),
        samples_m=samples @ turn,
        classic_m=_ellipse(classic, CONTOUR_SIGMAS[-1]) @ turn if classic and replaced else nothing,
        earlier=tuple(
            EarlierMiss(days, each.pc, each.classic.miss_m @ turn, _ellipse(each.classic, 1) @ turn)
            for days, each in earlier
            if each.classic
        ),
    )


def _shape(risk: Risk) -> tuple[list[Floats], Floats]:
    """Return the cloud's contours and its samples. At most one of the two is filled.

    Where the classic method fails, each point comes from propagating a pair of orbits to its own closest
    approach.
    """
    nothing = np.zeros((0, 2))
    if risk.method is Method.CLASSIC or (risk.window_s is None and risk.method is not Method.CURVED):
        if risk.classic is None:
            return [], nothing
        return [_ellipse(risk.classic, each) for each in CONTOUR_SIGMAS], nothing
    geometry = ConjunctionGeometry.of(risk.require_conjunction())
    pair, window = geometry.require_pair(), geometry.window
    if risk.method is Method.CURVED:
        contours = [closest_misses(pair, _contour_z(risk.plane(), each), window) for each in CONTOUR_SIGMAS]
        if _is_unbroken(contours[-1]):
            return contours, nothing
    misses_m = closest_misses(pair, np.random.default_rng(0).standard_normal((SAMPLED_MISSES, 12)), window)
    return [], misses_m[np.isfinite(misses_m).all(axis=1)]


def _is_unbroken(contour_m: Floats) -> bool:
    """Whether a contour has no jumps. In a slow pass, the time of closest approach can jump along it."""
    steps_m = np.hypot(*np.diff(contour_m, axis=0).T)
    return bool(steps_m.max() < 4 * steps_m.mean())


def _turn_to_long_axis(encounter: Encounter) -> Floats:
    """Return the smallest rotation that puts the ellipse's long axis along x, so that up stays up."""
    (var_x, cov_xy), (_, var_y) = encounter.cov_m2
    angle = 0.5 * math.atan2(2 * cov_xy, var_x - var_y)
    return np.array([[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]])


def _ellipse(encounter: Encounter, sigmas: float) -> Floats:
    return encounter.miss_m + _contour_z(encounter, sigmas) @ _gain(encounter).T


def _gain(encounter: Encounter) -> Floats:
    return np.hstack([encounter.primary_gain_m, encounter.secondary_gain_m])


def _contour_z(encounter: Encounter, sigmas: float) -> Floats:
    """Return, for each point of the contour at `sigmas`, the most probable z that puts the miss there."""
    return sigmas * _CIRCLE @ np.linalg.svd(_gain(encounter), full_matrices=False)[2]
