"""Real recordings, and the faults that people report with such data."""

import numpy as np
import pytest

from engine_tests import rides, tables
from engine_tests.rides import along, clock, codes, named, result_of, shared, upright, wave
from saccule_engine.core.errors import InputError
from saccule_engine.core.gravity import G

UNITY = {"time": 0} | {
    role: 9 + at
    for at, role in enumerate(
        [*(f"position.{a}" for a in "xyz"), *(f"orientation.{a}" for a in "xyzw")]
    )
}


def recorded(pattern, **declared):
    paths = sorted(shared("telemetry").glob(pattern))
    return result_of(tables.read(*((path.name, path.read_bytes()) for path in paths), **declared))


@pytest.mark.parametrize(
    ("pattern", "seconds", "vertical", "horizontal"),
    [
        ("train_phyphox_accel.csv", 499, 0.59, 1.00),
        ("train_phyphox_*", 499, 0.59, 1.00),
        ("car_android_*", 406, 2.46, 13.64),
        ("car_comma2k19/*", 60, 0.74, 1.98),
        ("car_physicstoolbox*", 73, 0.71, 4.86),
        ("bus_ios*", 456, 2.25, 6.73),
        ("elevator*", 22, 1.09, 0.01),
        ("stationary*", 56, 0.01, 0.01),
        ("husky*", 395, 0.17, 2.13),
    ],
)
def test_doses_agree_with_a_separate_calculation(pattern, seconds, vertical, horizontal):
    summary = recorded(pattern)["summary"]
    x, y, z = summary["msdv"].values()
    assert summary["duration_s"] == pytest.approx(seconds, abs=1)
    assert (z, np.hypot(x, y)) == pytest.approx((vertical, horizontal), rel=0.04, abs=0.03)


def test_a_ships_heave_roll_and_pitch():
    result = recorded("ship_heave.csv")
    assert result["summary"]["msdv"]["z"] == pytest.approx(11.14, rel=0.04)
    assert {"euler_deg.roll", "euler_deg.pitch"} <= result["input"]["columns"].keys()


def test_a_gyroscope_on_other_axes_than_its_accelerometer_is_left_out():
    assert "gyro_disagrees" in codes(recorded("bus_ios*"))
    for pattern in ("train_phyphox_*", "car_comma2k19/*", "husky*", "stationary*", "car_android*"):
        result = recorded(pattern)
        assert (result["input"]["gyroscope"], result["input"]["usable_share"]) == ("used", 1)
        assert "gyro_unit_doubtful" not in codes(result)


@pytest.mark.parametrize(
    ("name", "vertical", "horizontal"),
    [
        ("vehicles/apollo_garage.csv", 0.23, 2.5),
        ("vehicles/car_can_with_gps.csv", 0, 6.64),
        ("vr/unity_bare_xyz_and_yaw.csv", 0, 22.3),
        ("faults/vr_seated_bare_xyz.csv", 0.20, 1.19),
        ("faults/imu_clean.csv", 2.30, 0),
        ("faults/vibration_clean.csv", 1.63, 0),
        ("faults/car_clean.csv", 0, 2.62),
    ],
)
def test_columns_that_only_physics_tells(name, vertical, horizontal):
    """The other files in vehicles/ are in test_vehicle_formats.py."""
    x, y, z = recorded(name)["summary"]["msdv"].values()
    assert (z, np.hypot(x, y)) == pytest.approx((vertical, horizontal), rel=0.1, abs=0.05)


def total_msdv(result):
    return np.linalg.norm(list(result["summary"]["msdv"].values()))


@pytest.mark.parametrize(
    ("name", "total"), [("vr/unity_euler*", 9.08), ("faults/vr_clean.csv", 0.24)]
)
def test_a_heads_log(name, total):
    result = recorded(name)
    assert total_msdv(result) == pytest.approx(total, rel=0.05)
    assert result["input"]["usable_share"] == 1
    assert "head_log_alone" in codes(result)


def test_unreals_rotator_gives_the_forward_and_up_vectors_that_unreal_logged():
    content = shared("telemetry/vr/unreal_rotator.csv").read_bytes()
    ride = tables.read(content, frame="unreal")
    logged = np.loadtxt(content.splitlines(), delimiter=";", skiprows=1, usecols=range(6, 12))
    up, forward = logged[:, :3], logged[:, 3:]
    heights = np.stack([forward[:, 2], -np.cross(up, forward)[:, 2], up[:, 2]], 1)
    np.testing.assert_allclose(ride.motion.values[:, 6:9] / G, heights, atol=1e-4)


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("imu_not_available_code", "impossible_plateau"),
        ("imu_zero_dropouts", "zero_dropouts"),
        ("imu_first_5_samples_zero", "zero_dropouts"),
        ("imu_clock_1970_then_gps", "clock_jump"),
        ("imu_unit_in_cells", "no_gyro"),
        ("imu_gyro_bias_2dps", "gyro_bias"),
        ("imu_gyro_small_dps_unlabelled", "gyro_bias"),
        ("car_pose_held_10hz", "poses_held"),
        ("car10_stamp_jitter_5ms", "stamp_jitter"),
        ("vr_tracking_lost_zero_quaternion", "tracking_lost"),
        ("vr_vector_in_one_cell", "head_log_alone"),
    ],
)
def test_a_faulty_file_gives_its_clean_twins_result(name, code):
    result = recorded(f"faults/{name}.csv")
    twin = recorded(f"faults/{name.partition('_')[0].rstrip('10')}_clean.csv")
    assert code in codes(result)
    assert total_msdv(result) == pytest.approx(total_msdv(twin), rel=0.05)
    assert result["summary"]["dose_nat_s"] == pytest.approx(twin["summary"]["dose_nat_s"], rel=0.1)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("imu_frozen", "from 30.0 to 120.0 s"),
        ("vibration_clipped_2g", "too high"),
        ("imu_gyro_small_dps_unlabelled", "read as deg/s"),
        ("imu_steady_turn_gyro_ignored", "read as rad/s"),
    ],
)
def test_a_faulty_file_is_a_warning(name, words):
    result = recorded(f"faults/{name}.csv")
    assert any(words in warning["message"] for warning in result["warnings"])
    assert (result["input"]["gyroscope"] == "used") == ("steady_turn" in name)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("faults/imu_all_zero.csv", "dead"),
        ("faults/car_utm_6_digits.csv", "rounded to 1 m"),
        ("faults/vr_one_decimal.csv", "rounded to 0.1 m"),
        ("vehicles/car_sparse.gpx", "too sparse"),
        ("vr/unreal_rotator.csv", "--frame unreal"),
    ],
)
def test_a_file_with_no_one_reading_is_refused(name, words):
    with pytest.raises(InputError, match=words):
        recorded(name)


def test_a_headerless_unity_log():
    result = recorded("vr_unity*", columns=UNITY, frame="unity")
    assert result["summary"]["duration_s"] == pytest.approx(61, abs=1)
    assert result["input"]["time_unit"] == "ticks"
    assert np.abs(rides.vectors(result, "acceleration")).max() < 1.5


def test_a_log_with_a_row_for_each_eye():
    result = recorded("vr_openxr*")
    assert result["summary"]["duration_s"] == pytest.approx(64, abs=1)
    assert (result["input"]["frame"], result["input"]["samples"]) == ("openxr", 2305)
    assert result["input"]["columns"]["position.x"] == "PositionX"
    assert np.abs(rides.vectors(result, "acceleration")).max() < 1.5
    other_eye = recorded("vr_openxr*", where={"ViewIndex": 1})["summary"]["dose_nat_s"]
    assert other_eye == pytest.approx(result["summary"]["dose_nat_s"], rel=0.1)


def base(rate_hz=50):
    return upright(along("z", wave(clock(120, rate_hz), 0.16, 1)))


@pytest.mark.parametrize("rate_hz", [1, 2, 10, 100, 2000])
def test_the_dose_does_not_depend_on_the_rate(rate_hz):
    result = rides.run(base(rate_hz), rate_hz)
    assert result["summary"]["msdv"]["z"] == pytest.approx(7.66, rel=0.02 if rate_hz > 1 else 0.04)
    assert ("low_sample_rate" in codes(result)) == (rate_hz < 10)


def with_gyro(rates, force=None, **declared):
    arrays = named("acceleration", base() if force is None else force)
    return rides.read(arrays | named("angular_velocity", rates), sample_rate_hz=50, **declared)


def test_degrees_declared_as_radians_are_a_warning():
    ride = with_gyro(along("z", np.full(6000, 15.0)), angular_velocity_unit="rad/s")
    assert any("looks like deg/s" in warning.message for warning in ride.reading.warnings)


def test_slow_rolling_in_degrees_is_told_by_gravity():
    time_s = clock(120)
    force = upright(along("y", 9.81 * np.radians(wave(time_s, 0.1, 3))))
    rates = along("x", np.gradient(wave(time_s, 0.1, 3), time_s))
    assert with_gyro(rates, force).reading.input.angular_velocity_unit == "deg/s"
    assert with_gyro(np.radians(rates), force).reading.input.angular_velocity_unit == "rad/s"


def test_rolling_without_gravity_is_not_taken_for_sway():
    result = result_of(with_gyro(along("x", wave(clock(120), 0.2, 0.3)), 0 * base()))
    assert "tilt_ignored" in codes(result)
    assert result["summary"]["msi_percent"] < 1e-4


def test_a_device_that_is_turned_about_is_a_warning():
    force = np.where(clock(120)[:, None] < 80, base(), base()[:, ::-1])
    assert "device_turned" in codes(rides.read(named("acceleration", force), sample_rate_hz=50))
    assert "device_turned" not in codes(
        rides.read(named("acceleration", base()), sample_rate_hz=50)
    )
