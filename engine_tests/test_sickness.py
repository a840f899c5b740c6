import json

import numpy as np
import pytest
from saccule_engine.sickness.human_data import vertical_vomiting

from engine_tests.rides import along, clock, heave, run, shared, upright, wave
from saccule_engine.core.gravity import G
from saccule_engine.sickness.constants import CALIBRATION_FILE, fitted
from saccule_engine.validation import calibration


def msi(result):
    return result["summary"]["msi_percent"]


def test_our_table_has_the_reference_figures():
    reference = np.genfromtxt(shared("reference/vertical_vomiting.csv"), delimiter=",")[1:, :4]
    np.testing.assert_array_equal(np.array(list(vars(vertical_vomiting()).values())).T, reference)


def test_sickness_peaks_near_a_sixth_of_a_hertz():
    frequencies_hz = [0.08, 0.11, 0.13, 0.15, 0.17, 0.19, 0.21, 0.23, 0.26, 0.35]
    scores = [msi(heave(frequency_hz, 0.15, 10)) for frequency_hz in frequencies_hz]
    assert 0.15 <= frequencies_hz[np.argmax(scores)] <= 0.21


def test_two_hours_at_rest_make_nobody_sick():
    assert 0 < msi(heave(1, 0, 120)) < 0.1


def test_a_bumpy_road_makes_almost_nobody_sick():
    assert msi(heave(2.5, 0.3, 30)) < 1


def test_seeds_differ_but_agree():
    scores = [msi(heave(0.2, 0.2, 20, seed=seed)) for seed in range(4)]
    assert 0 < np.ptp(scores) < 1


def test_msi_never_falls_at_rest():
    time_s = clock(1200)
    result = run(upright(along("z", wave(time_s, 0.2, 2) * (time_s < 300))))
    series = np.array(result["windows"]["msi_percent"])
    assert np.all(np.diff(series) >= 0)
    assert series[-1] == msi(result) == pytest.approx(series[320], rel=1e-3)
    assert series[-1] > 1


def test_the_conflict_of_a_sine_matches_its_closed_form():
    measured = np.mean(heave(0.25, 0.2, 5)["windows"]["conflict_nats"][60:])
    assert measured == pytest.approx(fitted().vertical.sine_conflict_nats(0.25, 0.2 * G), rel=0.01)


def test_the_installed_constants_are_what_calibrate_gives():
    refitted, installed = calibration.calibrate(), json.loads(CALIBRATION_FILE.read_text())
    assert refitted.keys() == installed.keys()
    for group, figures in installed.items():
        assert refitted[group] == pytest.approx(figures, rel=5e-3)
    errors = refitted["rms_error_points"]
    assert errors["fit"] < errors["held_out"] < errors["held_out_without_prior"]
