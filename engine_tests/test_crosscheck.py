"""Synthetic files with several sources of one motion, of which one is missing or at fault."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.signal import lfilter
from scipy.spatial.transform import Rotation

from engine_tests import tables
from engine_tests.drives import Drive, dose, wander
from engine_tests.rides import along, clock, codes, named, read, upright, wave
from engine_tests.test_sensor_health import streamed
from saccule_engine.core.errors import InputError
from saccule_engine.core.gravity import G
from saccule_engine.telemetry.motion import Motion
from saccule_engine.telemetry.ride import Ride

TIME_S = clock(180, 10)
DRIVE = Drive.at(TIME_S)
(X, Y, Z), (AX, AY, _) = DRIVE.position.T, DRIVE.acceleration.T
HEAVE_M, HEAVE = wave(TIME_S, 0.15, 1.2), wave(TIME_S, 0.15, -1.2 * (0.3 * np.pi) ** 2)
RANDOM = np.random.default_rng(0)
SPEED = {"speed (m/s)": DRIVE.speed}
YAW_RATE = {"yaw_rate (rad/s)": DRIVE.yaw_rate}
HEADING = {"heading (deg)": DRIVE.heading_deg}
FIXES = dict(zip(("latitude", "longitude"), DRIVE.coordinates, strict=True))
POSES = {"pos_x (m)": X, "pos_y (m)": Y, "pos_z (m)": Z, "yaw (rad)": DRIVE.yaw}
SHAKING = RANDOM.normal(0, 1.5, DRIVE.acceleration.shape)
MOUNT = Rotation.from_euler("zyx", [70, 50, -20], degrees=True)
BANK = np.arctan(-AY / G)


def accelerometer(values, unit=" (m/s^2)"):
    return {f"acc_{axis}{unit}": each for axis, each in zip("xyz", values.T, strict=True)}


def gyroscope(values):
    return {f"gyro_{axis} (rad/s)": each for axis, each in zip("xyz", values.T, strict=True)}


def table(columns, every=1, rows=None, **declared):
    cells = np.column_stack([TIME_S, *columns.values()])[:rows:every].tolist()
    lines = (",".join(map(str, row)) for row in [["time (s)", *columns], *cells])
    return tables.read("\n".join(lines), **declared)


def dose_of(acceleration):
    return dose(Ride(Motion(TIME_S, acceleration), None))


def doubts(ride):
    return [warning.code for warning in ride.reading.warnings if warning.is_doubt]


def drift(size_m):
    """A receiver's error, which lasts for some seconds."""
    return size_m * lfilter([0.14], [1, -0.99], RANDOM.normal(size=len(TIME_S)))


LEVEL, AFLOAT = DRIVE.acceleration, DRIVE.acceleration + along("z", HEAVE)
LEANING = along("x", AX) + along("z", np.hypot(AY, G))
LEANING_RATES = np.stack(
    [np.gradient(BANK, TIME_S), DRIVE.yaw_rate * np.sin(BANK), DRIVE.yaw_rate * np.cos(BANK)], 1
)
BANKING_IN_NED = {
    "pos_x (m)": X, "pos_y (m)": -Y, "pos_z (m)": Z - 100, "roll (rad)": BANK, "pitch (rad)": Z,
    "yaw (rad)": -DRIVE.yaw,
}  # fmt: skip
WANDERING = {"latitude": FIXES["latitude"] + drift(2e-5), "longitude": FIXES["longitude"]}
RIGHT = {  # the columns, the true acceleration, and the warning that says what was done
    "a lone lateral": ({"lat_acc (m/s^2)": AY} | SPEED, LEVEL, "axes_filled"),
    "a lone longitudinal": ({"long_acc (m/s^2)": AX} | SPEED | YAW_RATE, LEVEL, None),
    "a lone vertical": ({"acc_z (m/s^2)": G + HEAVE} | SPEED | HEADING, AFLOAT, "axes_filled"),
    "a lone vertical and fixes": ({"acc_z (m/s^2)": HEAVE} | FIXES, AFLOAT, "axes_filled"),
    "no bends in it": (accelerometer(along("x", AX)) | POSES, LEVEL, "axes_filled"),
    "a dead accelerometer": (accelerometer(0 * LEVEL) | SPEED | HEADING, LEVEL, "source_replaced"),
    "one axis in g": (accelerometer(LEVEL / (1, G, 1), "") | SPEED | HEADING, LEVEL, None),
    "all in g": (accelerometer(LEVEL / G, "") | FIXES, LEVEL, None),
    "all in ft/s^2": (accelerometer(LEVEL / 0.3048, "") | SPEED | HEADING, LEVEL, None),
    "a heave and fixes": ({"heave (m)": HEAVE_M} | FIXES, AFLOAT, None),
    "a heave and a course": ({"heave (m)": HEAVE_M} | SPEED | HEADING, AFLOAT, None),
    "a precise altitude": (FIXES | {"altitude (m)": 40 + HEAVE_M.round(3)}, AFLOAT, None),
    "a plain altitude": (FIXES | {"altitude (m)": 40 + drift(3).round(1)}, LEVEL, "no_vertical"),
    "a stuck heading": (FIXES | SPEED | {"heading (deg)": Z + 12}, LEVEL, None),
    "a dead speed": (FIXES | HEADING | {"speed (m/s)": Z}, LEVEL, None),
    "km/h called m/s": (
        FIXES | HEADING | {"speed (m/s)": 3.6 * DRIVE.speed}, LEVEL, "source_replaced"),
    "rad/s called deg/s": (
        FIXES | SPEED | {"yaw_rate (deg/s)": DRIVE.yaw_rate}, LEVEL, "source_replaced"),
    "whole metres": (
        POSES | {"pos_x (m)": X.round(), "pos_y (m)": Y.round()} | SPEED, LEVEL, "source_replaced"),
    "north, east and down": (BANKING_IN_NED, LEANING, "frame_assumed"),
}  # fmt: skip
SOUND = {
    "a phone at an angle": (
        accelerometer(MOUNT.apply(upright(LEVEL) + SHAKING / 10)) | WANDERING | SPEED | HEADING
        | gyroscope(MOUNT.apply(along("z", DRIVE.yaw_rate))), LEVEL),
    "no gravity, turned sideways": (
        accelerometer(np.stack([AY, -AX, Z], 1)) | SPEED | HEADING, LEVEL),
    "a motorcycle": (accelerometer(LEANING) | gyroscope(LEANING_RATES) | FIXES, LEANING),
    "a ship": (accelerometer(upright(AFLOAT)) | FIXES | SPEED, AFLOAT),
    "poses and a speed": (POSES | SPEED | YAW_RATE, LEVEL),
    "a speed beside wandering fixes": (WANDERING | SPEED | HEADING, LEVEL),
}  # fmt: skip
DOUBTFUL = {
    "an accelerometer that sleeps": (
        accelerometer(upright(SHAKING / 100)) | SPEED | HEADING, "sources_disagree"),
    "an accelerometer that swings": (
        accelerometer(upright(LEVEL + along("y", wander(TIME_S, 7, 5, 0.1, 0.3)))) | SPEED
        | {"heading (deg)": Z + 12}, "sources_disagree"),
    "g called m/s^2": (accelerometer(LEVEL / 3) | SPEED | HEADING, "sources_disagree"),
    "a lone lateral": ({"lat_acc (m/s^2)": AY}, "axes_missing"),
    "no vertical": ({"acc_x (m/s^2)": AX, "acc_y (m/s^2)": AY}, "axes_missing"),
    "g or m/s^2": (accelerometer(LEVEL / G, ""), "unit_assumed"),
    "no bends": (SPEED, "no_turning"),
    "angles alone": ({"roll (deg)": 5 * AY, "pitch (deg)": AX, "yaw (deg)": Z}, "no_translation"),
    "feet": ({"pos_x": 4 * X, "pos_y": 4 * Y, "yaw (rad)": DRIVE.yaw}, "implausible_path"),
}  # fmt: skip


@pytest.mark.parametrize("name", RIGHT)
def test_each_axis_comes_from_a_source_that_shows_it(name):
    columns, acceleration, code = RIGHT[name]
    ride = table(columns)
    assert dose(ride) == pytest.approx(dose_of(acceleration), rel=0.05)
    assert doubts(ride) == []
    assert code is None or code in codes(ride)
    taken = ride.reading.input
    told = " ".join([*taken.columns.values(), *(each.name for each in taken.unused)])
    assert all(column.partition(" ")[0] in told for column in columns)


@pytest.mark.parametrize("name", SOUND)
def test_sources_that_agree_change_nothing(name):
    columns, acceleration = SOUND[name]
    ride = table(columns)
    assert dose(ride) == pytest.approx(dose_of(acceleration), rel=0.03)
    assert doubts(ride) == []
    assert not {"axes_filled", "source_replaced"} & set(codes(ride))
    assert ride.reading.input.unused


@pytest.mark.parametrize("name", DOUBTFUL)
def test_what_no_source_settles_is_a_doubt(name):
    columns, code = DOUBTFUL[name]
    assert code in doubts(table(columns))


def test_degrees_sent_as_a_position_are_a_doubt():
    arrays = {"position.x": X / 1e5 + 11, "position.y": Y / 1e5 + 48}
    assert "implausible_path" in doubts(read(arrays, sample_rate_hz=10))


def test_a_long_rides_accelerometer_is_checked_too():
    drive = Drive.at(clock(1500, 5))
    force = {"time_s": drive.time_s} | named("acceleration", upright(drive.acceleration))
    assert "agrees" in read(force | drive.fixes()).reading.input.evidence["motion"]
    asleep = force | named("acceleration", upright(0 * drive.acceleration))
    assert "sources_disagree" in doubts(read(asleep | drive.fixes()))


def test_agreement_is_evidence():
    taken = table(SOUND["a ship"][0]).reading.input
    assert "latitude" in taken.evidence["motion"]
    assert "agrees" in next(each.reason for each in taken.unused if each.name == "latitude")


def test_vibration_sampled_once_a_second_gives_way_to_a_speed_or_is_a_doubt():
    shaken = accelerometer(upright(LEVEL) + SHAKING)
    ride = table(shaken | SPEED | HEADING, every=10)
    assert dose(ride) == pytest.approx(dose_of(LEVEL), rel=0.15)
    assert doubts(ride) == []
    assert "aliased_vibration" in doubts(table(shaken, every=5))


def test_a_ships_swell_shows_in_an_altitude_logged_once_a_second():
    ride = table(FIXES | {"altitude (m)": (40 + HEAVE_M).round(1)}, every=10)
    assert dose(ride) == pytest.approx(dose_of(AFLOAT), rel=0.15)


def test_a_stream_cannot_fill_an_axis_and_says_so():
    arrays = {"time_s": TIME_S, "acceleration.y": AY, "speed": DRIVE.speed}
    live = streamed(arrays, [50], acceleration_unit="m/s^2")
    assert doubts(live) == ["motion_unused"]
    assert [each.name for each in live.reading.input.unused] == ["speed"]
    whole = read(arrays, acceleration_unit="m/s^2")
    assert (dose(whole), doubts(whole)) == (pytest.approx(dose_of(LEVEL), rel=0.02), [])


@pytest.mark.parametrize("with_gyro", [False, True])
def test_a_drive_that_turns_one_way_is_not_levelled_and_a_tilted_sensor_is(with_gyro):
    force = 1.004 * upright(LEVEL + along("y", Z + 1.1)) + SHAKING / 30
    rates = along("z", DRIVE.yaw_rate + 1.1 / DRIVE.speed)
    for tilt_deg, turn in ((0, 0), (9, 9)):
        mount = Rotation.from_euler("y", turn, degrees=True)
        arrays = named("acceleration", mount.apply(force))
        arrays |= named("angular_velocity", mount.apply(rates)) if with_gyro else {}
        levelled_deg = read(arrays, sample_rate_hz=10).reading.input.levelled_deg
        assert levelled_deg == pytest.approx(tilt_deg, rel=0.3)


def test_hard_braking_is_no_turned_device():
    is_braking = TIME_S % 30 < 4
    braking = named("acceleration", upright(along("x", -0.8 * G * is_braking)))
    assert "device_turned" not in codes(read(braking, sample_rate_hz=10))
    turned = Rotation.from_rotvec(along("y", 0.9 * is_braking)).apply(upright(0 * LEVEL))
    assert "device_turned" in doubts(read(named("acceleration", turned), sample_rate_hz=10))


@settings(max_examples=120)
@given(
    st.sampled_from([each[0] for each in (RIGHT | SOUND).values()]),
    st.lists(
        st.tuples(
            st.integers(0, 11), st.integers(0, 300), st.sampled_from([1, 40, 300]),
            st.sampled_from([0, 1, -1e300, 1e300, 1e-300, 655.35, 4e7]),
        ),
        min_size=1, max_size=3,
    ),
)  # fmt: skip
def test_wild_samples_in_any_source_give_a_result_or_a_clear_error(columns, edits):
    columns = {name: series.copy() for name, series in columns.items()}
    for column, begin, count, value in edits:
        list(columns.values())[column % len(columns)][begin : begin + count] = value
    try:
        motion = table(columns, rows=300).motion
    except InputError:
        return
    assert np.abs(motion.values).max() < 250


UPRIGHT = upright(LEVEL)
QUESTIONS = {  # the columns, what the user says, and what they should have said
    "g called m/s^2": (accelerometer(UPRIGHT / G), {}),
    "m/s^2 called g": (accelerometer(UPRIGHT), {"acceleration_unit": "g"}),
    "no gravity after all": (accelerometer(LEVEL), {"includes_gravity": True}),
    "gravity after all": (accelerometer(UPRIGHT), {"includes_gravity": False}),
    "cm/s^2": (accelerometer(100 * LEVEL, ""), {}),
    "cm": ({"pos_x": 100 * X, "pos_y": 100 * Y, "pos_z": Z, "yaw (rad)": DRIVE.yaw}, {}),
    "a wrong rate": (accelerometer(UPRIGHT), {"sample_rate_hz": 25}),
    "a wrong unit of time": (accelerometer(UPRIGHT), {"time_unit": "us"}),
}


@pytest.mark.parametrize("name", QUESTIONS)
def test_every_choice_of_a_question_gives_a_result_and_one_is_right(name):
    columns, declared = QUESTIONS[name]
    with pytest.raises(InputError) as asked:
        table(columns, **declared)
    doses = [dose(table(columns, **each["motion"])) for each in asked.value.choices]
    assert any(each == pytest.approx(dose_of(LEVEL), rel=0.03) for each in doses)
