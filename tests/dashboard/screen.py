"""A view as its user meets it, without a browser: what is visible, by the words on it."""

import base64
import html
import re
from unittest import mock

import panel as pn
import param
from bokeh.models import Plot
from markupsafe import Markup

from closepass_dashboard.widgets.clickable import Clickable
from closepass_dashboard.widgets.file_drop import FileDrop

_BUTTON = re.compile(r'<button [^>]*?data-action="([^"]*)"[^>]*>(.*?)</button>', re.DOTALL)
_BLOCK_END = re.compile(r"(</(?:p|h\d|t[dh]|d[td]|li|div|button|summary)>|<br>)")


def text_of(fragment):
    return Markup(_BLOCK_END.sub(r"\1 ", fragment)).striptags()


class Screen:
    """Outside a browser, a `Job` or `Task` has finished by the time that its button returns."""

    def __init__(self, view):
        self.view, self._root = view, pn.panel(view) if isinstance(view, pn.Column) else view.__panel__()

    def shown(self, kind=pn.viewable.Viewable):
        """Every visible pane or widget of this kind, in reading order."""

        def walk(item):
            if item.visible and item.styles.get("content-visibility") != "hidden":
                yield item
                for child in getattr(item, "objects", ()):
                    yield from walk(child)

        return [item for item in walk(self._root) if isinstance(item, kind)]

    @property
    def html(self):
        panes = self.shown((pn.pane.HTML, Clickable))
        return "\n".join(each.html if isinstance(each, Clickable) else each.object or "" for each in panes)

    @property
    def text(self):
        return text_of(self.html)

    @property
    def finding(self):
        """The sentence that the view leads with."""
        return self._first("finding")

    @property
    def reason(self):
        """What stands in the place of the plots, or None."""
        return self._first("reason")

    @property
    def plots(self):
        """The HoloViews overlay in each visible plot."""
        panes = self.shown(pn.pane.HoloViews)
        return [pane.object.streams[0].data for pane in panes if pane.object is not None]

    def figures(self):
        """The visible plots as Bokeh draws them. This is slow, and fails if one cannot be drawn."""
        panes = [pane for pane in self.shown(pn.pane.HoloViews) if pane.object is not None]
        return [figure for pane in panes for figure in pane.get_root().select({"type": Plot})]

    def widget(self, label):
        """The widget with this label or placeholder, or else the only one whose label holds it."""
        widgets = self.shown((pn.widgets.Widget, FileDrop))
        found = [each for each in widgets if label in (each.label, getattr(each, "placeholder", None))]
        found = found or [each for each in widgets if label in each.label]
        assert len(found) == 1, f"{label!r} among {[each.label for each in widgets]}"
        return found[0]

    def set(self, label, value):
        """Type in a box (as text), move a slider, or tick."""
        widget = self.widget(label)
        assert not widget.disabled
        widget.param.update({name: value for name in ("value_input", "value") if name in widget.param})
        if "value_throttled" in widget.param:
            with param.edit_constant(widget):
                widget.value_throttled = value
        return self

    def choose(self, option):
        """Pick an option of a row of buttons or a menu, by its text."""
        widgets = self.shown(pn.widgets.Widget)
        menus = [each for each in widgets if option in getattr(each, "labels", ())]
        assert menus, f"{option!r} among {[getattr(each, 'labels', ()) for each in widgets]}"
        menus[0].value = menus[0].values[menus[0].labels.index(option)]
        return self

    def press(self, label, nth=0):
        """Press a button, or else the `nth` button of a `Clickable` whose text is, or holds, `label`."""
        if not any(label in each.label for each in self.shown(pn.widgets.Button)):
            actions = [
                (pane, html.unescape(name), text_of(content))
                for pane in self.shown(Clickable)
                for name, content in _BUTTON.findall(pane.html)
            ]
            found = [each for each in actions if each[2] == label] or [
                each for each in actions if label in each[2]
            ]
            if found:
                found[nth][0].act(found[nth][1])
                return self
        button = self.widget(label)
        assert not button.disabled
        button.clicks += 1
        return self

    def upload(self, label, *files):
        """Each file is a name and bytes."""
        pieces = [{"start": True}]
        for name, data in files:
            pieces += [{"name": name, "size": len(data)}, {"data": base64.b64encode(data).decode()}]
        assert self.widget(label).receive([*pieces, {"end": True}]) is None
        return self

    def download(self, label):
        """The bytes behind a download button."""
        content = self.widget(label).callback().getvalue()
        return content.encode() if isinstance(content, str) else content

    def saved(self, label):
        """Press a link or button of a `Clickable`, and return the bytes that it sends to the browser."""
        with mock.patch.object(Clickable, "download") as download:
            self.press(label)
        _, data = download.call_args.args
        return data

    def everything(self):
        """Return every visible text, label and option, with the data and the options of the plots."""
        widgets = self.shown(pn.widgets.Widget)
        words = [getattr(each, name, "") for each in widgets for name in ("label", "labels", "placeholder")]
        layers = [layer for plot in self.plots for layer in plot.traverse()]
        drawn = [(layer.label, layer.data, layer.opts.get().kwargs) for layer in layers]
        return f"{self.html} {words} {drawn}"

    def _first(self, css_class):
        found = re.search(f'<p class="{css_class}">(.*?)</p>', self.html, re.DOTALL)
        return found and text_of(found[1])
