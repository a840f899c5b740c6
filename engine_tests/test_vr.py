"""Sickness in VR, on synthetic paths. `saccule validate` holds it to people's ratings."""

import numpy as np
import orjson
import pytest
from scipy.spatial.transform import Rotation

from engine_tests.rides import codes, vectors
from saccule_engine.results.report import as_json
from saccule_engine.validation import rides
from saccule_engine.validation.rides import along, clock, posed, ride_of, sensed, sine
from saccule_engine.validation.scenes import steady, walking

TIME_S = clock(120)
NOWHERE = np.zeros((len(TIME_S), 3))
UPRIGHT = Rotation.from_rotvec(NOWHERE)


def result(head, camera, **rider):
    return orjson.loads(as_json(rides.result_of(ride_of(head, camera), rider=rider)))


def yawing(angle_rad, position=NOWHERE):
    return posed(TIME_S, position, Rotation.from_rotvec(along("z", angle_rad)))


def vr(*paths, **rider):
    return result(*paths, **rider)["summary"]["vr"]


def test_a_scene_that_follows_its_owners_head_is_comfortable():
    found = result(walking(TIME_S), walking(TIME_S))
    assert found["summary"]["vr"]["fms_peak"] < 0.1
    assert found["summary"]["vr"]["comfort"] == "comfortable"
    assert found["summary"]["vr"]["lag_ms"] == 0
    assert "self_moved_assumed" in codes(found)


@pytest.mark.parametrize("lag_ms", [20, 75, 150, 400])
def test_lag_is_measured_and_named_as_the_cause(lag_ms):
    summary = result(walking(TIME_S), walking(TIME_S - lag_ms / 1000))["summary"]
    assert summary["vr"]["lag_ms"] == pytest.approx(lag_ms, abs=5)
    assert summary["vr"]["share_by_cause"]["lag"] > 0.85
    assert summary["worst_stretches"][0]["cause"] == "lag"


def test_lag_is_found_under_a_players_turning_and_not_blamed_for_it():
    look = sine(TIME_S, 0.3, 0.2)
    stick = np.cumsum(2.0 * (TIME_S // 3 % 4 == 0)) / rides.RATE_HZ
    found = vr(yawing(look), yawing(sine(TIME_S - 0.1, 0.3, 0.2) + stick))
    assert found["lag_ms"] == pytest.approx(100, abs=30)
    assert found["share_by_cause"]["turning"] > 0.9


def test_there_is_no_lag_to_give_for_a_still_head_or_a_scene_that_ignores_it():
    assert vr(None, yawing(TIME_S))["lag_ms"] is None
    assert vr(walking(TIME_S), yawing(0 * TIME_S))["lag_ms"] is None


def test_the_worst_stretches_say_when_and_why():
    turn = np.cumsum(0.6 * (np.abs(TIME_S - 25) < 4)) / rides.RATE_HZ
    envelope = np.exp(-(((TIME_S - 85) / 4) ** 2))
    found = result(None, yawing(turn, along("z", envelope * sine(TIME_S, 0.25, 4.0))))["summary"]
    worst = sorted(found["worst_stretches"][:2], key=lambda each: each["start_s"])
    assert [each["cause"] for each in worst] == ["turning", "acceleration"]
    assert [each["start_s"] for each in worst] == pytest.approx([20, 81], abs=2)
    assert sum(found["vr"]["share_by_cause"].values()) == pytest.approx(1)


def test_fms_follows_the_moment_and_the_summary_sums_it_up():
    found = result(None, yawing(2 * np.minimum(TIME_S, 60)))
    fms, summary = np.array(found["windows"]["fms"]), found["summary"]["vr"]
    assert fms[-1] < fms[59] / 4
    assert (summary["fms_mean"], summary["fms_peak"]) == pytest.approx(
        (fms.mean(), fms.max()), 0.03
    )


@pytest.mark.parametrize(
    ("deg_s", "comfort"), [(3, "comfortable"), (20, "moderate"), (120, "intense")]
)
def test_the_comfort_classes(deg_s, comfort):
    assert vr(None, yawing(np.radians(deg_s) * TIME_S))["comfort"] == comfort


def test_a_passenger_in_a_headset_has_both_kinds():
    car = sensed(TIME_S, along("x", sine(TIME_S, 0.3, 1.0)), UPRIGHT)
    game = yawing(0.7 * TIME_S)
    both, unseen, unfelt = (
        result(*paths, self_moved=False)["summary"]
        for paths in ((car, game), (car, None), (None, game))
    )
    assert both["dose_nat_s"] == pytest.approx(unseen["dose_nat_s"] + unfelt["dose_nat_s"], 0.02)
    assert both["misc"] > max(unseen["misc"], unfelt["misc"])
    seen_alone = both["dose_nat_s"] - unseen["dose_nat_s"]
    assert result(car, game)["summary"]["dose_nat_s"] == pytest.approx(seen_alone, 0.05)


def test_a_long_passive_turn_fades_from_the_canals_and_so_comes_to_be_a_conflict():
    turning = yawing(0.5 * TIME_S)
    assert vr(turning, turning, self_moved=False)["fms_peak"] > 3
    assert vr(turning, turning)["fms_peak"] < 0.1


def test_the_rider_counts_in_vr_too():
    game = yawing(TIME_S)
    profile = result(None, game, ratings=[{"time_s": 110, "misc": 2}])["summary"]["rider_profile"]
    hardy, anyone, rated = (
        result(None, game, **rider)["summary"]
        for rider in ({"susceptibility_percentile": 10}, {}, {"profile": profile})
    )
    assert hardy["misc"] < anyone["misc"] < rated["misc"]
    assert hardy["vr"]["fms_mean"] < anyone["vr"]["fms_mean"] < rated["vr"]["fms_mean"]


def test_steady_travel_is_named_as_the_cause():
    summary = result(None, steady(120, 3.0))["summary"]
    assert summary["vr"]["share_by_cause"]["travel"] > 0.99
    assert summary["worst_stretches"][0]["cause"] == "travel"


def test_a_passenger_in_a_still_scene_sees_no_travel():
    assert vr(steady(120, 20.0), steady(120, 0.0), self_moved=False)["fms_peak"] < 0.1


@pytest.mark.parametrize("afferents", [16, 128])
def test_the_neurons_noise_at_rest_sickens_nobody(afferents):
    summary = rides.result_of(ride_of(None, steady(600, 0.0)), afferents=afferents)["summary"]
    assert summary["outlook"]["nausea_percent_120_min"] < 0.01
    assert summary["vr"]["fms_peak"] < 0.01


def test_the_cameras_path_comes_back_with_the_windows():
    position = along("x", 2 * TIME_S) + along("y", sine(TIME_S, 0.02, 5.0)) + 7
    found = vectors(result(None, yawing(0 * TIME_S, position)), "camera_position")
    np.testing.assert_allclose(found[:-1], position[rides.RATE_HZ :: rides.RATE_HZ] - 7, atol=0.1)
