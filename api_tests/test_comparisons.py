"""Comparisons and places through the API, the client and the terminal. The rides are synthetic."""

import csv
import io
import json
import math
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from api_tests.calls import WAIT, problem, swell
from api_tests.processes import saccule
from saccule import Client, InputError, Local


def write_variant(folder, scale, peaks=(1.0, 1.3, 1.6, 1.9)):
    folder.mkdir()
    for number, peak in enumerate(peaks):
        z = swell(30, peak=scale * peak)["acceleration"]["z"]
        rows = "".join(f"{at / 10},0,0,{value}\n" for at, value in enumerate(z))
        (folder / f"route{number}.csv").write_text("t,ax,ay,az\n" + rows)
    return folder


def bends(seconds=40, rate_hz=5):
    """East at 15 m/s, swinging 10 m to either side."""
    time_s = [at / rate_hz for at in range(seconds * rate_hz)]
    return {
        "time_s": time_s,
        "latitude_deg": [50 + 10 * math.sin(0.4 * t) / 111_200 for t in time_s],
        "longitude_deg": [8 + 15 * t / 71_500 for t in time_s],
    }


def test_a_batch_compares_its_groups_and_lists_a_bad_item(http):
    items = [
        {"group": group, "pair": f"road {peak}", "motion": swell(peak=scale * peak)}
        for group, scale in (("old", 1), ("=new", 0.6))
        for peak in (1, 1.5, 2)
    ]
    items.append({"name": "typo", "group": "=new", "pair": "road 3", "motion": {"rate": 1}})
    batch = http.post("/v1/batches", json={"items": items}, headers=WAIT).json()
    assert [(i["group"], i["pair"]) for i in batch["items"]] == [
        (i["group"], i["pair"]) for i in items
    ]
    url = f"/v1/batches/{batch['id']}"
    found = http.get(f"{url}/comparison").json()
    assert found["verdict"].startswith("=new is less sickening on 3 of 3 journeys")
    assert [(ride["name"], ride["group"]) for ride in found["left_out"]] == [("typo", "=new")]
    assert http.post("/v1/comparisons", json={"items": batch["items"]}).json() == found

    old, new = http.get(f"{url}/comparison", params={"field": "msdv.z"}).json()["groups"]
    assert new["mean"] == pytest.approx(0.6 * old["mean"], 0.01)
    assert new["low"] < new["difference"] < new["high"] < 0
    assert "msdv.z" in problem(http.get(f"{url}/comparison?field=msdv"), 422)
    problem(http.get("/v1/batches/absent/comparison"), 404)

    rows = list(csv.DictReader(io.StringIO(http.get(f"{url}/summary.csv?order=ranking").text)))
    assert [row["name"] for row in rows] == [ride["name"] for ride in found["ranking"]] + ["typo"]
    assert rows[-1]["group"] == "'=new"


@pytest.mark.parametrize(
    "body", [{}, {"items": []}, {"items": [{"name": 1}]}, {"items": [{"name": "a"}], "field": "x"}]
)
def test_a_bad_comparison_is_refused(served, body):
    problem(served.http.post("/v1/comparisons", json=body), 422)


def test_the_client_local_and_the_terminal_agree(served, tmp_path):
    folders = write_variant(tmp_path / "A", 1), write_variant(tmp_path / "B", 0.7)
    with Client(served.url) as client, Local() as local:
        remote, own = (model.compare(model.batch(*folders)) for model in (client, local))
    done = saccule("compare", *folders, "--json", "--fail-if-worse", "--server", served.url)
    assert (done.returncode, done.stderr) == (0, "")
    assert json.loads(done.stdout) == remote == own
    assert [ride["pair"] for ride in own["ranking"][:2]] == ["route3", "route2"]


def test_a_worse_variant_fails_a_build_and_a_bad_ride_is_listed(served, tmp_path):
    write_variant(tmp_path / "main", 0.7)
    (write_variant(tmp_path / "branch", 1) / "route9.csv").write_text("")
    flags = ["--fail-if-worse", "--server", served.url, "--report", "both.html"]
    done = saccule("compare", "main", "branch", *flags, cwd=tmp_path)
    assert done.returncode == 3
    assert done.stdout.startswith("branch is more sickening on 4 of 4 journeys")
    for words in ("Travel time", "Peak jerk", "dose agrees", "Left out: branch/route9.csv"):
        assert words in done.stdout
    assert (tmp_path / "both.html").exists()

    few = saccule("compare", "main/route0.csv", "branch/route0.csv", *flags[:3], cwd=tmp_path)
    assert few.returncode == 0
    assert "cannot tell whether branch/route0 differs from main/route0" in few.stdout
    assert "too few rides" in few.stderr


def test_a_vr_level_that_turns_faster_fails_a_build(served, tmp_path):
    for name, scale in (("old", 1), ("new", 2)):
        (tmp_path / name).mkdir()
        for peak in (20, 25, 30):
            yaw = (scale * peak * math.sin(at / 30) for at in range(600))
            rows = "".join(f"{at / 30},0,1.7,0,0,0,{each}\n" for at, each in enumerate(yaw))
            header = "time_s,pos_x_m,pos_y_m,pos_z_m,roll_deg,pitch_deg,yaw_deg\n"
            (tmp_path / name / f"play{peak}.csv").write_text(header + rows)
    flags = ["--virtual", "--frame", "unity", "--fail-if-worse", "--server", served.url, "--json"]
    done = saccule("compare", "old", "new", *flags, cwd=tmp_path)
    assert (done.returncode, json.loads(done.stdout)["field"]) == (3, "vr.fms_mean")


def test_two_controllers_in_a_real_sumo(served, tmp_path):
    programs = Path(sys.executable).parent
    sumo, netgenerate = (shutil.which(name, path=programs) for name in ("sumo", "netgenerate"))
    if not (sumo and netgenerate):
        pytest.skip("eclipse-sumo is not installed")

    def run(program, words):
        subprocess.run([program, *words.split()], cwd=tmp_path, check=True, capture_output=True)

    run(netgenerate, "--grid --grid.number 4 --grid.length 120 -o town.net.xml")
    ends = ["A0B0 D2D3", "A3A2 C0D0", "D0D1 B3A3", "B0B1 C3D3", "D3C3 A1A0", "A1B1 D1D0"]
    trips = "".join(
        f'<trip id="car{at}" type="car" depart="{20 * at}" from="{edges[:4]}" to="{edges[5:]}"/>'
        for at, edges in enumerate(ends)
    )
    for name, limits in (("brisk", 'accel="2.6" decel="4.5"'), ("soft", 'accel="0.7" decel="0.9"')):
        kind = f'<vType id="car" {limits} sigma="0" speedDev="0"/>'
        (tmp_path / "trips.xml").write_text(f"<routes>{kind}{trips}</routes>")
        run(
            sumo, f"-n town.net.xml -r trips.xml --step-length 0.1 --fcd-output {name}.xml -X never"
        )

    done = saccule(
        "compare", "brisk.xml", "soft.xml", "--json", "--server", served.url, cwd=tmp_path
    )
    assert done.returncode == 0, done.stderr
    found = json.loads(done.stdout)
    assert found["verdict"].startswith("soft is less sickening on 6 of 6 journeys")
    assert {ride["pair"] for ride in found["ranking"]} == {f"car{at}" for at in range(6)}
    figures = found["groups"][1]["figures"]
    assert (
        figures["duration_s"]["low"] > 0 > figures["kinematics.rms_acceleration_m_s2.total"]["high"]
    )

    with Client(served.url) as client:
        batch = client.batch(tmp_path / "brisk.xml", tmp_path / "soft.xml")
        assert client.compare(batch)["groups"] == found["groups"]
        place = client.get(batch["items"][0]["id"])["result"]["windows"]["place"]
    assert math.dist((place["x"][-1], place["y"][-1]), (360, 360)) < 15  # the junction D3


def test_a_path_comes_as_geojson_and_in_the_table(served, tmp_path):
    with Client(served.url) as client, Local() as local:
        prediction = client.predict(motion=bends())
        collection = client.geojson(prediction)
        assert local.geojson(local.predict(motion=bends())) == collection
        with pytest.raises(InputError, match="no places"):
            client.geojson(client.predict(motion=swell()))
    url = f"/v1/predictions/{prediction['id']}/windows"
    assert served.http.get(f"{url}.geojson").headers["content-type"] == "application/geo+json"
    rows = list(csv.DictReader(io.StringIO(served.http.get(f"{url}.csv").text)))
    lines = [feature["geometry"]["coordinates"] for feature in collection["features"]]
    assert lines[0][0] == [8, 50]
    assert [line[1] for line in lines] == [
        [float(row["place_longitude_deg"]), float(row["place_latitude_deg"])] for row in rows
    ]
    assert str(lines[9][1][0]) not in served.log.read_text()

    rows = "".join(",".join(map(str, row)) + "\n" for row in zip(*bends().values(), strict=True))
    (tmp_path / "bends.csv").write_text("time_s,latitude,longitude\n" + rows)
    flags = ["--geojson", "map.geojson", "--server", served.url]
    assert "Their places" in saccule("predict", "bends.csv", *flags, cwd=tmp_path).stdout
    written = json.loads((tmp_path / "map.geojson").read_text())["features"]
    assert [feature["geometry"]["coordinates"] for feature in written] == lines
    assert written[0]["properties"]["ride"] == "bends.csv"


def test_a_ride_of_many_time_slices_keeps_its_places(served):
    request = {"motion": bends(350, 2), "options": {"afferents": 4000, "window_s": 7}}
    result = served.http.post("/v1/predictions", json=request, headers=WAIT).json()["result"]
    for end_s, longitude in zip(
        result["windows"]["end_s"][:-1], result["windows"]["place"]["longitude_deg"], strict=False
    ):
        assert longitude == pytest.approx(8 + 15 * end_s / 71_500, abs=1e-7)
    for stretch in result["summary"]["worst_stretches"]:
        expected = 8 + 15 * (stretch["end_s"] - 5) / 71_500
        assert stretch["place"]["longitude_deg"] == pytest.approx(expected, abs=1e-7)


def osrm_answer():
    """Two ways east for 2 km: one winds, and one is nearly straight."""

    def route(swing_m):
        along = range(0, 2001, 10)
        points = [[8 + x / 71_500, 50 + swing_m * math.sin(x / 50) / 111_200] for x in along]
        return {"geometry": {"type": "LineString", "coordinates": points}, "legs": []}

    return json.dumps({"code": "Ok", "routes": [route(25), route(0.5)]})


def test_a_routers_alternatives_and_driving_styles_are_compared(served, tmp_path):
    (tmp_path / "answer.json").write_text(osrm_answer())
    flags = ["answer.json", "--json", "--server", served.url]
    found = json.loads(saccule("compare", *flags, cwd=tmp_path).stdout)
    assert found["verdict"].startswith("route 2 is less sickening than route 1 on this one simul")
    assert any("traffic" in note for note in found["notes"])
    with Client(served.url) as client:
        assert client.compare(client.batch(tmp_path / "answer.json")) == found

    flags += ["--route", 1, "--style", "brisk", "--style", "gentle"]
    gentle = json.loads(saccule("compare", *flags, cwd=tmp_path).stdout)["groups"][1]
    assert (gentle["name"], gentle["is_paired"]) == ("gentle", True)
    assert gentle["difference"] < 0 < gentle["figures"]["duration_s"]["difference"]
    assert "longer" in gentle["notes"][0]
