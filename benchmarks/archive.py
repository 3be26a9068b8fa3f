"""A simulated archive of the size that a large operator keeps."""

from pathlib import Path

from closepass.simulation import cdm_text, random_conjunctions, simulate
from closepass.simulation.cdm_writer import SIMULATED_NOTICE

EVENTS = 10_000


def messages(count: int, seed: int = 0) -> list[str]:
    """One update of each of `count` events, without the notice that would keep it out of a workspace."""
    texts = (cdm_text(simulate(each)[-1]) for each in random_conjunctions(count, seed=seed))
    return [text.replace(SIMULATED_NOTICE, "For a benchmark.") for text in texts]


def write_archive(folder: Path) -> Path:
    folder.mkdir()
    for index, text in enumerate(messages(EVENTS)):
        (folder / f"{index}.cdm").write_text(text)
    return folder
