"""Streams and forecasts, with no Redis between the chunks but a stored copy of the state."""

import itertools

import numpy as np
import orjson
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine_tests.rides import PLAIN, along, clock, codes, named, result_of, upright, wave
from engine_tests.streams import advanced
from engine_tests.test_poses import LOOK, RATE_HZ, WALK, poses
from saccule_engine.core.errors import InputError
from saccule_engine.core.gravity import G
from saccule_engine.core.limits import Limits
from saccule_engine.live.intake import by_feed
from saccule_engine.live.stream import Stream
from saccule_engine.options import Options
from saccule_engine.results.report import as_json
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.source import Source

LIMITS = Limits()
TIME_S = clock(12)
SWAY = named("acceleration", upright(along("y", wave(TIME_S, 0.2, 2))))
TURNING = SWAY | named("angular_velocity", along("z", wave(TIME_S, 0.1, 0.3)))
JITTER_S = 1.7e9 + TIME_S + np.random.default_rng(0).uniform(0, 0.008, len(TIME_S))
AT_RATE = Declared(sample_rate_hz=50, angular_velocity_unit="rad/s", **PLAIN)
STAMPED = Declared(angular_velocity_unit="rad/s", **PLAIN)
PATH = Declared(sample_rate_hz=RATE_HZ, frame="ros", position_unit="m")
HEAD = {name: series[:600] for name, series in poses(WALK, LOOK).items()}
CAMERA = HEAD | {"position.x": 3 * HEAD["position.x"] + 5 * (np.arange(600) > 300)}
RIDES = {
    "rate": Source(AT_RATE, arrays=TURNING),
    "stamps": Source(STAMPED, arrays=TURNING | {"time_s": JITTER_S}),
    "gap": Source(STAMPED, arrays=SWAY | {"time_s": TIME_S + 7 * (TIME_S > 5)}),
    "poses": Source(PATH, arrays=HEAD),
    "vr": Source(PATH, arrays=HEAD, virtual=Source(PATH, arrays=CAMERA)),
    "camera alone": Source(Declared(), virtual=Source(PATH, arrays=CAMERA)),
}


def opened(source, **options):
    feeds = {name: each.declared for name, each in by_feed(source).items()}
    return Stream.opened(feeds, Options(**options))


def piece(source, begin, end):
    arrays = {name: series[begin:end] for name, series in source.arrays.items()}
    return Source(Declared(), [], arrays, source.virtual and piece(source.virtual, begin, end))


def fed(source, cuts):
    stream, answers = opened(source), []
    for begin, end in itertools.pairwise([0, *sorted(cuts), None]):
        stream, answer = advanced(stream, piece(source, begin, end), LIMITS)
        answers.append(answer)
    return stream, answers


def joined(columns):
    if isinstance(columns[-1], dict):
        return {key: joined([(each or {}).get(key, []) for each in columns]) for key in columns[-1]}
    return sum(columns, [])  # noqa: RUF017


@pytest.mark.parametrize("name", RIDES)
@settings(max_examples=6)
@given(cuts=st.lists(st.integers(0, 600), max_size=12))
def test_any_cuts_give_the_whole_rides_result(name, cuts):
    stream, answers = fed(RIDES[name], cuts)
    answers = [orjson.loads(as_json(each)) for each in [*answers, stream.close(LIMITS)]]
    whole = result_of(RIDES[name].read(LIMITS))
    assert joined([answer["windows"] for answer in answers]) == whole["windows"]
    assert answers[-1]["summary"] == whole["summary"]
    assert codes(answers[-1]) == codes(whole)


def test_one_sample_at_a_time():
    short = Source(AT_RATE, arrays=piece(RIDES["rate"], 0, 110).arrays)
    stream, answers = fed(short, range(1, 110))
    assert answers[10]["input"] is None
    assert stream.close(LIMITS)["summary"] == result_of(short.read(LIMITS))["summary"]


@pytest.mark.parametrize("name", RIDES)
@pytest.mark.parametrize("samples", [0, 1, 2, 3, 4, 20])
def test_closing_refuses_nothing(name, samples):
    stream, _ = advanced(opened(RIDES[name]), piece(RIDES[name], 0, samples), LIMITS)
    answer = stream.close(LIMITS)
    assert answer["summary"]["duration_s"] <= 0.4
    assert ("too_short" in codes(answer)) == (samples < 3)


def test_what_is_not_declared_comes_from_the_first_second():
    in_g = {name: series / G for name, series in SWAY.items()}
    _, answers = fed(Source(Declared(sample_rate_hz=50), arrays=in_g), [50])
    assert answers[0]["input"]["acceleration_unit"] == "g"
    assert answers[1]["windows"]["acceleration"]["z"] == pytest.approx(G, abs=0.2)


@pytest.mark.parametrize(
    ("arrays", "code"),
    [
        (SWAY | {"time_s": TIME_S}, "bad_time"),
        (SWAY | {"time_s": 1e6 + TIME_S}, "limit_exceeded"),
        (TURNING | {"time_s": 20 + TIME_S}, "form_changed"),
        (SWAY, "form_changed"),
    ],
)
def test_a_chunk_that_does_not_follow_is_refused(arrays, code):
    stream, _ = fed(RIDES["gap"], [])
    with pytest.raises(InputError) as refused:
        advanced(stream, Source(Declared(), arrays=arrays), LIMITS)
    assert refused.value.code == code


def test_stamps_in_milliseconds_are_refused():
    with pytest.raises(InputError, match="unit of time"):
        fed(Source(STAMPED, arrays=SWAY | {"time_s": 1000 * TIME_S}), [])


def test_a_repeated_stamp_is_left_out_with_a_warning():
    time_s = np.where(np.arange(600) == 300, TIME_S[299], TIME_S)
    _, answers = fed(Source(STAMPED, arrays=SWAY | {"time_s": time_s}), [300])
    assert "out_of_order" in codes(answers[1])
    assert answers[1]["input"]["samples"] == 599


def test_a_chunks_length_is_known_across_and_after_a_clock_jump():
    """The API computes a short chunk itself, and sends a long one to a worker."""
    stamps_s = TIME_S + 1.7e9 * (TIME_S > 3)
    source = Source(STAMPED, arrays=SWAY | {"time_s": stamps_s})
    stream = opened(source)
    for begin in range(0, 400, 100):
        chunk = piece(source, begin, begin + 100)
        ahead_s = stream.record.feeds["motion"].seconds_ahead(chunk.arrays["time_s"])
        assert ahead_s == pytest.approx(2, abs=0.03)
        stream, _ = advanced(stream, chunk, LIMITS)
