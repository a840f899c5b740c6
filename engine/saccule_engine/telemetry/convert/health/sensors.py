"""Faults of an accelerometer or a gyroscope: spikes, codes, dropouts, freezing and clipping.

A row is a time, three axes of force, and perhaps three of spin. They are judged on the sensor's own
axes, where a fault shows as an exact value.
"""

import math
from typing import NamedTuple

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError, choice
from saccule_engine.core.gravity import G
from saccule_engine.core.jit import inline, kernel
from saccule_engine.core.record import Table
from saccule_engine.core.triples import Triple, dot, minus, plus, row, scaled, set_row
from saccule_engine.telemetry.conventions.codes import is_code
from saccule_engine.telemetry.conventions.model import Conventions
from saccule_engine.telemetry.convert.health import faults
from saccule_engine.telemetry.convert.health.faults import note
from saccule_engine.telemetry.recording import LARGEST_VALUE

LARGEST_FORCE = 10 * G  # no passenger feels more; beyond it a sample is a fault
LARGEST_SEEN_FORCE = 1000 * G  # a game's camera has no inertia, and may reverse at once
LARGEST_SPIN = 70.0  # rad/s, the range of the fastest common gyroscopes
_SPIKES_ALLOWED, _SPIKE_SHARES = 5, (0.01, 0.25)  # in a long ride, and at most in a short one
_FORCE_LEAP, _SPIN_LEAP = 0.9 * G, 2.0  # m/s^2 and rad/s, from one sample to the next
_LEAP_ROUGHNESS = 8  # a leap must also be this many times the sensor's usual step
_SIMULATED_LEAP = 1.5  # times a leap; a simulator with no noise may step by less and hold that
_NEAR_1_G, _LIKELY_FORCE = 0.2, 0.5 * G  # a share, and how far a first sample may be from rest
_LEAST_BEFORE_DROPOUT = 0.3 * G  # a force that fades to zero is a free fall
_QUICK_S, _FADE_S, _SLOW_S = 0.1, 1.0, 10.0  # the time constants of the levels
_NOISE_RATE = 0.05  # a sample, at which the measures of noise follow it
_NOISY_REVERSALS, _NOISY_STEP = 0.15, 1e-4  # the share of steps that turn back, and their size
_FROZEN_S, _SURELY_FROZEN_S = 2.0, 10.0  # for a noisy sensor, and for any
_FROZEN_SAMPLES, _KNOWN_CHANGES = 10, 20  # the fewest repeats, and new values before them
_COARSE_RUN_S = 0.25  # a sensor that has repeated for this long before is coarse, and not frozen
_EXACT_G, _CALIBRATION, _STEADY_LIFT = 0.02, 0.2, 0.15  # m/s^2, of a force that is held
_LOWEST_RANGE = 1.2 * G  # no accelerometer clips below it
_NEAR_EXTREME, _CLIPPED_ENTRIES = 0.95, 8  # a share, and the arrivals that show a clipped axis
_FIRST_LOOK_S = 0.9  # a stream has this much before it converts any
_SOUND = -1
LOOK_AHEAD = 16  # samples
_SMALLER_UNITS = (
    ("acceleration_unit", "g", ("m/s^2", "cm/s^2")),
    ("acceleration_unit", "m/s^2", ("cm/s^2",)),
    ("position_unit", "m", ("cm", "mm")),
    ("speed_unit", "m/s", ("km/h", "cm/s")),
    ("angular_velocity_unit", "rad/s", ("deg/s",)),
)

# The rows of each sensor's memory. A bad sample takes the quick level, which fades to the slow one.
_GOOD, _CHANGE, _QUICK, _SLOW, _CODE, _NOISE, _RUN, _CLOCK = range(8)
_SENSOR_ROWS = 8
_ROUGHNESS, _REVERSALS, _CHANGES = range(3)  # in _NOISE
_RUN_S, _RUN_SAMPLES, _LONGEST_RUN_S = range(3)  # in _RUN
_LAST_S, _WEIGHT_S, _IS_FROZEN = range(3)  # in _CLOCK
# Then a row for each of these, for the upper ends of the three axes and again for the lower.
_EXTREME, _HITS, _NEAR, _ENTRIES, _BEFORE = range(5)
_RANGES = 2 * _SENSOR_ROWS


class Sensors(NamedTuple):
    force_scale: float  # to SI
    spin_scale: float
    rest: Triple  # the force in SI while upright and still
    has_gravity: bool
    is_measured: bool  # values that were worked out from a path can only have spikes
    largest_force: float


def start() -> Floats:
    return np.zeros((_RANGES + 10, 3))


def check_spikes(ledger: Table, samples: int, sensors: Sensors, taken: Conventions) -> None:
    """A few are a fault. Many mean a wrong unit or a wrong column."""
    if ledger[faults.SPIKE].samples <= min(
        max(_SPIKES_ALLOWED, int(samples * _SPIKE_SHARES[0])), int(samples * _SPIKE_SHARES[1])
    ):
        return
    what = f"accelerations are beyond {sensors.largest_force / G:g} g"
    cure = "Check acceleration_unit or position_unit, and that the columns are the right ones."
    choices = [
        choice(f"{field.removesuffix('_unit').replace('_', ' ')} is in {unit}", **{field: unit})
        for field, larger, smaller in _SMALLER_UNITS
        if getattr(taken, field) == larger
        for unit in smaller
    ]
    if taken.form.has_rates:
        what += f", or angular velocities beyond {LARGEST_SPIN:g} rad/s"
        cure += " If the rates are in deg/s, set angular_velocity_unit to that."
    when = faults.when(ledger, faults.SPIKE)
    raise InputError("implausible", f"Many {what}, {when}. {cure}", choices=choices)


@kernel
def repair(rows: Floats, sensors: Sensors, is_last: bool, memory: Floats, ledger: Table) -> int:
    """In place. It returns how many rows are done: a leap waits to see if it stays."""
    if len(rows) and not memory[_CLOCK, _WEIGHT_S]:
        _begin(rows, sensors, memory)
    has_spin = rows.shape[1] > 4
    for i in range(len(rows)):
        force = _read(rows, i, 1, sensors.force_scale)
        spin = _read(rows, i, 4, sensors.spin_scale) if has_spin else (0.0, 0.0, 0.0)
        of_force = of_spin = _SOUND
        if sensors.is_measured:
            force_leaps = _largest(minus(force, row(memory, _GOOD))) > _FORCE_LEAP
            spin_leaps = _largest(minus(spin, row(memory, _SENSOR_ROWS + _GOOD))) > _SPIN_LEAP
            if (force_leaps or spin_leaps) and i + LOOK_AHEAD >= len(rows) and not is_last:
                return i
            if sensors.has_gravity and _is_dropout(force, row(memory, _GOOD)):
                of_force, of_spin = faults.DROPOUT, _SOUND if dot(spin, spin) else faults.DROPOUT
            elif force_leaps and not (
                sensors.has_gravity and abs(_size(force) / G - 1) < _NEAR_1_G
            ):
                of_force = _plateau(rows, i, 0, sensors.force_scale, _FORCE_LEAP, memory)
            if spin_leaps and of_spin == _SOUND:
                of_spin = _plateau(rows, i, 1, sensors.spin_scale, _SPIN_LEAP, memory)
        if of_force == _SOUND and dot(force, force) > sensors.largest_force**2:
            of_force = faults.SPIKE
        if of_spin == _SOUND and dot(spin, spin) > LARGEST_SPIN**2:
            of_spin = faults.SPIKE

        end_s, begin_s = rows[i, 0], memory[_CLOCK, _LAST_S]
        step_s, memory[_CLOCK, _LAST_S] = min(end_s - begin_s, 1.0), end_s
        if of_force != _SOUND or of_spin != _SOUND:
            note(ledger, of_spin if of_force == _SOUND else of_force, end_s - step_s, end_s)
        if of_force != _SOUND:
            _bridge(rows, i, 0, sensors.force_scale, step_s, memory)
        else:
            if sensors.is_measured and _largest(force) > _LOWEST_RANGE:
                _watch_range(rows, i, sensors.force_scale, step_s, memory, ledger)
            if _largest(minus(force, row(memory, _GOOD))):
                _follow(force, 0, step_s, memory)
            else:
                _repeat(force, 0, end_s, step_s, sensors, memory, ledger)
        if of_spin == _SOUND and _largest(minus(spin, row(memory, _SENSOR_ROWS + _GOOD))):
            _follow(spin, 1, step_s, memory)
        elif has_spin and (
            of_spin != _SOUND or _repeat(spin, 1, end_s, step_s, sensors, memory, ledger)
        ):
            _bridge(rows, i, 1, sensors.spin_scale, step_s, memory)
    return len(rows)


@inline
def _read(rows: Floats, i: int, column: int, scale: float) -> Triple:
    """Bounded, so that a wild sample cannot overflow before it is found."""
    return (
        min(max(rows[i, column], -LARGEST_VALUE), LARGEST_VALUE) * scale,
        min(max(rows[i, column + 1], -LARGEST_VALUE), LARGEST_VALUE) * scale,
        min(max(rows[i, column + 2], -LARGEST_VALUE), LARGEST_VALUE) * scale,
    )


@inline
def _largest(vector: Triple) -> float:
    return max(abs(vector[0]), abs(vector[1]), abs(vector[2]))


@inline
def _size(vector: Triple) -> float:
    return math.sqrt(dot(vector, vector))


@inline
def _is_dropout(force: Triple, before: Triple) -> bool:
    return not dot(force, force) and dot(before, before) > _LEAST_BEFORE_DROPOUT**2


@inline
def _begin(rows: Floats, sensors: Sensors, memory: Floats) -> None:
    """The level for bad samples at the very start is that of the first likely one."""
    level = sensors.rest
    for i in range(len(rows)):
        force = _read(rows, i, 1, sensors.force_scale)
        if rows[i, 0] > rows[0, 0] + _FIRST_LOOK_S or not sensors.is_measured:
            break
        if abs(_size(force) - _size(sensors.rest)) < _LIKELY_FORCE:
            level = force
            break
    for index in (_GOOD, _QUICK, _SLOW):
        set_row(memory, index, level)
    memory[_CLOCK, _LAST_S], memory[_CLOCK, _WEIGHT_S] = rows[0, 0], _QUICK_S


@inline
def _plateau(rows: Floats, i: int, sensor: int, scale: float, leap: float, memory: Floats) -> int:
    """An axis that leaps out of its noise to a code, or to a value that then stays exactly."""
    own, found = sensor * _SENSOR_ROWS, _SOUND
    roughness = memory[own + _NOISE, _ROUGHNESS]
    for axis in range(3):
        column = 1 + 3 * sensor + axis
        value = rows[i, column]
        in_si = min(max(value, -LARGEST_VALUE), LARGEST_VALUE) * scale
        change = min(abs(in_si - memory[own + _GOOD, axis]), abs(in_si - memory[own + _SLOW, axis]))
        if change <= max(leap, _LEAP_ROUGHNESS * roughness):
            continue
        # A logger that repeats each reading makes a pothole stay too, but only as long.
        end = i + 1 + int(min(LOOK_AHEAD, 2 + 3 * memory[own + _RUN, _RUN_SAMPLES]))
        stays = end <= len(rows)
        for later in range(i, min(end, len(rows))):
            stays = stays and rows[later, column] == value
        # A simulator may step by 1 g and hold that exactly.
        is_noisy = memory[own + _NOISE, _REVERSALS] > _NOISY_REVERSALS
        stays = stays and (is_noisy or change > _SIMULATED_LEAP * leap)
        # The memory holds the code plus 1, so that 0 can be a code.
        if (stays and roughness > 0) or value + 1 == memory[own + _CODE, axis] or is_code(value):
            memory[own + _CODE, axis], found = value + 1, faults.PLATEAU
    return found


@inline
def _bridge(rows: Floats, i: int, sensor: int, scale: float, step_s: float, memory: Floats) -> None:
    own = sensor * _SENSOR_ROWS
    quick = row(memory, own + _QUICK)
    quick = plus(quick, step_s / (_FADE_S + step_s), minus(row(memory, own + _SLOW), quick))
    set_row(memory, own + _QUICK, quick)
    for axis in range(3):
        rows[i, 1 + 3 * sensor + axis] = memory[own + _QUICK, axis] / scale


@inline
def _repeat(
    value: Triple,
    sensor: int,
    end_s: float,
    step_s: float,
    sensors: Sensors,
    memory: Floats,
    ledger: Table,
) -> bool:
    """The sample is the same as the last. It returns whether the sensor is frozen."""
    own = sensor * _SENSOR_ROWS
    run, clock = own + _RUN, own + _CLOCK
    memory[run, _RUN_S] += step_s
    memory[run, _RUN_SAMPLES] += 1
    if not memory[clock, _IS_FROZEN]:
        if memory[run, _RUN_S] < _FROZEN_S or not sensors.is_measured:
            return False
        if not _has_frozen(value, own, sensors, memory):
            return False
        memory[clock, _IS_FROZEN], step_s = 1, memory[run, _RUN_S]
    note(ledger, faults.FROZEN + sensor, end_s - step_s, end_s)
    return True


@inline
def _follow(value: Triple, sensor: int, step_s: float, memory: Floats) -> None:
    """Learn the noise and the levels from a new, possible sample."""
    own = sensor * _SENSOR_ROWS
    noise, run, clock = own + _NOISE, own + _RUN, own + _CLOCK
    change = minus(value, row(memory, own + _GOOD))
    if memory[run, _RUN_SAMPLES]:
        if not memory[clock, _IS_FROZEN] and memory[run, _RUN_SAMPLES] > 2:
            memory[run, _LONGEST_RUN_S] = max(memory[run, _LONGEST_RUN_S], memory[run, _RUN_S])
        memory[run, _RUN_S] = memory[run, _RUN_SAMPLES] = memory[clock, _IS_FROZEN] = 0
    is_reversed = dot(change, row(memory, own + _CHANGE)) < 0
    memory[noise, _ROUGHNESS] += _NOISE_RATE * (_largest(change) - memory[noise, _ROUGHNESS])
    memory[noise, _REVERSALS] += _NOISE_RATE * (is_reversed - memory[noise, _REVERSALS] + 1e-30)
    memory[noise, _CHANGES] += 1
    set_row(memory, own + _GOOD, value)
    set_row(memory, own + _CHANGE, change)
    quick = row(memory, own + _QUICK)
    set_row(memory, own + _QUICK, _toward(quick, value, min(1.0, step_s / _QUICK_S)))
    if not sensor:  # the spin fades to zero
        weight_s = memory[clock, _WEIGHT_S] = min(memory[clock, _WEIGHT_S] + step_s, _SLOW_S)
        set_row(memory, _SLOW, _toward(row(memory, _SLOW), value, step_s / weight_s))


@inline
def _toward(level: Triple, value: Triple, share: float) -> Triple:
    # The speck keeps an axis at zero out of the denormal numbers, which are slow.
    return plus(plus(scaled(level, 1 - share), share, value), 1e-30, (1.0, 1.0, 1.0))


@inline
def _has_frozen(value: Triple, own: int, sensors: Sensors, memory: Floats) -> bool:
    """A simulator's rest and a coarse sensor's also repeat, so a repeat alone proves nothing."""
    run_s, changes = memory[own + _RUN, _RUN_S], memory[own + _NOISE, _CHANGES]
    if memory[own + _RUN, _RUN_SAMPLES] < _FROZEN_SAMPLES:
        return False
    zeros = int(not value[0]) + int(not value[1]) + int(not value[2])
    has_gravity = sensors.has_gravity and not own
    if zeros == 3 or (zeros == 2 and has_gravity and abs(_size(value) - G) < _EXACT_G):
        return False
    was_noisy = (
        memory[own + _NOISE, _REVERSALS] > _NOISY_REVERSALS
        and memory[own + _NOISE, _ROUGHNESS] > _NOISY_STEP
        and memory[own + _RUN, _LONGEST_RUN_S] < _COARSE_RUN_S
    )
    if was_noisy and changes >= _KNOWN_CHANGES:
        return True
    if run_s < _SURELY_FROZEN_S or not has_gravity:
        return False
    if not changes:
        return not zeros
    lift = _size(value) - min(
        _size(row(memory, _SLOW)), G + _CALIBRATION
    )  # it cannot go on for long
    return bool(
        changes >= _KNOWN_CHANGES and (lift < -_STEADY_LIFT or (zeros == 2 and lift > _STEADY_LIFT))
    )


@inline
def _watch_range(
    rows: Floats, i: int, scale: float, step_s: float, memory: Floats, ledger: Table
) -> None:
    """A clipped axis piles up at its extreme, and gets there from ever different values."""
    for axis in range(3):
        force, end_s = rows[i, 1 + axis] * scale, rows[i, 0]
        value, before = abs(force), memory[_GOOD, axis]
        at = _RANGES + (5 if force < 0 else 0)
        extreme = memory[at + _EXTREME, axis]
        if value <= max(_LOWEST_RANGE, _NEAR_EXTREME * extreme):
            continue
        if value < extreme:
            memory[at + _NEAR, axis] += 1
            continue
        if value > extreme:
            near = memory[at + _NEAR, axis] + memory[at + _HITS, axis]
            memory[at + _NEAR, axis] = near if _NEAR_EXTREME * value < extreme else 0
            memory[at + _EXTREME, axis] = value
            memory[at + _HITS, axis] = memory[at + _ENTRIES, axis] = 0
        memory[at + _HITS, axis] += 1
        if before != force and before != memory[at + _BEFORE, axis]:
            memory[at + _ENTRIES, axis] += 1
            memory[at + _BEFORE, axis] = before
        near = memory[at + _NEAR, axis]
        if (
            memory[at + _ENTRIES, axis] >= _CLIPPED_ENTRIES
            and 2 <= near < 2 * memory[at + _HITS, axis]
        ):
            note(ledger, faults.CLIPPED, end_s - step_s, end_s)
