"""Convert a whole recording's channels to Motion. Unlike a stream, it is judged with hindsight."""

import contextlib
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError, choice
from saccule_engine.core.limits import Limits
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.clock import Timeline
from saccule_engine.telemetry.conventions.detect import find_conventions
from saccule_engine.telemetry.conventions.form import Translation, used_roles
from saccule_engine.telemetry.conventions.model import Conventions
from saccule_engine.telemetry.convert import band
from saccule_engine.telemetry.convert.converter import Converter, Health
from saccule_engine.telemetry.convert.health import denoising, noise
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.motion import Layout, Motion, joined
from saccule_engine.telemetry.recording import LARGEST_VALUE, ROLES, Channel, columns_of
from saccule_engine.telemetry.track import Track, on_one_clock, on_timeline

ENOUGH_HZ = 9.99  # to judge a path by. One with more samples is thinned, to save time
_BLOCK_SAMPLES = 20_000
_NOT_DIFFERENTIATED = (Translation.NONE, Translation.ACCELERATION)
_GUIDING_ROLES = (("speed", "speed"), ("heading", "heading_deg"), ("heading", "euler_deg.yaw"))


@dataclass(frozen=True)
class Conversion:
    """One reading of a recording."""

    motion: Motion
    conventions: Conventions
    health: Health
    timeline: Timeline
    notices: Notices
    layout: Layout
    own_columns: dict[str, str]  # by role, those that its form is made from
    columns: dict[str, str]  # and those that guided it, or filled an axis
    filled_axes: frozenset[int] = frozenset()


@dataclass(frozen=True)
class Setting:
    """What every reading of one recording shares."""

    declared: Declared
    limits: Limits
    is_file: bool
    is_virtual: bool = False
    is_paired: bool = False


def convert(
    channels: Mapping[str, Channel], setting: Setting, others: Mapping[str, Channel]
) -> Conversion:
    """A speed or a heading among the `others` helps to tell a path from its noise."""
    declared, columns, notices = setting.declared, columns_of(channels), Notices()
    track, timeline = on_one_clock(channels, declared.sample_rate_hz, setting.limits, notices)
    _check_alive(track, setting, notices)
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
    used = used_roles(conventions.form, columns.keys())
    columns = {role: name for role, name in columns.items() if role in used}
    blocks = [track[at : at + _BLOCK_SAMPLES] for at in range(0, len(track), _BLOCK_SAMPLES)]

    def converted(repaired: Floats | None = None) -> Conversion:
        own = Notices(notices)
        converter = Converter(conventions, len(track), repaired=repaired)
        # Five decimals of a degree are usual in a receiver's files, and smooth out as noise does.
        is_smoothed = setting.is_file and conventions.has_coordinates and repaired is not None
        excused = "coarse_positions" if is_smoothed else None
        motion, health = _converted(converter, blocks, timeline.duration_s, excused, own)
        return Conversion(
            motion, conventions, health, timeline, own, conventions.layout, columns, dict(columns)
        )

    if not conventions.has_inertia or conventions.form.translation in _NOT_DIFFERENTIATED:
        return converted()
    if (stride := int(timeline.sample_rate_hz / ENOUGH_HZ)) > 1:  # a quick look spares a sound path
        some = Converter(conventions, len(track)).sound_poses([track[::stride]])
        if not denoising.repair(some, conventions.form, noise.Guides):
            return converted()
    poses, guiding = Converter(conventions, len(track)).sound_poses(blocks), {}

    def guides() -> noise.Guides:
        found, names = _guides(poses, conventions, {**others, **channels}, timeline, setting)
        guiding.update(names)
        return found

    if not (repair := denoising.repair(poses, conventions.form, guides)):
        return converted()
    repaired = converted(poses)
    raw_m_s2, kept_m_s2 = np.inf, band.rms(band.sickening_force(repaired.motion))
    with contextlib.suppress(InputError):  # the noise alone may pass 10 g
        raw = converted()
        raw_m_s2 = band.rms(band.sickening_force(raw.motion))
        if not noise.is_worthwhile(repair, raw_m_s2, kept_m_s2):
            return raw
    repair.report(raw_m_s2, kept_m_s2, repaired.notices)
    for guide in repair.guides & guiding.keys():
        repaired.columns.update(guiding[guide])
    return repaired


def _guides(
    poses: Floats,
    conventions: Conventions,
    channels: Mapping[str, Channel],
    timeline: Timeline,
    setting: Setting,
) -> tuple[noise.Guides, dict[str, dict[str, str]]]:
    """Return the speed and the heading at the poses' times, and the columns that give them."""
    found: dict[str, Floats] = {}
    columns = {}
    if conventions.form.has_angles and not conventions.form.has_coordinates:
        found["heading"] = denoising.yaw_rad(poses)
    for guide, role in _GUIDING_ROLES:
        name, axis = ROLES[role]
        if guide in found or role not in columns_of(channels):
            continue
        with contextlib.suppress(InputError):
            rate_hz = setting.declared.sample_rate_hz
            values = on_timeline(name, channels[name], timeline, rate_hz, setting.limits)[:, axis]
            values = values.clip(-LARGEST_VALUE, LARGEST_VALUE)
            values = np.unwrap(np.radians(values)) if guide == "heading" else values
            found[guide] = np.interp(poses[:, 0], timeline.time_s, values)
            columns[guide] = {role: columns_of(channels)[role]}
    return noise.Guides(found.get("speed"), found.get("heading")), columns


def _check_alive(track: Track, setting: Setting, notices: Notices) -> None:
    """Zeros are rest if they are known to lack gravity, or were written as such by a program."""
    values = track.values
    if "acceleration" not in values or setting.declared.includes_gravity is False:
        return
    is_logged = setting.is_file or "angular_velocity" in values
    if is_logged and not any(each[:9].any() or each.any() for each in values.values()):
        if getattr(setting.declared, "where", None):  # one of several objects may well be parked
            message = "Every sample of these rows is exactly 0. If not at rest, the sensor is dead."
            notices.add("no_signal", message, is_doubt=True)
            return
        raise InputError(
            "no_signal",
            "Every sample is exactly 0, so the sensor was dead or not connected. If this is rest "
            "with gravity removed, set includes_gravity to false (--no-gravity).",
            choices=[choice("It is rest, with gravity removed", includes_gravity=False)],
        )


def _converted(
    converter: Converter,
    blocks: list[Track],
    duration_s: float,
    excused: str | None,
    notices: Notices,
) -> tuple[Motion, Health]:
    state = converter.start()

    def refuse_beyond_repair() -> None:
        for fault in converter.beyond_repair(state):
            if fault.code != excused:
                raise InputError(fault.code, fault.message)

    for block in blocks:  # first, or coarse steps would be refused as mere spikes
        converter.watch_rounding(state, block)
    refuse_beyond_repair()
    motion = joined(converter.advance(state, each, is_last=each is blocks[-1]) for each in blocks)
    refuse_beyond_repair()
    converter.review(state, motion)
    return motion, converter.report(state, duration_s, notices)
