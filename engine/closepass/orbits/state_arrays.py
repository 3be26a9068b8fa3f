"""RTN axes and equinoctial elements for arrays of states. The last axis of a state array is six (m, m/s)."""

import math

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.orbits.elements import elements_from_state, state_from_elements

# The steps of a central difference, in position (m) and in velocity (m/s).
STATE_STEPS = np.repeat([10.0, 1e-2], 3)


def rtn_axes_of(states: Floats) -> Floats:
    """Return matrices (..., 3, 3) whose rows are each state's radial, transverse and normal unit vectors."""
    radial, normal = unit_rows(states[..., :3]), unit_rows(np.cross(states[..., :3], states[..., 3:]))
    return np.stack([radial, np.cross(normal, radial), normal], axis=-2)


def unit_rows(vectors: Floats) -> Floats:
    """Return the vectors along the last axis, each scaled to a length of 1."""
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def both_blocks(axes: Floats) -> Floats:
    """Return block-diagonal matrices (..., 6, 6) that apply the rotation `axes` to position and velocity."""
    matrices = np.zeros((*axes.shape[:-2], 6, 6))
    matrices[..., :3, :3] = matrices[..., 3:, 3:] = axes
    return matrices


def turned(states: Floats, axes: Floats) -> Floats:
    """Return the states expressed along the rows of `axes`, which is one matrix or one for each state."""
    return (states.reshape(*states.shape[:-1], 2, 3) @ axes.mT).reshape(states.shape)


def elements_of(states: Floats) -> Floats:
    """Return the equinoctial elements (..., 6) of the states."""
    rows = np.array(states, dtype=float, order="C").reshape(-1, 6)
    _to_elements(rows)
    return rows.reshape(states.shape)


def states_of(elements: Floats) -> Floats:
    """Return the states (..., 6) of equinoctial elements, at their epoch."""
    rows = np.array(elements, dtype=float, order="C").reshape(-1, 6)
    _to_states(rows)
    return rows.reshape(elements.shape)


def element_change(after: Floats, before: Floats) -> Floats:
    """Return `after - before` for two sets of elements, with the longitude's change wrapped to ±π."""
    change = after - before
    change[..., 5] -= math.tau * np.round(change[..., 5] / math.tau)
    return change


def elements_jacobian(states: Floats) -> Floats:
    """Return the derivatives (..., 6, 6) of the elements (rows) with respect to the state (columns)."""
    steps = np.diag(STATE_STEPS)
    above, below = elements_of(states[..., None, :] + steps), elements_of(states[..., None, :] - steps)
    return element_change(above, below).mT / (2 * STATE_STEPS)


@kernel
def _to_elements(rows: Floats) -> None:
    for row in rows:
        elements = elements_from_state((row[0], row[1], row[2]), (row[3], row[4], row[5]))
        for column in range(6):
            row[column] = elements[column]


@kernel
def _to_states(rows: Floats) -> None:
    for row in rows:
        position, velocity = state_from_elements((row[0], row[1], row[2], row[3], row[4], row[5]), 0.0)
        for axis in range(3):
            row[axis], row[axis + 3] = position[axis], velocity[axis]
