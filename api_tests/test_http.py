"""Details of HTTP that tools and proxies rely on."""

import gzip
import itertools
import json
import random

import pytest

from api_tests.calls import EXAMPLE, open_stream, predict, problem, put_chunk, ride, upload

GZIP = {"Content-Type": "application/json", "Content-Encoding": "gzip"}


def test_head_gives_the_headers_of_get_and_no_body(served):
    job = f"/v1/predictions/{predict(served.http, ride())['id']}"
    for path in ("/", "/docs", "/healthz", "/v1/models", job, f"{job}/windows.csv", f"{job}0"):
        head, get = served.http.head(path), served.http.get(path)
        assert (head.status_code, head.content) == (get.status_code, b"")
        for name in ("content-type", "content-length"):
            assert head.headers.get(name) == get.headers.get(name)
    assert 'method="HEAD",route="/v1/predictions/{id}"' in served.http.get("/metrics").text


def test_several_prefer_headers_count_as_one(served):
    def status(*wishes):
        headers = [("Prefer", wish) for wish in wishes]
        return served.http.post("/v1/predictions", json=ride(), headers=headers).status_code

    assert status("handling=lenient", "respond-async") == 202
    assert status("respond-async", "wait=100") == 200


def test_a_gzip_of_several_members_is_read_whole(served):
    request = ride()
    body, choose = json.dumps(request).encode(), random.Random(1)
    cuts = [0, 0, *sorted(choose.sample(range(len(body)), 5)), len(body)]
    packed = b"".join(gzip.compress(body[a:b]) for a, b in itertools.pairwise(cuts))
    expected = predict(served.http, request)["result"]
    for content in (packed, (packed[at : at + 7] for at in range(0, len(packed), 7))):
        answer = served.http.post("/v1/predictions", content=content, headers=GZIP)
        assert answer.json()["result"] == expected
    for content, words in [
        (packed[:-3], "cut off"),
        (packed + b"more", "damaged"),
        (gzip.compress(b"") * 10_001, "Pack it as one"),
    ]:
        refusal = served.http.post("/v1/predictions", content=content, headers=GZIP)
        assert words in problem(refusal, 400)


def test_a_file_needs_no_name(served):
    """It is packed, so that it is no text, and longer than a field may be."""
    content = gzip.compress(EXAMPLE.read_bytes(), 0)
    assert len(content) > 2**16
    expected = upload(served.http, content).json()["result"]["summary"]
    parts = [("file", (None, content)), ("virtual_file", (None, b""))]
    answer = served.http.post("/v1/predictions", files=parts)
    assert answer.json()["result"]["summary"] == expected
    batch = upload(served.http, (None, content), (None, content), route="/v1/batches")
    assert [item["name"] for item in batch.json()["items"]] == ["file 1", "file 2"]


def test_a_path_in_place_of_a_file_is_explained(served):
    assert "file=@" in problem(upload(served.http, (None, b"rides/bus.csv")), 422)


@pytest.mark.parametrize("n", ["-1", "one", 10**13])
def test_a_chunk_with_a_bad_number_is_refused(served, n):
    assert problem(served.http.put(f"/v1/streams/any/chunks/{n}", json={}), 422).startswith(
        "path.n"
    )


def test_a_chunk_is_counted_under_its_route(served):
    assert put_chunk(served.http, open_stream(served.http), 0).headers["x-request-id"]
    line = 'method="PUT",route="/v1/streams/{id}/chunks/{n}",status="200"'
    assert line in served.http.get("/metrics").text
