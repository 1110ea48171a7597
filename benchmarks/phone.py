"""Pages on a slow connection: 1.6 Mbit/s down, 150 ms away, at 360 px."""

import time

from playwright.sync_api import sync_playwright

from app.experiments.catalogue import EXPERIMENTS
from app.web.assets import static_url
from benchmarks.tools import RELEASE, report, running_lab
from tests.support.browsers import OPTIONS, wait_for_plots
from tests.support.servers import until

NETWORK = {"offline": False, "latency": 150, "downloadThroughput": 1.6e6 / 8, "uploadThroughput": 750e3 / 8}
FIRST = {"/experiments/vertical-cylinder/bench": "#bench[data-ready]", "/calculators/wall": "#results", "/": ".hero"}
LATER = ["/", "/calculators/convection", "/calculators/wall", "/analyse?example=bulb", "/docs", "/instructor"]
LATER += [f"/experiments/{slug}/{step}" for slug in EXPERIMENTS for step in ("theory", "bench", "worksheet", "report")]


def new_phone(browser, lab):
    page = browser.new_page(base_url=lab.url, viewport={"width": 360, "height": 640})
    network = page.context.new_cdp_session(page)
    network.send("Network.enable")
    network.send("Network.emulateNetworkConditions", NETWORK)
    return page, network


def schematic_s(browser, lab, earlier=None):
    page, _ = new_phone(browser, lab)
    if earlier:
        page.goto(earlier)
        page.wait_for_timeout(10_000)
    start = time.perf_counter()
    page.goto(next(iter(FIRST)), wait_until="commit")
    page.wait_for_function("() => document.querySelector('#schematic .plot-area svg')")  # at every frame
    taken = time.perf_counter() - start
    page.close()
    return taken


with (
    running_lab() as lab,
    running_lab(RELEASE) as release,
    sync_playwright() as driver,
    driver.chromium.launch(**OPTIONS) as browser,
):
    with lab.client() as client:  # the first start on a machine has still to compress Plotly
        script = static_url("plotly.js")
        until(
            lambda: (
                int(client.get(script, headers={"Accept-Encoding": "br"}).headers["content-length"]) < 1.2e6
                or time.sleep(2)
            ),
            120,
        )
        report(
            "Plotly, as it is sent",
            int(client.get(script, headers={"Accept-Encoding": "br"}).headers["content-length"]) / 1e6,
            "MB",
        )
    for path, usable in FIRST.items():
        page, _ = new_phone(browser, lab)
        start = time.perf_counter()
        page.goto(path, wait_until="domcontentloaded")
        page.wait_for_selector(usable)
        report(f"Usable, nothing cached: {path}", time.perf_counter() - start, "s", at_most=2)
        assert page.evaluate("typeof Plotly") == "undefined"
        page.close()
    for earlier, target_s in ((None, 7.5), ("/", 1.5), ("/experiments/vertical-cylinder/theory", 1.5)):
        after = f"after 10 s on {earlier}" if earlier else "nothing cached"
        report(f"Schematic, {after}"[:57], schematic_s(browser, lab, earlier), "s", at_most=target_s)
        report(f"  release {RELEASE}", schematic_s(browser, release, earlier), "s")

    (page, network), sizes = new_phone(browser, lab), {}
    page.goto(next(iter(FIRST)))
    wait_for_plots(page)
    network.on(
        "Network.loadingFinished", lambda done: sizes.update({path: sizes.get(path, 0) + done["encodedDataLength"]})
    )
    for path in LATER:
        page.goto(path, wait_until="networkidle")
    report(f"The largest later page: {max(sizes, key=sizes.get)}", max(sizes.values()) / 1e3, "kB", at_most=100)
