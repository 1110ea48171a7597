import pytest
from playwright.sync_api import expect

from app.experiments.catalogue import EXPERIMENTS
from tests.support.browsers import wait_for_plots
from tests.support.servers import until


def open_bench(page, slug):
    page.goto(f"/experiments/{slug}/bench")
    page.wait_for_selector("#bench[data-ready]")


def switch_on(page):
    with page.expect_response("**/controls"):
        page.get_by_role("switch", name="Power").press("Space")


def settle(page):
    for _ in range(7):
        page.locator("#skip").press("Enter")
    expect(page.locator("#lamp")).to_have_text("Steady")


def plotted(page, figure, expression):
    return page.locator(f"#{figure} .plot-area").evaluate(f"area => {expression}")


def until_plotted(page, figure, expression):
    expect(page.locator(f"#{figure} .plot-area svg").first).to_be_attached()
    page.locator(f"#{figure} .plot-area").evaluate(
        f"area => new Promise((done, fail) => {{ setInterval(() => ({expression}) && done(), 30);"
        "setTimeout(fail, 20000); })"
    )


@pytest.mark.parametrize("slug", EXPERIMENTS)
def test_from_cold_to_a_recorded_steady_reading_by_keyboard_on_a_phone(page, slug):
    page.set_viewport_size({"width": 360, "height": 640})
    page.goto("/")
    page.get_by_role("link", name=f"Open the bench: {EXPERIMENTS[slug].title}").press("Enter")
    page.wait_for_selector("#bench[data-ready]")
    switch_on(page)
    settle(page)
    page.locator("#pause").press("Enter")
    expect(page.locator("#pause")).to_have_text("Run")
    shown = page.locator("[data-meter] b").all_text_contents()
    page.get_by_role("button", name="Record").press("Enter")
    expect(page.locator(".run [data-column]")).to_have_text(shown)
    expect(page.locator(".run")).to_contain_text("Steady")
    expect(page.locator(".procedure .done")).to_have_count(3)
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_the_plots_follow_the_clock_with_no_requests_and_point_together(page):
    open_bench(page, "vertical-cylinder")
    wait_for_plots(page)
    switch_on(page)
    assert page.locator("#bench").bounding_box()["y"] + page.locator("#bench").bounding_box()["height"] <= 730
    requests = []
    page.on("request", lambda request: "/static/" in request.url or requests.append(request.url))
    page.select_option("#speed", "300")
    until_plotted(page, "temperature_distance", "area.data[0].y[3] > 60")
    until_plotted(page, "schematic", "area.data[0].marker.color[20] > 60")
    until_plotted(page, "temperature_time", "area.data[0].y.length > 50")
    assert requests == []

    page.locator("#schematic .scatterlayer .point").nth(2).hover(force=True)
    expect(page.locator(".meter.lit")).to_contain_text("T3")
    until_plotted(page, "temperature_distance", "area.data[0].marker.size[2] > area.data[0].marker.size[1]")
    until_plotted(page, "temperature_time", "area.data[2].line.width > area.data[1].line.width")


def test_reloading_loses_nothing_and_a_row_can_be_dropped(page):
    open_bench(page, "window")
    switch_on(page)
    settle(page)
    page.click("#record")
    expect(page.locator(".run")).to_have_count(1)
    page.reload()
    expect(page.locator("#lamp")).to_have_text("Steady")
    page.click("#specimen summary")
    page.get_by_label("Gap mm").fill("2 cm")
    page.get_by_role("button", name="Put it in the rig").click()
    expect(page.locator("#specimen summary")).to_contain_text("Gap 20 mm")
    page.get_by_role("button", name="Drop run 1").click()
    expect(page.locator("#table")).to_contain_text("Nothing has been recorded")


def test_a_dropped_connection_shows_a_message_and_resumes(page):
    open_bench(page, "vertical-cylinder")
    page.route("**/controls", lambda route: route.abort())
    page.click("#power")
    expect(page.get_by_role("alert")).to_contain_text("cannot be reached")
    page.unroute("**/controls")
    expect(page.locator("#lamp")).to_have_text("Warming")
    expect(page.get_by_role("alert")).to_be_hidden()

    with page.expect_response("**/controls"):
        page.locator("#voltage_v").press("End")
    page.click("#skip")
    expect(page.get_by_role("alert")).to_contain_text("cut-out")
    expect(page.locator("[data-meter=current_a] b")).to_have_text("0.000")


def test_a_prediction_outlives_a_reload_and_a_record_outlives_leaving_at_once(page):
    open_bench(page, "pin-fin")
    page.select_option("#prediction", "1")
    page.reload()
    expect(page.locator("#prediction")).to_have_value("1")
    page.wait_for_selector("#bench[data-ready]")
    held = []
    page.route("**/controls", lambda route: held.append(route), times=1)
    for button in ("#power", "#skip", "#record", "#record"):
        page.click(button)
    page.get_by_role("link", name="Report").click()
    until(lambda: page.wait_for_timeout(20) or held)[0].continue_()
    page.wait_for_url("**/report")
    expect(page.locator(".run")).to_have_count(1)


def test_the_air_is_drawn_for_the_present_temperature_and_holds_still_for_reduced_motion(page):
    def moves():
        picture = "canvas => canvas.toDataURL()"
        before = page.locator("#air canvas").evaluate(picture)
        page.evaluate(
            "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => requestAnimationFrame(done))))"
        )
        return page.locator("#air canvas").evaluate(picture) != before

    open_bench(page, "vertical-cylinder")
    page.get_by_role("switch", name="Show the air").click()
    expect(page.locator("#air-summary")).to_contain_text("still")
    switch_on(page)
    settle(page)
    page.click("#pause")
    until_plotted(page, "probe", "area.data[1].y[0] > 78")
    assert 0.3 < max(plotted(page, "probe", "area.data[0].y")) < 0.5  # 0.55·√(g·β·ΔT·x) at half height
    assert moves()
    page.emulate_media(reduced_motion="reduce")
    until(lambda: not (moves() or moves()), 10)


def test_widening_the_gap_starts_the_circulation(page):
    open_bench(page, "window")
    page.get_by_role("switch", name="Show the flow").click()
    expect(page.locator("#gap-summary")).to_contain_text("straight")
    page.fill("#flow-gap", "18")
    expect(page.locator("#gap-summary")).to_contain_text("cells, each carrying heat")
    expect(page.locator("#gap-summary")).to_contain_text("ISO correlation")


@pytest.mark.parametrize(("width", "height", "top"), [(360, 640, "schematic"), (880, 550, "bench")])
def test_record_the_rig_the_curve_and_the_new_row_are_in_view_together(page, width, height, top):
    page.set_viewport_size({"width": width, "height": height})
    open_bench(page, "vertical-cylinder")
    switch_on(page)
    page.locator(f"#{top}").evaluate("part => part.scrollIntoView()")
    page.click("#record")
    expect(page.locator("#status")).to_contain_text("Run 1 recorded, early")
    for part in ("record", "status", "schematic", "temperature_time"):
        expect(page.locator(f"#{part}")).to_be_in_viewport(ratio=0.99)
    curve = page.locator("#temperature_time").bounding_box()
    assert curve["y"] + curve["height"] <= page.locator(".recorder").bounding_box()["y"]


def test_a_double_click_drops_one_run_and_it_can_be_undone(page):
    open_bench(page, "sphere")
    switch_on(page)
    for count in (1, 2, 3):
        page.click("#skip")
        page.click("#record")
        expect(page.locator(".run")).to_have_count(count)
    page.get_by_role("button", name="Drop run 1").dblclick(delay=120)
    expect(page.locator(".run th")).to_have_text(["2", "3"])
    page.get_by_role("button", name="Undo").click()
    expect(page.locator(".run th")).to_have_text(["1", "2", "3"])


def test_record_in_a_stale_tab_says_that_nothing_was_recorded(page):
    open_bench(page, "sphere")
    other = page.context.new_page()
    open_bench(other, "sphere")
    switch_on(other)
    page.bring_to_front()
    page.click("#record")
    expect(page.locator("#power")).to_be_checked()
    settle(page)
    expect(page.locator("#status")).to_contain_text("Nothing was recorded")
