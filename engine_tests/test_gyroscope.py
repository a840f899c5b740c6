"""A gyroscope is held against the accelerometer. Good ones pass untouched, however odd the ride."""

from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.ndimage import gaussian_filter1d
from scipy.spatial.transform import Rotation

from engine_tests import drives
from engine_tests.rides import PLAIN, along, clock, codes, named, read, upright, wave
from saccule_engine.core.gravity import G

TIME_S = clock(120)
NONE = 0 * TIME_S


wander = partial(drives.wander, TIME_S)


def felt(yaw=NONE, pitch=NONE, roll=NONE, forward=NONE, left=NONE, noise=0.02):
    """What a perfect sensor reads, with a little noise. The acceleration is level."""
    body = Rotation.from_euler("ZYX", np.stack([yaw, pitch, roll], 1))
    level = Rotation.from_rotvec(along("z", yaw)).apply(np.stack([forward, left, NONE], 1))
    rates = (body[:-2].inv() * body[2:]).as_rotvec() * 25
    jitter = np.random.default_rng(1).normal(0, noise, (2, len(TIME_S), 3))
    force = body.inv().apply(upright(level))
    return force + jitter[0], np.pad(rates, ((1, 1), (0, 0)), "edge") + jitter[1] / 10


def bends(lateral, speed, lean=1.0, **more):
    yaw = np.cumsum(lateral / speed) / 50
    return felt(yaw=yaw, roll=-lean * np.arctan(lateral / G), left=lateral, **more)


def away_from_the_axis(at_axis, offset_m):
    force, spin = at_axis
    smooth = gaussian_filter1d(spin, 4, axis=0, mode="nearest")
    lever = np.cross(np.gradient(smooth, TIME_S, axis=0), offset_m)
    return force + lever + np.cross(smooth, np.cross(smooth, offset_m)), spin


def ride_of(force, spin):
    arrays = named("acceleration", force) | named("angular_velocity", spin)
    return read(arrays, sample_rate_hz=50, angular_velocity_unit="rad/s", **PLAIN)


def about_a_tilted_axis(tilt_deg, rate):
    body = Rotation.from_euler("x", tilt_deg, degrees=True) * Rotation.from_rotvec(
        along("z", rate * TIME_S)
    )
    return body.inv().apply([0, 0, G]), along("z", rate + NONE)


SWAY, SURGE = wave(TIME_S, 0.2, 1.3), wave(TIME_S, 0.13, 1)
BOAT = felt(yaw=wander(0, 0.1), pitch=wander(1, 0.05), roll=wander(2, 0.1), left=wander(3, 0.1))
CAR = bends(wander(4, 1.5, 0.01, 0.06), 8, lean=-0.05, forward=wander(5, 0.7))
GOOD = {
    "a boat": BOAT,
    "a car": CAR,
    "a main road": bends(wander(4, 1, 0.01, 0.06), 20, lean=-0.05, forward=wander(5, 0.5)),
    "a long steady turn": bends(3 + NONE, 12, lean=0),
    "a wide steady turn": bends(1.5 + NONE, 30, lean=0),
    "an aircraft's steady turn": bends(4.5 + NONE, 90),
    "a motorcycle": bends(wander(6, 3.5, 0.02, 0.15), 15, forward=wander(7, 0.5)),
    "a bicycle": bends(wander(8, 1.2, 0.05, 0.3), 4),
    "a tilting train": bends(wander(9, 1, 0.01, 0.05), 50, lean=0.7),
    "a gondola": felt(roll=-SWAY / G, left=SWAY, pitch=SURGE / G, forward=SURGE, noise=0),
    **{f"roll of {k} x sway": felt(roll=k * SWAY / G, left=SWAY) for k in (-2, -1, -0.5, 1)},
    **{f"an axis tilted by {deg}": about_a_tilted_axis(deg, 1.8) for deg in (10, 30, 90)},
    "the back of a turntable": away_from_the_axis(
        felt(yaw=0.5 * TIME_S + wave(TIME_S, 0.2, 0.24), noise=0), [-4, 0.5, 1]
    ),
    "a slow tilted axis": about_a_tilted_axis(30, 0.08),
}


@pytest.mark.parametrize("name", GOOD)
def test_a_good_gyroscope_is_untouched(name):
    ride = ride_of(*GOOD[name])
    assert not [code for code in codes(ride) if code.startswith("gyro")]
    np.testing.assert_allclose(ride.motion.values, np.hstack(GOOD[name]), atol=1e-5)


@settings(max_examples=60)
@given(
    seed=st.integers(0, 10**6),
    sizes=st.tuples(*[st.sampled_from([0, 0.01, 0.05, 0.12])] * 3),
    top_hz=st.sampled_from([0.1, 0.25, 0.5]),
    offset_m=st.tuples(st.floats(-15, 15), st.floats(-4, 4), st.floats(-3, 12)),
)
def test_a_seat_anywhere_on_a_ship_or_a_platform_raises_no_alarm(seed, sizes, top_hz, offset_m):
    sizes = np.array(sizes) * min(1, 0.3 / (top_hz**2 * (1 + np.linalg.norm(offset_m))))
    yaw, pitch, roll = (wander(seed + at, size, 0.03, top_hz) for at, size in enumerate(sizes))
    ride = ride_of(*away_from_the_axis(felt(4 * yaw, pitch, roll), offset_m))
    assert ride.reading.input.gyroscope == "used"


@pytest.mark.parametrize(
    "swap", [[[0, 1, 0], [-1, 0, 0], [0, 0, 1]], np.diag([1, -1, -1]), np.eye(3)[[1, 2, 0]]]
)
def test_swapped_axes_are_mended_where_gravity_shows_the_way(swap):
    ride = ride_of(BOAT[0], BOAT[1] @ swap)
    assert "gyro_axes_mended" in codes(ride)
    np.testing.assert_allclose(ride.motion.values[:, 3:], BOAT[1], atol=1e-5)


@pytest.mark.parametrize(
    ("force", "spin"),
    [
        (CAR[0], CAR[1][:, [0, 2, 1]]),
        (felt(forward=wander(5, 0.3), left=wander(3, 0.3))[0], BOAT[1]),
    ],
    ids=["yaw on the axis of pitch", "only the acceleration is on the earth's axes"],
)
def test_a_gyroscope_that_nothing_explains_is_left_out(force, spin):
    ride = ride_of(force, spin)
    assert "gyro_disagrees" in codes(ride)
    assert not ride.motion.values[:, 3:].any()


@pytest.mark.parametrize("name", ["a boat", "a car", "a main road"])
def test_a_bias_is_taken_off(name):
    force, spin = GOOD[name]
    ride = ride_of(force, spin + np.radians([2, -1.5, 0]))
    assert "gyro_bias" in codes(ride)
    assert np.abs(ride.motion.values[:, 3:5] - spin[:, :2]).max() < np.radians(0.4)
