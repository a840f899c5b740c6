"""Comparisons of synthetic summaries."""

import json

import numpy as np
import pytest
from scipy import special, stats

from saccule_engine.comparison.compare import compare_items
from saccule_engine.comparison.labels import labels
from saccule_engine.core.errors import InputError


def item(name, hourly, *, journey=None, duration_s=600, msdv=None, doubts=(), **more):
    summary = {
        "duration_s": duration_s,
        "nausea_percent": hourly / 5 if journey is None else journey,
        "outlook": {"nausea_percent_60_min": hourly, "minutes_to_nausea": 1000 / hourly},
        "msdv": {"x": hourly if msdv is None else msdv, "y": 0, "z": 0},
        "doubts": list(doubts),
    }
    return {"name": name, "result": {"summary": summary}, **more}


def folder(name, values, first=0, **more):
    return [item(f"{name}/r{first + at}.csv", float(v), **more) for at, v in enumerate(values)]


A, B = [63, 50, 76, 60, 66], [31, 22, 41, 25, 36]


def test_a_paired_interval_is_students():
    found = compare_items(folder("A", A) + folder("B", B)[::-1])
    first, second = found["groups"]
    assert found["verdict"] == (
        "B is less sickening on 5 of 5 journeys: 31 % against 63 % "
        "would feel nausea within an hour."
    )
    assert (first["name"], first["rides"], first["mean"], first["difference"]) == ("A", 5, 63, None)
    assert (second["is_paired"], second["difference"], second["outcome"]) == (True, -32, "better")
    expected = stats.ttest_rel(B, A).confidence_interval(0.9)
    assert (second["low"], second["high"]) == pytest.approx(expected)
    assert "over 5 paired journeys" in second["notes"][0]
    assert [ride["value"] for ride in found["ranking"]] == sorted(A + B, reverse=True)


def test_groups_that_share_no_journey_get_welchs_interval():
    variant = compare_items(folder("A", B) + folder("B", A, first=10))["groups"][1]
    expected = stats.ttest_ind(A, B, equal_var=False).confidence_interval(0.9)
    assert (variant["low"], variant["high"]) == pytest.approx(expected)
    assert (variant["is_paired"], variant["outcome"]) == (False, "worse")


@pytest.mark.parametrize("count", [1, 2])
def test_too_few_rides_cannot_tell(count):
    found = compare_items(folder("A", A[:count]) + folder("B", B[:count]))
    assert "cannot tell" in found["verdict"]
    assert [found["groups"][1][name] for name in ("low", "outcome")] == [None, "too_few"]


def test_repeats_of_one_journey_are_not_more_journeys():
    rides = [item("x", v, group=g, pair="town") for g, its in (("A", A), ("B", B)) for v in its]
    variant = compare_items(rides)["groups"][1]
    assert (variant["rides"], variant["difference"], variant["outcome"]) == (5, -32, "too_few")


def test_identical_variants_are_not_worse():
    variant = compare_items(folder("A", A) + folder("B", A))["groups"][1]
    assert [variant[name] for name in ("low", "high", "outcome")] == [0, 0, "unclear"]


def false_failure_percent(journeys, others, is_paired, trials):
    """Both variants draw from one skewed distribution, as shares with nausea are."""
    random, failures = np.random.default_rng(journeys), 0
    for _ in range(trials):
        roads = random.normal(-0.7, 0.5, journeys + others)
        starts = (0, 0 if is_paired else journeys)
        rides = []
        for name, start, count in zip("AB", starts, (journeys, others), strict=True):
            probits = roads[start : start + count] + random.normal(0, 0.15, count)
            shares = 100 * special.ndtr(probits)
            rides += [
                item(name, float(share), group=name, pair=str(start + at))
                for at, share in enumerate(shares)
            ]
        variant = compare_items(rides)["groups"][1]
        assert variant["is_paired"] == is_paired
        failures += variant["outcome"] == "worse"
    return 100 * failures / trials


@pytest.mark.parametrize(
    ("journeys", "others", "is_paired"),
    [(12, 12, True), (4, 4, True), (8, 8, False), (3, 12, False)],
)
def test_an_equal_variant_fails_about_one_build_in_twenty(journeys, others, is_paired):
    # 1,000 trials know a rate of 5 % to 0.7 points.
    assert 2.5 < false_failure_percent(journeys, others, is_paired, 1000) < 7.5


def test_failed_doubted_and_unmatched_rides_are_listed():
    rides = folder("A", A) + folder("B", B[:3])
    rides += [item("B/r3.csv", 25, doubts=["axes_missing"])]
    rides += [{"name": "B/r4.csv", "result": None, "error": {"detail": "It is empty."}}]
    found = compare_items(rides)
    assert [(r["name"], r["group"], r["reason"]) for r in found["left_out"]] == [
        ("B/r4.csv", "B", "It is empty.")
    ]
    assert [r["name"] for r in found["ranking"] if r["doubts"]] == ["B/r3.csv"]
    assert "on 4 of 4 journeys" in found["verdict"]
    assert "in doubt" in found["verdict"]
    assert found["groups"][1]["difference"] == np.mean(B[:4]) - np.mean(A[:4])
    assert "A/r4.csv" in found["groups"][1]["notes"][-1]


def test_a_reference_whose_rides_all_failed_stays_the_reference():
    found = compare_items([{"name": "A/r0.csv", "status": "running"}, *folder("B", B)])
    assert [(g["name"], g["rides"], g["difference"]) for g in found["groups"]] == [
        ("A", 0, None),
        ("B", 5, None),
    ]
    assert "cannot tell" in found["verdict"]


def test_a_stray_file_beside_the_folders_is_listed_and_is_no_variant():
    stray = {"name": "0_notes.txt", "error": {"detail": "It has no samples."}}
    found = compare_items([stray, *folder("A", A), *folder("B", B)])
    assert found["verdict"].startswith("B is less sickening on 5 of 5")
    assert [ride["name"] for ride in found["left_out"]] == ["0_notes.txt"]


def test_a_slower_variant_can_win_per_hour_and_lose_the_journey():
    rides = folder("A", A, journey=10, msdv=20) + folder(
        "B", B, journey=14, duration_s=900, msdv=30
    )
    hourly, whole = (compare_items(rides, f)["groups"][1] for f in (None, "nausea_percent"))
    assert (hourly["outcome"], hourly["iso_agrees"]) == ("better", False)
    assert (whole["outcome"], whole["iso_agrees"]) == ("worse", True)
    assert "5.0 min longer" in hourly["notes"][1]
    assert "better per hour, but worse over the whole journey" in hourly["notes"][1]
    assert hourly["figures"]["msdv_per_hour"]["mean"] == pytest.approx(60)


def test_more_minutes_to_nausea_are_better():
    found = compare_items(folder("A", A) + folder("B", B), "outlook.minutes_to_nausea")
    assert (found["groups"][1]["outcome"], found["groups"][1]["iso_agrees"]) == ("better", True)
    assert found["ranking"][0]["name"] == "A/r2.csv"


def test_results_of_the_first_release_are_compared_by_vomiting():
    rides = [
        {"name": name, "result": {"summary": {"outlook": {"msi_percent_60_min": share}}}}
        for name, share in (("bus", 2), ("ferry", 20), ("train", 1))
    ]
    assert compare_items(rides)["verdict"] == (
        "train is the gentlest of 3 rides, and ferry the worst: 1.0 % against 20.0 % would vomit "
        "within an hour."
    )


def test_an_unknown_field_is_refused():
    with pytest.raises(InputError, match=r"msdv\.x"):
        compare_items(folder("A", A), "msdv")


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        ("runs/A/r1.csv runs/B/r1.csv.gz", "A,r1 B,r1"),
        ("A/day/r1.csv A/r2.csv B\\day\\r1.json", "A,day/r1 A,r2 B,day/r1"),
        ("old/old_1.csv old/old_2.csv new/new_1.csv new/new_2.csv", "old,1 old,2 new,1 new,2"),
        ("A.xml:_id=7 A.xml:_id=8 B.csv:_vehicle_id=8", "A,7 A,8 B,8"),
        ("A/x.xml:_id=7 B/y.xml:_id=7", "A,7 B,7"),
        ("r1-pid.csv r1-mpc.csv r2-pid.csv r2-mpc.csv", "pid,r1 mpc,r1 pid,r2 mpc,r2"),
        ("way.json:_style=gentle way.json:_style=brisk", "gentle,way brisk,way"),
        ("bus.csv ferry.csv", "bus.csv,None ferry.csv,None"),
        ("ride_1.csv ride_2.csv", "ride_1.csv,None ride_2.csv,None"),
    ],
)
def test_names_give_groups_and_pairs(names, expected):
    found = labels([name.replace(":_", ": ") for name in names.split()])
    assert [f"{group},{pair}" for group, pair in found] == expected.split()


def test_any_names_and_summaries_give_an_answer_that_loses_no_ride():
    random = np.random.default_rng(0)
    pieces = ["A", "B", "/", ": ", "id=", "route=", "1", "2", ".csv", "_", "", "é", " (+1)"]
    values = [0, 1e-9, 5.0, 50, 1e29, 1e300, -3, None, "7", True, [], {}]

    def pick(options):
        return options[random.integers(len(options))]

    for _ in range(400):
        rides = [
            {
                "name": "".join(pick(pieces) for _ in range(random.integers(6))),
                "group": pick([None, None, "A", "B"]),
                "result": {
                    "summary": {
                        "duration_s": pick(values),
                        "nausea_percent": pick(values),
                        "msdv": dict.fromkeys("xyz", pick(values)),
                        "outlook": {"nausea_percent_60_min": pick(values[:5] * 4 + values)},
                    }
                },
            }
            for _ in range(random.integers(1, 12))
        ]
        found = compare_items(rides)
        listed = [ride["index"] for ride in found["ranking"] + found["left_out"]]
        assert sorted(listed) == list(range(len(rides)))
        assert json.loads(json.dumps(found, allow_nan=False))["verdict"]
