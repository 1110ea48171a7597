"""Chromium, for tests and benchmarks."""

import shutil

# Without the first, Chromium calls home at every start. The second is how it behaves in most LMS frames.
# Without the third, a launch moves its frame between processes, and Playwright can lose track of it.
OPTIONS = {
    "executable_path": shutil.which("chromium"),
    "args": [
        "--disable-background-networking",
        "--test-third-party-cookie-phaseout",
        "--disable-site-isolation-trials",
        "--host-resolver-rules=MAP lab.test 127.0.0.1",
    ],
}


def wait_for_plots(page):
    for area in page.locator("[data-figure]").all():
        area.locator("svg").first.wait_for(state="attached")
