"""A plot that is updated in place, because building a new Bokeh figure takes several times as long."""

from dataclasses import dataclass
from typing import Any

import holoviews as hv
import panel as pn
from bokeh.themes import Theme

from closepass_dashboard.background import Tab
from closepass_dashboard.plots.style import add_zoom_and_save, style_figure

# A plot at least this high grows to use the spare height of a tall window. Lower ones keep their height.
_GROWS_FROM_PX = 300
_DRAW_DELAY_S = 0.03  # long enough for the view's text to be sent first
# Without this, Panel takes a dark theme from `theme` in the URL, and keeps it when the page turns light.
_NO_THEME = Theme(json={})


@dataclass
class _StyleHook:
    """The HoloViews hook that styles a figure for the light or dark theme.

    It is kept apart from `LivePlot` on purpose. HoloViews holds a hook for as long as its plot lives, so a
    hook that referred back to the plot would keep both in memory for ever.
    """

    dark: bool

    def apply(self, plot: Any, _: Any) -> None:
        style_figure(plot.state, dark=self.dark)
        add_zoom_and_save(plot.state)


class LivePlot(pn.viewable.Viewer):
    """A pane that shows one HoloViews element or overlay after another, reusing its figure.

    The figure is reused for as long as the layers, their labels and the kinds of axes stay the same. A plot
    function should therefore return an empty layer, and not leave one out.
    """

    def __init__(self, height: int = 420, *, dark: bool = False) -> None:
        super().__init__()
        self._height = height
        self._style = _StyleHook(dark)
        self._structure: tuple[Any, ...] | None = None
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
        """Replace the plot.

        A served page draws it after a short delay, so that the view's text arrives first. If several plots
        come within that delay, only the last is drawn.
        """
        is_scheduled, self._waiting = self._waiting is not None, plot
        if not self._tab.is_served:
            self._draw_waiting()
        elif not is_scheduled:
            self._tab.call_later(_DRAW_DELAY_S, self._draw_waiting)

    def _draw_waiting(self) -> None:
        plot, self._waiting = self._waiting, None
        try:
            self._draw(plot)
        except Exception:
            # Clear the pane, or the previous event's plot could be mistaken for this one's.
            self._structure = self.pane.object = None
            raise

    def _draw(self, plot: hv.Element | hv.Overlay) -> None:
        overlay = self._with_standard_options(plot)
        structure = _structure(overlay)
        if structure == self._structure:
            self._frames.send(overlay)
            return
        self._structure = structure
        self._frames = hv.streams.Pipe(data=overlay)
        self.pane.object = hv.DynamicMap(lambda data: data, streams=[self._frames])

    def set_dark(self, dark: bool) -> None:
        changed, self._style.dark = dark != self._style.dark, dark
        if changed and self._structure is not None:
            self._frames.send(self._frames.data)

    def _with_standard_options(self, plot: hv.Element | hv.Overlay) -> hv.Overlay:
        """Return the plot as an overlay, with the size, toolbar and style that every live plot has."""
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
        hooks = [*own.get("hooks", ()), self._style.apply]
        overlay.get(0).opts(framewise=True)
        return overlay.opts(**(defaults | own | sizing | {"hooks": hooks}))


def _structure(overlay: hv.Overlay) -> tuple[Any, ...]:
    """Return what must stay the same between two overlays for them to share a figure."""
    options = overlay.opts.get("plot").kwargs
    fixed = ("logx", "logy", "invert_xaxis", "invert_yaxis", "data_aspect", "legend_position")
    layers = [(type(layer), layer.label, *(dim.name for dim in layer.dimensions())) for layer in overlay]
    return (*layers, *(options.get(name) for name in fixed))
