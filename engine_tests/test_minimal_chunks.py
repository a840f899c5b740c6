"""A minimal chunk that completes no window leaves its motion for a later one to simulate."""

import itertools

import orjson
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine_tests.streams import advanced
from engine_tests.test_streams import LIMITS, RIDES, opened, piece
from saccule_engine.live.budget import BudgetRequest, budget
from saccule_engine.live.forecast import forecast
from saccule_engine.results.report import as_json
from saccule_engine.results.summary import Summary
from saccule_engine.sickness.rider import Rating

MAIN = ("end_s", "acceleration", "posterior_sd", "misc", "nausea_percent", "msi_percent", "fms")


def plain(answer):
    return orjson.loads(as_json(answer))


def all_that_it_says(stream, source):
    return [
        plain(stream.so_far(LIMITS)),
        plain(forecast(stream, [(None, piece(source, 0, 100))], LIMITS)),
        plain(budget(stream, BudgetRequest(remaining_s=600, misc_limit=3), LIMITS)),
        plain(stream.close(LIMITS)),
    ]


@pytest.mark.parametrize("name", RIDES)
@settings(max_examples=4)
@given(
    sizes=st.lists(st.integers(1, 12), min_size=30, max_size=40),
    window_s=st.sampled_from([0.05, 0.35, 1.0, 10.0]),
    rated_at=st.integers(0, 30),
)
def test_short_minimal_chunks_say_what_full_ones_do(name, sizes, window_s, rated_at):
    source = RIDES[name]
    full, minimal = (opened(source, window_s=window_s) for _ in range(2))
    for n, edges in enumerate(itertools.pairwise([0, *itertools.accumulate([100, *sizes])])):
        ratings = [Rating(time_s=max(full.last_s - 0.4, 0.0), misc=3)] * (n == rated_at)
        chunk = piece(source, *edges), LIMITS, ratings
        whole = plain(full.advance(*chunk))["windows"]
        minimal, answer = advanced(minimal, *chunk, is_minimal=True)
        assert list(plain(answer)["windows"].items()) == [(c, whole[c]) for c in MAIN if c in whole]
    assert all_that_it_says(minimal, source) == all_that_it_says(full, source)


@pytest.mark.parametrize(("window_s", "most_runs"), [(1.0, 10), (60.0, 8)])
def test_the_model_runs_about_once_a_window_and_never_falls_far_behind(window_s, most_runs):
    stream, reached = opened(RIDES["rate"], window_s=window_s), set()
    stream.advance(piece(RIDES["rate"], 0, 100), LIMITS)
    for begin in range(100, 550, 5):
        stream.advance(piece(RIDES["rate"], begin, begin + 5), LIMITS, is_minimal=True)
        reached.add(stream.state.model.ticks)
        assert stream.last_s - stream.state.model.ticks / 20 <= 1.5
    assert len(reached) <= most_runs


@pytest.mark.parametrize("name", RIDES)
def test_a_summary_has_just_the_fields_of_its_schema(name):
    stream = opened(RIDES[name])
    for summary in (
        stream.so_far(LIMITS)["summary"],
        stream.advance(piece(RIDES[name], 0, None), LIMITS)["summary"],
    ):
        written = Summary.model_validate_json(as_json(summary), strict=True)
        assert as_json(written.model_dump(exclude_unset=True)) == as_json(summary)
        assert list(summary) == list(Summary.model_fields)
