"""The two kinds of pool: processes on this machine, and a Dask cluster."""

import sys
import time
import warnings
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, CancelledError, wait
from functools import cache
from typing import Any, Protocol

from closepass.common.errors import InputError

_POLL_S = 0.2
_CONNECT_TIMEOUT_S = 5.0
_NO_WORKERS_TIMEOUT_S = 60.0


class WorkersLost(RuntimeError):
    """A batch cannot finish because its workers or its scheduler went away."""


def workers_lost() -> WorkersLost:
    return WorkersLost("A worker process was killed, perhaps for want of memory.")


class Pool(Protocol):
    size: int

    def submit(self, task: Callable[..., Any], *arguments: bytes) -> Any:
        """Start a task, and return its future."""

    def result(self, future: Any, on_wait: Callable[[], None]) -> Any:
        """Wait for a task, calling `on_wait` a few times a second."""

    def close(self) -> None:
        """Abandon what is unfinished."""


def core_count() -> int:
    """The cores that this process may use, within its affinity and its container's quota."""
    import loky

    return int(loky.cpu_count())


class LocalPool:
    """Loky starts clean interpreters, so it is safe among threads and needs no `__main__` guard."""

    def __init__(self, processes: int) -> None:
        import loky

        self.size = processes
        _let_loky_kill()
        # A batch inside a worker stays in that worker: the cores are already taken.
        self._executor = loky.ProcessPoolExecutor(processes, env={"LOKY_MAX_CPU_COUNT": "1"})

    def submit(self, task: Callable[..., Any], *arguments: bytes) -> Any:
        try:
            return self._executor.submit(task, *arguments)
        except BrokenExecutor as error:
            raise workers_lost() from error

    def result(self, future: Any, on_wait: Callable[[], None]) -> Any:
        while wait([future], _POLL_S).not_done:
            on_wait()
        if isinstance(future.exception(), BrokenExecutor):
            raise workers_lost() from future.exception()
        return future.result()

    def close(self) -> None:
        self._executor.shutdown(kill_workers=True)


@cache
def _let_loky_kill() -> None:
    """With neither psutil nor `pgrep`, it falls back on a method that it lacks, and then hangs."""
    if sys.platform != "win32":
        from loky.backend.popen_loky_posix import Popen

        Popen.kill = getattr(Popen, "kill", Popen.terminate)
        # It could not look for the workers' own workers, and they have none.
        warnings.filterwarnings("ignore", "Failed to kill subprocesses", module="loky")


class ClusterPool:
    """The scheduler gives a lost worker's tasks to the others."""

    def __init__(self, address: str) -> None:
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

    def submit(self, task: Callable[..., Any], *arguments: bytes) -> Any:
        self._require_scheduler()
        return self._client.submit(task, *arguments, pure=False)

    def result(self, future: Any, on_wait: Callable[[], None]) -> Any:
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
        self._require_scheduler()
        try:
            return sum(self._client.nthreads().values())
        except OSError as error:
            raise WorkersLost(f"Lost the Dask scheduler at {self._address}.") from error
