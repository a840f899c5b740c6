"""Checking and fitting a study. The studies are synthetic, but for the overlays."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import approx_fprime

from benchmarks.study import factors
from benchmarks.synthetic_study import Route, synthetic_study
from engine_tests.rides import result_of, shared
from saccule_engine.core.limits import Limits
from saccule_engine.sickness.rider import Rider
from saccule_engine.study.courses import predicted_course
from saccule_engine.study.findings import findings
from saccule_engine.study.fit import fit
from saccule_engine.study.mixed_model import GRID_SDS, PERSON_SDS, Design, MixedModel
from saccule_engine.study.reader import read_study
from saccule_engine.study.recordings import simulate, traits
from saccule_engine.study.scores import best_gain, score
from saccule_engine.study.sessions import RideSource, Session, Study
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.validation.rides import clock, ride_of
from saccule_engine.validation.scenes import walking

SEATS = {"standard": 1.0, "soft": 0.6}


def run(study):
    recordings = simulate(study)
    return findings(study, recordings, fit(study, recordings))


@pytest.fixture(scope="module")
def seats():
    study = synthetic_study(0, 24, SEATS, level=1.8)
    return study, run(study)


def test_it_recovers_the_factor_and_the_level_though_many_people_stop_early(seats):
    found = seats[1].json
    assert found["stopped_early"]["sessions"] > found["sessions"] / 3
    assert found["conditions"]["standard"]["factor"] == 1
    assert found["conditions"]["soft"]["factor"] == pytest.approx(0.6, rel=0.2)
    assert found["conditions"]["soft"]["high"] < 1 < found["level"]["low"] < 1.8
    assert found["level"]["high"] > 1.8
    assert found["spread"]["low"] < 1 < found["spread"]["high"]
    assert found["axis_weights"] == dict.fromkeys("xyz")
    assert "Milder than 'standard': 'soft'." in found["conclusions"]
    assert found["stopped_early"]["bias"]["built_in"] < found["bias"]["built_in"] < 0


def test_intervals_hold_the_truth_about_nine_times_in_ten():
    """benchmarks/study.py measures it with more studies."""
    truth = 0.6
    found = factors(40, 8, truth)
    assert 0.78 <= np.mean([each.low <= truth <= each.high for each in found]) < 1
    assert np.median([each.factor for each in found]) == pytest.approx(truth, rel=0.08)


def test_axis_weights_are_fitted_where_the_routes_tell_them_apart():
    routes = [Route((0.8, 0.05, 0.05), 15), Route((0.4, 0.8, 0.05), 15)]
    found = run(synthetic_study(1, 24, {"only": 1.0}, routes, axis_weights=(1, 0.5, 1))).json
    x, y, z = found["axis_weights"].values()
    assert (x["factor"], z) == (1, None)
    assert y["low"] < 0.5 < y["high"] < 0.8


def test_an_axis_that_changes_only_with_the_condition_is_left_to_the_condition():
    routes = {"a": Route((0.8, 0.05, 0.05), 15), "b": Route((0.4, 0.8, 0.05), 15)}
    halves = [synthetic_study(2, 8, {name: 1.0}, [route]) for name, route in routes.items()]
    study = Study("misc", halves[0].sessions + halves[1].sessions)
    assert run(study).json["axis_weights"] == dict.fromkeys("xyz")


def test_more_ratings_from_the_same_people_do_not_narrow_an_interval(seats):
    def dense(session):
        time_s = np.add.outer(session.time_s, [-3, -2, -1, 0]).ravel()
        return replace(session, time_s=time_s, ratings=session.ratings.repeat(4))

    study, before = seats[0], seats[1].json["conditions"]["soft"]
    after = run(replace(study, sessions=list(map(dense, study.sessions)))).json["conditions"][
        "soft"
    ]
    widths = [np.log(each["high"] / each["low"]) for each in (before, after)]
    assert widths[1] == pytest.approx(widths[0], rel=0.2)


def test_a_persons_own_ratings_do_not_reach_their_held_out_prediction():
    study = synthetic_study(3, 6, SEATS)
    calm = [replace(s, ratings=0 * s.ratings) if s.person == "p0" else s for s in study.sessions]
    before, after = (
        np.array([course["fitted"]["rating"][1] for course in run(each).json["courses"]])
        for each in (study, replace(study, sessions=calm))
    )
    assert after[:2] == pytest.approx(before[:2], rel=0.05)
    assert np.all(after[2:] < 0.9 * before[2:])


@pytest.mark.parametrize(
    ("people", "level", "verdict", "words"),
    [
        (1, 1.0, "too_small", "too small"),
        (3, 3.0, "too_small", "too small"),
        (12, 1.0, "no_better", "no better than the built-in"),
        (12, 0.3, "better", "does better than the built-in"),
    ],
)
def test_it_says_plainly_what_the_fit_is_worth(people, level, verdict, words):
    found = run(synthetic_study(4, people, {"a": 1.0, "b": 1.0}, level=level))
    assert found.json["verdict"] == found.calibration.study.verdict == verdict
    assert words in found.json["conclusions"][0]


@pytest.mark.parametrize("rating", [0.0, 10.0])
def test_ratings_that_never_change_show_no_effect(rating):
    study = synthetic_study(5, 6, SEATS)
    flat = [replace(each, ratings=0 * each.ratings + rating) for each in study.sessions]
    soft = run(replace(study, sessions=flat)).json["conditions"]["soft"]
    assert soft["low"] < 1 < soft["high"]


@pytest.mark.parametrize("scale", ["misc", "fms"])
def test_the_stored_conflict_gives_what_a_calibrated_prediction_does(seats, scale):
    ride = (
        ride_of(None, walking(clock(90))) if scale == "fms" else ride_of(Route(minutes=3).arrays())
    )
    weights = {"x": None, "y": {"factor": 1.7, "low": 1.0, "high": 2.0}, "z": None}
    stored = seats[1].calibration.model_dump() | {"scale": scale, "axis_weights": weights}
    calibration = type(seats[1].calibration)(**stored)
    rider = Rider(view="outside", mssq=30, condition="soft")
    session = Session("s", "p", RideSource("", lambda: ride), np.ones(1), np.ones(1))
    (recording,) = simulate(Study(scale, [session])).values()
    group = calibration.group("soft")
    course = predicted_course(recording, rider, group, scale)
    served = result_of(ride, rider=rider, calibration=calibration)
    assert course.rating[30:90] == pytest.approx(served["windows"][scale][29:89], rel=0.02)
    by_axis = served["summary"]["dose_share"]["by_axis"].values()
    if scale == "misc":
        high = served["windows"]["misc_interval"]["high"]
        assert course.high[30:90] == pytest.approx(high[29:89], rel=0.02)
    assert traits(recording, rider, group.axis_weights).by_axis == pytest.approx(
        [*by_axis], abs=0.01
    )


def test_someone_who_stops_early_counts_as_much_as_anyone():
    source, times = RideSource("", None), np.arange(60.0)
    sessions = [Session("", "stays", source, times, 0 * times) for _ in range(3)]
    sessions.append(Session("", "stops", source, times[:2], np.array([6.0, 6.0])))
    assert score(sessions, [0 * each.ratings + 1 for each in sessions])[:2] == (3, -2)


def test_the_best_gain_has_the_least_error():
    shape, ratings, weights = np.random.default_rng(0).random((3, 30))
    gains = np.append(best_gain(shape, ratings, weights), np.linspace(0, 3, 301))
    assert np.argmin(np.abs(np.outer(gains, shape) - ratings) @ weights) == 0


def test_the_mixed_models_gradient_is_its_costs():
    random = np.random.default_rng(0)
    shares, people = random.dirichlet([1, 1, 1], 12)[:, :2], random.uniform(0.5, 1, (2, 4))
    design = Design(
        np.arange(12) // 3,
        np.eye(3)[np.arange(12) % 3, 1:],
        shares,
        np.array([0.1, 0]),
        *people,
        np.sinh(PERSON_SDS / 2),
        0.9,
        0.3,
    )
    model = MixedModel(design, np.exp(-8 * (GRID_SDS - random.normal(size=(12, 1))) ** 2))
    at, counted = random.normal(0, 0.3, 7), np.array([1.0, 0, 1, 1])
    slopes = approx_fprime(at, lambda constants: model._cost(constants, counted)[0], 1e-6)
    assert model._cost(at, counted)[1] == pytest.approx(slopes, rel=1e-3, abs=1e-3)


def test_it_claims_little_of_a_real_study_with_no_clear_effect():
    found = run(read_study([shared("people/vr_conditions")], DeclaredForFiles(), Limits())).json
    assert (found["people"], found["sessions"], found["reference"]) == (105, 370, "Base")
    overlays = list(found["conditions"].values())[1:]
    assert len(overlays) == 9
    assert sum(each["low"] <= 1 <= each["high"] for each in overlays) >= 7
