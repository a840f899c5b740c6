"""Calls on streams that a release left queued are done by this one's workers."""

import json

import pytest

from api_tests.processes import StockRedis, api_and_worker, until
from api_tests.stored import record, snapshot
from saccule_workers.store.layout import RECORD_FORMAT


@pytest.mark.parametrize("number", range(1, RECORD_FORMAT + 1))
def test_waiting_calls_finish(tmp_path, number):
    with StockRedis(tmp_path) as store:
        urls = snapshot.load(snapshot.FOLDER / f"format_{number}_calls.json.xz", store.client)
        assert len(store.client.keys("saccule:run:*")) == 3
        with api_and_worker(tmp_path, store.url) as (api, _):
            http = api.http
            until(lambda: not store.client.keys("saccule:run:*"))
            assert http.get(urls["chunk"]).json()["next_n"] == 2
            left = store.client.hgetall(f"saccule:stream:{urls['forecast'][-32:]}:answers")
            (forecast,) = (json.loads(each) for each in left.values() if b"kindest" in each)
            assert forecast["candidates"][0]["name"] == "long"

            repeated = record.make_long_calls(http, urls, 30)
            fresh = record.make_long_calls(http, record.streams_for_long_calls(http), 30)
            for task in ("chunk", "close"):
                now, twin = repeated[task].json(), fresh[task].json()
                assert (now["next_n"], now["input"]) == (twin["next_n"], twin["input"])
                assert now["windows"]["end_s"] == twin["windows"]["end_s"]
