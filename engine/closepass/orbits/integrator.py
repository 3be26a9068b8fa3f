"""Runge-Kutta integration of perturbed motion.

The step size follows from the orbit's geometry, not from an error estimate. Neighbouring orbits therefore
take nearly the same steps, and the final state is a smooth enough function of the initial one to be fitted
with a polynomial.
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

# Dormand and Prince's eighth-order tableau. The last row of weights combines the stages into the step.
_STAGE_TIMES = np.array(DOP853.C)
_STAGE_WEIGHTS = np.vstack([DOP853.A, DOP853.B])
_STAGES = len(_STAGE_TIMES)

# The arc of the orbit that one step covers: normally, and while crossing the edge of the Earth's shadow.
_STEP_RAD = 2.0 * math.pi / 40
_PENUMBRA_STEP_RAD = 0.005

Scratch = tuple[Floats, Floats]


@kernel
def new_scratch() -> Scratch:
    """Allocate the working arrays of `integrate`. They can be reused, but not shared between threads."""
    return np.empty((_STAGES + 1, 6)), np.empty(SCRATCH_SHAPE)


@kernel
def split(state: Floats) -> tuple[Vector, Vector]:
    """Return the position and the velocity of a state of six numbers, as tuples."""
    return (state[0], state[1], state[2]), (state[3], state[4], state[5])


@kernel
def _longest_step_s(state: Floats, seconds: float, has_radiation: bool, table: Floats) -> float:
    """Return the longest step that is allowed from this state, or NaN if the object has re-entered.

    It is a fixed arc of the orbit. Under radiation pressure it is shortened near the edge of the shadow, so
    that no step jumps over the penumbra.
    """
    position_m, velocity_mps = split(state)
    radius = math.sqrt(dot(position_m, position_m))
    if not radius > EARTH_RADIUS_M + REENTRY_HEIGHT_M:
        return math.nan
    rate = math.sqrt(max(dot(velocity_mps, velocity_mps), EARTH_MU_M3_S2 / radius)) / radius
    if not has_radiation:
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
    """Advance `state` (m, m/s) in place from `start_s` to `stop_s`, forwards or backwards.

    The state becomes NaN if the object re-enters. `surface_m2_kg` and `table` are as for `acceleration_mps2`.
    """
    slopes, harmonics = scratch
    seconds = start_s
    while seconds != stop_s:
        longest_s = _longest_step_s(state, seconds, surface_m2_kg[1] > 0.0, table)
        if math.isnan(longest_s):
            state.fill(math.nan)
            return
        step_s = min(longest_s, max(-longest_s, stop_s - seconds))
        # The last row of `slopes` holds the state at which a stage is evaluated, and finally the new state.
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
