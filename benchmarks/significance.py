"""Speed, the exact test against simulation, and Elkantassi and Davison's tables 3 to 6 simulated afresh.

The published rates are read from the paper's text, in the `papers` folder beside the reference data.
The arguments `speed`, `exact_test`, `error_rates` and `tables` choose among the parts.
"""

import re
import sys
from collections.abc import Iterator
from itertools import product

import numpy as np

from benchmarks.harness import best_seconds, print_table, reference_data
from closepass.common.errors import Unavailable
from closepass.fleet import hard_body
from closepass.messages import load
from closepass.numerics.arrays import Floats
from closepass.probability import collision_risk
from closepass.significance import Significance, dense_curve, miss_p_value, miss_pivots, miss_significance
from tests.significance import paper, simulated, twins

# Of about 800 cells, chance alone takes none this far once in twenty runs.
LIMIT_STANDARD_ERRORS = 4.0
STATED_RATES, RATE_DRAWS = (0.025, 0.001), 10**5
PLANE_DRAWS, STATE_DRAWS = 10**6, 10**4


def published_blocks(text: str, table: int) -> Iterator[tuple[list[float], Floats]]:
    """Each setting of a table, with its three rows of percentages."""
    body = text.split(f"**Table {table}")[1].split("\nSE")[0]
    rows = [line.split("\t") for line in body.splitlines() if re.search(r"\t(\$[wr]|Wald)", line)]
    for first in range(0, len(rows), 3):
        label = re.sub(r"10\^\{?(-?\d)\}?", r"1e\1", rows[first][0].split("=")[-1])
        setting = [float(number) for number in label.strip("$() ").split(",")]
        yield setting, np.array([row[2:] for row in rows[first : first + 3]], dtype=float)


def simulated_block(table: int, setting: list[float], generator: np.random.Generator) -> Floats:
    if table < 5:
        state = paper.CASE_A if table == 3 else paper.CASE_B
        return paper.state_percentages(state, *setting, STATE_DRAWS, generator)
    factors = (setting[0], 1) if table == 5 else (1, setting[0])
    return paper.plane_percentages(*factors, PLANE_DRAWS, generator)


def tables() -> None:
    text = (reference_data().parent / "papers" / "elkantassi-davison-significance.txt").read_text("utf-8")
    generator = np.random.default_rng(0)
    totals, exceptions = [], []
    for table in (3, 4, 5, 6):
        draws, rates = (STATE_DRAWS, paper.STATE_RATES) if table < 5 else (PLANE_DRAWS, paper.PLANE_RATES)
        scores = []
        for setting, published in published_blocks(text, table):
            ours = simulated_block(table, setting, generator)
            score = paper.standard_errors_apart(ours, draws, published, draws)
            scores.append(score)
            if score.max() > LIMIT_STANDARD_ERRORS:
                row, column = worst = np.unravel_index(score.argmax(), score.shape)
                tail = "left" if column < len(rates) else "right"
                cell = f"{('Wald', 'r', 'r*')[row]}, {tail}, {100 * rates[column % len(rates)]:g}%"
                label = ", ".join(f"{number:g}" for number in setting)
                exceptions.append((table, label, cell, f"{published[worst]:g}", f"{ours[worst]:.4f}"))
        tails = np.split(np.array(scores) <= LIMIT_STANDARD_ERRORS, 2, axis=2)
        totals.append((table, *(f"{agrees.sum()} of {agrees.size}" for agrees in tails)))
    print_table(("table", "left-tail cells within 4 standard errors", "right-tail cells"), totals)
    print_table(("table", "row that differs", "its worst cell", "paper (%)", "here (%)"), exceptions)


def exact_test() -> None:
    """On the geometry of NASA's conjunctions, with the true miss at three places on the threshold."""
    generator, angles = np.random.default_rng(0), np.linspace(0, np.pi / 2, 3)
    geometries, gaps, overshoots = list(simulated.geometries(reference_data())), [], []
    for geometry in geometries:
        question = geometry.miss_m, geometry.cov_m2, geometry.threshold_m
        p = miss_p_value(*question)
        if p < 1e-20:  # the one with no plane, whose classic plane is too far out to simulate to 1%
            continue
        at_end = simulated.share_as_far(geometry, angles[-1], 2 * 10**6, generator)
        elsewhere = [simulated.share_as_far(geometry, at, 3 * 10**5, generator) for at in angles[:-1]]
        gaps.append(at_end / p - 1)
        overshoots.append(max(elsewhere) / p - 1)
    print(f"Simulated over exact p, on {len(gaps)} conjunctions: {min(gaps):+.2%} to {max(gaps):+.2%}.")
    print(f"With the true miss elsewhere on the threshold: {max(overshoots):+.2%} at most.\n")


def error_rates() -> None:
    generator, angles = np.random.default_rng(0), np.linspace(0, np.pi / 2, 3)
    geometries = simulated.geometries(reference_data())
    rates = [simulated.error_rates(each, STATED_RATES, RATE_DRAWS, generator, angles) for each in geometries]
    found, rows = np.array(rates), []
    for (tail, name), (index, stated) in product(enumerate(("wider", "closer")), enumerate(STATED_RATES)):
        own, error = found[:, :, tail, index], np.sqrt(stated * (1 - stated) / RATE_DRAWS)
        worst_place = f"{own.mean(axis=0).max():.3%}"
        rows.append(
            (name, f"{stated:.1%}", worst_place, f"{own.max():.3%}", f"{(own.max() - stated) / error:+.1f}")
        )
    print_table(("tail", "stated", "mean at the worst place", "highest of all", "in standard errors"), rows)


def speed() -> None:
    generator = np.random.default_rng(0)
    roots = generator.standard_normal((10**6, 2, 2)) * 10 ** generator.uniform(1, 4, (10**6, 1, 2))
    covs, misses = roots @ roots.mT + np.eye(2), (roots @ generator.normal(0, 2, (10**6, 2, 1)))[:, :, 0]
    million_s = best_seconds(lambda: miss_pivots(misses, covs, 20.0), 3)

    model, distances = paper.state_model(paper.CASE_A, 2, 3), np.linspace(1e3, 90e3, 200)
    curve_s = best_seconds(lambda: model.pivots(distances))
    polar_s = best_seconds(
        lambda: [twins.state_pivots(model.state, model.factor, at) for at in distances[::20]], 1
    )

    assessed = []
    for event in load(reference_data() / "nasa" / "conjunctions").events:
        risk = collision_risk(event.latest, hard_body(event.latest))
        try:
            miss_significance(event.latest, risk)
        except Unavailable:
            continue
        assessed.append((event.latest, risk))
    results = [miss_significance(*pair) for pair in assessed]
    each_s = [best_seconds(lambda pair=pair: miss_significance(*pair), 50) for pair in assessed]
    one_s = max(
        best_seconds(
            lambda each=each: miss_p_value(each.model.miss_m, each.model.cov_m2, each.threshold_m), 50
        )
        for each in results
    )
    batch_s = best_seconds(lambda: miss_p_value(misses[: 10**5], covs[: 10**5], 20.0), 3)

    def exact_curve(result: Significance) -> None:
        distances_m = dense_curve(result).distance_m
        for tail in ("wider", "closer"):
            miss_p_value(result.model.miss_m, result.model.cov_m2, distances_m, tail=tail)

    exact_s = max(best_seconds(lambda each=each: exact_curve(each)) for each in results)
    print_table(
        ("work", "time"),
        [
            ("one call of `miss_p_value` (slowest NASA event)", f"{one_s * 1e6:.1f} µs"),
            ("one p in a batch", f"{batch_s * 10:.2f} µs"),
            ("every curve of the view, both tails (slowest)", f"{exact_s * 1e3:.1f} ms"),
            (
                "a whole analysis (median; mean)",
                f"{np.median(each_s) * 1e6:.0f}; {np.mean(each_s) * 1e6:.0f} µs",
            ),
            ("a million plane cases through `miss_pivots`", f"{million_s:.2f} s"),
            ("a six-dimensional curve of 200 points", f"{curve_s * 1e3:.1f} ms"),
            ("the same by polar angles and SciPy (from 10 points)", f"{polar_s * 20e3:,.0f} ms"),
        ],
    )


if __name__ == "__main__":
    for part in (speed, exact_test, error_rates, tables):
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            part()
