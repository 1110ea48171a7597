import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.browsers import OPTIONS
from tests.support.servers import Lab

expect.set_options(timeout=20_000)


@pytest.fixture(scope="session")
def lab(tmp_path_factory):
    with Lab(tmp_path_factory.mktemp("lab"), lti_allow_private=True) as running:
        yield running


@pytest.fixture(scope="module")
def playwright():
    with sync_playwright() as driver:
        yield driver


@pytest.fixture(scope="module")
def browser(playwright):
    with playwright.chromium.launch(**OPTIONS) as chromium:
        yield chromium


@pytest.fixture
def page(browser, lab):
    """The test fails on any script error, breach of the security policy, or request to another host."""
    faults = []
    with browser.new_context(base_url=lab.url, viewport={"width": 1280, "height": 720}) as context:
        context.on("weberror", lambda error: faults.append(error.error.stack))
        context.on(
            "console",
            lambda line: line.type == "error" and "Failed to load" not in line.text and faults.append(line.text),
        )
        context.on(
            "request",
            lambda request: (
                request.url.startswith(("http://127.0.0.1:", "http://localhost:", "http://lab.test:", "data:"))
                or faults.append(request.url)
            ),
        )
        yield context.new_page()
    assert faults == []
