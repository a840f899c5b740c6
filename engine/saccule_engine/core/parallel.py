"""Use every core. The kernels release the GIL, so threads are enough."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Given = TypeVar("Given")
Found = TypeVar("Found")


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_parallel(
    work: Callable[[Given], Found],
    items: Iterable[Given],
    on_done: Callable[[int], object] = lambda count: None,
) -> list[Found]:
    """Return the results in order. After an error or Ctrl-C, no more items are started."""
    found: list[Found] = []
    with ThreadPoolExecutor(cores()) as pool:
        for result in pool.map(work, items):
            found.append(result)
            on_done(len(found))
    return found
