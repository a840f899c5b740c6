import re
import subprocess
import sys

from api_tests.processes import ROOT, environment


def test_a_short_soak():
    command = [sys.executable, "-m", "api_tests.soak", "--kills", "16", "--seed", "7"]
    done = subprocess.run(command, capture_output=True, text=True, cwd=ROOT, env=environment())
    assert done.returncode == 0, done.stdout + done.stderr
    assert "4 API, 4 Redis, 4 broker" in done.stdout
    assert len(re.findall(r": 0 wrong, \d+ answers equal", done.stdout)) == 5
