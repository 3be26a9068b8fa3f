"""Each use of a private part of Panel or Bokeh: that it works, and what happens once that part has moved."""

import panel as pn
import pytest
from bokeh import models
from bokeh.document import Document

from closepass_dashboard import SAMPLES
from closepass_dashboard.desks import samples_desk
from closepass_dashboard.notebook import ShownInNotebooks
from closepass_dashboard.shell.frame import Frame
from closepass_dashboard.shell.model_graph import use_quick_walk
from closepass_dashboard.state import State
from closepass_dashboard.widgets.island import Island
from closepass_dashboard.widgets.text import Text


def test_the_quick_walk_finds_what_bokeh_finds_as_the_page_changes():
    state, document = State(samples_desk(SAMPLES / "stays-red", SAMPLES / "first-message")), Document()
    root = Frame(state, view="summary").layout.get_root(document)
    document.add_root(root)
    use_quick_walk(root)
    assert "references" in vars(root)
    for view in ("plane", "trend"):
        for event in state.catalog.events:
            state.view = view
            state.choose(event.id)
            assert set(document.models) == models.Model.references(root)


def test_bokeh_keeps_its_own_walk_if_it_stores_values_elsewhere():
    root = models.Column()
    del vars(root)["_unstable_themed_values"]
    use_quick_walk(root)
    assert "references" not in vars(root)


def test_an_island_is_a_plain_column_without_bokehs_pane(monkeypatch):
    assert type(Island().get_root().children[0]) is models.Pane
    monkeypatch.delattr(models, "Pane")
    assert isinstance(Island().get_root().children[0], models.Column)


def test_text_is_updated_by_panel_if_its_parts_have_other_names(monkeypatch):
    text = Text("first")
    model = text.pane.get_root()
    text.show("second")
    assert model.text == "second"
    monkeypatch.setattr(pn.pane.HTML, "_transform_object", lambda _, text: {"renamed": text})
    monkeypatch.setattr(pn.pane.HTML, "_update", lambda pane, _, model: model.update(text=f"{pane.object}!"))
    text.show("third")
    assert model.text == "third!"


def test_panel_is_loaded_into_a_notebook_only_if_it_tells_that_it_is_not(monkeypatch):
    loads = []

    def extension(**options):
        loads.append(options)

    monkeypatch.setattr(pn, "extension", extension)
    monkeypatch.setattr(pn.viewable.Viewer, "_repr_mimebundle_", lambda *_: "shown")
    show = getattr(ShownInNotebooks(), "_repr_mimebundle_")  # noqa: B009, as IPython calls it
    assert (show(), loads) == ("shown", [])
    vars(extension)["_loaded"] = False
    assert (show(), loads) == ("shown", [{"inline": True}])


def test_only_bokehs_harmless_error_at_a_second_close_is_kept_out_of_the_log():
    import logging
    from types import SimpleNamespace

    from bokeh.server.connection import ServerConnection
    from bokeh.server.views.ws import WSHandler

    from closepass_dashboard.serving.server import _is_not_closed_twice

    def is_logged(connection):
        with pytest.raises((AssertionError, AttributeError)) as caught:
            WSHandler.on_close(SimpleNamespace(close_code=None, close_reason=None, connection=connection))
        return _is_not_closed_twice(
            logging.makeLogRecord({"exc_info": (caught.type, caught.value, caught.tb)})
        )

    detached = ServerConnection.__new__(ServerConnection)
    detached._session = None
    assert [is_logged(detached), is_logged(object())] == [False, True]
