"""Motion as vehicles and game engines log it, and columns that the data must bear out."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from engine_tests import tables
from engine_tests.drives import Drive, dose, wander
from engine_tests.rides import along, clock, codes, named, read, upright, wave
from engine_tests.test_text_tables import EDITS
from saccule_engine.core.errors import InputError
from saccule_engine.core.gravity import G
from saccule_engine.core.limits import Limits
from saccule_engine.telemetry.declared import Declared, DeclaredForFiles
from saccule_engine.telemetry.formats.file import File
from saccule_engine.telemetry.source import Source

TIME_S = clock(60, 20)
DRIVE = Drive.at(TIME_S)
(X, Y, Z), (AX, AY, _) = DRIVE.position.T, DRIVE.acceleration.T
SPEED, YAW, RATE, HEADING = DRIVE.speed, DRIVE.yaw, DRIVE.yaw_rate, DRIVE.heading_deg
LATITUDE, LONGITUDE = DRIVE.coordinates


def csv(header, *columns):
    rows = np.column_stack([TIME_S, *columns])
    return "\n".join([f"time,{header}", *(",".join(map(repr, row)) for row in rows.tolist())])


def assert_is_the_drive(ride, turns=True):
    inner = slice(10, -10)
    np.testing.assert_allclose(
        ride.motion.force[inner], upright(DRIVE.acceleration)[inner], atol=0.05
    )
    if turns:
        np.testing.assert_allclose(ride.motion.values[inner, 5], RATE[inner], atol=0.003)


@pytest.mark.parametrize("form", [Drive.poses, Drive.odometry, Drive.compass, Drive.fixes])
def test_each_form_gives_the_force_and_the_yaw_rate(form):
    assert_is_the_drive(read(form(DRIVE)))


def test_speed_in_another_unit_with_a_lone_yaw():
    arrays = {"time_s": TIME_S, "speed": 3.6 * SPEED, "euler_deg.yaw": np.degrees(YAW) % 360}
    assert_is_the_drive(read(arrays, speed_unit="km/h"))


def test_a_yaw_rate_in_degrees_is_told_by_the_speed():
    ride = read(Drive.at(TIME_S, vigour=0.4).odometry() | {"angular_velocity.z": 23 * RATE})
    assert ride.reading.input.angular_velocity_unit == "deg/s"


def test_what_is_not_needed_is_named_and_what_is_missing_too():
    assert "not_needed" in codes(read(DRIVE.fixes() | DRIVE.compass()))
    assert {"no_turning", "no_vertical"} <= set(codes(read({"time_s": TIME_S, "speed": SPEED})))


FILES = {
    "speed and yaw rate": csv("Speed (km/h),Yaw Rate (deg/s)", 3.6 * SPEED, np.degrees(RATE)),
    "units glued on": csv("speed_mph,vehicle_yaw_rate", SPEED / 0.44704, RATE),
    "speed and course": csv("sog [kn],cog", SPEED * 3600 / 1852, HEADING),
    "a speed whose unit the fixes tell": csv(
        "lat,lon,speed,bearing", LATITUDE, LONGITUDE, 3.6 * SPEED, HEADING),
    "fixes alone": csv(
        "GPS Latitude,GPS Longitude,GPS Altitude", LATITUDE, LONGITUDE, (50 + AX).round()),
    "one axis, speed and yaw rate": csv("v,yawrate,ay", SPEED, RATE, AY),
    "bare x, y, z and theta": csv("x,y,z,theta,acceleration", X + 5e5, Y + 4e6, Z, YAW, AX),
    "a heading that is a yaw in rad": csv("x,y,heading", X, Y, YAW),
    "a yaw that is a compass": csv("pos_x,pos_y,pos_z,yaw", X, Y, Z, HEADING),
    "a path whose unit the speed tells": csv(
        "x,y,z,speed (m/s),yaw_deg", 100 * X, 100 * Y, Z, SPEED, np.degrees(YAW)),
    "a CAN database's names": csv("ESP_v,ESP_YawRate,SteeringAngle", SPEED, RATE, 9 * RATE),
    "a map's names": csv("easting,northing,heading_deg", X + 5e5, Y + 4e6, HEADING),
    "a data set's names": csv("xCenter,yCenter,heading", X, Y, np.degrees(YAW)),
    "a camera's names": csv("CamX,CamY,CamZ,EulerX,EulerY,EulerZ", X, Z, Y, Z, HEADING, Z),
    "CARLA's transform": csv(
        "Location.x,Location.y,Location.z,Rotation.pitch,Rotation.yaw,Rotation.roll",
        X, Y, Z, Z, np.degrees(YAW), Z),
    "a separator at each line's end": csv("Speed (m/s),Yaw Rate (rad/s)", SPEED, RATE).replace(
        "\n", ",\n") + ",",
    "Unity's path and yaw": csv("X,Y,Z,Rotation", X, Z, Y, HEADING),
    "Unity's angles by axis": csv("px,py,pz,rot_x,rot_y,rot_z", X, Z + 1.6, Y, Z, HEADING, Z),
}  # fmt: skip
NO_TURNING = {
    "lateral and longitudinal": csv("Lat Acc (m/s2),Long Acc (m/s2)", AY, AX),
    "in g, in words": csv("Lat G,Long G", AY / G, AX / G),
    "in g by name": csv("LatG,LongG", AY / G, AX / G),
    "a lone one beside a lateral": csv("Lateral Gs,Acceleration Gs", AY / G, AX / G),
    "a unit that the speed tells": csv("lat_accel,long_accel,speed", AY / G, AX / G, SPEED),
    "ft/s^2": csv("ax [ft/s^2],ay [ft/s^2],az [ft/s^2]", DRIVE.acceleration / 0.3048),
    "cm/s^2 told by gravity": csv("ax,ay,az", 100 * upright(DRIVE.acceleration)),
}


@pytest.mark.parametrize("name", FILES | NO_TURNING)
def test_a_vehicles_table(name):
    ride = tables.read((FILES | NO_TURNING)[name])
    if ride.reading.input.levelled_deg:
        assert dose(ride) == pytest.approx(dose(read(DRIVE.imu(0))), rel=0.01)
    else:
        assert_is_the_drive(ride, turns=name in FILES)
    DeclaredForFiles(columns=ride.reading.input.columns)  # they are roles that a user can give


def test_radians_in_a_column_that_the_user_names_are_told_by_the_path_or_doubted():
    content = csv("a1,b1,c1,d1", X, Y, YAW, SPEED)
    path = {"position.x": "a1", "position.y": "b1", "euler_deg.yaw": "c1"}
    assert_is_the_drive(tables.read(content, columns=path))
    doubted = tables.read(content, columns={"speed": "d1", "euler_deg.yaw": "c1"})
    assert "angle_unit_assumed" in codes(doubted)


def test_the_evidence_is_given():
    evidence = tables.read(FILES["a path whose unit the speed tells"]).reading.input.evidence
    assert "speed" in evidence["position"]
    assert "speed" in evidence["position_unit"]
    assert "frame" not in tables.read(FILES["fixes alone"], frame="ros").reading.input.evidence


def test_a_lone_acceleration_is_along_the_road_only_if_it_follows_the_speed():
    taken = tables.read(csv("speed,acceleration", SPEED, AX)).reading.input.columns
    assert "acceleration.x" in taken
    heave = wander(TIME_S, 9, 0.5)
    assert (
        "acceleration.z"
        in tables.read(csv("speed,acceleration", SPEED, heave)).reading.input.columns
    )


def test_a_forward_vector_is_no_force():
    content = csv("x,y,z,f_x,f_y,f_z", X, Y, Z, np.cos(YAW), np.sin(YAW), Z)
    assert tables.read(content).reading.input.columns["position.x"] == "x"


def test_a_steady_turns_gyroscope_is_not_taken_for_gravity():
    content = csv("ax,ay,az,gx,gy,gz", upright(0 * DRIVE.position), Z, Z, Z + 1)
    assert tables.read(content).reading.input.gyroscope == "used"


@pytest.mark.parametrize("gravity", [0, G])
@pytest.mark.parametrize("peak", [0.5, 8])
def test_a_smooth_swell_in_a_bare_column_stays_an_acceleration(gravity, peak):
    swell = gravity + wave(TIME_S, 0.17, peak)
    assert "acceleration.z" in tables.read(csv("z", swell)).reading.input.columns


def test_an_unnamed_file_beside_an_accelerometers_is_its_gyroscope():
    force, spin = csv("x,y,z", upright(DRIVE.acceleration)), csv("x,y,z", Z, Z, 0.7 + RATE)
    assert tables.read(("a.csv", spin), ("b.csv", force)).reading.input.gyroscope == "used"


@settings(max_examples=200)
@given(st.sampled_from([*FILES.values(), *NO_TURNING.values()]), st.integers(3, 80), EDITS)
def test_a_mangled_table_gives_a_result_or_a_clear_error(content, rows, edits):
    content = "\n".join(content.split("\n")[:rows])
    for share, cut, splinter in edits:
        at = int(share * len(content))
        content = content[:at] + splinter + content[at + cut % 4 :]
    try:
        motion = tables.read(content).motion
    except InputError as error:
        assert 20 < len(str(error)) < 1500
        return
    assert np.isfinite(motion.values).all()
    assert motion.time_s[0] == 0
    assert np.all(np.diff(motion.time_s) > 0)


@settings(max_examples=300)
@given(
    st.sampled_from([Drive.imu, Drive.poses, Drive.odometry, Drive.compass, Drive.fixes]),
    st.lists(
        st.tuples(
            st.integers(0, 9), st.integers(0, 60), st.integers(1, 60),
            st.sampled_from([0, 1, -1e300, 1e300, 1e-300, 655.35, 4e7]),
        ),
        max_size=4,
    ),
)  # fmt: skip
def test_wild_samples_give_a_result_or_a_clear_error(form, edits):
    arrays = {name: series[:60].copy() for name, series in form(DRIVE).items()}
    for column, begin, count, value in edits:
        list(arrays.values())[column % len(arrays)][begin : begin + count] = value
    try:
        motion = read(arrays).motion
    except InputError:
        return
    assert np.abs(motion.values).max() < 120
    assert np.all(np.diff(motion.time_s) > 0)


def test_a_seated_head_is_not_gravity_in_g():
    head = wave(TIME_S, 0.2, 0.1), 1.15 + wave(TIME_S, 0.15, 0.03), 0.1 + Z
    taken = tables.read(csv("x,y,z", *head)).reading.input
    assert (taken.position_unit, taken.frame) == ("m", "openxr")


def test_unreals_accelerations_are_in_centimetres():
    content = csv("ax,ay,az", 100 * AX, -100 * AY, Z)
    assert_is_the_drive(tables.read(content, frame="unreal"), turns=False)


@pytest.mark.parametrize(
    ("content", "words", "cure"),
    [
        (csv("speed,heading", 6 * SPEED, HEADING), "--speed-unit", {"speed_unit": "km/h"}),
        (csv("x,y,z", 100 * DRIVE.position), "--frame unreal", {"frame": "unreal"}),
        (
            csv("ax,ay,az", 100 * DRIVE.acceleration),
            "acceleration_unit",
            {"acceleration_unit": "cm/s^2"},
        ),
        (
            csv("x,y,z", 2 + 0.1 * AX, 0.1 * AY, Z),
            "position.xyz=x,y,z.*acceleration.xyz=x,y,z",
            {"columns": {f"position.{axis}": axis for axis in "xyz"}},
        ),
        (
            csv("a1,b1", SPEED, HEADING),
            "`columns`",
            {"columns": {"speed": "a1", "heading_deg": "b1"}},
        ),
    ],
    ids=["speed", "centimetres", "acceleration", "path or force", "no names"],
)
def test_where_two_readings_differ_much_it_asks_and_the_answer_works(content, words, cure):
    with pytest.raises(InputError, match=words):
        tables.read(content)
    assert tables.read(content, **cure).reading.input.usable_share == 1


def test_samples_too_sparse_give_no_calm_verdict():
    with pytest.raises(InputError, match="too sparse"):
        read(Drive.at(clock(600, 0.2)).fixes())
    slow = read(Drive.at(clock(60, 1)).fixes()).reading.warnings
    assert any("does not show a calm ride" in warning.message for warning in slow)


@pytest.mark.parametrize(
    ("arrays", "words"),
    [
        ({"latitude_deg": LATITUDE}, "together"),
        ({"latitude_deg": LONGITUDE, "longitude_deg": LATITUDE}, "swapped"),
        ({"euler_deg.yaw": YAW, "heading_deg": HEADING}, "not both"),
    ],
)
def test_forms_that_cannot_be_read(arrays, words):
    with pytest.raises(InputError, match=words):
        read(arrays | {"time_s": TIME_S})


# A head that looks left, down and with its left ear up, by these angles in degrees.
LEFT, DOWN, EAR_UP = wave(TIME_S, 0.1, 200), wave(TIME_S, 0.2, 40), wave(TIME_S, 0.15, 25)
LOOK = Rotation.from_euler("ZYX", np.stack([LEFT, DOWN, EAR_UP], 1), degrees=True)


@pytest.mark.parametrize(
    ("frame", "signs"),
    [
        ("ros", (1, 1, 1)),
        ("ned", (1, -1, -1)),  # nose up, and to the right
        ("unity", (-1, 1, -1)),  # x looks down, y to the right, and z lifts the right ear
        ("unreal", (1, -1, -1)),  # as an aircraft's
        ("openxr", (-1, -1, 1)),
        ("ios", (1, -1, 1)),
    ],
)
def test_euler_angles_in_each_frame_and_wrapped_at_360(frame, signs):
    angles = zip(("roll", "pitch", "yaw"), signs, (EAR_UP, DOWN, LEFT), strict=True)
    arrays = {f"euler_deg.{name}": sign * angle % 360 for name, sign, angle in angles}
    ride = read(arrays, sample_rate_hz=20, frame=frame)
    quaternions = named("orientation", LOOK.as_quat(scalar_first=True))
    expected = read(quaternions, sample_rate_hz=20, frame="ros").motion.values
    np.testing.assert_allclose(ride.motion.values, expected, atol=1e-4)
    assert ride.reading.events.snap_turns == 0


def test_a_cameras_snap_turns_and_path_go_beside_its_force_and_spin():
    camera = named("position", along("z", 5 + TIME_S)) | {"euler_deg.yaw": 30 * (TIME_S // 1)}
    declared = Declared(sample_rate_hz=20, frame="unity")
    ride = Source(Declared(), virtual=Source(declared, arrays=camera)).read(Limits())
    signals = dict(
        zip(
            ride.reading.layout,
            np.hsplit(ride.motion.values, len(ride.reading.layout)),
            strict=True,
        )
    )
    assert ride.reading.events.snap_turns == 59
    assert not signals["scene_spin"].any()
    np.testing.assert_allclose(
        signals["scene_snaps"], along("z", np.radians(30) * (TIME_S // 1)), atol=1e-4
    )
    np.testing.assert_allclose(signals["scene_position"], along("x", TIME_S), atol=1e-4)


def test_a_heads_log_sent_alone_is_told_how_to_send_it():
    file = File("head.csv", FILES["Unity's angles by axis"].encode())
    head = Source(DeclaredForFiles(), [file])
    (warning,) = [w for w in head.read(Limits()).reading.warnings if w.code == "head_log_alone"]
    assert "virtual_file" in warning.message
    assert "head_log_alone" not in codes(Source(Declared(), virtual=head).read(Limits()))
    assert "head_log_alone" not in codes(tables.read(FILES["bare x, y, z and theta"]))
