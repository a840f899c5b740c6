"""Paths in place of accelerations, and virtual motion."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from engine_tests.rides import along, clock, codes, named, read, result_of, upright, vectors, wave
from saccule_engine.core.errors import InputError
from saccule_engine.core.gravity import G
from saccule_engine.core.limits import Limits
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.source import Source

RATE_HZ = 72
TIME_S = clock(60, RATE_HZ)
WALK = np.stack([wave(TIME_S, 0.1, 1.5), wave(TIME_S, 0.15, 1), 1.7 + wave(TIME_S, 1.8, 0.02)], 1)
LOOK = Rotation.from_euler("ZY", np.stack([wave(TIME_S, 0.12, 1), wave(TIME_S, 0.2, 0.2)], 1))
STILL, AHEAD = np.zeros_like(WALK), Rotation.identity(len(TIME_S))


def poses(position, turn=AHEAD):
    return named("position", position) | named("orientation", turn.as_quat(scalar_first=True))


def path(arrays, frame="ros", **declared):
    return read(arrays, sample_rate_hz=RATE_HZ, frame=frame, **declared)


def in_vr(head, camera):
    declared = Declared(sample_rate_hz=RATE_HZ, frame="ros", position_unit="m")
    virtual = Source(declared, arrays=camera) if camera else None
    return result_of(Source(declared, arrays=head, virtual=virtual).read(Limits()))


def test_driving_in_a_circle():
    heading = 0.25 * TIME_S
    position = 40 * np.stack([np.sin(heading), -np.cos(heading), 0 * heading], 1)
    ride = path(poses(position, Rotation.from_rotvec(along("z", heading))))
    np.testing.assert_allclose(ride.motion.values[:, :6] - [0, 2.5, G, 0, 0, 0.25], 0, atol=0.01)


def test_the_estimate_has_no_gravity_in_it_however_the_head_tilts():
    result = result_of(path(poses(STILL, LOOK)))
    assert not result["input"]["includes_gravity"]
    assert np.abs(vectors(result, "acceleration")).max() < 0.05
    assert max(result["windows"]["perceived_tilt_deg"]["pitch"]) > 9


def test_noise_is_not_raised_and_the_ends_have_no_peaks():
    noise = np.random.default_rng(0).normal(0, 0.001, WALK.shape)
    cruise = along("x", 20 * TIME_S) + along("z", 0.5 * np.cos(TIME_S))
    error = path(named("position", cruise + noise)).motion.force
    error = error - upright(along("z", -0.5 * np.cos(TIME_S)))
    assert error.std() < 0.04  # plain differences would give 12
    assert np.abs(error).max() < 0.15


def test_swell_logged_once_a_second():
    time_s = clock(100, 1)
    force = read({"position.z": wave(time_s, 0.12, 1)}, sample_rate_hz=1).motion.force[2:-2, 2]
    np.testing.assert_allclose(
        force - G, wave(time_s, 0.12, -((0.24 * np.pi) ** 2))[2:-2], atol=0.005
    )


def test_a_quaternion_that_changes_sign_gives_no_spike():
    flipped = LOOK.as_quat(scalar_first=True) * np.where(TIME_S < 30, 1, -1)[:, None]
    ride = path(named("position", WALK) | named("orientation", flipped))
    np.testing.assert_allclose(ride.motion.values, path(poses(WALK, LOOK)).motion.values, atol=1e-5)


@pytest.mark.parametrize(
    ("frame", "matrix", "scale"),
    [
        ("unity", [[0, -1, 0], [0, 0, 1], [1, 0, 0]], 1),
        ("openxr", [[0, -1, 0], [0, 0, 1], [-1, 0, 0]], 1),
        ("unreal", [[1, 0, 0], [0, -1, 0], [0, 0, 1]], 100),
        ("ned", [[1, 0, 0], [0, -1, 0], [0, 0, -1]], 1),
    ],
)
def test_one_path_in_any_axes_is_one_ride(frame, matrix, scale):
    matrix = np.array(matrix)
    turn = Rotation.from_matrix(matrix @ LOOK.as_matrix() @ matrix.T)
    ride = path(poses(scale * WALK @ matrix.T, turn), frame)
    np.testing.assert_allclose(ride.motion.values, path(poses(WALK, LOOK)).motion.values, atol=1e-4)


def test_a_jump_and_a_snap_turn_are_events_and_no_motion():
    snap = Rotation.from_rotvec(along("z", np.radians(45) * (TIME_S > 40)))
    result = result_of(path(poses(along("x", 3.0 * (TIME_S > 20)), snap)))
    assert result["summary"]["events"] == {"teleports": 1, "snap_turns": 1, "recentrings": 0}
    assert "events" in codes(result)
    assert (
        result["summary"]["dose_nat_s"]
        < 1.1 * result_of(path(poses(STILL)))["summary"]["dose_nat_s"]
    )


def test_a_snap_turn_while_gliding_is_no_swerve():
    heading = np.radians(45) * (TIME_S > 30)
    position = np.cumsum(np.stack([np.cos(heading), np.sin(heading), 0 * heading], 1), 0) / 24
    ride = path(poses(position, Rotation.from_rotvec(along("z", heading))))
    assert np.abs(ride.motion.force - [0, 0, G]).max() < 0.01


def test_a_zero_quaternion_is_refused():
    with pytest.raises(InputError, match="unit quaternions"):
        path(named("position", WALK) | {"orientation.w": 0 * TIME_S})


def test_room_scale_walking_adds_nothing():
    real, both = in_vr(poses(WALK, LOOK), None), in_vr(poses(WALK, LOOK), poses(WALK, LOOK))
    assert both["summary"]["msi_percent"] <= real["summary"]["msi_percent"] < 0.01
    assert max(both["windows"]["linear_mismatch"]) < 0.08
    assert max(both["windows"]["angular_mismatch"]) == 0
    assert "linear_mismatch" not in real["windows"]


def test_smooth_locomotion_scores_above_teleporting_along_the_same_route():
    route = along("x", wave(TIME_S, 0.1, 5))
    hops = route[np.arange(len(route)) // 144 * 144]
    smooth, hopping = (in_vr({}, poses(each))["summary"] for each in (route, hops))
    assert smooth["dose_nat_s"] > 1000 * hopping["dose_nat_s"]
    assert hopping["events"]["teleports"] > 20
    assert "virtual_motion" in [reason["code"] for reason in hopping["extrapolation_reasons"]]


def test_mismatch_per_window():
    heading = 0.5 * TIME_S
    circle = 4 * np.stack([np.sin(heading), -np.cos(heading), 0 * heading], 1)
    windows = in_vr(poses(STILL), poses(circle, Rotation.from_rotvec(along("z", heading))))[
        "windows"
    ]
    np.testing.assert_allclose(windows["linear_mismatch"], 1, atol=0.03)
    np.testing.assert_allclose(windows["angular_mismatch"], 0.5, atol=0.001)
