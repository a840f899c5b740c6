"""`saccule study --report`."""

import json

from playwright.sync_api import expect

from api_tests.processes import saccule
from benchmarks.synthetic_study import Route, synthetic_study, write_study

MARKUP = "</script><img src=x onerror=alert(1)>"


def test_the_report_works_offline_and_shows_the_json(tab, tmp_path):
    write_study(synthetic_study(0, 7, {"plain": 1.0, MARKUP: 0.5}, [Route(minutes=8)]), tmp_path)
    report, flags = tmp_path / "study.html", ["--json", "--fit", tmp_path / "fit.json"]
    found = json.loads(saccule("study", tmp_path, "--report", report, *flags).stdout)
    tab.context.set_offline(True)
    tab.goto(report.as_uri())
    expect(tab.get_by_text(found["conclusions"][0])).to_be_visible()
    for model, title in found["models"].items():
        row = tab.get_by_role("row").filter(has_text=title)
        shown = float(row.get_by_role("cell").first.inner_text())
        assert abs(shown - found["error"][model]) < 0.0051
    expect(tab.get_by_role("rowheader", name=f"Condition {MARKUP}")).to_be_visible()
    expect(tab.get_by_label("Predicted against observed").locator(".point")).to_have_count(2 * 14)
    tab.get_by_role("button", name="Show more (2 left)").click()
    expect(tab.get_by_label("Each session").locator(".point")).to_have_count(found["ratings"])
