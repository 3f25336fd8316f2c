"""One classification as batches of pure tasks.

A checkpoint holds two sorts of entry. A finished stage is a list of representatives, which is true
whatever method found it, so any later release takes it up. The result of a single task depends on
the method, and its key names the release and the version of the canonical form: under another,
the unfinished stage is run again, and results of two methods never meet.
"""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, closing
from dataclasses import dataclass
from itertools import count
from typing import Any

from ecc_sym.algebra.field import Field
from ecc_sym.classification.groups import classes_of
from ecc_sym.classification.texts import from_texts, shape_of
from ecc_sym.errors import CodeError
from ecc_sym.jobs import Journal, release, run_tasks
from ecc_sym.limits import Budget, require_memory
from ecc_sym.proofs.code_counts import Group
from ecc_sym.symmetry import pipeline, small

Classes = dict[str, int]  # each representative, as text, and the order of its group

Task = tuple[str, Callable[..., Any], tuple[Any, ...], list[Any]]  # key, function, fixed, items

_BATCHES = 64  # a stage is cut into this many tasks, where the limits on a batch allow


def digest(value: Any) -> str:
    """A short name for strings and numbers in nested lists."""
    return hashlib.sha256(repr(value).encode()).hexdigest()[:32]


def task_key(name: str, content: str) -> str:
    """The key of a result that holds for this release and this canonical form only."""
    return f"release {release()}/canonical {pipeline.CANONICAL_VERSION}/{name}/{content}"


def for_each(
    function: Callable[..., Any],
    fixed: tuple[Any, ...],
    items: list[Any],
    version: int,
    timeout: float | None,
) -> Any:
    """What is run for each task: `function(items, *fixed, budget)`, which returns JSON data."""
    if version != pipeline.CANONICAL_VERSION:  # its forms would split classes in two
        raise CodeError(
            f"a worker has version {pipeline.CANONICAL_VERSION} of the canonical form, but the job "
            f"has version {version}; install the same ecc-sym everywhere"
        )
    return function(items, *fixed, Budget(timeout))


def written(classes: Iterable[tuple[str, int]]) -> list[tuple[str, str]]:
    """Classes as JSON data, in which an integer cannot be of any size."""
    return [(text, hex(order)) for text, order in classes]


def read(classes: Iterable[Sequence[str]]) -> list[tuple[str, int]]:
    return [(text, int(order, 16)) for text, order in classes]


def _canonical_texts(texts: list[str], field: Field, group: Group, budget: Budget) -> Any:
    return written(classes_of(field, from_texts(field, texts), group, budget))


@dataclass(frozen=True)
class Job:
    """Where the tasks of one call run, and where their results are kept."""

    budget: Budget
    executor: Any = None
    workers: int | None = None
    journal: Journal | None = None

    def run(
        self, tasks: Iterable[Task], *, compiled: bool
    ) -> AbstractContextManager[Iterator[tuple[str, Any]]]:
        """The results of tasks, for a `with` block. Threads serve if the tasks are `compiled`."""
        version = pipeline.CANONICAL_VERSION
        timed = ((key, (*task, version, self.budget.remaining)) for key, *task in tasks)
        results = run_tasks(
            for_each,
            timed,
            self.budget,
            executor=self.executor,
            workers=self.workers,
            journal=self.journal,
            threads=compiled,
        )
        return closing(results)

    def map(
        self,
        label: str,
        function: Callable[..., Any],
        items: Sequence[Any],
        fixed: tuple[Any, ...],
        batch: tuple[int, int],
        *,
        compiled: bool = False,
    ) -> Generator[Any, None, None]:
        """`function(some, *fixed, budget)` for batches of the items, between the sizes given."""
        size = min(max(len(items) // _BATCHES, batch[0]), batch[1])
        batches = (list(items[i : i + size]) for i in range(0, len(items), size))
        name = function.__name__.strip("_")
        tasks = ((task_key(name, digest((fixed, b))), function, fixed, b) for b in batches)
        self.budget.stage(label, len(items))
        with self.run(tasks, compiled=compiled) as results:
            for start, (_, result) in zip(count(0, size), results):
                self.budget.check(min(size, len(items) - start))
                yield result

    def gather(self, results: Generator[Classes, None, None]) -> Classes:
        """The classes that tasks have found, once each. A small code's order fits in JSON."""
        classes: Classes = {}
        with closing(results):
            for some in results:
                classes.update(some)
                if some:  # room for the next ones, and for the lists of all at the end
                    require_room(len(classes) // 2 + 4 * len(some), len(next(iter(some))))
        return classes

    def canonical_forms(
        self, label: str, texts: Sequence[str], field: Field, group: Group
    ) -> Generator[tuple[str, int], None, None]:
        """The canonical form of each code, and the order of its group."""
        if not texts:
            return
        require_room(len(texts), len(texts[0]))
        k, n = shape_of(texts[0])
        compiled = small.is_small(n, k, field.order)
        # Small codes go in larger batches, so that a task outweighs the cost of sending it.
        least = 512 if compiled else min(max(4096 // (k * n + 1), 4), 64)
        fixed, sizes = (field, group), (least, 32 * least)
        results = self.map(label, _canonical_texts, texts, fixed, sizes, compiled=compiled)
        with closing(results):
            for some in results:
                yield from read(some)

    def stage(self, name: str, compute: Callable[[], Classes]) -> Classes:
        """The classes of a stage: from the checkpoint, or computed and saved there."""
        key = f"stage/{name}"
        if self.journal is not None and key in self.journal:
            return dict(read(self.journal[key]["classes"]))
        classes = compute()
        if self.journal is not None:
            listed = written(classes.items())
            self.journal[key] = {"canonical": pipeline.CANONICAL_VERSION, "classes": listed}
        return classes


def require_room(count: int, text_length: int) -> None:
    """Refuse to go on if that many codes, as text, would not fit in memory."""
    shown = f"{count:,}" if count < 10**15 else f"about 2^{count.bit_length() - 1}"
    require_memory(
        count * (3 * text_length + 300),
        f"a list of {shown} codes",
        "add conditions, such as a larger d, or shorten the length",
    )
