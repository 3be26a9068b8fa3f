"""Made-up histories with known dynamics."""

import numpy as np

from closepass.trend.history import PcHistory
from closepass.trend.learning.archive import ArchivedSeries


def update_days(generator, count=8):
    return np.sort(generator.uniform(0.1, 7.0, count))[::-1]


def archive_of(event_count, values_at, updates=8, seed=0):
    """`values_at(days, generator)` gives one event's log10 Pc."""
    generator = np.random.default_rng(seed)
    days = (update_days(generator, updates) for _ in range(event_count))
    return [
        ArchivedSeries(PcHistory.of(each, values_at(each, generator)), rank=rank)
        for rank, each in enumerate(days)
    ]


def random_walk(days, generator, step=0.3, drift=0.0):
    return np.minimum(generator.uniform(-7, -4) + np.cumsum(generator.normal(drift, step, len(days))), -0.1)


def history_csv(archive):
    rows = (
        f"{record.rank},{days:.6f},{value:.6f}"
        for record in archive
        for days, value in zip(record.history.days_to_tca, record.history.log10_pc, strict=True)
    )
    return "\n".join(["event_id,time_to_tca,risk", *rows, ""])
