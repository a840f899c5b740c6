"""What the terminal says of questions, doubts and warnings. The rides are synthetic."""

import json
import math
import os
import subprocess
from pathlib import Path

import pytest

from api_tests.calls import swell, upload
from api_tests.processes import SACCULE, environment, saccule
from saccule import Client, InputError
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_service.cli_flags import READING
from saccule_service.commands.flags import in_flags
from saccule_service.commands.reading_flags import as_flags
from saccule_service.head_logs import head_logs


def table(header, rows):
    return header + "\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)


UNTIMED = table("ax,ay,az", ((0, 0, z) for z in swell(60)["acceleration"]["z"]))


def poses(turn_deg, *, is_timed=True):
    rows = ((at / 30, 0, 1.7, 0, 0, 0, turn_deg * math.sin(at / 30)) for at in range(600))
    header = "time_s,pos_x_m,pos_y_m,pos_z_m,roll_deg,pitch_deg,yaw_deg"
    return table(header, rows) if is_timed else table(header[7:], (row[1:] for row in rows))


def commands(done):
    return [line.strip() for line in done.stderr.splitlines() if line.startswith("    saccule ")]


def follow(command, folder):
    """Run it as a user would: pasted into a shell."""
    env = environment() | {"PATH": f"{Path(SACCULE).parent}{os.pathsep}{os.environ['PATH']}"}
    done = subprocess.run(["bash", "-c", command], cwd=folder, env=env, capture_output=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_each_choice_is_a_whole_command_that_gives_what_the_client_gets(served, tmp_path):
    (ride := tmp_path / "-it's a\tride.csv").write_text(UNTIMED)
    flags = ["--frame", "ros", "--includes-gravity", "--seed", 4, "--json", "--server", served.url]
    asked = saccule("predict", ".", *flags, cwd=tmp_path)
    assert asked.returncode == 1
    with Client(served.url) as client:
        with pytest.raises(InputError) as refusal:
            client.predict(ride, motion={"frame": "ros", "includes_gravity": True})
        choices = refusal.value.choices
        assert len(choices) > 1
        for command, choice in zip(commands(asked), choices, strict=True):
            assert choice["label"] in asked.stderr
            expected = client.predict(ride, motion=choice["motion"], options={"seed": 4})
            assert follow(command, tmp_path)["summary"] == expected["result"]["summary"]


def test_a_choice_about_a_camera_leaves_its_head_log_as_it_was_read(served, tmp_path):
    (tmp_path / "camera.csv").write_text(poses(30, is_timed=False))
    (tmp_path / "head.csv").write_text(poses(5))
    flags = ["--frame", "unity", "--json", "--server", served.url]
    command = commands(saccule("predict", ".", *flags, cwd=tmp_path))[0]
    result = follow(command, tmp_path)
    assert result["input"]["sample_rate_hz"] == 30
    assert f'"sample_rate_hz": {result["virtual_input"]["sample_rate_hz"]:g}' in command
    assert result["input"]["frame"] == result["virtual_input"]["frame"] == "unity"


def test_a_batchs_item_carries_its_choices(served):
    batch = upload(served.http, UNTIMED, route="/v1/batches", headers={"Prefer": "wait=60"}).json()
    assert all("sample_rate_hz" in c["motion"] for c in batch["items"][0]["error"]["choices"])


def test_what_has_no_flag_goes_as_json():
    motion = {"columns": {"time": 0}, "where": {"a=b": "1"}, "includes_gravity": False}
    DeclaredForFiles(**motion)
    assert as_flags(motion, READING) == [
        *("--column", "time=0", "--no-gravity"),
        *("--motion", '{"where": {"a=b": "1"}}'),
    ]


def test_a_doubted_ride_is_not_called_calm_and_its_pass_is_in_doubt(served, tmp_path):
    for name, step_s in (("sound.csv", 0.05), ("sparse.csv", 1)):
        rows = ((at * step_s, 0, 0, 9.81 + 0.01 * math.sin(at)) for at in range(400))
        (tmp_path / name).write_text(table("time (s),ax,ay,az", rows))
    flags = ["--fail-above", "nausea_percent=5", "--server", served.url]
    done = saccule("predict", "sound.csv", "sparse.csv", *flags, cwd=tmp_path)
    sound, sparse = " ".join(done.stdout.split()).split("sparse.csv In short")
    assert "Fewer than 1 in 100" in sound
    assert "doubt" not in sound.lower()
    assert "Fewer than 1 in 100" not in sparse
    assert "(in doubt)" in sparse
    assert "gentlest" not in sparse or "sound.csv is the gentlest" in sparse
    assert done.returncode == 0
    [remark] = done.stderr.splitlines()
    assert "sparse.csv" in remark
    assert "pass is in doubt" in remark


def test_no_horizontal_axis_is_blamed_when_forward_is_unknown(served, tmp_path):
    rows = ((at / 10, 9.81, math.sin(at / 8), 0) for at in range(300))
    (tmp_path / "phone.csv").write_text(table("t,ax,ay,az", rows))
    shown = saccule("predict", "phone.csv", "--server", served.url, cwd=tmp_path).stdout
    assert "% horizontal" in shown
    assert "% y" not in shown


def test_a_profile_is_not_saved_from_many_vehicles(tmp_path):
    rows = ((at / 10, car, at, car) for at in range(50) for car in (1, 2))
    (tmp_path / "cars.csv").write_text(table("time,vehicle_id,pos_x,pos_y", rows))
    done = saccule("predict", "cars.csv", "--save-profile", "me.json", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert not (tmp_path / "me.json").exists()


def test_a_camera_and_its_head_log_are_one_ride(served, tmp_path):
    for name in ("camera.csv", "head.csv"):
        (tmp_path / name).write_text(poses(40))
    flags = ["--virtual", "--frame", "unity", "--json", "--server", served.url]
    [line] = saccule("predict", ".", *flags, cwd=tmp_path).stdout.splitlines()
    assert json.loads(line)["summary"]["vr"]["comfort"] == "comfortable"


def test_head_logs_are_found_by_name_within_a_folder():
    names = ["a/L1Camera.csv", "a/L1Head.csv", "a/cam_2.csv", "a/head.csv", "b/camera.csv"]
    names += ["b/heading.csv", "a/campus.csv"]
    assert head_logs(names) == {"a/L1Camera.csv": "a/L1Head.csv", "a/cam_2.csv": "a/head.csv"}


@pytest.mark.parametrize(
    ("message", "shown"),
    [
        ("Set speed_unit (--speed-unit) to mph.", "Set --speed-unit to mph."),
        ("So set options.rider.self_moved to false.", "So use --passenger."),
        ("Set includes_gravity to false (--no-gravity).", "Use --no-gravity."),
        ("Set frame if that is wrong.", "Set --frame if that is wrong."),
        ("Raise options.window_s.", "Raise --window-s."),
        ("Name it in `columns`.", "Name it in --column."),
        ("The file's 'time_unit' is in the frame where it is.", None),
        ("options.rider.ratings[2] is late.", None),
    ],
)
def test_messages_name_flags_and_leave_other_words(message, shown):
    assert in_flags(message) == (shown or message)
