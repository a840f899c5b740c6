"""Which files and recordings are roads to be driven."""

from collections.abc import Sequence

import numpy as np

from saccule_engine.core.errors import InputError, choice
from saccule_engine.core.limits import Limits
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.clock import Timeline
from saccule_engine.telemetry.declared import Declared, DeclaredForFiles
from saccule_engine.telemetry.formats.file import Budget, Context, File
from saccule_engine.telemetry.recording import Recording
from saccule_engine.telemetry.ride import Ride
from saccule_engine.telemetry.routes.detect import Routes, read_routes
from saccule_engine.telemetry.routes.road import Road

_OF_A_ROAD = {"coordinates", "speed", "altitude_m", "heading_deg"}


def drive_file(
    files: Sequence[File], declared: DeclaredForFiles, limits: Limits
) -> tuple[Ride, Timeline] | None:
    """Return the drive along a file that is a road, and None for any other."""
    context = Context(limits, declared, Budget(limits.max_body_bytes))
    routes = read_routes(files, context)
    return _driven(routes, declared, limits, context.notices) if routes else None


def drive_recording(
    recording: Recording, declared: Declared, limits: Limits
) -> tuple[Ride, Timeline] | None:
    """The same for a table or arrays: coordinates with no times, or any if `driving` is given."""
    channels = recording.spares | recording.channels
    fixes = channels.get("coordinates")
    has_times = bool(declared.sample_rate_hz or any(each.clock for each in channels.values()))
    if not declared.driving and (has_times or not fixes or set(channels) - _OF_A_ROAD):
        return None
    if fixes is None:
        raise InputError(
            "invalid_request",
            "motion.driving is for a road's latitude and longitude, and there are none. Leave it "
            "out for a recording.",
            choices=[choice("Read it as a recording", driving=None)],
        )
    if has_times and not recording.columns:
        raise InputError(
            "invalid_request",
            "motion.driving is for coordinates with no times. Leave it out to use your times, or "
            "leave out time_s and sample_rate_hz to simulate a drive.",
            choices=[choice("Use the times", driving=None)],
        )
    is_fix = fixes.values.any(axis=1) if has_times else slice(None)  # zeros are "no fix yet"
    road, speed = Road.through(fixes.values[is_fix]), channels.get("speed")
    if speed and speed.clock is fixes.clock and len(speed.values) == len(fixes.values):
        road = road.with_speeds(np.abs(speed.values[is_fix, 0]), declared.speed_unit or speed.unit)
    routes = Routes("coordinates", [road], has_times)
    ride, timeline = _driven(routes, declared, limits, Notices())
    columns = recording.columns | {k: v for c in channels.values() for k, v in c.columns.items()}
    roles = ("latitude_deg", "longitude_deg", "speed")
    ride.reading.input.columns = {role: columns[role] for role in roles if role in columns}
    return ride, timeline


def _driven(
    routes: Routes, declared: Declared, limits: Limits, notices: Notices
) -> tuple[Ride, Timeline]:
    # It loads much of SciPy, which would slow the start of every other ride.
    from saccule_engine.telemetry.routes.simulation import simulate

    return simulate(routes, declared, limits, notices)
