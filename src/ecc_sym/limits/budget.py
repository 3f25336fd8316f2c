"""The time limit and the progress bar that every search shares.

Kernels cannot be interrupted, so a search calls them in slices of a fraction of a second and
calls `Budget.check` in between. That one habit gives timeouts, Ctrl-C and progress.
"""

from __future__ import annotations

import math
import numbers
import sys
import threading
import time
from contextvars import ContextVar
from typing import Any, Self

from ecc_sym.errors import InputError, InputTypeError, SearchLimitError
from ecc_sym.limits.blas import one_blas_thread
from ecc_sym.limits.sizes import describe_integer

_QUIET_SECONDS = 1.0  # work shorter than this shows no bar
_FOR_EVER = 10**9  # seconds: a longer timeout, such as inf, overflows the system's waits

_entered: ContextVar[tuple[Budget, ...]] = ContextVar("budgets", default=())
_abandoned: ContextVar[threading.Event | None] = ContextVar("abandoned", default=None)


class Budget:
    """The deadline and the progress bar of one call by the user. Use it in a `with` block."""

    def __init__(
        self, timeout: float | None = None, progress: bool = False, task: str = "the search"
    ) -> None:
        if timeout is not None:
            if isinstance(timeout, bool) or not isinstance(timeout, numbers.Real):
                raise InputTypeError(f"timeout is a number of seconds or None, not {timeout!r}")
            if not timeout >= 0:
                raise InputError(f"timeout is a number of seconds, at least 0, not {timeout!r}")
        self.timeout = None if timeout is None or timeout > _FOR_EVER else float(timeout)
        self.task = task
        self.known: dict[str, Any] = {}  # becomes the attributes of the SearchLimitError
        self._start = time.monotonic()
        self._deadline = math.inf if self.timeout is None else self._start + self.timeout
        self._show = progress
        self._bar: Any = None
        self._stage: tuple[str, int | None] = (task, None)
        self._done = 0
        self._has_expired = False

    def __enter__(self) -> Self:
        one_blas_thread.__enter__()
        _entered.set((*_entered.get(), self))
        return self

    def __exit__(self, *exception: object) -> None:
        newest_first = list(reversed(_entered.get()))
        if self in newest_first:  # once only, as its blocks may be nested
            newest_first.remove(self)
        _entered.set(tuple(reversed(newest_first)))
        one_blas_thread.__exit__()
        self._close_bar()

    @property
    def remaining(self) -> float | None:
        """Seconds left, or None without a limit."""
        return None if self.timeout is None else max(0.0, self._deadline - time.monotonic())

    def stage(self, label: str, total: int | None = None) -> None:
        """Begin a part of the work that has `total` units, if that is known."""
        self._close_bar()
        self._stage, self._done = (label, total), 0

    def check(self, advance: int = 0) -> None:
        """Count `advance` units as done, and raise if the time is up or the job was abandoned."""
        _check_abandoned()
        self._done += advance
        now = time.monotonic()
        if now > self._deadline:
            raise self._expire("allow a longer timeout")
        if self._show and now - self._start > _QUIET_SECONDS:
            self._draw()

    @staticmethod
    def current() -> Budget:
        """That of the block this thread is in, if any: for a value worked out on first use."""
        return next(reversed(_entered.get()), None) or Budget()

    @staticmethod
    def check_current(advice: str) -> None:
        """Raise if the time is up for a budget whose block this thread is in.

        This is for waits that a search cannot foresee. What it does after its timeout, such as
        gathering its bounds, is left to finish.
        """
        _check_abandoned()
        budgets = _entered.get()
        if not any(budget._has_expired for budget in budgets):
            for budget in budgets:
                if budget.remaining == 0:
                    raise budget._expire(advice)

    def _expire(self, advice: str) -> SearchLimitError:
        self._has_expired = True
        return self.give_up(f"{self.task} did not finish in {self.timeout:g} s; {advice}")

    def give_up(self, message: str) -> SearchLimitError:
        """The error to raise, carrying what is known so far."""
        shown = [
            f"{name} = {describe_integer(value)}"
            for name, value in self.known.items()
            if isinstance(value, numbers.Integral)
        ]
        if shown:
            message += f" (known so far: {', '.join(shown)})"
        return SearchLimitError(message, **self.known)

    def _draw(self) -> None:
        if self._bar is None:
            self._show = _someone_is_watching()
            if not self._show:
                return
            from tqdm import tqdm

            label, total = self._stage
            total = total if total is not None and total < 10**30 else None
            self._bar = tqdm(
                desc=label, total=total, initial=self._done, leave=False, unit="", unit_scale=True
            )
        self._bar.update(self._done - self._bar.n)

    def _close_bar(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None


def work_until(abandoned: threading.Event) -> None:
    """In a worker thread, which cannot be stopped from outside: budgets raise once this is set."""
    _abandoned.set(abandoned)


def _check_abandoned() -> None:
    if (abandoned := _abandoned.get()) and abandoned.is_set():
        raise SearchLimitError("the job of this thread was abandoned")


def _someone_is_watching() -> bool:
    stream = sys.stderr
    try:
        return type(stream).__module__.startswith("ipykernel") or stream.isatty()
    except (AttributeError, ValueError):  # there is none, it can only write, or it is closed
        return False
