"""One object's motion as a function of its initial error, by direct integration or by a polynomial."""

import numpy as np

from closepass.common.errors import Unavailable
from closepass.common.progress import Progress, silent
from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.orbits.elements import elements_from_state, state_from_elements
from closepass.orbits.frames import rtn_axes
from closepass.orbits.integrator import split
from closepass.orbits.perturbed import Dynamics
from closepass.robust.tracking.scenario.model import TrackedObject
from closepass.robust.tracking.scenario.sparse_grid import SparseGrid

_DIFFERENCE_STEPS = np.array([1.0, 1.0, 1.0, 1e-3, 1e-3, 1e-3])  # m, m/s
# The sigma of the interpolation grid, as a share of the widest sigma allowed. It is less than 1 because
# accuracy matters most near the centre.
_GRID_SPAN = 0.5


@kernel
def _convert(rows: Floats, to_elements: bool) -> None:
    """Convert each row in place, from a Cartesian state to equinoctial elements or the other way."""
    for row in rows:
        if to_elements:
            row[0], row[1], row[2], row[3], row[4], row[5] = elements_from_state(*split(row))
        else:
            position, velocity = state_from_elements((row[0], row[1], row[2], row[3], row[4], row[5]), 0.0)
            row[0], row[1], row[2] = position
            row[3], row[4], row[5] = velocity


def _converted(values: Floats, *, to_elements: bool) -> Floats:
    rows = np.array(values, order="C").reshape(-1, 6)
    _convert(rows, to_elements)
    return rows.reshape(values.shape)


class Flow:
    """Gives one object's inertial state at any time, for any standardised initial errors z.

    The initial equinoctial elements are linear in z, so that the errors follow the curve of the orbit. The
    elements are referred to the initial orbit plane, which keeps them far from their singularity.

    The surrogate is a polynomial in z for the elements at each time. It is fitted to a few integrated orbits,
    which start at the nodes of a sparse grid. Times are in seconds from the epoch of `dynamics`, and
    `farthest_s` is the time of interest that is farthest from the object's own epoch.
    """

    def __init__(self, body: TrackedObject, dynamics: Dynamics, farthest_s: float) -> None:
        self._body, self._dynamics = body, dynamics
        self._start_s = (body.epoch - dynamics.epoch).total_seconds()
        self._to_plane = np.kron(np.eye(2), rtn_axes(body.state[:3], body.state[3:]))
        self._elements = self._elements_of(body.state)
        root = np.zeros((6, 0)) if body.error_root is None else body.error_root
        self.dimension = root.shape[1]
        steps = _DIFFERENCE_STEPS[:, None] * self._to_plane
        differences = self._elements_of(body.state + steps) - self._elements_of(body.state - steps)
        self._element_root = differences.T / (2 * _DIFFERENCE_STEPS) @ root
        self._errors_from_nodes = self._grid_axes(farthest_s - self._start_s)
        self._nodes_from_errors = np.linalg.inv(self._errors_from_nodes)
        self._grid = SparseGrid(self.dimension, 0)
        self._node_states = {self._start_s: self.initial_states(self._node_errors())}
        self._coefficients: dict[float, Floats] = {}

    def initial_states(self, errors: Floats) -> Floats:
        return self._states_of(self._elements + errors @ self._element_root.T)

    def integrated(self, errors: Floats, times_s: Floats) -> Floats:
        """Return the states by direct integration, with shape (errors, times, 6)."""
        if not self.dimension:
            return self.approximate(errors, times_s)
        return self._dynamics.propagate(
            self.initial_states(errors), self._start_s, times_s, self._body.surface
        )

    def approximate(self, errors: Floats, times_s: Floats) -> Floats:
        """Return the states from the surrogate, with shape (errors, times, 6)."""
        self.prepare(times_s)
        if not self.dimension:
            exact = np.concatenate([self._node_states[time] for time in times_s])
            return np.broadcast_to(exact, (len(errors), *exact.shape))
        coefficients = np.hstack([self._coefficients[time] for time in times_s])
        elements = self._grid.evaluate(coefficients, errors @ self._nodes_from_errors.T)
        return self._states_of(elements.reshape(len(errors), len(times_s), 6))

    def prepare(self, times_s: Floats, progress: Progress = silent) -> None:
        """Fit the surrogate at these times. The nodes are integrated from the nearest time already known."""
        new = [time for time in np.unique(times_s) if time not in self._node_states]
        if new:
            anchor = min(self._node_states, key=lambda known: abs(known - np.mean(new)))
            states = self._dynamics.propagate(
                self._node_states[anchor], anchor, new, self._body.surface, progress
            )
            self._node_states.update(zip(new, states.swapaxes(0, 1), strict=True))
        for time in times_s:
            if time not in self._coefficients:
                self._coefficients[time] = self._fit(time)

    def set_order(self, order: int, progress: Progress = silent) -> None:
        """Raise the surrogate's order. Only the nodes that it adds are integrated."""
        known = len(self._grid.nodes)
        grid = SparseGrid(self.dimension, order)
        if len(grid.nodes) > known:
            starts = self.initial_states(grid.nodes[known:] @ self._errors_from_nodes.T)
            times = list(self._node_states)
            added = self._dynamics.propagate(starts, self._start_s, times, self._body.surface, progress)
            for index, time in enumerate(times):
                self._node_states[time] = np.concatenate([self._node_states[time], added[:, index]])
            self._grid, self._coefficients = grid, {}

    def _fit(self, time_s: float) -> Floats:
        """Return the coefficients of the polynomial for the elements at one time."""
        elements = self._elements_of(self._node_states[time_s])
        if not np.isfinite(elements).all():
            raise Unavailable(
                "robust_orbit_lost",
                f"{self._body.name} re-enters or escapes within the errors "
                "allowed, so it cannot be followed.",
            )
        # Unwrap the mean longitude. Two-body drift shows how many turns each node has gained on the first.
        initial = self._elements + self._node_errors() @ self._element_root.T
        drift = initial[:, 5] + initial[:, 0] * (time_s - self._start_s)
        expected = elements[0, 5] + drift - drift[0]
        elements[:, 5] += 2 * np.pi * np.round((expected - elements[:, 5]) / (2 * np.pi))
        return self._grid.fit(elements)

    def _grid_axes(self, span_s: float) -> Floats:
        """Return the matrix that maps the grid's coordinates to z, scaled to the widest errors allowed.

        Its first axis is the direction that moves the object furthest along its orbit in `span_s` seconds.
        """
        if not self.dimension:
            return np.zeros((0, 0))
        body = self._body
        widest = np.repeat(
            [body.variance_range[1], (body.velocity_variance_range or body.variance_range)[1]], 3
        )
        along_orbit = (self._element_root[5] + span_s * self._element_root[0]) * np.sqrt(widest)
        return _GRID_SPAN * np.sqrt(widest)[:, None] * np.linalg.qr(along_orbit[:, None], mode="complete")[0]

    def _node_errors(self) -> Floats:
        return self._grid.nodes @ self._errors_from_nodes.T

    def _elements_of(self, states: Floats) -> Floats:
        return _converted(states @ self._to_plane.T, to_elements=True)

    def _states_of(self, elements: Floats) -> Floats:
        in_plane = _converted(elements, to_elements=False).reshape(-1, 6)
        return (in_plane @ self._to_plane).reshape(elements.shape)
