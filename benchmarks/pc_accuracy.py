"""The accuracy of `pc_2d`, the headline and the Monte Carlo check. Takes about two minutes."""

import time

import numpy as np

import closepass
from benchmarks.harness import print_table, reference_data
from closepass.levels import DEFAULT_THRESHOLDS
from closepass.probability import collision_risk, monte_carlo
from tests.probability.encounters import ORBITS, PASSES, random_conjunction
from tests.probability.exact import exact_pc, hard_geometry
from tests.probability.published import Case, published_cases, sigmas_apart

_HARD_CASES = 300
_MADE_UP_CASES = 20
_SMALLEST_SAMPLED_PC = 1e-14


def worst(ours: list[float], theirs: list[float]) -> float:
    return float(np.abs(np.array(ours) / theirs - 1).max())


def classic_rows(nasa: list[Case], alfano: list[Case]) -> list[tuple[str, str, str]]:
    miss, cov = hard_geometry(_HARD_CASES, seed=0)
    exact = np.array([exact_pc(*row) for row in zip(miss, cov, strict=True)])
    kept = exact >= 1e-300
    name = f"`pc_2d` against mpmath, {kept.sum()} cases, Pc {exact[kept].min():.0e} to {exact.max():.2g}"
    rows = [(name, f"{worst(closepass.pc_2d(miss, cov, 1.0)[kept], exact[kept]):.1e}", "1e-9")]
    for source, cases, target in (("NASA's 39", nasa, "1e-6"), ("Alfano's 11", alfano, "3e-4")):
        error = worst([case.risk.pc_2d for case in cases], [case.row.pc_2d for case in cases])
        rows.append((f"`pc_2d` against NASA's 2-D Pc, {source}", f"{error:.1e}", target))
    return rows


def headline_rows(nasa: list[Case]) -> list[tuple[str, str, str]]:
    rows, level = [], DEFAULT_THRESHOLDS.level
    for fast, name, target in ((True, "faster", "1%"), (False, "slower", "3%")):
        cases = [case for case in nasa if (case.row.relative_speed_mps > 50) == fast]
        error = worst([case.risk.pc for case in cases], [case.row.pc_3d for case in cases])
        rows.append(
            (f"`pc` against NASA's 3-D Pc, the {len(cases)} {name} than 50 m/s", f"{error:.2%}", target)
        )
    for name, target in (("pc", "39"), ("pc_2d", "")):
        same = sum(level(getattr(case.risk, name)) == level(case.row.pc_3d) for case in nasa)
        rows.append((f"`{name}` has the colour of NASA's 3-D Pc", f"{same} of {len(nasa)}", target))
    return rows


def sampling_rows(nasa: list[Case], alfano: list[Case]) -> list[tuple[str, str, str]]:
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
        ("Monte Carlo's 95% interval overlaps NASA's", f"{overlap} of {len(nasa)}", "39"),
        (
            "Its distance from NASA's, in joint standard errors",
            f"{np.sqrt(np.mean(apart**2)):.2f} rms, {apart.max():.1f} at most",
            "about 1 rms",
        ),
        (
            "Monte Carlo at 0.3% against the nine Alfano values",
            f"{worst(sampled, [case.row.pc_monte_carlo for case in known]):.1%}",
            "",
        ),
        (f"Monte Carlo at Pc {rarest.pc:.2e}", f"{error:.1%} in {seconds:.2f} s", "2% in 10 s"),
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
        ["Check (largest relative error)", "Result", "Target"],
        classic_rows(*published) + headline_rows(published[0]) + sampling_rows(*published),
    )
    print_table(
        ["Made-up passes", "Cases", "Unknown", "`pc` / Monte Carlo (1% error)", "`pc_2d` / Monte Carlo"],
        map(made_up_row, PASSES),
    )
