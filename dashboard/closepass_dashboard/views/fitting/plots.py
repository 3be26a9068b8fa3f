"""Plots of the evidence for a realism profile: the sizes of past errors, and their autocorrelation."""

import math

import holoviews as hv
import numpy as np

from closepass.realism import MixtureKind, Profile
from closepass.realism.mixtures.mixture import AS_STATED, predictive
from closepass.realism.mixtures.scoring import share_beyond
from closepass.realism.profiles.profile import NOMINAL
from closepass.realism.whitening.autocorrelation import LAGS, null_band
from closepass.realism.whitening.whiteners import Whitening
from closepass_dashboard.plots.style import BLUE, BROWN, GREY, PINK, TEAL

METHOD_LABELS = {NOMINAL: "As stated"} | {method: method.label for method in MixtureKind}
_COLOURS = dict(zip(METHOD_LABELS, (GREY, BLUE, PINK, TEAL), strict=True))
_AXES = ("Radial", "In-track", "Cross-track")
_DASHES = ("dashed", "solid", "dotdash", "dotted")
_DISTANCE_TICKS = (0.1, 0.2, 0.5, 1, 2, 3, 5, 10, 20, 50)
_SLOTS_PER_AXIS = LAGS + 2


def distance_tails(profile: Profile) -> hv.Overlay:
    """Draw the share of past errors beyond each Mahalanobis distance, beside each model's prediction.

    Both axes are logarithmic, because it is the tail that changes Pc.
    """
    near = min(float(np.quantile(profile.distances, 0.02)), 0.5)
    far = max(1.3 * profile.distances[-1], 6.0)
    distances = np.geomspace(max(near, 1e-5), far, 120)
    bottom = math.log10(profile.shares_beyond[-1]) - 0.6
    models = {NOMINAL: AS_STATED} | {method: predictive(each) for method, each in profile.mixtures.items()}
    curves = [
        hv.Curve(
            (np.log10(distances), np.log10(np.maximum(share_beyond(model, distances), 10 ** (bottom - 2)))),
            "log_distance",
            "log_share",
            label=METHOD_LABELS[name] + (" (chi)" if name == NOMINAL else ""),
        ).opts(color=_COLOURS[name], line_dash=dash, line_width=2)
        for (name, model), dash in zip(models.items(), _DASHES, strict=True)
    ]
    seen = [
        (math.log10(max(distance, 1e-6)), math.log10(share), f"{distance:.3g} sigmas", f"{share:.2%}")
        for distance, share in zip(profile.distances, profile.shares_beyond, strict=True)
    ]
    points = hv.Scatter(seen, "log_distance", ["log_share", "Distance", "Beyond"], label="Past errors").opts(
        color=BROWN, size=6, alpha=0.8, tools=["hover"], hover_tooltips=["Distance", "Beyond"]
    )
    ticks = _DISTANCE_TICKS if far / distances[0] < 1e3 else [10.0**power for power in range(-5, 10)]
    return hv.Overlay([points, *curves]).opts(
        xlim=(math.log10(distances[0]), math.log10(far)),
        ylim=(bottom, 0.1),
        xticks=[(math.log10(tick), f"{tick:g}") for tick in ticks],
        yticks=[(-power, f"1 in {10**power:,}" if power else "all") for power in range(int(-bottom) + 1)],
        xlabel="Size of the error in stated sigmas (Mahalanobis distance)",
        ylabel="Errors that are larger",
        legend_position="bottom_left",
    )


def autocorrelation_plot(whitening: Whitening) -> hv.Overlay:
    """Draw the errors' autocorrelation before and after whitening, for the three axes side by side.

    The grey band is where the correlation of independent errors stays 95% of the time.
    """
    lags = np.arange(1, LAGS + 1)
    places = lags + _SLOTS_PER_AXIS * np.arange(len(_AXES))[:, None]
    band = null_band(whitening.count)
    outline = [np.column_stack([np.r_[row, row[::-1]], np.r_[band, -band[::-1]]]) for row in places]
    bottom = min(whitening.before.min(), whitening.after.min(), -band.max()) - 0.08
    top = max(whitening.before.max(), whitening.after.max(), band.max()) + 0.15

    def marks(correlations: np.ndarray, label: str) -> hv.Scatter:
        columns = places.ravel(), correlations.ravel().round(3), np.tile(lags, len(_AXES))
        return hv.Scatter(columns, "place", ["Correlation", "Lag"], label=label).opts(
            size=8, tools=["hover"], hover_tooltips=["Lag", "Correlation"]
        )

    names = [(row.mean(), top - 0.05, name) for row, name in zip(places, _AXES, strict=True)]
    return (
        hv.Polygons(outline, ["place", "Correlation"], label="Chance (95%)").opts(
            fill_color=GREY, fill_alpha=0.22, line_alpha=0, show_legend=True
        )
        * marks(whitening.before, "Before whitening").opts(color=BROWN, marker="square")
        * marks(whitening.after, "After").opts(color=BLUE)
        * hv.Labels(names, ["place", "Correlation"], "text").opts(text_color=GREY, text_font_size="12px")
    ).opts(
        xlim=(0, places.max() + 1),
        ylim=(bottom, top),
        xticks=[(int(row[lag - 1]), str(lag)) for row in places for lag in (1, 5, 10, 15)],
        xlabel="Lag, in successive errors",
        ylabel="Autocorrelation",
        legend_position="right",
    )
