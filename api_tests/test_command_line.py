import json
import os
import pty
import subprocess

import pytest

from api_tests.calls import EXAMPLE
from api_tests.processes import SACCULE, environment, saccule


def test_predict_prints_a_summary():
    done = saccule("predict", EXAMPLE)
    msi = json.loads(saccule("predict", EXAMPLE, "--json").stdout)["summary"]["msi_percent"]
    assert (done.returncode, done.stderr) == (0, "")
    assert f"{msi:.1f} %" in done.stdout
    assert "0:05:00" in done.stdout


def test_a_terminal_gets_a_progress_bar():
    ours, theirs = pty.openpty()
    command = [SACCULE, "predict", EXAMPLE, "--afferents", "2000"]
    env = environment() | {"TERM": "xterm"}
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=theirs, env=env):
        os.close(theirs)
        shown = b""
        try:
            while piece := os.read(ours, 4096):
                shown += piece
        except OSError:  # how Linux says that the other end has closed
            pass
    os.close(ours)
    assert b"Simulating" in shown
    assert b"%" in shown


def test_one_bad_file_fails_alone(tmp_path):
    done = saccule("predict", tmp_path / "missing.csv", EXAMPLE, "--json")
    assert done.returncode == 1
    assert "missing.csv: No such file" in done.stderr
    assert json.loads(done.stdout)["summary"]["duration_s"] == 300


def test_a_bad_flag_names_itself():
    done = saccule("predict", EXAMPLE, "--window-s", 0.07)
    assert done.returncode == 2
    assert "multiple of 0.05" in done.stderr


def test_calibrate_refits():
    assert json.loads(saccule("calibrate", "--json").stdout)["rms_error_points"]["fit"] < 7


def test_a_folder_is_ranked(tmp_path):
    (tmp_path / "swell.csv").write_bytes(EXAMPLE.read_bytes())
    (tmp_path / "parked.csv").write_text("t,az\n" + "".join(f"{t / 10},9.8\n" for t in range(50)))
    ranking = saccule("predict", tmp_path).stdout.rpartition("MSI at 60 min")[2].replace("\n", "")
    assert 0 < ranking.index("swell") < ranking.index("parked")


def test_inspect_shows_how_named_columns_are_read(tmp_path):
    (tmp_path / "bare.txt").write_text("0 0 7 1\n" * 50)
    flags = ["--column", "acceleration=0,1,3", "--sample-rate-hz", 10, "--json"]
    found = json.loads(saccule("inspect", tmp_path / "bare.txt", *flags).stdout)
    assert (found["duration_s"], found["input"]["acceleration_unit"]) == (5, "g")
    assert found["force"]["z"]["mean"] == 9.807


def test_a_build_fails_on_a_figure_over_its_limit():
    limits = ["--fail-above", "duration_s=300", "--fail-above"]
    assert saccule("predict", EXAMPLE, *limits, "msdv.z=100").returncode == 0
    done = saccule("predict", EXAMPLE, "--json", *limits, "msdv.z=1")
    assert done.returncode == 3
    assert f"msdv.z is {json.loads(done.stdout)['summary']['msdv']['z']:g}, over" in done.stderr
    assert "duration_s" not in done.stderr


@pytest.mark.parametrize(
    ("limit", "words"),
    [("msi=5", "outlook.msi_percent_60_min"), ("msi_percent=nan", "a number"), ("msdv", "msdv.x")],
)
def test_a_limit_that_could_never_fail_is_refused(limit, words):
    done = saccule("predict", EXAMPLE, "--fail-above", limit)
    assert (done.returncode, done.stdout) == (2, "")
    assert words in done.stderr
