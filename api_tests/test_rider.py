"""The rider's ratings and profile over HTTP. Ratings are health data."""

import json
import struct

import pytest

from api_tests.calls import EXAMPLE, open_stream, predict, sliced, swell
from api_tests.processes import saccule, until

# Digits that nothing else would show.
RATING = {"time_s": 17.130571, "misc": 3.790513}
MARKS = [b"130571", b"790513", struct.pack("<d", RATING["misc"])]


def rated(**rider):
    return {"motion": swell(), "options": {"rider": {"ratings": [RATING]} | rider}}


def is_in_redis(redis, older_keys):
    """Other tests' results have so many digits that they may show a mark by chance."""
    readers = {b"hash": redis.hvals, b"string": lambda key: [redis.get(key) or b""]}
    keys = set(redis.scan_iter()) - older_keys
    values = [v for key in keys for v in readers.get(redis.type(key), lambda _: [])(key)]
    return any(mark in value for value in values for mark in MARKS)


def test_ratings_reach_no_log_or_metric_and_go_with_the_ride(served):
    http, redis = served.http, served.redis()
    older = set(redis.scan_iter())
    prediction = predict(http, rated())
    assert prediction["result"]["rider"]["ratings"] == [RATING]
    assert is_in_redis(redis, older)
    http.delete(f"/v1/predictions/{prediction['id']}")
    assert not is_in_redis(redis, older)

    url, samples = open_stream(http), sliced(swell(), 0, 172)
    answer = http.put(f"{url}/chunks/0", json={"motion": samples, "ratings": [RATING]}).json()
    assert answer["summary"]["rider_profile"]["ratings"] == 1
    assert is_in_redis(redis, older)  # the simulation has yet to reach it
    assert http.put(f"{url}/chunks/0", json={"motion": samples}).status_code == 409
    alone = http.put(f"{url}/chunks/1", json={"ratings": [RATING]}).json()
    assert alone["summary"]["rider_profile"]["ratings"] == 2
    http.delete(url)
    until(lambda: not is_in_redis(redis, older))

    refused = http.post("/v1/predictions", json=rated() | {"motion": swell(5)})
    assert refused.status_code == 422
    shown = served.log.read_bytes() + http.get("/metrics").content + refused.content
    assert not any(mark in shown for mark in MARKS)


@pytest.mark.parametrize(
    ("rider", "words"),
    [
        ({"ratings": [RATING, {"time_s": 1, "misc": 11}]}, "options.rider.ratings[1].misc"),
        (
            {"ratings": [{"time_s": 21, "misc": 1}]},
            "options.rider.ratings[0].time_s is past the end",
        ),
        ({"profile": {"format": 1}}, "options.rider.profile.susceptibility"),
        ({"profile": {"format": 2}}, "options.rider.profile: its format is from a later release"),
        ({"susceptibility_percentile": 0}, "options.rider.susceptibility_percentile"),
    ],
)
def test_a_bad_rider_is_named(served, rider, words):
    answer = served.http.post("/v1/predictions", json=rated(**rider))
    assert answer.status_code == 422
    assert words in answer.json()["detail"]


def test_the_command_takes_ratings_and_carries_a_profile_to_the_next_ride(tmp_path):
    profile = tmp_path / "rider.json"
    first = saccule("predict", EXAMPLE, "--rating", "280=5", "--save-profile", profile)
    assert "5 at 0:04:40" in first.stdout
    assert first.stdout.splitlines()[1].split()[:2] == ["In", "short"]
    anyone, known, seeing = (
        json.loads(saccule("predict", EXAMPLE, "--json", *flags).stdout)["summary"]["misc"]
        for flags in ([], ["--profile", profile], ["--profile", profile, "--view", "outside"])
    )
    assert known > max(1.5 * anyone, 1.5 * seeing)
