import numpy as np
import pytest

from engine_tests.rides import along, clock, read, result_of, run, upright, wave


def test_a_sine_has_its_closed_form_acceleration_and_jerk():
    sizes = run(upright(along("y", wave(clock(60), 0.25, 2))))["summary"]["kinematics"]
    rate = 2 * np.pi * 0.25
    expected = {
        "rms_acceleration_m_s2": 2 / np.sqrt(2),
        "peak_acceleration_m_s2": 2,
        "rms_jerk_m_s3": 2 * rate / np.sqrt(2),
        "peak_jerk_m_s3": 2 * rate,
    }
    for name, size in expected.items():
        assert sizes[name] == pytest.approx({"total": size, "x": 0, "y": size, "z": 0}, 0.02, 0.01)


def test_a_ride_that_starts_in_a_bend_has_no_jolt():
    sizes = run(upright(along("y", np.full(500, 3.0))))["summary"]["kinematics"]
    assert sizes["rms_acceleration_m_s2"]["total"] == pytest.approx(3, abs=0.01)
    assert sizes["peak_jerk_m_s3"]["total"] < 0.01


def test_vibration_hardly_counts_as_jerk():
    sizes = run(upright(along("z", wave(clock(20, 100), 23, 0.5))), 100)["summary"]["kinematics"]
    assert sizes["rms_jerk_m_s3"]["z"] < 0.01 * 0.5 * 2 * np.pi * 23


def test_tilting_in_place_is_no_acceleration():
    time_s = clock(30)
    tilting = {"position.x": 0 * time_s, "euler_deg.roll": wave(time_s, 0.1, 15)}
    summary = result_of(read(tilting, sample_rate_hz=50, frame="ros"))["summary"]
    assert summary["kinematics"]["peak_acceleration_m_s2"]["total"] < 0.02
