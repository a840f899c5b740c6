"""Units, gravity, axes and clocks: what is worked out, what is mended and what is refused."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from engine_tests.rides import along, clock, codes, named, read, result_of, upright, vectors, wave
from saccule_engine.core.errors import InputError
from saccule_engine.core.gravity import G

TIME_S = clock(120)
SWELL = wave(TIME_S, 0.16, 1)
BASE = upright(along("z", SWELL))


def msi(ride):
    return result_of(ride)["summary"]["msi_percent"]


@pytest.fixture(scope="module")
def base_msi():
    return msi(read(named("acceleration", BASE), sample_rate_hz=50))


@pytest.mark.parametrize(
    ("values", "unit", "includes_gravity", "frame"),
    [
        (BASE, "m/s^2", True, "ros"),
        (BASE / G, "g", True, "ros"),
        (along("z", SWELL), "m/s^2", False, "ros"),
        (-BASE / G, "g", True, "ios"),
        (-BASE, "m/s^2", True, "ned"),
        (along("y", SWELL + G), "m/s^2", True, "openxr"),
        (Rotation.from_euler("xy", [20, 15], degrees=True).apply(BASE), "m/s^2", True, "ros"),
    ],
)
def test_unit_gravity_and_up_are_worked_out(values, unit, includes_gravity, frame, base_msi):
    ride = read(named("acceleration", values), sample_rate_hz=50)
    taken = ride.reading.input
    assert (taken.acceleration_unit, taken.includes_gravity) == (unit, includes_gravity)
    assert taken.frame == frame
    np.testing.assert_allclose(ride.motion.force, BASE, atol=1e-3)
    assert msi(ride) == pytest.approx(base_msi, rel=0.02)


@pytest.mark.parametrize("gravity", [0, G])
def test_the_estimate_has_gravity_exactly_when_the_input_did(gravity):
    result = result_of(read({"acceleration.z": SWELL + gravity}, sample_rate_hz=50))
    assert vectors(result, "acceleration")[:, 2].mean() == pytest.approx(gravity, abs=0.03)


@pytest.mark.parametrize(
    ("frame", "forward_left_up"),
    [
        ("ros", [1, 2, 3]),
        ("ned", [1, -2, -3]),
        ("android", [-2, 1, 3]),
        ("ios", [2, -1, -3]),
        ("unity", [-2, 3, 1]),
        ("unreal", [1, -2, 3]),
        ("openxr", [-2, 3, -1]),
    ],
)
def test_each_frame_maps_to_ros(frame, forward_left_up):
    values = np.outer(SWELL, forward_left_up)
    ride = read(named("acceleration", values), sample_rate_hz=50, frame=frame)
    np.testing.assert_allclose(ride.motion.force, upright(np.outer(SWELL, [1, 2, 3])), atol=1e-5)


@pytest.mark.parametrize(
    ("z", "declared", "cure"),
    [
        (SWELL / G + 1, {"acceleration_unit": "m/s^2", "includes_gravity": True}, "unit to g"),
        (SWELL + G, {"acceleration_unit": "g"}, "unit to m/s"),
        (SWELL, {"includes_gravity": True}, "Set it to false"),
        (SWELL + G, {"includes_gravity": False}, "Set it to true"),
        (SWELL * 1e4, {"acceleration_unit": "m/s^2", "includes_gravity": False}, "beyond 10 g"),
        (SWELL + 400, {}, "neither in m/s"),
    ],
)
def test_declarations_that_the_data_contradict_are_refused(z, declared, cure):
    with pytest.raises(InputError, match=cure):
        read({"acceleration.z": z}, sample_rate_hz=50, **declared)


def stamped(time_s, z=SWELL + G, **declared):
    return read({"time_s": time_s, "acceleration.z": z}, **declared)


def test_lone_spikes_are_counted_and_removed(base_msi):
    ride = stamped(TIME_S, np.where(np.isin(np.arange(6000), [0, 1]), 3e6, SWELL + G))
    assert any(
        w.code == "spikes_removed" and "2 samples" in w.message for w in ride.reading.warnings
    )
    assert msi(ride) == pytest.approx(base_msi, rel=0.03)


def test_repeated_stamps_are_spread(base_msi):
    ride = stamped(np.repeat(TIME_S[::5], 5))
    assert "repeated_stamps" in codes(ride)
    np.testing.assert_allclose(ride.motion.time_s, TIME_S, atol=1e-9)


def test_rows_in_reverse_are_turned_round():
    ride = stamped(TIME_S[::-1], (SWELL + G)[::-1])
    assert "reversed" in codes(ride)
    np.testing.assert_allclose(ride.motion.force, BASE, atol=1e-5)


def test_a_gap_is_reported_and_no_motion_is_made_up_in_it():
    kept = (TIME_S < 40) | (TIME_S >= 100)
    result = result_of(stamped(TIME_S[kept], (SWELL + G)[kept]))
    assert "gaps" in codes(result)
    assert result["summary"]["duration_s"] == 120
    assert np.ptp(vectors(result, "acceleration")[41:99, 2]) < 0.05
    assert max(result["windows"]["conflict_nats"][60:99]) < 1e-3


@pytest.mark.parametrize(
    ("time_s", "declared", "words"),
    [
        (np.full(6000, 1.73234e9), {}, "time_s is the same.*sample_rate_hz"),
        (clock(150, 40), {"sample_rate_hz": 100}, "40 Hz.*100"),
        (np.concatenate([TIME_S[:3000], TIME_S[:3000]]), {}, "goes back"),
        (TIME_S * 1000, {}, "unit of time"),
    ],
)
def test_impossible_clocks_are_refused(time_s, declared, words):
    with pytest.raises(InputError, match=words):
        stamped(time_s, **declared)
