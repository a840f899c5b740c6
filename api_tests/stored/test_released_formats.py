"""What a release stored opens whole in this one."""

import jsonschema_rs
import pytest

from api_tests.calls import WAIT, predict, swell, upload
from api_tests.processes import Api, StockRedis, worker
from api_tests.stored import record, snapshot
from saccule_workers.store.layout import RECORD_FORMAT


@pytest.fixture(scope="module", params=range(1, RECORD_FORMAT + 1))
def upgraded(request, tmp_path_factory):
    """Today's service on that format's records, and the notes on them."""
    folder = tmp_path_factory.mktemp("stored")
    with StockRedis(folder) as store:
        notes = snapshot.load(snapshot.FOLDER / f"format_{request.param}.json.xz", store.client)
        store.client.delete(*store.client.keys("saccule:cache:*"))  # so that new work is new
        with worker(folder / "worker.log", store.url), Api(folder, store.url) as api:
            yield api.wait_until("/readyz").http, notes


def holds(now, then):
    """An answer may gain fields, and lose none."""
    if isinstance(then, dict):
        return all(name in now and holds(now[name], value) for name, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == then


def assert_alike(resumed, fresh):
    """Another processor or model may have begun the work, so the noise may differ."""
    assert resumed["windows"]["end_s"] == fresh["windows"]["end_s"]
    unknown = {"usable_share": None, "gyroscope": None, "evidence": {}}  # to format 1's reader
    assert resumed["input"] in (fresh["input"], fresh["input"] | unknown)
    assert fresh["summary"]["dose_nat_s"] > 0
    assert resumed["summary"]["dose_nat_s"] == pytest.approx(fresh["summary"]["dose_nat_s"], 0.1)


def test_finished_work_reads_as_it_did(upgraded):
    http, notes = upgraded
    for url, answer in notes["answers"].items():
        assert holds(http.get(url).json(), answer), url
    assert len(http.get(f"{notes['kept']}/windows.csv").text.splitlines()) == 21
    assert http.get(f"{notes['kept']}/detail?start_s=5&end_s=6").json()["afferents"]


def test_finished_work_fits_todays_openapi_document(upgraded):
    http, notes = upgraded
    components = http.get("/openapi.json").json()["components"]
    kinds = {"predictions": "Prediction", "batches": "Batch", "streams": "Stream"}
    for url in notes["answers"]:
        schema = {"$ref": f"#/components/schemas/{kinds[url.split('/')[2]]}"}
        jsonschema_rs.validate(schema | {"components": components}, http.get(url).json())


def test_unfinished_work_ends_as_new_work_does(upgraded):
    http, notes = upgraded
    fresh = {
        "checkpointed": predict(http, record.LONG),
        "json": predict(http, record.QUEUED),
        "file": upload(http, record.CSV).json(),
    }
    for name, answer in fresh.items():
        assert not answer["cached"]
        assert_alike(http.get(notes[name], headers=WAIT).json()["result"], answer["result"])
    (item,) = http.get(notes["batch"], headers=WAIT).json()["items"]
    assert (
        item["result"]["summary"] == predict(http, {"motion": swell(peak=0.5)})["result"]["summary"]
    )


@pytest.mark.parametrize("name", record.STREAMS)
def test_an_open_stream_goes_on(upgraded, name):
    (http, notes), (begin, put) = upgraded, record.STREAMS[name]
    url, answers = notes["streams"][name]
    assert holds(put(http, url, record.CHUNKS_SENT - 1).json(), answers[-1])
    twin = begin(http)
    fresh = [put(http, twin, n).json() for n in range(record.CHUNKS_SENT + 1)]
    resumed = [put(http, url, record.CHUNKS_SENT).json(), http.delete(url).json()]
    closed = http.delete(twin).json()
    for ours, theirs in zip(resumed, [fresh[-1], closed], strict=True):
        assert ours["windows"]["end_s"] == theirs["windows"]["end_s"]
        assert ours["input"] == theirs["input"]
        assert min(ours["windows"]["msi_percent"]) >= answers[-1]["summary"]["msi_percent"]
        is_old = "doubts" not in answers[-1]["summary"]
        assert ("model_changed" in [warning["code"] for warning in ours["warnings"]]) == is_old
    # The dose until the upgrade is the earlier model's, so only the later conflict can agree.
    later = resumed[1]["windows"]["conflict_nats"][-1]
    assert later == pytest.approx(closed["windows"]["conflict_nats"][-1], rel=0.2, abs=1e-3)
