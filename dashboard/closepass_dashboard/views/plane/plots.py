"""The plot of the conjunction plane: the hard body, the estimated miss and its error cloud.

The hard body is at the origin, and the x axis lies along the long axis of the error ellipse. Points are
arrays of (x, y) in metres. They are divided by `unit_m`, the length of each axis's unit, to be drawn.
"""

from enum import StrEnum
from functools import partial
from typing import Any

import holoviews as hv
import numpy as np

from closepass.assessment import Assessment
from closepass.numerics.arrays import Floats
from closepass.probability import Cloud, error_cloud
from closepass.probability.checks.cloud import CONTOUR_SIGMAS
from closepass.results.wording import distance_text, duration_text, pc_text
from closepass_dashboard.plots.style import BLUE, BROWN, GREY, PINK
from closepass_dashboard.views.plane.scale import keep_scale

# How many earlier updates are drawn with an ellipse, and how many as a point.
# More ellipses than this would hide the current one.
_EARLIER_ELLIPSES, _EARLIER_MISSES = 5, 30
_KILOMETRES_FROM_M = 3000.0
_USUAL_ASPECT = 1.6
_DISC = np.exp(1j * np.linspace(0, 2 * np.pi, 73))
_AXES = ["along", "across"]


class Scale(StrEnum):
    """The ways to scale the plot. Each value is the label of a button."""

    FIT = "Fit to view"
    TRUE = "True scale"
    DISC = "Zoom to disc"


def event_cloud(assessment: Assessment) -> Cloud:
    """Return the error cloud of the update that sets the colour, with recent updates of its series.

    Raises `Unavailable` if that update lacks the states or covariances for a cloud.
    """
    updates = assessment.colour.history.updates[-1 - _EARLIER_MISSES : -1]
    earlier = (assessment.colour.result_of(update) for update in updates)
    return error_cloud(assessment.headline.risk, ((each.days_to_tca, each.risk) for each in earlier))


def small_plane_plot(cloud: Cloud) -> hv.Overlay:
    """Draw the plane for the summary: stretched to fit, with short axis labels and no text inside."""
    plot = plane_plot(cloud)
    options = plot.opts.get("plot").kwargs
    x_unit, y_unit = (options[label].split()[-1] for label in ("xlabel", "ylabel"))
    small = {"xlabel": f"Along {x_unit}", "ylabel": f"Across {y_unit}", "xticks": 4, "yticks": 3}
    return hv.Overlay([layer for layer in plot if not isinstance(layer, hv.Labels)]).opts(**options | small)


def plane_plot(cloud: Cloud, scale: Scale = Scale.FIT) -> hv.Overlay:
    """Draw the hard body, the miss, its error contours or sampled misses, and the earlier updates."""
    low_m, high_m = _bounds(cloud, scale)
    is_stretched = scale is Scale.FIT
    in_km = np.maximum(high_m, -low_m) >= _KILOMETRES_FROM_M
    if not is_stretched:
        in_km[:] = in_km.any()  # axes at the same scale need the same unit
    unit_m = np.where(in_km, 1000.0, 1.0)
    x_unit, y_unit = np.where(in_km, "km", "m")
    low, high = low_m / unit_m, high_m / unit_m
    samples = hv.Points(cloud.samples_m / unit_m, _AXES).opts(color=BLUE, size=3, alpha=0.35, line_alpha=0)
    layers = [_areas(cloud, unit_m), _lines(cloud, unit_m), samples, _marks(cloud, unit_m)]
    return hv.Overlay([*layers, _labels(cloud, low_m, high_m, unit_m)]).opts(
        xlim=(low[0], high[0]),
        ylim=(low[1], high[1]),
        xlabel=f"Miss along the long axis of the errors ({x_unit})",
        ylabel=f"Miss across it ({y_unit})",
        title="Stretched to fit" if is_stretched else "True scale",
        show_legend=False,
        hooks=[partial(keep_scale, low=low, high=high, unit_m=unit_m, true_scale=not is_stretched)],
    )


def _bounds(cloud: Cloud, scale: Scale) -> tuple[Floats, Floats]:
    """Return the lower and upper corners, in metres, of the region that must be in view."""
    if scale is Scale.DISC:
        nearest_m = np.hypot(*np.vstack([*cloud.contours_m[:1], cloud.samples_m, cloud.miss_m]).T).min()
        half_m = np.full(2, np.clip(1.6 * nearest_m, 3 * cloud.hbr_m, 12 * cloud.hbr_m))
        return -half_m, half_m
    disc_m = np.array([[-1, -1], [1, 1]]) * cloud.hbr_m
    earlier_m = [each.miss_m for each in cloud.earlier[-2:]]
    bulk_m = _bulk(cloud.samples_m) if len(cloud.samples_m) else disc_m
    points_m = np.vstack([disc_m, cloud.miss_m, *cloud.contours_m, bulk_m, cloud.classic_m, *earlier_m])
    low_m, high_m = np.nanmin(points_m, axis=0), np.nanmax(points_m, axis=0)
    margin_m = np.array([0.08, 0.1]) * (high_m - low_m)
    middle_m, half_m = (low_m + high_m) / 2, (high_m - low_m) / 2 + margin_m
    if scale is Scale.TRUE:
        half_m = np.maximum(half_m, half_m[::-1] / _USUAL_ASPECT)
    return middle_m - half_m, middle_m + half_m


def _bulk(samples_m: Floats) -> Floats:
    """Return the lower and upper corners of the main group of sampled misses.

    Outliers, or a second group far away, are left out because they would squeeze the main group into a line.
    """
    least_m, lower_m, upper_m, most_m = np.quantile(samples_m, [0.04, 0.25, 0.75, 0.96], axis=0)
    reach_m = 3 * (upper_m - lower_m)
    return np.array([np.maximum(least_m, lower_m - reach_m), np.minimum(most_m, upper_m + reach_m)])


def _path(points: Floats, **style: Any) -> dict[str, Any]:
    """Return one polygon or line with its style, in the form that HoloViews takes."""
    return {"along": points[:, 0], "across": points[:, 1], **style}


def _areas(cloud: Cloud, unit_m: Floats) -> hv.Polygons:
    """Draw the filled error contours, widest first, and the hard-body disc on top."""
    disc_m = cloud.hbr_m * np.column_stack([_DISC.real, _DISC.imag])
    shapes = [_path(contour / unit_m, colour=BLUE, fill=0.13) for contour in reversed(cloud.contours_m)]
    shapes.append(_path(disc_m / unit_m, colour=PINK, fill=0.45))
    return hv.Polygons(shapes, _AXES, ["colour", "fill"]).opts(
        fill_color="colour", line_color="colour", fill_alpha="fill", line_width=1.2
    )


def _fading(count: int) -> Floats:
    """Return the opacity of each of `count` earlier updates, oldest and faintest first."""
    return 0.15 + 0.6 * 0.7 ** np.arange(count)[::-1]


def _lines(cloud: Cloud, unit_m: Floats) -> hv.Contours:
    """Draw the earlier ellipses, the trail of their misses, the classic ellipse and the miss vector."""
    recent = cloud.earlier[-_EARLIER_ELLIPSES:]
    trail_m = np.array([*(each.miss_m for each in recent), cloud.miss_m])
    lines = [
        (each.contour_m, GREY, 0.7 * alpha, 1.0)
        for each, alpha in zip(recent, _fading(len(recent)), strict=True)
    ]
    lines += [
        (trail_m, GREY, 0.5, 1.0),
        (cloud.classic_m, BROWN, 1.0, 1.5),
        (np.array([np.zeros(2), cloud.miss_m]), PINK, 0.9, 1.5),
    ]
    shapes = [
        _path(points / unit_m, colour=colour, opacity=opacity, width=width)
        for points, colour, opacity, width in lines
        if len(points) > 1
    ]
    return hv.Contours(shapes, _AXES, ["colour", "opacity", "width"]).opts(
        color="colour", line_alpha="opacity", line_width="width"
    )


def _marks(cloud: Cloud, unit_m: Floats) -> hv.Points:
    """Draw a point for each update's miss, and a ring at the origin.

    The ring shows where the hard body is when its disc is smaller than a pixel.
    """
    marks = [
        (
            each.miss_m,
            f"Update at {duration_text(each.days_to_tca)} to TCA, Pc {pc_text(each.pc)}",
            GREY,
            6,
            alpha,
        )
        for each, alpha in zip(cloud.earlier, _fading(len(cloud.earlier)), strict=True)
    ]
    marks.append((cloud.miss_m, "This update", BLUE, 9, 1.0))
    rows = [
        (*miss / unit_m, f"{name}: miss {distance_text(np.hypot(*miss))}", *style)
        for miss, name, *style in marks
    ]
    rows.append((0.0, 0.0, f"Hard body: radius {distance_text(cloud.hbr_m)}", PINK, 13, 0.0))
    return hv.Points(rows, _AXES, ["what", "colour", "size", "fill"]).opts(
        color="colour",
        size="size",
        fill_alpha="fill",
        line_width=1.5,
        tools=["hover"],
        hover_tooltips="@what",
    )


def _labels(cloud: Cloud, low_m: Floats, high_m: Floats, unit_m: Floats) -> hv.Labels:
    """Label the disc, the miss and the far end of each contour. A label that would overlap is left out."""
    span_m = high_m - low_m
    # The offset of one line of text, pointing away from the x axis on the side of the miss.
    line_m = np.array([0.0, 0.035 * span_m[1] * (1 if cloud.miss_m[1] >= 0 else -1)])
    wanted = [
        (-line_m - np.sign(line_m) * cloud.hbr_m, "hard body", PINK),
        (cloud.miss_m + line_m, "miss", BLUE),
    ]
    away_from_disc = 1 if cloud.miss_m[0] > 0 else -1
    for sigmas, contour_m in zip(CONTOUR_SIGMAS, cloud.contours_m, strict=False):
        spot_m = contour_m[np.nanargmax(away_from_disc * contour_m[:, 0])]
        is_out_of_view = ((spot_m < low_m) | (spot_m > high_m)).any()
        if is_out_of_view:
            spot_m = _crossing(contour_m, 0.7 * high_m[0], spot_m)
        outward_m = np.array([np.sign(spot_m[0] - cloud.miss_m[0]) * 0.017 * span_m[0], 0.0])
        wanted.append((spot_m + outward_m + 0.6 * line_m, f"{sigmas}σ", BLUE))

    labels: list[tuple[Floats, str, str]] = []
    for spot_m, text, colour in wanted:
        for other_m, other_text, _ in labels:
            needed_m = span_m * [0.006 * (len(text) + len(other_text)), 0.035]
            if not (np.abs(spot_m - other_m) > needed_m).any():
                break
        else:
            labels.append((spot_m, text, colour))
    return hv.Labels([(*spot_m / unit_m, *rest) for spot_m, *rest in labels], _AXES, ["text", "colour"]).opts(
        text_color="colour", text_font_size="12px", text_font_style="bold"
    )


def _crossing(contour_m: Floats, along_m: float, fallback_m: Floats) -> Floats:
    """Return the point nearest the x axis where a contour crosses x = `along_m`, or else `fallback_m`."""
    offsets_m = contour_m[:, 0] - along_m
    (edges,) = np.nonzero(offsets_m[:-1] * offsets_m[1:] < 0)
    if not len(edges):
        return fallback_m
    shares = offsets_m[edges] / (offsets_m[edges] - offsets_m[edges + 1])
    points_m = contour_m[edges] + shares[:, None] * (contour_m[edges + 1] - contour_m[edges])
    return points_m[np.abs(points_m[:, 1]).argmin()]
