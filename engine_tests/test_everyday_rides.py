"""The felt model outside the laboratory: long journeys, slow sway, and how sure it says it is."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import ndtri

from engine_tests.rides import along, clock, heave, run, upright, wave
from saccule_engine.core.gravity import G
from saccule_engine.sickness import posterior
from saccule_engine.sickness.constants import fitted
from saccule_engine.validation import rides
from saccule_engine.validation.motions import Sway, TiltedSpin


def sway(hz, peak, seconds=120, **options):
    return run(upright(along("x", wave(clock(seconds, 10), hz, peak))), 10, **options)["summary"]


def codes(notices):
    return [notice["code"] for notice in notices]


def test_half_of_riders_have_vomited_when_the_median_rating_reaches_10():
    windows = heave(0.2, 0.4, 40)["windows"]
    misc, vomited = np.array(windows["misc"]), np.array(windows["msi_percent"])
    assert vomited[np.argmax(misc == 10)] == pytest.approx(50, abs=0.5)


@given(st.floats(0.01, 10))
def test_a_rating_and_its_level_are_inverses(rating):
    people = fitted().people
    assert posterior.misc(posterior.level_at(rating, people), people) == pytest.approx(rating)


def test_the_outlook_finds_an_onset_that_is_hours_away():
    foreseen = heave(0.2, 0.044, 10)["summary"]["outlook"]["minutes_to_10_percent"]
    assert 170 < foreseen < 420
    windows = heave(0.2, 0.044, 440, window_s=60)["windows"]
    assert np.argmax(np.array(windows["msi_percent"]) >= 10) == pytest.approx(foreseen, rel=0.1)


@pytest.mark.parametrize(
    "motion",
    [Sway(0.05, 1), Sway.leaning(0.2, 1.26), Sway.rolling(0.2, 7.32, 0.8), TiltedSpin(10, 90)],
)
def test_the_fits_closed_forms_agree_with_the_spikes(motion):
    nats = rides.windows_of(rides.ride_of(motion.sensed(rides.clock(300))), 0.05)["conflict_nats"]
    assert np.sqrt(2 * nats[-2000:]).mean() == pytest.approx(motion.conflict_size(fitted()), 0.05)


def test_a_gyroscope_bias_too_small_to_detect_barely_changes_a_drive():
    def nausea(bias_deg_s):
        time_s = rides.clock(120)
        arrays = Sway(0.08, 0.5, roll_deg=0.5).sensed(time_s)
        arrays["angular_velocity.x"] += np.radians(bias_deg_s)
        outlook = rides.result_of(rides.ride_of(arrays))["summary"]["outlook"]
        return outlook["nausea_percent_60_min"]

    assert nausea(0.2) == pytest.approx(nausea(0), rel=0.1)


def test_a_questionnaire_counts_for_half_of_a_percentile():
    def level(**rider):
        return sway(0.3, 1, 10, rider=rider)["rider_profile"]["susceptibility"]

    anyone, by_score = level(), [level(mssq=score) for score in (0, 5, 12.9, 27, 54)]
    means = [each["mean"] for each in by_score]
    assert means == sorted(set(means))
    assert means[0] < -1 < 0 < means[2] < 0.3
    as_true = level(susceptibility_percentile=90)  # the rank of a score of 26
    assert level(mssq=26)["mean"] == pytest.approx(as_true["mean"] / 2, rel=0.05)
    assert as_true["sd"] < by_score[0]["sd"] < anyone["sd"]
    assert level(mssq=0, susceptibility_percentile=90) == as_true


def test_the_headlines_interval_is_wider_for_an_extrapolation():
    def reach(summary):
        low, high = summary["outlook"]["nausea_interval_percent_60_min"].values()
        assert low < summary["outlook"]["nausea_percent_60_min"] < high
        return (ndtri(high / 100) - ndtri(low / 100)) / 2

    tested, gentle = sway(0.3, 1.5), sway(0.3, 0.4)
    assert (tested["extrapolation"], gentle["extrapolation"]) == (False, True)
    assert reach(tested) == pytest.approx(fitted().interval_probits, abs=1e-3)
    assert reach(gentle) > 1.3 * reach(tested)


@pytest.mark.parametrize(
    ("axis", "size_g", "seconds", "is_warned"),
    [
        ("x", -0.9, 2, True),
        ("y", 0.9, 4, True),
        ("y", 1.5, 3, True),
        ("x", -0.75, 4, False),
        ("y", 1.2, 0.4, False),
        ("z", 0.9, 4, False),
    ],
)
def test_more_grip_than_tyres_have_is_warned_of(axis, size_g, seconds, is_warned):
    time_s = clock(60, 50)
    pulse = size_g * G * ((time_s >= 20) & (time_s < 20 + seconds))
    result = run(upright(along(axis, pulse)), 50)
    assert ("beyond_grip" in codes(result["warnings"])) == is_warned
    assert ("beyond_grip" in codes(result["summary"]["extrapolation_reasons"])) == is_warned
    if is_warned:
        (message,) = [w["message"] for w in result["warnings"] if w["code"] == "beyond_grip"]
        assert f"{abs(size_g)} g for {seconds} s in all, first at 20 s" in message


def test_a_steep_tilt_is_not_taken_for_cornering():
    ride = rides.ride_of(TiltedSpin(70, 20).sensed(rides.clock(60)))
    assert "beyond_grip" not in codes(rides.result_of(ride)["warnings"])
