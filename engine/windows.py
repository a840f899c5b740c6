"""Ticks gathered into reporting windows."""

from collections.abc import Sequence

import numpy as np

from engine.arrays import Floats, Floats32, StageState
from engine.jit import kernel

Windows = dict[str, Floats32]
"""Columns by their names in the result, each [window] or [window, axis]."""


class Windowing:
    """Reports the mean of some series over each window, and the last value of the others."""

    def __init__(self, window_ticks: int) -> None:
        self._window_ticks = window_ticks

    def advance(
        self,
        state: StageState,
        first_tick: int,
        *,
        means: dict[str, Floats],
        lasts: dict[str, Floats],
        is_end: bool,
    ) -> Windows:
        """The windows that these ticks close. The ride's end closes a short one."""
        count = len(next(iter(lasts.values())))
        first_close = -(first_tick + 1) % self._window_ticks
        closes = np.arange(first_close, count, self._window_ticks)
        if is_end and (first_tick + count) % self._window_ticks:
            closes = np.append(closes, count - 1)
        state["closed"] += len(closes)
        so_far = {
            name: _running_mean(series, first_tick, self._window_ticks, state[name])
            for name, series in means.items()
        }
        return {
            name: series[closes].astype(np.float32) for name, series in (lasts | so_far).items()
        }


def start(means: Sequence[str]) -> StageState:
    return {"closed": np.zeros(1, np.int64)} | {name: np.zeros(1) for name in means}


def join(parts: Sequence[Windows]) -> Windows:
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


@kernel
def _running_mean(series: Floats, first_tick: int, window_ticks: int, total: Floats) -> Floats:
    means = np.empty_like(series)
    in_window = first_tick % window_ticks
    for row in range(len(series)):
        total[0] = series[row] + (total[0] if in_window else 0.0)
        in_window += 1
        means[row] = total[0] / in_window
        if in_window == window_ticks:
            in_window = 0
    return means
