"""People launched from the mock LMS."""

import httpx
from fastapi.testclient import TestClient

from tests.support.journeys import Journey
from tests.support.lms import fields_of, launch


class Student:
    """One who earns five more per cent on request."""

    def __init__(self, app, lms, resume=False, **login):
        browser = TestClient(app)
        self.journey = Journey(browser, launch(browser, lms, **login).url.path.split("/")[2])
        self.answers = iter(() if resume else self.journey.start_worksheet().items())

    def earn(self, items=1):
        for _ in range(items):
            assert self.journey.answer(*next(self.answers))["state"] == "correct"
        return self

    def finish(self):
        for answer in self.answers:
            self.journey.answer(*answer)
        self.journey.pass_test("post-test")
        return self


def class_page(app, lms, **login):
    teacher = TestClient(app)
    return teacher, launch(teacher, lms, **{"user": "9", "role": "Instructor"} | login)


def pick(app, lms, settings=True, **terms):
    """Select content, as a teacher does."""
    teacher, page = class_page(app, lms, deep_link=settings)
    page = teacher.post("/lti/choose", data=fields_of(page.text) | {"experiment": "sphere", "edition": "1"} | terms)
    httpx.post(f"{lms.url}/picked", data=fields_of(page.text), trust_env=False).raise_for_status()
