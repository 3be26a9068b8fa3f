"""Decide where the items of a batch run, and return their results in order."""

import pickle
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable
from contextlib import closing
from dataclasses import dataclass
from typing import Any, TypeVar

from closepass.batch.forked import can_fork
from closepass.batch.pools import ClusterPool, LocalPool, Pool, core_count
from closepass.common.errors import InputError
from closepass.common.progress import Progress, silent

Item = TypeVar("Item")
Output = TypeVar("Output")

# Work that would take less than this stays in the calling process. A new interpreter takes a second or two to
# import the engine and load its kernels, while a forked process starts at once.
_WORTH_A_POOL_S, _WORTH_FORKS_S = 4.0, 0.4
# Items are timed for this long before the time of the rest is estimated.
_TIMING_SAMPLE_S = 0.2
# Chunks are long enough to hide the cost of sending them, and short enough to share the work evenly.
_CHUNK_S = 0.25
_MAX_CHUNK_ITEMS = 500
_CHUNKS_AHEAD_PER_WORKER = 4


@dataclass(frozen=True, slots=True)
class Workers:
    """Where a batch runs.

    Attributes
    ----------
    scheduler
        The address of a Dask scheduler. Without one, the batch runs on this machine.
    processes
        The most processes to use on this machine. None means one for each core.
    fork
        Whether to fork those processes where that is safe. It is meant for a command, which has its process
        to itself.
    """

    scheduler: str | None = None
    processes: int | None = None
    fork: bool = False

    def __post_init__(self) -> None:
        if self.processes is not None and self.processes < 1:
            raise InputError(f"The number of processes must be 1 or more; got {self.processes}.")


ALL_CORES = Workers()
IN_PROCESS = Workers(processes=1)


def map_in_order(
    function: Callable[[Item], Output],
    items: Iterable[Item],
    *,
    workers: Workers = ALL_CORES,
    progress: Progress = silent,
    stage: str = "Working",
    slow_items: bool = False,
) -> list[Output]:
    """Return `[function(item) for item in items]`, computed as `iterate_in_order` describes."""
    return list(
        iterate_in_order(
            function, items, workers=workers, progress=progress, stage=stage, slow_items=slow_items
        )
    )


def iterate_in_order(
    function: Callable[[Item], Output],
    items: Iterable[Item],
    *,
    workers: Workers = ALL_CORES,
    progress: Progress = silent,
    stage: str = "Working",
    slow_items: bool = False,
) -> Generator[Output, None, None]:
    """Yield `function(item)` for each item in order, and hold only a few seconds' worth of results.

    `function` must depend on its item alone, random seeds included, because an item may run anywhere, or
    twice. The first items run in this process and are timed. If the rest is too little work to be worth
    starting other processes, it runs here too. Pass `slow_items` to skip the timing when each item takes
    seconds. If `workers` names a scheduler, every item goes there.

    `progress` is given the share that is done, and `stage`. An exception from `function` or `progress` stops
    the workers and is raised here. `WorkersLost` is raised if the workers cannot finish.
    """
    waiting = deque(items)
    total, done = len(waiting), 0

    def report() -> None:
        progress(done / total if total else 1.0, stage)

    report()
    with closing(_outputs(function, waiting, workers, slow_items, report)) as outputs:
        for output in outputs:
            done += 1
            report()
            yield output


def _outputs(
    function: Callable[[Item], Output],
    waiting: deque[Item],
    workers: Workers,
    slow_items: bool,
    on_wait: Callable[[], None],
) -> Generator[Output, None, None]:
    """Yield every output in order, from this process or from the pool that suits the work."""
    pool: Pool
    if workers.scheduler is not None:
        pool = ClusterPool(function, list(waiting), workers.scheduler)
    else:
        fork = workers.fork and can_fork()
        if not slow_items:
            yield from _while_job_is_small(function, waiting, _WORTH_FORKS_S if fork else _WORTH_A_POOL_S)
        processes = min(len(waiting), workers.processes or core_count()) if waiting else 0
        if processes < 2:
            yield from map(function, waiting)
            return
        pool = LocalPool(function, list(waiting), processes, fork=fork)
    with closing(pool):
        yield from _from_pool(pool, len(waiting), on_wait)


def _while_job_is_small(
    function: Callable[[Item], Output], waiting: deque[Item], small_s: float
) -> Generator[Output, None, None]:
    """Take items from `waiting` and run them here, until the rest would take longer than `small_s`."""
    total_s = longest_s = 0.0
    count = 0
    while waiting:
        # The longest item is left out: it is the one that paid for imports and compilation.
        typical_s = total_s - longest_s
        if typical_s > _TIMING_SAMPLE_S and typical_s / (count - 1) * len(waiting) > small_s:
            return
        start = time.perf_counter()
        output = function(waiting.popleft())
        seconds = time.perf_counter() - start
        total_s, longest_s, count = total_s + seconds, max(longest_s, seconds), count + 1
        yield output


def _from_pool(pool: Pool, item_count: int, on_wait: Callable[[], None]) -> Generator[Any, None, None]:
    """Yield the outputs of the pool's items in order, with a few chunks for each worker always under way.

    The first chunks have one item. Later ones are sized by the time that the last took.
    """
    futures: deque[Any] = deque()
    sent_count, chunk_items = 0, 1
    while sent_count < item_count or futures:
        while sent_count < item_count and len(futures) < _CHUNKS_AHEAD_PER_WORKER * pool.size:
            # Chunks shrink towards the end, so that the workers finish together.
            fair_share = max(1, (item_count - sent_count) // pool.size)
            stop = sent_count + min(chunk_items, fair_share)
            futures.append(pool.submit(slice(sent_count, stop)))
            sent_count = stop
        pickled_outputs, seconds = pool.result(futures.popleft(), on_wait)
        outputs = pickle.loads(pickled_outputs)
        items_in_target_time = int(len(outputs) * _CHUNK_S / max(seconds, 1e-6))
        chunk_items = max(1, min(items_in_target_time, 4 * chunk_items, _MAX_CHUNK_ITEMS))
        yield from outputs
