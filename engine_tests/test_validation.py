"""`saccule validate`: the whole spiking pipeline against the human data."""

import json

import pytest

from api_tests.processes import saccule
from saccule_engine.sickness.constants import CALIBRATION_FILE


@pytest.fixture(scope="module")
def validated(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plots")
    done = saccule("validate", "--json", "--plots", folder)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout), folder


def test_the_spiking_pipeline_is_within_7_points_of_the_human_data(validated):
    report, _ = validated
    assert len(report["points"]) == 36
    assert report["rms_error_points"]["saccule"] < 7.0


def test_held_out_errors_from_spikes_are_those_of_the_closed_form(validated):
    errors = validated[0]["rms_error_points"]
    closed_form = json.loads(CALIBRATION_FILE.read_text())["rms_error_points"]
    for name in ("held_out", "held_out_without_prior"):
        assert errors[f"saccule_{name}"] == pytest.approx(closed_form[name], abs=0.2)


@pytest.mark.parametrize(("model", "known"), [("mccauley", 6.0), ("svc", 9.1), ("iso2631", 10.1)])
def test_the_baselines_have_their_known_errors(validated, model, known):
    assert validated[0]["rms_error_points"][model] == pytest.approx(known, abs=0.3)


def test_both_pictures_are_drawn(validated):
    pictures = sorted(validated[1].iterdir())
    assert [path.stem for path in pictures] == ["msi_surface", "predicted_against_observed"]
    assert all(path.read_bytes().startswith(b"\x89PNG") for path in pictures)
