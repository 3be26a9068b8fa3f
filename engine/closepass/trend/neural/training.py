"""Trains one network, either from random weights or by adapting a trained network to a new archive."""

import numpy as np

from closepass.trend.learning.archive import Archive
from closepass.trend.neural.bins import OUTPUT_COUNT
from closepass.trend.neural.cases import forecast_batches, peak_batches
from closepass.trend.neural.features import FEATURE_COUNT
from closepass.trend.neural.network import BATCH_SIZE, Network, Schedule, train

ENSEMBLE_SIZE = 3
_FORECAST_SIZES = (FEATURE_COUNT, 56, 48, OUTPUT_COUNT)
_PEAK_SIZES = (FEATURE_COUNT + 1, 24, 1)
_FORECAST_DECAY, _PEAK_DECAY, _DECAY_TO_START = 0.45, 0.1, 2.0
_MOST_STEPS = 3000
# The number of times that each forecast case of the archive is seen, on average.
_PASSES_FROM_NOTHING, _PASSES_TO_ADAPT = 40, 30


def train_forecast_network(archive: Archive, seed: int, start: Network | None) -> Network:
    generator = np.random.default_rng(seed)
    schedule = _schedule(archive, start, _FORECAST_DECAY)
    start = start or Network.untrained(_FORECAST_SIZES, generator)
    return train(start, forecast_batches(archive, generator), schedule)


def train_peak_network(archive: Archive, seed: int, start: Network | None) -> Network:
    generator = np.random.default_rng(seed)
    schedule = _schedule(archive, start, _PEAK_DECAY)
    start = start or Network.untrained(_PEAK_SIZES, generator)
    return train(start, peak_batches(archive, generator), schedule)


def _schedule(archive: Archive, start: Network | None, decay: float) -> Schedule:
    """Return the settings for training from `start`, or from random weights if it is None.

    The number of steps grows with the archive, so a small archive cannot move a trained network far.
    """
    batches = sum(len(record.history.scored_counts) for record in archive) / BATCH_SIZE
    if start:
        steps = min(int(_PASSES_TO_ADAPT * batches) + 20, _MOST_STEPS)
        return Schedule(steps, learning_rate=0.002, decay=_DECAY_TO_START, anchored=True)
    steps = min(int(_PASSES_FROM_NOTHING * batches) + 400, _MOST_STEPS)
    return Schedule(steps, learning_rate=0.005, decay=decay, anchored=False)
