"""What the page says of people: the rider, VR, and recordings that cannot be trusted."""

import json
import random
import re

import pytest
from playwright.sync_api import expect

from api_tests.calls import EXAMPLE, predict, ride
from api_tests.clients.inputs import head_csv, swell_csv
from api_tests.clients.viewer import choose, coloured_pixels, expect_answer, part, press, results
from api_tests.processes import ROOT, saccule
from saccule_service.commands.display import in_short


def test_the_page_puts_a_share_in_the_same_words_as_the_terminal(page):
    shares = [0, 0.9, 1, 1.3, 4.2, 7, 17, 26, 28, 48, 72, 97]
    script = """async (shares) => shares.map((await import("./page/view/words.js")).howMany)"""
    said = page.evaluate(script, shares)
    assert said[6] == "About 1 in 6"
    for share, words in zip(shares, said, strict=True):
        summary = {"duration_s": 4000, "nausea_percent": share, "vr": None, "doubts": []}
        assert in_short({"summary": summary, "warnings": []}).startswith(f"{words} would feel")


def test_a_riders_ratings_make_a_profile_that_the_next_ride_starts_from(page, served):
    choose(page, {"ferry.csv": EXAMPLE.read_bytes()})
    card = page.get_by_role("region", name="The rider")
    expect(card).to_contain_text("adults in general (no view outside)")
    card.get_by_text("Change the rider").click()
    card.get_by_label("View").select_option(label="Looking outside")
    card.get_by_label("Cues").select_option(label="Warned of motion ahead")
    card.get_by_label("Susceptibility").fill("80")
    card.get_by_label("To its left").fill("0.5")
    ratings = card.get_by_label("Ratings")
    ratings.fill("1:00 1\n2:00 eleven")
    assert "Line 2" in ratings.evaluate("(control) => control.validationMessage")
    ratings.fill("1:00 1\n\n150, 2\n0:04:30\t4")
    press(page, "Predict for this rider")
    expect(page.locator(".heading h2")).to_contain_text("3 ratings")
    _, rated = results(page, served)
    sent = {
        "view": "outside",
        "cues": True,
        "susceptibility_percentile": 80,
        "head_offset_m": {"x": 0, "y": 0.5, "z": 0},
        "ratings": [{"time_s": at, "misc": misc} for at, misc in [(60, 1), (150, 2), (270, 4)]],
    }
    assert {name: rated["rider"][name] for name in sent} == sent
    expect(page.locator(".misc")).to_have_text(f"MISC {rated['summary']['misc']:.1f}")
    expect(page.get_by_label("Over time", exact=True)).to_contain_text("The rider's ratings")
    with page.expect_download() as started:
        press(page, "Save profile")
    profile = started.value.path().read_bytes()
    assert json.loads(profile) == rated["summary"]["rider_profile"]

    page.get_by_text("Rider and options").click()
    page.locator("#options").get_by_label("Profile").set_input_files(part("me.json", profile))
    content = swell_csv(seconds=300)
    expect(page.locator("#in-use")).to_have_text("a saved profile")
    choose(page, {"next.csv": content})
    expect(page.locator(".heading h2")).to_have_text("next.csv")
    expect(card).to_contain_text("a saved profile")
    options = json.dumps({"rider": {"profile": json.loads(profile)}})
    direct = served.http.post("/v1/predictions", files={"file": content}, data={"options": options})
    assert results(page, served)[2]["summary"] == direct.json()["result"]["summary"]


def test_ratings_stay_with_their_ride_and_one_past_the_end_can_be_corrected(page, served):
    page.get_by_text("Rider and options").click()
    page.get_by_label("MSSQ").fill("30")
    page.get_by_label("Ratings").fill("5:00 3")
    choose(page, {"one.csv": swell_csv(), "two.csv": swell_csv()})
    expect(page.get_by_role("alert")).to_contain_text("Ratings are about one ride")
    choose(page, {"short.csv": swell_csv()})
    job = page.locator(".job")
    expect(job.get_by_role("alert")).to_contain_text("ratings")
    job.get_by_text("Change the rider").click()
    job.get_by_label("Ratings").fill("0:30 3")
    press(job, "Predict for this rider")
    expect(page.get_by_role("region", name="The rider")).to_contain_text("MSSQ score 30, 1 rating")
    expect(page.get_by_label("The answer")).to_contain_text("A real hour is seldom like any 40 s")

    expect(page.locator("#in-use")).to_have_text("MSSQ score 30")
    choose(page, {"next.csv": swell_csv()})
    expect(page.locator(".heading h2")).to_have_text("next.csv")
    rider = results(page, served)[1]["rider"]
    assert (rider["ratings"], rider["mssq"]) == ([], 30)


def test_a_calibration_and_its_condition_are_chosen_and_named(page, served):
    calibration = ROOT / "engine_tests" / "stored" / "calibration_1.json"
    page.get_by_text("Rider and options").click()
    page.get_by_label("Calibration from").set_input_files(part("notes.json", b"[1"))
    expect(page.locator("#options :invalid[type=file]")).to_have_count(1)
    page.get_by_label("Calibration from").set_input_files(calibration)
    page.get_by_label("Condition").select_option(label="soft seat")
    choose(page, {"seat.csv": swell_csv()})
    name = json.loads(calibration.read_text())["name"]
    words = f'Calibrated on the study "{name}", in the condition "soft seat".'
    expect(page.get_by_label("The answer")).to_contain_text(words)
    assert results(page, served)[0]["summary"]["calibration"]["condition"] == "soft seat"


def test_two_versions_of_a_level_are_shown_and_compared_in_vrs_terms(page, served):
    for name in ("VR snap turns", "VR smooth turns"):
        press(page, name)
        expect(page.locator(".heading h2")).to_have_text(f"{name} (synthetic)")
    snap, smooth = (result["summary"] for result in results(page, served))
    expect(page.locator(".verdict")).to_have_text(smooth["vr"]["comfort"].capitalize())
    answer = page.get_by_label("The answer")
    expect(answer).to_contain_text(f"{smooth['vr']['fms_mean']:.1f} of 20 on average")
    causes = [stretch["cause"].capitalize() for stretch in smooth["worst_stretches"]]
    expect(page.locator(".stretch")).to_contain_text(causes)
    assert coloured_pixels(page, "Sickness rating") > 300
    shades = page.locator('.way:not([d=""])').evaluate_all(
        "(lines) => lines.map((line) => getComputedStyle(line).stroke)"
    )
    assert len(set(shades)) > 5

    page.locator(".pin text").last.click()
    first = smooth["worst_stretches"][0]
    second = int(page.get_by_label("Second", exact=True).input_value())
    assert first["start_s"] <= second < first["end_s"]

    press(page, "Side by side")
    expect(page.locator(".finding")).to_contain_text("VR snap turns (synthetic)")
    means = [f"{each['vr']['fms_mean']:.1f}" for each in (smooth, snap)]
    expect(page.locator(".ranking td b")).to_have_text(means)
    expect(page.locator(".map")).to_have_count(2)


def test_a_heads_log_is_resent_as_a_camera_and_then_shows_its_lag(page, served):
    choose(page, {"camera.csv": head_csv(lag_s=0.1)})
    press(page, "Send it as a VR camera's path")
    expect(page.get_by_label("The answer")).to_contain_text("not measured")
    expect(page.get_by_label("Where and why")).to_contain_text("There is no map")
    page.get_by_text("Add the head's own log").click()
    page.get_by_label("The head's log").set_input_files(part("head.csv", head_csv()))
    expect(page.get_by_label("The answer")).to_contain_text("a scene that lags behind the head")
    lag_ms = results(page, served)[0]["summary"]["vr"]["lag_ms"]
    assert lag_ms == pytest.approx(100, abs=15)
    expect(page.get_by_label("The answer")).to_contain_text(f"{lag_ms:.0f} ms")


def test_a_report_shows_vr_too(tab, tmp_path):
    (tmp_path / "level.csv").write_bytes(head_csv())
    flags = ["--virtual", "--json", "--report", "level.html"]
    summary = json.loads(saccule("predict", "level.csv", *flags, cwd=tmp_path).stdout)["summary"]
    tab.goto((tmp_path / "level.html").as_uri())
    expect(tab.locator(".verdict")).to_have_text(summary["vr"]["comfort"].capitalize())


def test_sparse_samples_get_no_calm_verdict(page):
    choose(page, {"sparse.csv": swell_csv(seconds=300, peak=0.02, rate_hz=1)})
    expect(page.locator(".verdict")).to_have_text(
        "This recording cannot show that the ride is calm"
    )
    expect(page.get_by_label("Doubts").locator("li")).not_to_have_count(0)
    expect(page.locator(".crowd")).to_have_count(0)


def test_a_sensor_that_freezes_for_long_gets_no_calm_verdict(page):
    noise = random.Random(1)
    rows = [[noise.gauss(mean, 0.02) for mean in (0, 0, 9.81)] for _ in range(6000)]
    rows[2000:5000] = [rows[2000]] * 3000
    lines = (f"{at / 50},{x:.4f},{y:.4f},{z:.4f}\n" for at, (x, y, z) in enumerate(rows))
    choose(page, {"frozen.csv": "".join(["time,ax,ay,az\n", *lines]).encode()})
    expect(page.locator(".verdict")).to_contain_text("cannot show")
    expect(page.get_by_label("How it was read")).to_contain_text(re.compile(r"Usable(49|50)\s%"))


def test_a_result_of_the_first_release_does_not_break_the_page(tab, served):
    """A new result, cut down to the fields that the first release stored."""
    old, new = (predict(served.http, ride(300)) for _ in range(2))
    for name in ("misc", "misc_interval", "nausea_percent"):
        del old["result"]["windows"][name], old["result"]["summary"][name]
    tab.route(f"**/{old['id']}", lambda route: route.fulfill(json=old))
    tab.goto(f"{served.url}/#ride={old['id']}&ride={new['id']}")
    press(tab, old["id"])
    expect(tab.get_by_label("An earlier release")).to_contain_text("Send the ride again")
    press(tab, new["id"])
    expect_answer(tab, new["result"]["summary"])
