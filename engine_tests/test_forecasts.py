"""Forecasts and their gradients, on synthetic motion."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from engine_tests.rides import along, clock, named, upright, wave
from engine_tests.streams import advanced
from engine_tests.test_streams import LIMITS, RIDES, SWAY, TIME_S, TURNING, opened, piece
from saccule_engine.core.errors import InputError
from saccule_engine.core.gravity import G
from saccule_engine.live.forecast import forecast
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.source import Source


def candidate(arrays, **declared):
    return None, Source(Declared(**declared), arrays=arrays)


def begun(samples=None, ride="rate", **options):
    return advanced(opened(RIDES[ride], **options), piece(RIDES[ride], 0, samples), LIMITS)[0]


def outcomes(stream, *candidates, gradient=False):
    return forecast(stream, candidates, LIMITS, gradient=gradient)["candidates"]


def doses(stream, *candidates):
    return [each["added_dose_nat_s"] for each in outcomes(stream, *candidates)]


def held(arrays, samples):
    return {name: np.pad(series, (0, samples), "edge") for name, series in arrays.items()}


def rested(arrays, samples):
    """Of a level IMU."""
    return {
        name: np.append(series, np.full(samples, G * (name == "acceleration.z")))
        for name, series in arrays.items()
    }


def summary_after(stream, arrays, virtual=None):
    later, _ = advanced(stream, Source(Declared(), arrays=arrays, virtual=virtual), LIMITS)
    return later.close(LIMITS)["summary"]


def test_a_forecast_ranks_candidates_and_changes_nothing():
    stream = begun()
    before = stream.dump()
    gentle = TURNING | {"acceleration.y": SWAY["acceleration.y"] / 4}
    found = forecast(stream, [candidate(TURNING), candidate(gentle), candidate(TURNING)], LIMITS)
    assert (stream.dump()) == before
    assert found["kindest"] == 1
    assert found["candidates"][0] == found["candidates"][2]
    assert found["msi_percent"] == stream.close(LIMITS)["summary"]["msi_percent"]
    then = summary_after(stream, TURNING)["msi_percent"]
    assert found["candidates"][0]["msi_percent"] == pytest.approx(then, rel=0.03)


@pytest.mark.parametrize(
    ("peak", "options"),
    [
        (0.1, {}),
        (1, {}),
        (4, {}),
        (1, {"rider": {"head_offset_m": [3.0, 0, 1]}}),
        (1, {"spiking": "exwald", "velocity_storage": "kalman"}),
    ],
)
def test_the_dose_is_within_2_percent_of_the_mean_over_seeds_beyond_the_noise_at_rest(
    peak, options
):
    force = np.stack([wave(TIME_S, hz, peak) for hz in (0.13, 0.5, 0.25)], axis=1)
    plan = TURNING | named("acceleration", upright(force))
    rest = {name: 0 * series + G * (name == "acceleration.z") for name, series in plan.items()}
    foreseen, spiking = [], []
    for seed in range(8):
        stream = opened(RIDES["rate"], seed=seed, **options)
        stream = advanced(stream, Source(Declared(), arrays=rest), LIMITS)[0]
        foreseen += doses(stream, candidate(plan))
        moved, still = (summary_after(stream, rested(each, 750)) for each in (plan, rest))
        spiking.append(moved["dose_nat_s"] - still["dose_nat_s"])
    assert np.mean(foreseen) == pytest.approx(np.mean(spiking), rel=0.02)


def test_a_vr_stream_and_a_thesis_decoder_are_foreseen_too():
    stream, pose = begun(300, "camera alone"), piece(RIDES["camera alone"].virtual, 299, 300)
    turn = Rotation.from_rotvec(along("z", np.sin(np.pi * np.minimum(clock(16, 90) / 6, 1)) ** 4))
    start = Rotation.from_quat([pose.arrays[f"orientation.{axis}"][0] for axis in "xyzw"])
    game = held(pose.arrays, len(turn) - 1) | named(
        "orientation", (start * turn).as_quat(scalar_first=True)
    )
    stream = advanced(
        stream,
        Source(Declared(), virtual=Source(Declared(), arrays=held(pose.arrays, 900))),
        LIMITS,
    )[0]
    camera = Source(Declared(), arrays=game)
    later = (
        summary_after(stream, {}, camera)["dose_nat_s"]
        - stream.close(LIMITS)["summary"]["dose_nat_s"]
    )
    assert doses(stream, (None, Source(Declared(), virtual=camera))) == pytest.approx([later], 0.02)

    stream = begun(decoder="reniers-3")
    heave = TURNING | {"acceleration.z": G + wave(TIME_S, 0.2, 3)}
    later = summary_after(stream, rested(heave, 500))["dose_nat_s"]
    before = stream.close(LIMITS)["summary"]["dose_nat_s"]
    assert doses(stream, candidate(heave)) == pytest.approx([later - before], rel=0.15)


@pytest.mark.parametrize("quantity", ["acceleration", "position"])
def test_the_same_braking_costs_the_same_early_or_late(quantity):
    time_s = clock(8)

    def braking(from_s):
        slowing = -3 * np.sin(np.pi * np.clip((time_s - from_s) / 3, 0, 1)) ** 2
        if quantity == "position":
            return candidate({"position.x": np.cumsum(15 + np.cumsum(slowing) / 50) / 50})
        return candidate(named("acceleration", upright(along("x", slowing))))

    cruise = named("acceleration", upright(along("x", 0 * time_s)))
    stream = advanced(opened(RIDES["rate"]), Source(Declared(), arrays=cruise), LIMITS)[0]
    early, late = doses(stream, braking(0), braking(5))
    assert late == pytest.approx(early, rel=0.05)


def test_added_misc_is_what_the_rider_feels_a_minute_on_beyond_rest():
    rider = {"susceptibility_percentile": 90, "view": "outside"}
    stream = begun(rider=rider)
    rest = {name: 0 * series + G * (name == "acceleration.z") for name, series in TURNING.items()}
    plan = {name: np.append(series[:500], rest[name][:5]) for name, series in TURNING.items()}
    moved, still = outcomes(stream, candidate(plan), candidate(rest))
    felt = [summary_after(stream, held(a, 3000 - len(a["acceleration.z"]))) for a in (plan, rest)]
    assert moved["added_misc"] == pytest.approx(felt[0]["misc"] - felt[1]["misc"], rel=0.03)
    assert still["added_misc"] == pytest.approx(0, abs=1e-5)
    assert (
        moved["added_misc"]
        > 1.5 * outcomes(begun(rider={"view": "outside"}), candidate(plan))[0]["added_misc"]
    )


@pytest.mark.parametrize("samples", [0, 10, 600])
def test_a_candidate_may_be_in_another_form(samples):
    slow_s = clock(10.2, 10)
    sway = wave(slow_s, 0.2, 2)
    found = doses(
        begun(samples),
        candidate({name: series[:505] for name, series in SWAY.items()}),
        candidate({"acceleration.y": sway}, sample_rate_hz=10, includes_gravity=False),
        candidate({"position.y": -sway / (0.4 * np.pi) ** 2, "time_s": slow_s + 99}),
    )
    assert found == pytest.approx([found[0]] * 3, rel=0.05)
    assert found[0] > 1


def test_a_candidates_place_in_the_list_changes_neither_its_dose_nor_its_refusal():
    def sparse(time_s):
        sway = {"acceleration.y": wave(time_s, 0.2, 2), "time_s": time_s}
        return candidate(sway, includes_gravity=False)

    good = sparse(np.arange(9) * 0.6)
    assert len(set(doses(begun(), good, good))) == 1
    for bad, words in ((np.arange(2.0), "under 3 samples"), (np.arange(9) * 5.0, "Hz")):
        with pytest.raises(InputError, match=rf"candidates\[1\].*{words}"):
            doses(begun(), good, sparse(bad))


def test_a_candidate_that_lacks_the_streams_gravity_is_no_free_fall():
    with pytest.raises(InputError, match=r"candidates\[1\].*includes_gravity"):
        doses(begun(), candidate(SWAY), candidate({"acceleration.y": 0 * TIME_S}))


@settings(max_examples=60)
@given(
    seed=st.integers(0, 2**32),
    quantity=st.sampled_from(["acceleration", "position"]),
    frame=st.sampled_from(["ros", "ned", "unity", "openxr"]),
    rate_hz=st.sampled_from([2, 10, 50, 400]),
    samples_before=st.sampled_from([0, 600]),
    turns=st.booleans(),
    is_jittery=st.booleans(),
)
def test_the_gradient_matches_finite_differences(
    seed, quantity, frame, rate_hz, samples_before, turns, is_jittery
):
    generator = np.random.default_rng(seed)
    time_s = clock(generator.uniform(3, 8), rate_hz)
    time_s += is_jittery * generator.uniform(0, 0.4 / rate_hz, len(time_s))

    def smooth(peak):
        angles = 2 * np.pi * generator.uniform(0.05, 0.4, 3) * time_s[:, None]
        return peak * np.sin(angles + generator.uniform(0, 6, 3))

    values, others = smooth(3.0), {"time_s": time_s}
    if turns:
        others |= named("orientation", Rotation.from_rotvec(smooth(0.5)).as_quat(scalar_first=True))
    units = {"acceleration_unit": "ft/s^2", "position_unit": "ft", "includes_gravity": False}

    def plan(values):
        return candidate(others | named(quantity, values), frame=frame, **units)

    stream = begun(samples_before)
    by_axis = outcomes(stream, plan(values), gradient=True)[0]["gradient"]
    gradient = np.stack([by_axis[axis] for axis in "xyz"], axis=1)
    step = 0.02 if quantity == "acceleration" else 0.02 / rate_hz
    for sample in (0, generator.integers(len(values)), len(values) - 2, len(values) - 1):
        nudges = np.zeros((3, *values.shape))
        nudges[:, sample] = step * np.eye(3)
        up, down = (doses(stream, *map(plan, values + sign * nudges)) for sign in (1, -1))
        slopes = np.subtract(up, down) / (2 * step)
        rounding = 1e-7 / step  # the force is kept in single precision
        assert np.linalg.norm(slopes - gradient[sample]) <= 0.01 * np.linalg.norm(slopes) + rounding


@pytest.mark.parametrize(
    ("stream", "arrays", "words"),
    [
        ({"ride": "vr"}, RIDES["vr"].arrays, "virtual_motion"),
        ({"tilt": "eliasmith", "samples": 0}, SWAY, "eliasmith"),
        ({}, {"speed": 10 + TIME_S}, "needs acceleration or position"),
        ({}, SWAY | {"time_s": TIME_S + 7 * (TIME_S > 5)}, "no gap"),
    ],
)
def test_where_there_is_no_gradient_the_cause_is_named(stream, arrays, words):
    with pytest.raises(InputError, match=words):
        outcomes(begun(**stream), candidate(arrays), gradient=True)


def test_a_candidate_like_the_streams_own_chunks_is_read_as_if_it_were_declared():
    stream, whole = begun(), RIDES["rate"].declared.model_dump(exclude_none=True)
    assert outcomes(stream, candidate(TURNING)) == outcomes(stream, candidate(TURNING, **whole))


def test_a_candidate_in_another_unit_than_the_streams_is_told_so():
    in_g = {name: series / G for name, series in SWAY.items()}
    source = Source(Declared(sample_rate_hz=50, acceleration_unit="g"), arrays=in_g)
    stream = advanced(opened(source), piece(source, 0, None), LIMITS)[0]
    with pytest.raises(InputError, match=r"candidates\[0\]: .* looks like m/s\^2"):
        outcomes(stream, candidate(SWAY))
