"""Causes, outlook, interval and the range of calibration."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine_tests.rides import along, clock, heave, run, upright, vectors, wave
from saccule_engine.sickness import stretches
from saccule_engine.sickness.constants import fitted
from saccule_engine.validation.human_data import vertical_vomiting
from saccule_engine.validation.population_fit import held_out_percent, probit_misses

TIME_S = clock(300)


def test_shares_by_axis_and_band():
    motion = along("z", wave(TIME_S, 0.2, 1)) + along("y", wave(TIME_S, 0.04, 0.8))
    lateral = fitted().horizontal.sine_conflict_nats(0.04, 0.8)
    share = lateral / (lateral + fitted().vertical.sine_conflict_nats(0.2, 1))
    found = run(upright(motion))["summary"]["dose_share"]
    assert found["by_axis"] == pytest.approx({"x": 0, "y": share, "z": 1 - share}, abs=0.02)
    bands = [band["share"] for band in found["by_band"]]
    assert bands == pytest.approx([share, 0, 1 - share, 0, 0], abs=0.03)
    assert sum(bands) == pytest.approx(1)


def test_the_worst_stretches_are_the_bursts_in_order_of_size():
    bursts = {40: ("z", 3), 100: ("x", 2.0), 150: ("z", 1), 200: ("y", 1.6), 260: ("z", 1.5)}
    motion = sum(
        along(axis, wave(TIME_S - at_s, 0.2, peak) * (np.abs(TIME_S - at_s - 2.5) < 2.5))
        for at_s, (axis, peak) in bursts.items()
    )
    found = run(upright(motion))["summary"]["worst_stretches"]
    assert [each["start_s"] for each in found] == pytest.approx([40, 100, 200, 260, 150], abs=2)
    assert [each["axis"] for each in found] == list("zxyzz")
    assert sum(each["share"] for each in found) == pytest.approx(1, abs=0.03)


@given(st.integers(0, 2**32), st.integers(1, 400))
def test_stretches_in_bounded_memory_are_those_of_a_full_search(seed, seconds):
    generator = np.random.default_rng(seed)
    conflict = np.cumsum(generator.normal(size=(20 * seconds, 3)), axis=0)
    state, cut = stretches.start(), generator.integers(len(conflict))
    stretches.advance(state, conflict[:cut], 0)
    stretches.advance(state, conflict[cut:], cut)
    sums = np.convolve((conflict**2).reshape(seconds, -1).sum(axis=1), np.ones(10))[:seconds]
    ends = []
    for end in np.argsort(-sums) + 1:
        ends += [end] if all(abs(end - other) >= 10 for other in ends) else []
    assert [
        each["end_s"] for each in stretches.worst_stretches(state, 1, has_causes=False)
    ] == ends[:5]


def assert_same_outlook(one, other, rel):
    assert one == {name: pytest.approx(value, rel=rel) for name, value in other.items()}


def test_the_outlook_of_a_short_ride_is_what_the_long_ride_gives():
    short, long = heave(0.2, 0.1, 5), heave(0.2, 0.1, 61, window_s=60.0)
    series, later = long["windows"]["msi_percent"], long["summary"]["outlook"]
    assert_same_outlook(short["summary"]["outlook"], later, rel=0.03)
    assert later["msi_percent_30_min"] == pytest.approx(series[29])
    assert later["msi_percent_60_min"] == pytest.approx(series[59])
    assert np.ceil(later["minutes_to_10_percent"]) == np.searchsorted(series, 10) + 1


def test_the_outlook_says_when_the_rider_has_nausea():
    short, long = heave(0.2, 0.25, 3), heave(0.2, 0.25, 31, window_s=6.0)
    later, windows = long["summary"]["outlook"], long["windows"]
    assert later["nausea_percent_30_min"] == windows["nausea_percent"][299]
    assert later["minutes_to_nausea"] == pytest.approx(
        np.searchsorted(windows["misc"], 6) / 10, abs=0.11
    )
    assert_same_outlook(short["summary"]["outlook"], later, rel=0.05)


def test_a_gentle_ride_never_reaches_10_percent():
    assert heave(0.2, 0.02, 2)["summary"]["outlook"]["minutes_to_10_percent"] is None


def test_the_interval_surrounds_the_msi_and_holds_most_held_out_points():
    summary = heave(0.2, 0.2, 5)["summary"]
    low, high = summary["msi_interval_percent"].values()
    assert 0 < low < summary["msi_percent"] < high < 100
    observed = vertical_vomiting()
    misses = probit_misses(held_out_percent(fitted(), observed), observed)
    assert 0.9 <= np.mean(misses <= fitted().interval_probits + 1e-3) < 1


@pytest.mark.parametrize(
    ("axis", "frequency_hz", "peak", "minutes", "reasons"),
    [
        ("z", 0.2, 1, 5, []),
        ("z", 0.083, 0.7, 10, []),
        ("z", 0.7, 7, 10, []),
        ("z", 1, 0, 2, []),
        ("x", 0.3, 1.5, 2, []),
        ("y", 0.3, 1.5, 2, ["lateral"]),
        ("x", 0.3, 0.5, 2, ["gentle"]),
        ("x", 0.3, 4, 2, ["amplitude"]),
        ("z", 0.04, 1, 5, ["frequency"]),
        ("z", 0.9, 3, 5, ["frequency"]),
        ("z", 2.5, 3, 1, ["frequency"]),
        ("z", 0.2, 8, 2, ["amplitude"]),
        ("z", 0.2, 1, 121, ["duration"]),
    ],
)
def test_extrapolation_and_its_reasons(axis, frequency_hz, peak, minutes, reasons):
    motion = along(axis, wave(clock(60 * minutes, 20), frequency_hz, peak))
    summary = run(upright(motion), 20)["summary"]
    assert [reason["code"] for reason in summary["extrapolation_reasons"]] == reasons
    assert summary["extrapolation"] == bool(reasons)


def test_detail_gives_the_spikes_and_beliefs_behind_the_windows():
    force = upright(along("x", 8.0 * (clock(10) >= 4.5)))
    result = run(force, window_s=0.05, detail={"start_s": 4.0, "end_s": 5.0})
    detail = result["detail"]
    assert detail["end_s"] == result["windows"]["end_s"][80:100]
    estimate = vectors(result, "acceleration")[80:100, 0]
    np.testing.assert_allclose(detail["posterior_mean"]["x"], estimate, atol=1e-4)
    assert all(np.array(detail["prior_sd"]["x"]) > detail["posterior_sd"]["x"])
    assert len(detail["afferents"]) == 128
    ahead = max(detail["afferents"][:96], key=lambda afferent: afferent["direction"][0])
    before, after = np.histogram(ahead["spike_times_s"], [4, 4.5, 5])[0]
    assert before + after == len(ahead["spike_times_s"])
    assert after > before + 15
