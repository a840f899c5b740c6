"""A whole recording, interpreted: Motion for the pipeline, and an account of how it was read."""

from dataclasses import dataclass

from saccule_engine.core.limits import Limits
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry import scene
from saccule_engine.telemetry.conventions import find_conventions
from saccule_engine.telemetry.converter import Converter
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.motion import Motion, joined
from saccule_engine.telemetry.reading import Reading, describe
from saccule_engine.telemetry.recording import Recording
from saccule_engine.telemetry.timeline import Timeline
from saccule_engine.telemetry.track import offset_s, on_one_clock

_BLOCK_SAMPLES = 20_000


@dataclass(frozen=True)
class Ride:
    motion: Motion
    reading: Reading


def interpret(recording: Recording, declared: Declared, limits: Limits) -> tuple[Ride, Timeline]:
    notices = Notices(recording.notices)
    track, timeline = on_one_clock(recording, declared.sample_rate_hz, limits, notices)
    units = {name: channel.unit for name, channel in recording.channels.items()}
    conventions = find_conventions(track, declared, units, notices)
    converter = Converter(conventions, len(track))
    state = converter.start()
    motion = joined(
        converter.advance(
            state, track[at : at + _BLOCK_SAMPLES], is_last=at + _BLOCK_SAMPLES >= len(track)
        )
        for at in range(0, len(track), _BLOCK_SAMPLES)
    )
    converter.review(state, motion)
    events = converter.report(state, notices)
    report = describe(conventions, len(track), timeline.sample_rate_hz, recording.columns, notices)
    clock = next(iter(recording.channels.values())).clock
    report.time_unit = clock.unit if clock else None
    reading = Reading(
        duration_s=timeline.duration_s,
        layout=conventions.layout,
        input=report,
        events=events,
        warnings=notices,
    )
    return Ride(motion, reading), timeline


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
        notices.add(notice.code, f"virtual_motion: {notice.message}")
    return Reading(
        duration_s=(head or virtual).duration_s,
        layout=(head.layout if head else ("force",)) + scene.SCENE,
        input=(head or virtual).input,
        virtual_input=virtual.input,
        events=head.events + virtual.events if head else virtual.events,
        warnings=notices,
    )
