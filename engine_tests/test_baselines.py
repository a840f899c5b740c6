import numpy as np
import pytest
from scipy import signal
from scipy.integrate import solve_ivp

from engine_tests.rides import along, clock, heave, run, shared, upright, wave
from saccule_engine.sickness.baselines import iso2631, svc
from saccule_engine.sickness.baselines.formulas import mccauley_percent, ohanlon_percent


def wf():
    return np.insert(iso2631.wf_sections(), 3, 1, axis=1)


def test_wf_follows_the_standards_table():
    _, hz, gain, phase_deg = np.loadtxt(
        shared("reference/iso8041_wf_table.csv"), delimiter=",", skiprows=1
    ).T
    band = (hz >= 0.05) & (hz <= 0.8)
    response = signal.sosfreqz(wf(), hz[band], fs=100)[1]
    np.testing.assert_allclose(np.abs(response), gain[band], rtol=0.01)
    assert np.abs(np.angle(response / np.exp(1j * np.radians(phase_deg[band])), deg=True)).max() < 1


def test_msdv_of_a_known_swell():
    summary = run(upright(along("z", wave(clock(120), 0.16, 1))))["summary"]
    assert summary["msdv"] == pytest.approx({"x": 0, "y": 0, "z": 7.66}, abs=0.03)
    assert summary["baselines"]["iso2631_msi_percent"] == pytest.approx(7.66 / 3, abs=0.01)


def test_streamed_msdv_is_that_of_the_whole_with_its_mean_removed():
    force = np.random.default_rng(0).normal([1, -2, 9.8], 1, (6000, 3))
    state = iso2631.start()
    for piece in np.split(force, [1, 700, 700, 5000]):
        iso2631.advance(state, piece)
    weighted = signal.sosfilt(wf(), force - force.mean(axis=0), axis=0)
    np.testing.assert_allclose(iso2631.msdv(state), np.sqrt((weighted**2).sum(0) / 100), rtol=1e-4)


def test_svc_gives_its_authors_check_value():
    found = heave(0.2, 0.234, 5)["summary"]["baselines"]["svc_msi_percent"]
    assert found == pytest.approx(4.616, rel=0.02)


def tumbling(time_s):
    """Force and angular velocity that exercise every term. Both start gently."""
    ramp = np.clip(time_s - 0.5, 0, 1)
    force = [ramp * wave(time_s, 0.13, 2), ramp * wave(time_s, 0.21, 1.5), 9.81 + 0 * time_s]
    spin = [ramp * wave(time_s, 0.17, 0.3), ramp * wave(time_s, 0.07, 0.2), ramp * 0.4]
    return np.array(force), np.array(spin)


def published_equations(time_s, state, adaptation_rate, b):
    g, canal, adapted, canal_hat, v, v_hat, integral = state[:21].reshape(7, 3)
    msi_1, msi_2, slow_1, slow, fast_1, fast = state[21:]
    f, w = tumbling(time_s)
    ws = w - canal - adapted
    w_hat = (0.1 * w + 10 * (ws + canal_hat)) / 11
    f_hat = (0.1 * (f - g) + 0.5 * (f - v + v_hat) + 5 * integral) / 1.5
    ratio = np.sum((v - v_hat) ** 2) / b**2
    h = ratio / (1 + ratio)
    return np.hstack([
        -np.cross(w, g), (w - canal) / 7, ws * adaptation_rate, (w_hat - canal_hat) / 7,
        (f - v) / 2 - np.cross(ws, v), (f_hat - v_hat) / 2 - np.cross(w_hat - canal_hat, v_hat),
        v - v_hat, (85 * h - msi_1) / 720, (msi_1 - msi_2) / 720, (h - slow_1) / 277,
        (slow_1 - slow) / 277, (5.97 * h * slow - fast_1) / 23.9, (fast_1 - fast) / 23.9,
    ])  # fmt: skip


def test_svc_and_misc_with_rotation_agree_with_an_ode_solver():
    start = np.zeros(27)
    start[[2, 14, 17, 20]] = 9.81, 9.81, 9.81, 9.81 / 5
    in1, variant = (
        solve_ivp(published_equations, (0, 90), start, args=args, rtol=1e-6, atol=1e-9).y[:, -1]
        for args in ((1 / 190, 0.5), (0, 1.9))
    )
    state = svc.start()
    force, spin = (np.ascontiguousarray(each.T) for each in tumbling(clock(90, 100) + 0.01))
    misc = svc.advance(state, force, spin, 0)
    assert state.peaks.msi_percent == pytest.approx(in1[22], rel=0.02)
    assert misc[-1] == pytest.approx(variant[24] + variant[26], rel=0.02)


def test_mccauleys_check_value():
    assert mccauley_percent(0.2, 0.234, 85) == pytest.approx(62.49, abs=0.01)


def test_ohanlons_formula_takes_the_mean_absolute_acceleration():
    median_g = 10 ** (0.654 - 3.697 + 2.320)  # at 0.1 Hz
    assert ohanlon_percent(0.1, median_g * np.pi / np.sqrt(8)) == pytest.approx(50)
