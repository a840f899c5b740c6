import csv
import io
import json
import re
from typing import get_args

import pytest
from playwright.sync_api import expect

from api_tests.calls import EXAMPLE, predict, ride, slow_ride, submit, swell
from api_tests.clients.inputs import KEY, MARKUP_NAME, nameless_csv, swell_csv, write_rides
from api_tests.clients.viewer import (
    chart,
    choose,
    coloured_pixels,
    download,
    drop,
    expect_answer,
    expect_spikes,
    expect_to_fit_a_phone,
    linked,
    percent,
    press,
    ranking,
)
from saccule_engine.telemetry.declared import DeclaredForFiles, Role
from saccule_service.page import CHART_LIBRARY


def expect_every_choice(page):
    """The form has every field, role and unit that the server takes."""
    offered = page.locator(".reading [name]").evaluate_all(
        """(controls) => Object.fromEntries(controls.map(({ name, options = [] }) =>
            [name, [...options].slice(1).map(({ value }) => JSON.parse(value))]))"""
    )
    fields = DeclaredForFiles.model_json_schema()["properties"]
    roles = {f"columns.{role}" for role in get_args(Role)}
    assert (
        offered.keys() == fields.keys() - {"columns", "where", "driving", "includes_head"} | roles
    )
    for name, field in fields.items():
        if choices := field["anyOf"][0].get("enum"):
            assert sorted(offered[name]) == sorted(choices), name


def show_example(page):
    choose(page, {"ferry.csv": EXAMPLE.read_bytes()})
    expect(page.locator(".spikes")).to_be_visible()


def table(text):
    return list(csv.reader(io.StringIO(text)))


def test_a_file_gives_the_apis_answer_charts_and_downloads(tab, served):
    asked = []
    tab.on("request", lambda request: asked.append(request.url))
    tab.goto(served.url)
    show_example(tab)
    (url,) = linked(tab)
    result = served.http.get(url).json()["result"]
    summary = result["summary"]

    expect_answer(tab, summary)
    for words in (
        percent(summary["msi_interval_percent"]["high"]),
        percent(summary["outlook"]["msi_percent_60_min"]),
        "Within the human data",
    ):
        expect(tab.get_by_label("The answer")).to_contain_text(words)
    for name in ("iso2631_msi_percent", "svc_msi_percent"):
        expect(tab.get_by_label("Standard models")).to_contain_text(
            percent(summary["baselines"][name])
        )
    expect(tab.get_by_label("Warnings")).to_contain_text(result["warnings"][0]["message"])
    expect(tab.get_by_label("How it was read")).to_contain_text("3,000 at 10 Hz")
    expect(tab.get_by_label("How it was read")).to_contain_text("100 % of the ride")
    evidence = list(result["input"]["evidence"].values())
    assert evidence
    expect(tab.get_by_label("The evidence").locator("li")).to_contain_text(evidence)
    up_and_down = f"Up and down{summary['dose_share']['by_axis']['z'] * 100:.0f} %"
    expect(tab.get_by_label("By axis")).to_contain_text(up_and_down)
    for title in ("Acceleration", "Conflict", "Symptoms", "Riders so far", "Spikes", "Belief"):
        assert coloured_pixels(tab, title) > 300, title

    tab.get_by_label("Second", exact=True).fill("123")
    expect_spikes(tab, served.http.get(f"{url}/detail?start_s=123&end_s=124").json())

    assert json.loads(download(tab, "JSON")) == result
    ours, theirs = table(download(tab, "CSV")), table(served.http.get(f"{url}/windows.csv").text)
    assert (ours[0], len(ours)) == (theirs[0], len(theirs))
    assert list(map(float, ours[-1])) == list(map(float, theirs[-1]))
    assert all(each.removeprefix("blob:").startswith(served.url) for each in asked)


def test_the_synthetic_examples_stand_side_by_side_also_on_a_phone(page, served):
    page.set_viewport_size({"width": 360, "height": 740})
    names = ["City drive", "Swell", "VR smooth turns"]
    for name in names:
        press(page, name)
        expect(page.locator(".heading h2")).to_have_text(f"{name} (synthetic)")
    expect(page.get_by_label("The answer")).to_contain_text("the field of view")
    expect(page.locator(".spikes")).to_be_visible()
    assert coloured_pixels(page, "Turning") > 100
    expect_to_fit_a_phone(page)
    assert page.get_by_text("Second", exact=True).bounding_box()["height"] < 25  # one line

    press(page, "Side by side")
    summaries = [served.http.get(url).json()["result"]["summary"] for url in linked(page)]
    at_an_hour = [each["outlook"]["nausea_percent_60_min"] for each in summaries]
    ranked = sorted(zip(at_an_hour, names, strict=True), reverse=True)
    expect(ranking(page)).to_have_text([f"{name} (synthetic)" for _, name in ranked])
    expect(page.locator(".ranking td b")).to_have_text([percent(share) for share, _ in ranked])
    badges = page.locator(".ranking").get_by_text("Extrapolation")
    expect(badges).to_have_count(sum(each["extrapolation"] for each in summaries))
    badges.first.scroll_into_view_if_needed()
    assert page.locator(".scrolls").evaluate("(box) => box.scrollLeft") == 0
    expect_to_fit_a_phone(page)


def test_an_ambiguous_file_is_read_once_its_columns_are_picked(page, served):
    choose(page, {"nameless.csv": nameless_csv()})
    expect(page.get_by_role("alert")).to_contain_text("No header says")
    expect(page.get_by_label("The first lines").locator("th")).to_have_text(list("01234"))
    expect_every_choice(page)
    acceleration = page.get_by_role("group", name="Acceleration")
    acceleration.get_by_label("x").select_option(index=3)  # y and z follow
    acceleration.get_by_label("Unit").select_option(label="g")
    page.get_by_label("Or a rate, in Hz").fill("10")
    press(page, "Read it so")
    expect(page.get_by_label("How it was read")).to_contain_text("300 at 10 Hz")
    result = served.http.get(*linked(page)).json()["result"]
    assert result["input"]["acceleration_unit"] == "g"
    assert result["summary"]["dose_share"]["by_axis"]["z"] > 0.99

    page.get_by_text("Read it another way").click()
    page.get_by_label("Or a rate, in Hz").fill("20")
    press(page, "Read it so")
    expect(page.get_by_label("How it was read")).to_contain_text("300 at 20 Hz")


def test_a_dropped_folder_and_file_are_compared_with_their_names_as_text(page, tmp_path):
    (tmp_path / MARKUP_NAME).write_bytes(swell_csv(peak=1))
    drop(page, tmp_path / MARKUP_NAME, write_rides(tmp_path / "rides"))
    expect(page.locator(".job h2")).to_have_text(["rides/nameless.csv"])
    expect(ranking(page)).to_have_text(["rides/rough.csv", MARKUP_NAME, "rides/calm.csv"])
    expect(page.get_by_label("Left out")).to_contain_text("rides/nameless.csv")
    assert page.locator("main img").count() == 0
    assert table(download(page, "CSV"))[2][0] == f"'{MARKUP_NAME}"


def test_a_late_ride_does_not_take_away_the_one_being_read(tab, served):
    early = [predict(served.http, ride())["id"] for _ in range(2)]
    late, held = predict(served.http, ride())["id"], []
    tab.route(f"**/{late}", lambda route: held.append(route))
    tab.goto(f"{served.url}/#" + "&".join(f"ride={each}" for each in [*early, late]))
    press(tab, early[0])
    held[0].continue_()
    expect(tab.get_by_role("button", name=late)).to_be_visible()
    expect(tab.locator(".heading h2")).to_have_text(early[0])


def test_a_link_opens_the_result_until_it_is_deleted(page, served):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    choose(page, {"a & b#.csv": swell_csv(peak=1.7)})
    press(page, "Copy link")
    expect(page.get_by_text("Link copied")).to_be_visible()
    other = page.context.new_page()
    other.goto(page.evaluate("navigator.clipboard.readText()"))
    expect(other.locator(".heading h2")).to_have_text("a & b#.csv")
    expect(other.locator(".verdict")).to_have_text(page.locator(".verdict").inner_text())

    page.on("dialog", lambda question: question.accept())
    press(page, "Delete")
    expect(page.get_by_text("How many people")).to_be_visible()
    other.reload()
    expect(other.get_by_role("alert")).to_contain_text("expired or was deleted")


def test_the_keyboard_alone_reaches_the_charts_and_zooms(page):
    def tab_to(target):
        for _ in range(20):
            page.keyboard.press("Tab")
            if target.evaluate("(element) => element === document.activeElement"):
                return
        pytest.fail(f"Tab does not reach {target}")

    tab_to(page.get_by_role("button", name="Swell"))
    page.keyboard.press("Enter")
    expect(page.locator(".heading h2")).to_be_focused()
    tab_to(page.get_by_role("group", name="Charts over time"))
    second, in_view = page.get_by_label("Second", exact=True), page.get_by_label("Time in view")
    before = int(second.input_value())
    page.keyboard.press("ArrowRight")
    expect(second).to_have_value(str(before + 1))
    page.keyboard.press("+")
    expect(in_view).not_to_have_text("0:00 to 10:00")
    page.keyboard.press("0")
    expect(in_view).to_have_text("0:00 to 10:00")


def test_the_mouse_zooms_and_picks_a_second(page):
    show_example(page)
    area = page.locator(".plot-area").first
    width = area.bounding_box()["width"]

    def at(share):
        return {"x": share * width, "y": 20}

    area.drag_to(area, source_position=at(0.2), target_position=at(0.4))
    expect(page.get_by_label("Time in view")).to_have_text("1:00 to 2:00")
    area.click(position=at(30.5 / 60))
    expect(page.get_by_text("Inside the second from 1:30")).to_be_visible()


def test_progress_shows_and_cancel_stops_the_work(page, served):
    page.get_by_text("Rider and options").click()
    page.get_by_label("Afferents").fill("4000")
    choose(page, {"long.csv": swell_csv(seconds=6000, rate_hz=2)})
    expect(page.locator(".job")).to_contain_text(re.compile(r"Simulating, \d+"))
    (url,) = linked(page)
    with page.expect_response(lambda response: response.request.method == "DELETE"):
        press(page, "Cancel")
    assert served.http.get(url).status_code == 404


def test_closing_a_linked_ride_leaves_its_work_alone(tab, served):
    url = submit(served.http, slow_ride())
    try:
        tab.goto(f"{served.url}/#ride={url.rpartition('/')[2]}")
        press(tab, "Cancel")
        expect(tab.get_by_text("How many people")).to_be_visible()
        assert served.http.get(url).json()["status"] in ("queued", "running")
    finally:
        served.http.delete(url)


def test_a_days_windows_are_drawn_in_about_as_many_strokes_as_there_are_pixels(tab, served):
    request = ride(window_s=0.05) | {"motion": swell(86_400 * 0.05, peak=0.2)}
    request["motion"]["acceleration"]["z"][30_000:30_002] = [13.0, 13.0]
    tab.goto(f"{served.url}/#ride={submit(served.http, request).rpartition('/')[2]}")
    expect(tab.get_by_label("Time in view")).to_have_text("0:00 to 1:12:00")
    drawn = chart(tab, "Acceleration")
    lines = drawn.locator(".js-line").evaluate_all("(all) => all.map((l) => l.getAttribute('d'))")
    assert 1000 < max(line.count("L") for line in lines) < 2500  # for 86,400 windows
    ticks = map(float, drawn.locator(".ytick text").all_text_contents())
    assert max(ticks) >= 12  # the axis makes room for the jolt, so thinning has not lost it


def test_a_key_is_asked_for_and_stays_out_of_the_link(tab, keyed):
    tab.goto(keyed.url)
    choose(tab, {"ride.csv": swell_csv()})
    for words, key in [("needs an API key", "wrong"), ("refused that key", KEY)]:
        expect(tab.get_by_role("alert")).to_contain_text(words)
        tab.get_by_label("API key").fill(key)
        press(tab, "Use this key")
    expect(tab.locator(".spikes")).to_be_visible()
    assert KEY not in tab.url
    tab.reload()
    expect(tab.locator(".spikes")).to_be_visible()


def test_a_result_whose_motion_was_not_kept_says_why_it_has_no_spikes(tab, served):
    prediction = predict(served.http, ride())
    why = served.http.get(f"/v1/predictions/{prediction['id']}/detail?start_s=0&end_s=1").json()
    tab.goto(f"{served.url}/#ride={prediction['id']}")
    expect(tab.get_by_label("Inside one second")).to_contain_text(why["detail"].split("`")[0])


def test_the_server_says_which_files_are_one_ride(page, tmp_path):
    """Sensor Logger's export has files whose names have nothing in common."""
    export = tmp_path / "export"
    export.mkdir()
    (export / "Accelerometer.csv").write_bytes(swell_csv())
    (export / "Metadata.csv").write_text("version,device name\n3,synthetic\n")
    for name in ("Battery.csv", "Light.csv"):
        (export / name).write_text("time,level\n0,1\n20,2\n40,1\n")
    page.locator("#folder").set_input_files(export)
    expect(page.locator(".heading h2")).to_have_text("export/Accelerometer.csv (+3)")
    assert len(linked(page)) == 1


@pytest.mark.parametrize("paths", [None, [1], ["a" * 2000], ["a"] * 10_001])
def test_a_bad_list_of_paths_is_refused(served, paths):
    assert served.http.post("/page/rides", json={"paths": paths}).status_code == 422


def test_the_page_has_a_policy_and_serves_only_its_own_files(served):
    home = served.http.get("/")
    assert "default-src 'none'" in home.headers["content-security-policy"]
    assert "unsafe" not in home.headers["content-security-policy"]
    assert served.http.get("/", headers={"If-None-Match": home.headers["etag"]}).status_code == 304
    assert served.http.get("/page/..%2Fapp.py").status_code == 404


def test_the_chart_library_is_plotlys_own_build_and_comes_compressed(served):
    answer = served.http.get("/page/plotly.js")
    assert answer.content == CHART_LIBRARY.read_bytes()
    assert answer.num_bytes_downloaded < len(answer.content) / 3
