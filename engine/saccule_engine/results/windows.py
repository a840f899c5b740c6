"""Ticks gathered into reporting windows."""

from collections.abc import Sequence

import numpy as np

from saccule_engine.core.arrays import Floats, Floats32, Integers
from saccule_engine.core.jit import kernel
from saccule_engine.core.state import State

Windows = dict[str, Floats32]
"""Columns by name, each [window] or [window, axis]."""

_MOST_MEANS = 16


class WindowState(State):
    sums: Floats  # of the open window, [series, axis]
    closed: int = 0


class Windowing:
    """Reports the mean of some series over each window, and the last value of the others."""

    def __init__(self, window_ticks: int) -> None:
        self._window_ticks = window_ticks

    def would_close(self, state: WindowState, ticks: int) -> bool:
        """Whether so many ticks in all would complete another window."""
        return ticks // self._window_ticks > state.closed

    def advance(
        self,
        state: WindowState,
        first_tick: int,
        means: dict[str, Floats],
        lasts: dict[str, Floats],
        *,
        is_end: bool,
    ) -> Windows:
        """The windows that these ticks close. The ride's end closes a short one."""
        count = len(next(iter(lasts.values())))
        first_close = -(first_tick + 1) % self._window_ticks
        closes = np.arange(first_close, count, self._window_ticks)
        if is_end and (first_tick + count) % self._window_ticks:
            closes = np.append(closes, count - 1)
        state.closed += len(closes)
        columns = {name: each[closes].astype(np.float32) for name, each in lasts.items()}
        in_window = first_tick % self._window_ticks
        for at, (name, series) in enumerate(means.items()):
            average = _means if series.ndim > 1 else _means_of_one
            columns[name] = average(np.ascontiguousarray(series), closes, in_window, state.sums[at])
        return columns


def start() -> WindowState:
    return WindowState(sums=np.zeros((_MOST_MEANS, 3)))


def join(parts: Sequence[Windows]) -> Windows:
    if len(parts) == 1:
        return parts[0]
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


@kernel
def _means_of_one(series: Floats, closes: Integers, in_window: int, sums: Floats) -> Floats32:
    return _means(series.reshape(len(series), 1), closes, in_window, sums).reshape(len(closes))


@kernel
def _means(series: Floats, closes: Integers, in_window: int, sums: Floats) -> Floats32:
    means = np.empty((len(closes), series.shape[1]), np.float32)
    for column in range(series.shape[1]):
        total, count, window = sums[column], in_window, 0
        for row in range(len(series)):
            total, count = total + series[row, column], count + 1
            if window < len(closes) and row == closes[window]:
                means[window, column] = total / count
                total, count, window = 0.0, 0, window + 1
        sums[column] = total
    return means
