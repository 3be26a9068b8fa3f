"""A fitted set of all the trend models, and the function that forecasts with any one of them."""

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
from closepass.trend.history import PcHistory, as_numbers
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
# A made-up history on which each model in a file is tried, to detect damage.
_PROBE = PcHistory(np.array([6.0, 5.0, 4.0]), np.array([-10.0, -5.0, -6.0]))


@dataclass(frozen=True, slots=True, eq=False)
class Parameters:
    """The contents of a model file. Each forecaster's field is named by its key in `METHOD_NAMES`."""

    event_count: int  # the number of usable events in the archive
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
    precedents: Precedents | None = None  # if a file has none, the shipped counts are used

    def forecaster(self, method: str) -> Forecaster:
        """Return the model for one of `METHOD_NAMES`. Raises `InputError` for any other name."""
        if method not in METHOD_NAMES:
            raise InputError(f"There is no trend method {method!r}. Choose from {', '.join(METHOD_NAMES)}.")
        return VertexForecaster(PUBLISHED_PRIOR) if method == "vertex" else getattr(self, method)


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class TrendModel:
    """All the trend models, as fitted to one archive by `closepass trend fit`.

    It holds only parameters and counts, and none of the archive's individual events. Pass it as `model` to
    `forecast`, or as `trend_model` to `assess`.

    Attributes
    ----------
    summary : str
        A sentence that says what the models were fitted on.

    Examples
    --------
    >>> model = closepass.TrendModel.load("model.json")
    >>> ahead = closepass.forecast([6.1, 5.2, 4.0], [-6.2, -5.4, -4.8], 2.0, model=model)
    """

    parameters: Parameters

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "TrendModel":
        """Read a model file.

        Parameters
        ----------
        path : str or path-like
            A file written by `closepass trend fit` or by `save`.

        Returns
        -------
        TrendModel

        Raises
        ------
        InputError
            If the file cannot be read, is not a trend model, is damaged, or is of a newer version.
        """
        try:
            with Path(path).open("rb") as file:
                data = file.read(model_file.MAX_FILE_BYTES + 1)
        except OSError as error:
            raise InputError(f"{os.fspath(path)}: {error.strerror}.") from error
        return cls.from_bytes(os.fspath(path), data)

    @classmethod
    def from_bytes(cls, name: str, data: bytes) -> "TrendModel":
        """Read a model from the contents of its file.

        Parameters
        ----------
        name : str
            What to call the file in an error message.
        data : bytes
            The file's contents.

        Returns
        -------
        TrendModel

        Raises
        ------
        InputError
            If the data is not a trend model, is damaged, or is of a newer version.
        """
        parameters = model_file.from_bytes(Parameters, name, data)
        for method in METHOD_NAMES:
            if not _gives_a_distribution(parameters.forecaster(method)):
                raise InputError(f"{name}: field {method} is damaged: it gives no forecast.")
        return cls(parameters)

    def to_bytes(self) -> bytes:
        """Return the contents of the model's file, which is JSON."""
        return model_file.to_bytes(self.parameters)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the model's file atomically.

        Parameters
        ----------
        path : str or path-like
            Where to write it. An existing file is replaced.
        """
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
    """Return the model that comes with Closepass, which was fitted on NASA's and ESA's public histories."""
    source = model_file.SHIPPED
    return TrendModel(model_file.from_bytes(Parameters, source.name, source.read_bytes()))


def parameters_of(model: TrendModel | None) -> Parameters:
    """Return the model's parameters, or the shipped ones if `model` is None."""
    return (model or shipped_model()).parameters


def model_flags(model: TrendModel | None) -> tuple[Flag, ...]:
    """Return the flags that every result of this model must carry."""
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
    """Forecast the log10 Pc that a later update will state, from one series of earlier updates.

    Parameters
    ----------
    days_to_tca : array_like, shape (n,)
        The time of each update, in days before TCA and in any order. Updates made after TCA, or after
        `at_days_to_tca`, are not used.
    log10_pc : array_like, shape (n,)
        Each update's log10 Pc, with -inf for a Pc of zero. Do not floor the values if you can avoid it: the
        default model uses how far below -10 they lie.
    at_days_to_tca : float
        The time of the update to forecast, in days before TCA. A negative value is taken as 0.
    model : TrendModel, optional
        The fitted models. The default is the shipped set.
    method : str, default "neural"
        Which of them to use: "neural", "last_value", "look_up", "vertex", "vertex_fitted", "beta",
        "beta_threshold", "beta_previous", "beta_clusters" or "pace".
    thresholds : Thresholds, optional
        The thresholds that define the colours whose chances are given.

    Returns
    -------
    Forecast
        The distribution of log10 Pc, floored at -10. It has `quantile`, `p_red`, `p_yellow` and `p_green`.

    Raises
    ------
    InputError
        If an argument is invalid, or if no usable update was made by `at_days_to_tca`.
    Unavailable
        If a vertex method cannot be fitted to this history.

    Examples
    --------
    >>> ahead = closepass.forecast([6.1, 5.2, 4.0, 3.1], [-6.2, -5.4, -14.0, -4.8], 2.0)
    >>> low, median, high = ahead.quantile([0.025, 0.5, 0.975])
    """
    at = as_numbers(at_days_to_tca, "at_days_to_tca")
    if at.size != 1 or not np.isfinite(at).all():
        raise InputError(f"at_days_to_tca must be one finite number; got {at_days_to_tca}.")
    history, days = PcHistory.of(days_to_tca, log10_pc), max(at.item(), 0.0)
    if not len(history):
        raise InputError("A forecast needs at least one update with a Pc, made before TCA.")
    known = history.known_at(days)
    if not len(known):
        raise InputError(f"Every update is later than at_days_to_tca = {days:g}. Days count down to TCA.")
    return forecasts(known, [days], model, method, thresholds)[0]


def forecasts(
    history: PcHistory,
    at_days_to_tca: ArrayLike,
    model: TrendModel | None,
    method: str,
    thresholds: Thresholds,
) -> list[Forecast]:
    """Return a forecast for each time. The caller ensures that none is before the latest update."""
    times = np.asarray(at_days_to_tca, dtype=np.float64)
    distributions = parameters_of(model).forecaster(method).predict(history, times)
    flags = model_flags(model)
    return [
        Forecast(days, method, thresholds, distribution, flags, record_if_no_skill(history, days, model))
        for days, distribution in zip(times.tolist(), distributions, strict=True)
    ]


def _gives_a_distribution(forecaster: Forecaster) -> bool:
    """Whether the model runs on a made-up history, and gives quantiles that never decrease."""
    try:
        with np.errstate(all="ignore"):
            (found,) = forecaster.predict(_PROBE, np.array([0.5]))
            return bool((np.diff(found.quantile(np.linspace(0, 1, 21))) >= 0).all())
    except (ValueError, IndexError, TypeError, OverflowError, Unavailable):
        return False
