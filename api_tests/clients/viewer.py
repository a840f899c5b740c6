"""What a person does in the page or in a report."""

import re
from urllib.parse import parse_qs, urlsplit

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
    expect(tab.locator(".crowd :is(.nauseous, .vomits)")).to_have_count(round(nausea))
    at_the_end = [percent(summary[name]) for name in ("nausea_percent", "msi_percent")]
    expect(tab.get_by_role("row", name="the end").locator("td")).to_have_text(at_the_end)


def expect_spikes(tab, detail):
    count = sum(len(afferent["spike_times_s"]) for afferent in detail["afferents"])
    assert count > 5000
    expect(tab.locator(".spikes")).to_contain_text(f"{count:,} from 128 afferents")


def coloured_pixels(tab, chart):
    """Axes and labels are grey, so these are the data's."""
    return tab.get_by_role("img", name=re.compile(f"^{chart},")).evaluate(
        """async (canvas) => {
            await new Promise(requestAnimationFrame);
            const { width, height } = canvas;
            const { data } = canvas.getContext("2d").getImageData(0, 0, width, height);
            const isColoured = (at) => data[at + 3] > 128 && Math.abs(data[at] - data[at + 2]) > 60;
            return data.filter((_, at) => at % 4 === 0 && isColoured(at)).length;
        }"""
    )
