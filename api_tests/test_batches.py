import csv
import io
import json
import math
import zipfile

from api_tests.calls import EXAMPLE, WAIT, problem, ride, slow_ride, swell, under_way, upload
from api_tests.processes import saccule
from saccule import Local


def table(http, batch):
    text = http.get(f"/v1/batches/{batch['id']}/summary.csv").text
    return list(csv.DictReader(io.StringIO(text)))


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def test_items_are_ranked_and_a_bad_one_fails_alone(http):
    items = [
        {"name": "calm", "motion": swell(peak=0.3)},
        {"name": "typo", "motion": swell() | {"rate": 1}},
        {"name": "rough", "motion": swell(peak=2)},
        {"name": "ragged", "motion": swell() | {"time_s": [0]}},
        {"motion": swell() | {"acceleration_unit": "g"}},
        {"name": "calm again", "motion": swell(peak=0.3)},
    ]
    request = {"items": items, "options": ride()["options"]}
    accepted = http.post("/v1/batches", json=request)
    assert accepted.status_code == 202
    url = accepted.headers["location"]
    batch = http.get(url, headers=WAIT).json()
    assert (batch["status"], batch["progress"], batch["counts"]["failed"]) == ("succeeded", 1, 3)
    codes = [item["error"] and item["error"]["code"] for item in batch["items"]]
    assert codes == [None, "invalid_request", None, "ragged", "wrong_unit", None]
    assert batch["items"][5]["cached"]

    rows = table(http, batch)
    assert [row["name"] for row in rows] == [
        "rough",
        "calm",
        "calm again",
        "typo",
        "ragged",
        "item 4",
    ]
    assert [row["rank"] for row in rows] == ["1", "2", "3", "", "", ""]
    rough = http.get(f"/v1/predictions/{rows[0]['id']}").json()["result"]
    assert float(rows[0]["msi_percent"]) == rough["summary"]["msi_percent"]
    assert batch["items"][2]["result"]["summary"] == rough["summary"]

    page = http.get(url, params={"offset": 2, "limit": 3}).json()
    assert (page["items"], page["next_offset"]) == (batch["items"][2:5], 5)
    assert http.post("/v1/batches", json=request, headers=WAIT).json()["items"][0]["cached"]


def test_files_and_zips_are_grouped_into_rides(http):
    example = EXAMPLE.read_bytes()
    steps = [f"{step / 10}" for step in range(50)]
    accel = "t,ax,ay,az\n" + "".join(f"{t},0,0,9.8\n" for t in steps)
    gyro = "t,gyro_x,gyro_y,gyro_z\n" + "".join(f"{t},0,0,0.1\n" for t in steps)
    export = {"Accelerometer.csv": accel, "Metadata.csv": "a,b\n", "Battery.csv": "a\n1\n"}
    phone = zipped(export)
    folder = {"bus_accel.csv": accel, "bus_gyro.csv": gyro, "car.csv": example, "phone.zip": phone}
    folder |= {f"tram/{name}": content for name, content in export.items()}
    one_zip = upload(http, zipped(folder), route="/v1/batches", name="all.zip", headers=WAIT).json()
    assert [item["name"] for item in one_zip["items"]] == [
        "bus_accel.csv (+1)",
        "car.csv",
        "phone.zip",
        "tram/Accelerometer.csv (+2)",
    ]
    assert one_zip["counts"]["succeeded"] == 4
    assert one_zip["items"][0]["result"]["input"]["angular_velocity_unit"]

    files = [("a.csv", example), ("phone.zip", phone), ("broken.zip", phone[:60]), ("b.csv", b"")]
    many = upload(http, *files, route="/v1/batches", headers=WAIT).json()
    assert {item["name"]: item["status"] for item in many["items"]} == {
        "a.csv": "succeeded",
        "phone.zip": "succeeded",
        "broken.zip": "failed",
        "b.csv": "failed",
    }


def test_a_table_of_many_vehicles_is_a_batch(http, tmp_path):
    rows = (f"{car},{n / 10},{car * math.sin(n / 10) + 9.8}" for n in range(200) for car in (1, 2))
    (path := tmp_path / "all.csv").write_text("vehicle_id,t,az\n" + "\n".join(rows))
    batch = upload(
        http, path.read_bytes(), route="/v1/batches", name=path.name, headers=WAIT
    ).json()
    names = ["all.csv: vehicle_id=1", "all.csv: vehicle_id=2"]
    assert [row["name"] for row in table(http, batch)] == names[::-1]
    summaries = [item["result"]["summary"] for item in batch["items"]]

    assert '"where": {"vehicle_id": "1"}' in problem(upload(http, path.read_bytes()), 422)
    picked = Local().predict(path, motion={"where": {"vehicle_id": "1"}})
    assert picked["result"]["summary"] == summaries[0]
    assert [item["result"]["summary"] for item in Local().batch(path)["items"]] == summaries
    printed = saccule("predict", path, "--json").stdout.splitlines()
    assert [json.loads(line)["summary"] for line in printed] == summaries


def test_names_cannot_become_formulas(http):
    names = ["=1+1", " @SUM(A1)", "\t-2", "a;+b", 'x",=1\r\n=2', "../plain"]
    items = [{"name": name, "motion": swell()} for name in names]
    batch = http.post("/v1/batches", json={"items": items}, headers=WAIT).json()
    assert [item["name"] for item in batch["items"]] == names
    shown = [row["name"] for row in table(http, batch)]
    assert shown == ["'=1+1", "' @SUM(A1)", "' -2", "a;'+b", 'x",=1  =2', "../plain"]


def test_cancel_keeps_what_is_done_and_delete_forgets_it(http):
    slow = slow_ride()
    items = [{"motion": swell(2)}, {"motion": slow["motion"]}]
    accepted = http.post("/v1/batches", json={"items": items, "options": slow["options"]})
    url = accepted.headers["location"]
    assert under_way(http, url, 0.5)["status"] == "running"
    batch = http.post(f"{url}/cancel").json()
    assert [each["status"] for each in (batch, *batch["items"])] == [
        "canceled",
        "succeeded",
        "canceled",
    ]
    assert http.delete(url).status_code == 204
    for gone in (url, f"{url}/summary.csv", f"/v1/predictions/{batch['items'][0]['id']}"):
        problem(http.get(gone), 404)


def test_a_thousand_rides_do_not_hold_up_a_single_one(served):
    http = served.http
    items = [{"motion": swell(2, peak=1 + n / 1000)} for n in range(1000)]
    request = {"items": items, "options": ride(afferents=4000)["options"]}
    url = http.post("/v1/batches", json=request).headers["location"]
    assert http.post("/v1/predictions", json=ride()).json()["status"] == "succeeded"
    assert http.get(url).json()["counts"]["queued"] > 500
    assert http.post(f"{url}/cancel").json()["total"] == 1000
    assert len(table(http, http.get(url).json())) == 1000
    http.delete(url)
