"""Runge-Kutta integration of perturbed motion.

Steps follow the geometry, not an error estimate, so that neighbouring orbits take neighbouring steps and the
flow is smooth enough to fit a polynomial to.
"""

import math

import numpy as np
from scipy.integrate import DOP853

from closepass.common.constants import EARTH_MU_M3_S2, EARTH_RADIUS_M
from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.numerics.matrices import Vector, dot
from closepass.orbits.atmosphere import REENTRY_HEIGHT_M
from closepass.orbits.environment import surroundings
from closepass.orbits.forces import acceleration_mps2, eclipse_angles
from closepass.orbits.gravity import SCRATCH_SHAPE

# Dormand and Prince's eighth-order tableau. Its last row combines the stages.
_STAGE_TIMES = np.array(DOP853.C)
_STAGE_WEIGHTS = np.vstack([DOP853.A, DOP853.B])
_STAGES = len(_STAGE_TIMES)

_STEP_RAD = 2.0 * math.pi / 40
_PENUMBRA_STEP_RAD = 0.005

Scratch = tuple[Floats, Floats]


@kernel
def new_scratch() -> Scratch:
    return np.empty((_STAGES + 1, 6)), np.empty(SCRATCH_SHAPE)


@kernel
def split(state: Floats) -> tuple[Vector, Vector]:
    return (state[0], state[1], state[2]), (state[3], state[4], state[5])


@kernel
def _longest_step_s(state: Floats, seconds: float, feels_light: bool, table: Floats) -> float:
    """A fixed arc of the orbit, shortened so as not to stride over the edge of the shadow."""
    position_m, velocity_mps = split(state)
    radius = math.sqrt(dot(position_m, position_m))
    if not radius > EARTH_RADIUS_M + REENTRY_HEIGHT_M:
        return math.nan
    rate = math.sqrt(max(dot(velocity_mps, velocity_mps), EARTH_MU_M3_S2 / radius)) / radius
    if not feels_light:
        return _STEP_RAD / rate
    sun, earth, apart = eclipse_angles(position_m, surroundings(table, seconds)[0])
    return min(_STEP_RAD, max(_PENUMBRA_STEP_RAD, abs(apart - earth) - sun)) / rate


@kernel(fastmath={"contract"})
def integrate(
    state: Floats,
    start_s: float,
    stop_s: float,
    surface_m2_kg: tuple[float, float],
    table: Floats,
    scratch: Scratch,
) -> None:
    """Move `state` (m, m/s) from `start_s` to `stop_s`, either way. It becomes NaN on re-entry."""
    slopes, harmonics = scratch
    seconds = start_s
    while seconds != stop_s:
        longest_s = _longest_step_s(state, seconds, surface_m2_kg[1] > 0.0, table)
        if math.isnan(longest_s):
            state.fill(math.nan)
            return
        step_s = min(longest_s, max(-longest_s, stop_s - seconds))
        for stage in range(_STAGES + 1):
            for part in range(6):
                slope = 0.0
                for earlier in range(stage):
                    slope += _STAGE_WEIGHTS[stage, earlier] * slopes[earlier, part]
                slopes[_STAGES, part] = state[part] + step_s * slope
            if stage < _STAGES:
                position_m, velocity_mps = split(slopes[_STAGES])
                at_s = seconds + _STAGE_TIMES[stage] * step_s
                change = acceleration_mps2(at_s, position_m, velocity_mps, surface_m2_kg, table, harmonics)
                for axis in range(3):
                    slopes[stage, axis], slopes[stage, axis + 3] = velocity_mps[axis], change[axis]
        for part in range(6):
            state[part] = slopes[_STAGES, part]
        seconds = stop_s if abs(step_s) < longest_s else seconds + step_s
