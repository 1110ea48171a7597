"""Takes the README's screenshot."""

from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.tools import running_lab
from tests.support.browsers import OPTIONS, wait_for_plots

with running_lab() as lab, sync_playwright() as driver, driver.chromium.launch(**OPTIONS) as browser:
    page = browser.new_page(viewport={"width": 1280, "height": 900})
    page.goto(f"{lab.url}/experiments/vertical-cylinder/bench")
    wait_for_plots(page)
    for control in ("power", "skip", "skip", "record"):
        page.click(f"#{control}")
        page.wait_for_timeout(700)
    page.mouse.move(0, 0)
    page.screenshot(path=Path(__file__).parents[1] / "docs/bench.png")
