"""The budget, and how it and the outlook follow ratings. The roads and riders are synthetic."""

from functools import cache

import numpy as np
import pytest

from engine_tests.plans import calibration, flat, seconds, sent, stream_of
from engine_tests.test_streams import LIMITS
from saccule_engine.live.budget import LARGEST_SCALE, BudgetRequest, budget
from saccule_engine.sickness.constants import fitted
from saccule_engine.sickness.rider import Rating
from saccule_engine.validation.nausea_warnings import HORIZON_S, Spell, score_warnings
from saccule_engine.validation.ratings import Session


def road(minutes, scale=1.0):
    time_s = seconds(60 * minutes)
    return flat(
        0.6 * scale * np.sin(0.4 * np.pi * time_s), 0.4 * scale * np.sin(0.2 * np.pi * time_s)
    )


@cache
def ridden(minutes, miscs=(), **rider):
    """The ratings are evenly spaced, and the last is at the end."""
    times_s = np.linspace(0, 60 * minutes, len(miscs) + 1)[1:].tolist()
    ratings = [Rating(time_s=at, misc=misc) for at, misc in zip(times_s, miscs, strict=True)]
    return sent(stream_of({}, {"rider": rider}), road(minutes), ratings)


def asked(stream, remaining_s=1500.0, misc_limit=4.0, **more):
    request = BudgetRequest(remaining_s=remaining_s, misc_limit=misc_limit, **more)
    return budget(stream, request, LIMITS)


def summary(stream):
    return stream.close(LIMITS)["summary"]


def minutes_to_nausea(stream):
    return summary(stream)["outlook"]["minutes_to_nausea"] or np.inf


RISING, LEVEL = (0, 1, 1, 1, 2, 2, 2, 2, 3, 3), (2, 3, 3, 3, 3, 3, 3, 3, 3, 3)


@pytest.mark.parametrize(
    ("miscs", "rider", "limit"),
    [
        ((), {}, 2.0),
        ((), {"susceptibility_percentile": 90, "view": "outside", "cues": True}, 7.0),
        (RISING, {}, 4.0),
    ],
)
def test_driving_on_at_the_scale_ends_at_the_limit(miscs, rider, limit):
    stream = ridden(10, miscs, **rider)
    before = stream.dump()
    found = asked(stream, misc_limit=limit)
    assert stream.dump() == before
    assert found["status"] == "ok"
    assert found["peak_misc"] == pytest.approx(limit, abs=0.01)
    assert (found["scale"] < 1) == (found["unscaled_peak_misc"] > limit)
    end = summary(sent(stream, road(25, found["scale"])))
    assert end["misc"] == pytest.approx(limit, abs=0.1)
    assert end["peak_misc"] < limit + 0.1


def test_a_chance_of_95_percent_puts_the_top_of_the_interval_at_the_limit():
    stream = ridden(1)
    scales = [asked(stream, 600.0, chance=chance)["scale"] for chance in (0.2, 0.5, 0.9, 0.95)]
    assert scales == sorted(set(scales), reverse=True)
    end = summary(sent(stream, road(10, scales[-1])))
    assert end["misc_interval"]["high"] == pytest.approx(4, abs=0.1)


def test_a_rider_who_has_just_said_3_can_surely_be_kept_under_4():
    stream = ridden(10, LEVEL)
    assert summary(stream)["misc_interval"]["high"] > 4
    assert 0 < asked(stream, chance=0.9)["scale"] < asked(stream)["scale"]


def test_the_scale_is_a_factor_on_the_recent_motion_and_not_on_the_whole_rides():
    stream = sent(sent(stream_of({}), road(8, 0.1)), road(3))
    found = asked(stream, 600.0, 2.0)
    assert summary(sent(stream, road(10, found["scale"])))["misc"] == pytest.approx(2, abs=0.1)
    halved = sent(stream, road(1, found["scale"]))
    assert asked(halved, 540.0, 2.0, recent_s=50.0)["scale"] == pytest.approx(1, abs=0.05)


def test_a_calibration_counts():
    plain, stream = (
        sent(stream_of({}, {"calibration": calibration(x=weight, y=weight, z=1.0)}), road(3))
        for weight in (1.0, 2.0)
    )
    found = asked(stream, 600.0, 5.0)
    assert found["scale"] == pytest.approx(asked(plain, 600.0, 5.0)["scale"] / 2, rel=0.05)
    assert summary(sent(stream, road(10, found["scale"])))["misc"] == pytest.approx(5, abs=0.1)


def test_a_profile_counts():
    sensitive = summary(ridden(10, LEVEL))["rider_profile"]
    known = sent(stream_of({}, {"rider": {"profile": sensitive}}), road(5))
    assert asked(known)["scale"] < 0.7 * asked(ridden(5))["scale"]


def test_it_says_when_the_limit_is_passed_or_cannot_be_met_or_cannot_be_reached():
    stream = sent(stream_of({}), road(2, 5.0))  # symptoms go on rising for a while after a stop
    now = asked(stream)["misc"]
    assert now == pytest.approx(summary(stream)["misc"], rel=0.01)
    for limit, status in ((0.9 * now, "already_passed"), (1.02 * now, "cannot_be_met")):
        found = asked(stream, misc_limit=limit)
        assert (found["status"], found["scale"]) == (status, 0)
        assert found["peak_misc"] > limit
    for still in (stream_of({}), stream_of(road(1, 0.0))):
        found = asked(still, 86_400.0)
        assert (found["status"], found["scale"]) == ("unlimited", LARGEST_SCALE)
    assert asked(stream, misc_limit=10.0)["status"] == "ok"


def test_ratings_that_rise_steadily_bring_nausea_nearer_and_the_budget_down():
    rising, level = ridden(10, RISING), ridden(10, LEVEL)
    assert minutes_to_nausea(rising) == pytest.approx(20, abs=4)  # as the straight line has it
    assert minutes_to_nausea(level) > 1.3 * minutes_to_nausea(rising)
    assert asked(rising)["scale"] < 0.9 * asked(level)["scale"] < asked(ridden(10))["scale"]


def test_one_rating_is_no_trend_and_late_ratings_give_the_same_one():
    assert minutes_to_nausea(ridden(10, (3,))) > 2 * minutes_to_nausea(ridden(10, RISING))
    ratings = [Rating(time_s=60.0 * (at + 1), misc=misc) for at, misc in enumerate(RISING)]
    late, timely = sent(ridden(10), road(1), ratings), sent(ridden(10, RISING), road(1))
    assert minutes_to_nausea(late) == pytest.approx(minutes_to_nausea(timely), abs=2)


def test_a_warning_is_scored_by_its_lead_and_is_false_if_no_nausea_follows():
    time_s, model = np.arange(1, 41) * 60.0, fitted()
    courses = [np.arange(1, 41) // 2, np.minimum(time_s // 60, 4), 6 * (time_s >= 600)]
    sessions = [Session("made up", 1.0, [(0.0, 2400.0)], time_s, 1.0 * misc) for misc in courses]
    spells = [(model, Spell.of(each, np.full(240, 0.5), 10.0, model)) for each in sessions]
    found = {figure.name: figure.value for figure in score_warnings(spells)}
    assert found["warning_by_rating_lead_min"] == (4 + 0) / 2
    assert found["warning_by_rating_in_time_percent"] == 50
    assert found["warning_by_rating_false_percent"] == 50
    assert found["warning_lead_min"] > found["warning_no_trend_lead_min"]


def test_the_validation_warns_when_a_stream_does():
    time_s = np.arange(1, 11) * 60.0
    session = Session("made up", 1.0, [(0.0, 600.0)], time_s, np.array(RISING, float))
    sizes = np.full(60, fitted().horizontal.sine_conflict_size(0.2, np.sqrt(0.5)))
    left_s = Spell.of(session, sizes, 10.0, fitted()).predicted_left_s(fitted())[-1]
    ratings = [Rating(time_s=at, misc=misc) for at, misc in zip(time_s, RISING, strict=True)]
    stream = sent(stream_of({}), flat(np.sin(0.4 * np.pi * seconds(600))), ratings)
    assert left_s < HORIZON_S
    assert minutes_to_nausea(stream) == pytest.approx(10 + left_s / 60, abs=0.5)
