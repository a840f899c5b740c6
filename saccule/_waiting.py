"""Follow a prediction or a batch until it has finished."""

import math
import time
from collections.abc import Callable, Mapping
from typing import Any

from saccule._bodies import Body
from saccule._connection import Connection
from saccule._errors import DeadlineError

OnProgress = Callable[[float], object]

_UNFINISHED = ("queued", "running")
_LONG_POLL_S = 20.0
_PROGRESS_POLL_S = 0.5
_LEAST_POLL_S = 0.2  # for a server that is set not to hold requests


class Waiter:
    def __init__(
        self, connection: Connection, wait_s: float | None, on_progress: OnProgress | None
    ) -> None:
        self._connection = connection
        self._wait_s = wait_s
        self._deadline = time.monotonic() + (math.inf if wait_s is None else wait_s)
        self._on_progress = on_progress

    def run(self, route: str, body: Body, query: Mapping[str, Any] | None = None) -> Any:
        """Start it and wait. Work that nobody is waiting for any more is canceled."""
        # Its id is asked for at once: with that, a lost answer costs only another GET.
        state = self._connection.call(
            "POST",
            route,
            body,
            query=query,
            prefer="respond-async",
            creates=True,
            deadline=self._deadline,
        )
        path = f"{route}/{state['id']}"
        try:
            return self.follow(path)
        except (DeadlineError, KeyboardInterrupt):
            self._connection.try_once("POST", f"{path}/cancel")
            raise

    def follow(self, path: str) -> Any:
        longest_s = _PROGRESS_POLL_S if self._on_progress else _LONG_POLL_S
        while True:
            asked = time.monotonic()
            hold_s = max(0, min(longest_s, self._connection.timeout_s / 2, self._deadline - asked))
            state = self._connection.call(
                "GET", path, prefer=f"wait={hold_s:.2f}", deadline=self._deadline
            )
            if self._on_progress:
                self._on_progress(state["progress"])
            if state["status"] not in _UNFINISHED:
                return state
            if time.monotonic() >= self._deadline:
                raise DeadlineError(
                    f"It was still {state['status']} after {self._wait_s:g} s, at "
                    f"{state['progress']:.0%}. Raise wait_s, or give the server more workers."
                )
            time.sleep(max(0, asked + _LEAST_POLL_S - time.monotonic()))
