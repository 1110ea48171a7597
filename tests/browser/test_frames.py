"""The lab at 127.0.0.1 inside an LMS at localhost, which to a browser is another site."""

import json

import httpx
import pytest
from playwright.sync_api import expect

from app.course.store import Store
from app.lti.platforms import Platform, add_platform
from tests.support.browsers import OPTIONS
from tests.support.lms import Lms
from tests.support.servers import until


@pytest.fixture
def lms(lab):
    with Lms(lab.url, lambda: httpx.get(f"{lab.url}/lti/jwks", trust_env=False).json()) as platform:
        add_platform(Store(f"sqlite:///{lab.data_dir}/lab.sqlite3"), Platform(**platform.registration))
        yield platform
    assert platform.faults == []


@pytest.fixture
def cookieless_page(playwright, tmp_path):
    """A browser that keeps no cookie of any kind."""
    (tmp_path / "Default").mkdir()
    (tmp_path / "Default/Preferences").write_text(
        json.dumps({"profile": {"default_content_setting_values": {"cookies": 2}}})
    )
    with playwright.chromium.launch_persistent_context(tmp_path, channel="chromium", **OPTIONS) as context:
        yield context.new_page()


def record_a_run(view, runs):
    view.locator("#bench[data-ready]").wait_for()
    view.locator("#skip").click()
    view.locator("#record").click()
    expect(view.locator(".run")).to_have_count(runs)


def test_with_third_party_cookies_blocked_a_teacher_picks_and_a_student_earns_a_grade(page, lms):
    frame = page.frame_locator("iframe")
    page.goto(f"{lms.url}/course?user=9&role=Instructor&deep_link=1")
    frame.get_by_label("Experiment").select_option("composite-slab")
    frame.get_by_label("Send grades").select_option("as_earned")
    frame.get_by_role("button", name="Add to the course").click()
    expect(frame.locator("h1")).to_have_text("Picked")

    for runs in (1, 2):  # the second launch resumes
        page.goto(f"{lms.url}/course")
        record_a_run(frame, runs)
    assert "/s/" not in page.frames[1].url
    assert {cookie["name"] for cookie in page.context.cookies()} & {"lab", "lab_framed"} == {"lab_framed"}
    frame.get_by_role("switch", name="Power").click()
    frame.locator("#skip").click(click_count=8)  # the slowest slabs need six in all
    expect(frame.locator("#lamp")).to_have_text("Steady")
    record_a_run(frame, 3)
    frame.get_by_role("link", name="Worksheet", exact=True).click()
    frame.get_by_role("button", name="Start the worksheet").click()
    expect(frame.locator(".checks .correct")).to_have_count(2)
    until(lambda: lms.grades == {"2": 12.9})  # the two marks for technique, of fourteen


def test_with_no_cookies_at_all_the_lmss_storage_does_instead(cookieless_page, lms):
    page, frame = cookieless_page, cookieless_page.frame_locator("iframe")
    page.goto(f"{lms.url}/course?lti_storage_target=_parent")
    record_a_run(frame, 1)
    frame.get_by_role("link", name="Report").click()
    expect(frame.locator(".run")).to_have_count(1)
    assert "/s/" in (copied := page.frames[1].url)
    assert page.goto(copied).status == 404


def test_where_neither_works_a_new_window_is_offered(page, lab, lms):
    lms.lab_url = f"http://lab.test:{lab.port}"  # plain http, so the partitioned cookie is refused
    page.goto(f"{lms.url}/course")
    with page.expect_popup() as opened:
        page.frame_locator("iframe").get_by_role("button", name="Open in a new window").click()
    record_a_run(opened.value, 1)


@pytest.mark.parametrize("browser_page", ["page", "cookieless_page"])
def test_a_practice_bench_and_a_calculator_can_be_embedded(request, lab, lms, browser_page):
    page = request.getfixturevalue(browser_page)
    page.goto(f"{lms.url}/embed?src={lab.url}/experiments/sphere/bench")
    record_a_run(page.frame_locator("iframe"), 1)
    page.goto(f"{lms.url}/embed?src={lab.url}/calculators/wall")
    page.frame_locator("iframe").get_by_role("button", name="Add a layer").click()
    expect(page.frame_locator("iframe").locator(".layer")).to_have_count(4)


def test_a_frame_opens_in_a_new_window_with_its_session(page, lms):
    page.goto(f"{lms.url}/course")
    record_a_run(page.frame_locator("iframe"), 1)
    with page.expect_popup() as opened:
        page.frame_locator("iframe").get_by_role("button", name="Open in a new window").click()
    record_a_run(opened.value, 2)


def test_with_every_cookie_blocked_the_new_window_says_what_to_allow(cookieless_page, lms):
    cookieless_page.goto(f"{lms.url}/course")
    with cookieless_page.expect_popup() as opened:
        cookieless_page.frame_locator("iframe").get_by_role("button", name="Open in a new window").click()
    expect(opened.value.locator("main")).to_contain_text("allow cookies for 127.0.0.1")
