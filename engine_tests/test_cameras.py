"""Reading a game's camera: eased snap turns, dashes, and a head inside its path."""

import numpy as np
import orjson
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from engine_tests.rides import SHARED, codes, result_of
from engine_tests.test_streams import fed, joined
from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import Limits
from saccule_engine.results.report import as_json
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.source import Source
from saccule_engine.validation.gameplay import HEADSETS, result_of_files
from saccule_engine.validation.rides import along, posed, sensed, sine
from saccule_engine.validation.scenes import (
    looking_about,
    rig_and_head,
    snap_turns,
    stick_turns,
    walking,
)

LIMITS = Limits()
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="../shared is absent")


def frames(rate_hz=72, seconds=60, jitter=0.0):
    steps = 1 + jitter * np.random.default_rng(0).uniform(-1, 1, round(seconds * rate_hz))
    return np.cumsum(steps) / rate_hz


TIME_S = frames()
HEAD = looking_about(TIME_S)


def source(camera, head=None, **declared):
    plain = {"frame": "ros", "position_unit": "m"}
    virtual = Source(Declared(**plain, **declared), arrays=camera)
    return Source(Declared(**plain), arrays=head or {}, virtual=virtual)


def result(camera, head=None, **declared):
    return result_of(source(camera, head, **declared).read(LIMITS))


def fms(camera, head=None, **declared):
    return result(camera, head, **declared)["summary"]["vr"]["fms_mean"]


def recorded(name, head=None, **declared):
    return result_of_files(head and SHARED / head, SHARED / name, **declared)


@pytest.mark.parametrize(
    ("rate_hz", "eased_s", "jitter"),
    [(72, 0.03, 0), (72, 0.15, 0), (90, 0.1, 0.3), (120, 0.15, 0), (30, 0.15, 0), (20, 0.1, 0)],
)
def test_an_eased_snap_turn_counts_as_an_instant_one(rate_hz, eased_s, jitter):
    time_s = frames(rate_hz, jitter=jitter)
    head = looking_about(time_s)
    instant, eased, smooth = (
        result(rig_and_head(time_s, yaw, 2.0, head), posed(time_s, *head))["summary"]
        for yaw in (snap_turns(time_s), snap_turns(time_s, eased_s), stick_turns(time_s))
    )
    assert (
        eased["events"] == instant["events"] == {"teleports": 0, "snap_turns": 18, "recentrings": 0}
    )
    assert eased["vr"]["fms_mean"] == pytest.approx(instant["vr"]["fms_mean"], rel=0.15)
    assert eased["vr"]["fms_mean"] < 0.85 * smooth["vr"]["fms_mean"]
    assert [each["vr"]["lag_ms"] for each in (instant, eased, smooth)] == pytest.approx(
        [0] * 3, abs=5
    )


def test_a_quick_glance_and_a_sticks_turn_are_no_snap_turns():
    glance = np.clip(TIME_S % 4 / 0.35, 0, 1)
    glances = np.radians(40) * (TIME_S // 4 + glance**3 * (10 - 15 * glance + 6 * glance**2))
    for yaw in (glances, stick_turns(TIME_S, 240)):
        assert source(rig_and_head(TIME_S, yaw, 0.0)).read(LIMITS).reading.events.snap_turns == 0


def test_a_jump_that_both_logs_have_is_the_heads_own():
    recentred = rig_and_head(TIME_S, snap_turns(TIME_S, 0.1), 0.0, HEAD)
    assert fms(recentred, recentred) < 0.05


@pytest.mark.parametrize("lag_s", [0.02, 0.06, 0.15])
def test_a_real_lag_is_found_under_a_sticks_turning(lag_s):
    camera = rig_and_head(TIME_S, stick_turns(TIME_S), 3.0, looking_about(TIME_S - lag_s))
    found = result(camera, posed(TIME_S, *HEAD))["summary"]["vr"]["lag_ms"]
    assert found == pytest.approx(1000 * lag_s, abs=8)


def test_a_camera_may_reverse_at_over_10_g():
    found = result(rig_and_head(TIME_S, 0 * TIME_S, 25 * (-1.0) ** (TIME_S // 1)))
    assert found["summary"]["vr"]["fms_mean"] > 3
    assert found["virtual_input"]["usable_share"] == 1


def test_walking_that_only_an_accelerometer_felt_is_no_travel():
    time_s = np.arange(1500) / 25
    camera = walking(time_s)
    position = np.stack([camera[f"position.{axis}"] for axis in "xyz"], axis=1)
    turn = Rotation.from_quat(np.stack([camera[f"orientation.{axis}"] for axis in "xyzw"], axis=1))
    head = sensed(time_s, np.gradient(np.gradient(position, time_s, axis=0), time_s, axis=0), turn)
    assert result(camera, head)["summary"]["vr"]["share_by_cause"]["travel"] < 0.01
    carried = camera | {"position.x": camera["position.x"] + 3 * time_s}
    assert result(carried, head)["summary"]["vr"]["share_by_cause"]["travel"] > 0.5


PLAY = {
    "smooth turns": (stick_turns(TIME_S), 3.0),
    "slow turns on the spot": (stick_turns(TIME_S, 30), 0.0),
    "quick turns": (stick_turns(TIME_S, 180), 1.4),
    "eased snap turns": (snap_turns(TIME_S, 0.1), 2.0),
    "slow travel": (0 * TIME_S, 0.8),
    "to and fro": (0 * TIME_S, 1.2 * (-1.0) ** (TIME_S // 1.5)),
    "a steady game": (np.radians(17) * TIME_S, 3.0),
    "a vehicle": (sine(TIME_S, 0.06, 1.0), 10.0),
    "a spin": (np.radians(90) * TIME_S, 0.0),
}


@pytest.mark.parametrize("name", PLAY)
def test_one_log_comes_near_the_answer_from_two(name):
    camera = rig_and_head(TIME_S, *PLAY[name], HEAD)
    alone = result(camera, includes_head=True)
    both = fms(camera, posed(TIME_S, *HEAD))
    assert alone["summary"]["vr"]["fms_mean"] == pytest.approx(both, rel=0.3)
    assert "head_estimated" in codes(alone)
    assert "head_assumed_still" not in codes(alone)
    assert alone["summary"]["doubts"] == []
    assert alone["windows"]["camera_position"] == result(camera)["windows"]["camera_position"]


def test_a_players_own_movement_is_taken_out_of_one_log():
    for camera in (posed(TIME_S, *HEAD), walking(TIME_S)):
        assert fms(camera) > 3
        assert fms(camera, includes_head=True) < 0.2


def test_walking_where_one_looks_is_travel_and_no_turning():
    way = HEAD[1].apply([1.0, 0, 0]) * [2 / 72, 2 / 72, 0]
    camera = posed(TIME_S, np.cumsum(way, axis=0), HEAD[1])
    assert result(camera, includes_head=True)["summary"]["vr"]["share_by_cause"]["turning"] < 0.1


def test_a_teleport_is_kept_and_counted():
    hopping = posed(TIME_S, HEAD[0] + along("x", 4 * (TIME_S // 7)), HEAD[1])
    summary = result(hopping, includes_head=True)["summary"]
    assert summary["events"]["teleports"] == 8
    assert summary["vr"]["fms_mean"] < 0.2


def test_a_sparse_log_gives_a_doubtful_estimate():
    camera = {name: each[::14] for name, each in posed(TIME_S, *HEAD).items()}
    assert "head_estimate_coarse" in result(camera, includes_head=True)["summary"]["doubts"]


def test_includes_head_needs_an_orientation_and_gives_way_to_a_heads_log():
    camera, head = rig_and_head(TIME_S, stick_turns(TIME_S), 3.0, HEAD), posed(TIME_S, *HEAD)
    with pytest.raises(InputError, match="orientation"):
        result({"time_s": TIME_S, "position.x": TIME_S}, includes_head=True)
    assert result(camera, head, includes_head=True) == result(camera, head)


def test_a_path_that_looks_about_is_a_doubt_until_the_user_says():
    camera = rig_and_head(TIME_S, stick_turns(TIME_S), 3.0, HEAD)
    assert result(camera)["summary"]["doubts"] == ["head_in_camera"]
    for said in (result(camera, includes_head=False), result(camera, posed(TIME_S, *HEAD))):
        assert "head_in_camera" not in codes(said)


def test_a_scripted_ride_does_not_look_like_a_head():
    angles = np.stack(
        [sine(TIME_S, 0.11, 1.0), sine(TIME_S, 0.17, 0.4), sine(TIME_S, 0.11, 0.3)], 1
    )
    coaster = Rotation.from_euler("ZYX", angles)
    track = np.cumsum(coaster.apply([8 / 72, 0, 0]), axis=0)
    over_waves = track * [1, 1, 0]
    rides = [posed(TIME_S, track, coaster), posed(TIME_S, over_waves, coaster)]
    rides += [rig_and_head(TIME_S, sine(TIME_S, 0.2, 1.0), 0.0)]
    rides += [posed(TIME_S, 0 * track, Rotation.from_rotvec(along("y", angles[:, 1])))]
    for ride in rides:
        assert "head_in_camera" not in codes(result(ride))


SHORT_S = frames(60, 15, jitter=0.2)
SHORT_HEAD = looking_about(SHORT_S)
SHORT = rig_and_head(SHORT_S, stick_turns(SHORT_S + 3) + snap_turns(SHORT_S, 0.12), 2.0, SHORT_HEAD)
STREAMS = {
    "two logs": source(SHORT, posed(SHORT_S, *SHORT_HEAD)),
    "one log": source(SHORT, includes_head=True),
    "one log, unsaid": source(SHORT),
}


@pytest.mark.parametrize("name", STREAMS)
@settings(max_examples=3, phases=[Phase.generate])
@given(cuts=st.lists(st.integers(0, 900), max_size=20), frame_by_frame=st.integers(0, 850))
def test_a_stream_gives_the_files_result(name, cuts, frame_by_frame):
    stream, answers = fed(STREAMS[name], [*cuts, *range(frame_by_frame, frame_by_frame + 30)])
    answers = [orjson.loads(as_json(each)) for each in [*answers, stream.close(LIMITS)]]
    whole = result_of(STREAMS[name].read(LIMITS))
    news = [answer["windows"] for answer in answers if answer["windows"]["end_s"]]
    assert joined(news) == whole["windows"]
    assert answers[-1]["summary"] == whole["summary"]
    assert codes(answers[-1]) == codes(whole)


@settings(max_examples=30)
@given(
    seed=st.integers(0, 10**6),
    count=st.integers(3, 200),
    rate_hz=st.sampled_from([2, 10, 72, 500]),
    wildness=st.sampled_from([0, 0.001, 0.1]),
)
def test_any_path_gives_finite_motion_or_a_clear_refusal(seed, count, rate_hz, wildness):
    random = np.random.default_rng(seed)
    time_s = np.cumsum(random.uniform(0.5, 1.5, count)) / rate_hz
    time_s[-1] += 1
    position, turns = np.cumsum(random.standard_t(2, (2, count, 3)) * wildness, axis=1)
    camera = posed(time_s, position, Rotation.from_rotvec(turns))
    try:
        expected = source(camera, includes_head=False).read(LIMITS).motion
    except InputError:
        return
    motion = source(camera, includes_head=True).read(LIMITS).motion
    assert np.isfinite(motion.values).all()
    np.testing.assert_array_equal(motion.time_s, expected.time_s)


@needs_shared
@pytest.mark.parametrize("name", ["standing", "smooth_turns", "snap_turns", "eased_snap_turns"])
def test_play_recorded_in_godot_has_no_lag_and_looks_like_a_head(name):
    camera = f"telemetry/gameplay/camera_{name}.csv"
    both = recorded(camera, "telemetry/gameplay/head.csv", frame="godot")
    assert abs(both["summary"]["vr"]["lag_ms"]) <= 10
    assert "head_in_camera" in recorded(camera, frame="godot")["summary"]["doubts"]


@needs_shared
def test_real_headsets_look_like_heads_and_the_scripted_recordings_do_not():
    for name, declared in HEADSETS.values():
        assert "head_in_camera" in codes(recorded(f"telemetry/{name}", **declared))
    assert "head_in_camera" not in codes(recorded("people/vr_ride/camera.csv", frame="ros"))
    dashes = recorded("telemetry/gameplay/camera_dashes.csv", frame="godot")
    assert dashes["summary"]["vr"]["fms_mean"] > 2
    assert dashes["summary"]["doubts"] == []
