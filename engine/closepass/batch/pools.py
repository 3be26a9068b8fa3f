"""The two kinds of pool that run a batch's chunks: processes on this machine, and a Dask cluster."""

import multiprocessing
import os
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import BrokenExecutor, CancelledError, wait
from contextlib import ExitStack
from typing import Any, Protocol

from closepass.batch.forked import inherited_by_forks, run_inherited_chunk
from closepass.common.errors import InputError

_POLL_S = 0.2
_CONNECT_TIMEOUT_S = 5.0
_NO_WORKERS_TIMEOUT_S = 60.0
_WORKER_KILLED = "A worker process was killed, perhaps for want of memory."


class WorkersLost(RuntimeError):
    """A batch cannot finish because its workers or its scheduler went away."""


class Pool(Protocol):
    """Workers that run one function over slices of one sequence of items."""

    size: int  # how many chunks can run at once

    def submit(self, chunk: slice) -> Any:
        """Start the work on this slice of the items, and return its future."""

    def result(self, future: Any, on_wait: Callable[[], None]) -> tuple[bytes, float]:
        """Return a chunk's pickled outputs and its seconds. Call `on_wait` a few times a second meanwhile."""

    def close(self) -> None:
        """Release the workers, and abandon the chunks that are unfinished."""


def core_count() -> int:
    """Return how many cores this process may use, within its affinity and its container's quota."""
    import loky

    return int(loky.cpu_count())


class LocalPool:
    """Worker processes on this machine, which are forked if `fork` is true and are new interpreters if not.

    The executor is loky's and not the standard library's. Its new interpreters do not run `__main__` again,
    so a script needs no guard, and it can kill a worker in the middle of an item.
    """

    def __init__(
        self, function: Callable[[Any], Any], items: Sequence[Any], processes: int, *, fork: bool
    ) -> None:
        import loky

        from closepass.batch.worker import PickledBatch, start_local_worker

        self.size = processes
        self._cleanup = ExitStack()
        self._pickled = None if fork else PickledBatch(function, items)
        context = multiprocessing.get_context("fork") if fork else None
        self._executor = loky.ProcessPoolExecutor(
            processes, context=context, initializer=start_local_worker, initargs=(os.getpid(),)
        )
        if fork:
            self._cleanup.enter_context(inherited_by_forks(function, items))
            self._cleanup.callback(_wait_for_queue_threads)
        self._cleanup.callback(self._executor.shutdown, kill_workers=True)

    def submit(self, chunk: slice) -> Any:
        task = self._pickled.task(chunk) if self._pickled else (run_inherited_chunk, chunk)
        try:
            return self._executor.submit(*task)
        except BrokenExecutor as error:
            raise WorkersLost(_WORKER_KILLED) from error

    def result(self, future: Any, on_wait: Callable[[], None]) -> tuple[bytes, float]:
        while wait([future], _POLL_S).not_done:
            on_wait()
        if isinstance(future.exception(), BrokenExecutor):
            raise WorkersLost(_WORKER_KILLED) from future.exception()
        return future.result()

    def close(self) -> None:
        self._cleanup.close()


def _wait_for_queue_threads() -> None:
    """Wait for the thread that outlives an executor by a moment. The next batch could not fork beside it."""
    for thread in threading.enumerate():
        if thread.name == "QueueFeederThread":
            thread.join(timeout=1.0)


class ClusterPool:
    """The workers of the Dask scheduler at `address`. It gives a lost worker's chunks to the others."""

    def __init__(self, function: Callable[[Any], Any], items: Sequence[Any], address: str) -> None:
        from closepass.batch.worker import PickledBatch

        self._pickled = PickledBatch(function, items)
        try:
            import distributed
        except ImportError as error:
            raise InputError("A scheduler needs Dask: pip install 'closepass[cluster]'.") from error
        try:
            self._client = distributed.Client(address, timeout=_CONNECT_TIMEOUT_S, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"Cannot reach the Dask scheduler at {address}: {error}") from error
        self._address = address
        self.size = max(1, self._thread_count())

    def submit(self, chunk: slice) -> Any:
        self._require_scheduler()
        return self._client.submit(*self._pickled.task(chunk), pure=False)

    def result(self, future: Any, on_wait: Callable[[], None]) -> tuple[bytes, float]:
        import distributed

        workers_seen = time.monotonic()
        while not future.done():
            try:
                future.exception(timeout=_POLL_S)
            except (TimeoutError, CancelledError):
                on_wait()
                if threads := self._thread_count():
                    self.size, workers_seen = threads, time.monotonic()
                elif time.monotonic() - workers_seen > _NO_WORKERS_TIMEOUT_S:
                    raise WorkersLost(f"The Dask cluster at {self._address} has no workers.") from None
        try:
            return future.result()
        except (CancelledError, distributed.KilledWorker) as error:
            raise WorkersLost(f"The Dask cluster at {self._address} gave up: {error}") from error

    def close(self) -> None:
        self._client.close()

    def _require_scheduler(self) -> None:
        if self._client.status != "running":
            raise WorkersLost(f"Lost the Dask scheduler at {self._address}.")

    def _thread_count(self) -> int:
        """Ask the scheduler how many worker threads it has at this moment."""
        self._require_scheduler()
        try:
            return sum(self._client.nthreads().values())
        except OSError as error:
            raise WorkersLost(f"Lost the Dask scheduler at {self._address}.") from error
