"""The look that every plot shares. The data colours are mid-tones, which suit both light and dark themes."""

import math
from typing import Any

import holoviews as hv
import holoviews.plotting.bokeh
from bokeh.models import BoxZoomTool, HoverTool, PanTool, ResetTool, SaveTool, WheelZoomTool

from closepass.results.levels import Level

hv.Store.set_current_backend("bokeh")

# Red, yellow and green mean a level of risk and nothing else.
LEVEL_COLOURS = {
    Level.RED: "#e5484d",
    Level.YELLOW: "#d9a300",
    Level.GREEN: "#2fa36b",
    Level.UNKNOWN: "#8b8fa3",
}
BLUE, VIOLET, TEAL, PINK, BROWN, GREY = "#3b82f6", "#9d6bf0", "#14a3b8", "#d6589f", "#b07d4f", "#828c9b"

_FONT = "system-ui, sans-serif"
_COMMON_TOOLS = (BoxZoomTool, PanTool, ResetTool, SaveTool, WheelZoomTool)


def decade_ticks(low: float, high: float, most: int = 9) -> list[tuple[int, str]]:
    """Return ticks such as "1e-4" for an axis of log10 Pc, to pass as `xticks` or `yticks`.

    Decades are skipped as needed to leave about `most` intervals or fewer.
    """
    stride = next((step for step in (1, 2, 5, 10, 20) if high - low <= step * most), 50)
    decades = range(stride * math.ceil(low / stride), math.floor(high) + 1, stride)
    return [(decade, f"1e{decade}" if decade else "1") for decade in decades]


def style_figure(figure: Any, *, dark: bool) -> None:
    """Give a rendered Bokeh figure the page's fonts and colours."""
    if dark:
        text, muted, grid, surface = "#e4e8ef", "#9ba6b6", "#29313d", "#161b23"
    else:
        text, muted, grid, surface = "#1b2330", "#566173", "#e7eaf0", "#ffffff"
    figure.update(background_fill_color=surface, border_fill_color=surface, outline_line_color=grid)
    figure.output_backend = "canvas"  # HoloViews picks WebGL, which is slower for plots this small
    figure.toolbar.update(logo=None, autohide=True, active_scroll=None)
    # The size is given as 10pt because 13px is Bokeh's default, and HoloViews' theme replaces a default.
    figure.title.update(text_color=text, text_font=_FONT, text_font_size="10pt", text_font_style="bold")
    labels = {"major_label_text_color": muted, "major_label_text_font": _FONT, "major_tick_line_color": grid}
    for axis in figure.axis:
        axis.update(**labels, major_label_text_font_size="11px", minor_tick_line_color=None)
        axis.update(axis_line_color=grid, axis_label_text_color=muted, axis_label_text_font=_FONT)
        axis.update(axis_label_text_font_size="12px", axis_label_text_font_style="normal")
    for lines in figure.grid:
        lines.grid_line_color = grid
    for legend in figure.legend:
        legend.update(background_fill_color=surface, background_fill_alpha=0.85, border_line_color=None)
        legend.update(label_text_color=text, label_text_font=_FONT, label_text_font_size="11px")
        legend.update(padding=4, margin=4, spacing=6 if legend.orientation == "horizontal" else 0)
        legend.update(inactive_fill_color=surface, title_text_color=muted)
    for panel in figure.right:
        if type(panel).__name__ == "ColorBar":
            panel.update(**labels, background_fill_color=surface, bar_line_color=None, title_text_color=muted)
            panel.update(title_text_font=_FONT, title_text_font_style="normal")


def add_zoom_and_save(figure: Any) -> None:
    """Give a figure the standard buttons to zoom, pan, reset and save, and make a drag zoom.

    The buttons appear over the plot's corner while the pointer is on it.
    """
    if figure.toolbar_inner:  # this figure already has them
        return
    own = [tool for tool in figure.tools if not isinstance(tool, _COMMON_TOOLS)]
    for tool in own:
        tool.visible = not isinstance(tool, HoverTool)
    zoom = BoxZoomTool(match_aspect=figure.match_aspect)
    figure.toolbar.update(
        tools=[*own, zoom, PanTool(), ResetTool(), SaveTool(filename="closepass-plot")], active_drag=zoom
    )
    figure.update(toolbar_inner=True, toolbar_location="right")
