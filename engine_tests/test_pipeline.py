import tracemalloc
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine_tests.rides import PLAIN, along, clock, named, read, run, upright, vectors, wave
from saccule_engine.core.state import Packed, filled
from saccule_engine.core.stored_arrays import NewerFormatError, dump_arrays, load_arrays
from saccule_engine.options import Options
from saccule_engine.pipeline import Pipeline
from saccule_engine.predict import predict
from saccule_engine.results import windows

generator = np.random.default_rng(5)
JITTERY = read(
    named("acceleration", upright(generator.normal(0, 1, (300, 3))))
    | named("angular_velocity", generator.normal(0, 0.3, (300, 3)))
    | {"time_s": clock(6) + generator.uniform(0, 0.008, 300)},
    **PLAIN,
)


def in_chunks(ride, cuts, options):
    pipeline = Pipeline(options, ride.reading.layout)
    state, parts = pipeline.start(), []
    edges = [0, *sorted(cuts), len(ride.motion)]
    for begin, end in pairwise(edges):
        parts.append(pipeline.advance(state, ride.motion[begin:end]))
        state = filled(pipeline.start(), load_arrays(Packed(state).dump()))
    part = pipeline.advance(state, ride.motion[:0], ride.reading.duration_s)
    return windows.join([*parts, part])


@given(st.lists(st.integers(0, 300), max_size=8), st.sampled_from([0.05, 0.35, 1.0]))
def test_windows_are_identical_wherever_chunks_are_cut(cuts, window_s):
    options = Options(window_s=window_s, afferents=24)
    whole, cut = in_chunks(JITTERY, [], options), in_chunks(JITTERY, cuts, options)
    for name, column in whole.items():
        assert len(column) >= 6
        np.testing.assert_array_equal(cut[name], column, name)


def test_the_future_does_not_change_the_past():
    calm = upright(along("z", wave(clock(10), 0.3, 1)))
    rough = calm + along("x", 5.0 * (clock(10) >= 5.3))
    first, second = (vectors(run(f, window_s=0.05), "acceleration") for f in (calm, rough))
    np.testing.assert_array_equal(first[:100], second[:100])
    assert np.abs(first[110:] - second[110:]).max() > 4


@pytest.mark.parametrize(
    ("seconds", "window_s", "ends_s"),
    [(1, 1.0, [1]), (2.5, 1.0, [1, 2, 2.5]), (3, 60.0, [3]), (1.02, 0.35, [0.35, 0.7, 1.0])],
)
def test_windows_cover_the_ride(seconds, window_s, ends_s):
    result = run(upright(along("x", np.ones_like(clock(seconds)))), window_s=window_s)
    assert result["windows"]["end_s"] == ends_s
    np.testing.assert_allclose(vectors(result, "acceleration") - [1, 0, 9.807], 0, atol=0.06)


def test_the_same_seed_gives_the_same_bytes():
    first, again, other = (predict(JITTERY, Options(seed=seed)) for seed in (1, 1, 2))
    assert first == again != other


def test_memory_does_not_grow_with_the_ride():
    def peak_bytes(minutes):
        ride = read({"acceleration.z": wave(clock(60 * minutes, 10), 0.2, 1)}, sample_rate_hz=10)
        tracemalloc.start()
        predict(ride, Options(window_s=60.0))
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak

    peak_bytes(1)
    assert peak_bytes(120) < 1.2 * peak_bytes(12)


def test_a_state_from_a_later_release_is_refused(monkeypatch):
    with monkeypatch.context() as later:
        later.setattr("saccule_engine.core.stored_arrays.STATE_FORMAT", 99)
        stored = dump_arrays({"a": np.zeros(1)})
    with pytest.raises(NewerFormatError, match="Upgrade"):
        load_arrays(stored)
