import json

import pytest

from api_tests.calls import EXAMPLE, predict, problem, ride
from api_tests.processes import saccule


def test_models_lists_each_stage_and_the_baselines(served):
    models = served.http.get("/v1/models").json()["models"]
    costs = {model["name"]: model["cost"] for model in models}
    assert costs["lif"] == 1 < costs["exwald"] < costs["hodgkin-huxley"]
    assert {"reniers-lif", "reniers-5", "kalman", "particle", "eliasmith"} <= costs.keys()
    ranged = [model["name"] for model in models if model["calibrated_for"]]
    assert ranged == ["conflict", "iso2631", "svc"]


def test_a_chosen_model_runs_and_warns(served):
    result = predict(served.http, ride(spiking="poisson", velocity_storage="kalman"))["result"]
    default = predict(served.http, ride())["result"]
    assert "uncalibrated_model" in [warning["code"] for warning in result["warnings"]]
    assert min(result["windows"]["posterior_sd"]["z"]) > max(
        default["windows"]["posterior_sd"]["z"]
    )


def test_choices_that_cannot_work_are_refused_with_the_cure(served):
    def refusal(request):
        return problem(served.http.post("/v1/predictions", json=request), 422)

    assert "leave noise_scale out" in refusal(ride(spiking="poisson", noise_scale=2))
    assert "options.decoder" in refusal(ride(decoder="reniers-6"))
    assert "cheaper models" in refusal(ride(7200, spiking="hodgkin-huxley"))


def test_reproduce_lists_its_experiments_and_runs_one(tmp_path):
    assert len(json.loads(saccule("reproduce", "--json").stdout)) == 7
    done = saccule("reproduce", "schneider-coding", "--json", "--plots", tmp_path)
    claims = json.loads(done.stdout)["claims"]
    assert claims["narrower_lateral"]["accepted"] == [None, 1]
    assert claims["narrower_lateral"]["ours"] < 1
    assert claims["divergence_regular_all"]["agrees"] is False
    assert claims["narrower_lateral"]["control"]["passes"] is True
    assert claims["narrower_lateral"]["counts_as"] is None
    count = json.loads(done.stdout)["count"]
    assert (count["reproduced"], count["of"]) == (1, 2)
    assert (tmp_path / "schneider-coding.png").read_bytes().startswith(b"\x89PNG")


def test_reproduce_takes_a_recording():
    done = saccule("reproduce", "schneider-coding", "--recording", EXAMPLE)
    assert (done.returncode, done.stderr) == (0, "")
    assert "vertical" in done.stdout
    assert "synthetic" not in done.stdout


@pytest.mark.parametrize(
    ("words", "cure"),
    [
        (["karmali"], "Choose from reniers-spiking"),
        (["paulin-exwald", "--recording", EXAMPLE], "run schneider-coding"),
        (["--plots", "pictures"], "Name an experiment"),
    ],
)
def test_reproduce_names_the_cure(words, cure):
    done = saccule("reproduce", *words)
    assert done.returncode == 2
    assert cure in done.stderr
