"""An attempt taken through the JSON API, as an LMS with its own front end would."""

from app.experiments.catalogue import EXPERIMENTS
from app.experiments.instruments import Observation
from app.experiments.quiz import questions, with_numbers
from tests.support.experimenters import Experimenter, later_runs
from tests.support.students import Student

FIRST_FOUR = list(EXPERIMENTS)[:4]  # the others have one worksheet for both editions


def further_runs(slug, edition, controls, specimen):
    if edition > 1 or slug not in FIRST_FOUR:
        return later_runs(slug, controls, specimen)
    part, change = second_run(slug, controls, specimen)
    return [{part: change}] if part else []


def second_run(slug, controls, specimen):
    """What the procedure asks to be changed between the two runs."""
    if slug == "window":
        return "specimen", {"gap_m": specimen["gap_m"] + 0.008}
    if slug == "sphere":
        return "controls", {"fan_m_s": 1.5}
    return (
        ("controls", {"voltage_v": round(controls["voltage_v"] * 2 / 3)})
        if slug == "vertical-cylinder"
        else (None, None)
    )


class Journey:
    def __init__(self, client, attempt_id):
        self.client, self.id, self.path = client, attempt_id, f"/api/v1/attempts/{attempt_id}"

    @classmethod
    def practice(cls, client, slug="sphere", **more):
        return cls(
            client, client.post("/api/v1/attempts", json={"experiment": slug, **more}).raise_for_status().json()["id"]
        )

    def get(self, part=""):
        return self.client.get(self.path + part).raise_for_status().json()

    @property
    def is_first_edition(self):
        return self.get()["edition"] == 1 and self.get()["experiment"] in FIRST_FOUR

    def send(self, part, **body):
        return self.client.post(self.path + part, json=body)

    def post(self, part, **body):
        response = self.send(part, **body)
        assert response.is_success, response.text
        return response.json()

    def take_readings(self):
        bench = self.post("/controls", time_s=0, controls={"on": True})
        self.post("/runs", time_s=500_000)
        own = self.get()
        for place, changes in enumerate(
            further_runs(own["experiment"], own["edition"], bench["controls"], bench["specimen"]), 2
        ):
            for part, change in changes.items():
                self.post(f"/{part}", time_s=0, **{part: change})
            self.post("/runs", time_s=500_000 * place)
        return self

    def start_worksheet(self, student=None):
        """The student's answers, in the worksheet's order and ready to send."""
        sheet = self.take_readings().post("/worksheet")
        answers = (student or (Student if self.is_first_edition else Experimenter)()).solve(
            self.get()["experiment"], {one["key"]: one["value"] for one in sheet["givens"]}
        )
        return {
            item["key"]: item["options"][answers[item["key"]]] if item["options"] else answers[item["key"]]
            for item in sheet["items"]
        }

    def answer(self, key, answer):
        return next(item for item in self.post(f"/worksheet/{key}", answer=answer)["items"] if item["key"] == key)

    def pass_test(self, test):
        package = EXPERIMENTS[self.get()["experiment"]].package
        pools = [test] if test == "pre-test" or self.is_first_edition else ["practice", "assigned"]
        right = {one.key: one for pool in pools for one in questions(package, pool)}
        for question in self.get(f"/tests/{test}")["questions"]:
            one = right[question["key"]]
            if "{" in one.right:
                run = Observation(**self.get("/worksheet")["run"])
                one = with_numbers(one, EXPERIMENTS[self.get()["experiment"]].latest.lesson.own_numbers(run))
            self.post(f"/tests/{test}/{question['key']}", option=question["options"].index(one.right))

    def finish(self, student=None):
        for key, answer in self.start_worksheet(student).items():
            self.answer(key, answer)
        self.pass_test("post-test")
        return self
