import json

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from engine_tests.rides import along, clock, heave, run, shared, upright, wave
from saccule_engine.core.gravity import G
from saccule_engine.sickness import load
from saccule_engine.sickness.constants import CALIBRATION_FILE, fitted
from saccule_engine.validation import calibration
from saccule_engine.validation.human_data import vertical_vomiting
from saccule_engine.validation.ratings import read_ratings


def msi(result):
    return result["summary"]["msi_percent"]


def test_our_table_has_the_reference_figures():
    reference = np.genfromtxt(shared("reference/vertical_vomiting.csv"), delimiter=",")[1:, :4]
    np.testing.assert_array_equal(np.array(list(vars(vertical_vomiting()).values())).T, reference)


def test_sickness_peaks_near_a_sixth_of_a_hertz():
    frequencies_hz = [0.08, 0.11, 0.13, 0.15, 0.17, 0.19, 0.21, 0.23, 0.26, 0.35]
    scores = [msi(heave(frequency_hz, 0.15, 10)) for frequency_hz in frequencies_hz]
    assert 0.15 <= frequencies_hz[np.argmax(scores)] <= 0.21


def test_the_neurons_noise_adds_up_to_nothing_even_for_a_sensitive_rider():
    summary = heave(1, 0, 120, rider={"susceptibility_percentile": 99})["summary"]
    assert summary["dose_nat_s"] > 0.1
    assert summary["nausea_percent"] < 0.001
    assert summary["peak_misc"] < 0.5  # it rounds to 0


def test_a_bumpy_road_makes_almost_nobody_sick():
    assert msi(heave(2.5, 0.3, 30)) < 1


def test_seeds_differ_but_agree():
    scores = [msi(heave(0.2, 0.2, 20, seed=seed)) for seed in range(4)]
    assert 0 < np.ptp(scores) < 1


def test_symptoms_recover_at_rest_and_shares_never_fall():
    time_s = clock(1800, 10)
    result = run(upright(along("x", wave(time_s, 0.3, 2) * (time_s < 1200))), 10)
    windows, summary = result["windows"], result["summary"]
    vomited, nausea, misc = (
        np.array(windows[n]) for n in ("msi_percent", "nausea_percent", "misc")
    )
    assert np.all(np.diff([vomited, nausea]) >= 0)
    assert np.all(nausea >= vomited)
    assert (vomited[-1], nausea[-1], misc[-1]) == (
        msi(result),
        summary["nausea_percent"],
        summary["misc"],
    )
    assert summary["peak_misc"] == pytest.approx(misc.max(), rel=1e-3)
    assert misc[-1] < misc[1199] / 3
    assert windows["current_msi_percent"][-1] < vomited[-1] / 10
    assert np.interp(6, misc[:1200], nausea[:1200]) == pytest.approx(50, abs=0.5)


def test_the_load_follows_omans_equations():
    people, sizes = fitted().people, np.repeat([1.0, 0.0, 0.4], 6000)

    def rates(time_s, lags):
        size = sizes[min(int(time_s / 0.05), len(sizes) - 1)]
        slow = lags[1] + people.long_gain * lags[4]
        inputs = np.array([size, lags[0], size * slow, lags[2], size])
        return (inputs - lags) / [*[people.leak_s] * 2, *[people.fast_s] * 2, load.LONG_LAG_S]

    at_s = np.arange(100, 901, 100)
    lags = solve_ivp(rates, (0, 900), np.zeros(5), t_eval=at_s, rtol=1e-8, atol=1e-12).y
    found = load.advance(load.start(), sizes, 0.05, people)[20 * at_s - 1, 1]
    slow = lags[1] + people.long_gain * lags[4]
    np.testing.assert_allclose(found, slow + people.fast_gain * lags[3], rtol=1e-3)


def test_the_conflict_of_a_sine_matches_its_closed_form():
    measured = np.mean(heave(0.25, 0.2, 5)["windows"]["conflict_nats"][60:])
    assert measured == pytest.approx(fitted().vertical.sine_conflict_nats(0.25, 0.2 * G), rel=0.01)


@pytest.mark.parametrize("has_ratings", [False, True])
def test_the_installed_constants_are_what_calibrate_gives(has_ratings):
    refitted = calibration.calibrate(read_ratings(shared("people")) if has_ratings else None)
    installed = json.loads(CALIBRATION_FILE.read_text())
    assert refitted.keys() == installed.keys()
    for group, figures in installed.items():
        # The riders' constants come from a search that stops within a few percent.
        assert refitted[group] == pytest.approx(figures, rel=0.1 if group == "riders" else 5e-3)
    errors = refitted["rms_error_points"]
    assert errors["fit"] < errors["held_out"] < errors["held_out_without_prior"]
