"""Doubts that one reading raises by itself."""

from collections.abc import Mapping

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.conventions import paths
from saccule_engine.telemetry.conventions.form import Translation
from saccule_engine.telemetry.convert import band
from saccule_engine.telemetry.convert.health import noise
from saccule_engine.telemetry.convert.whole import Conversion
from saccule_engine.telemetry.recording import Channel
from saccule_engine.telemetry.units import M_PER_UNIT

_ALIASING_HZ = 4.0  # a slower accelerometer folds all of its vibration into the band
_BANDWIDTH_HZ = band.SICKENING_HZ[1] - band.SICKENING_HZ[0]
_MOSTLY_NOISE = 0.5  # of the rms in the band
_BANKING_HZ = (0.01, 0.1)  # slower than a ship's roll, whose sway does add to its tilt
_LEAST_BANKING_M_S2 = 0.3
_VIOLENT_M_S2 = 2.0  # rms in the band: three times hard driving on a road
_TRAVELLING_M_S = 3.0  # faster than a head or a hand-held camera
_CREEPING_M_S, _STRAIGHT = 0.003, 0.9  # a path that keeps its direction yet hardly moves
_FEWEST_STRIDES = 20  # of half a second
_MUCH = 1.5  # the force with the tilt in it, over that without
_TUMBLING_M_S2 = 3.0  # the sd of gravity's level part, as from tilts of 18 degrees


def is_aliased(reading: Conversion) -> bool:
    """Whether a slow accelerometer's motion is mostly vibration, sampled at random phases."""
    rate_hz = reading.timeline.sample_rate_hz
    is_measured = reading.conventions.form.translation is Translation.ACCELERATION
    if not is_measured or rate_hz >= _ALIASING_HZ:
        return False
    force = np.asarray(reading.motion.force, np.float64)
    in_band = noise.white_noise(force) * np.sqrt(3 * 2 * _BANDWIDTH_HZ / rate_hz)
    whole = band.rms(band.sickening_force(reading.motion))
    return bool(in_band > max(_MOSTLY_NOISE * whole, 3 * band.IMPERCEPTIBLE_M_S2))


def banks_outwards(reading: Conversion) -> bool:
    """Whether the body leans out of its bends as far as it should lean in, so that z is down."""
    if "gravity" not in reading.layout or reading.conventions.acceleration_unit:
        return False
    if _tilting_m_s2(reading) < _LEAST_BANKING_M_S2:
        return False
    force, gravity = _level_parts(reading, _BANKING_HZ)
    is_banking = band.rms(gravity) > _LEAST_BANKING_M_S2
    return is_banking and band.rms(force - 2 * gravity) < band.rms(force) / 2


def notice_implausible(
    reading: Conversion, channels: Mapping[str, Channel], notices: Notices
) -> None:
    conventions, codes = reading.conventions, {notice.code for notice in notices}
    if not conventions.has_inertia or conventions.form.translation is not Translation.POSITION:
        return
    path = channels["position"]
    metres = (
        paths.thinned(path.values[reading.timeline.order])
        * M_PER_UNIT[conventions.position_unit or "m"]
    )
    time_s = paths.thinned(reading.timeline.time_s)
    if (
        len(metres) != len(time_s)
        or len(velocity := paths.strides(time_s, metres)[1]) < _FEWEST_STRIDES
    ):
        return
    speeds = np.linalg.norm(velocity, axis=1)
    speed = float(np.median(speeds))
    if "position_unit_assumed" in codes:
        keeps_on = np.sum(velocity[1:] * velocity[:-1]) > _STRAIGHT * (speeds @ speeds)
        is_geographic = np.abs(metres[:, :2]).max() <= 360 and np.abs(metres[0, :2]).min() > 0.1
        if 0 < speed < _CREEPING_M_S and keeps_on and is_geographic:
            notices.add(
                "implausible_path",
                f"In metres, this path travels at {1000 * speed:.2g} mm/s. If these are degrees, "
                "name them as latitude_deg and longitude_deg in `columns`. Otherwise set "
                "position_unit.",
                is_doubt=True,
            )
        elif speed > paths.FASTER_THAN_CARS_M_S or (
            speed > _TRAVELLING_M_S
            and band.rms(band.sickening_force(reading.motion)) > _VIOLENT_M_S2
        ):
            notices.add(
                "implausible_path",
                f"In metres, this path travels at {speed:.3g} m/s, and is faster or more violent "
                "than a ride on a road. Set position_unit to say what it is in.",
                is_doubt=True,
            )
    if (
        "gravity" in reading.layout
        and speed > _TRAVELLING_M_S
        and _tilting_m_s2(reading) > _TUMBLING_M_S2
    ):
        force, gravity = _level_parts(reading, _BANKING_HZ)
        if band.rms(force) > _MUCH * band.rms(force - gravity):
            notices.add(
                "orientation_disagrees",
                "The body tilts far, and not into its bends, so its orientation is probably on "
                "other axes than its path. Check frame, the order of the quaternion's "
                "components, and the unit of the angles.",
                is_doubt=True,
            )


def _tilting_m_s2(reading: Conversion) -> float:
    """Return the sd of gravity's level part."""
    gravity = paths.thinned(reading.motion.values[:, 6:8])
    return band.rms(gravity - gravity.mean(axis=0))


def _level_parts(reading: Conversion, band_hz: tuple[float, float]) -> list[Floats]:
    """Return the level force in a band, and gravity's part of it."""
    motion = reading.motion
    values = band.on_grid(motion.time_s, motion.values, band.grid_of(motion))
    return np.hsplit(band.filtered(values[:, [0, 1, 6, 7]], band_hz), 2)
