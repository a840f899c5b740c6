import csv
import json
import re
import shutil
import subprocess
import sys

import pytest

from api_tests.clients.inputs import KEY, write_rides
from api_tests.processes import ROOT, SACCULE, environment
from engine_tests.bags import imu, write_bag
from saccule import Client

EXAMPLES = ROOT / "examples"
TWO_IMUS = {"/front": imu(), "/rear": imu()}


def run(script, server, *arguments):
    command = [sys.executable, EXAMPLES / script, "--server", server.url, *arguments]
    return subprocess.run(command, capture_output=True, text=True, env=environment(), timeout=300)


def final_dose(done):
    assert done.returncode == 0, done.stderr
    return float(re.search(r"the dose is ([\d.]+)", done.stdout)[1])


@pytest.mark.skipif(not shutil.which("curl"), reason="curl is not installed")
def test_curl(keyed):
    command = [EXAMPLES / "curl.sh", keyed.url]
    said = subprocess.check_output(command, text=True, env=environment(api_key=KEY))
    short, location, whole, windows, _ = (
        step.strip().splitlines()[1:] for step in said.split("\n# ")
    )
    assert json.loads(*short)["result"]["summary"]["duration_s"] == 2
    msi = json.loads(*whole)["result"]["summary"]["msi_percent"]
    assert float(list(csv.DictReader(windows))[4]["msi_percent"]) == pytest.approx(msi)
    assert keyed.http.get(*location, headers={"Authorization": f"Bearer {KEY}"}).status_code == 404


def test_the_vehicle_keeps_to_its_budget_and_gets_the_dose_that_was_forecast(served):
    done = run("vehicle_loop.py", served, "--budget", "2")
    total, choices = final_dose(done), {}
    for line in done.stdout.splitlines()[:-1]:
        offers = {time: float(dose) for time, dose in re.findall(r"([\d.]+) s: ([\d.]+)", line)}
        taken = re.search(r"Taking ([\d.]+) s", line)[1]
        assert taken == next(time for time, dose in offers.items() if dose <= 2)
        choices[taken] = offers[taken]
    assert len(choices) == 3
    assert total == pytest.approx(sum(choices.values()), rel=0.05)


@pytest.mark.parametrize("kind", ["ros1", "MCAP"])
def test_a_replayed_bag_gives_the_dose_of_the_whole_bag(served, tmp_path, kind):
    write_bag(tmp_path, TWO_IMUS, kind)
    (bag,) = tmp_path.iterdir()
    with Client(served.url) as client:
        whole = client.predict(bag, motion={"topic": "/rear"})["result"]["summary"]["dose_nat_s"]
    done = run("replay_bag.py", served, bag, "--topic", "/rear", "--speed", "0")
    assert whole > 0.1
    assert final_dose(done) == pytest.approx(whole, rel=0.05)


def test_a_bag_with_two_imus_lists_them(served, tmp_path):
    write_bag(tmp_path, TWO_IMUS)
    done = run("replay_bag.py", served, tmp_path / "a.bag")
    assert done.returncode == 1
    assert "['/front', '/rear']. Name one by --topic" in done.stderr


def test_a_folder_is_ranked(served, tmp_path):
    done = run("rank_rides.py", served, write_rides(tmp_path / "rides"))
    assert re.findall(r"(\w+)\.csv", done.stdout) == ["rough", "calm"]
    assert done.returncode == 1
    assert "nameless.csv': No header says" in done.stderr


def test_the_warning_comes_minutes_before_nausea_and_the_profile_is_kept(served, tmp_path):
    profile, counts = tmp_path / "rider.json", []
    for _ in range(2):
        done = run("warn_before_nausea.py", served, "--profile", profile)
        assert done.returncode == 0, done.stderr
        # The made-up rider first says 6 at 20 min.
        assert 10 <= float(re.search(r"Warning at ([\d.]+) min", done.stdout)[1]) <= 17
        counts.append(json.loads(profile.read_text())["ratings"])
    assert counts[1] == counts[0] + done.stdout.count("said")


def test_the_mpc_is_no_worse_than_a_jerk_penalty_at_equal_tracking_error(served, tmp_path):
    picture = tmp_path / "follow.png"
    done = run("follow_a_leader.py", served, "--minutes", "3", "--picture", picture)
    assert done.returncode == 0, done.stderr
    found = re.findall(r"gap error ([\d.]+) m.*dose ([\d.]+) nat s", done.stdout)
    (jerk_error, jerk_dose), (own_error, own_dose) = (map(float, each) for each in found)
    assert own_error == pytest.approx(jerk_error, abs=0.02)
    assert 1 < own_dose < 1.02 * jerk_dose
    assert picture.read_bytes().startswith(b"\x89PNG")


@pytest.mark.skipif(not shutil.which("mcs"), reason="mono-mcs is not installed")
def test_the_unity_recorder_fails_a_build_on_a_smooth_turn_but_not_on_looking_about(tmp_path):
    player, stand_in = tmp_path / "player.exe", ROOT / "api_tests/clients/UnityStandIn.cs"
    subprocess.run(["mcs", f"-out:{player}", stand_in, EXAMPLES / "SacculeRecorder.cs"], check=True)
    for rig_deg_s, status in ((0, 0), (60, 3)):
        (folder := tmp_path / str(rig_deg_s)).mkdir()
        head, camera = folder / "head.csv", folder / "camera.csv"
        subprocess.run(["mono", player, folder, str(rig_deg_s)], check=True)
        flags = ["--frame", "unity", "--fail-above", "vr.fms_mean=2", "--json"]
        command = [SACCULE, "predict", head, "--virtual-file", camera, *flags]
        done = subprocess.run(command, capture_output=True, text=True, env=environment())
        assert done.returncode == status, done.stderr
    result = json.loads(done.stdout)
    assert result["summary"]["vr"]["share_by_cause"]["turning"] > 0.9
    assert result["warnings"] == []


# 20 s of made-up poses at 60 Hz: a still head, and a camera that sways by `swayM`.
PLAY = """async ({ server, apiKey, swayM }) => {
    const { PoseStream, showFms } = await import("/webxr_stream.js");
    const orientation = new DOMPoint(0, 0, 0, 1);
    const pose = (x) => ({ transform: { position: new DOMPoint(x, 1.6, 0), orientation } });
    const [ends, output] = [[], document.createElement("output")];
    const onUpdate = (update) => (ends.push(...update.windows.end_s), showFms(output)(update));
    const stream = await PoseStream.open(server, { apiKey, onUpdate });
    for (let frame = 0; frame < 1200; frame++) {
        const [timeS, isTracked] = [frame / 60, frame !== 500];
        const camera = pose(swayM * Math.sin(timeS));
        stream.add(5000 + 1000 * timeS, isTracked ? pose(0) : null, camera);
        if (frame % 30 === 0) await new Promise((resolve) => setTimeout(resolve, 10));
    }
    const last = await stream.close();
    return { ...last, shown: output.textContent, ends: [...ends, ...last.windows.end_s] };
}"""


def test_webxr_poses_stream_from_another_origin_over_a_flaky_network(tab, keyed, site):
    def lose_the_answer(route):
        route.fetch()
        route.abort()

    tab.goto(site)
    tab.route("**/chunks/1", lose_the_answer, times=1)
    swaying, still = (
        tab.evaluate(PLAY, {"server": keyed.url, "apiKey": KEY, "swayM": sway}) for sway in (1, 0)
    )
    assert swaying["ends"] == still["ends"] == list(range(1, 21))
    assert swaying["virtual_input"]["samples"] == 1199
    assert swaying["summary"]["dose_share"]["by_axis"]["y"] > 0.9  # WebXR's x is to the right
    assert swaying["summary"]["dose_nat_s"] > 100 * still["summary"]["dose_nat_s"]
    shown = [float(re.match(r"FMS ([\d.]+) of 20", each["shown"])[1]) for each in (swaying, still)]
    assert shown == pytest.approx([swaying["windows"]["fms"][-1], 0], abs=0.2)
    assert shown[0] > shown[1] + 0.2
    with pytest.raises(Exception, match="API key is missing or unknown"):
        tab.evaluate(PLAY, {"server": keyed.url, "apiKey": "wrong", "swayM": 0})
