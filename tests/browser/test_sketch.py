"""Plotting by mouse, touch and keyboard."""

from itertools import chain

from playwright.sync_api import expect

from tests.browser.test_pages import audit, journey_in


def pixel_of(item, point):
    area = item.locator(".plot-area")
    expect(item.locator(".dot").first).to_be_attached()
    area.scroll_into_view_if_needed()
    return area.evaluate(
        """(area, point) => ["xaxis", "yaxis"].map((name, axis) => area._fullLayout[name].d2p(point[axis])
            + area._fullLayout[name]._offset + area.getBoundingClientRect()["xy"[axis]])""",
        point,
    )


def check(item):
    item.get_by_role("button", name="Check").click()
    expect(item.locator(".feedback")).to_have_text("Right.")


def test_a_student_plots_draws_a_line_and_reads_its_slope(page, lab):
    journey = journey_in(page, lab, "vertical-cylinder", edition=2)
    answers = journey.start_worksheet()
    page.set_viewport_size({"width": 360, "height": 640})
    page.goto(f"/attempts/{journey.id}/worksheet")
    profile, graph, line = (page.locator(f"#{key}") for key in ("profile", "graph", "line"))

    for x, celsius in answers["profile"]:
        page.mouse.click(*pixel_of(profile, [x, celsius - 3 * (x < 50)]))
    page.mouse.move(*pixel_of(profile, [answers["profile"][0][0], answers["profile"][0][1] - 3]))
    page.mouse.down()
    page.mouse.move(*pixel_of(profile, answers["profile"][0]), steps=3)
    page.mouse.up()
    page.reload()
    expect(profile.locator(".dot:visible")).to_have_count(7)
    check(profile)

    for box, value in zip(graph.get_by_role("textbox").all(), chain(*answers["graph"]), strict=True):
        box.fill(str(value))
    check(graph)

    for point in answers["line"]:
        page.mouse.click(*pixel_of(line, point))
    before = line.get_by_role("textbox").last.input_value()
    page.keyboard.press("ArrowUp")
    assert float(line.get_by_role("textbox").last.input_value()) > float(before)
    audit(page)
    check(line)
