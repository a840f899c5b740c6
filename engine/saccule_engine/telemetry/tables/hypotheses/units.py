"""The units that a file left open, from how its columns agree with each other."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError, choice, quoted
from saccule_engine.core.gravity import G
from saccule_engine.telemetry.conventions import paths
from saccule_engine.telemetry.conventions.gravity import some_samples
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.recording import Channel
from saccule_engine.telemetry.tables.choice import Selection
from saccule_engine.telemetry.tables.hypotheses.findings import Findings, Guess
from saccule_engine.telemetry.tables.hypotheses.witnesses import (
    in_metres,
    speed_gains,
    speed_ratio,
    times_s,
)
from saccule_engine.telemetry.tables.vectors import Vector
from saccule_engine.telemetry.tables.vehicle_names import ON_THE_ROAD
from saccule_engine.telemetry.units import M_PER_UNIT, M_S2_PER_UNIT, M_S_PER_UNIT, RAD_S_PER_UNIT

_FASTEST_CAR = 75.0  # m/s
_FASTEST_ON_ROADS = 45.0  # m/s. A gentle ride that often passes this is counted in km/h
_HARDEST_DRIVING = 0.6 * G  # what 95 % of a car's changes of speed stay under
# How near a ratio must come to a unit's size, as a share. A knot and a mile an hour differ by 0.14.
_SPEED_WITHIN, _PATH_WITHIN, _FORCE_WITHIN = 0.07, 0.1, 0.25
_TENFOLD_WITHIN = 0.7  # where the speed's unit is known, the others differ tenfold
_SMOOTHED_STRIDES = 5  # 2.5 s, over which a receiver's held and late speed still follows the force
_FOLLOWS_SPEED = 0.7  # a correlation
_MOSTLY = 0.8  # of a direction's length, on one axis
_FULL_BEND_RAD = 1.0  # a turn that no ship's pitch adds up to
_SPEEDS = {unit: M_S_PER_UNIT[unit] for unit in ("m/s", "km/h", "mph", "kn", "cm/s")}
_FORCE_UNITS = ("m/s^2", "g", "cm/s^2")
# At the usual ranges of 10-bit to 16-bit sensors. 1,024 is left to be read as mg.
_COUNTS_PER_G = (256, 512, 2048, 4096, 8192, 16384)
_COUNTS_WITHIN = 0.1
_MID_RANGE = 0.6  # the zero over the reading at 1 g, for a range of 1.5 g or more


def settle_units(channels: dict[str, Channel], selection: Selection, out: Findings) -> None:
    """It changes `channels` in place. The spares among them are the witnesses."""
    declared, used = out.declared, selection.used
    for name in ("speed", "velocity"):
        if name in channels and not (channels[name].unit or declared.speed_unit):
            _settle_speed(name, channels, selection, out)
    speed = channels.get("speed") or _as_speed(channels.get("velocity"))
    speed_unit = (
        declared.speed_unit or (speed.unit if speed else None) or out.facts.get("speed_unit")
    )
    if vector := used.get("acceleration"):
        _settle_force(channels, vector, speed, speed_unit, out)
    if (path := channels.get("position")) and not (path.unit or declared.position_unit):
        guess = _path_unit(path, speed, speed_unit, declared) if speed and speed_unit else None
        if "position" in used:
            out.adopt("position_unit", guess)
        elif guess:
            channels["position"] = replace(path, unit=guess.value)


def _settle_force(
    channels: dict[str, Channel],
    vector: Vector,
    speed: Channel | None,
    speed_unit: str | None,
    out: Findings,
) -> None:
    force, declared = channels["acceleration"], out.declared
    is_on_the_road = ON_THE_ROAD.search(" ".join(vector.names())) or vector.evidence
    if "z" not in vector.axes and is_on_the_road:
        out.facts |= {"includes_gravity": False, "frame": "ros"}
    is_judged = speed and not vector.gravity and vector.axes.keys() != {"y"}
    along = _along_the_road(force, speed, declared) if speed and is_judged else None
    if not (force.unit or declared.acceleration_unit):
        _notice_offset(force, out)
    if not (force.unit or declared.acceleration_unit or vector.gravity):
        if counts := counts_per_g(force):
            channels["acceleration"] = replace(force, values=force.values / counts.value)
            out.adopt("acceleration_unit", counts._replace(value="g"))
        elif along:
            out.adopt("acceleration_unit", _force_unit(along.factor, speed_unit))
        if speed and speed_unit and "y" in vector.axes and "z" not in vector.axes:
            _settle_lateral_unit(channels, speed, speed_unit, vector, out)
    if len(vector.axes) == 3 and not (vector.gravity or declared.frame):
        out.adopt("frame", _frame_of_force(along, channels, declared))


def counts_per_g(force: Channel) -> Guess | None:
    """Where an accelerometer's numbers are its converter's own."""
    values = some_samples(force.values)
    size = float(np.median(np.linalg.norm(values, axis=1)))
    counts = min(_COUNTS_PER_G, key=lambda each: abs(each - size))
    is_steady = np.linalg.norm(values.mean(axis=0)) > size / 2
    if (values % 1).any() or not is_steady or abs(size - counts) > _COUNTS_WITHIN * counts:
        return None
    return Guess(counts, f"It is a sensor's raw counts, in which gravity is {counts:,}.")


def _notice_offset(force: Channel, out: Findings) -> None:
    """An analogue sensor's counts rest mid-range on every axis, which would pass for gravity."""
    values = some_samples(force.values)
    means = values.mean(axis=0)
    if values.min() >= 0 and means.min() > _MID_RANGE * means.max() and not (values % 1).any():
        out.notices.add(
            "offset_in_counts",
            "The acceleration is whole numbers that are large on every axis. If these are a "
            "converter's counts, the result is far too low: take off each axis's zero, and convert "
            "them to g. Otherwise set acceleration_unit.",
            is_doubt=True,
        )


def _as_speed(velocity: Channel | None) -> Channel | None:
    if velocity is None or velocity.values.shape[1] == 1:
        return velocity
    return replace(velocity, values=np.linalg.norm(velocity.values, axis=1, keepdims=True))


def _settle_speed(
    name: str, channels: dict[str, Channel], selection: Selection, out: Findings
) -> None:
    channel, declared = channels[name], out.declared
    if name == "velocity" and declared.frame == "unreal":
        channels[name] = replace(channel, unit="cm/s")
        return
    speed = _as_speed(channel)
    assert speed
    is_timed = speed.clock or declared.sample_rate_hz
    guess = _speed_unit(speed, channels, declared) if is_timed else None
    if name not in selection.used:
        channels[name] = replace(channel, unit=guess.value if guess else None)
    elif guess:
        out.adopt("speed_unit", guess)
    else:
        vector = selection.used[name]
        _assume_speed_unit(speed, vector, out, matters=vector is selection.main)


def _speed_unit(
    speed: Channel, channels: dict[str, Channel], declared: DeclaredForFiles
) -> Guess | None:
    witnesses = []
    if fixes := channels.get("coordinates"):
        witnesses.append((in_metres(fixes), 1.0, "the latitude and longitude"))
    if (path := channels.get("position")) and (unit := declared.position_unit or path.unit):
        witnesses.append((path, M_PER_UNIT[unit], "the path"))
    for witness, metres, words in witnesses:
        factor = speed_ratio(witness, speed, declared)
        if found := paths.nearest_unit(factor and factor * metres, _SPEEDS, _SPEED_WITHIN):
            return Guess(found, f"In this unit, it matches {words}.")
    return None


def _assume_speed_unit(speed: Channel, vector: Vector, out: Findings, *, matters: bool) -> None:
    name = quoted(vector.names()[0])
    _, gains = paths.strides(times_s(speed, out.declared), speed.values)
    top = float(np.quantile(np.abs(speed.values), 0.9))
    is_wild = top > _FASTEST_CAR or (
        len(gains) and np.quantile(np.abs(gains), 0.95) > _HARDEST_DRIVING
    )
    # Components come from simulators and navigation filters, which count in m/s.
    is_plain = vector.quantity == "velocity" and top <= _FASTEST_CAR
    if is_wild and not is_plain:
        raise InputError(
            "ambiguous_unit",
            f"{name} names no unit, and reaches {top:.3g} or changes too fast for a car in m/s. "
            "Set speed_unit (--speed-unit) to km/h, mph, kn or m/s.",
            choices=[choice(f"In {u}", speed_unit=u) for u in ("km/h", "mph", "kn", "m/s")],
        )
    unit = "km/h" if top > _FASTEST_ON_ROADS and not is_plain else "m/s"
    out.adopt("speed_unit", Guess(unit, f"Assumed, since a car could drive so in {unit}."))
    out.notices.add(
        "speed_unit_assumed",
        f"{name} names no unit, and was read in {unit}, which makes "
        f"{3.6 * top * M_S_PER_UNIT[unit]:.0f} km/h a usual top speed. Set speed_unit if "
        "that is wrong.",
        is_doubt=matters and not is_plain and top > 0,
    )


class _Along(NamedTuple):
    direction: Floats  # on the sensor's axes
    factor: float  # takes the acceleration that way to the rate of change of the speed


def _along_the_road(force: Channel, speed: Channel, declared: DeclaredForFiles) -> _Along | None:
    """The axis, however the sensor is mounted, that follows the changes of speed."""
    gained, measured = speed_gains(speed, force, declared)
    if len(gained) < 4 * _SMOOTHED_STRIDES:
        return None
    both = np.column_stack([gained, measured])
    both = sliding_window_view(both - both.mean(axis=0), _SMOOTHED_STRIDES, axis=0).mean(axis=2)
    weights = np.linalg.lstsq(both[:, 1:], both[:, 0], rcond=0.05)[0]
    fit, whole = np.linalg.norm(both[:, 1:] @ weights), np.linalg.norm(both[:, 0])
    if not fit > _FOLLOWS_SPEED * whole:
        return None
    return _Along(weights / (size := np.linalg.norm(weights)), float(size * whole / fit))


def _force_unit(factor: float, speed_unit: str | None) -> Guess | None:
    """Each pair of units has a ratio of its own, so the speed's need not be known."""
    within = _TENFOLD_WITHIN if speed_unit else _FORCE_WITHIN
    for unit_of_speed in [speed_unit] if speed_unit else ["m/s", "km/h", "mph"]:
        sizes = {name: M_S2_PER_UNIT[name] / M_S_PER_UNIT[unit_of_speed] for name in _FORCE_UNITS}
        if unit := paths.nearest_unit(factor, sizes, within):
            return Guess(unit, "In this unit, it matches the changes of speed.")
    return None


def _settle_lateral_unit(
    channels: dict[str, Channel], speed: Channel, speed_unit: str, vector: Vector, out: Findings
) -> None:
    """A CAN bus may give the lateral acceleration in g and the longitudinal one in m/s^2."""
    force, gyro = channels["acceleration"], channels.get("angular_velocity")
    if (
        gyro is None
        or (guess := _lateral_unit(force, speed, speed_unit, gyro, out.declared)) is None
    ):
        return
    if "x" not in vector.axes:
        out.adopt("acceleration_unit", guess)
    elif (forward := out.facts.get("acceleration_unit")) not in (None, guess.value):
        force.values[:, 1] *= M_S2_PER_UNIT[guess.value] / M_S2_PER_UNIT[forward]
        out.evidence["acceleration_unit"] += f" The lateral one is in {guess.value}, by the bends."


def _lateral_unit(
    force: Channel, speed: Channel, speed_unit: str, gyro: Channel, declared: DeclaredForFiles
) -> Guess | None:
    """In a bend it is the speed times the yaw rate, whose own unit need not be known."""
    time_s = paths.thinned(times_s(force, declared))
    forward = np.interp(time_s, times_s(speed, declared), speed.values[:, 0])
    bends = forward * np.interp(time_s, times_s(gyro, declared), gyro.values[:, 2])
    factor = paths.ratio(bends * M_S_PER_UNIT[speed_unit], paths.thinned(force.values[:, 1]))
    rate_unit = declared.angular_velocity_unit or gyro.unit
    for rate in [rate_unit] if rate_unit else RAD_S_PER_UNIT:
        sizes = {name: M_S2_PER_UNIT[name] / RAD_S_PER_UNIT[rate] for name in ("m/s^2", "g")}
        if unit := paths.nearest_unit(abs(factor or 0), sizes, _FORCE_WITHIN):
            return Guess(unit, "In this unit, it matches the speed times the yaw rate.")
    return None


def _frame_of_force(
    along: _Along | None, channels: dict[str, Channel], declared: DeclaredForFiles
) -> Guess | None:
    """Games, and phones that stand in a holder, have y up. With no gravity that does not show."""
    x, y, _ = paths.thinned(channels["acceleration"].values).std(axis=0)
    if along and abs(along.direction[2]) > _MOSTLY and y < 2 * x:
        return Guess("unity", "z follows the changes of speed, so it is forward and y is up.")
    if gyro := channels.get("angular_velocity"):
        time_s = times_s(gyro, declared)
        turned = np.cumsum(gyro.values * np.diff(time_s, prepend=time_s[0])[:, None], axis=0)
        swings = np.ptp(turned - np.linspace(0, 1, len(turned))[:, None] * turned[-1], axis=0)
        swings *= RAD_S_PER_UNIT[declared.angular_velocity_unit or gyro.unit or "rad/s"]
        if y < x and swings[1] > max(_FULL_BEND_RAD, 5 * swings[0], 5 * swings[2]):
            return Guess("unity", "The body turns about y, so that is up.")
    return None


def _path_unit(
    path: Channel, speed: Channel, speed_unit: str, declared: DeclaredForFiles
) -> Guess | None:
    factor = speed_ratio(path, speed, declared)
    unit = factor and paths.nearest_unit(
        M_S_PER_UNIT[speed_unit] / factor, M_PER_UNIT, _PATH_WITHIN
    )
    return Guess(unit, "In this unit, the path matches the column of speed.") if unit else None
