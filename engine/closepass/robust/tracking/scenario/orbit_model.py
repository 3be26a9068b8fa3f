"""The model that connects a scenario's orbits and sensors to the filter's abstract estimation problem."""

from collections.abc import Callable, Iterable

import numpy as np

from closepass.common.errors import InputError, Unavailable
from closepass.common.progress import Progress, silent
from closepass.numerics.arrays import Floats
from closepass.orbits.frames import itrf_from_inertial, rtn_axes
from closepass.orbits.perturbed import APPROACH_WINDOW_S, Dynamics
from closepass.results.wording import speed_text, time_text
from closepass.robust.plane import Range
from closepass.robust.tracking.filter.problem import Problem
from closepass.robust.tracking.scenario.flow import Flow
from closepass.robust.tracking.scenario.model import ROLES, Measurement, Scenario

FIRST_ORDER, HIGHEST_ORDER = 2, 5
# The search starts with n! simplices for n free factors, which is 40,320 at this limit.
MOST_FREE_FACTORS = 8
_VALUES_AT_ONCE = 500_000
_AT_TCA = np.zeros(1)

Motion = Callable[[Flow, Floats, Floats], Floats]  # `Flow.approximate` or `Flow.integrated`


def measured(quantity: str, sight_m: Floats) -> Floats:
    """Return the right ascension (rad), the declination (rad) or the range (m) of each line of sight.

    The value is geometric: it has no correction for light time, aberration or refraction.
    """
    x, y, z = sight_m.T
    if quantity == "right_ascension":
        return np.arctan2(y, x)
    return np.arctan2(z, np.hypot(x, y)) if quantity == "declination" else np.sqrt(x * x + y * y + z * z)


def site_position_m(measurement: Measurement) -> Floats:
    """Return the inertial position of the measurement's sensor at the time of the measurement."""
    site_m = measurement.sensor.site_m
    return np.zeros(3) if site_m is None else site_m @ itrf_from_inertial(measurement.time)


class OrbitModel:
    """The `MeasurementModel` of a scenario. Times are in seconds from the scenario's TCA.

    The errors z hold the primary's six elements and then the secondary's, and an exact object has none. The
    model starts with no measurements. Adding some does not repeat the work done for earlier ones.
    """

    def __init__(self, scenario: Scenario, progress: Progress = silent) -> None:
        self.scenario, self.order = scenario, FIRST_ORDER
        self.measurements: list[Measurement] = []
        self._sites_m: list[Floats] = []
        self._references: list[float] = []
        self._dynamics = Dynamics(scenario.tca)
        self.flows: dict[str, Flow] = {}
        for role, body in zip(ROLES, scenario.bodies, strict=True):
            times_s = np.append(
                self._times_s(each for each in scenario.measurements if each.role == role), 0.0
            )
            farthest_s = times_s[np.abs(times_s - (body.epoch - scenario.tca).total_seconds()).argmax()]
            self.flows[role] = flow = Flow(body, self._dynamics, farthest_s)
            flow.set_order(self.order)
            flow.prepare(times_s, progress)
        split = self.flows["primary"].dimension
        self._columns = {"primary": slice(0, split), "secondary": slice(split, None)}
        self._zero = np.zeros((1, split + self.flows["secondary"].dimension))
        self._upward = self._plane_axis()

    def add(self, measurements: Iterable[Measurement]) -> None:
        """Add measurements. A planned one has no value, so its residuals are taken from the stated orbit."""
        for each in measurements:
            site_m = site_position_m(each)
            flow, errors = self.flows[each.role], self._zero[:, self._columns[each.role]]
            stated = measured(
                each.quantity, flow.approximate(errors, self._times_s([each]))[:, 0, :3] - site_m
            )
            self.measurements.append(each)
            self._sites_m.append(site_m)
            self._references.append(stated[0] if each.value is None else each.value)

    def problem(self) -> Problem:
        """Return the estimation problem for the measurements added so far."""
        ranges: dict[str, Range] = {}

        def factor(name: str, limits: Range) -> int:
            """Register a variance factor under its name, and return its index."""
            ranges[name] = limits
            return list(ranges).index(name)

        error_factors = []
        for role, body in zip(ROLES, self.scenario.bodies, strict=True):
            if body.error_root is not None and body.velocity_variance_range:
                error_factors += 3 * [factor(f"{role}.position", body.variance_range)]
                error_factors += 3 * [factor(f"{role}.velocity", body.velocity_variance_range)]
            elif body.error_root is not None:
                error_factors += 6 * [factor(role, body.variance_range)]
        measurement_factors = [
            factor(_factor_name(each), each.sensor.variance_range) for each in self.measurements
        ]
        problem = Problem(
            self,
            self.scenario.hbr_m,
            ranges,
            np.array(error_factors, dtype=np.int64),
            np.array(measurement_factors, dtype=np.int64),
            sum(each.value is None for each in self.measurements),
            self.scenario.planned_values,
        )
        if len(problem.free) > MOST_FREE_FACTORS:
            raise InputError(
                f"{self.scenario.name} has {len(problem.free)} variance "
                "factors with a range, and the limit is "
                f"{MOST_FREE_FACTORS}: fix some with a variance_range of [1, 1]."
            )
        return problem

    def residuals(self, errors: Floats, measurements: slice) -> Floats:
        indices = range(len(self.measurements))[measurements]
        rows = _VALUES_AT_ONCE // max(1, len(indices))
        starts = range(0, len(errors), rows)
        return np.concatenate(
            [self._residuals(Flow.approximate, errors[at : at + rows], indices) for at in starts]
        )

    def miss_m(self, errors: Floats) -> Floats:
        return self._miss_m(Flow.approximate, errors)

    def exact(self, errors: Floats, measurements: slice) -> tuple[Floats, Floats]:
        indices = range(len(self.measurements))[measurements]
        return self._residuals(Flow.integrated, errors, indices), self._miss_m(Flow.integrated, errors)

    def describe(self, measurement: int) -> str:
        each = self.measurements[measurement]
        return f"the {each.quantity.replace('_', ' ')} from {each.sensor.name} at {time_text(each.time)}"

    def refine(self, progress: Progress) -> bool:
        if self.order == HIGHEST_ORDER:
            return False
        for flow in self.flows.values():
            flow.set_order(self.order + 1, progress)
        self.order += 1
        return True

    def _times_s(self, measurements: Iterable[Measurement]) -> Floats:
        return np.array([(each.time - self.scenario.tca).total_seconds() for each in measurements])

    def _residuals(self, motion: Motion, errors: Floats, indices: range) -> Floats:
        residuals = np.empty((len(indices), len(errors)))
        for role, flow in self.flows.items():
            own = [index for index in indices if self.measurements[index].role == role]
            if not own:
                continue
            times_s, columns = np.unique(
                self._times_s(self.measurements[at] for at in own), return_inverse=True
            )
            states = motion(flow, errors[:, self._columns[role]], times_s)
            for index, column in zip(own, columns, strict=True):
                each = self.measurements[index]
                sight_m = states[:, column, :3] - self._sites_m[index]
                gap = measured(each.quantity, sight_m) - self._references[index]
                if each.quantity == "right_ascension":
                    gap -= 2 * np.pi * np.rint(gap / (2 * np.pi))
                residuals[index - indices.start] = gap / each.sigma
        return residuals.T

    def _approach(self, motion: Motion, errors: Floats) -> tuple[Floats, Floats]:
        """Return the time of each row's closest approach, and the relative state at that time."""
        first, second = (motion(self.flows[role], errors[:, self._columns[role]], _AT_TCA) for role in ROLES)
        surfaces = self.scenario.primary.surface, self.scenario.secondary.surface
        return self._dynamics.closest_approach(first, second, 0.0, surfaces)

    def _miss_m(self, motion: Motion, errors: Floats) -> Floats:
        """Return each row's miss in its own conjunction plane, whose axes are (sideways, upward).

        The length of the miss is the distance at the closest approach.
        """
        position_m, velocity_mps = np.hsplit(self._approach(motion, errors)[1], 2)
        sideways = np.cross(self._upward, velocity_mps)
        axes = np.stack([sideways, np.cross(velocity_mps, sideways)], axis=1)
        miss_m = np.einsum("nij,nj->ni", axes, position_m) / np.linalg.norm(axes, axis=2)
        # If the objects are still closing at the end of the search window, use their whole distance then.
        in_plane_m = np.maximum(np.linalg.norm(miss_m, axis=1), np.finfo(float).tiny)
        return miss_m * (np.linalg.norm(position_m, axis=1) / in_plane_m)[:, None]

    def _plane_axis(self) -> Floats:
        """Return the direction that defines "upward" in the conjunction plane.

        It is the primary's radial direction, or its orbit normal if the relative velocity is nearly radial.
        Raises `Unavailable` if the pass is too slow, or if there is no closest approach near the stated TCA.
        """
        (offset_s,), (relative,) = self._approach(Flow.approximate, self._zero)
        speed_mps = float(np.linalg.norm(relative[3:]))
        if speed_mps < self.scenario.slowest_mps:
            raise Unavailable(
                "robust_slow_encounter",
                f"The objects pass at {speed_text(speed_mps)}; the filter "
                f"needs {speed_text(self.scenario.slowest_mps)} or more.",
            )
        if not abs(offset_s) < APPROACH_WINDOW_S / 2:
            raise Unavailable(
                "robust_no_approach",
                "The two orbits have no closest approach within "
                f"{APPROACH_WINDOW_S / 120:.0f} minutes of the TCA "
                "given: check the states, their epochs and the TCA.",
            )
        state = self.flows["primary"].approximate(self._zero[:, self._columns["primary"]], _AT_TCA)[0, 0]
        radial, _, normal = rtn_axes(state[:3], state[3:])
        return radial if abs(radial @ relative[3:]) < 0.8 * speed_mps else normal


def _factor_name(measurement: Measurement) -> str:
    sensor = measurement.sensor
    return f"sensors.{sensor.name}" + (f".{measurement.quantity}" if sensor.separate_factors else "")
