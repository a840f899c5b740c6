"""What the page asks, and what it offers when a file is refused or doubted."""

import json
import math

import pytest
from playwright.sync_api import expect

from api_tests.calls import predict, ride
from api_tests.clients.inputs import head_csv, swell_csv
from api_tests.clients.viewer import choose, press, ranking, results


def glancing_csv():
    """A synthetic minute of a standing player who looks about, up and down as well."""
    rows = ["time,pos_x,pos_y,pos_z,roll_deg,pitch_deg,yaw_deg"]
    for time in (step / 60 for step in range(3600)):
        yaw = 30 * math.sin(1.1 * time) + 8 * math.sin(2.9 * time)
        pitch = 12 * math.sin(1.7 * time)
        rows.append(f"{time:.5f},{pitch / 500:.6f},{yaw / 500:.6f},1.6,0,{pitch:.4f},{yaw:.4f}")
    return "\n".join(rows).encode()


def choose_cameras(page, files):
    page.get_by_label("The files are").select_option("virtual")
    choose(page, files)


def test_a_refusal_that_no_option_cures_offers_no_form_and_no_second_try(page):
    choose(page, {"blink.csv": swell_csv(seconds=0.3)})
    expect(page.get_by_role("alert")).to_be_visible()
    expect(page.locator(".job").get_by_role("button")).to_have_text(["Dismiss"])
    expect(page.locator(".job form")).to_have_count(0)


def test_a_server_that_does_not_answer_offers_a_second_try(page):
    page.route("**/v1/predictions?*", lambda route: route.abort(), times=1)
    choose(page, {"ride.csv": swell_csv()})
    press(page, "Try again")
    expect(page.locator(".heading h2")).to_have_text("ride.csv")


def test_a_problems_choices_are_buttons_that_send_the_file_again(page, served):
    rows = [f"{step / 10},0,0,0" for step in range(400)]  # a dead sensor, or rest with no gravity
    content = "\n".join(["time,ax,ay,az", *rows]).encode()
    choices = served.http.post("/v1/predictions", files={"file": content}).json()["choices"]
    choose(page, {"still.csv": content})
    buttons = page.get_by_label("Choices").get_by_role("button")
    expect(buttons).to_have_text([each["label"] for each in choices])
    buttons.first.click()
    expect(page.locator(".heading h2")).to_have_text("still.csv")
    motion = {"motion": json.dumps(choices[0]["motion"])}
    direct = served.http.post("/v1/predictions", files={"file": content}, data=motion).json()
    assert results(page, served)[0]["summary"] == direct["result"]["summary"]


def test_messages_use_the_pages_words_and_leave_a_users_text_alone(page):
    messages = {
        "Set acceleration_unit if that is wrong.": "Set the acceleration unit if that is wrong.",
        "Read as in frame ros. Set frame.": "Read as in frame ros. Set the axes.",
        "If not, set `includes_head` to false.": "If not, say that the head is not in the path.",
        "Send it as `virtual_file` (--virtual).": "Send it as a VR camera's path.",
        "options.rider.ratings ends late.": "The ratings ends late.",
        "The rider's 'speed_unit' is in m/s^2.": "The rider's 'speed_unit' is in m/s².",
        "It read motion.csv and `constructor`.": "It read motion.csv and constructor.",
    }
    script = """async (messages) => {
        const { plainly } = await import("./page/view/messages.js");
        return messages.map((each) => plainly(each).map((p) => p.textContent ?? p).join(""));
    }"""
    assert page.evaluate(script, list(messages)) == list(messages.values())


def test_only_the_engine_decides_what_is_in_doubt_unused_or_without_a_direction(tab, served):
    """A real result, with the engine's findings replaced."""
    calm = predict(served.http, ride())
    result = calm["result"]
    result["summary"]["outlook"]["nausea_percent_60_min"] = 0.2
    result["summary"]["doubts"] = ["new_code"]
    result["summary"]["dose_share"]["by_axis"] = {"x": 0.41, "y": 0.49, "z": 0.1}
    result["input"]["unused"] = [{"name": "<i>yaw</i>", "reason": "It has no unit."}]
    result["warnings"] = [
        {"code": "new_code", "message": "Something may be missing."},
        {"code": "forward_unknown", "message": "The forward axis is unknown."},
    ]
    tab.route(f"**/{calm['id']}", lambda route: route.fulfill(json=calm))
    tab.goto(f"{served.url}/#ride={calm['id']}")
    expect(tab.locator(".verdict")).to_contain_text("cannot show that the ride is calm")
    expect(tab.get_by_label("Doubts")).to_have_text("Something may be missing.")
    expect(tab.get_by_label("Not used")).to_have_text("<i>yaw</i> It has no unit.")
    expect(tab.get_by_label("The cause")).to_contain_text("90 % comes from horizontal motion")
    assert "side to side" not in tab.locator("#board").inner_text().lower()


def test_a_camera_that_looks_like_a_head_is_asked_about(page, served):
    choose_cameras(page, {"level.csv": glancing_csv()})
    expect(page.get_by_label("Doubts")).to_be_visible()
    expect(page.locator(".verdict")).not_to_have_text("Comfortable")
    press(page, "Yes, it follows a headset")
    expect(page.get_by_label("The answer")).to_contain_text("This is an estimate")
    expect(page.locator(".verdict")).to_have_text("Comfortable")
    assert results(page, served)[0]["summary"]["doubts"] == []


@pytest.mark.parametrize("names", [("camera.csv", "head.csv"), ("one.csv", "two.csv")])
def test_a_cameras_and_a_heads_logs_are_paired_and_not_ranked(page, served, names):
    camera, head = names
    choose(page, {camera: head_csv(lag_s=0.1), head: head_csv()})
    offer = page.get_by_label("Pair the logs")
    if head == "two.csv":  # the names do not tell
        offer.get_by_label("The head's log is").select_option(head)
    expect(offer).to_contain_text(head)
    expect(page.locator("#board")).to_be_hidden()
    press(offer, "Pair them")
    expect(page.get_by_label("The answer")).to_contain_text("a scene that lags behind the head")
    (result,) = results(page, served)
    assert result["summary"]["vr"]["lag_ms"] == pytest.approx(100, abs=15)


def test_logs_that_are_no_pair_can_stay_apart(page):
    choose_cameras(page, {"camera.csv": head_csv(lag_s=0.1), "head.csv": head_csv()})
    press(page, "Keep them apart")
    expect(ranking(page)).to_have_count(2)
    expect(page.locator(".ranking")).to_be_visible()
