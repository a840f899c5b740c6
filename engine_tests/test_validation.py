"""`saccule validate`: the whole spiking pipeline against the human data."""

import json

import pytest

from api_tests.processes import saccule
from engine_tests.rides import SHARED, shared
from saccule_engine.sickness.constants import CALIBRATION_FILE


@pytest.fixture(scope="module")
def validated(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plots")
    data = ["--data", SHARED / "people"] if SHARED.exists() else []
    done = saccule("validate", "--json", "--plots", folder, *data)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout), folder


def test_the_spiking_pipeline_is_within_6_points_of_the_human_data(validated):
    report, _ = validated
    assert len(report["points"]) == 36
    assert report["rms_error_points"]["saccule"] <= 6.0
    assert report["rms_error_points"]["saccule_held_out"] < 9


def test_held_out_errors_from_spikes_are_those_of_the_closed_form(validated):
    errors = validated[0]["rms_error_points"]
    closed_form = json.loads(CALIBRATION_FILE.read_text())["rms_error_points"]
    for name in ("held_out", "held_out_without_prior"):
        assert errors[f"saccule_{name}"] == pytest.approx(closed_form[name], abs=0.2)


@pytest.mark.parametrize(("model", "known"), [("mccauley", 6.0), ("svc", 9.1), ("iso2631", 10.1)])
def test_the_baselines_have_their_known_errors(validated, model, known):
    assert validated[0]["rms_error_points"][model] == pytest.approx(known, abs=0.3)


def values(validated):
    parts = [validated[0][part] for part in ("cars", "ships", "vr")]
    return {name: each["value"] for part in parts for name, each in part.items()}


GOALS = {
    "fore_aft_nausea": (0, 12),
    "rest": (0, 1 / 3),
    "orders": (14, 15),
    "vomiting_gap": (1.0, 1.2),
    "slow_sway": (0.4, 1),
    **{f"golding_{hz}_hz": (at - 3, at + 3) for hz, at in {0.1: 18, 0.2: 11.2, 0.4: 20.2}.items()},
    "brief": (0, 0.1),
    "still": (0, 0.1),
    "walking": (0, 2),
    "walking_late": (0.5, 20),
    "worst_hz": (0.2, 0.4),
    "travel_1.4": (1.5, 4),
    "game_growth": (1.5, 2.5),
    "game_nausea": (10, 30),
    "game_vomiting": (0, 4),
    "player_lag_ms": (-10, 10),
}
GOALS_WITH_DATA = {
    "misc_known": (0, 1.2),
    "misc_live": (0, 1.1),
    **{f"interval_{known}": (85, 95) for known in ("anyone", "known", "live")},
    "bus_nausea": (5, 30),
    "highway_nausea": (3, 25),
    "train_nausea": (0, 2),
    "bus_vomiting": (0, 3),
    **{f"{ride}_vomiting": (0, 6) for ride in ("highway", "train")},
    "bus_view": (1.8, 4),
    "clips": (0.85, 1),
    "ride": (0, 0.7),
    "ride_held_out": (0, 0.9),
    "ride_vomiting": (0, 2),
    "godot_standing_alone": (0, 1),
    "quest_2": (0, 2),
    "quest_pro": (0, 2),
}


@pytest.mark.parametrize("name", GOALS | GOALS_WITH_DATA)
def test_a_figure_meets_its_goal(validated, name):
    if name in GOALS_WITH_DATA:
        shared("people")
    low, high = (GOALS | GOALS_WITH_DATA)[name]
    assert low <= values(validated)[name] <= high


def test_vomiting_goes_on_growing_for_hours(validated):
    found = values(validated)
    assert found["heave_6_h"] >= 1.2 * found["heave_1_h"]


def test_goldings_frequencies_rank_as_published(validated):
    found = values(validated)
    assert found["golding_0.2_hz"] < found["golding_0.1_hz"] <= found["golding_0.4_hz"]


def test_each_study_is_also_scored_by_a_fit_that_has_not_seen_it(validated):
    measured = [each for each in validated[0]["left_out"] if each["unit"]]
    assert len(measured) == 6
    assert all(each["held_out"]["rms_error"] > each["fit"]["rms_error"] for each in measured)


def test_seen_motions_rank_as_published(validated):
    found = values(validated)
    assert found["yaw_0"] < found["yaw_15"] < found["yaw_30"] < found["yaw_60"]
    swings = [found[f"swing_{name}"] for name in ("pitch", "yaw", "roll")]
    assert max(swings) < 2 * min(swings)
    assert 0.3 < found["snap_turns"] / found["yaw_30"] < 0.8
    assert found["pitch_and_roll"] > found["pitch"]
    assert found["travel_1.4"] < found["travel_3"] < found["travel_10"]
    assert found["yaw_288"] <= 1.25 * found["yaw_72"]
    assert found["player_snaps_150"] == pytest.approx(found["player_snaps_0"], rel=0.3)
    assert found["player_snaps_150"] < found["player_smooth"]


def test_play_recorded_in_godot_is_scored_alike_from_one_log_and_from_two(validated):
    shared("telemetry/gameplay")
    found = values(validated)
    smooth, snaps, eased = (
        found[f"godot_{name}_turns"] for name in ("smooth", "snap", "eased_snap")
    )
    assert eased == pytest.approx(snaps, rel=0.3)
    assert max(snaps, eased) < smooth
    assert found["godot_smooth_turns_alone"] == pytest.approx(smooth, rel=0.4)


def test_the_pictures_are_drawn(validated):
    pictures = sorted(validated[1].iterdir())
    assert len(pictures) == (4 if SHARED.exists() else 2)
    assert all(path.read_bytes().startswith(b"\x89PNG") for path in pictures)


def test_a_folder_without_the_ratings_is_explained(tmp_path):
    done = saccule("calibrate", "--data", tmp_path)
    assert done.returncode == 2
    assert "must hold fore_aft/" in done.stderr
