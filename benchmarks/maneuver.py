"""Manoeuvre plans: flown by Orekit, against brute force, and timed. `python -m benchmarks.maneuver [PART]`.

PART is `orekit`, `joint` or `speed`. Orekit has its own integrator, frames, harmonics, manoeuvres and CCSDS
readers. It takes the burns from our OPM, and flies them under zonal gravity and the message's own drag.
"""

import sys
import tempfile
import time
from dataclasses import replace
from datetime import UTC, timedelta
from pathlib import Path

import numpy as np

from benchmarks.harness import best_seconds, print_table, reference_data
from closepass.common.constants import EARTH_MU_M3_S2, EARTH_RADIUS_M
from closepass.ephemerides import Ephemeris, Segment, oem_text
from closepass.ephemerides.time_systems import tai_from_utc
from closepass.fleet import Fleet, Satellite, hard_body
from closepass.maneuver import opm_text, plan_maneuver, trial_ephemeris
from closepass.maneuver.situation import THRUST_ERROR
from closepass.messages import load
from closepass.orbits.gravity import DEGREE
from closepass.orbits.state_arrays import rtn_axes_of, turned
from closepass.probability import collision_risk
from tests.maneuver.brute_force import least_impulse_mps
from tests.maneuver.cases import planned, random_events, state_of

SATELLITES = {
    "impulsive": Satellite(mass_kg=150),
    "2 mN on 150 kg": Satellite(thrust_n=0.002, mass_kg=150),
}
TARGET_PC = 1e-7  # so that every one of NASA's conjunctions needs a burn
JOINT_SATELLITES = 40


def nasa():
    return load(reference_data() / "nasa" / "conjunctions").events


class Orekit:
    def __init__(self, folder):
        import jpype
        import orekit_jpype

        from benchmarks.robust_dynamics import java, load_data

        orekit_jpype.initVM()
        load_data(folder)
        self.java, self.folder, self.jpype = java, folder, jpype
        self.vector = java("org.hipparchus.geometry.euclidean.threed.Vector3D")
        self.inertial = java("frames.FramesFactory").getGCRF()
        # Its readers ask for the Earth as a body, whose data files are not installed with it.
        earth = {"getName": lambda: "Earth", "getGM": lambda: EARTH_MU_M3_S2}
        body = jpype.JProxy("org.orekit.bodies.CelestialBody", earth)
        loader = jpype.JProxy("org.orekit.bodies.CelestialBodyLoader", {"loadCelestialBody": lambda _: body})
        java("data.DataContext").getDefault().getCelestialBodies().addCelestialBodyLoader("Earth", loader)

    def date(self, moment):
        label = f"{moment.astimezone(UTC):%Y-%m-%dT%H:%M:%S.%f}"
        return self.java("time.AbsoluteDate")(label, self.java("time.TimeScalesFactory").getUTC())

    def read(self, kind, text):
        (path := self.folder / f"message.{kind.lower()}").write_text(text)
        parser = getattr(self.java("files.ccsds.ndm.ParserBuilder")(), f"build{kind}Parser")()
        return parser.parseMessage(self.java("data.DataSource")(str(path)))

    def propagator(self, state, date, drag):
        """`drag` is Cd A/m, and the height at which the air has 1e-12 kg/m³."""
        java = self.java
        integrator = java("org.hipparchus.ode.nonstiff.DormandPrince853Integrator")(1e-3, 200.0, 1e-4, 1e-10)
        propagator = java("propagation.numerical.NumericalPropagator")(integrator)
        propagator.setOrbitType(java("orbits.OrbitType").CARTESIAN)
        motion = java("utils.PVCoordinates")(self.vector(*state[:3]), self.vector(*state[3:]))
        orbit = java("orbits.CartesianOrbit")(motion, self.inertial, date, EARTH_MU_M3_S2)
        propagator.setInitialState(java("propagation.SpacecraftState")(orbit).withMass(150.0))
        # Zonal harmonics need only the Earth's pole, and turning its frame would be most of Orekit's time.
        fixed = java("frames.FramesFactory").getTOD(False).getFrozenFrame(self.inertial, date, "pole")
        field = java("forces.gravity.potential.GravityFieldFactory").getNormalizedProvider(DEGREE, 0)
        propagator.addForceModel(java("forces.gravity.HolmesFeatherstoneAttractionModel")(fixed, field))
        sphere = java("bodies.OneAxisEllipsoid")(EARTH_RADIUS_M, 0.0, fixed)
        air = java("models.earth.atmosphere.SimpleExponentialAtmosphere")(sphere, 1e-12, drag[1], 70e3)
        surface = java("forces.drag.IsotropicDrag")(150.0 * drag[0], 1.0)
        propagator.addForceModel(java("forces.drag.DragForce")(air, surface))
        return propagator

    def row(self, motion):
        return np.r_[motion.getPosition().toArray(), motion.getVelocity().toArray()]

    def shifts(self, update, opm, factors):
        """The change of the primary's state at TCA, for the OPM's burns times each factor."""
        java, state, tca = self.java, state_of(update.primary), self.date(update.tca)
        semi_major_m = 1 / (2 / np.linalg.norm(state[:3]) - state[3:] @ state[3:] / EARTH_MU_M3_S2)
        sedr = update.primary.tracking.sedr_w_kg
        drag = 2 * sedr / (1e-12 * np.linalg.norm(state[3:]) ** 3), semi_major_m - EARTH_RADIUS_M
        start = self.row(self.propagator(state, tca, drag).propagate(opm.getDate()).getPVCoordinates())
        local = java("attitudes.LofOffset")(self.inertial, java("frames.LOFType").QSW)
        ends = []
        for factor in (0.0, *factors):
            propagator = self.propagator(start, opm.getDate(), drag)
            for burn in opm.getManeuvers():
                dv, ignition, duration_s = burn.getDV(), burn.getEpochIgnition(), burn.getDuration()
                if duration_s:
                    thrust_n = factor * 150.0 * dv.getNorm() / duration_s
                    propagator.addForceModel(
                        java("forces.maneuvers.ConstantThrustManeuver")(
                            ignition, duration_s, thrust_n, 1e9, local, dv.normalize()
                        )
                    )
                else:
                    trigger = java("propagation.events.DateDetector")(ignition)
                    propagator.addEventDetector(
                        java("forces.maneuvers.ImpulseManeuver")(
                            trigger, local, dv.scalarMultiply(factor), 1e9
                        )
                    )
            ends.append(self.row(propagator.propagate(tca).getPVCoordinates()))
        return np.array(ends[1:]) - ends[0]

    def state_in(self, text, moment):
        """By Orekit's reader and its interpolation."""
        (satellite,) = self.read("Oem", text).getSatellites().values()
        return self.row(satellite.getPropagator().getPVCoordinates(self.date(moment), self.inertial))


def pc_after(update, shift):
    """With the execution error, which lies along the shift."""
    state, body = state_of(update.primary), update.primary
    error, moved = THRUST_ERROR * turned(shift, rtn_axes_of(state + shift / 2)), state + shift
    body = replace(
        body, position_m=moved[:3], velocity_mps=moved[3:], cov_rtn=body.cov_rtn + np.outer(error, error)
    )
    return collision_risk(replace(update, primary=body), hard_body(update)).pc


def nominal_of(plan):
    """A stand-in for the operator's ephemeris: the message's state, carried to either side."""
    dynamics, body, tca = plan.situation.dynamics, plan.situation.body, plan.events[0].tca
    tca_s = (tca - dynamics.epoch).total_seconds()
    seconds = np.arange(plan.burns[0].start_s - dynamics.epoch.timestamp() - 630, tca_s + 600, 60.0)
    states = dynamics.propagate(state_of(body), tca_s, seconds)[0]
    tai_s = tai_from_utc(dynamics.epoch.timestamp() + seconds)
    covariances = np.tile(np.diag([100.0] * 3 + [1e-4] * 3), (len(tai_s[::20]), 1, 1))
    return Ephemeris((Segment(body.name, body.id, tai_s, states, tai_s[::20], covariances),), tca)


def orekit():
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        peer = Orekit(Path(folder))
        for name, satellite in SATELLITES.items():
            found, impossible = [], 0
            for event in nasa():
                plan, update = (
                    plan_maneuver(event, fleet=Fleet(defaults=satellite), target_pc=TARGET_PC),
                    event.latest,
                )
                if not plan.reaches_target:
                    impossible += 1
                    continue
                shifts = peer.shifts(update, peer.read("Opm", opm_text(plan)), (1.0, 0.9))
                pcs = [pc_after(update, shift) for shift in shifts]
                trial = oem_text(trial_ephemeris(plan, nominal_of(plan)))
                states = peer.state_in(trial, update.tca), state_of(update.secondary)
                tca_s = (update.tca - plan.situation.dynamics.epoch).total_seconds()
                miss_m = np.linalg.norm(plan.situation.dynamics.closest_approach(*states, tca_s)[1][0, :3])
                found.append((*pcs, pcs[0] / plan.events[0].pc_after, miss_m / plan.events[0].miss_after_m))
            full, smaller, pc_ratio, miss_ratio = np.array(found).T
            rows.append(
                (
                    name,
                    impossible,
                    f"{(full < TARGET_PC).sum()} of {len(full)}",
                    f"{(smaller < TARGET_PC).sum()} of {len(full)}",
                    f"{np.abs(pc_ratio - 1).max():.1%}",
                    f"{np.abs(miss_ratio - 1).max():.4%}",
                )
            )
    header = (
        "plans",
        "reported impossible",
        "below 1e-7 by Orekit",
        "10% smaller",
        "Pc off by",
        "OEM's miss off by",
    )
    print_table(header, rows)


def joint():
    plans = [planned(random_events(seed), event="X0") for seed in range(JOINT_SATELLITES)]
    plans = [plan for plan in plans if plan.burns]
    ratios = np.array([plan.delta_v_mps / least_impulse_mps(plan) for plan in plans])
    reached, several = (
        sum(map(test, plans)) for test in (lambda plan: plan.reaches_target, lambda plan: len(plan.burns) > 1)
    )
    print_table(
        (
            "satellites with 3 events",
            "all cleared",
            "with several burns",
            "worst against brute force",
            "brute force finds none as small",
        ),
        [(len(plans), reached, several, f"{ratios.max() - 1:+.1%}", int((ratios == 0).sum()))],
    )


def speed():
    def seconds(work):
        start = time.perf_counter()
        result = work()
        return time.perf_counter() - start, result

    def spread(times):
        return f"median {np.median(times):.2f} s, worst {max(times):.2f} s"

    rows, events = [], nasa()
    best_seconds(lambda: [(plan.to_dict(), plan.map()) for plan in [plan_maneuver(events[0])]], 1)
    for name, satellite in SATELLITES.items():
        fleet = Fleet(defaults=satellite)
        made = [
            seconds(lambda each=each, fleet=fleet: plan_maneuver(each, fleet=fleet, target_pc=TARGET_PC))
            for each in events
        ]
        waits = [seconds(plan.to_dict)[0] for _, plan in made[::3]]
        rows.append((f"one of NASA's 39, {name}", spread([each for each, _ in made]), spread(waits)))
        tens = [random_events(seed, 10, hours=100.0) for seed in range(3)]
        made = [
            seconds(lambda ten=ten, satellite=satellite: planned(ten, 60, satellite, event="X0"))
            for ten in tens
        ]
        waits = [seconds(plan.to_dict)[0] for _, plan in made]
        rows.append(
            (f"ten made-up events in a week, {name}", spread([each for each, _ in made]), spread(waits))
        )
    maps = [seconds(plan_maneuver(each, now=each.tca - timedelta(days=1)).map)[0] for each in events[::3]]
    rows.append(("the map of one day", spread(maps), ""))
    print_table(("work", "the plan", "then the cost of waiting"), rows)


if __name__ == "__main__":
    parts = {each.__name__: each for each in (speed, joint, orekit)}
    for part in sys.argv[1:] or parts:
        parts[part]()
