"""The manoeuvre map on NASA's conjunctions: its speed, and its agreement with numerical propagation."""

import time

import numpy as np

from benchmarks.harness import print_table, reference_data
from closepass.fleet import hard_body
from closepass.maneuver import Burn, assess_burn, trade_space
from closepass.maneuver.response import Response, state_of
from closepass.messages import Update, load
from closepass.orbits.frames import rtn_axes
from closepass.orbits.perturbed import Dynamics, Surface
from closepass.orbits.two_body import propagate
from closepass.probability import collision_risk

CELLS_A_MAP = 20
BURN_MPS = 0.1
TYPICAL_SURFACE = Surface(drag_m2_kg=0.02, radiation_m2_kg=0.015)


def maps(updates: list[Update]) -> None:
    generator = np.random.default_rng(0)
    seconds: dict[bool, list[float]] = {False: [], True: []}
    errors, growths, full_seconds = [], [], []
    trade_space(updates[0], collision_risk(updates[0], hard_body(updates[0])))
    for update in updates:
        risk = collision_risk(update, hard_body(update))
        start = time.perf_counter()
        space = trade_space(update, risk)
        seconds[len(space.lead_s) < 100].append(time.perf_counter() - start)
        if space.smallest:
            mapped_mps = np.nanmin(np.abs([space.forward_mps, space.backward_mps]))
            growths.append(abs(space.smallest.burn.delta_v_mps) / mapped_mps - 1)
        for lead, size in generator.permutation(np.argwhere(space.pc > 1e-10))[:CELLS_A_MAP]:
            start = time.perf_counter()
            full = assess_burn(update, risk, Burn(space.lead_s[lead], space.delta_v_mps[size])).pc
            full_seconds.append(time.perf_counter() - start)
            errors.append(full / space.pc[lead, size] - 1)
    quick, coarse = seconds[False], seconds[True]
    print_table(
        ("work", "target", "measured"),
        [
            (
                f"100 by 101 map with its confirmed burn ({len(quick)} events)",
                "1 s",
                f"median {np.median(quick):.2f} s, worst {max(quick):.2f} s",
            ),
            (
                "as many cells by propagation and the headline method",
                "",
                f"{np.median(full_seconds) * 10_100:.0f} s",
            ),
            (
                f"coarse map, integrated over time ({len(coarse)} events)",
                "",
                f"worst {max(coarse, default=0):.1f} s",
            ),
            (
                f"cell against propagation ({len(errors)} cells above 1e-10)",
                "",
                f"{np.mean(np.abs(errors) < 0.02):.1%} within 2%; at worst too low by {max(errors):.1%}",
            ),
            ("events with a confirmed burn to below 1e-7", "", f"{len(growths)} of {len(updates)}"),
            ("confirmed burn over the map's smallest", "", f"worst {max(growths):+.1%}"),
        ],
    )


def position_errors_m(update: Update, lead_s: float) -> list[np.ndarray]:
    """RTN differences from full propagation at TCA: of the map, of two-body motion, and with drag added."""
    dynamics, state = Dynamics(update.tca), state_of(update.primary)

    def burned(earlier: np.ndarray) -> np.ndarray:
        return np.append(earlier[:3], earlier[3:] * (1 + BURN_MPS / np.linalg.norm(earlier[3:])))

    def integrated(surface: Surface) -> np.ndarray:
        earlier = dynamics.propagate(state, 0.0, -lead_s, surface)[0, 0]
        coasted, moved = dynamics.propagate([earlier, burned(earlier)], -lead_s, 0.0, surface)[:, 0]
        return state + moved - coasted

    two_body = np.empty(6)
    propagate(state, -lead_s, two_body)
    propagate(burned(two_body), lead_s, two_body)
    mapped = Response.of(dynamics, state, np.array([lead_s])).states(np.array([0]), np.array([BURN_MPS]))[0]
    full = integrated(Surface())
    axes = rtn_axes(full[:3], full[3:])
    return [axes @ (other - full)[:3] for other in (mapped, two_body, integrated(TYPICAL_SURFACE))]


def dynamics_table(updates: list[Update]) -> None:
    rows = []
    for days in (0.5, 1, 3, 7):
        worst = np.abs([position_errors_m(update, days * 86400.0) for update in updates[::3]]).max(axis=0)
        rows.append(
            (
                f"{days:g}",
                *(
                    " / ".join(f"{metres:.2g}" if metres < 10 else f"{metres:.0f}" for metres in errors)
                    for errors in worst
                ),
            )
        )
    print(f"Worst position error after a {BURN_MPS} m/s burn: radial / in-track / cross-track, metres.\n")
    print_table(
        ("days before TCA", "the map", "two-body motion instead", "effect of leaving out drag and sunlight"),
        rows,
    )


if __name__ == "__main__":
    latest = [event.latest for event in load(reference_data() / "nasa" / "conjunctions").events]
    maps(latest)
    dynamics_table(latest)
