"""Carry a derivative by a Motion's force back to the samples that the user gave.

With no repairs the force is linear in them, so each step here is the transpose of one in poses.py.
"""

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import kernel
from saccule_engine.core.triples import plus, row, scaled, set_row
from saccule_engine.telemetry.conventions.model import Conventions
from saccule_engine.telemetry.convert.pose_rows import PoseRows, turn_of
from saccule_engine.telemetry.convert.poses import SMOOTHING_GRID_S, SMOOTHING_S, inverse, to_body
from saccule_engine.telemetry.track import Track
from saccule_engine.telemetry.units import M_PER_UNIT, M_S2_PER_UNIT


def by_samples(by_force: Floats, track: Track, conventions: Conventions) -> Floats:
    """By each acceleration sample, or position sample, in the user's own unit and axes."""
    if unit := conventions.acceleration_unit:
        return by_force @ (conventions.axes.for_force * M_S2_PER_UNIT[unit])
    rows = PoseRows(conventions).of(track, np.zeros(2))
    by_rough = _smoothed_backward(rows[:, 0].copy(), _sharpened_backward(by_force))
    scale = M_PER_UNIT[conventions.position_unit or "m"]
    return _differences_backward(rows, by_rough) @ (conventions.axes.for_position * scale)


def _sharpened_backward(by_sharp: Floats) -> Floats:
    inner, by_smooth = by_sharp[1:-1] / 12, by_sharp.copy()
    by_smooth[:-2] -= inner
    by_smooth[1:-1] += 2 * inner
    by_smooth[2:] -= inner
    return by_smooth


@kernel
def _smoothed_backward(time_s: Floats, by_smooth: Floats) -> Floats:
    count, by_rough = len(time_s), np.zeros_like(by_smooth)
    cells, weights, owed = np.floor(time_s / SMOOTHING_GRID_S), np.empty(count), (0.0, 0.0, 0.0)
    for i in range(count - 1, -1, -1):
        owed = plus(owed, 1.0, row(by_smooth, i))
        if i and cells[i] == cells[i - 1]:
            continue
        first = np.searchsorted(time_s, time_s[i] - SMOOTHING_S)
        end = np.searchsorted(time_s, time_s[i] + SMOOTHING_S)
        total = 0.0
        for j in range(first, end):
            inner, distance = min(max(j, 1), count - 2), (time_s[j] - time_s[i]) / SMOOTHING_S
            weights[j] = max(0.0, 1 - distance**2) ** 3 * (time_s[inner + 1] - time_s[inner - 1])
            total += weights[j]
        if total > 1e-9:
            for j in range(first, end):
                set_row(by_rough, j, plus(row(by_rough, j), weights[j] / total, owed))
        else:
            set_row(by_rough, i, plus(row(by_rough, i), 1.0, owed))
        owed = (0.0, 0.0, 0.0)
    return by_rough


@kernel
def _differences_backward(rows: Floats, by_rough: Floats) -> Floats:
    by_position = np.zeros_like(by_rough)
    for sample in range(len(rows)):
        i = min(max(sample, 1), len(rows) - 2)
        early_s, late_s = rows[i, 0] - rows[i - 1, 0], rows[i + 1, 0] - rows[i, 0]
        in_world = to_body(inverse(turn_of(rows, sample)), row(by_rough, sample))
        change = scaled(in_world, 2 / (early_s + late_s))
        set_row(by_position, i - 1, plus(row(by_position, i - 1), 1 / early_s, change))
        set_row(by_position, i, plus(row(by_position, i), -1 / early_s - 1 / late_s, change))
        set_row(by_position, i + 1, plus(row(by_position, i + 1), 1 / late_s, change))
    return by_position
