"""The speed of `pc_2d` beside Orekit's Laas2015, and of the headline, on NASA's 39 conjunctions.

Orekit needs the `benchmarks` extra and a JDK. Pinning to cores needs Linux.
"""

import importlib.util
import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import numpy as np

import closepass
from benchmarks.harness import best_seconds, print_table, reference_data
from closepass.numerics.arrays import Floats
from closepass.probability import Encounter, collision_risk
from tests.probability.exact import hard_geometry
from tests.probability.published import Case, published_cases


@contextmanager
def cores(count: int) -> Iterator[None]:
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, sorted(allowed)[:count])
    try:
        yield
    finally:
        os.sched_setaffinity(0, allowed)


def arrays(planes: list[Encounter], count: int) -> tuple[Floats, ...]:
    """In random order, so that no branch can be learnt."""
    order = np.random.default_rng(0).integers(len(planes), size=count)
    return tuple(
        np.array([getattr(plane, name) for plane in planes])[order] for name in ("miss_m", "cov_m2", "hbr_m")
    )


def time_orekit(miss_m: Floats, cov_m2: Floats, hbr_m: Floats) -> tuple[float, Floats]:
    """Seconds a Pc inside the JVM, and the values. Orekit is handed the principal axes ready-made."""
    package = importlib.util.find_spec("orekit_jpype")
    if package is None or package.origin is None or not shutil.which("javac"):
        raise SystemExit("This benchmark needs a JDK and `pip install orekit-jpype`.")
    variances, axes = np.linalg.eigh(cov_m2)
    with tempfile.TemporaryDirectory() as folder:
        rows = Path(folder) / "rows.txt"
        np.savetxt(rows, np.column_stack([np.einsum("ni,nij->nj", miss_m, axes), np.sqrt(variances), hbr_m]))
        source, jars = Path(__file__).with_name("LaasTimer.java"), Path(package.origin).parent / "jars" / "*"
        printed = subprocess.run(
            ["java", "-cp", jars, source, rows], check=True, capture_output=True, text=True
        )
    seconds, *pcs = map(float, printed.stdout.split())
    return seconds, np.array(pcs)


def compare_pc_2d(planes: list[Encounter]) -> None:
    def seconds_each(batch: tuple, count: int, repeats: int) -> float:
        with cores(count):
            return best_seconds(partial(closepass.pc_2d, *batch), repeats) / np.size(batch[0]) * 2

    small, large = arrays(planes, 2000), arrays(planes, 1_000_000)
    orekit_s, orekit_pcs = time_orekit(*small)
    timings = [
        ("Orekit Laas2015, inside the JVM", orekit_s),
        ("`pc_2d`, 2,000 rows, one core", seconds_each(small, 1, 600)),
        ("`pc_2d`, 1,000,000 rows, one core", seconds_each(large, 1, 20)),
        ("`pc_2d`, 1,000,000 rows, two cores", seconds_each(large, 2, 20)),
        ("`pc_2d`, one encounter a call", seconds_each(tuple(each[0] for each in small), 1, 2000)),
    ]
    print_table(
        ["NASA's geometry", "ns a Pc", "Times Orekit's speed"],
        [(name, f"{seconds * 1e9:,.1f}", f"{orekit_s / seconds:.1f}") for name, seconds in timings],
    )
    close = np.isclose(closepass.pc_2d(*small), orekit_pcs, rtol=1e-6, atol=1e-30)
    print(f"Orekit's value is within 1e-6 of ours on {close.mean():.1%} of the rows.")
    hard_s = seconds_each((*hard_geometry(10_000, seed=0), 1.0), 1, 10)
    print(f"Over the whole range of the accuracy test, `pc_2d` takes {hard_s * 1e9:,.0f} ns a Pc.\n")


def time_headline(cases: list[Case]) -> None:
    factors = np.ones((20, 2))
    whole_s = np.array(
        [best_seconds(partial(collision_risk, each.update, each.risk.hbr), 50) for each in cases]
    )
    row_s = np.array([best_seconds(partial(each.risk.rescaled_many, factors), 5) for each in cases])
    kinds = np.array(["over time" if each.risk.window_s else f"`{each.risk.method}`" for each in cases])
    print_table(
        [
            "NASA's conjunctions (median µs)",
            "Count",
            "Headline with shared drag",
            "A row of `rescaled_many`",
        ],
        [
            (
                kind,
                (kinds == kind).sum(),
                f"{np.median(whole_s[kinds == kind]) * 1e6:,.0f}",
                f"{np.median(row_s[kinds == kind]) / len(factors) * 1e6:,.1f}",
            )
            for kind in np.unique(kinds)
        ],
    )


if __name__ == "__main__":
    conjunctions = published_cases(reference_data(), "conjunctions")
    compare_pc_2d([case.risk.classic for case in conjunctions])
    time_headline(conjunctions)
