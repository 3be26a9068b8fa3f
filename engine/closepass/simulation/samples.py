"""Write the sample data: the sample events' messages, a residual table, and the profile fitted to it."""

from dataclasses import replace
from pathlib import Path

from closepass.batch import IN_PROCESS
from closepass.messages import read_residuals
from closepass.realism import fit_profiles
from closepass.simulation.cdm_writer import write_messages
from closepass.simulation.residuals import residuals_csv
from closepass.simulation.stories import STORIES
from closepass.simulation.updates import simulate

_STORIES_WITH_RESIDUALS = ("reclassified", "stays-red", "thirty-updates")
_HORIZONS_DAYS = (2.0, 5.0)
_ROWS_PER_HORIZON = 400


def write_samples(folder: Path) -> None:
    """Write `messages/`, `residuals.csv` and `profile.json` in `folder`.

    Older simulated messages in a sample event's folder are deleted. Other files are left alone.
    """
    for name, (conjunction, encoding, frame, related) in STORIES.items():
        event_folder = folder / "messages" / name
        updates = list(simulate(conjunction))
        for number, other in enumerate(related, 2):
            updates += [replace(each, message_id=f"{each.message_id}_{number}") for each in simulate(other)]
        written = write_messages(event_folder, updates, encoding, frame)
        for stale in set(event_folder.glob("SIM_*")).difference(written):
            stale.unlink()
    conjunctions = [STORIES[name].conjunction for name in _STORIES_WITH_RESIDUALS]
    objects = [(conjunction.secondary, conjunction.orbit) for conjunction in conjunctions]
    table = residuals_csv(objects, _HORIZONS_DAYS, _ROWS_PER_HORIZON, seed=0).encode()
    (folder / "residuals.csv").write_bytes(table)
    fit_profiles([read_residuals("residuals.csv", table)], workers=IN_PROCESS).save(folder / "profile.json")
