"""Deciding where items run, and handing their results back in order."""

import pickle
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future
from contextlib import closing
from dataclasses import dataclass
from typing import Any, TypeVar

from closepass.batch.forked import can_fork, in_forks
from closepass.batch.pools import ClusterPool, LocalPool, Pool, core_count
from closepass.common.errors import InputError
from closepass.common.progress import Progress, silent

Item = TypeVar("Item")
Output = TypeVar("Output")

# A new process takes a second or two to import the engine and load its kernels.
_WORTH_A_POOL_S, _WORTH_FORKS_S = 4.0, 0.4
_TIMING_SAMPLE_S = 0.2
# Chunks are long enough to hide the cost of sending them, and short enough to share the work evenly.
_CHUNK_S = 0.25
_MAX_CHUNK_ITEMS = 500
_CHUNKS_AHEAD_PER_WORKER = 4


@dataclass(frozen=True, slots=True)
class Workers:
    """Where a batch runs: on the Dask cluster at `scheduler`, else in `processes` (None for every core)."""

    scheduler: str | None = None
    processes: int | None = None
    fork: bool = False  # where that is safe: for a command, which has the process to itself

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
    """`[function(item) for item in items]`, wherever `workers` says. See `iterate_in_order`."""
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
    """Yield `function(item)` for each item in order, holding only a few seconds' worth of results.

    `function` must depend on its item alone, seeds included: an item may run anywhere, or twice.
    The first items are timed in this process, and a job too small to repay starting others ends here.
    Pass `slow_items` to skip that when each item takes seconds. A named scheduler is always used.
    An exception from `function` or `progress` stops the workers and is raised here.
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
    pool: Pool
    if workers.scheduler is not None:
        pool = ClusterPool(workers.scheduler)
    else:
        forks = workers.fork and can_fork()
        if not slow_items:
            yield from _while_job_is_small(function, waiting, _WORTH_FORKS_S if forks else _WORTH_A_POOL_S)
        processes = min(len(waiting), workers.processes or core_count()) if waiting else 0
        if processes < 2:
            yield from map(function, waiting)
            return
        if forks:
            yield from in_forks(function, list(waiting), processes)
            return
        pool = LocalPool(processes)
    with closing(pool):
        yield from _from_pool(function, waiting, pool, on_wait)


def _while_job_is_small(
    function: Callable[[Item], Output], waiting: deque[Item], small_s: float
) -> Generator[Output, None, None]:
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


def _from_pool(
    function: Callable[[Item], Output], waiting: deque[Item], pool: Pool, on_wait: Callable[[], None]
) -> Generator[Output, None, None]:
    import cloudpickle

    from closepass.batch.worker import run_chunk

    # Sent as bytes, since Dask would take a tuple that starts with a function for a task of its own.
    pickled_function = cloudpickle.dumps(function)
    sent: deque[Future[Any]] = deque()
    chunk_items = 1
    while waiting or sent:
        while waiting and len(sent) < _CHUNKS_AHEAD_PER_WORKER * pool.size:
            fair_share = max(1, len(waiting) // pool.size)
            chunk = [waiting.popleft() for _ in range(min(chunk_items, fair_share))]
            sent.append(pool.submit(run_chunk, pickled_function, cloudpickle.dumps(chunk)))
        pickled_outputs, seconds = pool.result(sent.popleft(), on_wait)
        outputs = pickle.loads(pickled_outputs)
        fitting = int(len(outputs) * _CHUNK_S / max(seconds, 1e-6))
        chunk_items = max(1, min(fitting, 4 * chunk_items, _MAX_CHUNK_ITEMS))
        yield from outputs
