import io

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from pypdf import PdfReader

from app.experiments.catalogue import EXPERIMENTS
from tests.support.browsers import wait_for_plots
from tests.support.experimenters import Experimenter
from tests.support.journeys import Journey
from tests.support.lms import Lms
from tests.support.servers import until

WCAG = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]
OF_LOOKS = ["color-contrast", "link-in-text-block", "target-size", "scrollable-region-focusable"]


def journey_in(page, lab, slug, **more):
    """An attempt that this page's browser holds, to be driven through the API."""
    client = lab.client()
    journey = Journey.practice(client, slug, **more)
    page.context.add_cookies([{"name": "lab", "value": client.cookies["lab"], "url": lab.url}])
    return journey


def audit(page, path=None):
    """Light on a laptop, and dark on a phone, where only the rules about looks can come out differently."""
    if path:
        page.goto(path)
    wait_for_plots(page)
    page.locator("details:not(.reference details)").evaluate_all("all => all.forEach(one => one.open = true)")
    for scheme, width, rules in (("light", 1280, WCAG), ("dark", 360, OF_LOOKS)):
        page.emulate_media(color_scheme=scheme)
        page.set_viewport_size({"width": width, "height": 720})
        found = Axe().run(page, options={"runOnly": rules, "resultTypes": ["violations"]}).response["violations"]
        assert [(one["id"], one["nodes"][0]["html"][:200]) for one in found] == [], (page.url, scheme)
        assert page.evaluate("document.documentElement.scrollWidth") <= width, page.url


def test_the_open_pages_are_accessible(page):
    for path in [
        "/",
        "/calculators/convection",
        "/calculators/wall",
        *(f"/calculators/{name}?units=us" for name in ("pipe", "fin", "lagged-pipe")),
        "/analyse",
        "/analyse?example=bulb",
        "/resume",
        "/experiments/sphere/bench?variant=find-the-fault",
        "/nothing",
    ]:
        audit(page, path)
    audit(page, "/calculators/convection?ambient_c=1,200")
    audit(page, "/docs#convection")


@pytest.mark.parametrize("slug", EXPERIMENTS)
def test_an_experiments_pages_are_accessible(page, lab, slug):
    journey_in(page, lab, slug, edition=2).finish(Experimenter(factors={"Q": 2}) if slug == "composite-slab" else None)
    # The sphere's theory and steady state are made of the same parts as the tube's.
    steps = ["report", *["theory", "steady-state"] * (slug != "sphere")]
    for step in steps + ["pre-test", "worksheet", "post-test"] * (slug == "composite-slab"):
        audit(page, f"/experiments/{slug}/{step}")
    page.goto(f"/experiments/{slug}/bench")
    for switch in page.get_by_role("switch", name="Show the").all():
        switch.click()
        expect(page.locator(".flow svg").first).to_be_attached()
    audit(page)


def test_an_instructor_sets_an_assignment_that_a_student_joins_and_every_page_is_accessible(page, lab):
    audit(page, "/instructor")
    page.get_by_label("Your key").fill(lab.run("keys", "create", "Test"))
    page.keyboard.press("Enter")
    page.get_by_label("Experiment").select_option("sphere")
    page.get_by_label("Due").fill("2099-03-01T17:00")
    page.get_by_role("button", name="Create").click()
    class_page, link = page.url, page.get_by_label("The link to hand out").input_value()
    audit(page, link)
    page.get_by_label("Your name").fill("Student 1")
    page.keyboard.press("Enter")
    page.get_by_role("link", name="Worksheet").click()
    expect(page.locator("main")).to_contain_text("no run to work from")
    for path in (None, "/instructor", class_page):
        audit(page, path)
    expect(page.get_by_label("Due")).to_have_value("2099-03-01T17:00")
    page.get_by_role("link", name="Delete…").click()
    audit(page)


def test_the_lti_pages_are_accessible(page, lab):
    with Lms(lab.url, dict) as lms, lab.client() as elsewhere:
        given = lms.registration
        lab.run(
            "lti",
            "add",
            "--deployment=1",
            *(f"--{name.replace('_', '-')}={given[name]}" for name in given if name != "deployments"),
        )
        for login in (lms.login_for(), lms.login_for(role="Instructor", deep_link=True)):
            page.goto(elsewhere.get("/lti/login", params=login).headers["location"])
            page.wait_for_url("**/lti/launch")
            audit(page)


def test_a_number_field_shows_its_reading_and_asks_about_an_ambiguous_one(page):
    page.goto("/calculators/convection")
    page.get_by_label("Surface temperature").fill("122 °F")
    expect(page.locator("#surface_c-note")).to_have_text("Read as 50 °C")
    page.get_by_label("Power").fill("1,200")
    page.get_by_role("button", name="1.200").click()
    expect(page.locator("#power_w-note")).to_have_text("Read as 1.2 W")
    page.select_option("[name='body.shape']", "vertical_plate")
    expect(page.get_by_label("Diameter")).to_be_hidden()


def test_checking_one_answer_keeps_what_is_typed_in_the_others(page, lab):
    answers = journey_in(page, lab, "sphere").start_worksheet()
    page.goto("/experiments/sphere/worksheet")
    page.fill("#answer-h", "12,3")
    for key, text, words in [("A", "about three", "not cost you a try"), ("Q", str(answers["Q"]), "Right")]:
        page.fill(f"#answer-{key}", text)
        page.keyboard.press("Enter")
        expect(page.locator(f"#{key}")).to_contain_text(words)
    expect(page.locator("#tally")).to_contain_text("1 of 18")
    expect(page.locator("#answer-A")).to_be_focused()
    assert [page.input_value(f"#answer-{key}") for key in ("A", "h")] == ["about three", "12,3"]


def test_the_report_prints_on_a4_with_the_conclusion(page, lab):
    journey_in(page, lab, "sphere").finish()
    page.goto("/experiments/sphere/report")
    page.get_by_label("Conclusion").fill("Radiation explains the gap.")
    expect(page.locator("#saved")).to_have_text("Saved 4 words.")
    wait_for_plots(page)
    sheets = PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages
    assert (round(sheets[0].mediabox.width), round(sheets[0].mediabox.height), len(sheets) <= 5) == (595, 842, True)
    assert "Radiation explains the gap." in " ".join(sheets[-1].extract_text().split())


def test_a_dropped_file_is_sent_again_if_shed_then_previewed_settled_and_analysed(page):
    page.goto("/analyse")
    page.route("**/analyse*", lambda route: route.fulfill(status=503, headers={"Retry-After": "1"}), times=1)
    page.set_input_files(
        "#file", {"name": "lab.txt", "mimeType": "text/plain", "buffer": b"V;I;Wall;Air (C)\n20,0;0,25;158;20\n"}
    )
    expect(page.locator("#choices")).to_contain_text("gives no unit")
    page.select_option("[name='columns.2.unit']", "°F")
    expect(page.locator(".preview")).to_contain_text("70")
    page.get_by_role("textbox", name="Diameter mm").fill("50")
    page.keyboard.press("Enter")
    expect(page.locator("#results")).to_contain_text("12.73 ±")
    wait_for_plots(page)


def test_a_stretch_of_a_log_is_chosen_by_dragging_and_the_analysis_is_downloaded(page):
    rows = "".join(
        f"{t},{20 + 50 * 0.999 ** min(t, 1000) * 0.996 ** max(t - 1000, 0):.2f}\n" for t in range(0, 2001, 20)
    )
    page.goto("/analyse")
    page.set_input_files(
        "#file", {"name": "a.csv", "mimeType": "text/csv", "buffer": f"t (s),Ball (C)\n{rows}".encode()}
    )
    (plot := page.locator("#raw .nsewdrag")).scroll_into_view_if_needed()
    box = plot.bounding_box()
    page.mouse.move(box["x"] + 2, box["y"] + 50)
    page.mouse.down()
    page.mouse.move(box["x"] + 0.45 * box["width"], box["y"] + 50, steps=3)
    page.mouse.up()
    assert 800 < float(page.get_by_label("Use until").input_value()) < 1000
    for name, text in {"body.diameter_m": "30", "ambient_c": "20", "heat_capacity_j_k": "50"}.items():
        page.fill(f"[name='{name}']", text)
    page.keyboard.press("Enter")
    expect(page.locator("#results dd").first).to_contain_text("17.69 ±")
    expect(page.locator("#results")).not_to_contain_text("less radiation")
    audit(page)
    with page.expect_download() as download:
        page.get_by_role("button", name="Download CSV").click()
    assert '"Time constant",999.' in download.value.path().read_text()


def test_an_answer_that_is_shed_is_sent_again_by_itself(page, lab):
    journey = journey_in(page, lab, "sphere")
    answers = journey.start_worksheet()
    page.goto(f"/attempts/{journey.id}/worksheet")
    page.route("**/worksheet", lambda route: route.fulfill(status=503, headers={"Retry-After": "1"}), times=1)
    page.fill("#answer-Q", str(answers["Q"]))
    page.keyboard.press("Enter")
    expect(page.locator("#Q")).to_contain_text("busy")
    expect(page.locator("#Q")).to_contain_text("Right.")


def test_the_api_reference_sends_its_example(page):
    page.goto("/docs#slab")
    page.locator("#slab").get_by_role("button", name="Send").click()
    expect(page.locator("#slab pre")).to_contain_text('"heat_w": 30')


def test_choosing_water_puts_the_example_s_air_properties_aside(page):
    page.goto("/calculators/convection")
    expect(page.get_by_label("Your own k")).to_be_visible()
    page.select_option("#fluid", "water")
    expect(page.locator("[data-folded] summary")).not_to_contain_text("Your own")
    page.select_option("#fluid", "air")
    expect(page.get_by_label("Your own Pr")).to_have_value("0.7268")
    page.select_option("#fluid", "water")
    page.get_by_role("button", name="Calculate").click()
    expect(page.locator("#results .numbers").first).to_contain_text("708.7")


def test_a_draft_outlives_a_reload_and_a_look_at_the_theory(page, lab):
    journey = journey_in(page, lab, "sphere")
    journey.start_worksheet()
    page.goto("/experiments/sphere/worksheet")
    audit(page)
    page.fill("#answer-A", "pi*0.05^2")
    expect(page.locator("#answer-A-note")).to_have_text("Read as 0.00785398 m²")
    page.select_option("#answer-regime", "Mixed")
    page.fill("#answer-Q", "20*0.")
    page.get_by_role("link", name="Theory").click()
    page.get_by_role("link", name="Worksheet").click()
    page.reload()
    for key, text in {"A": "pi*0.05^2", "regime": "Mixed", "Q": "20*0."}.items():
        expect(page.locator(f"#answer-{key}")).to_have_value(text)
    assert until(lambda: journey.get("/worksheet")["items"][0]["draft"]) == "20*0."
