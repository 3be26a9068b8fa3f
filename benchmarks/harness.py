"""What the benchmarks share: the reference data, a timer, and a Markdown table of results."""

import os
import time
from collections.abc import Callable, Iterable
from pathlib import Path

ROOT = Path(__file__).parents[1]


def reference_data() -> Path:
    folder = Path(os.environ.get("CLOSEPASS_REFERENCE_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        raise SystemExit(f"No reference data at {folder}: set CLOSEPASS_REFERENCE_DATA.")
    return folder


def best_seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The shortest wall time of `repeats` runs, after one that compiles and warms the caches."""
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def print_table(header: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
    names = list(header)
    for cells in (names, ["---"] * len(names), *rows):
        print("| " + " | ".join(map(str, cells)) + " |")
    print()
