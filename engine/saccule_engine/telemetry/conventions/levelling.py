"""Find up from a force that includes gravity."""

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.gravity import G
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.conventions.frames import Axes, plain_axes
from saccule_engine.telemetry.declared import Frame
from saccule_engine.telemetry.recording import LARGEST_VALUE
from saccule_engine.telemetry.track import Track
from saccule_engine.telemetry.units import M_S2_PER_UNIT

_BLOCK_S = 2.0  # a mean over this long points nearly along gravity
_SOUND_G = (0.1, 3.0)  # a block outside these sizes has a spike, a code or a dropout in it
_SOUND_SHARE = 1.3  # and so has one that is this many times the usual size
_LARGEST_SPEED_CHANGE = 40.0  # m/s; a mean sideways force that gives more is not braking
_PLAIN_TILT_DEG = 25.0  # no vehicle's acceleration tilts the mean force further
_NOTICED_TILT_DEG = 5.0
_TURNED_DEG, _TURNED_SHARE = 35.0, 0.02  # so far from the usual up, for so much of the ride
_TURNED_SIZE = 1.12  # times the usual force; braking that tilts it by 35 degrees makes it 1.22
_LEAST_BEND_DEG = 3.0  # a mean force that leans less does no harm, whatever its cause
_FEWEST_BLOCKS = 10  # to judge by how the force varies
_CLEARLY_LESS = 0.35  # the share by which one explanation must beat another


def axes_from_gravity(track: Track, unit: str, frame: Frame | None, notices: Notices) -> Axes:
    """A declared frame is kept as it is. Otherwise the nearest one is taken, and levelled."""
    mean, forces, spins = _block_means(track, M_S2_PER_UNIT[unit])
    _notice_turning(forces, notices)
    if frame is not None:
        if (tilt_deg := _tilt_deg(plain_axes(frame).for_force @ mean)) > _PLAIN_TILT_DEG:
            notices.add(
                "frame_tilted",
                f"Gravity is {tilt_deg:.0f} degrees from where frame {frame} has it, so figures by "
                "axis are along the device's axes. Leave frame out to have up found from gravity.",
            )
        return plain_axes(frame)
    candidates: list[Frame] = ["ros", "ned" if unit == "m/s^2" else "ios", "openxr"]
    frame = min(candidates, key=lambda name: _tilt_deg(plain_axes(name).for_force @ mean))
    axes = plain_axes(frame)
    up = axes.for_force @ mean
    tilt_deg = _tilt_deg(up)
    is_lasting = np.hypot(*up[:2]) * (track.time_s[-1] - track.time_s[0]) > _LARGEST_SPEED_CHANGE
    if (is_lasting or tilt_deg > _PLAIN_TILT_DEG) and not _leans_from_bends(
        up, forces @ axes.for_force.T, None if spins is None else spins @ axes.for_spin.T
    ):
        axes = Axes(frame, _rotation_to_z(up / np.linalg.norm(up)), tilt_deg)
    if frame != "ros" or axes.tilt_deg > _NOTICED_TILT_DEG:
        notices.add(
            "forward_unknown",
            f"Up was found from gravity: frame {frame}, levelled by {axes.tilt_deg:.0f} degrees. "
            "The forward axis is unknown, so x and y may be mixed; the MSI does not depend on it.",
        )
    return axes


def _block_means(track: Track, scale: float) -> tuple[Floats, Floats, Floats | None]:
    """Return the mean force, and the force and the spin in each sound block."""
    time_s, force, spin = track.time_s, track.values["acceleration"], None
    starts = np.unique(np.searchsorted(time_s, np.arange(0, time_s[-1], _BLOCK_S) + time_s[0]))
    starts = starts[starts < len(force)]
    with np.errstate(over="ignore", invalid="ignore"):
        sums, sizes = np.add.reduceat(force, starts), np.diff(starts, append=len(force))
        in_g = np.linalg.norm(sums, axis=1) / sizes * (scale / G)
        if "angular_velocity" in track.values:
            spin = np.add.reduceat(track.values["angular_velocity"], starts) / sizes[:, None]
    is_sound = (in_g > _SOUND_G[0]) & (in_g < _SOUND_G[1])
    if not is_sound.any():
        return np.median(force, axis=0) * scale, np.zeros((0, 3)), None
    is_sound &= in_g < _SOUND_SHARE * np.median(in_g[is_sound])
    sums, sizes = sums[is_sound], sizes[is_sound]
    spins = (
        None if spin is None else np.nan_to_num(spin[is_sound]).clip(-LARGEST_VALUE, LARGEST_VALUE)
    )
    return sums.sum(axis=0) / sizes.sum() * scale, sums / sizes[:, None] * scale, spins


def _leans_from_bends(mean: Floats, forces: Floats, spins: Floats | None) -> bool:
    """Whether the mean force leans because the ride turns one way, and z is truly up."""
    tilt_deg, size = _tilt_deg(mean), float(np.linalg.norm(mean))
    if tilt_deg < _LEAST_BEND_DEG or len(forces) < _FEWEST_BLOCKS:
        return False
    if np.abs(mean[:2]).min() > _CLEARLY_LESS * np.abs(mean[:2]).max():
        return False  # bends lean it along one axis
    # A bend adds to the force and leaves 1 g on z, where a tilted sensor reads 1 g in all.
    if abs(mean[2] - G) < _CLEARLY_LESS * (size - G):
        return True
    # A vehicle turns about the vertical, and accelerates at right angles to it.
    if spins is not None:
        turning = spins.mean(axis=0)
        is_turning = abs(turning[2]) > 2 * spins[:, 2].std() / np.sqrt(len(spins))
        if is_turning and _tilt_deg(turning * np.sign(turning[2])) < _CLEARLY_LESS * tilt_deg:
            return True
    return bool(forces[:, 2].std() < _CLEARLY_LESS * (forces @ mean / size).std())


def _notice_turning(forces: Floats, notices: Notices) -> None:
    """A device that is turned still reads 1 g. Hard braking tilts the force too, but adds to it."""
    if not len(forces):
        return
    sizes = np.linalg.norm(forces, axis=1)
    ups = forces / sizes[:, None]
    usual = np.median(ups, axis=0)
    is_tilted = ups @ usual <= np.cos(np.radians(_TURNED_DEG)) * np.linalg.norm(usual)
    share = np.mean(is_tilted & (sizes < _TURNED_SIZE * G))
    if share > _TURNED_SHARE:
        notices.add(
            "device_turned",
            f"Gravity is over {_TURNED_DEG:g} degrees from its usual direction for "
            f"{100 * share:.0f} % of the ride, so the device was turned about. Handling it counts "
            "as motion, and figures by axis are mixed. Fix it in place if you can.",
            is_doubt=True,
        )


def _tilt_deg(force: Floats) -> float:
    return float(np.degrees(np.arctan2(np.hypot(force[0], force[1]), force[2])))


def _rotation_to_z(up: Floats) -> Floats:
    """The shortest turn that takes a unit vector to z (Rodrigues' formula)."""
    cross = np.array([[0, 0, -up[0]], [0, 0, -up[1]], [up[0], up[1], 0]])
    return np.asarray(np.eye(3) + cross + cross @ cross / (1 + up[2]), np.float64)
