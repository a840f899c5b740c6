"""Tables of many vehicles."""

import gzip
import json
import re

import numpy as np
import pandas as pd
import pytest

from engine_tests.tables import FORCE, PLAIN, TIME_S, as_files, assert_is_the_ride, read, saved
from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import Limits
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.formats.fleet_files import with_a_ride_for_each_vehicle

RIDE = pd.DataFrame({"time": TIME_S, **dict(zip(("ax", "ay", "az"), FORCE.T, strict=True))})


def fleet(column, count=5):
    """Vehicle n sways n times as much as the synthetic ride, so the first one is that ride."""
    return pd.concat([RIDE.assign(ax=RIDE.ax * n, **{column: n}) for n in range(1, count + 1)])


def csv(frame, **form):
    return frame.to_csv(index=False, **form)


def rides_of(content, limits=None, **declared):
    whole = [("all", as_files([content]))]
    rides = with_a_ride_for_each_vehicle(whole, DeclaredForFiles(**declared), limits or Limits())
    return {name: file.content for name, (file,) in rides}


IN_TURNS = fleet("id").sort_values("time", kind="stable")
FLEETS = {
    "one after another": csv(fleet("track_id")),
    "in turns": csv(IN_TURNS),
    "at different times": csv(fleet("Vehicle ID").assign(time=np.arange(1500) / 50)),
    "trials whose clocks restart": csv(fleet("trial"), sep=";", decimal=","),
    "the same number in many scenes": csv(fleet("case_id").assign(track_id=7)),
    "in gzip": gzip.compress(csv(fleet("agent")).encode()),
    "Parquet": saved(fleet("track_id").astype({"track_id": str}).to_parquet),
    "xlsx": saved(fleet("vehicle").to_excel, index=False),
    "JSON": IN_TURNS.to_json(orient="records"),
}


@pytest.mark.parametrize("name", FLEETS)
def test_each_vehicle_is_a_ride_and_as_one_ride_the_refusal_has_the_cure(name):
    rides = rides_of(FLEETS[name])
    assert len(rides) == 5
    for n, content in enumerate(rides.values(), 1):
        np.testing.assert_allclose(read(content).motion.force, FORCE * [n, 1, 1], atol=2e-3)
    with pytest.raises(InputError, match="holds 5 vehicles") as refusal:
        read(FLEETS[name])
    where = json.loads(re.search(r'"where": (\{.*?\})', str(refusal.value))[1])
    assert next(iter(rides)) == "all: " + ", ".join(map("=".join, where.items()))
    assert_is_the_ride(read(FLEETS[name], where=where))


@pytest.mark.parametrize(
    "more",
    [
        {"vehicle_id": 3},
        {"id": np.arange(300)},
        {"id": np.arange(300) % 100},
        {"trial": TIME_S // 2},
        {"run": TIME_S // 1 % 2},
        {"lane_id": TIME_S // 2},
    ],
    ids=str,
)
def test_labels_within_one_ride_do_not_part_it(more):
    content = csv(RIDE.assign(**more)).encode()
    assert rides_of(content) == {"all": content}
    assert_is_the_ride(read(content))


def test_where_narrows_a_fleet():
    content = csv(
        fleet("track_id").assign(kind=np.repeat(["car", "bus", "car", "bus", "bus"], 300))
    )
    assert list(rides_of(content, where={"kind": "car"})) == ["all: track_id=1", "all: track_id=3"]
    assert list(rides_of(content, where={"track_id": 2})) == ["all"]


def test_a_bad_cell_fails_its_vehicle_alone_and_names_the_line_in_the_whole_file():
    rows = csv(fleet("track_id")).split("\n")
    rows[999] = rows[999].replace(",", ",oops", 1)
    good, *_, bad, _ = rides_of("\n".join(rows)).values()
    assert_is_the_ride(read(good))
    with pytest.raises(InputError, match="Line 1,000 has 'oops"):
        read(bad)


def test_the_rides_hold_each_row_once_and_within_the_limit():
    content = csv(fleet("track_id", 100))
    assert sum(map(len, rides_of(content).values())) < 2 * len(content)
    with pytest.raises(InputError, match="more than the limit"):
        rides_of(
            saved(fleet("track_id", 100).assign(a="b" * 60).to_parquet),
            Limits(max_body_bytes=1_400_000),
        )


def test_a_file_that_cannot_be_read_is_left_whole():
    for content in (b"", b"PAR1", b"id\n", PLAIN.encode()):
        assert rides_of(content) == {"all": content}
