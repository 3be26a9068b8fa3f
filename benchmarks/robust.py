"""The robust filter's speed, memory and accuracy: `python -m benchmarks.robust`. Takes about two minutes."""

import json
import os
import subprocess
import sys
import time
from dataclasses import replace

import numpy as np

from benchmarks.harness import ROOT, print_table
from closepass.results.wording import pc_text
from closepass.robust.tracking import load_scenario, tracking_bounds
from closepass.robust.tracking.filter.extremes import FEWEST_PARTICLES
from closepass.robust.tracking.filter.solver import Solver
from closepass.robust.tracking.robust_filter import RobustFilter
from tests.robust.short_pass import brute_force_pc, short_pass
from tests.robust.toy_problems import grid

SCENARIOS = ROOT / "sample_data" / "scenarios"
# Greco and Vasile's table 5, in seconds, and their upper bounds.
PAPER = {
    "a": (156, 4.97e-5),
    "b": (296, 9.69e-3),
    "c": (463, 0.0),
    "d3": (1654, 2.94e-2),
    "d6": (2116, 0.994),
}
SEEDS = 6


def run_command(name):
    """The whole command, start-up included: its result, wall and CPU seconds, and peak memory in MB."""
    code = "import sys; from closepass_dashboard.cli import main; sys.exit(main())"
    command = [sys.executable, "-c", code, "robust", SCENARIOS / f"{name}.toml", "--format", "json"]
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        record = json.load(process.stdout)
        usage = os.wait4(process.pid, 0)[2]
    return record, time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def speed():
    run_command("a")
    rows = []
    for name, (paper_s, paper_pc) in PAPER.items():
        record, wall_s, cpu_s, megabytes = run_command(name)
        bounds = f"{record['pc_low']:.3g} to {record['pc_high']:.3g}"
        times = f"{wall_s:.1f}", f"{cpu_s:.1f}", f"{paper_s / wall_s:.0f}"
        rows.append((name.upper(), *times, f"{megabytes:.0f}", bounds, f"{paper_pc:.3g}"))
    header = (
        "instance",
        "wall (s)",
        "CPU (s)",
        "× the paper",
        "MB",
        "Pc",
        "paper's upper Pc",
    )
    print_table(header, rows)


def stability_and_search():
    rows = []
    for name in PAPER:
        scenario = load_scenario(SCENARIOS / f"{name}.toml")
        tracker = RobustFilter(scenario)
        tracker.observe(scenario.measurements)
        problem = tracker.model.problem()
        uppers = []
        for seed in range(SEEDS):
            solution = Solver(scenario.particles, seed).solve(problem)
            uppers.append(tracker.report(solution).pc_high)
        rows.append((name.upper(), f"{np.ptp(uppers) / np.mean(uppers):.1%}", *dense_grid(solution)))
    header = (
        "instance",
        f"range of {SEEDS} seeds' upper bounds",
        "grid points",
        "search / grid, upper",
    )
    print_table(header, rows)


def dense_grid(solution):
    """The particles' own estimate on a grid of the factors, wherever enough of them are effective."""
    problem = solution.linearised.problem
    if problem.planned:
        return "", ""
    points = grid(problem.log_limits.T, {2: 41, 4: 9}[len(problem.free)])
    estimates = solution.particles.estimate(points)
    found = solution.particles.estimate(solution.high.assumptions[None]).log_pc[0]
    return len(points), f"{np.exp(found - estimates.log_pc[estimates.rest_on(FEWEST_PARTICLES)].max()):.3f}"


def brute_force():
    rows = []
    for hours, hbr_m, count in ((1, 200.0, 60_000), (6, 1500.0, 15_000)):
        scenario = replace(short_pass(hours, hbr_m), particles=50_000)
        pc, error = brute_force_pc(scenario, count)
        ours = tracking_bounds(scenario).pc_high
        rows.append(
            (
                hours,
                f"{hbr_m:g}",
                pc_text(ours),
                f"{pc_text(pc)} ± {error:.1e}",
                f"{(ours - pc) / error:+.1f}",
            )
        )
    print_table(
        ("hours", "radius (m)", "filter", "direct Monte Carlo", "difference in standard errors"), rows
    )


if __name__ == "__main__":
    speed()
    stability_and_search()
    brute_force()
