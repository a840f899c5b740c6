"""The other readings that a recording allows. Each is converted as the first one is."""

import contextlib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from saccule_engine.core.errors import InputError
from saccule_engine.telemetry.conventions.form import Rotation, Translation, shows_turning
from saccule_engine.telemetry.conventions.paths import thinned
from saccule_engine.telemetry.convert.health import noise
from saccule_engine.telemetry.convert.whole import ENOUGH_HZ, Conversion, Setting, convert
from saccule_engine.telemetry.recording import (
    AXES,
    LARGEST_VALUE,
    QUANTITIES,
    Channel,
    Clock,
    columns_of,
)

FORWARD, LEFT, UP = range(3)
LEVEL = frozenset({FORWARD, LEFT})

_ANGLES = ("orientation", "heading_deg", "euler_deg")
SURVEY_HZ = 3.8  # a receiver that logs as fast is a precise one, and a phone's is not
_PRECISE_M = 0.03  # the noise of a precise altitude
_FEWEST_UPDATES = 30  # of an altitude, to judge it by
_SWELL = -0.5  # its acceleration's correlation with itself half a wave later
_HALF_WAVE_S = (2.0, 10.0)


def level_witnesses(
    pool: Mapping[str, Channel], first: Conversion | None, setting: Setting
) -> Iterator[Conversion]:
    """Yield the readings of the level motion that do not rest on the first's source, best first."""
    own = first.own_columns.keys() if first else set[str]()
    taken = {name for name, channel in pool.items() if own & columns_of({name: channel}).keys()}
    for names in _combinations(pool, setting):
        if names[0] not in taken:
            with contextlib.suppress(InputError):
                yield convert(_thinned({name: pool[name] for name in names}), setting, pool)


def excerpts(pool: Mapping[str, Channel], share: float) -> dict[str, Channel]:
    """Return the middle of each channel that has a clock."""
    return _sliced(
        dict(pool),
        lambda clock: slice(*(round(len(clock.time_s) * (1 + s * share) / 2) for s in (-1, 1))),
    )


def height_witness(
    pool: Mapping[str, Channel], first: Conversion, setting: Setting
) -> Conversion | None:
    """Return the vertical motion from a heave, or from an altitude that is precise enough."""
    if (path := pool.get("position")) and list(path.columns) == ["position.z"]:
        height, role = path, "position.z"
    elif first.conventions.acceleration_unit:  # an altitude is no match for an accelerometer
        return None
    elif (altitude := pool.get("altitude_m")) and is_precise(altitude, setting):
        values = altitude.values * (0, 0, 1)
        height, role = replace(altitude, values=values, unit="m"), "altitude_m"
        setting = replace(
            setting, declared=setting.declared.model_copy(update={"position_unit": "m"})
        )
    else:
        return None
    column = height.columns.get(role, role)
    upright = replace(setting, declared=setting.declared.model_copy(update={"frame": "ros"}))
    with contextlib.suppress(InputError):
        found = convert({"position": replace(height, columns={"position.z": column})}, upright, {})
        return replace(found, columns={role: column})
    return None


def is_precise(altitude: Channel, setting: Setting) -> bool:
    """A plain receiver's altitude wanders by metres, which would pass for hills and bumps."""
    heights = altitude.values[:, 0].clip(-LARGEST_VALUE, LARGEST_VALUE)
    updates = heights[np.flatnonzero(np.diff(heights, prepend=np.inf))]
    if len(updates) < _FEWEST_UPDATES or not (rate_hz := _rate_hz(altitude, setting)):
        return False
    rate_hz *= len(updates) / len(heights)
    if rate_hz >= SURVEY_HZ and noise.white_noise(updates[:, None]) < _PRECISE_M:
        return bool(np.abs(np.diff(updates)).min() < _PRECISE_M)
    bends = np.diff(updates[:: max(1, round(rate_hz))], 2)  # a ship's swell stands out even so
    lags = range(round(_HALF_WAVE_S[0]), min(round(_HALF_WAVE_S[1]), len(bends) // 4))
    return any(bends[lag:] @ bends[:-lag] < _SWELL * (bends @ bends) for lag in lags)


def axes_given(reading: Conversion) -> frozenset[int]:
    """Return the `ros` axes on which a reading has translation."""
    return reading.filled_axes | _own_axes(reading)


def _own_axes(reading: Conversion) -> frozenset[int]:
    form, roles = reading.conventions.form, reading.own_columns.keys()
    if form.has_speed or form.has_coordinates:
        turns = form.has_coordinates or shows_turning(roles)
        climbs = form.has_speed and bool(roles & {"euler_deg.pitch", "orientation.w"})
        has = {FORWARD: True, LEFT: turns, UP: form.has_height or climbs}
        return frozenset(axis for axis, is_given in has.items() if is_given)
    to_ros = np.abs(reading.conventions.axes.for_position).argmax(axis=0).tolist()
    given = {
        axis
        for own, axis in zip(AXES, to_ros, strict=True)
        if roles & {f"{name}.{own}" for name in ("acceleration", "position", "velocity")}
    }
    if reading.conventions.levelled_deg and roles >= set(QUANTITIES["acceleration"]):
        return LEVEL | {UP}
    if form.translation is Translation.BODY_VELOCITY and FORWARD in given:
        return frozenset(given | {LEFT} if shows_turning(roles) else given - {LEFT})
    return frozenset(given)


def is_on_the_body(reading: Conversion) -> bool:
    """Whether its level axes are forward and left, and not the world's."""
    translation, rotation = reading.conventions.form
    is_in_world = translation in (Translation.POSITION, Translation.WORLD_VELOCITY)
    return not (is_in_world and rotation is Rotation.NONE)


def has_known_scale(reading: Conversion, pool: Mapping[str, Channel], setting: Setting) -> bool:
    """A file's speed with no unit may as well be in km/h."""
    is_stated = setting.declared.speed_unit or ("speed" in pool and pool["speed"].unit)
    return bool(is_stated or not (setting.is_file and reading.conventions.form.has_speed))


def _combinations(pool: Mapping[str, Channel], setting: Setting) -> list[tuple[str, ...]]:
    """The source of translation comes first in each."""
    yaws = [
        name
        for name in _ANGLES
        if name in pool and shows_turning(columns_of({name: pool[name]}).keys())
    ]
    angles = tuple(yaws[:1])
    gyro = pool.get("angular_velocity")
    rates = ("angular_velocity",) if gyro and _is_upright(gyro) else ()
    compass = ("heading_deg",) if "heading_deg" in pool else ()
    by_speed = ("speed", *(compass or rates or angles))
    has_unit = "speed" in pool and bool(pool["speed"].unit or setting.declared.speed_unit)
    has_path = "position" in pool and list(pool["position"].columns) != ["position.z"]
    found = [
        ("position", *angles) if has_path and angles else (),
        ("velocity", *(angles or rates)) if angles or rates else (),
        by_speed if has_unit and len(by_speed) > 1 else (),
        ("coordinates",),
        ("position",) if has_path else (),
        ("velocity",),
        by_speed,
    ]
    kept = {names[0]: None for names in found if names and names[0] in pool}
    return [next(names for names in found if names[:1] == (name,)) for name in kept]


def _is_upright(gyro: Channel) -> bool:
    """A vehicle turns mostly about the vertical, so that shows whether z is its yaw rate."""
    some = thinned(gyro.values)
    turned = np.cumsum(some - some.mean(axis=0), axis=0).std(axis=0)
    return bool(turned[2] >= 2 * turned[:2].max())


def _rate_hz(channel: Channel, setting: Setting) -> float | None:
    return _clock_hz(channel.clock) if channel.clock else setting.declared.sample_rate_hz


def _clock_hz(clock: Clock) -> float | None:
    span_s = abs(float(clock.time_s[-1] - clock.time_s[0]))
    return (len(clock.time_s) - 1) / span_s if span_s else None


def _thinned(channels: dict[str, Channel]) -> dict[str, Channel]:
    return _sliced(
        channels, lambda clock: slice(None, None, int((_clock_hz(clock) or 0) / ENOUGH_HZ) or 1)
    )


def _sliced(channels: dict[str, Channel], rows_of: Callable[[Clock], slice]) -> dict[str, Channel]:
    clocks: dict[int, Clock] = {}  # channels that share a clock go on sharing one
    for name, channel in channels.items():
        if clock := channel.clock:
            rows = rows_of(clock)
            own = clocks.setdefault(id(clock), replace(clock, time_s=clock.time_s[rows]))
            channels[name] = replace(channel, values=channel.values[rows], clock=own)
    return channels
