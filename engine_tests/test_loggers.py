"""Tables as phones, buses, simulators, aircraft and ships write them. All samples are synthetic."""

import contextlib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine_tests.drives import dose, wander
from engine_tests.logs import (
    AX,
    AY,
    DOSE,
    FIELD,
    FORCE,
    HEADING,
    LATITUDE,
    LONGITUDE,
    MS,
    NOISE,
    RATE,
    SPEED,
    SPIN,
    TIME_S,
    VX,
    VY,
    YAW,
    ZERO,
    X,
    Y,
    doubts,
    in_turns,
    log,
    rows,
    unused,
    whole,
)
from engine_tests.tables import read, zipped
from engine_tests.test_text_tables import EDITS
from saccule_engine.core.errors import InputError
from saccule_engine.core.gravity import G
from saccule_engine.core.limits import Limits
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.files import read_files
from saccule_engine.telemetry.formats.file import File
from saccule_engine.telemetry.tables.loggers import LOGGERS
from saccule_engine.telemetry.tables.names import meaning
from saccule_engine.telemetry.units import EARTH_RADIUS_M

T, FEET = TIME_S, 1 / 0.3048
QUATERNION = np.stack([np.cos(YAW / 2), ZERO, ZERO, np.sin(YAW / 2)])
PHI, LAMBDA = np.radians([LATITUDE, LONGITUDE])
ECEF = EARTH_RADIUS_M * np.stack(
    [np.cos(PHI) * np.cos(LAMBDA), np.cos(PHI) * np.sin(LAMBDA), np.sin(PHI)]
)
CLOCK_TIMES = [f"10:00:{s:06.3f}" for s in T]


def axes(*stems):
    return ",".join(stem.format(axis) for stem in stems for axis in "xyz")


def held(values):
    return np.repeat(values[::10], 10)


TURNING = {
    "names that start like a bias": log("t," + axes("base_acc_{}", "base_gyro_{}"), T, FORCE, SPIN),
    "PX4's gyroscope": log(
        "t,gyro_rad[0],gyro_rad[1],gyro_rad[2],acc_m_s2[0],acc_m_s2[1],acc_m_s2[2]", T, SPIN, FORCE
    ),
    "axes numbered from 1": log("t,acc_1,acc_2,acc_3,gyr1,gyr2,gyr3", T, FORCE, SPIN),
    "p, q and r": log("t,ax,ay,az,p,q,r", T, FORCE, SPIN),
    "EuRoC's truth, with its biases": log(
        "t," + axes("p_RS_R_{} [m]") + ",q_RS_w," + axes("q_RS_{}", "b_a_RS_S_{} [m s^-2]"),
        T,
        X,
        Y,
        ZERO,
        QUATERNION,
        0.01 + 0 * SPIN,
    ),
    "a game's acceleration, with y up": log(
        "t,Speed," + axes("Acceleration{}", "AngularVelocity{}"),
        T,
        SPEED,
        -AY,
        ZERO,
        AX,
        ZERO,
        -RATE,
        ZERO,
    ),
    "a drone that does not face its way": log(
        "t,speed(mph),xSpeed(m/s),ySpeed(m/s),zSpeed(m/s),compass_heading(degrees),gimbal_yaw",
        T,
        SPEED / 0.44704,
        VX,
        VY,
        1e-3 * NOISE[0],
        HEADING,
        3 * T,
    ),
    "names with an owner": log(
        "t,OSD.latitude,OSD.longitude,HOME.latitude,HOME.longitude", T, LATITUDE, LONGITUDE, 52, 11
    ),
    "north, east, down and aviation's angles": log(
        "t,pn,pe,pd,phi,theta,psi", T, Y, X, -50, 0, 0, np.radians(HEADING)
    ),
    "a part's speed before the vehicle's": log(
        "t,Belt speed (m/s),Speed (m/s),yaw_rate", T, 3 + NOISE[0], SPEED, RATE
    ),
    "a Twist": log("t," + axes("linear.{}", "angular.{}"), T, SPEED, 0, 0, 0, 0, RATE),
    "the car ahead, with more axes": log(
        "t,ego_x,ego_y,ego_yaw," + axes("lead_pos_{}"), T, X, Y, YAW, 15 * T, 0, 0
    ),
    "an unknown thing's pose": log("t,robot_x,robot_y,robot_theta", T, X, Y, YAW),
    "whole ten-millionths of a degree": log(
        "t,lat,lon", T, whole(1e7 * LATITUDE), whole(1e7 * LONGITUDE)
    ),
    "radians with no unit": log("t,lat,lon", T, PHI, LAMBDA),
    "Garmin's semicircles": log(
        "t,position_lat,position_long", T, whole(2**31 / 180 * np.array([LATITUDE, LONGITUDE]))
    ),
    "only the wheels' speeds": log(
        "t,WheelSpeedRL (km/h),WheelSpeedRR (km/h),YawRate (rad/s)",
        T,
        3.6 * (SPEED - 0.8 * RATE),
        3.6 * (SPEED + 0.8 * RATE),
        RATE,
    ),
    "a planner's curvature": log(
        "t,s,v (km/h),kappa", T, np.cumsum(SPEED) / 10, 3.6 * SPEED, RATE / SPEED
    ),
    "fields under their topic": log(
        "__time,/vehicle/status/longitudinal_velocity,/vehicle/status/heading_rate", T, SPEED, RATE
    ),
    "a bus in Chinese": log(
        "时间,纵向加速度(m/s2),横向加速度(m/s2),横摆角速度(rad/s)", T, AX, AY, RATE
    ),
    "a bus in French": log(
        "Temps (s),Vitesse (km/h),Vitesse de lacet (rad/s)", T, 3.6 * SPEED, RATE
    ),
    "time in hours": log("Time (h),ax,ay,az,gx,gy,gz", T / 3600, FORCE, SPIN),
    "a time step that is the time": log("timestep,ax,ay,az,gx,gy,gz", T, FORCE, SPIN),
    "a 16-bit clock that wraps": log(
        "millis,ax,ay,az,gx,gy,gz", (MS + 50_000) % 2**16, FORCE, SPIN
    ),
    "degrees and minutes": log(
        "t,lat,lon", T, *(100 * (a // 1) + 60 * (a % 1) for a in (LATITUDE, LONGITUDE))
    ),
    "degrees under the names x and y": log("t,x,y", T, LONGITUDE, LATITUDE),
    "a date and a time under one name": log(
        "% GPST latitude(deg) longitude(deg) Q",
        "2025/01/02",
        CLOCK_TIMES,
        LATITUDE,
        LONGITUDE,
        1,
        separator=" ",
    ),
    "a week and seconds under one name": log(
        "% GPST latitude(deg) longitude(deg) Q",
        2300,
        345_600 + T,
        LATITUDE,
        LONGITUDE,
        1,
        separator=" ",
    ),
    "a header cell that the rows lack": log(
        "#Name,Car.tx,Car.ty,Car.Yaw,Time\n#Unit,m,m,rad,s", X, Y, YAW, T
    ),
    "R's row numbers": log("t,x,y,yaw", np.arange(len(T)) + 1, T, X, Y, YAW),
    "a buffer's last rows of zeros": log("t,carx,cary,caryaw", T, X, Y, YAW) + "0,0,0,0\n" * 3,
    "iOS's mark for no speed": log(
        "t,speed (m/s),course (deg)", T, *np.where(T < 0.3, -1, [SPEED, HEADING])
    ),
    "a row for each signal": in_turns(
        "t,signal,value,unit",
        [T, "Vehicle speed", 3.6 * SPEED, "km/h"],
        [T + 0.01, "YawRate", RATE, "rad/s"],
        [T, "Gear", "D", ""],
    ),
    "no header, and time last": log(None, FORCE / G, np.degrees(SPIN), 260_000 + MS),
    "no header, and three sensors": log(None, MS, FORCE, SPIN, FIELD),
    "no header, and a pose": log(None, T, X, Y, ZERO, QUATERNION),
    "a bus with two units": log(
        "t,ESP_v (km/h),ESP_Laengsbeschl,ESP_Querbeschl,ESP_Gierrate",
        T,
        3.6 * SPEED,
        AX,
        AY / G,
        np.degrees(RATE),
    ),
    "ArduPilot's kinds of row": in_turns(
        "FMT, 1, 9, IMU, Qffffff, TimeUS,GyrX,GyrY,GyrZ,AccX,AccY,AccZ\n"
        "FMT, 2, 9, BAT, Qf, TimeUS,Volt",
        ["IMU", 1000 * MS, SPIN, FORCE],
        ["BAT", 1000 * MS, 12.1],
        ["MSG", "armed"],
    ),
    "kinds of row with no names": in_turns(
        None, ["ACC", MS, FORCE], ["GYR", MS, SPIN], ["BAR", MS, 1013]
    ),
    "no header, and a yaw": log(None, T, X, Y, YAW),
    "no header, and fixes": log(None, T, LATITUDE, LONGITUDE),
    "no header, and tagged rows": in_turns(None, ["ACC", MS, FORCE], ["GYR", MS, SPIN]),
}
NOT_TURNING = {
    "velocity alone": log("t," + axes("velocity_{}"), T, VX, VY, ZERO),
    "NGSIM's feet": log(
        "Vehicle_ID,Global_Time,Local_X,Local_Y,v_Vel,v_Acc",
        2,
        1118846980200 + MS,
        FEET * X,
        FEET * Y,
        FEET * SPEED,
        FEET * AX,
    ),
    "nuScenes' two units": log(
        "utime,longitudinal_accel,transversal_accel,odom_speed",
        1533151603000000 + 1000 * MS,
        AX,
        AY / G,
        3.6 * SPEED,
    ),
    "g, told by a held speed": log(
        "t,Speed (MPH)," + axes("Accel {}"), T, held(SPEED) / 0.44704, AY / G, AX / G, ZERO
    ),
    "raw counts": log(
        "millis," + axes("Ac{}", "Gy{}"), MS, whole(FORCE * 16384 / G), whole(7500 * SPIN)
    ),
    "ECEF": log("t," + axes("{}-ecef(m)"), T, ECEF),
    "a row for each axis": in_turns(
        "t,ax,ay,az",
        [T, FORCE[0], "", ""],
        [T + 0.01, "", FORCE[1], ""],
        [T + 0.02, "", "", FORCE[2]],
    ),
    "time steps": log("dt,ax,ay,az", 0.1, FORCE),
    "MATLAB's datenum": log("time,ax,ay,az", 739_000.4 + T / 86_400, FORCE),
    "a calendar's columns": log(
        "Year,Month,Day,Hour,Minute,Second,ax,ay,az",
        2024,
        3,
        5,
        10,
        whole((T + 40) // 60),
        (T + 40) % 60,
        FORCE,
    ),
    "a lap's time beside the ride's": log("Time,Absolute Time,ax,ay,az", T % 30, T, FORCE),
    "a title that names time": "Time history\n\n" + log(None, T, X, Y, ZERO, separator="\t"),
    "labelled values": "".join(
        "t={} ax={} ay={} az={}\n".format(*row.split(",")) for row in rows(T, FORCE)
    ),
}


@pytest.mark.parametrize("name", TURNING | NOT_TURNING)
def test_a_log_gives_the_drive_with_no_doubt(name):
    ride = read((TURNING | NOT_TURNING)[name])
    assert dose(ride) == pytest.approx(DOSE, rel=0.1)
    assert ride.motion.force[10:-10, 2].std() < 0.2
    assert ride.reading.duration_s == pytest.approx(40, abs=0.6)
    if name in TURNING:
        turned = np.interp(ride.motion.time_s + T[-1] - ride.motion.time_s[-1], T, RATE)
        assert np.abs(ride.motion.values[:, 5] - turned)[10:-10].mean() < 0.01
    assert not doubts(ride)


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (log("t,speed (m/s),heading", T, SPEED, 5.9 + YAW - YAW[0] + T / 50), "angle_unit_assumed"),
        (log("t,speed (m/s),heading", T, SPEED, whole(100 * HEADING)), "angle_unit_assumed"),
        (log("t,speed,yaw_rate (rad/s)", T, 3.6 * SPEED, RATE), "speed_unit_assumed"),
        (log("t,blob_x,blob_y", T, X, Y), "columns_assumed"),
        (log("t," + axes("pos_{}") + ",look_h", T, X, Y, ZERO, HEADING), "rotation_unused"),
        (
            zipped({f"{n}.csv": log("t,lat,lon", T, LATITUDE, LONGITUDE) for n in "ab"}),
            "several_rides",
        ),
    ],
    ids=["unwrapped radians", "centidegrees", "km/h", "unknown names", "a rotation", "two rides"],
)
def test_a_guess_that_matters_is_made_well_and_doubted(content, code):
    ride = read(content)
    assert code in doubts(ride)
    assert dose(ride) == pytest.approx(DOSE, rel=0.1)


HEAVE, ROLL = wander(T, 5, 0.5, 0.1, 0.2), wander(T, 6, 2, 0.08, 0.15)


@pytest.mark.parametrize(
    ("header", "columns"),
    [
        ("heave,roll,pitch", [HEAVE, ROLL, 0]),
        ("heave,roll,pitch", [HEAVE, np.radians(ROLL), 0]),
        (
            "MRU_Heave (cm),MRU_Roll,MRU_Pitch,Gyro_Heading,SOG (kn)",
            [100 * HEAVE, ROLL, 0, 100, 10],
        ),
    ],
)
def test_a_ships_roll_tilts_gravity(header, columns):
    force = read(log(f"t,{header}", T, *columns)).motion.force[10:-10]
    np.testing.assert_allclose(
        force[:, 1], (force[:, 2] * np.tan(np.radians(ROLL[10:-10]))), atol=0.02
    )
    assert force[:, 2].std() == pytest.approx(np.diff(HEAVE, 2).std() * 100, rel=0.1)


def recording_of(content, **declared):
    return read_files([File("a.csv", content.encode())], DeclaredForFiles(**declared), Limits())


PHONE = log(
    "t," + axes("acc_{}", "gyro_{}", "mag_{}") + ",speed,bearing,lat,lon,alt (ft)",
    T,
    FORCE,
    SPIN,
    FIELD,
    3.6 * SPEED,
    HEADING,
    LATITUDE,
    LONGITUDE,
    100 * FEET,
)


def test_the_bodys_other_quantities_are_handed_over_in_known_units():
    spares = recording_of(PHONE).spares
    assert spares.keys() == {"speed", "heading_deg", "coordinates", "altitude_m"}
    assert spares["speed"].unit == "km/h"
    np.testing.assert_allclose(spares["altitude_m"].values, 100)
    assert spares["heading_deg"].columns == {"heading_deg": "bearing"}


def test_a_broken_spare_is_listed_and_does_not_stop_the_ride():
    lines = PHONE.split("\n")
    lines[300] = lines[300].replace(repr(float(3.6 * SPEED[299])), "oops")
    recording = recording_of("\n".join(lines))
    assert "speed" not in recording.spares
    assert "coordinates" in recording.spares
    assert [each.name for each in recording.unused] == ["speed"]


def test_a_signals_faulty_reading_is_named_and_not_passed_over():
    lines = TURNING["a row for each signal"].split("\n")
    lines[5] = "0.11,YawRate,(0.1),rad/s"
    with pytest.raises(InputError, match=r"Line 6 has '\(0.1\)'"):
        read("\n".join(lines))


@settings(max_examples=150)
@given(st.sampled_from(list(TURNING | NOT_TURNING)), st.integers(1, 120), EDITS)
def test_a_mangled_log_gives_a_result_or_a_clear_error(name, kept, edits):
    text = "\n".join((TURNING | NOT_TURNING)[name].split("\n")[:kept])
    for share, length, splinter in edits:
        at = int(share * len(text))
        text = text[:at] + splinter + text[at + length :]
    with contextlib.suppress(InputError):
        assert np.isfinite(read(text).motion.values).all()


def test_what_is_left_out_is_listed_with_its_reason():
    header = "t," + axes("acc_{}", "user_acc_{}", "left_hand_pos_{}", "mag_{}") + ",cmd_speed,rpm"
    left = unused(read(log(header, T, FORCE, AX, AY, ZERO, X, Y, ZERO, FIELD, SPEED, 900)))
    assert list(left) == [
        axes(stem).replace(",", ", ") for stem in ("user_acc_{}", "left_hand_pos_{}")
    ] + ["cmd_speed"]
    for reason, words in zip(
        left.values(), ("same quantity", "another body", "command"), strict=True
    ):
        assert words in reason


@pytest.mark.parametrize(
    ("name", "quantity"),
    [
        ("Maritime", None),
        ("altimeter", None),
        ("gpstime", "time"),
        ("accmag_x", None),
        ("xmag", None),
        ("image_pos_x", "position"),
        ("discovery_acc_x", "acceleration"),
        ("ba_x", None),
        ("basic_gyro_x", "angular_velocity"),
        ("Engine speed", None),
        ("wind_speed (m/s)", None),
        ("Vertical Speed (m/s)", "velocity"),
        ("gps_pos_lat", "coordinates"),
        ("lat_error", None),
        ("vert_acc (m)", None),
    ],
)
def test_words_are_matched_whole(name, quantity):
    assert getattr(meaning(name), "quantity", None) == quantity


@pytest.mark.parametrize("logger", LOGGERS, ids=lambda logger: logger.source)
def test_each_alias_stands_for_a_name_that_is_known(logger):
    for plain in filter(None, logger.aliases.values()):
        assert meaning(plain.replace("*", "x")).quantity
    DeclaredForFiles(**logger.declared)


def test_a_faulty_first_row_is_not_taken_for_the_units_of_a_row_for_each_signal():
    body = "".join(f"{at / 10},Vehicle speed,{18 + at % 2 / 10},km/h\n" for at in range(1, 100))
    header = "t,signal,value,unit\n"
    assert read(f"{header}0,Vehicle speed,n/a,km/h\n{body}").reading.input.speed_unit == "km/h"
    with pytest.raises(InputError, match="Line 2 has 'about 0'"):
        read(f"{header}about 0,Vehicle speed,18,km/h\n{body}")


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (log("time_step,ax,ay,az", np.arange(len(T)), FORCE), "no_time"),
        (log("t,X (V),Y (V),Z (V)", T, 1.65 + FORCE / 30), "no_motion"),
    ],
    ids=["a counter of steps", "volts"],
)
def test_numbers_of_unknown_size_get_a_question(content, code):
    with pytest.raises(InputError) as asked:
        read(content)
    assert asked.value.code == code
    assert asked.value.choices


def test_an_analogue_sensors_counts_are_in_doubt_and_a_level_ones_are_not():
    assert doubts(read(log("t,x,y,z", T, whole(512 + 10.4 * FORCE)))) == ["offset_in_counts"]
    assert not doubts(read(log("t,x,y,z", T, whole(1000 / G * FORCE))))


def test_millionths_of_a_degree_give_the_ride_with_a_doubt():
    ride = read(log("t,lat,lon", T, whole(1e6 * np.array([LATITUDE, LONGITUDE]))))
    assert doubts(ride) == ["coordinate_unit_assumed"]
    assert dose(ride) == pytest.approx(DOSE, rel=0.15)


def test_a_parked_receivers_noise_near_the_equator_is_not_taken_for_radians():
    ride = read(log("t,lat,lon", T, 0.5 + 1e-6 * NOISE[:2]))
    assert "coordinate_unit_assumed" not in [each.code for each in ride.reading.warnings]
