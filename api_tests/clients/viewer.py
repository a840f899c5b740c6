"""What a person does in the page or in a report."""

import io
import re
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect


def choose(tab, files):
    parts = [{"name": n, "mimeType": "text/csv", "buffer": content} for n, content in files.items()]
    with tab.expect_file_chooser() as asked:
        press(tab, "Choose files")
    asked.value.set_files(parts)


def press(within, name):
    within.get_by_role("button", name=name, exact=True).first.click()


def download(tab, kind):
    with tab.expect_download() as started:
        press(tab, f"Download {kind}")
    return started.value.path().read_text()


def percent(value):
    return "< 0.1 %" if value < 0.1 else f"{value:.1f} %"


def linked(page):
    """The API's URL of each ride in the address."""
    ids = parse_qs(urlsplit(page.url).fragment).get("ride", [])
    return [f"/v1/predictions/{each}" for each in ids]


def expect_answer(tab, summary):
    """The words, the picture and the table of a ride that is shorter than an hour."""
    nausea = summary["outlook"]["nausea_percent_60_min"]
    expect(tab.locator(".misc")).to_have_text(f"MISC {summary['misc']:.1f}")
    verdict = tab.locator(".verdict").text_content()
    some, among = re.fullmatch(
        r"About (\d) in (\d+) would feel nausea within an hour", verdict
    ).groups()
    assert 0.8 < 100 * int(some) / int(among) / nausea < 1.25
    said = re.search(r"([\d.]+) to ([\d.]+)", tab.locator(".interval").text_content()).groups()
    interval = summary["outlook"]["nausea_interval_percent_60_min"]
    assert list(map(float, said)) == pytest.approx([interval["low"], interval["high"]], abs=0.5)
    expect(tab.locator(".crowd :is(.nauseous, .vomits)")).to_have_count(round(nausea))
    at_the_end = [percent(summary[name]) for name in ("nausea_percent", "msi_percent")]
    expect(tab.get_by_role("row", name="the end").locator("td")).to_have_text(at_the_end)


def expect_spikes(tab, detail):
    count = sum(len(afferent["spike_times_s"]) for afferent in detail["afferents"])
    assert count > 5000
    expect(tab.locator(".spikes")).to_contain_text(f"{count:,} from 128 afferents")


def chart(tab, title):
    """The chart, once it is drawn."""
    found = tab.get_by_role("img", name=re.compile(f"^{title},"))
    expect(found).to_have_attribute("aria-busy", "false")
    return found


def coloured_pixels(tab, title):
    """Axes and labels are grey and the stripes are pale, so these are the data's."""
    pixels = np.asarray(Image.open(io.BytesIO(chart(tab, title).screenshot())).convert("RGB"), int)
    return np.count_nonzero(abs(pixels[..., 0] - pixels[..., 2]) > 60)


def results(page, served):
    return [served.http.get(url).json()["result"] for url in linked(page)]


def part(name, content):
    return {"name": name, "mimeType": "application/octet-stream", "buffer": content}


def drop(page, *paths):
    data = {"items": [], "files": list(map(str, paths)), "dragOperationsMask": 1}
    session = page.context.new_cdp_session(page)
    for step in ("dragEnter", "dragOver", "drop"):
        session.send("Input.dispatchDragEvent", {"x": 200, "y": 400, "data": data, "type": step})


def ranking(tab):
    return tab.locator(".ranking tbody bdi")


def expect_to_fit_a_phone(page):
    """Nothing makes the page scroll sideways, and no button is off the screen."""
    page.set_viewport_size({"width": 360, "height": 740})
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert not page.locator("button:visible").evaluate_all(
        "(all) => all.filter((b) => b.getBoundingClientRect().right > 360).map((b) => b.innerText)"
    )
