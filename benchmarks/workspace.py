"""The live desk with 10,000 served events: `python -m benchmarks.workspace`."""

import statistics
import tempfile
import threading
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmarks.harness import print_table
from closepass.desk import Desk
from closepass.messages import load
from closepass.simulation import cdm_text, random_conjunctions, simulate
from closepass.simulation.cdm_writer import SIMULATED_NOTICE
from closepass.workspace import Workspace

EVENTS = 10_000
ARRIVALS = 20


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def open_desk(directory: Path, *paths: Path) -> None:
    with Workspace(directory) as workspace:
        desk = Desk(*paths, workspace=workspace)
        assert (len(desk.catalog.events) if paths else workspace.index.event_count()) == EVENTS


def arrival_seconds(desk: Desk, path: Path, data: bytes) -> float:
    """From the start of writing a file until subscribers are told of its event."""
    announced = threading.Event()
    unsubscribe = desk.subscribe(lambda change: announced.set() if change.event_ids else None)
    waited = seconds(lambda: (path.write_bytes(data), announced.wait()))
    unsubscribe()
    return waited


def spread(times: list[float]) -> str:
    return f"median {statistics.median(times) * 1000:.0f} ms, longest {max(times) * 1000:.0f} ms"


def main(scratch: Path) -> None:
    # Without their notice, since the workspace does not store what is marked as simulated.
    messages = [
        cdm_text(simulate(conjunction)[0]).replace(SIMULATED_NOTICE, "For a benchmark.").encode()
        for conjunction in random_conjunctions(EVENTS + 2 * ARRIVALS)
    ]
    folder, directory = scratch / "served", scratch / "workspace"
    folder.mkdir()
    for number, data in enumerate(messages[:EVENTS]):
        (folder / f"{number}.cdm").write_bytes(data)
    rows = [
        ("Read the folder with `load`, for comparison", f"{seconds(lambda: load(folder)):.1f} s"),
        ("Serve it into a new workspace", f"{seconds(lambda: open_desk(directory, folder)):.1f} s"),
        ("Reopen the workspace alone", f"{seconds(lambda: open_desk(directory)):.1f} s"),
        ("Reopen it and serve the folder", f"{seconds(lambda: open_desk(directory, folder)):.1f} s"),
    ]
    with Workspace(directory) as workspace, Desk(folder, workspace=workspace, watch=True) as desk:
        dropped, uploaded = messages[EVENTS:-ARRIVALS], messages[-ARRIVALS:]
        arrivals = [arrival_seconds(desk, folder / f"new-{n}.cdm", data) for n, data in enumerate(dropped)]
        uploads = [seconds(partial(desk.add, "upload.cdm", data)) for data in uploaded]
        notes = [seconds(partial(desk.add_note, event, "Seen.")) for event in desk.catalog.events[:ARRIVALS]]
    rows += [
        ("A new file, until it is saved and announced", spread(arrivals)),
        ("An upload", spread(uploads)),
        ("A note", spread(notes)),
        ("Size on disk", f"{sum(file.stat().st_size for file in directory.iterdir()) / 1e6:.0f} MB"),
    ]
    print_table((f"With {EVENTS:,} single-update events", "measured"), rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
