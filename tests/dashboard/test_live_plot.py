import gc
import weakref

import holoviews as hv
from bokeh.document import Document

from closepass_dashboard.widgets.live_plot import LivePlot


def test_a_plot_that_is_no_longer_shown_is_freed():
    plot, document = LivePlot(), Document()
    plot.show(hv.Curve([1, 2]))
    root = plot.pane.get_root(document)
    plot.show(hv.Curve([2, 3]))
    getattr(plot.pane, "_cleanup")(root)  # noqa: B009, as Panel does when a tab closes
    gone = weakref.ref(plot)
    del plot, root, document
    gc.collect()
    assert gone() is None
