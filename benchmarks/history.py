"""A year of a 50-satellite fleet, 200,000 CDMs: `python -m benchmarks.history [FOLDER]`.

The workspace takes two minutes to build, and 2 GB. It is kept in FOLDER, if one is given, for the next run.
"""

import re
import sqlite3
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from itertools import count, islice
from pathlib import Path

import psutil

from benchmarks.harness import print_table
from closepass.desk import Desk
from closepass.simulation import cdm_text, random_conjunctions, simulate
from closepass.simulation.cdm_writer import SIMULATED_NOTICE
from closepass.workspace import Arrival, Workspace
from closepass.workspace.records import UPLOADED, checksum

MESSAGES = 200_000
EVENTS_A_DAY, UPDATES = 55, 10
DAYS_AHEAD = 7
PARSED = 4_000  # the newest messages, among which are all that a start loads
STARTS = 3
_READING_BYTES = 4_000
_HEADING = re.compile(r"SIM_(\d+)_(\d+)_.*\nTCA += (\S+)")
_DAY = re.compile(r"\b\d{4}-\d\d-\d\d(?=T)")


def messages(now: datetime) -> Iterator[tuple[datetime, bytes]]:
    """One day's simulated events, repeated with other secondaries on every day from next week back."""
    stories = [
        simulate(replace(each, repeats=())) for each in random_conjunctions(EVENTS_A_DAY, updates=UPDATES)
    ]
    texts = {
        each: cdm_text(each).replace(SIMULATED_NOTICE, "For a benchmark.") for s in stories for each in s
    }
    numbers = count(100_000)
    for days_back in count(-DAYS_AHEAD):
        for story in stories:
            shift = now.date() - story[-1].tca.date() - timedelta(days=days_back)
            secondary = rf"(?<=[ _]){story[0].secondary.id}(?=[\n_])", str(next(numbers))
            for update in (each for each in story if each.created + shift < now):
                text = _DAY.sub(lambda day, by=shift: str(date.fromisoformat(day[0]) + by), texts[update])
                yield update.created + shift, re.sub(*secondary, text).encode()


def build(directory: Path) -> None:
    with Workspace(directory) as workspace, workspace.transaction():
        for number, (made, data) in enumerate(islice(messages(datetime.now(UTC)), MESSAGES)):
            workspace.add_file(Arrival(checksum(data), len(data), f"{number}.cdm", UPLOADED, made), data)
    index_the_older(directory)


def index_the_older(directory: Path) -> None:
    """Parsing them all would take minutes, so they are indexed as an earlier release would leave them.

    Their cached readings have the usual size and are out of date. The first start indexes the newest.
    """
    files = "SELECT sha256, received, substr(data, 1, 600) FROM arrivals JOIN contents USING (sha256)"
    events: dict[str, list[tuple[datetime, float]]] = {}
    with closing(sqlite3.connect(directory / "closepass.sqlite")) as database, database:
        database.execute("PRAGMA cache_size = -500000")
        for sha256, received, head in database.execute(f"{files} WHERE id > ? ORDER BY id", (PARSED,)):
            first, second, stated = _HEADING.search(head.decode()).groups()
            pair, tca = f"{first}-{second}", datetime.fromisoformat(f"{stated}Z")
            events.setdefault(pair, []).append((tca, datetime.fromisoformat(received).timestamp()))
            part = sha256, pair, tca.timestamp(), _READING_BYTES
            database.execute("REPLACE INTO parts VALUES (?1, ?2, ?3, ?3, 0, '', zeroblob(?4))", part)
        for pair, updates in events.items():
            event_id, ids = f"{pair}-{updates[0][0]:%Y%m%dT%H%M%S}", pair.split("-")
            words = " ".join([event_id.lower(), *(f"sim_{pair}_{tca:%Y%m%dt%H%M%S}" for tca, _ in updates)])
            row = event_id, pair, updates[-1][0].timestamp(), updates[-1][1], *ids, len(updates), words
            database.execute("REPLACE INTO events VALUES (?1, ?2, ?3, ?4, ?5, ?5, ?6, ?6, ?7, ?8)", row)
            database.execute("REPLACE INTO event_ids VALUES (?, ?)", (event_id, pair))
        database.execute("DELETE FROM unindexed WHERE sha256 IN (SELECT sha256 FROM parts)")


def start(directory: Path, nothing: Path) -> tuple[float, float, str]:
    """The seconds until `serve` listens, its megabytes then, and what it serves."""
    command = [sys.executable, "-m", "closepass_dashboard", "serve", nothing, "--workspace", directory]
    began = time.perf_counter()
    with subprocess.Popen(
        [*command, "--port", "0"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as server:
        line = server.stdout.readline().decode()
        found = time.perf_counter() - began, psutil.Process(server.pid).memory_info().rss / 1e6
        server.kill()
    return *found, re.search(r"[\d,]+ events?", line)[0]


def milliseconds(work: Callable[[str], object], arguments: list[str]) -> str:
    times = []
    for argument in arguments:
        began = time.perf_counter()
        assert work(argument)
        times.append(time.perf_counter() - began)
    return f"{statistics.median(times) * 1000:.0f} ms"


def main(scratch: Path) -> None:
    full, empty, nothing = scratch / "year", scratch / "empty", scratch / "served"
    nothing.mkdir(parents=True, exist_ok=True)
    if not full.exists():
        build(full)
    runs = [(start(empty, nothing), start(full, nothing)) for _ in range(STARTS)]
    bare, year = (min(each) for each in zip(*runs, strict=True))
    rows = [
        ("Start with an empty workspace", f"{bare[0]:.1f} s, {bare[1]:.0f} MB"),
        (f"Start with the year, showing {year[2]}", f"{year[0]:.1f} s, {year[1]:.0f} MB"),
        ("Ratio of the times", f"{year[0] / bare[0]:.2f}"),
    ]
    with Workspace(full) as workspace:
        desk = Desk(workspace=workspace)
        old = desk.inbox.search(limit=desk.inbox.past_count)[::1000]
        rows += [
            ("Search past events", milliseconds(desk.inbox.search, [each.secondary_id for each in old])),
            ("Load a past event", milliseconds(desk.recall, [each.id for each in old])),
            ("Size on disk", f"{(full / 'closepass.sqlite').stat().st_size / 1e9:.1f} GB"),
        ]
    print_table((f"With {MESSAGES:,} CDMs stored", "measured"), rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(sys.argv[1] if len(sys.argv) > 1 else name))
