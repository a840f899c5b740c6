"""The phone's page, in Chromium with emulated sensors."""

import csv
import io
import json
import re
import zipfile
from urllib.parse import urlsplit

import numpy as np
import pytest
from playwright.sync_api import expect

from api_tests.calls import swell
from api_tests.clients.conftest import PATIENCE_MS
from api_tests.clients.inputs import KEY, ONE_STREAM_KEY
from api_tests.clients.viewer import press
from api_tests.processes import saccule, until

IPHONE = "Mozilla/5.0 (iPhone; CPU iPhone OS 17_5 like Mac OS X) AppleWebKit/605.1.15 Safari/604.1"
LIKE_IOS = """
DeviceMotionEvent.requestPermission = async () => {
    if (!navigator.userActivation.isActive) throw new DOMException("", "NotAllowedError");
    return window.answer;
};"""
# Counts what the page was given, across reloads.
WITNESS = """addEventListener("devicemotion", () => {
    if (document.querySelector(".elapsed") && !document.querySelector("h2").innerText.match("Fin"))
        sessionStorage.given = Number(sessionStorage.given ?? 0) + 1;
});"""
_STORED_SESSION = """JSON.parse(localStorage.getItem(
    "saccule-session " + JSON.parse(localStorage.getItem("saccule-current-session"))))"""
_STORE = """async ([session, blocks]) => {
    const { saveBlock } = await import("./page/record/storage.js");
    await Promise.all(blocks.map((rows, index) => saveBlock({ session: session.id, index, rows })));
    localStorage.setItem(`saccule-session ${session.id}`, JSON.stringify(session));
    localStorage.setItem("saccule-current-session", JSON.stringify(session.id));
}"""


class Phone:
    def __init__(self, tab, url):
        self.tab, self.url = tab, url
        self._tools = tab.context.new_cdp_session(tab)
        tab.on("dialog", lambda dialog: dialog.accept())

    def sense(self, force=(0, 0, 9.8), spin_deg_s=(0, 0, 0)):
        readings = {"accelerometer": force, "linear-acceleration": (0, 0, 0)}
        readings["gyroscope"] = None if spin_deg_s is None else np.radians(spin_deg_s).tolist()
        for kind, values in readings.items():
            about = {"enabled": True, "type": kind, "metadata": {"available": values is not None}}
            self._tools.send("Emulation.setSensorOverrideEnabled", about | {"enabled": False})
            self._tools.send("Emulation.setSensorOverrideEnabled", about)
            if values is not None:
                reading = {"type": kind, "reading": {"xyz": dict(zip("xyz", values, strict=True))}}
                self._tools.send("Emulation.setSensorOverrideReadings", reading)

    def start(self, person="P01", **fields):
        self.tab.goto(f"{self.url}/record")
        for name, value in ({"person": person} | fields).items():
            self.tab.locator(f"#setup [name={name}]").fill(str(value))
        press(self.tab, "Start recording")

    def rate(self, misc):
        self.tab.get_by_role("button", name=re.compile(f"^{misc} ")).click()

    @property
    def session(self):
        return self.tab.evaluate(_STORED_SESSION)

    def until(self, condition):
        """Of the stored session, `s`."""
        check = f"(s => s && {condition})({_STORED_SESSION})"
        until(lambda: self.tab.evaluate(check), 120, condition)
        return self.session

    def record_for(self, seconds):
        self.until(f"s.blocks >= {self.until('true')['blocks'] + seconds}")

    def save(self):
        with self.tab.expect_download() as started:
            press(self.tab, "Save zip")
        return started.value.path().read_bytes()

    def finish(self):
        """The zip's tables, and the stream's last answer."""
        with self.tab.expect_response(lambda got: got.request.method == "DELETE") as closing:
            press(self.tab, "Finish")
        return tables(self.save()), closing.value.json()


def tables(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        texts = {name: archive.read(name).decode() for name in archive.namelist()}
    found = {name: list(csv.DictReader(io.StringIO(text))) for name, text in texts.items()}
    [session] = found["sessions.csv"]
    samples = np.loadtxt(io.StringIO(texts[session["file"]]), delimiter=",", skiprows=1)
    return {"session": session, "ratings": found["ratings.csv"], "samples": samples, "zip": content}


@pytest.fixture
def new_phone(browser):
    faults, contexts = [], []

    def made(url, **device):
        size = {"width": 375, "height": 667}
        context = browser.new_context(viewport=size, is_mobile=True, has_touch=True, **device)
        context.set_default_timeout(PATIENCE_MS)
        context.on("weberror", lambda fault: faults.append(fault.error.stack))
        context.on("console", lambda said: "Policy" in said.text and faults.append(said.text))
        contexts.append(context)
        return Phone(context.new_page(), url)

    yield made
    for context in contexts:
        context.close()
    assert not faults


@pytest.fixture
def phone(new_phone, served):
    made = new_phone(served.url)
    made.sense()
    return made


def test_a_rated_ride_is_shown_live_and_saved(phone, served):
    tab = phone.tab
    phone.sense((0.5, -0.3, 9.8), (1, 2, 3))
    phone.start('Zoë, "7" <b>', condition="rear; left", interval_s=5)
    buttons = tab.locator(".scale button")
    expect(buttons.last).to_be_visible()
    boxes = [button.bounding_box() for button in buttons.all()]
    assert len(boxes) == 11
    assert all(box["height"] >= 56 and box["y"] + box["height"] <= 667 for box in boxes)
    assert tab.evaluate("document.documentElement.scrollWidth") == 375
    phone.rate(9)
    press(tab, "Undo")
    phone.rate(0)
    phone.rate(2)  # once it is asked for again
    expect(tab.get_by_role("img", name="MISC over time")).to_be_visible()

    saved, answer = phone.finish()
    assert saved["session"]["person"] == 'Zoë, "7" <b>'
    assert saved["session"]["condition"] == "rear; left"
    assert [row["misc"] for row in saved["ratings"]] == ["0", "2"]
    assert float(saved["ratings"][1]["time_s"]) >= 5
    assert saved["samples"][0, 0] == 0
    assert np.allclose(np.median(saved["samples"][:, 1:], axis=0), [0.5, -0.3, 9.8, 1, 2, 3])
    summary, band = answer["summary"], answer["summary"]["misc_interval"]
    assert summary["rider_profile"]["ratings"] == 2
    assert answer["input"]["samples"] == len(saved["samples"])
    expect(tab.locator(".now")).to_have_text(f"MISC {summary['misc']:.1f}")
    expect(tab.locator(".range")).to_contain_text(f"{band['low']:.1f} to {band['high']:.1f}")

    read = served.http.post("/v1/predictions", files={"file": ("ride.zip", saved["zip"])}).json()
    assert read["result"]["input"]["angular_velocity_unit"] == "deg/s"

    press(tab, "Done")
    expect(tab.locator("#kept")).to_contain_text('Zoë, "7" <b>')
    assert tables(phone.save())["ratings"] == saved["ratings"]
    press(tab, "Delete")
    expect(tab.locator("#kept")).to_be_hidden()
    assert "Zoë" not in tab.evaluate("JSON.stringify(localStorage)")


def test_saved_zips_are_one_study(phone, tmp_path):
    for person, condition, misc in (("Zoë", "front", 1), ("007", "rear, left", 4)):
        phone.start(person, condition=condition, mssq=12.5)
        phone.record_for(2)
        phone.rate(misc)
        saved, _ = phone.finish()
        (tmp_path / f"{condition}.zip").write_bytes(saved["zip"])
        press(phone.tab, "Done")
    ran = saccule("study", tmp_path, "--json")
    assert ran.returncode == 0, ran.stderr
    study = json.loads(ran.stdout)
    said = [(each["person"], each["condition"], each["observed"]) for each in study["courses"]]
    assert said == [("Zoë", "front", [1]), ("007", "rear, left", [4])]


def test_nothing_is_lost_offline_or_in_a_reload(phone):
    tab = phone.tab
    tab.add_init_script(WITNESS)
    phone.start()
    phone.rate(1)
    stream = phone.until("s.stream?.n > 1")["stream"]
    until(lambda: tab.evaluate("caches.match('record').then(Boolean)"), 120, "the kept page")

    tab.context.set_offline(True)
    expect(tab.get_by_role("status")).to_contain_text("cannot be reached. Recording goes on.")
    press(tab, "Rate now")
    phone.rate(3)
    tab.wait_for_timeout(500)  # so that the reload comes within a block
    tab.reload()
    phone.record_for(2)
    assert phone.session["stream"]["n"] <= stream["n"] + 1

    tab.context.set_offline(False)
    phone.until(f"s.stream.sent.blocks >= {phone.session['blocks']}")
    tab.reload()
    phone.record_for(1)
    saved, answer = phone.finish()
    assert answer["id"] == stream["id"]
    assert [row["misc"] for row in saved["ratings"]] == ["1", "3"]
    assert answer["summary"]["rider_profile"]["ratings"] == 2
    assert np.all(np.diff(saved["samples"][:, 0]) > 0)
    assert answer["input"]["samples"] == len(saved["samples"])
    given = int(tab.evaluate("sessionStorage.given"))
    assert 0 <= given - len(saved["samples"]) <= 5  # those between Finish and its heading


def test_a_long_backlog_gives_the_prediction_of_its_zip(phone, served):
    """The session is written out as stored, since every later release must go on with it."""
    session = {
        **{"format": 1, "id": "20250131-142501-3f9a1c", "person": "P01", "condition": ""},
        **{"view": "cabin", "mssq": None, "intervalS": 60, "isBlind": False, "hasGyro": False},
        **{"startedMs": 1738333501000, "blocks": 900, "lastS": 899.9, "missedS": 0},
        **{"isFinished": False, "isSaved": False, "stream": None, "latest": None, "course": []},
        "ratings": [{"time_s": 60 * minute, "misc": minute // 4} for minute in range(15)],
    }
    heave = swell(900, 10, 2.0)["acceleration"]["z"]
    rows = [[at / 10, 0, 0, round(z, 4)] for at, z in enumerate(heave)]
    phone.tab.goto(f"{served.url}/record")
    phone.tab.evaluate(_STORE, [session, [rows[at : at + 10] for at in range(0, 9000, 10)]])
    phone.tab.reload()
    expect(phone.tab.get_by_role("button", name="Go on recording")).to_be_visible()
    saved, answer = phone.finish()
    assert saved["samples"].tolist() == rows
    options = json.dumps({"rider": {"ratings": session["ratings"]}})
    whole = served.http.post(
        "/v1/predictions", files={"file": ("ride.zip", saved["zip"])}, data={"options": options}
    )
    misc = whole.json()["result"]["summary"]["misc"]
    assert misc > 2
    assert answer["summary"]["misc"] == pytest.approx(misc, abs=0.01)
    assert len(phone.tab.locator(".median").get_attribute("points").split()) == 300


def test_a_full_storage_is_said_and_the_zip_is_still_whole(phone):
    phone.tab.add_init_script(
        "IDBObjectStore.prototype.put = () => { throw new DOMException('', 'QuotaExceededError') }"
    )
    phone.start()
    expect(phone.tab.locator("#trouble")).to_contain_text("would not store")
    phone.record_for(1)
    saved, answer = phone.finish()
    assert saved["samples"][0, 0] == 0
    assert answer["input"]["samples"] == len(saved["samples"])


def test_a_chunk_whose_answer_is_lost_counts_once(phone):
    def lose_answer(route):
        route.fetch()
        route.abort()

    phone.tab.context.route("**/chunks/1", lose_answer, times=1)
    phone.start()
    first = phone.until("s.stream?.n >= 1")["stream"]["id"]
    phone.until("s.stream.n >= 3")
    saved, answer = phone.finish()
    assert (answer["id"], answer["input"]["samples"]) == (first, len(saved["samples"]))


def test_a_key_is_asked_for_and_a_lost_stream_is_sent_again(new_phone, keyed):
    phone, bearer = new_phone(keyed.url), {"Authorization": f"Bearer {ONE_STREAM_KEY}"}
    phone.sense(spin_deg_s=None)
    phone.start()
    phone.rate(2)
    phone.record_for(1)
    for key, said in (("wrong", "needs an API key"), (ONE_STREAM_KEY, "refused that key")):
        expect(phone.tab.locator("#key")).to_contain_text(said)
        phone.tab.get_by_label("API key").fill(key)
        press(phone.tab, "Use this key")
    first = phone.until("s.stream?.n >= 2")["stream"]["id"]
    assert keyed.http.delete(f"/v1/streams/{first}", headers=bearer).status_code == 200

    phone.until(f"s.stream?.n >= 1 && s.stream.id != '{first}'")
    expect(phone.tab.locator("main")).to_contain_text("no gyroscope")
    saved, answer = phone.finish()
    assert saved["samples"].shape == (answer["input"]["samples"], 4)
    assert answer["summary"]["rider_profile"]["ratings"] == 1


def test_ios_is_asked_in_a_tap_and_its_sign_is_corrected(new_phone, served):
    phone = new_phone(served.url, user_agent=IPHONE)
    phone.tab.add_init_script(LIKE_IOS + "window.answer = 'denied'")
    phone.sense((-1, 0, -9.8), (0, 0, 4))
    phone.start()
    expect(phone.tab.locator("#trouble")).to_contain_text("choose Allow")
    phone.tab.evaluate("window.answer = 'granted'")
    press(phone.tab, "Start recording")
    phone.until("s.blocks >= 2")
    saved, _ = phone.finish()
    assert np.allclose(np.median(saved["samples"][:, 1:], axis=0), [1, 0, 9.8, 0, 0, 4])


def test_plain_http_and_no_sensors_are_explained(new_phone, served):
    phone = new_phone(served.url)
    phone.start()
    expect(phone.tab.locator("#trouble")).to_contain_text("No motion sensor answered")

    def from_the_server(route):
        got = served.http.get(urlsplit(route.request.url).path)
        route.fulfill(body=got.content, content_type=got.headers["content-type"])

    phone.tab.route("http://saccule.test/**", from_the_server)  # loopback would count as secure
    phone.tab.goto("http://saccule.test/record")
    expect(phone.tab.locator("#trouble")).to_contain_text("only to pages that come over HTTPS")
    expect(phone.tab.get_by_role("button", name="Start recording")).to_be_hidden()
    expect(phone.tab.get_by_role("button", name="Watch")).to_be_visible()


def test_a_second_tab_waits_for_the_first(phone):
    phone.start()
    phone.until("s.blocks >= 1")
    second = phone.tab.context.new_page()
    second.goto(f"{phone.url}/record")
    expect(second.locator("main")).to_contain_text("open in another tab")
    phone.tab.close()
    expect(second.locator(".elapsed")).to_be_visible()


def test_any_stream_can_be_watched(new_phone, keyed):
    tab, bearer = new_phone(keyed.url).tab, {"Authorization": f"Bearer {KEY}"}
    opened = keyed.http.post("/v1/streams", json={"motion": {"sample_rate_hz": 10}}, headers=bearer)
    path = f"/v1/streams/{opened.json()['id']}"
    tab.goto(f"{keyed.url}/record")
    tab.get_by_label("Stream id").fill(opened.json()["id"])
    press(tab, "Watch")
    tab.get_by_label("API key").fill(KEY)
    press(tab, "Use this key")
    expect(tab.get_by_role("status")).to_have_text("Live.")
    for n in range(2):
        chunk = {"motion": {"acceleration": swell(50, 10, 4.0)["acceleration"]}}
        summary = keyed.http.put(f"{path}/chunks/{n}", json=chunk, headers=bearer).json()["summary"]
        expect(tab.locator(".range")).to_contain_text(("at 0:50", "at 1:40")[n])
        expect(tab.locator(".now")).to_have_text(f"MISC {summary['misc']:.1f}")
    assert len(tab.locator(".median").get_attribute("points").split()) == 2
    keyed.http.delete(path, headers=bearer)
    expect(tab.get_by_role("status")).to_contain_text("has ended")
    tab.goto(f"{keyed.url}/record#stream=<b>nothing")
    expect(tab.get_by_role("status")).to_contain_text("no such open stream")
