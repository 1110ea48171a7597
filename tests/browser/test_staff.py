from playwright.sync_api import expect

from tests.browser.test_pages import audit
from tests.support.journeys import Journey


def test_a_term_from_the_class_list_to_released_comments_on_accessible_pages(page, lab):
    page.goto("/instructor")
    page.get_by_label("Your key").fill(key := lab.run("keys", "create", "Lecturer"))
    page.keyboard.press("Enter")
    page.get_by_label("New course").fill("Heat transfer")
    page.keyboard.press("Enter")
    listed = b"Reg No,Name,Batch\n01,Student 1,A\n02,Student 2,A\n03,Student 3,B\n"
    page.set_input_files("[type=file]", {"name": "class.csv", "mimeType": "text/csv", "buffer": listed})
    page.get_by_role("button", name="Preview the list").click()
    audit(page)
    page.get_by_role("button", name="Save the list").click()
    links = page.locator("#roster code").all_text_contents()
    audit(page)
    page.get_by_role("link", name="New assignment").click()
    page.get_by_label("Experiment").select_option("sphere")
    page.get_by_role("button", name="Create").click()
    class_page = page.url
    page.get_by_role("link", name="Design").click()
    page.get_by_label("Conclusion’s share").fill("20")
    page.get_by_label("Question", exact=True).fill("Why is the top hottest?")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("status")).to_have_text("Saved.")
    audit(page)

    for link in links[:2]:
        with lab.client() as client:
            client.get(link)
            made = client.post(f"/api/v1/student/assignments/{class_page.split('/')[-1]}").json()
            client.put(f"{Journey(client, made['id']).finish().path}/conclusion", json={"text": "Radiation."})
    for tab in ("", "/insights", "/marking"):
        audit(page, class_page + tab)
    page.reload()
    for waiting in (2, 1):  # from the keyboard alone
        expect(page.locator("main")).to_contain_text(f"{waiting} to mark")
        expect(page.locator("[name='points.0']")).to_be_focused()
        for points in "21310":
            page.keyboard.type(points)
            page.keyboard.press("Tab")
        page.keyboard.type("Say by how much.")
        page.keyboard.press("Control+Enter")
    expect(page.locator("main")).to_contain_text("Nothing is waiting")
    name = page.get_by_role("status").inner_text().split()[3:5]
    page.go_back()  # to the student just marked, and not to whoever is next
    expect(page.locator("#assessment h2")).to_have_text(" ".join(name))
    page.get_by_role("button", name="Release to students").click()
    page.goto(class_page)
    page.get_by_role("button", name="Student 3").click()
    page.get_by_text("Give an extension").click()
    page.get_by_label("Their own due date").fill("2099-03-01T17:00")
    page.get_by_role("button", name="Extend").click()
    expect(page.locator(".log")).to_contain_text("Own due date")
    audit(page)

    audit(page, links[0])
    expect(page.locator("main")).to_contain_text("Say by how much.")
    page.get_by_role("link", name="Open Sphere").click()
    audit(page, page.url.replace("report", "post-test").replace("bench", "post-test"))
    assert key not in page.content()
