"""A whole recording, interpreted: Motion for the pipeline, and an account of how it was read."""

from dataclasses import dataclass

from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import Limits
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry import scene
from saccule_engine.telemetry.clock import Timeline
from saccule_engine.telemetry.conventions.detect import find_conventions
from saccule_engine.telemetry.conventions.model import Conventions
from saccule_engine.telemetry.convert.converter import Converter, Health
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.motion import Motion, joined
from saccule_engine.telemetry.recording import Recording
from saccule_engine.telemetry.report import Reading, describe
from saccule_engine.telemetry.track import Track, offset_s, on_one_clock

_BLOCK_SAMPLES = 20_000


@dataclass(frozen=True)
class Ride:
    motion: Motion
    reading: Reading


def interpret(
    recording: Recording, declared: Declared, limits: Limits, *, is_virtual: bool = False
) -> tuple[Ride, Timeline]:
    notices = Notices(recording.notices)
    track, timeline = on_one_clock(recording, declared.sample_rate_hz, limits, notices)
    _check_alive(track, declared, is_file=bool(recording.columns))
    units = {name: channel.unit for name, channel in recording.channels.items()}
    conventions = find_conventions(track, declared, units, notices, is_virtual=is_virtual)
    motion, health = _converted(track, conventions, timeline.duration_s, notices)
    report = describe(conventions, declared, health, len(track), timeline.sample_rate_hz, notices)
    clock = next(iter(recording.channels.values())).clock
    report.time_unit, report.columns = clock.unit if clock else None, recording.columns
    for name, unit in units.items():
        if unit and f"{name}_unit" in report.evidence:
            report.evidence[f"{name}_unit"] = "The file states it."
    report.evidence |= recording.evidence
    report.unused = recording.unused
    reading = Reading(
        duration_s=timeline.duration_s,
        layout=conventions.layout,
        input=report,
        events=health.events,
        warnings=notices,
    )
    return Ride(motion, reading), timeline


def _check_alive(track: Track, declared: Declared, *, is_file: bool) -> None:
    """Zeros are rest if they are known to lack gravity, or were written as such by a program."""
    values = track.values
    if "acceleration" not in values or declared.includes_gravity is False:
        return
    is_logged = is_file or "angular_velocity" in values
    if is_logged and not any(each[:9].any() or each.any() for each in values.values()):
        raise InputError(
            "no_signal",
            "Every sample is exactly 0, so the sensor was dead or not connected. If this is rest "
            "with gravity removed, set includes_gravity to false (--no-gravity).",
        )


def _converted(
    track: Track, conventions: Conventions, duration_s: float, notices: Notices
) -> tuple[Motion, Health]:
    converter = Converter(conventions, len(track))
    state, starts = converter.start(), range(0, len(track), _BLOCK_SAMPLES)

    def refuse_unmendable() -> None:
        for fault in converter.unmendable(state):
            raise InputError(fault.code, fault.message)

    for at in starts:  # first, or coarse steps would be refused as mere spikes
        converter.watch_rounding(state, track[at : at + _BLOCK_SAMPLES])
    refuse_unmendable()
    motion = joined(
        converter.advance(state, track[at : at + _BLOCK_SAMPLES], is_last=at == starts[-1])
        for at in starts
    )
    refuse_unmendable()
    converter.review(state, motion)
    return motion, converter.report(state, duration_s, notices)


def with_scene(head: tuple[Ride, Timeline] | None, virtual: tuple[Ride, Timeline]) -> Ride:
    seen, scene_clock = virtual
    if head is None:
        return Ride(scene.with_still_head(seen.motion), virtual_reading(None, seen.reading))
    felt, head_clock = head
    reading = virtual_reading(felt.reading, seen.reading)
    notices = Notices(reading.warnings)
    start_s = offset_s("virtual_motion", scene_clock, head_clock, notices)
    shifted = Motion(seen.motion.time_s + start_s, seen.motion.values)
    motion = scene.merge({}, felt.motion, shifted, is_last=True)
    return Ride(motion, reading.model_copy(update={"warnings": notices}))


def virtual_reading(head: Reading | None, virtual: Reading) -> Reading:
    notices = Notices(head.warnings if head else [])
    if head is None:
        notices.add("head_assumed_still", "With no motion given, the head is still and upright.")
    for notice in virtual.warnings:
        notices.add(notice.code, f"virtual_motion: {notice.message}", is_doubt=notice.is_doubt)
    return Reading(
        duration_s=(head or virtual).duration_s,
        layout=(head.layout if head else ("force",)) + scene.SCENE,
        input=(head or virtual).input,
        virtual_input=virtual.input,
        events=head.events + virtual.events if head else virtual.events,
        warnings=notices,
    )
