"""The accuracy of `pc_2d`, the headline and the Monte Carlo check. Takes about two minutes."""

import time
from collections.abc import Iterable

import numpy as np
import pandas as pd

import closepass
from benchmarks.harness import print_table, reference_data
from closepass.messages import HardBody, Update
from closepass.probability import collision_risk, monte_carlo
from closepass.results.levels import DEFAULT_THRESHOLDS
from tests.probability.encounters import ORBITS, PASSES, random_conjunction, with_covariances
from tests.probability.exact import exact_pc, hard_geometry
from tests.probability.published import Case, published_cases, sigmas_apart
from tests.probability.regimes import REGIMES, regime_conjunction

_HARD_CASES = 300
_MADE_UP_CASES = 20
_SMALLEST_SAMPLED_PC = 1e-14


def worst(ours: list[float], theirs: list[float]) -> float:
    return float(np.abs(np.array(ours) / theirs - 1).max())


def classic_rows(nasa: list[Case], alfano: list[Case]) -> list[tuple[str, str]]:
    miss, cov = hard_geometry(_HARD_CASES, seed=0)
    exact = np.array([exact_pc(*row) for row in zip(miss, cov, strict=True)])
    kept = exact >= 1e-300
    name = f"`pc_2d` against mpmath, {kept.sum()} cases, Pc {exact[kept].min():.0e} to {exact.max():.2g}"
    rows = [(name, f"{worst(closepass.pc_2d(miss, cov, 1.0)[kept], exact[kept]):.1e}")]
    for source, cases in (("NASA's 39", nasa), ("Alfano's 11", alfano)):
        error = worst([case.risk.pc_2d for case in cases], [case.row.pc_2d for case in cases])
        rows.append((f"`pc_2d` against NASA's 2-D Pc, {source}", f"{error:.1e}"))
    return rows


def headline_rows(nasa: list[Case]) -> list[tuple[str, str]]:
    rows, level = [], DEFAULT_THRESHOLDS.level
    for fast, name in ((True, "faster"), (False, "slower")):
        cases = [case for case in nasa if (case.row.relative_speed_mps > 50) == fast]
        error = worst([case.risk.pc for case in cases], [case.row.pc_3d for case in cases])
        rows.append((f"`pc` against NASA's 3-D Pc, the {len(cases)} {name} than 50 m/s", f"{error:.2%}"))
    for name in ("pc", "pc_2d"):
        same = sum(level(getattr(case.risk, name)) == level(case.row.pc_3d) for case in nasa)
        rows.append((f"`{name}` has the colour of NASA's 3-D Pc", f"{same} of {len(nasa)}"))
    return rows


def shared_drag_row(nasa: list[Case]) -> tuple[str, str]:
    expected = pd.read_csv(reference_data() / "nasa" / "desk" / "shared_drag_expected.csv", index_col="id")
    fast = [case for case in nasa if case.row.relative_speed_mps > 50]
    theirs = [expected.pc_curved[case.row.file.removesuffix(".cdm")] for case in fast]
    error = worst([case.risk.pc_shared_drag for case in fast], theirs)
    return f"`pc_shared_drag` against NASA's code, the {len(fast)} faster than 50 m/s", f"{error:.2%}"


def without_velocity_row(name: str, cases: Iterable[tuple[Update, HardBody]]) -> tuple[object, ...]:
    """How each message comes out with its velocity rows removed, against its Pc with them."""
    count = greens = wrong_greens = unguarded = lost_greens = 0
    for update, hbr in cases:
        bare = with_covariances(update, update.primary.cov_rtn[:3, :3], update.secondary.cov_rtn[:3, :3])
        truly_green, risk = (
            collision_risk(update, hbr).pc < DEFAULT_THRESHOLDS.green,
            collision_risk(bare, hbr),
        )
        looks_green = risk.pc is not None and risk.pc < DEFAULT_THRESHOLDS.green
        cleared = risk.clearance(DEFAULT_THRESHOLDS).allows(risk.pc)
        count, greens = count + 1, greens + truly_green
        unguarded += looks_green and not truly_green
        wrong_greens += cleared and not truly_green
        lost_greens += truly_green and looks_green and not cleared
    return name, count, unguarded, wrong_greens, f"{lost_greens} of {greens}"


def without_velocity_rows(nasa: list[Case]) -> list[tuple[object, ...]]:
    scaled = (
        (
            with_covariances(update, factor * update.primary.cov_rtn, factor * update.secondary.cov_rtn),
            risk.hbr,
        )
        for update, risk, _ in nasa
        for factor in (1, 0.5, 0.2, 0.1)
    )
    made_up = (regime_conjunction(seed, name, 1 + seed % 3) for name in REGIMES for seed in range(300, 400))
    return [
        without_velocity_row("NASA's, variances × 0.1 to 1", scaled),
        without_velocity_row("Made up, eight regimes", made_up),
    ]


def sampling_rows(nasa: list[Case], alfano: list[Case]) -> list[tuple[str, str]]:
    runs = [monte_carlo(case.risk) for case in nasa]
    apart = np.abs([sigmas_apart(run, case.row) for run, case in zip(runs, nasa, strict=True)])
    overlap = sum(
        run.low <= case.row.monte_carlo_high and case.row.monte_carlo_low <= run.high
        for run, case in zip(runs, nasa, strict=True)
    )
    known = [case for case in alfano if np.isfinite(case.row.pc_monte_carlo)]
    windows = [(-case.row.half_window_s, case.row.half_window_s) for case in known]
    sampled = [
        monte_carlo(case.risk, relative_error=0.003, window_s=window).pc
        for case, window in zip(known, windows, strict=True)
    ]
    rarest = min(nasa, key=lambda case: case.row.pc_3d).risk
    start = time.perf_counter()
    error = monte_carlo(rarest, relative_error=0.02).relative_error
    seconds = time.perf_counter() - start
    return [
        ("Monte Carlo's 95% interval overlaps NASA's", f"{overlap} of {len(nasa)}"),
        (
            "Its distance from NASA's, in joint standard errors",
            f"{np.sqrt(np.mean(apart**2)):.2f} rms, {apart.max():.1f} at most",
        ),
        (
            "Monte Carlo at 0.3% against the nine Alfano values",
            f"{worst(sampled, [case.row.pc_monte_carlo for case in known]):.1%}",
        ),
        (f"Monte Carlo at Pc {rarest.pc:.2e}", f"{error:.1%} in {seconds:.2f} s"),
    ]


def made_up_row(kind: str) -> tuple[object, ...]:
    """Each method's Pc over Monte Carlo's, on low, geostationary, eccentric and retrograde orbits."""
    orbits = list(ORBITS)
    risks = [
        collision_risk(*random_conjunction(seed, orbits[seed % len(orbits)], kind))
        for seed in range(_MADE_UP_CASES)
    ]
    unknown = sum(risk.pc is None for risk in risks)
    risks = [risk for risk in risks if (risk.pc or 0) > _SMALLEST_SAMPLED_PC]
    sampled = np.array([monte_carlo(risk, seed=seed).pc for seed, risk in enumerate(risks)])
    ours, classic = (np.array([getattr(risk, name) for risk in risks]) / sampled for name in ("pc", "pc_2d"))
    return (
        kind,
        len(risks),
        unknown,
        f"{ours.min():.2f} to {ours.max():.2f}",
        f"{classic.min():.2g} to {classic.max():.2g}",
    )


if __name__ == "__main__":
    published = (
        published_cases(reference_data(), "conjunctions"),
        published_cases(reference_data(), "samples"),
    )
    print_table(
        ["Check (largest relative error)", "Result"],
        [
            *classic_rows(*published),
            *headline_rows(published[0]),
            shared_drag_row(published[0]),
            *sampling_rows(*published),
        ],
    )
    print_table(
        ["Velocity rows removed", "Cases", "Pc wrongly below 1e-7", "Wrong greens", "Greens made unknown"],
        without_velocity_rows(published[0]),
    )
    print_table(
        ["Made-up passes", "Cases", "Unknown", "`pc` / Monte Carlo (1% error)", "`pc_2d` / Monte Carlo"],
        map(made_up_row, PASSES),
    )
