"""The sample events by the name of their story, and their messages as if they were real."""

import re
from functools import cache

import closepass
from closepass.simulation.cdm_writer import SIMULATED_NOTICE
from closepass_dashboard import SAMPLES

# Runs as script in a page and as a formula in a spreadsheet, unless it is kept as text.
HOSTILE_NAME = "=1+1<img src=x onerror=window.ran=1></script>"


@cache
def sample_event(story):
    (event,) = closepass.load(SAMPLES / story).events
    return event


def as_real(story, secondary_name=None):
    """The story's messages, oldest first, without the notice that would keep them out of a workspace."""
    texts = [
        path.read_text().replace(SIMULATED_NOTICE, "For a test.")
        for path in sorted((SAMPLES / story).iterdir())
    ]
    if secondary_name:
        name = re.escape(sample_event(story).secondary.name)
        texts = [re.sub(rf"(OBJECT_NAME\s*= ){name}", rf"\g<1>{secondary_name}", text) for text in texts]
    return texts


def write_as_real(folder, story, secondary_name=None):
    folder.mkdir(parents=True, exist_ok=True)
    for index, text in enumerate(as_real(story, secondary_name)):
        (folder / f"{story}-{index:02d}.cdm").write_text(text)
    return folder
