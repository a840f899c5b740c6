import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from engine_tests.rides import along, clock, codes, run, shared, upright, vectors, wave
from saccule_engine.core.gravity import G
from saccule_engine.perception.velocity_storage import Observer

TIME_S = clock(600)
STILL = np.zeros((len(TIME_S), 3))
SWAY = along("y", wave(TIME_S, 0.2, 1.5))


def ride(acceleration, axis="x", angle=0 * TIME_S):
    """What a head reads that has this acceleration in the world, and this turn about one axis."""
    force = Rotation.from_rotvec(along(axis, angle)).inv().apply(upright(acceleration))
    return run(force, spin=along(axis, np.gradient(angle, TIME_S)))


def msi(result):
    return result["summary"]["msi_percent"]


@pytest.fixture(scope="module")
def sway():
    return ride(SWAY)


@pytest.fixture(scope="module")
def roll():
    return ride(STILL, "x", np.arcsin(SWAY[:, 1] / G))


def test_velocity_storage_lengthens_5_7_s_to_23_s():
    observer = Observer()
    estimate = observer.advance(observer.start(), along("z", np.ones(1200)))[:, 2]
    assert estimate[0] == pytest.approx(1)
    assert 0.05 * np.argmax(estimate < 1 / np.e) == pytest.approx(23, abs=0.5)


def test_pure_roll_is_far_milder_than_the_sway_with_the_same_force(roll, sway):
    lateral = [vectors(result, "acceleration")[:, 1] for result in (roll, sway)]
    np.testing.assert_allclose(*lateral, atol=0.05)
    assert msi(sway) > 2
    assert msi(roll) < msi(sway) / 5


def test_roll_is_perceived_as_tilt_and_sway_as_translation(roll, sway):
    lateral = SWAY[:, 1].reshape(-1, 50).mean(axis=1)
    tilt_deg = roll["windows"]["perceived_tilt_deg"]["roll"]
    np.testing.assert_allclose(tilt_deg, np.degrees(lateral / G), atol=0.6)
    assert np.abs(vectors(roll, "perceived_translation")).max() < 0.12
    np.testing.assert_allclose(vectors(sway, "perceived_translation")[9:, 1], lateral[9:], atol=0.3)
    assert np.abs(sway["windows"]["perceived_tilt_deg"]["roll"][9:]).max() < 2


def test_lasting_forward_acceleration_comes_to_feel_like_pitching_up():
    pitch_deg = ride(along("x", 2.0 * (TIME_S > 5)))["windows"]["perceived_tilt_deg"]["pitch"]
    assert pitch_deg[-1] == pytest.approx(-np.degrees(np.arctan(2 / G)), abs=0.2)


def test_rolling_into_the_sway_does_not_help(sway):
    compensated = ride(SWAY, "x", -np.arctan(SWAY[:, 1] / G))
    assert np.abs(vectors(compensated, "acceleration")[:, 1]).max() < 0.05
    assert msi(compensated) >= 0.8 * msi(sway)


def test_steady_upright_yaw_gives_none():
    assert msi(ride(STILL, "z", TIME_S)) < 1e-4


def test_steady_rotation_about_a_tilted_axis_gives_some():
    tilted = Rotation.from_euler("x", 20, degrees=True).apply([0, 0, G])
    force = Rotation.from_rotvec(along("z", TIME_S)).inv().apply(tilted)
    assert msi(run(force, spin=along("z", np.ones_like(TIME_S)))) > 10


def test_a_gyro_bias_gives_almost_none():
    assert msi(run(upright(STILL), spin=STILL + np.radians(1))) < 0.1


def test_with_no_gyro_a_warning_says_that_tilt_counts(sway):
    assert "no_gyro" in codes(run(upright(STILL[:100])))
    assert "no_gyro" not in codes(sway)


def test_fore_aft_motion_is_worst_at_0_2_hz():
    slow, middle, fast = (msi(ride(along("x", wave(TIME_S, hz, 1)))) for hz in (0.1, 0.2, 0.4))
    assert slow < middle > fast


def sensitivity(axis, frequencies_hz):
    """Against 0.16 Hz. Dose goes as acceleration squared, so this is the ratio for equal MSI."""
    doses = [
        ride(along(axis, wave(TIME_S, hz, 1)))["summary"]["dose_nat_s"]
        for hz in (0.16, *frequencies_hz)
    ]
    return np.sqrt(np.array(doses[1:]) / doses[0])


def test_the_horizontal_curve_falls_as_donohew_and_griffins_does_above_its_peak():
    hz = np.array([0.315, 0.4, 0.5, 0.63, 0.8])
    ratios = sensitivity("y", hz) * hz**2  # theirs falls by 12 dB an octave
    assert ratios[1:].max() < 1.5 * ratios[1:].min()


def test_the_vertical_curve_is_near_wf():
    table = np.loadtxt(shared("reference/iso8041_wf_table.csv"), delimiter=",", skiprows=1)
    _, hz, wf, _ = table[(table[:, 1] > 0.079) & (table[:, 1] < 0.51)].T
    assert np.abs(np.log(sensitivity("z", hz) / (wf / 1.004))).max() < np.log(1.5)


def test_msi_does_not_depend_on_how_the_sensor_is_mounted(sway):
    mount = Rotation.from_euler("xyz", [40, -25, 70], degrees=True)
    assert msi(run(mount.apply(upright(SWAY)))) == pytest.approx(msi(sway), rel=0.03)
