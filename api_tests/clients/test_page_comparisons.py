"""Variants, fleets and routes in the page and the report."""

import io
import json
import math
import re
import zipfile

import pytest
from playwright.sync_api import expect

from api_tests.clients.inputs import swell_csv
from api_tests.clients.viewer import (
    choose,
    download,
    drop,
    expect_to_fit_a_phone,
    linked,
    press,
    ranking,
    results,
)
from api_tests.processes import saccule

METRES_PER_DEG = 111_195


def on_the_globe(east_m, north_m):
    """Longitude and latitude, on the equator."""
    return [round(10 + east_m / METRES_PER_DEG, 9), round(north_m / METRES_PER_DEG, 9)]


def slalom_csv(speed_m_s, width_m):
    """A synthetic drive of 600 m due north, whose second half is a slalom."""
    rows = ["time,longitude,latitude"]
    for step in range(round(6000 / speed_m_s)):
        north = speed_m_s * step / 10
        east = width_m * math.sin(max(north - 300, 0) / 32) ** 3
        rows.append(",".join(map(str, [step / 10, *on_the_globe(east, north)])))
    return "\n".join(rows)


def winding_road(width_m):
    points = [on_the_globe(width_m * math.sin(north / 40), north) for north in range(0, 900, 10)]
    return {"type": "LineString", "coordinates": points}


@pytest.fixture
def variants(tmp_path):
    for folder, speed_m_s in {"fast": 12, "slow": 8}.items():
        (tmp_path / folder).mkdir()
        for width_m in (6, 7, 8):
            (tmp_path / folder / f"road{width_m}.csv").write_text(slalom_csv(speed_m_s, width_m))
    return tmp_path


def expect_variants(tab, comparison):
    assert "slow is less sickening on 3 of 3 journeys" in comparison["verdict"]
    expect(tab.locator(".finding")).to_have_text(comparison["verdict"])
    expect(ranking(tab)).to_have_text([ride["name"] for ride in comparison["ranking"]])
    hourly = tab.get_by_role("row", name="Nausea within an hour").locator("b").all_text_contents()
    means = [group["mean"] for group in comparison["groups"]]
    assert list(map(float, hourly)) == pytest.approx(means, abs=0.05)
    expect(tab.get_by_role("row", name="Travel time")).to_contain_text("+25 s")
    tab.get_by_label("Journey").select_option("road6")
    expect(tab.locator(".mapped bdi")).to_have_text(["fast/road6.csv", "slow/road6.csv"])
    expect(tab.locator(".map")).to_have_count(2)


def test_two_folders_get_one_verdict_in_the_terminal_the_report_and_the_page(page, variants):
    flags = ["--json", "--report", "both.html"]
    comparison = json.loads(saccule("compare", "fast", "slow", *flags, cwd=variants).stdout)
    drop(page, variants / "fast", variants / "slow")
    expect_variants(page, comparison)
    expect_to_fit_a_phone(page)
    press(page, "Close all")
    expect(page.get_by_text("How many people")).to_be_visible()

    page.context.set_offline(True)
    page.goto((variants / "both.html").as_uri())
    expect_variants(page, comparison)
    # The chart library takes 2 MB, so at this size a ride 24 of them stay under 8 MB.
    assert (variants / "both.html").stat().st_size < 2.2e6 + 6 * 0.2e6


def test_the_map_shows_where_the_dose_came_from(page, served):
    choose(page, {"slalom.csv": slalom_csv(12, 8).encode()})
    picture = page.locator(".map").bounding_box()
    middle = picture["y"] + picture["height"] / 2
    drawn = page.locator('.way:not([d=""])')
    calmest, worst = drawn.first.bounding_box(), drawn.last.bounding_box()
    # North is up, and the slalom is the northern half.
    assert calmest["y"] + calmest["height"] > middle + picture["height"] / 3
    assert worst["y"] + worst["height"] < middle + 10
    assert page.locator(".pin").last.bounding_box()["y"] < middle
    (url,) = linked(page)
    assert json.loads(download(page, "GeoJSON")) == served.http.get(f"{url}/windows.geojson").json()
    header = served.http.get(f"{url}/windows.csv").text.splitlines()[0]
    assert download(page, "CSV").splitlines()[0] == header


def fleet_csv(factor):
    rows = ["vehicle_id,time (s),az (m/s^2)"]
    for name, peak in {"van": 1, "<b>": 1.1, "taxi": 0.9}.items():
        lines = swell_csv(peak=factor * peak).decode().splitlines()[1:]
        rows += [f"{name},{row}" for row in lines]
    return "\n".join(rows).encode()


def test_a_vehicle_is_picked_or_two_fleets_are_compared_vehicle_by_vehicle(page):
    choose(page, {"A.csv": fleet_csv(1), "B.csv": fleet_csv(0.5)})
    expect(page.get_by_label("Choices").get_by_role("button")).to_have_count(6)
    page.get_by_label("Choices").first.get_by_role("button", name="taxi").click()
    expect(page.get_by_label("How it was read")).to_contain_text("400 at 10 Hz")
    expect(page.locator(".heading h2")).to_have_text(re.compile("A.csv: .*taxi"))
    press(page, "Close")
    press(page, "Compare all")
    expect(page.locator(".finding")).to_contain_text("B is less sickening on 3 of 3")
    expect(ranking(page).first).to_have_text("A.csv: vehicle_id=<b>")
    expect(page.locator(".job")).to_have_count(0)


def test_a_zip_of_rides_is_taken_apart(page):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, peak in {"calm.csv": 0.5, "rough.csv": 2}.items():
            archive.writestr(name, swell_csv(peak=peak))
    choose(page, {"all.zip": packed.getvalue()})
    press(page, "Compare the rides in it")
    expect(ranking(page)).to_have_text(["rough.csv", "calm.csv"])


def test_a_road_is_driven_in_each_style_with_the_time_that_each_takes(page, served):
    choose(page, {"road.geojson": json.dumps(winding_road(25)).encode()})
    expect(page.locator(".variants thead b")).to_have_text(["normal", "gentle", "brisk"])
    normal, gentle, brisk = results(page, served)
    assert [each["input"]["route"]["style"] for each in (gentle, brisk)] == ["gentle", "brisk"]
    more_s = round(gentle["summary"]["duration_s"] - normal["summary"]["duration_s"])
    expect(page.get_by_role("row", name="Travel time")).to_contain_text(f"+{more_s} s")
    expect(page.locator(".map")).to_have_count(3)

    press(page, "road.geojson: style=gentle")
    drive = page.get_by_label("The simulated drive")
    drive.get_by_text("Drive it another way").click()
    drive.get_by_label("Top speed").fill("18")
    press(drive, "Drive it so")
    expect(page.locator(".heading h2")).to_have_text("road.geojson: style=gentle, 18 km/h")
    assert results(page, served)[3]["input"]["route"]["top_speed_m_s"] == pytest.approx(5)


def test_a_routers_alternatives_are_compared(page):
    answer = {"code": "Ok", "routes": [{"geometry": winding_road(width)} for width in (25, 2)]}
    choose(page, {"answer.json": json.dumps(answer).encode()})
    expect(ranking(page)).to_have_text(["answer.json: route 1", "answer.json: route 2"])
    expect(page.locator(".finding")).to_contain_text("route 2", ignore_case=True)
    expect(page.locator(".map")).to_have_count(2)
