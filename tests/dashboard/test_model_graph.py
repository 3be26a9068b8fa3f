from bokeh.document import Document
from bokeh.model import Model

from closepass.workspace import Inbox
from closepass_dashboard import SAMPLES
from closepass_dashboard.shell.frame import Frame
from closepass_dashboard.shell.model_graph import use_quick_walk
from closepass_dashboard.state import State


def test_the_quick_walk_finds_what_bokeh_finds_as_the_page_changes():
    state, document = State(Inbox(SAMPLES / "stays-red", SAMPLES / "first-message")), Document()
    root = Frame(state, event_id=None, view="summary").layout.get_root(document)
    document.add_root(root)
    use_quick_walk(root)
    assert "references" in vars(root)
    for view in ("plane", "trend", "robust"):
        for event in state.catalog.events:
            state.view = view
            state.choose(event.id)
            assert set(document.models) == Model.references(root)
