"""The OpenAPI document: a client made from it works, and schemathesis finds no answer off it."""

import importlib
import io
import os
import subprocess
from pathlib import Path

from api_tests.calls import EXAMPLE, predict, ride, upload
from api_tests.processes import ROOT, SACCULE, Served

CHECKS = [
    "not_a_server_error",
    "status_code_conformance",
    "content_type_conformance",
    "response_headers_conformance",
    "response_schema_conformance",
]


def test_generated_requests_get_answers_that_the_schema_describes(tmp_path):
    # A low cap on work keeps the generated options from asking for minutes of simulation.
    with Served(tmp_path, max_work=1e5, log_level="warning") as server:
        command = [Path(SACCULE).with_name("schemathesis"), "run", ROOT / "openapi.yaml"]
        command += ["--url", server.url, "--checks", ",".join(CHECKS), "--seed", "1"]
        command += ["--max-examples", "12", "--generation-database", "none", "--no-color"]
        command += ["--suppress-health-check", "all", "--max-redirects", "0"]
        done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, timeout=300)
    assert done.returncode == 0, done.stdout + done.stderr
    assert '"message": "fault"' not in server.log.read_text()


def test_a_generated_client_sends_json_and_uploads_a_file(served, tmp_path, monkeypatch):
    tools = Path(SACCULE).parent
    monkeypatch.setenv("PATH", f"{tools}{os.pathsep}{os.environ['PATH']}")  # it runs ruff
    (tmp_path / "openapi.json").write_bytes(served.http.get("/openapi.json").content)
    command = ["openapi-python-client", "generate", "--path", "openapi.json", "--meta", "none"]
    command += ["--output-path", "generated", "--fail-on-warning"]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, ""), done.stdout
    monkeypatch.syspath_prepend(tmp_path)
    package, models, types, route = (
        importlib.import_module(f"generated{name}")
        for name in ("", ".models", ".types", ".api.predictions.create_prediction")
    )

    request = ride()
    with package.Client(served.url) as client:
        made = route.sync(client=client, body=models.PredictionRequest.from_dict(request))
        assert made.result.to_dict() == predict(served.http, request)["result"]

        expected = upload(served.http, EXAMPLE.read_bytes(), options={"seed": 7}).json()["result"]
        for name in ("ride.csv", None):
            file = types.File(io.BytesIO(EXAMPLE.read_bytes()), name)
            form = models.Upload(file=[file], options=models.Options(seed=7))
            made = route.sync(client=client, body=form)
            assert made.result.summary.to_dict() == expected["summary"]
