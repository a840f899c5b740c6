"""`python -m api_tests.stored.record` stores synthetic work of every kind in today's format.

Run it once for each new format. The files of released formats never change.
"""

import sys
import tempfile
from pathlib import Path

from api_tests.calls import ASYNC, WAIT, open_stream, put_chunk, ride, submit, swell, upload
from api_tests.processes import Api, StockRedis, until, worker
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


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
