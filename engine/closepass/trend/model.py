"""A fitted set of every trend model, and the forecast that any of them gives."""

import os
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from closepass.common.errors import InputError, Unavailable
from closepass.common.files import write_atomically
from closepass.flags import Flag
from closepass.results.levels import DEFAULT_THRESHOLDS, Thresholds
from closepass.results.wording import count_text
from closepass.trend import model_file
from closepass.trend.chance import record_if_no_skill
from closepass.trend.distribution import Forecast, Forecaster
from closepass.trend.history import History, as_numbers
from closepass.trend.neural.forecaster import NeuralForecaster, PeakClassifier
from closepass.trend.precedents import Precedents
from closepass.trend.published.beta_regression import BetaRegression
from closepass.trend.published.carried_forward import LastValue, LookUp
from closepass.trend.published.pace import Pace
from closepass.trend.published.vertex_forecast import VertexForecaster
from closepass.trend.published.vertex_posterior import PUBLISHED_PRIOR

DEFAULT_METHOD = "neural"
METHOD_NAMES = {
    DEFAULT_METHOD: "Closepass (default)",
    "last_value": "Last value",
    "look_up": "Look-Up",
    "vertex": "Vertex, published prior",
    "vertex_fitted": "Vertex, fitted prior",
    "beta": "Beta regression",
    "beta_threshold": "Beta, threshold",
    "beta_previous": "Beta, previous value",
    "beta_clusters": "Beta, two clusters",
    "pace": "Functional (PACE)",
}
_PROBE = History(np.array([6.0, 5.0, 4.0]), np.array([-10.0, -5.0, -6.0]))


@dataclass(frozen=True, slots=True, eq=False)
class Parameters:
    """What a model file holds. The forecasters' fields are named as in `METHOD_NAMES`."""

    event_count: int  # of those in the archive that had a forecast to learn from
    simulated: bool
    neural: NeuralForecaster
    peak: PeakClassifier
    last_value: LastValue
    look_up: LookUp
    vertex_fitted: VertexForecaster
    beta: BetaRegression
    beta_threshold: BetaRegression
    beta_previous: BetaRegression
    beta_clusters: BetaRegression
    pace: Pace
    precedents: Precedents | None = None  # where a file has none, the shipped record serves

    def forecaster(self, method: str) -> Forecaster:
        if method not in METHOD_NAMES:
            raise InputError(f"There is no trend method {method!r}. Choose from {', '.join(METHOD_NAMES)}.")
        return VertexForecaster(PUBLISHED_PRIOR) if method == "vertex" else getattr(self, method)


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class TrendModel:
    """The trend models, fitted on one archive by `closepass trend fit`. It holds no records."""

    parameters: Parameters

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "TrendModel":
        try:
            with Path(path).open("rb") as file:
                data = file.read(model_file.MAX_FILE_BYTES + 1)
        except OSError as error:
            raise InputError(f"{os.fspath(path)}: {error.strerror}.") from error
        return cls.from_bytes(os.fspath(path), data)

    @classmethod
    def from_bytes(cls, name: str, data: bytes) -> "TrendModel":
        parameters = model_file.from_bytes(Parameters, name, data)
        for method in METHOD_NAMES:
            if not _gives_a_distribution(parameters.forecaster(method)):
                raise InputError(f"{name}: field {method} is damaged: it gives no forecast.")
        return cls(parameters)

    def to_bytes(self) -> bytes:
        return model_file.to_bytes(self.parameters)

    def save(self, path: str | os.PathLike[str]) -> None:
        write_atomically(path, self.to_bytes())

    @property
    def summary(self) -> str:
        simulated = "simulated " if self.parameters.simulated else ""
        events = count_text(self.parameters.event_count, f"{simulated}event")
        if self is shipped_model():
            return f"The shipped model, fitted on {events} from NASA and ESA."
        return f"A model fitted on your own archive of {events}."

    def __repr__(self) -> str:
        return f"<TrendModel: {self.summary}>"


@cache
def shipped_model() -> TrendModel:
    source = model_file.SHIPPED
    return TrendModel(model_file.from_bytes(Parameters, source.name, source.read_bytes()))


def parameters_of(model: TrendModel | None) -> Parameters:
    return (model or shipped_model()).parameters


def model_flags(model: TrendModel | None) -> tuple[Flag, ...]:
    if not parameters_of(model).simulated:
        return ()
    return (Flag("trend_model_simulated", "The trend model was fitted on simulated events."),)


def forecast(
    days_to_tca: ArrayLike,
    log10_pc: ArrayLike,
    at_days_to_tca: float,
    *,
    model: TrendModel | None = None,
    method: str = DEFAULT_METHOD,
    thresholds: Thresholds = DEFAULT_THRESHOLDS,
) -> Forecast:
    """Forecast the log10 Pc of an update made at `at_days_to_tca`, from one series of earlier updates.

    The updates may come in any order. Give log10 Pc unfloored if you have it, with -inf for zero: how far
    a value lies below the floor helps. Updates made after TCA or after `at_days_to_tca` are not used.
    """
    at = as_numbers(at_days_to_tca, "at_days_to_tca")
    if at.size != 1 or not np.isfinite(at).all():
        raise InputError(f"at_days_to_tca must be one finite number; got {at_days_to_tca}.")
    history, days = History.of(days_to_tca, log10_pc), max(at.item(), 0.0)
    if not len(history):
        raise InputError("A forecast needs at least one update with a Pc, made before TCA.")
    known = history.known_at(days)
    if not len(known):
        raise InputError(f"Every update is later than at_days_to_tca = {days:g}. Days count down to TCA.")
    return forecasts(known, [days], model, method, thresholds)[0]


def forecasts(
    history: History, at_days_to_tca: ArrayLike, model: TrendModel | None, method: str, thresholds: Thresholds
) -> list[Forecast]:
    times = np.asarray(at_days_to_tca, dtype=np.float64)
    distributions = parameters_of(model).forecaster(method).predict(history, times)
    flags = model_flags(model)
    return [
        Forecast(days, method, thresholds, distribution, flags, record_if_no_skill(history, days, model))
        for days, distribution in zip(times.tolist(), distributions, strict=True)
    ]


def _gives_a_distribution(forecaster: Forecaster) -> bool:
    try:
        with np.errstate(all="ignore"):
            (found,) = forecaster.predict(_PROBE, np.array([0.5]))
            return bool((np.diff(found.quantile(np.linspace(0, 1, 21))) >= 0).all())
    except (ValueError, IndexError, TypeError, OverflowError, Unavailable):
        return False
