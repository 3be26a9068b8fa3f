"""Doing whatever is slow only the first time, before the first analyst arrives."""

import gc

from closepass.common.progress import Progress
from closepass.desk import Desk
from closepass_dashboard.board import Board
from closepass_dashboard.desks import desk_to_show, samples_desk
from closepass_dashboard.resources import SAMPLES
from closepass_dashboard.shell.tabs import Section, make_view, tabs_of
from closepass_dashboard.state import State


def warm_up(desk: Desk, progress: Progress) -> None:
    """Compute the event list, then draw every view of a sample, which loads or compiles its kernels."""
    for assessment in desk_to_show(desk).assess_all(progress=progress):
        _ = assessment.advice
    state = State(samples_desk(SAMPLES))
    board = Board(state)
    state.choose(board.assessments[0].id, at_once=True)
    names = [*tabs_of(Section.EVENT), "overview"]
    for index, name in enumerate(names):
        progress(index / len(names), "Preparing the views")
        make_view(name, board).__panel__().get_root()
    state.close()
    # Every closed tab starts a full garbage collection. What exists now is never freed, so freezing it
    # spares those collections from searching it.
    gc.collect()
    gc.freeze()
