"""Keep a plot's two axes at the same scale, or say in its title how far they are stretched.

This runs as JavaScript, because only the browser knows the plot's size in pixels. Python passes the region to
show in the figure's `tags`.
"""

from typing import Any

from bokeh.models import CustomJS

from closepass.numerics.arrays import Floats

_RESCALE = """
const [low, high, unit, isTrue] = figure.tags[0]
let width, height
try { [width, height] = [figure.inner_width, figure.inner_height] } catch { return }
if (!(width > 0 && height > 0)) return
const perPixel = [(high[0] - low[0]) / width, (high[1] - low[1]) / height]
if (isTrue) perPixel.fill(Math.max(...perPixel))
;[[figure.x_range, width], [figure.y_range, height]].forEach(([range, pixels], axis) => {
    const middle = (low[axis] + high[axis]) / 2, half = perPixel[axis] * pixels / 2
    const [start, end] = [middle - half, middle + half]
    range.setv({start, end, reset_start: start, reset_end: end})
})
const stretch = perPixel[0] * unit[0] / (perPixel[1] * unit[1])
const factor = Number(Math.max(stretch, 1 / stretch).toPrecision(2)).toLocaleString("en")
const direction = stretch > 1 ? "vertically" : "horizontally"
figure.title.text = factor == "1" ? "True scale" : `Stretched ${factor} times ${direction}`
"""


def keep_scale(plot: Any, _: Any, *, low: Floats, high: Floats, unit_m: Floats, true_scale: bool) -> None:
    """Fit the axes to a region whenever the plot is updated or resized. This is a HoloViews hook.

    `low` and `high` are the region's corners (x, y) in the plot's units, and `unit_m` is the length of each
    axis's unit in metres. With `true_scale`, one axis is extended so that both have the same scale.
    """
    figure = plot.state
    if not figure.tags:
        rescale = CustomJS(args={"figure": figure}, code=_RESCALE)
        for change in ("tags", "inner_width", "inner_height"):
            figure.js_on_change(change, rescale)
    # Every update resets the ranges, so the script must run again even if the region is the same.
    # Counting the updates makes sure that the tags change.
    update_count = figure.tags[1] + 1 if figure.tags else 0
    figure.tags = [[low.tolist(), high.tolist(), unit_m.tolist(), true_scale], update_count]
