import pytest

from tests.support.journeys import FIRST_FOUR, Journey
from tests.support.students import Student


@pytest.fixture
def journey(client):
    return Journey.practice(client)


@pytest.mark.parametrize("slug", FIRST_FOUR)
def test_a_whole_attempt_through_the_api_scores_full_marks_and_gives_a_report(client, slug):
    journey = Journey.practice(client, slug).finish()
    client.put(f"{journey.path}/conclusion", json={"text": "<b>Radiation</b> matters."})
    report = journey.get("/report?figures=true")
    assert (journey.get()["score"], journey.get()["finished"], report["score"]) == (100, True, 100)
    assert {"schematic", "temperature_distance", "true_balance"} <= set(report["figures"])
    supplied = report["powers_w"].pop("supplied")
    assert sum(report["powers_w"].values()) == pytest.approx(supplied, rel=2e-3)
    page = client.get(f"/attempts/{journey.id}/report").text
    assert "Theory against measurement" in page
    assert "&lt;b&gt;Radiation" in page
    assert "earlier slip" not in page


def test_the_report_says_which_answers_follow_on_from_a_slip(client):
    journey = Journey.practice(client).finish(Student(slip=("beta", "celsius_in_beta")))
    carried = {item["key"] for item in journey.get("/worksheet")["items"] if item["tries"][-1]["carried"]}
    assert ("Gr" in carried, "Q" in carried) == (True, False)
    assert client.get(f"/attempts/{journey.id}/report").text.count("following on from an earlier slip") == len(carried)


@pytest.mark.parametrize(
    ("slug", "words"), [("sphere", "fan on"), ("vertical-cylinder", "second run"), ("window", "different gap")]
)
def test_the_worksheet_says_which_run_it_still_needs(client, slug, words):
    journey = Journey.practice(client, slug)
    journey.post("/runs", time_s=0)
    assert "no run to work from" in journey.send("/worksheet").json()["detail"]
    journey.post("/controls", time_s=0, controls={"on": True})
    journey.post("/runs", time_s=1e5)
    assert words in journey.send("/worksheet").json()["detail"]


def test_an_early_reading_is_pointed_out_and_still_marked_fairly(client):
    journey = Journey.practice(client, "composite-slab")
    journey.post("/controls", time_s=0, controls={"on": True})
    journey.post("/runs", time_s=20_000)
    sheet = journey.post("/worksheet")
    assert [warning["code"] for warning in sheet["warnings"]] == ["not_steady"]
    answers = Student().solve("composite-slab", {one["key"]: one["value"] for one in sheet["givens"]})
    assert journey.answer("k3", answers["k3"])["state"] == "correct"


@pytest.mark.parametrize("text", ["", "about five", "1,200", "5 kg", "5\x00", "9" * 500])
def test_unreadable_input_costs_no_try(journey, text):
    journey.start_worksheet()
    assert "not cost you a try" in journey.send("/worksheet/Q", answer=text).json()["errors"][0]["message"]
    assert journey.get("/worksheet")["items"][0]["tries_left"] == 3


def test_an_answer_may_be_typed_in_any_unit_and_notation(journey):
    answers = journey.start_worksheet()
    typed = {
        "A": f"{answers['A'] * 1e4:.1f} cm²".replace(".", ","),
        "dT": f"{answers['dT']} °C",
        "Ra": f"{answers['Ra'] / 1e5}×10⁵",
        "Ts": f"{answers['Ts'] + 273.15} K",
    }
    assert {journey.answer(key, text)["state"] for key, text in typed.items()} == {"correct"}


def test_a_slip_is_named_and_carried_and_the_solution_opens_after_the_last_try(journey):
    answers = journey.start_worksheet(Student(slip=("A", "radius_for_diameter")))
    item = journey.answer("A", answers["A"])
    assert ("radius" in item["tries"][0]["feedback"], item["tries_left"], item["solution"]) == (True, 2, None)
    assert "your earlier value" in journey.answer("h", answers["h"])["tries"][0]["feedback"]
    assert journey.answer("A", answers["A"])["tries_left"] == 2  # the same again
    journey.answer("A", 7)
    item = journey.answer("A", 8)
    assert (item["state"], item["solution"]["step"]["value"]) == ("wrong", pytest.approx(0.007854, rel=1e-4))
    assert journey.send("/worksheet/A", answer=0.007854).status_code == 409


def test_no_answer_reaches_the_browser_before_its_time(client, journey):
    answers = journey.start_worksheet(Student(float))
    for wrong in (700, 800, 900):
        item = journey.answer("Ra", wrong)
    assert (item["state"], item["solution"]) == ("wrong", None)  # it would show Gr, which is still open
    report = journey.get("/report?figures=true")
    assert (report["theory"], report["powers_w"], set(report["figures"])) == (
        None,
        None,
        {"schematic", "temperature_distance"},
    )
    seen = "".join(client.get(f"/attempts/{journey.id}/{step}").text for step in ("worksheet", "report")) + str(report)
    assert f"{answers['beta']:.4g}"[:7] not in seen
    assert all(
        question["right"] is None and question["explanation"] is None
        for question in journey.get("/tests/post-test")["questions"]
    )


def test_the_worksheet_keeps_its_readings_whatever_happens_at_the_bench(client, journey):
    answers = journey.start_worksheet()
    journey.answer("Q", answers["Q"])
    assert [client.delete(f"{journey.path}/runs/{number}").status_code for number in (1, 2)] == [409, 409]
    journey.post("/specimen", specimen={"diameter_m": 0.08})
    assert journey.send("/worksheet", run=2).status_code == 409
    assert journey.answer("h", answers["h"])["state"] == "correct"


def test_a_choice_has_one_try(journey):
    journey.start_worksheet()
    assert journey.answer("regime", "Natural")["state"] == "wrong"


def test_only_the_post_test_counts_and_each_question_has_one_try(journey):
    journey.pass_test("pre-test")
    assert (journey.get("/tests/pre-test")["marks"], journey.get()["score"]) == (5, 0)
    journey.pass_test("post-test")
    assert journey.get()["score"] == 10
    question = journey.get("/tests/post-test")["questions"][0]
    assert question["explanation"]
    assert journey.send(f"/tests/post-test/{question['key']}", option=(question["right"] + 1) % 4).status_code == 409


def test_options_are_in_a_different_order_for_each_student(client):
    orders = {str(Journey.practice(client).get("/tests/pre-test")["questions"]) for _ in range(3)}
    assert len(orders) == 3


def test_an_answer_to_readings_that_another_tab_has_replaced_costs_nothing(journey):
    journey.post("/controls", time_s=0, controls={"on": True})
    journey.post("/runs", time_s=500)
    first = journey.take_readings().post("/worksheet", run=1)["stamp"]
    assert journey.post("/worksheet", run=2)["stamp"] != first
    assert journey.send("/worksheet/Q", answer=5, stamp=first).status_code == 409
    assert journey.get("/worksheet")["items"][0]["tries_left"] == 3


def test_the_same_value_counts_once_the_slip_behind_it_is_on_record(journey):
    answers = journey.start_worksheet(Student(slip=("Gr", "nu_not_squared")))
    assert journey.answer("Ra", answers["Ra"])["state"] == "open"
    journey.answer("Gr", answers["Gr"])
    assert journey.answer("Ra", answers["Ra"])["state"] == "correct"


def test_a_stale_tab_cannot_overwrite_the_conclusion(client, journey):
    statuses = [
        client.put(f"{journey.path}/conclusion", json={"text": text, "revision": 0}).status_code for text in "aab"
    ]
    assert (statuses, journey.get("/report")["conclusion"]) == ([200, 200, 409], "a")
