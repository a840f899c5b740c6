"""What a person does in the page or in a report."""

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
    return f"{value:.1f} %"


def expect_spikes(tab, detail):
    count = sum(len(afferent["spike_times_s"]) for afferent in detail["afferents"])
    assert count > 5000
    expect(tab.locator(".spikes")).to_contain_text(f"{count:,} from 128 afferents")


def coloured_pixels(tab, chart):
    """Axes and labels are grey, so these are the data's."""
    return tab.get_by_role("img", name=chart).evaluate(
        """async (canvas) => {
            await new Promise(requestAnimationFrame);
            const { width, height } = canvas;
            const { data } = canvas.getContext("2d").getImageData(0, 0, width, height);
            const isColoured = (at) => data[at + 3] > 128 && Math.abs(data[at] - data[at + 2]) > 60;
            return data.filter((_, at) => at % 4 === 0 && isColoured(at)).length;
        }"""
    )
