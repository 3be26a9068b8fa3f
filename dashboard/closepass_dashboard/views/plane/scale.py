"""Keep a plot's two axes at one scale, or say how far they are stretched. Only the browser knows its size."""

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


def keep_scale(plot: Any, _: Any, *, low: Floats, high: Floats, unit_m: Floats, true: bool) -> None:
    """A HoloViews hook. The corners `low` and `high` are in the plot's units, each `unit_m` metres long."""
    figure = plot.state
    if not figure.tags:
        rescale = CustomJS(args={"figure": figure}, code=_RESCALE)
        for change in ("tags", "inner_width", "inner_height"):
            figure.js_on_change(change, rescale)
    # Every update resets the ranges, so the count makes the tags change even when the corners do not.
    figure.tags = [
        [low.tolist(), high.tolist(), unit_m.tolist(), true],
        figure.tags[1] + 1 if figure.tags else 0,
    ]
