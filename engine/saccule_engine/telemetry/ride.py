"""A whole recording, interpreted: Motion for the pipeline, and an account of how it was read."""

from dataclasses import dataclass

from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import Limits
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry import places, scene
from saccule_engine.telemetry.clock import Timeline, repair_clock
from saccule_engine.telemetry.conventions.frames import plain_axes
from saccule_engine.telemetry.conventions.model import Conventions
from saccule_engine.telemetry.convert.whole import Conversion, Setting
from saccule_engine.telemetry.crosscheck.best import best_reading
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.motion import Layout, Motion
from saccule_engine.telemetry.places import Places
from saccule_engine.telemetry.recording import LARGEST_VALUE, ROLES, Recording, Unused, columns_of
from saccule_engine.telemetry.report import Reading, describe, not_needed
from saccule_engine.telemetry.track import Track, offset_s
from saccule_engine.telemetry.units import M_PER_UNIT

_SLOWEST_FIXES_HZ = 0.01  # too slow to show motion, but enough to show where it was


@dataclass(frozen=True)
class Ride:
    motion: Motion
    reading: Reading
    places: Places | None = None


def interpret(
    recording: Recording,
    declared: Declared,
    limits: Limits,
    *,
    is_virtual: bool = False,
    is_paired: bool = False,
) -> tuple[Ride, Timeline]:
    setting = Setting(declared, limits, bool(recording.columns), is_virtual, is_paired)
    found = best_reading(recording, setting)
    best, notices = found.reading, found.notices
    conventions, timeline = best.conventions, best.timeline
    samples = len(timeline.time_s)
    report = describe(conventions, declared, best.health, samples, timeline.sample_rate_hz, notices)
    pool = recording.channels | recording.spares
    clock = pool[ROLES[next(iter(best.own_columns))][0]].clock
    report.time_unit = clock.unit if clock else None
    if setting.is_file:
        times = {role: name for role, name in recording.columns.items() if role not in ROLES}
        report.columns = times | best.columns
    for name, channel in pool.items():
        if channel.unit and f"{name}_unit" in report.evidence:
            report.evidence[f"{name}_unit"] = "The file states it."
    report.evidence |= recording.evidence | found.evidence
    report.unused = recording.unused + [
        Unused(name=name, reason=found.reasons.get(role) or not_needed(role, conventions.form))
        for role, name in columns_of(pool).items()
        if role not in best.columns
    ]
    reading = Reading(
        duration_s=timeline.duration_s,
        layout=best.layout,
        input=report,
        events=best.health.events,
        warnings=notices,
    )
    return Ride(best.motion, reading, _places(recording, best, setting)), timeline


def places_along(track: Track, conventions: Conventions, *, is_live: bool = False) -> Places | None:
    """Return a track's coordinates, or else its position, whether or not they give the motion."""
    if "coordinates" in track.values:
        return places.from_coordinates(track.time_s, track.values["coordinates"], is_live=is_live)
    if "position" not in track.values or conventions.form.has_height:
        return None
    to_metres = conventions.axes.for_position * M_PER_UNIT[conventions.position_unit or "m"]
    metres = track.values["position"].clip(-LARGEST_VALUE, LARGEST_VALUE) @ to_metres.T
    return places.from_position(track.time_s, metres, is_live=is_live)


def _places(recording: Recording, best: Conversion, setting: Setting) -> Places | None:
    """On the channel's own timestamps, so that rows with no fix are not interpolated."""
    channels, conventions = recording.spares | recording.channels, best.conventions
    for name in filter(channels.__contains__, ("coordinates", "position")):
        channel, declared, quiet = channels[name], setting.declared, Notices()
        try:
            rate_hz = None if channel.clock else declared.sample_rate_hz
            limits = setting.limits.model_copy(update={"min_sample_rate_hz": _SLOWEST_FIXES_HZ})
            own, main = best.timeline, next(iter(recording.channels.values()))
            if channel.clock is not main.clock or len(channel.values) != len(own.time_s):
                own = repair_clock(channel.clock, len(channel.values), rate_hz, limits, quiet)
            time_s = own.time_s + offset_s(name, own, best.timeline, quiet)
        except InputError:
            continue
        if name == "position" and not conventions.position_unit:  # on axes of its own
            axes = plain_axes(declared.frame or "ros")
            own_axes = {"frame": axes.frame, "levelling": axes.levelling.tolist()}
            conventions = conventions.model_copy(update=own_axes | {"position_unit": channel.unit})
        if found := places_along(Track(time_s, {name: channel.values[own.order]}), conventions):
            return found
    return None


def with_scene(head: tuple[Ride, Timeline] | None, virtual: tuple[Ride, Timeline]) -> Ride:
    seen, scene_clock = virtual
    if head is None:
        return Ride(
            scene.with_still_head(seen.motion), virtual_reading(None, seen.reading), seen.places
        )
    felt, head_clock = head
    reading = virtual_reading(felt.reading, seen.reading)
    notices = Notices(reading.warnings)
    start_s = offset_s("virtual_motion", scene_clock, head_clock, notices)
    shifted = Motion(seen.motion.time_s + start_s, seen.motion.values)
    motion = scene.merge(
        scene.start(), felt.motion, shifted, is_last=True, head_layout=felt.reading.layout
    )
    where = seen.places.shifted(start_s) if seen.places else felt.places
    return Ride(motion, reading.model_copy(update={"warnings": notices}), where)


def virtual_layout(head: Layout | None) -> Layout:
    return (head or ("force",)) + scene.SCENE


def virtual_reading(head: Reading | None, virtual: Reading) -> Reading:
    notices = Notices(head.warnings if head else [])
    if head is None and not any(each.code == "head_estimated" for each in virtual.warnings):
        notices.add("head_assumed_still", "With no motion given, the head is still and upright.")
    for notice in virtual.warnings:
        notices.add(notice.code, f"virtual_motion: {notice.message}", is_doubt=notice.is_doubt)
    return Reading(
        duration_s=(head or virtual).duration_s,
        layout=virtual_layout(head.layout if head else None),
        input=(head or virtual).input,
        virtual_input=virtual.input,
        events=head.events + virtual.events if head else virtual.events,
        warnings=notices,
    )
