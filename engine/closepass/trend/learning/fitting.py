"""Fits every trend model to an archive of past events."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from closepass.batch import ALL_CORES, Workers, map_in_order
from closepass.common.errors import InputError
from closepass.common.progress import Progress, silent
from closepass.trend import model_file
from closepass.trend.learning.archive import Archive, qualifying
from closepass.trend.model import Parameters, TrendModel, parameters_of
from closepass.trend.neural.forecaster import NeuralForecaster, PeakClassifier
from closepass.trend.neural.training import ENSEMBLE_SIZE, train_forecast_network, train_peak_network
from closepass.trend.precedents import Precedents
from closepass.trend.published.beta_fit import fit_beta_regression
from closepass.trend.published.beta_regression import BetaForm
from closepass.trend.published.carried_forward import LastValue, LookUp
from closepass.trend.published.pace import Pace
from closepass.trend.published.vertex_forecast import VertexForecaster

# The number of usable events needed to adapt the shipped networks, to fit the published models, and to train
# new networks.
FEWEST_TO_ADAPT = 20
FEWEST_FOR_PUBLISHED = 50
FEWEST_FROM_SCRATCH = 200

_PUBLISHED_FITS: dict[str, Callable[[Archive], Any]] = {
    "vertex_fitted": VertexForecaster.fit,
    "beta_clusters": partial(fit_beta_regression, form=BetaForm.QUADRATIC, population_count=2),
    "beta": partial(fit_beta_regression, form=BetaForm.QUADRATIC),
    "beta_threshold": partial(fit_beta_regression, form=BetaForm.THRESHOLD),
    "beta_previous": partial(fit_beta_regression, form=BetaForm.PREVIOUS_VALUE),
    "look_up": LookUp.fit,
    "last_value": LastValue.fit,
    "pace": Pace.fit,
}


def usable_events(archive: Archive) -> int:
    """Count the records that have two values above the floor and another update after them."""
    return sum(bool(history.scored_counts) for history in qualifying(archive))


def fit_trend_model(
    archive: Archive, *, from_scratch: bool = False, workers: Workers = ALL_CORES, progress: Progress = silent
) -> TrendModel:
    """Return the trend models fitted to the archive.

    The shipped networks are adapted to it, or new ones are trained if `from_scratch` is set. The published
    models are fitted again, but keep their shipped parameters if the archive is too small for them. Raises
    `InputError` if it is too small even for the networks.
    """
    count = usable_events(archive)
    _require_events(count, from_scratch)
    shipped = None if from_scratch else parameters_of(None)
    # The fits are independent. A network's key is (field of `Parameters`, seed), and any other's is its
    # field.
    fits: dict[Any, Callable[[Archive], Any]] = {}
    for part, train in (("neural", train_forecast_network), ("peak", train_peak_network)):
        for seed in range(ENSEMBLE_SIZE):
            start = getattr(shipped, part).networks[seed] if shipped else None
            fits[part, seed] = partial(train, seed=seed, start=start)
    if count >= FEWEST_FOR_PUBLISHED:
        fits |= _PUBLISHED_FITS
    results = map_in_order(
        lambda fit: fit(archive),
        fits.values(),
        workers=workers,
        progress=progress,
        stage="Fitting the models",
        slow_items=count >= FEWEST_FROM_SCRATCH,
    )
    found = dict(zip(fits, results, strict=True))
    for part, ensemble in (("neural", NeuralForecaster), ("peak", PeakClassifier)):
        found[part] = ensemble(tuple(found.pop((part, seed)) for seed in range(ENSEMBLE_SIZE)))
    found |= {"event_count": count, "simulated": any(record.simulated for record in archive)}
    found["precedents"] = Precedents.of(record.history for record in archive)
    parameters = replace(shipped, **found) if shipped else Parameters(**found)
    # Apply the file's rounding and checks, so that the model forecasts the same before and after it is saved.
    return TrendModel.from_bytes("The fitted model", model_file.to_bytes(parameters))


def _require_events(count: int, from_scratch: bool) -> None:
    fewest = FEWEST_FROM_SCRATCH if from_scratch else FEWEST_TO_ADAPT
    if count < fewest:
        advice = "Start from the shipped model instead." if from_scratch else "Keep using the shipped model."
        raise InputError(
            f"Fitting needs {fewest} events that have two updates with a Pc above 1e-10 and another after "
            f"them; this archive has {count}. {advice}"
        )
