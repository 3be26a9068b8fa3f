"""A plot that is updated in place: building a Bokeh figure anew takes several times as long."""

from dataclasses import dataclass
from typing import Any

import holoviews as hv
import panel as pn
from bokeh.themes import Theme

from closepass_dashboard.background import Tab
from closepass_dashboard.plots.style import add_zoom_and_save, style_figure

# A view's main plots take up what a tall window has to spare; strips keep their height.
_GROWS_FROM_PX = 300
_AFTER_THE_WORDS_S = 0.03  # in which they are sent
# Panel would take a dark one from `theme` in the address, and keep it when the page turns light.
_NO_THEME = Theme(json={})


@dataclass
class _Theme:
    """HoloViews keeps a hook while its plot lives, so one that led back to the plot would leak both."""

    dark: bool

    def apply(self, plot: Any, _: Any) -> None:
        style_figure(plot.state, dark=self.dark)
        add_zoom_and_save(plot.state)


class LivePlot(pn.viewable.Viewer):
    """Shows one HoloViews element or overlay after another.

    The figure is kept for as long as the layers, their labels and the kinds of axes stay the same,
    so a plot function does best to return an empty layer rather than to leave one out.
    """

    def __init__(self, height: int = 420, *, dark: bool = False) -> None:
        super().__init__()
        self._height = height
        self._theme = _Theme(dark)
        self._shape: tuple[Any, ...] | None = None
        self._frames = hv.streams.Pipe()
        self._tab = Tab()
        self._waiting: hv.Element | hv.Overlay | None = None
        growing = {"min-height": f"calc({height}px + var(--cp-spare-height, 0px))"}
        self.pane = pn.pane.HoloViews(
            sizing_mode="stretch_width",
            height=height,
            margin=0,
            linked_axes=False,
            backend="bokeh",
            theme=_NO_THEME,
            styles=growing if height >= _GROWS_FROM_PX else {},
        )

    def __panel__(self) -> pn.pane.HoloViews:
        return self.pane

    def show(self, plot: hv.Element | hv.Overlay) -> None:
        """In a served page the words go first, and of plots that come in quick succession only the last."""
        is_scheduled, self._waiting = self._waiting is not None, plot
        if not self._tab.is_served:
            self._draw_waiting()
        elif not is_scheduled:
            self._tab.call_later(_AFTER_THE_WORDS_S, self._draw_waiting)

    def _draw_waiting(self) -> None:
        plot, self._waiting = self._waiting, None
        try:
            self._draw(plot)
        except Exception:
            self._shape = self.pane.object = None  # the last event's plot must not pass for this one's
            raise

    def _draw(self, plot: hv.Element | hv.Overlay) -> None:
        overlay = self._dressed(plot)
        shape = _shape(overlay)
        if shape == self._shape:
            self._frames.send(overlay)
            return
        self._shape = shape
        self._frames = hv.streams.Pipe(data=overlay)
        self.pane.object = hv.DynamicMap(lambda data: data, streams=[self._frames])

    def set_dark(self, dark: bool) -> None:
        changed, self._theme.dark = dark != self._theme.dark, dark
        if changed and self._shape is not None:
            self._frames.send(self._frames.data)

    def _dressed(self, plot: hv.Element | hv.Overlay) -> hv.Overlay:
        overlay = plot if isinstance(plot, hv.Overlay) else hv.Overlay([plot])
        own = overlay.opts.get("plot").kwargs
        defaults = {"show_grid": True, "title": ""} if overlay is plot else {}
        sizing = {
            "toolbar": "right",
            "active_tools": [],
            "responsive": True,
            "height": self._height,
            "shared_axes": False,
        }
        hooks = [*own.get("hooks", ()), self._theme.apply]
        overlay.get(0).opts(framewise=True)
        return overlay.opts(**(defaults | own | sizing | {"hooks": hooks}))


def _shape(overlay: hv.Overlay) -> tuple[Any, ...]:
    options = overlay.opts.get("plot").kwargs
    fixed = ("logx", "logy", "invert_xaxis", "invert_yaxis", "data_aspect", "legend_position")
    layers = [(type(layer), layer.label, *(dim.name for dim in layer.dimensions())) for layer in overlay]
    return (*layers, *(options.get(name) for name in fixed))
