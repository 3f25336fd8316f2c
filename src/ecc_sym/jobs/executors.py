"""Where tasks run: the user's executor, a Dask cluster, or this machine's threads or processes.

The processes come from loky, which starts them without fork and without importing the user's
script again, so they need no `if __name__ == "__main__"` guard and work in a notebook.
"""

from __future__ import annotations

import asyncio
import math
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from typing import Any
from weakref import WeakKeyDictionary

from ecc_sym.errors import InputError, InputTypeError
from ecc_sym.limits import Budget, available_memory
from ecc_sym.limits.budget import work_until

_START_AFTER = 1.0  # seconds of work done here before processes, which take as long, are started
_IDLE_SECONDS = 20  # how long unused processes stay, ready for the next call
_PROCESS_BYTES = 300 << 20  # a worker with NumPy and numba loaded, and room to work
_RECOUNT_SECONDS = 5.0  # workers may join a cluster during a job

_kept = threading.local()  # a pool for each calling thread, so that one cannot stop another's
_spent: WeakKeyDictionary[Budget, float] = WeakKeyDictionary()
# A daemon thread, which loky does not wait for, feeds a pool's queue of tasks. As the queue's last
# owner it would free the semaphores, and an exit that cut it short would warn of a leak. So each
# queue is held here until its thread has ended.
_queues: set[Any] = set()


class Here:
    """Runs every task in the calling thread. The other places build on this one."""

    workers = 1
    executor: Any = None

    def is_ready(self) -> bool:
        """Whether the next task should go to `executor`."""
        return self.executor is not None

    def get_ready(self) -> None:
        """Wait for workers that would otherwise be started only when the job has proved long."""

    def submit(self, function: Callable[..., Any], argument: Any) -> Future[Any]:
        return self.executor.submit(function, argument)

    def ran_here(self, seconds: float) -> None:
        """Take note of a task that was run in the calling thread."""

    def restart(self) -> bool:
        """Replace an executor that has broken, if it is ours to replace."""
        return False

    def close(self, *, abandoned: bool) -> None:
        """The job is over, and tasks are still running if it was `abandoned`."""


class _Given(Here):
    def __init__(self, executor: Any) -> None:
        self.executor = executor
        self.workers = getattr(executor, "_max_workers", None) or count_cores()


class _Cluster(Here):
    def __init__(self, client: Any) -> None:
        self.executor, self._counted = client, -math.inf

    def is_ready(self) -> bool:
        if time.monotonic() - self._counted >= _RECOUNT_SECONDS:
            # If the scheduler has gone, the tasks in flight will say so.
            with suppress(OSError, RuntimeError):
                self.workers = max(1, sum(self.executor.nthreads().values()))
            self._counted = time.monotonic()
        return True

    def submit(self, function: Callable[..., Any], argument: Any) -> Future[Any]:
        # Not `Client.get_executor`, which fails a task whose worker dies just after finishing it.
        from distributed import KilledWorker

        client = self.executor
        if client.status != "running":
            raise BrokenExecutor("the Dask client has lost its scheduler")
        task = client.submit(function, argument, pure=False)

        async def fetch() -> Any:
            try:
                return await client.gather(task, asynchronous=True)
            except KilledWorker as error:  # Dask has given up on a task that keeps losing workers
                raise BrokenExecutor(str(error)) from error
            finally:
                task.release()

        return asyncio.run_coroutine_threadsafe(fetch(), client.loop.asyncio_loop)


class _Threads(Here):
    def __init__(self, workers: int) -> None:
        self.workers, self._over = workers, threading.Event()
        self.executor = ThreadPoolExecutor(workers, "ecc_sym", work_until, (self._over,))

    def close(self, *, abandoned: bool) -> None:
        self._over.set()
        self.executor.shutdown(wait=not abandoned, cancel_futures=True)


class _Processes(Here):
    """Works in the calling thread until the job has proved long and the processes have started."""

    def __init__(self, workers: int, function: Callable[..., Any], budget: Budget) -> None:
        self.workers, self._function, self._budget = workers, function, budget
        self._started: Future[Any] | None = None
        self._queue: Any = None
        self._restarts = 0

    def ran_here(self, seconds: float) -> None:
        # The first task of a call also loads kernels, which says nothing about the job's size.
        _spent[self._budget] = _spent.get(self._budget, -seconds) + seconds

    def is_ready(self) -> bool:
        if self._started is None and _spent.get(self._budget, 0.0) >= _START_AFTER:
            self._start()
            assert self._started is not None
            if getattr(_kept, "budget", None) is self._budget:  # running since an earlier stage
                self._started.exception()
        if self._started is None or not self._started.done() or self._started.exception():
            return False
        _kept.budget = self._budget
        return True

    def get_ready(self) -> None:
        self._start()
        assert self._started is not None
        while not wait([self._started], 0.1).done:
            self._budget.check()

    def _start(self) -> None:
        import loky

        try:
            if getattr(_kept, "owner", None) != (os.getpid(), self.workers):
                count = max(1, min(self.workers, available_memory() // _PROCESS_BYTES))
                _kept.pool = loky.ProcessPoolExecutor(
                    count,
                    timeout=_IDLE_SECONDS,
                    initializer=_follow,
                    initargs=(os.getpid(),),
                    env={"LOKY_MAX_MEMORY_LEAK_SIZE": "1e18"},  # tables and kernels are no leak
                )
                _kept.owner = os.getpid(), self.workers
            self.executor = _kept.pool
            self._started = self.executor.submit(callable, self._function)  # imports its module
            self._queue = self.executor._call_queue
            _queues.add(self._queue)
        except (OSError, RuntimeError, NotImplementedError) as error:
            # No processes are to be had, so the job goes on in this one.
            _kept.owner = _kept.budget = None
            self._started = Future()
            self._started.set_exception(error)

    def restart(self) -> bool:
        self.close(abandoned=True)
        self._restarts += 1
        if self._restarts > 3:
            return False
        self._start()
        return self.executor is not None

    def close(self, *, abandoned: bool) -> None:
        if abandoned and self.executor is not None:
            self.executor.shutdown(wait=True, kill_workers=True)
            self.executor = _kept.pool = _kept.owner = _kept.budget = None
            # Read what the workers no longer will, or the thread may wait on a full pipe for ever.
            while os.name == "posix" and _is_fed(self._queue) and self._queue._closed:
                if self._queue._reader.poll(0.001):
                    os.read(self._queue._reader.fileno(), 1 << 16)
        _queues.difference_update([q for q in _queues.copy() if q._closed and not _is_fed(q)])


def _is_fed(queue: Any) -> bool:
    feeder = getattr(queue, "_thread", None)
    return feeder is not None and feeder.is_alive()


def _follow(parent: int) -> None:
    """In a worker: leave Ctrl-C to the parent, and end when the parent does, however it ends."""
    import psutil

    def watch() -> None:
        try:
            process = psutil.Process(parent)
            while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.5)
        finally:
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


def count_cores() -> int:
    """The cores that this process may use, under its affinity, cgroup and LOKY_MAX_CPU_COUNT."""
    import loky

    return int(loky.cpu_count())


def _is_client(executor: Any) -> bool:
    client = getattr(sys.modules.get("distributed"), "Client", None)
    return client is not None and isinstance(executor, client)


def check_executor(executor: Any, workers: Any = None) -> None:
    """Refuse what is no executor, or no number of workers, before any work begins."""
    if _is_client(executor) and (executor.asynchronous or executor.status != "running"):
        raise InputError("this Dask Client is closed or asynchronous; pass a running, blocking one")
    if executor is not None and (isinstance(executor, type) or not hasattr(executor, "submit")):
        raise InputTypeError(
            f"executor is a concurrent.futures executor or a Dask Client, not {executor!r}; "
            "for a Dask scheduler or cluster, pass Client(it)"
        )
    if workers is None:
        return
    if isinstance(workers, bool) or not hasattr(workers, "__index__"):
        raise InputTypeError(f"workers must be a whole number, not {workers!r}")
    if workers < 1:
        raise InputError(f"workers must be at least 1, not {workers}")
    if executor is not None:
        raise InputError("an executor brings its own workers; pass executor or workers, not both")


def choose_place(
    function: Callable[..., Any], budget: Budget, executor: Any, workers: int | None, threads: bool
) -> Here:
    """Where the tasks of one job will run."""
    if executor is not None:
        return _Cluster(executor) if _is_client(executor) else _Given(executor)
    workers = count_cores() if workers is None else int(workers)
    if workers == 1:
        return Here()
    if threads:
        return _Threads(workers)
    if multiprocessing.current_process().daemon:  # itself a worker, and allowed no children
        return Here()
    return _Processes(workers, function, budget)
