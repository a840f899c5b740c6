"""Faults of an accelerometer or a gyroscope: spikes, codes, dropouts, freezing and clipping.

A row is a time, three axes of force, and perhaps three of spin. They are judged on the sensor's own
axes, where a fault shows as an exact value.
"""

import math
from typing import Annotated, NamedTuple

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError, choice
from saccule_engine.core.gravity import G
from saccule_engine.core.jit import inline, kernel
from saccule_engine.core.record import Record, Table
from saccule_engine.core.triples import Triple, dot, minus, plus, scaled, set_triple, triple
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


class _Sensor(Record):
    good: Annotated[Floats, 3]  # the last sound sample
    change: Annotated[Floats, 3]  # the step that led to it
    quick: Annotated[Floats, 3]  # a bad sample takes this level, which fades to the slow one
    slow: Annotated[Floats, 3]
    code: Annotated[Floats, 3]  # plus 1, so that 0 can be a code
    roughness: float
    reversals: float
    changes: float
    run_s: float  # of repeats
    run_samples: float
    longest_run_s: float
    last_s: float  # only the accelerometer keeps these two
    weight_s: float
    is_frozen: float


class _RangeEnd(Record):
    """The upper or the lower end of the accelerometer's range, by axis."""

    extreme: Annotated[Floats, 3]
    hits: Annotated[Floats, 3]
    near: Annotated[Floats, 3]
    entries: Annotated[Floats, 3]
    before: Annotated[Floats, 3]  # the value that the last entry came from


# Two of each are stored as one array of floats.
_SENSOR, _RANGE_END = _Sensor.layout, _RangeEnd.layout
_ENDS_AT = 2 * _SENSOR.itemsize // 8


class Sensors(NamedTuple):
    force_scale: float  # to SI
    spin_scale: float
    rest: Triple  # the force in SI while upright and still
    has_gravity: bool
    is_measured: bool  # values that were worked out from a path can only have spikes
    largest_force: float


def start() -> Floats:
    return np.zeros(_ENDS_AT + 2 * _RANGE_END.itemsize // 8)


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
def has_spike(rows: Floats, sensors: Sensors) -> bool:
    for i in range(len(rows)):
        force = _read(rows, i, 1, sensors.force_scale)
        spin = _read(rows, i, 4, sensors.spin_scale) if rows.shape[1] > 4 else (0.0, 0.0, 0.0)
        if _is_beyond(force, sensors.largest_force) or _is_beyond(spin, LARGEST_SPIN):
            return True
    return False


@kernel
def repair(rows: Floats, sensors: Sensors, is_last: bool, memory: Floats, ledger: Table) -> int:
    """In place. It returns how many rows are done: a leap waits to see if it stays."""
    memories, ends = memory[:_ENDS_AT].view(_SENSOR), memory[_ENDS_AT:].view(_RANGE_END)
    accelerometer, gyroscope = memories[0], memories[1]
    if len(rows) and not accelerometer.weight_s:
        _begin(rows, sensors, accelerometer)
    has_spin = rows.shape[1] > 4
    for i in range(len(rows)):
        force = _read(rows, i, 1, sensors.force_scale)
        spin = _read(rows, i, 4, sensors.spin_scale) if has_spin else (0.0, 0.0, 0.0)
        good_force, good_spin = triple(accelerometer.good), triple(gyroscope.good)
        of_force = of_spin = _SOUND
        if sensors.is_measured:
            force_leaps = _largest(minus(force, good_force)) > _FORCE_LEAP
            spin_leaps = _largest(minus(spin, good_spin)) > _SPIN_LEAP
            if (force_leaps or spin_leaps) and i + LOOK_AHEAD >= len(rows) and not is_last:
                return i
            if sensors.has_gravity and _is_dropout(force, good_force):
                of_force, of_spin = faults.DROPOUT, _SOUND if dot(spin, spin) else faults.DROPOUT
            elif force_leaps and not (
                sensors.has_gravity and abs(_size(force) / G - 1) < _NEAR_1_G
            ):
                of_force = _plateau(rows, i, 0, sensors.force_scale, _FORCE_LEAP, accelerometer)
            if spin_leaps and of_spin == _SOUND:
                of_spin = _plateau(rows, i, 1, sensors.spin_scale, _SPIN_LEAP, gyroscope)
        if of_force == _SOUND and _is_beyond(force, sensors.largest_force):
            of_force = faults.SPIKE
        if of_spin == _SOUND and _is_beyond(spin, LARGEST_SPIN):
            of_spin = faults.SPIKE

        end_s, begin_s = rows[i, 0], accelerometer.last_s
        step_s, accelerometer.last_s = min(end_s - begin_s, 1.0), end_s
        if of_force != _SOUND or of_spin != _SOUND:
            note(ledger, of_spin if of_force == _SOUND else of_force, end_s - step_s, end_s)
        if of_force != _SOUND:
            _bridge(rows, i, 0, sensors.force_scale, step_s, accelerometer)
        else:
            if sensors.is_measured and _largest(force) > _LOWEST_RANGE:
                _watch_range(rows, i, sensors.force_scale, step_s, accelerometer, ends, ledger)
            if _largest(minus(force, good_force)):
                _follow(force, 0, step_s, accelerometer)
            else:
                _repeat(force, 0, end_s, step_s, sensors, accelerometer, ledger)
        if of_spin == _SOUND and _largest(minus(spin, good_spin)):
            _follow(spin, 1, step_s, gyroscope)
        elif has_spin and (
            of_spin != _SOUND or _repeat(spin, 1, end_s, step_s, sensors, gyroscope, ledger)
        ):
            _bridge(rows, i, 1, sensors.spin_scale, step_s, gyroscope)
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
def _is_beyond(vector: Triple, largest: float) -> bool:
    return dot(vector, vector) > largest**2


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
def _begin(rows: Floats, sensors: Sensors, memory: _Sensor) -> None:
    """The level for bad samples at the very start is that of the first likely one."""
    level = sensors.rest
    for i in range(len(rows)):
        force = _read(rows, i, 1, sensors.force_scale)
        if rows[i, 0] > rows[0, 0] + _FIRST_LOOK_S or not sensors.is_measured:
            break
        if abs(_size(force) - _size(sensors.rest)) < _LIKELY_FORCE:
            level = force
            break
    set_triple(memory.good, level)
    set_triple(memory.quick, level)
    set_triple(memory.slow, level)
    memory.last_s, memory.weight_s = rows[0, 0], _QUICK_S


@inline
def _plateau(rows: Floats, i: int, sensor: int, scale: float, leap: float, memory: _Sensor) -> int:
    """An axis that leaps out of its noise to a code, or to a value that then stays exactly."""
    found, roughness = _SOUND, memory.roughness
    for axis in range(3):
        column = 1 + 3 * sensor + axis
        value = rows[i, column]
        in_si = min(max(value, -LARGEST_VALUE), LARGEST_VALUE) * scale
        change = min(abs(in_si - memory.good[axis]), abs(in_si - memory.slow[axis]))
        if change <= max(leap, _LEAP_ROUGHNESS * roughness):
            continue
        # A logger that repeats each reading makes a pothole stay too, but only as long.
        end = i + 1 + int(min(LOOK_AHEAD, 2 + 3 * memory.run_samples))
        stays = end <= len(rows)
        for later in range(i, min(end, len(rows))):
            stays = stays and rows[later, column] == value
        # A simulator may step by 1 g and hold that exactly.
        is_noisy = memory.reversals > _NOISY_REVERSALS
        stays = stays and (is_noisy or change > _SIMULATED_LEAP * leap)
        if (stays and roughness > 0) or value + 1 == memory.code[axis] or is_code(value):
            memory.code[axis], found = value + 1, faults.PLATEAU
    return found


@inline
def _bridge(
    rows: Floats, i: int, sensor: int, scale: float, step_s: float, memory: _Sensor
) -> None:
    quick = triple(memory.quick)
    quick = plus(quick, step_s / (_FADE_S + step_s), minus(triple(memory.slow), quick))
    set_triple(memory.quick, quick)
    for axis in range(3):
        rows[i, 1 + 3 * sensor + axis] = memory.quick[axis] / scale


@inline
def _repeat(
    value: Triple,
    sensor: int,
    end_s: float,
    step_s: float,
    sensors: Sensors,
    memory: _Sensor,
    ledger: Table,
) -> bool:
    """The sample is the same as the last. It returns whether the sensor is frozen."""
    memory.run_s += step_s
    memory.run_samples += 1
    if not memory.is_frozen:
        if memory.run_s < _FROZEN_S or not sensors.is_measured:
            return False
        if not _has_frozen(value, sensor, sensors, memory):
            return False
        memory.is_frozen, step_s = 1, memory.run_s
    note(ledger, faults.FROZEN + sensor, end_s - step_s, end_s)
    return True


@inline
def _follow(value: Triple, sensor: int, step_s: float, memory: _Sensor) -> None:
    """Learn the noise and the levels from a new, possible sample."""
    change = minus(value, triple(memory.good))
    if memory.run_samples:
        if not memory.is_frozen and memory.run_samples > 2:
            memory.longest_run_s = max(memory.longest_run_s, memory.run_s)
        memory.run_s = memory.run_samples = memory.is_frozen = 0
    is_reversed = dot(change, triple(memory.change)) < 0
    memory.roughness += _NOISE_RATE * (_largest(change) - memory.roughness)
    memory.reversals += _NOISE_RATE * (is_reversed - memory.reversals + 1e-30)
    memory.changes += 1
    set_triple(memory.good, value)
    set_triple(memory.change, change)
    quick = triple(memory.quick)
    set_triple(memory.quick, _toward(quick, value, min(1.0, step_s / _QUICK_S)))
    if not sensor:  # the spin fades to zero
        weight_s = memory.weight_s = min(memory.weight_s + step_s, _SLOW_S)
        set_triple(memory.slow, _toward(triple(memory.slow), value, step_s / weight_s))


@inline
def _toward(level: Triple, value: Triple, share: float) -> Triple:
    # The speck keeps an axis at zero out of the denormal numbers, which are slow.
    return plus(plus(scaled(level, 1 - share), share, value), 1e-30, (1.0, 1.0, 1.0))


@inline
def _has_frozen(value: Triple, sensor: int, sensors: Sensors, memory: _Sensor) -> bool:
    """A simulator's rest and a coarse sensor's also repeat, so a repeat alone proves nothing."""
    run_s, changes = memory.run_s, memory.changes
    if memory.run_samples < _FROZEN_SAMPLES:
        return False
    zeros = int(not value[0]) + int(not value[1]) + int(not value[2])
    has_gravity = sensors.has_gravity and not sensor
    if zeros == 3 or (zeros == 2 and has_gravity and abs(_size(value) - G) < _EXACT_G):
        return False
    was_noisy = (
        memory.reversals > _NOISY_REVERSALS
        and memory.roughness > _NOISY_STEP
        and memory.longest_run_s < _COARSE_RUN_S
    )
    if was_noisy and changes >= _KNOWN_CHANGES:
        return True
    if run_s < _SURELY_FROZEN_S or not has_gravity:
        return False
    if not changes:
        return not zeros
    # It cannot go on for long.
    lift = _size(value) - min(_size(triple(memory.slow)), G + _CALIBRATION)
    return bool(
        changes >= _KNOWN_CHANGES and (lift < -_STEADY_LIFT or (zeros == 2 and lift > _STEADY_LIFT))
    )


@inline
def _watch_range(
    rows: Floats, i: int, scale: float, step_s: float, memory: _Sensor, ends: Table, ledger: Table
) -> None:
    """A clipped axis piles up at its extreme, and gets there from ever different values."""
    for axis in range(3):
        force, end_s = rows[i, 1 + axis] * scale, rows[i, 0]
        value, before = abs(force), memory.good[axis]
        end: _RangeEnd = ends[1 if force < 0 else 0]
        extreme = end.extreme[axis]
        if value <= max(_LOWEST_RANGE, _NEAR_EXTREME * extreme):
            continue
        if value < extreme:
            end.near[axis] += 1
            continue
        if value > extreme:
            near = end.near[axis] + end.hits[axis]
            end.near[axis] = near if _NEAR_EXTREME * value < extreme else 0
            end.extreme[axis] = value
            end.hits[axis] = end.entries[axis] = 0
        end.hits[axis] += 1
        if before != force and before != end.before[axis]:
            end.entries[axis] += 1
            end.before[axis] = before
        near = end.near[axis]
        if end.entries[axis] >= _CLIPPED_ENTRIES and 2 <= near < 2 * end.hits[axis]:
            note(ledger, faults.CLIPPED, end_s - step_s, end_s)
