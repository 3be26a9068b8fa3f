"""`closepass assess` as a user runs it: the first time, later, and on an archive. Takes about three minutes.

The archive is also given to the first release, taken from git, and to Orekit's parser.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

from benchmarks.archive import EVENTS, write_archive
from benchmarks.harness import ROOT, print_table, reference_data
from benchmarks.loading import orekit_seconds

FIRST_RELEASE = "64ce05d"


def run(*paths: object, **environment: str) -> tuple[float, float, str]:
    """Wall seconds, the peak of the memory of all its processes in MB, and standard error."""
    command = [sys.executable, "-m", "closepass_dashboard", "assess", *map(str, paths), "--format", "json"]
    start, peak_bytes = time.perf_counter(), 0
    with tempfile.TemporaryFile("w+") as errors:
        process = psutil.Popen(
            command, stdout=subprocess.DEVNULL, stderr=errors, env=os.environ | environment
        )
        while True:
            try:
                status = process.wait(0.5)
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
        return process.memory_full_info().pss  # a page that forked workers share counts once
    except psutil.NoSuchProcess:
        return 0


def first_release(folder: Path) -> str:
    """Its sources, as a value for PYTHONPATH."""
    folder.mkdir()
    sources = subprocess.run(["git", "archive", FIRST_RELEASE], cwd=ROOT, check=True, capture_output=True)
    subprocess.run(["tar", "-x", "-C", folder], input=sources.stdout, check=True)
    return os.pathsep.join(str(folder / package) for package in ("engine", "dashboard"))


def main() -> None:
    conjunctions = reference_data() / "nasa" / "conjunctions"
    one = min(conjunctions.iterdir())
    with tempfile.TemporaryDirectory() as scratch:
        first_s, _, _ = run(one, NUMBA_CACHE_DIR=f"{scratch}/kernels")
        archive, release = write_archive(Path(scratch, "archive")), first_release(Path(scratch, "release"))
        run(conjunctions)
        run(conjunctions, PYTHONPATH=release)
        later_s = min(run(one)[0] for _ in range(5))
        pairs = [(run(archive), run(archive, PYTHONPATH=release)) for _ in range(3)]
        (ours_s, ours_mb, _), (then_s, then_mb, _) = map(min, zip(*pairs, strict=True))
        peer_s = orekit_seconds(sorted(archive.iterdir()))
    rows = [
        ("One CDM, the first time, with no kernel compiled", f"{first_s:.1f} s"),
        ("One CDM, later", f"{later_s:.2f} s"),
        (f"{EVENTS:,} simulated events of one update", f"{ours_s:.1f} s, {ours_mb:,.0f} MB"),
        (
            f"The same by commit {FIRST_RELEASE}",
            f"{then_s:.1f} s, {then_mb:,.0f} MB: {then_s / ours_s:.2f} times ours",
        ),
        (
            "Orekit, only parsing them",
            f"{peer_s:.1f} s: {peer_s / ours_s:.2f} times ours" if peer_s else "absent",
        ),
    ]
    print_table(("`closepass assess --format json`", "Result"), rows)


if __name__ == "__main__":
    main()
