"""The two trained models: the default forecaster, and the classifier for whether the peak has passed."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
from msgspec import Meta
from scipy.special import expit

from closepass.numerics.arrays import Floats
from closepass.trend.distribution import Distribution
from closepass.trend.history import PcHistory
from closepass.trend.neural.bins import OUTPUT_COUNT, class_chances, class_tops
from closepass.trend.neural.features import FEATURE_COUNT, describe_history, with_record_end
from closepass.trend.neural.network import Network

# On a satellite that the networks had not seen, the 97.5% bound held only about 96% of the time. So small
# chances of a rise are increased by up to `_TAIL_MARGIN` of their size. The increase fades away for chances
# above `_TAIL_CHANCE`.
_TAIL_MARGIN, _TAIL_CHANCE = 0.5, 0.05

Ensemble = Annotated[tuple[Network, ...], Meta(min_length=1)]


@dataclass(frozen=True, slots=True, eq=False)
class NeuralForecaster:
    """The default forecaster, which averages the distributions of a few separately trained networks."""

    networks: Ensemble

    def __post_init__(self) -> None:
        for network in self.networks:
            network.require_sizes(FEATURE_COUNT, OUTPUT_COUNT)

    def predict(self, history: PcHistory, at_days_to_tca: Floats) -> list[Distribution]:
        features = describe_history(history, at_days_to_tca)
        last = np.full(len(features), history.floored[-1])
        tops = class_tops(last)
        chances = np.mean([class_chances(network(features), last, tops) for network in self.networks], axis=0)
        cumulative = np.cumsum(chances, axis=1)
        beyond = 1 - cumulative / cumulative[:, -1:]
        beyond *= 1 + _TAIL_MARGIN * np.exp(-beyond / _TAIL_CHANCE)
        return [Distribution(*row) for row in zip(tops, 1 - beyond, strict=True)]


@dataclass(frozen=True, slots=True, eq=False)
class PeakClassifier:
    """An ensemble of networks that gives the calibrated chance that an event's Pc has already peaked."""

    networks: Ensemble

    def __post_init__(self) -> None:
        for network in self.networks:
            network.require_sizes(FEATURE_COUNT + 1, 1)

    def chance_passed(self, history: PcHistory, now_days: float, end_days: float = 0.0) -> float:
        """Return the chance that no update from `now_days` to `end_days` exceeds the highest so far.

        The chance assumes that at least one more update comes.
        """
        features = with_record_end(describe_history(history, np.array([now_days])), np.array([end_days]))
        return float(np.mean([expit(network(features)) for network in self.networks]))
