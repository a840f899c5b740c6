"""Typed states: copying, packing onto one buffer, storing, and filling from earlier formats."""

from typing import Annotated

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from saccule_engine.core.arrays import Floats
from saccule_engine.core.record import Record
from saccule_engine.core.state import Growing, Packed, State, copied, filled, flattened
from saccule_engine.core.stored_arrays import load_arrays
from saccule_engine.live.stream import Stream
from saccule_engine.options import Options
from saccule_engine.telemetry.declared import Declared
from saccule_workers.store.streams import StoredStream
from saccule_workers.submit.short_calls import RecentStreams


class Sums(Record):
    count: float
    by_axis: Annotated[Floats, 3]


class Inner(State):
    sums: Sums
    tail: Growing[Floats]
    ticks: int = 0


class Outer(State):
    inner: Inner
    arrays: dict
    absent: Inner | None = None


KINDS = st.lists(st.tuples(st.sampled_from(["u1", "f4", "f8", "u8"]), st.integers(1, 9)))


def started(kinds):
    arrays = {f"a{at}": np.zeros(size, kind) for at, (kind, size) in enumerate(kinds)}
    return Outer(inner=Inner(sums=Sums.new(), tail=np.zeros((0, 2))), arrays=arrays)


def change(state, by):
    state.inner.sums.count += by
    state.inner.sums.by_axis[1] += by
    state.inner.tail, state.inner.ticks = np.full((by, 2), by, float), by
    for at, array in enumerate(state.arrays.values()):
        array += by + at


def contents(state):
    return {name: array.tolist() for name, array in flattened(state).items()}


@given(KINDS)
def test_a_packed_state_is_stored_copied_and_restored_whole(kinds):
    plain, packed = started(kinds), Packed(started(kinds))
    for state in (plain, packed.state):
        change(state, 3)
    assert all(array.flags.aligned for array in packed.state.arrays.values())
    assert contents(filled(started(kinds), load_arrays(packed.dump()))) == contents(plain)

    snapshot, twin = packed.snapshot(), copied(packed.state)
    change(packed.state, 5)
    assert contents(packed.state) != contents(twin) == contents(plain)
    packed.restore(snapshot)
    assert contents(packed.state) == contents(plain)


def test_fields_and_columns_that_an_earlier_format_lacked_keep_their_first_values():
    state = started([("f8", 3)])
    state.arrays["a0"][:] = 7
    filled(state, {"inner.sums": np.array([2.0, 4.0]), "a0": np.ones(2), "gone": np.ones(1)})
    assert contents(state) == {
        "inner.sums": [2, 4, 0, 0],
        "inner.tail": [],
        "inner.ticks": [0],
        "a0": [1, 1, 7],
    }


def test_a_record_may_not_hide_numpys_attributes():
    with pytest.raises(TypeError, match="size"):
        type("Bad", (Record,), {"__annotations__": {"size": float}})


def test_kept_streams_stay_within_their_bound():
    stream, recent = Stream.opened({"motion": Declared()}, Options()), RecentStreams(10**6)
    for _ in range(2):
        for number in range(20):
            recent.keep("owner", StoredStream(str(number), 0, "", stream, 200_000))
        assert sum(bool(recent.pop("owner", str(number))) for number in range(20)) == 4
