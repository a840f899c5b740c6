"""A recording, interpreted: Motion for the pipeline, and an account of how it was read."""

from dataclasses import dataclass

import numpy as np
from pydantic import BaseModel, Field

from engine.gravity import G
from engine.limits import Limits
from engine.notices import Notice, Notices
from engine.telemetry import repairs
from engine.telemetry.declared import Declared, Frame
from engine.telemetry.frames import find_axes, plain_axes
from engine.telemetry.motion import Motion
from engine.telemetry.recording import Recording
from engine.telemetry.timeline import mend_clock
from engine.telemetry.units import SI_PER_UNIT, find_scale

_SLOW_RATE_HZ = 9.5


class InputReport(BaseModel):
    """How the samples were read."""

    samples: int = Field(description="The samples that were used.")
    sample_rate_hz: float = Field(description="The mean rate, gaps apart.")
    acceleration_unit: str = Field(description="The unit that was taken.")
    includes_gravity: bool = Field(description="Whether gravity was taken to be in the samples.")
    frame: Frame = Field(description="The axes that were taken.")
    levelled_deg: float = Field(description="How far they were then turned, to put gravity on z.")
    columns: dict[str, str] = Field(description="For a file, the column taken for each quantity.")


class Reading(BaseModel):
    """All that is known of a ride but its samples."""

    duration_s: float
    input: InputReport
    warnings: list[Notice]


@dataclass(frozen=True)
class Ride:
    motion: Motion
    reading: Reading


def interpret(recording: Recording, declared: Declared, limits: Limits) -> Ride:
    notices = Notices(recording.notices)
    channel = recording.channels["acceleration"]
    timeline = mend_clock(channel, declared.sample_rate_hz, limits, notices)
    time_s = timeline.time_s - timeline.time_s[0]
    force = np.clip(timeline.values, -1e15, 1e15)
    unit = declared.acceleration_unit or channel.unit
    scale = find_scale(force, unit, declared.includes_gravity, notices)
    force *= SI_PER_UNIT[scale.unit]
    repairs.remove_spikes(force, notices)
    if scale.includes_gravity:
        mean = force.mean(axis=0)
        axes = find_axes(mean, timeline.duration_s, declared.frame, scale.unit == "g", notices)
    else:
        axes = plain_axes(declared.frame or "ros")
    force = force @ axes.for_force.T
    if not scale.includes_gravity:
        force[:, 2] += G
    repairs.report_gaps(time_s, timeline.gaps, notices)
    time_s, force = repairs.fill_gaps(time_s, force, timeline.gaps)
    if timeline.sample_rate_hz < _SLOW_RATE_HZ:
        notices.add(
            "low_sample_rate",
            f"At {timeline.sample_rate_hz:.3g} Hz, motion above {timeline.sample_rate_hz / 4:.2g} "
            "Hz is weakened or misread. Record at 10 Hz or more if you can.",
        )
    report = InputReport(
        samples=len(timeline.time_s),
        sample_rate_hz=float(f"{timeline.sample_rate_hz:.6g}"),
        acceleration_unit=scale.unit,
        includes_gravity=scale.includes_gravity,
        frame=axes.frame,
        levelled_deg=round(axes.tilt_deg, 1),
        columns=recording.columns,
    )
    reading = Reading(duration_s=timeline.duration_s, input=report, warnings=notices)
    return Ride(Motion(time_s, force.astype(np.float32)), reading)
