"""How fast messages load, and how time and memory grow with their number.

The files are NASA's real CDMs and one real ITRF message, each copy with another object, so each is an event.
The 100,000 files take 1 GB of temporary space and a few minutes; `--quick` stops at 10,000,
and at a tenth of the table as large as ESA's.
"""

import re
import resource
import subprocess
import sys
import tempfile
import time
from itertools import cycle, islice
from pathlib import Path

from benchmarks.harness import ROOT, best_seconds, print_table, reference_data
from closepass.messages import group, load, pair_key, read_bytes
from tests.messages.made_up import esa_record

FILE_COUNTS = (10_000, 30_000, 100_000)
FILES_PER_FOLDER = 1000
ESA_FULL_ROWS, ESA_FULL_COLUMNS = 162_634, 103
ESA_UPDATES_AN_EVENT = 12
_SECOND_DESIGNATOR = re.compile(r"(OBJECT2.*?OBJECT_DESIGNATOR *= *)\d+", re.DOTALL)


def write_messages(root: Path, count: int) -> list[Path]:
    data = reference_data()
    real = [
        *sorted(data.glob("nasa/conjunctions/*.cdm")),
        data / "formats/orekit/ION_SCV8_vs_STARLINK_1233.txt",
    ]
    folders = [root / f"{number:03}" for number in range(count // FILES_PER_FOLDER)]
    for folder in folders:
        folder.mkdir()
    for number, text in enumerate(islice(cycle(path.read_text() for path in real), count)):
        copy = _SECOND_DESIGNATOR.sub(rf"\g<1>{100_000 + number}", text)
        (folders[number // FILES_PER_FOLDER] / f"{number}.cdm").write_text(copy)
    return folders


def write_full_table(path: Path, count: int) -> None:
    """NASA's conjunctions in ESA's layout, repeated and padded to the width of its full table."""
    events = load(reference_data() / "nasa/conjunctions").events
    records = [esa_record(event.latest, 10.0) for event in events]
    padding = {f"column_{index}": "0.123456789012" for index in range(len(records[0]), ESA_FULL_COLUMNS)}
    with path.open("w") as stream:
        stream.write(",".join(records[0] | padding) + "\n")
        for number, record in enumerate(islice(cycle(records), count)):
            event, update = divmod(number, ESA_UPDATES_AN_EVENT)
            row = record | padding | {"event_id": event, "time_to_tca": 7 - update / 2}
            stream.write(",".join(map(str, row.values())) + "\n")


def measure_here(paths: list[str]) -> None:
    before_kb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    start_s, start_cpu_s = time.perf_counter(), time.process_time()
    catalog = load(paths)
    wall_s, cpu_s = time.perf_counter() - start_s, time.process_time() - start_cpu_s
    if catalog.rejected:
        raise SystemExit(str(catalog.rejected[0]))
    grown_mb = (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before_kb) / 1000
    print(wall_s, cpu_s, grown_mb, len(catalog.events))


def measure(paths: list[Path], repeats: int = 1) -> list[float]:
    """Wall seconds, CPU seconds, megabytes and events of the quickest load, each in a new process."""
    command = [sys.executable, "-m", "benchmarks.loading", "--measure", *map(str, paths)]
    runs = (
        subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout for _ in range(repeats)
    )
    return min([float(word) for word in output.split()] for output in runs)


def growth_table(folders: list[Path]) -> None:
    rows = []
    for count in FILE_COUNTS:
        if count <= len(folders) * FILES_PER_FOLDER:
            repeats = 3 if count == FILE_COUNTS[0] else 1
            wall_s, cpu_s, grown_mb, events = measure(folders[: count // FILES_PER_FOLDER], repeats)
            each = f"{1e6 * cpu_s / count:.0f} µs, {1000 * grown_mb / count:.1f} kB"
            rows.append((f"{events:,.0f}", f"{wall_s:.2f} s", f"{cpu_s:.2f} s", f"{grown_mb:.0f} MB", each))
    print_table(("KVN files", "wall", "CPU", "peak memory added", "CPU and memory a file"), rows)


def history_table(scratch: Path, count: int) -> None:
    wide = scratch / f"esa_layout_{count}_rows.csv"
    write_full_table(wide, count)
    rows = []
    for path in (
        reference_data() / "nasa/pc_histories.csv",
        reference_data() / "esa/kelvins_histories.csv",
        wide,
    ):
        wall_s, cpu_s, grown_mb, events = measure([path])
        size = f"{path.stat().st_size / 1e6:.1f} MB"
        rows.append(
            (path.name, size, f"{events:,.0f}", f"{wall_s:.2f} s", f"{cpu_s:.2f} s", f"{grown_mb:.0f} MB")
        )
    print_table(("history", "size", "events", "wall", "CPU", "peak memory added"), rows)


def orekit_seconds(files: list[Path]) -> float | None:
    """Orekit's parser alone: it converts no frame, so the stand-ins for its data files bear on nothing."""
    try:
        import orekit_jpype
    except ImportError:
        return None
    orekit_jpype.initVM()
    from java.util import ArrayList
    from jpype import JProxy
    from org.orekit.data import DataContext, DataSource
    from org.orekit.files.ccsds.ndm import ParserBuilder
    from org.orekit.time import DateComponents, OffsetModel

    context = DataContext.getDefault()
    leap_seconds = {"loadOffsets": lambda: ArrayList([OffsetModel(DateComponents(2017, 1, 1), 37)])}
    context.getTimeScales().addUTCTAIOffsetsLoader(
        JProxy("org.orekit.time.UTCTAIOffsetsLoader", leap_seconds)
    )
    body = JProxy("org.orekit.bodies.CelestialBody", {"getName": lambda: "Earth"})
    bodies = JProxy("org.orekit.bodies.CelestialBodyLoader", {"loadCelestialBody": lambda name: body})
    for name in ("Earth", "Moon", "Sun"):
        context.getCelestialBodies().addCelestialBodyLoader(name, bodies)
    builder = ParserBuilder()
    return best_seconds(
        lambda: [builder.buildCdmParser().parseMessage(DataSource(str(file))) for file in files], 3
    )


def comparison_table(folder: Path) -> None:
    files = sorted(folder.iterdir())
    ours_s = best_seconds(lambda: [read_bytes(file.name, file.read_bytes()) for file in files], 3)
    # A comment at its end keeps a message from the quick way.
    unusual = b"COMMENT End\n"
    full_s = best_seconds(lambda: [read_bytes(file.name, file.read_bytes() + unusual) for file in files], 3)
    peer_s = orekit_seconds(files)
    rows = [
        ("Closepass: read one file", f"{1e6 * ours_s / len(files):.0f} µs"),
        ("The same, if it is like none before", f"{1e6 * full_s / len(files):.0f} µs"),
        (
            "Orekit: parse one file",
            "not installed" if peer_s is None else f"{1e6 * peer_s / len(files):.0f} µs",
        ),
    ]
    print_table(("step", "wall"), rows)


def regrouping_table(folders: list[Path]) -> None:
    events = load(folders).events
    updates = [update for event in events for update in event.updates]
    ids = [event.id for event in events]
    touched = [update for update in updates if pair_key(update) == pair_key(updates[0])]
    rows = [
        (
            f"all {len(events):,} events, keeping their ids",
            f"{1e3 * best_seconds(lambda: group(updates, ids)):.0f} ms",
        ),
        (
            "the one pair that a new file touches",
            f"{1e3 * best_seconds(lambda: group(touched, ids[:1])):.3f} ms",
        ),
    ]
    print_table(("group again", "wall"), rows)


def main() -> None:
    if sys.argv[1:2] == ["--measure"]:
        measure_here(sys.argv[2:])
        return
    with tempfile.TemporaryDirectory() as scratch:
        quick = "--quick" in sys.argv
        folders = write_messages(Path(scratch), FILE_COUNTS[0 if quick else -1])
        # A new process starts from its parent's peak memory, so these come before anything is loaded here.
        growth_table(folders)
        history_table(Path(scratch), ESA_FULL_ROWS // (10 if quick else 1))
        regrouping_table(folders[: FILE_COUNTS[0] // FILES_PER_FOLDER])
        comparison_table(folders[0])


if __name__ == "__main__":
    main()
