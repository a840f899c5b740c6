"""The rider: view, cues, seat, susceptibility, and learning from ratings. All are synthetic."""

import numpy as np
import orjson
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import ValidationError
from scipy.stats import norm

from engine_tests.rides import PLAIN, along, clock, codes, named, run, upright, vectors, wave
from engine_tests.streams import advanced
from engine_tests.test_streams import LIMITS, joined, opened, piece
from saccule_engine.core.errors import InputError
from saccule_engine.results.report import as_json
from saccule_engine.sickness import posterior
from saccule_engine.sickness.constants import fitted
from saccule_engine.sickness.rider import Rating, Rider
from saccule_engine.sickness.symptoms import Symptoms
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.source import Source
from saccule_engine.validation import rider_fit
from saccule_engine.validation.fitting import loads_at
from saccule_engine.validation.ratings import Session

TIME_S = clock(900, 10)
FORCE = upright(along("x", wave(TIME_S, 0.3, 1.2)))
SOURCE = Source(Declared(sample_rate_hz=10, **PLAIN), arrays=named("acceleration", FORCE))


def ride(**rider):
    return run(FORCE, 10, rider=rider)


@pytest.fixture(scope="module")
def anyone():
    return ride()


@pytest.fixture(scope="module")
def ratings():
    """What a rider at the 85th percentile would say each minute."""
    misc = ride(susceptibility_percentile=85)["windows"]["misc"]
    return [{"time_s": at, "misc": round(misc[at - 1])} for at in range(60, 901, 60)]


def width(summary):
    return summary["misc_interval"]["high"] - summary["misc_interval"]["low"]


def test_a_view_and_cues_give_the_published_relief(anyone):
    seeing, warned = ride(view="outside")["summary"], ride(cues=True)["summary"]
    probits = [norm.ppf(each["nausea_percent"] / 100) for each in (anyone["summary"], seeing)]
    assert np.subtract(*probits) == pytest.approx(norm.ppf(0.346) - norm.ppf(0.127), rel=0.05)
    assert warned["misc"] / anyone["summary"]["misc"] == pytest.approx(0.83, abs=0.01)
    assert [why["code"] for why in seeing["extrapolation_reasons"]] == ["rider"]


def test_a_percentile_has_nausea_when_that_share_of_people_has(anyone):
    summary = anyone["summary"]
    assert ride(susceptibility_percentile=50)["summary"]["misc"] == summary["misc"]
    just_sick = ride(susceptibility_percentile=100 - summary["nausea_percent"])["summary"]
    assert just_sick["misc"] == pytest.approx(6, abs=0.01)


def test_the_seat_adds_the_force_that_rotation_makes_there():
    time_s = clock(60)
    spin = along("z", 0.5 + wave(time_s, 0.2, 0.3))
    jolt = along("z", 0.3 * 0.4 * np.pi * np.cos(0.4 * np.pi * time_s))
    arm, still = np.array([-4.0, 0.5, 1]), upright(0 * spin)
    there = run(still + np.cross(jolt, arm) + np.cross(spin, np.cross(spin, arm)), spin=spin)
    moved = run(still, spin=spin, rider={"head_offset_m": dict(zip("xyz", arm, strict=True))})
    np.testing.assert_allclose(
        *(vectors(each, "acceleration")[1:] for each in (moved, there)), atol=0.03
    )
    assert moved["summary"]["dose_nat_s"] == pytest.approx(there["summary"]["dose_nat_s"], rel=0.02)
    assert "seat_ignored" in codes(run(still, rider={"head_offset_m": [1.0, 0, 0]}))


def test_ratings_find_the_rider_and_the_profile_carries_that_over(anyone, ratings):
    truth, rated = ride(susceptibility_percentile=85)["summary"], ride(ratings=ratings)["summary"]
    again = ride(profile=rated["rider_profile"])["summary"]
    assert abs(anyone["summary"]["misc"] - truth["misc"]) > 3
    assert rated["misc"] == pytest.approx(truth["misc"], abs=1)
    assert again["misc"] == pytest.approx(truth["misc"], abs=2)
    assert again["rider_profile"] == rated["rider_profile"]
    assert rated["rider_profile"]["ratings"] == 15


def test_the_interval_narrows_as_ratings_arrive(anyone):
    agreeing = [
        {"time_s": at, "misc": anyone["windows"]["misc"][at - 1]} for at in range(60, 901, 60)
    ]
    widths = [width(ride(ratings=agreeing[:count])["summary"]) for count in (0, 5, 10, 15)]
    assert widths == sorted(widths, reverse=True)
    assert widths[-1] < 0.6 * widths[0]


def test_a_window_uses_only_earlier_ratings(anyone):
    rated = ride(ratings=[{"time_s": 300, "misc": 4}])["windows"]["misc"]
    assert rated[:300] == anyone["windows"]["misc"][:300]
    assert rated[300] > 1.5 * anyone["windows"]["misc"][300]


def test_a_rider_who_reports_nausea_has_reached_it():
    summary = ride(ratings=[{"time_s": 900, "misc": 6}])["summary"]
    assert summary["nausea_percent"] == 100 > summary["msi_percent"]


def test_feeling_ill_before_any_motion_says_nothing_of_susceptibility(anyone):
    summary = ride(ratings=[{"time_s": 0, "misc": 3}])["summary"]
    learnt, before = (s["rider_profile"]["susceptibility"] for s in (summary, anyone["summary"]))
    assert learnt == pytest.approx(before, abs=1e-3)
    assert 1 < summary["misc"] / anyone["summary"]["misc"] < 1.2  # it has nearly faded


ESTIMATES = st.fixed_dictionaries({"mean": st.floats(-30, 30), "sd": st.floats(1e-4, 10)})


@settings(max_examples=150)
@given(
    susceptibility=ESTIMATES,
    recovery=ESTIMATES,
    correlation=st.floats(-1, 1, exclude_min=True, exclude_max=True),
    said=st.lists(st.tuples(st.floats(0, 5), st.floats(0, 10)), max_size=30),
)
def test_any_valid_profile_and_ratings_give_a_valid_profile_and_finite_figures(said, **known):
    ratings = [{"time_s": time_s, "misc": misc} for time_s, misc in said]
    rider = Rider(profile={"format": 1, "ratings": 0, **known}, ratings=ratings)
    symptoms = Symptoms(fitted())
    state = symptoms.start(rider)
    assert np.isfinite(symptoms.advance(state, np.ones(120), 0)).all()
    assert Rider(profile=posterior.profile(state.belief, len(said))).profile


def test_a_profile_with_no_doubt_is_refused():
    certain = {"mean": 0, "sd": 1e-200}
    profile = {"susceptibility": certain, "recovery": certain, "correlation": 0}
    with pytest.raises(ValueError, match=r"profile\.recovery\.sd"):
        Rider(profile={"format": 1, "ratings": 0, **profile})


def streamed(ratings, late_s):
    stream, answers = opened(SOURCE), []
    for end_s in range(30, 901, 30):
        due = [Rating(**each) for each in ratings if end_s - 30 < each["time_s"] + late_s <= end_s]
        stream, answer = advanced(stream, piece(SOURCE, 10 * end_s - 300, 10 * end_s), LIMITS, due)
        answers.append(answer)
    return stream, [orjson.loads(as_json(each)) for each in [*answers, stream.close(LIMITS)]]


def test_a_stream_with_ratings_gives_the_whole_rides_result(ratings):
    whole, (_, answers) = ride(ratings=ratings), streamed(ratings, 0)
    assert joined([answer["windows"] for answer in answers]) == whole["windows"]
    assert answers[-1]["summary"] == whole["summary"]
    assert answers[1]["summary"]["rider_profile"]["ratings"] == 1  # in the answer that took it


def test_a_late_rating_counts_for_when_it_was_given():
    rating = [{"time_s": 302.0, "misc": 3}]
    prompt, late = (streamed(rating, late_s)[1][-1]["summary"] for late_s in (0, 500))
    assert late["misc"] == pytest.approx(prompt["misc"], rel=0.02)


@pytest.mark.parametrize(("time_s", "words"), [(901, "past the end"), (299, "as far back")])
def test_a_streams_rating_at_an_impossible_time_is_refused(time_s, words):
    stream, _ = streamed([], 0)
    with pytest.raises(InputError, match=rf"ratings\[0\].time_s is.*{words}"):
        advanced(stream, Source(Declared()), LIMITS, [Rating(time_s=time_s, misc=1)])


def test_ratings_in_a_streams_first_second_are_kept():
    stream, _ = advanced(opened(SOURCE), piece(SOURCE, 0, 2), LIMITS, [Rating(time_s=0, misc=0)])
    _, answer = advanced(stream, piece(SOURCE, 2, 50), LIMITS)
    assert answer["summary"]["rider_profile"]["ratings"] == 1


def test_validation_foresees_what_the_product_does(ratings):
    """`saccule validate` replays the ratings on its own, to score many fits on one simulation."""
    model, heard = fitted(), ratings[:10]
    product = run(FORCE, 10, window_s=0.05, rider={"ratings": heard})["windows"]
    time_s, misc = (
        np.array([each[name] for each in ratings], float) for name in ("time_s", "misc")
    )
    loads = loads_at(time_s, np.sqrt(2 * np.array(product["conflict_nats"])), 0.05, model.people)
    foreseen, _ = rider_fit.live(model, Session("", 1.2, [], time_s, misc), loads)
    assert posterior.misc(foreseen.level[-1], model.people) == pytest.approx(
        product["misc"][-1], 0.01
    )


@settings(max_examples=30)
@given(st.lists(st.tuples(st.floats(0, 60), st.floats(0, 10)), max_size=40), st.floats(0, 8))
def test_any_ratings_give_a_sound_answer_and_a_profile_that_is_taken_back(said, peak):
    ratings = [{"time_s": time_s, "misc": misc} for time_s, misc in said]
    result = run(
        upright(along("x", wave(clock(60, 10), 0.3, peak))), 10, rider={"ratings": ratings}
    )
    windows = result["windows"]
    low, high = windows["misc_interval"].values()
    assert np.all(np.diff([np.zeros(60), low, windows["misc"], high, np.full(60, 10)], axis=0) >= 0)
    assert np.all(np.diff([windows["msi_percent"], windows["nausea_percent"]]) >= 0)
    assert np.all(np.subtract(windows["nausea_percent"], windows["msi_percent"]) >= 0)
    assert Rider(profile=result["summary"]["rider_profile"]).profile.ratings == len(said)


@pytest.mark.parametrize(
    "damage",
    [{"format": 2}, {"correlation": 1.5}, {"recovery": None}, {"susceptibility": {"mean": 0}}],
)
def test_a_damaged_profile_is_refused(anyone, damage):
    with pytest.raises(ValidationError, match="profile"):
        Rider(profile=anyone["summary"]["rider_profile"] | damage)


@pytest.mark.parametrize("early_ticks", [1, 160, 1200])
def test_glimpses_are_rows_of_the_whole_course(early_ticks):
    symptoms = Symptoms(fitted())
    said = [{"time_s": 60 * at, "misc": at} for at in range(1, 5)]  # they leave an echo and a trend
    state = symptoms.start(Rider(ratings=said))
    symptoms.advance(state, np.full(4900, 0.3), 0)
    assert state.belief.trend > 0
    sizes = np.random.default_rng(0).uniform(0, 2, 1200)
    course = symptoms.ahead(state, sizes, 0.05)
    early, last = symptoms.glimpses(state, sizes, early_ticks)
    assert early.tolist() == course[early_ticks - 1].tolist()
    assert last[:2] == pytest.approx(course[-1, :2], rel=1e-9)
