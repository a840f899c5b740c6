"""schemathesis against openapi.yaml: no 5xx, and no answer off the schema."""

import subprocess
from pathlib import Path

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
