"""The recorders for game engines, on synthetic play."""

import json
import os
import shutil
import subprocess

import pytest

from api_tests.processes import ROOT, SACCULE, environment

HERE, EXAMPLES = ROOT / "api_tests/clients", ROOT / "examples"


def predicted(*arguments):
    command = [SACCULE, "predict", *arguments, "--json"]
    done = subprocess.run(command, capture_output=True, text=True, env=environment())
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def play_in_godot(folder, speed_m_s, turn_deg_s):
    settings = {
        "RECORDER": EXAMPLES / "saccule_recorder.gd",
        "FOLDER": folder,
        "HOME": folder.parent,
        "SPEED_M_S": speed_m_s,
        "TURN_DEG_S": turn_deg_s,
    }
    done = subprocess.run(
        ["godot3-server", "--fixed-fps", "72", "--script", HERE / "godot_player.gd"],
        env=os.environ | {name: str(value) for name, value in settings.items()},
        cwd=folder.parent,
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert done.returncode == 0 and "SCRIPT ERROR" not in done.stderr, done.stderr


@pytest.mark.skipif(not shutil.which("godot3-server"), reason="godot3-server is not installed")
def test_the_godot_recorder_logs_both_paths_and_a_reload_erases_nothing(tmp_path):
    folder = tmp_path / "logs"
    play_in_godot(folder, speed_m_s=3, turn_deg_s=60)
    head, camera = folder / "head.csv", folder / "camera.csv"
    assert (folder / "head-2.csv").exists() and (folder / "camera-2.csv").exists()

    both = predicted(head, "--virtual-file", camera, "--frame", "godot")
    assert both["summary"]["doubts"] == []
    assert both["summary"]["duration_s"] == pytest.approx(60, abs=0.1)
    assert abs(both["summary"]["vr"]["lag_ms"]) <= 10
    path = both["windows"]["camera_position"]
    assert (path["x"][4], path["y"][4]) == pytest.approx((15, 0), abs=0.3)
    assert path["y"][10] > 5  # it has turned left

    alone = predicted(camera, "--frame", "godot", "--includes-head")
    fms = both["summary"]["vr"]["fms_mean"]
    assert fms > 2
    assert alone["summary"]["vr"]["fms_mean"] == pytest.approx(fms, rel=0.25)


@pytest.mark.skipif(not shutil.which("mcs"), reason="mono-mcs is not installed")
def test_the_unity_recorder_keeps_an_earlier_recording(tmp_path):
    player, sources = tmp_path / "player.exe", [HERE / "UnityStandIn.cs"]
    subprocess.run(["mcs", f"-out:{player}", *sources, EXAMPLES / "SacculeRecorder.cs"], check=True)
    subprocess.run(["mono", player, tmp_path, "0"], check=True)
    first = (tmp_path / "camera.csv").read_text()
    subprocess.run(["mono", player, tmp_path, "60"], check=True)
    assert (tmp_path / "camera.csv").read_text() == first
    assert (tmp_path / "camera-2.csv").read_text() != first
    assert (tmp_path / "head-2.csv").read_text() == (tmp_path / "head.csv").read_text()
