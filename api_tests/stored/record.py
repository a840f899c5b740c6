"""`python -m api_tests.stored.record` stores synthetic work of every kind in today's format.

Run it once for each new format. The files of released formats never change.
"""

import sys
import tempfile
from pathlib import Path

from api_tests.calls import ASYNC, WAIT, open_stream, put_chunk, ride, sliced, submit, swell, upload
from api_tests.processes import Api, StockRedis, api_and_worker, until, worker
from api_tests.stored import snapshot
from saccule_workers.store.layout import RECORD_FORMAT

CSV = "time,ax,ay,az\n" + "".join(f"{i / 10},0,{i // 30 % 2},9.81\n" for i in range(200))
LONG = {"motion": swell(2400, rate_hz=2), "options": {"afferents": 1000, "window_s": 60}}
QUEUED = {"motion": swell(), "virtual_motion": swell(peak=2.0)}
CHUNKS_SENT = 3


def open_vr_stream(http):
    return open_stream(http, virtual_motion={"sample_rate_hz": 10, "frame": "ros"})


def put_vr_chunk(http, url, n):
    camera = {"position": {"x": [(n + i / 10) ** 2 / 2 for i in range(10)]}}
    chunk = {"motion": {"acceleration": {"z": [9.81] * 10}}, "virtual_motion": camera}
    return http.put(f"{url}/chunks/{n}", json=chunk)


STREAMS = {"vehicle": (open_stream, put_chunk), "vr": (open_vr_stream, put_vr_chunk)}


def finished_work(http):
    kept = http.post("/v1/predictions?keep_motion=true", json=ride()).headers["location"]
    items = [{"name": "swell", "motion": swell()}, {"name": "short", "motion": swell(0.5)}]
    batch = http.post("/v1/batches", json={"items": items}, headers=WAIT).headers["location"]
    canceled = submit(http, ride(3000, afferents=1000))
    http.post(f"{canceled}/cancel")
    streams = {}
    for name, (begin, put) in STREAMS.items():
        url = begin(http)
        streams[name] = url, [put(http, url, n).json() for n in range(CHUNKS_SENT)]
    urls = [kept, batch, canceled, *(url for url, _ in streams.values())]
    return {"kept": kept, "streams": streams, "answers": {u: http.get(u).json() for u in urls}}


def waiting_work(http):
    batch = {"items": [{"name": "gentle", "motion": swell(peak=0.5)}]}
    return {
        "json": submit(http, QUEUED),
        "file": upload(http, CSV, headers=ASYNC).headers["location"],
        "batch": http.post("/v1/batches", json=batch, headers=ASYNC).headers["location"],
    }


LONG_CALLS = {
    "chunk": ("PUT", "/chunks/1", {"motion": sliced(swell(20), 0, None)}),
    "forecast": ("POST", "/forecast", {"candidates": [{"name": "long", "motion": swell(20)}]}),
    "close": ("DELETE", "", None),
}


def streams_for_long_calls(http):
    """They have so many afferents that every call on them goes to a worker."""
    urls = {task: open_stream(http, options={"afferents": 1200}) for task in LONG_CALLS}
    for url in urls.values():
        put_chunk(http, url, 0, 10).raise_for_status()
    return urls


def make_long_calls(http, urls, wait_s):
    return {
        task: http.request(
            method, urls[task] + path, json=body, headers={"Prefer": f"wait={wait_s}"}
        )
        for task, (method, path, body) in LONG_CALLS.items()
    }


def record_waiting_calls(path, store, http, only):
    """Calls on streams that no worker has taken, and whose callers got 503."""
    urls = streams_for_long_calls(http)
    only.kill()
    assert all(each.status_code == 503 for each in make_long_calls(http, urls, 0.2).values())
    snapshot.write(path, store.client, urls)


def _runs(store):
    return store.client.keys("saccule:run:" + "?" * 32)


def main(folder):
    path = snapshot.FOLDER / f"format_{RECORD_FORMAT}.json.xz"
    if path.exists():
        sys.exit(f"{path.name} exists. Raise RECORD_FORMAT to record a new format.")
    with StockRedis(folder) as store, Api(folder, store.url) as api:
        with worker(folder / "worker.log", store.url, lease_s=1) as only:
            notes = finished_work(api.wait_until("/readyz").http)
            notes["checkpointed"] = submit(api.http, LONG)
            until(lambda: any(store.client.hget(run, "checkpoint") for run in _runs(store)))
            only.kill()
        snapshot.write(path, store.client, notes | waiting_work(api.http))
    with (
        StockRedis(folder, "--dbfilename", "calls.rdb") as store,
        api_and_worker(folder, store.url) as (api, only),
    ):
        path = path.with_name(f"format_{RECORD_FORMAT}_calls.json.xz")
        record_waiting_calls(path, store, api.http, only)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
