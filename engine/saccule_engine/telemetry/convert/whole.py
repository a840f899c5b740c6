"""Convert a whole recording's channels to Motion. Unlike a stream, it is judged with hindsight."""

from collections.abc import Mapping
from dataclasses import dataclass

from saccule_engine.core.errors import InputError, choice
from saccule_engine.core.limits import Limits
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.clock import Timeline
from saccule_engine.telemetry.conventions.detect import find_conventions
from saccule_engine.telemetry.conventions.form import used_roles
from saccule_engine.telemetry.conventions.model import Conventions
from saccule_engine.telemetry.convert.converter import Converter, Health
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.motion import Motion, joined
from saccule_engine.telemetry.recording import Channel, columns_of
from saccule_engine.telemetry.track import Track, on_one_clock

_BLOCK_SAMPLES = 20_000


@dataclass(frozen=True)
class Conversion:
    """One reading of a recording."""

    motion: Motion
    conventions: Conventions
    health: Health
    timeline: Timeline
    notices: Notices
    columns: dict[str, str]  # by role, those that were used


@dataclass(frozen=True)
class Setting:
    """What every reading of one recording shares."""

    declared: Declared
    limits: Limits
    is_file: bool
    is_virtual: bool = False
    is_paired: bool = False


def convert(channels: Mapping[str, Channel], setting: Setting) -> Conversion:
    declared, columns, notices = setting.declared, columns_of(channels), Notices()
    track, timeline = on_one_clock(channels, declared.sample_rate_hz, setting.limits, notices)
    _check_alive(track, setting)
    velocity = channels.get("velocity")
    if velocity and velocity.is_in_world is not None and not declared.velocity_axes:
        axes = "world" if velocity.is_in_world else "body"
        declared = declared.model_copy(update={"velocity_axes": axes})
    conventions = find_conventions(
        track,
        columns.keys(),
        declared,
        {name: channel.unit for name, channel in channels.items()},
        notices,
        is_virtual=setting.is_virtual,
        is_paired=setting.is_paired,
    )
    motion, health = _converted(track, conventions, timeline.duration_s, notices)
    used = used_roles(conventions.form, columns.keys())
    columns = {role: name for role, name in columns.items() if role in used}
    return Conversion(motion, conventions, health, timeline, notices, columns)


def _check_alive(track: Track, setting: Setting) -> None:
    """Zeros are rest if they are known to lack gravity, or were written as such by a program."""
    values = track.values
    if "acceleration" not in values or setting.declared.includes_gravity is False:
        return
    is_logged = setting.is_file or "angular_velocity" in values
    if is_logged and not any(each[:9].any() or each.any() for each in values.values()):
        raise InputError(
            "no_signal",
            "Every sample is exactly 0, so the sensor was dead or not connected. If this is rest "
            "with gravity removed, set includes_gravity to false (--no-gravity).",
            choices=[choice("It is rest, with gravity removed", includes_gravity=False)],
        )


def _converted(
    track: Track, conventions: Conventions, duration_s: float, notices: Notices
) -> tuple[Motion, Health]:
    converter = Converter(conventions, len(track))
    state = converter.start()
    blocks = [track[at : at + _BLOCK_SAMPLES] for at in range(0, len(track), _BLOCK_SAMPLES)]

    def refuse_beyond_repair() -> None:
        for fault in converter.beyond_repair(state):
            raise InputError(fault.code, fault.message)

    for block in blocks:  # first, or coarse steps would be refused as mere spikes
        converter.watch_rounding(state, block)
    refuse_beyond_repair()
    motion = joined(converter.advance(state, each, is_last=each is blocks[-1]) for each in blocks)
    refuse_beyond_repair()
    converter.review(state, motion)
    return motion, converter.report(state, duration_s, notices)
