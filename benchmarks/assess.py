"""`closepass assess` as a user runs it: the first time, later, and on an archive. Takes about two minutes."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

from benchmarks.archive import EVENTS, write_archive
from benchmarks.harness import print_table, reference_data


def run(*arguments: object, **environment: str) -> tuple[float, float, str]:
    """Wall seconds, the peak of the memory of all its processes in MB, and standard error."""
    command = [
        sys.executable,
        "-m",
        "closepass_dashboard",
        "assess",
        *map(str, arguments),
        "--format",
        "json",
    ]
    start, peak_bytes = time.perf_counter(), 0
    with tempfile.TemporaryFile("w+") as errors:
        process = psutil.Popen(
            command, stdout=subprocess.DEVNULL, stderr=errors, env=os.environ | environment
        )
        while True:
            try:
                status = process.wait(0.25)
                break
            except psutil.TimeoutExpired:
                peak_bytes = max(
                    peak_bytes, sum(map(_resident, [process, *process.children(recursive=True)]))
                )
        seconds = time.perf_counter() - start
        errors.seek(0)
        said = errors.read()
    if status:
        raise SystemExit(said)
    return seconds, peak_bytes / 1e6, said


def _resident(process: psutil.Process) -> int:
    try:
        return process.memory_info().rss
    except psutil.NoSuchProcess:
        return 0


def main() -> None:
    conjunctions = reference_data() / "nasa" / "conjunctions"
    one = min(conjunctions.iterdir())
    with tempfile.TemporaryDirectory() as scratch:
        first_s, _, said = run(one, NUMBA_CACHE_DIR=f"{scratch}/one")
        all_s, _, _ = run(conjunctions, NUMBA_CACHE_DIR=f"{scratch}/all")
        run(conjunctions)
        later_s = min(run(one)[0] for _ in range(5))
        archive_s, archive_mb, _ = run(write_archive(Path(scratch, "archive")))
    announced = "says that it is compiling" if "Compiling" in said else "silent"
    rows = [
        ("First run, one CDM, no kernel cached", f"{first_s:.1f} s; {announced}", "30 s"),
        ("First run, NASA's 39, which need every method", f"{all_s:.1f} s", "30 s"),
        ("Later runs, one CDM", f"{later_s:.2f} s", "2 s"),
        (
            f"{EVENTS:,} simulated events of one update",
            f"{archive_s:.1f} s, {archive_mb:,.0f} MB",
            "30 s, 1 GB",
        ),
    ]
    print_table(("`closepass assess --format json`", "Result", "Target"), rows)


if __name__ == "__main__":
    main()
