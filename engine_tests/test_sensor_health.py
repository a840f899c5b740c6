"""Each kind of fault is mended or named, in files and in streams, and no clean ride is accused."""

import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine_tests.drives import Drive, dose, wander
from engine_tests.rides import PLAIN, along, clock, codes, named, read, upright, wave
from saccule_engine.core.errors import InputError
from saccule_engine.core.gravity import G
from saccule_engine.core.limits import Limits
from saccule_engine.core.state import Packed, filled
from saccule_engine.core.stored_arrays import load_arrays
from saccule_engine.live.feed import FeedRecord
from saccule_engine.live.intake import Intake, start
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.motion import joined
from saccule_engine.telemetry.ride import Ride
from saccule_engine.telemetry.source import Source

TIME_S = clock(60, 25)
DRIVE = Drive.at(TIME_S)
DECLARED = PLAIN | {"angular_velocity_unit": "rad/s", "position_unit": "m"}
FORCE = [f"acceleration.{axis}" for axis in "xyz"]
BURST = (TIME_S >= 20) & (TIME_S < 21)
HARMLESS = {"no_vertical", "no_gyro", "low_sample_rate", "device_turned"}


def with_value(arrays, value, names=None, when=BURST):
    names = names or set(arrays) - {"time_s"}
    return arrays | {name: np.where(when, value, arrays[name]) for name in names}


def held(arrays, rate_hz):
    """As last updated at a rate of its own, which need not divide the log's."""
    updates = Drive.at(np.floor(TIME_S * rate_hz + 1e-9) / rate_hz)
    return arrays(updates) | {"time_s": TIME_S}


def frozen(arrays, begin_s, end_s=np.inf):
    is_frozen, at = (begin_s < TIME_S) & (end_s > TIME_S), np.searchsorted(TIME_S, begin_s)
    kept = {name: np.where(is_frozen, series[at], series) for name, series in arrays.items()}
    return kept | {"time_s": TIME_S}


IMU, POSES = DRIVE.imu(), DRIVE.poses()
JITTER_S = np.random.default_rng(0).normal(0, 0.004, len(TIME_S))
MENDED = {
    "a code on one axis": (with_value(IMU, 65.535, ["acceleration.y"]), "impossible_plateau"),
    "a code beyond 10 g": (with_value(IMU, -327.68, FORCE), "impossible_plateau"),
    "an unheard-of code": (with_value(IMU, 16.31, ["acceleration.x"]), "impossible_plateau"),
    "a code in a log that repeats": (
        with_value(
            {k: v if k == "time_s" else v[::2].repeat(2) for k, v in IMU.items()}, 16.31, FORCE[:1]
        ),
        "impossible_plateau",
    ),
    "a lone code": (with_value(IMU, 32.767, FORCE, TIME_S == 20), "impossible_plateau"),
    "a code at the start": (with_value(IMU, 65.535, FORCE, TIME_S < 0.2), "impossible_plateau"),
    "a gyroscope's code": (with_value(IMU, 5.72, ["angular_velocity.x"]), "impossible_plateau"),
    "zeros": (with_value(IMU, 0), "zero_dropouts"),
    "zeros at the start": (with_value(IMU, 0, when=TIME_S < 0.3), "zero_dropouts"),
    "zeros at the end": (with_value(IMU, 0, when=TIME_S > 59), "zero_dropouts"),
    "a clock that is set": (IMU | {"time_s": TIME_S + 1.7e9 * (TIME_S > 5)}, "clock_jump"),
    "lost poses": (with_value(POSES, 0), "tracking_lost"),
    "lost at the start": (with_value(POSES, 0, when=TIME_S < 1), "tracking_lost"),
    "lost at the end": (with_value(POSES, 0, when=TIME_S > 59), "tracking_lost"),
    "lost to the identity": (
        with_value(with_value(POSES, 0), 1, ["orientation.w"]),
        "tracking_lost",
    ),
    "frozen poses": (frozen(POSES, 20, 22), "tracking_lost"),
    "poses held at 10 Hz": (held(Drive.poses, 10), "poses_held"),
    "poses held at 2 Hz": (held(Drive.poses, 2), "poses_held"),
    "jitter in the stamps": (POSES | {"time_s": TIME_S + JITTER_S}, "stamp_jitter"),
    "no fix": (with_value(DRIVE.fixes(), 0), "tracking_lost"),
    "a frozen fix": (frozen(DRIVE.fixes(), 20, 22), "tracking_lost"),
    "fixes held at 2.5 Hz": (held(Drive.fixes, 2.5), "poses_held"),
    "a speed's code": (with_value(DRIVE.odometry(), 182.04, ["speed"]), "tracking_lost"),
    "a speed's dropout": (with_value(DRIVE.odometry(), 0, ["speed"]), "tracking_lost"),
    "a compass held at 5 Hz": (held(Drive.compass, 5), "poses_held"),
}
CLEAN_DOSE = dose(read(IMU, **DECLARED))


def streamed(arrays, cuts, mends=True, **declared):
    record, stored, motions = FeedRecord(declared=Declared(**declared)), {}, []
    for begin, end in itertools.pairwise([0, *sorted(cuts), None]):
        state = filled(start({"motion": record}, mends=mends), stored)
        intake = Intake({"motion": record}, state, Limits(), mends=mends)
        intake.add(Source(Declared(), [], {name: each[begin:end] for name, each in arrays.items()}))
        if intake.has_enough:
            motions.append(intake.drain(is_last=False))
        record = FeedRecord.model_validate_json(record.model_dump_json())
        stored = load_arrays(Packed(state).dump())
    return Ride(joined([*motions, intake.drain(is_last=True)]), intake.reading())


def faults(ride):
    return [w for w in ride.reading.warnings if w.code not in HARMLESS]


@pytest.mark.parametrize("name", MENDED)
@pytest.mark.parametrize("declared", [DECLARED, {}], ids=["declared", "worked out"])
def test_a_fault_is_named_and_changes_the_dose_by_under_a_tenth(name, declared):
    arrays, code = MENDED[name]
    ride = read(arrays, **declared)
    assert code in codes(ride)
    assert dose(ride) == pytest.approx(CLEAN_DOSE, rel=0.1)
    assert ride.motion.time_s[0] == 0
    assert ride.reading.events.teleports == 0
    assert ride.reading.input.usable_share > 0.95


@pytest.mark.parametrize("name", MENDED)
@settings(max_examples=3)
@given(cuts=st.lists(st.integers(0, 1500), max_size=8), burst=st.sampled_from([0, 120, 495, 520]))
def test_a_stream_mends_as_a_file_does_however_it_is_cut(name, cuts, burst):
    arrays = MENDED[name][0]
    whole = read(arrays, **DECLARED)
    live = streamed(arrays, [*cuts, *range(burst, burst + 40)], **DECLARED)
    np.testing.assert_allclose(live.motion.time_s, whole.motion.time_s, atol=1e-9)
    np.testing.assert_allclose(live.motion.values, whole.motion.values, atol=1e-4)
    assert sorted(w.message for w in faults(live)) == sorted(w.message for w in faults(whole))


def test_a_warning_says_when_and_the_usable_share_how_much():
    ride = read(with_value(IMU, 0, when=(TIME_S % 12 > 10) & (TIME_S % 12 < 11.21)), **DECLARED)
    (warning,) = faults(ride)
    assert "from 10.0 to 11.2 s, from 22.0 to 23.2 s" in warning.message
    assert "2 more" in warning.message
    assert ride.reading.input.usable_share == pytest.approx(0.9, abs=0.003)


@pytest.mark.parametrize("noise", [0.05, 0])
def test_a_frozen_sensor_is_no_calm_ride(noise):
    force = (
        upright(along("z", wave(TIME_S, 0.2, 1))) + DRIVE.imu(noise)["angular_velocity.x"][:, None]
    )
    ride = read(frozen(named("acceleration", force), 19), **DECLARED)
    warning, verdict = faults(ride)
    assert verdict.code == "little_usable"
    assert (warning.code, "from 19.0 to 60.0 s" in warning.message) == ("frozen_sensor", True)
    assert ride.reading.input.usable_share == pytest.approx(19 / 60, abs=0.01)


def test_a_simulators_emergency_stops_are_no_plateaus():
    braking = along("x", -9.5 * (TIME_S % 10 > 7)) + along("z", wave(TIME_S, 0.2, 0.3))
    assert faults(read(named("acceleration", upright(braking)), sample_rate_hz=25, **PLAIN)) == []


def test_a_frozen_gyroscope_is_left_out_from_then_on():
    ride = read(IMU | {k: v for k, v in frozen(IMU, 19).items() if "angular" in k}, **DECLARED)
    assert "frozen_gyro" in codes(ride)
    assert np.abs(ride.motion.values[TIME_S > 30, 3:]).max() < 1e-4


def test_a_dead_sensor_is_refused_and_rest_without_gravity_is_not():
    dead = with_value(IMU, 0, when=TIME_S >= 0)
    with pytest.raises(InputError, match="dead"):
        read(dead)
    assert read(dead, includes_gravity=False).reading.input.usable_share == 1


def test_a_stream_that_began_before_its_sensor_did_is_warned():
    ride = streamed(with_value(IMU, 0, when=TIME_S < 2), [25])
    assert "gravity_appeared" in codes(ride)


@pytest.mark.parametrize("limit", [2 * G, 15.0])
def test_clipping_is_a_warning(limit):
    shaken = IMU["acceleration.z"] + np.random.default_rng(2).normal(0, 5, len(TIME_S))
    assert "clipped" in codes(read(IMU | {"acceleration.z": shaken.clip(-limit, limit)}))
    assert "clipped" not in codes(read(IMU | {"acceleration.z": shaken}))


@pytest.mark.parametrize(
    ("arrays", "words"),
    [
        (POSES | named("position", DRIVE.position.round()), "rounded to 1 m"),
        (POSES | named("position", np.float32(DRIVE.position + 9e6).astype(float)), "to 1 m"),
        (POSES | named("position", along("z", wave(TIME_S, 0.3, 0.2)).round(1)), "to 0.1 m"),
        ({name: each.round(5) for name, each in DRIVE.fixes().items()}, "rounded to 1.1 m"),
        (held(Drive.fixes, 0.2), "too sparse"),
    ],
    ids=["whole metres", "float32 on a map", "one decimal", "five decimals", "a fix every 5 s"],
)
def test_what_has_no_mend_refuses_a_file_and_warns_a_stream(arrays, words):
    with pytest.raises(InputError, match=words):
        read(arrays, **DECLARED)
    assert any(words in each.message for each in faults(streamed(arrays, [900], **DECLARED)))


def test_a_gyroscopes_bias_is_taken_off_live_wherever_the_cuts_are():
    arrays = Drive.at(TIME_S, vigour=0.1).imu(0.02)
    arrays["angular_velocity.x"] += np.radians(2)
    one, many = (streamed(arrays, cuts, **DECLARED) for cuts in ([], range(7, 1500, 33)))
    np.testing.assert_array_equal(one.motion.values, many.motion.values)
    assert faults(one) == faults(many)
    assert "from 20 s on" in faults(one)[0].message
    assert abs(one.motion.values[TIME_S > 30, 3].mean()) < np.radians(0.2)


def test_without_mends_a_path_maps_to_force_linearly():
    def force(x):
        arrays = {"time_s": TIME_S, "position.x": x}
        return streamed(arrays, [], mends=False, **DECLARED).motion.force[:, 0]

    smooth, stepped = wave(TIME_S, 0.2, 1), 0.2 * np.floor(TIME_S * 2)
    np.testing.assert_allclose(force(smooth + stepped), force(smooth) + force(stepped), atol=1e-4)
    assert np.abs(force(stepped)).max() > 1


@settings(max_examples=60)
@given(
    seed=st.integers(0, 10**6),
    rate_hz=st.sampled_from([10, 50, 200]),
    vigour=st.sampled_from([0, 0.1, 1, 4]),
    noise=st.sampled_from([0, 0.003, 0.05, 1, 3]),
    step=st.sampled_from([1e-9, 1e-3, 0.01, 0.1]),
    repeats=st.sampled_from([1, 1, 4]),
    potholes=st.integers(0, 3),
)
def test_no_clean_sensor_is_accused(seed, rate_hz, vigour, noise, step, repeats, potholes):
    """From rest to racing, smooth to rough, fine to coarse, and with a stop at the lights."""
    random, time_s = np.random.default_rng(seed), clock(40, rate_hz)
    drive = Drive.at(time_s, seed, vigour)
    moving = np.clip(np.abs(time_s - 20) / 2 - 3, 0, 1)
    arrays = drive.imu(0)
    for name in set(arrays) - {"time_s"}:
        scale = 1 if name in FORCE else 0.02
        rest = G * (name == "acceleration.z")
        shaking = random.normal(0, scale, len(time_s)) * (noise * moving + min(noise, 0.003))
        series = rest + (arrays[name] - rest) * moving + shaking
        if rest and vigour:
            series[random.integers(len(time_s), size=potholes)] += random.uniform(5, 35, potholes)
        series = np.round(series / (step * scale)) * step * scale
        arrays[name] = (
            series[np.arange(len(series)) // repeats * repeats] if rate_hz > 10 else series
        )
    for ride in read(arrays, **DECLARED), streamed(arrays, [], **DECLARED):
        assert faults(ride) == []
        assert ride.reading.input.usable_share == 1


@settings(max_examples=60)
@given(
    seed=st.integers(0, 10**6),
    rate_hz=st.sampled_from([1, 10, 90]),
    vigour=st.sampled_from([0, 1, 4]),
    unevenness=st.sampled_from([0, 0.3]),
    form=st.sampled_from([Drive.poses, Drive.odometry, Drive.compass, Drive.fixes]),
)
def test_no_clean_path_is_accused(seed, rate_hz, vigour, unevenness, form):
    """Frames that truly vary are no jitter."""
    time_s = clock(40, rate_hz)
    time_s += np.random.default_rng(seed).uniform(0, unevenness / rate_hz, len(time_s))
    ride = read(form(Drive.at(time_s, seed, vigour)), **DECLARED)
    assert faults(ride) == []
    assert not any(dict(ride.reading.events).values())


@settings(max_examples=20)
@given(seed=st.integers(0, 10**6), digits=st.sampled_from([2, 3, 6]), size_m=st.floats(0, 0.5))
def test_a_head_that_rests_and_moves_is_not_accused(seed, digits, size_m):
    time_s = clock(30, 72)
    moving_s = np.cumsum(wander(time_s, seed, 1, 0.1, 1) > 0) / 72
    path = np.stack([wander(moving_s, seed + axis, size_m) for axis in range(3)], 1) + 1.2
    arrays = named("position", path.round(digits)) | {"euler_deg.yaw": wander(moving_s, seed, 20)}
    ride = read(arrays, sample_rate_hz=72, frame="unity", position_unit="m")
    assert ride.reading.input.usable_share == 1
