"""Paying once, before the first analyst arrives, for what is slow only the first time."""

import gc

from closepass.common.progress import Progress
from closepass.workspace import Inbox
from closepass_dashboard.board import Board
from closepass_dashboard.listing import listings
from closepass_dashboard.resources import SAMPLES
from closepass_dashboard.shell.tabs import Section, make_view, tabs_of
from closepass_dashboard.state import State


def warm_up(inbox: Inbox, progress: Progress) -> None:
    """Compute the event list, then draw every view of a sample, which loads or compiles its kernels."""
    own = State(inbox)
    listings(inbox.catalog.events, own.settings, progress)
    own.close()
    state = State(Inbox(SAMPLES))
    board = Board(state)
    state.choose(board.listings[0].event.id, at_once=True)
    names = [*tabs_of(Section.EVENT), "overview"]
    for index, name in enumerate(names):
        progress(index / len(names), "Preparing the views")
        make_view(name, board).__panel__().get_root()
    state.close()
    # Every closed tab sets off a full collection. What is alive now stays so, and need not be walked.
    gc.collect()
    gc.freeze()
