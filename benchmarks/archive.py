"""A simulated archive of the size that a large operator keeps."""

from itertools import islice
from pathlib import Path

from closepass.simulation import cdm_text, random_conjunctions, simulate
from closepass.simulation.cdm_writer import SIMULATED_NOTICE

EVENTS = 10_000


def messages(first: int, count: int) -> list[str]:
    """One update an event, without the notice that would keep it out of a workspace."""
    conjunctions = islice(random_conjunctions(first + count), first, None)
    return [
        cdm_text(simulate(each)[-1]).replace(SIMULATED_NOTICE, "For a benchmark.") for each in conjunctions
    ]


def write_archive(folder: Path) -> Path:
    folder.mkdir()
    for index, text in enumerate(messages(0, EVENTS)):
        (folder / f"{index}.cdm").write_text(text)
    return folder
