"""Every staff page, for a course of six assignments with 300 students and then with 3,000."""

import random
import secrets

from sqlalchemy import select

from app.course.store import Store
from app.course.tables import attempts
from benchmarks.tools import median_seconds, report, running_lab
from tests.support.journeys import Journey
from tests.support.students import Student

REAL = 20  # students of each assignment who really work it. The rest are copies of their rows
SLUGS = ["vertical-cylinder", "sphere", "composite-slab", "window", "sphere", "vertical-cylinder"]


def work(teacher, made, number):
    """Some finish, with a slip and a conclusion, and some stop part of the way."""
    learner = {"learner_id": f"s{number}", "name": f"Student {number}"}
    journey = Journey(teacher, teacher.post(f"/api/v1/assignments/{made['id']}/attempts", json=learner).json()["id"])
    answers = journey.start_worksheet(Student(factors={"A": random.choice([1, 1, 4, 0.5]), "Q": random.choice([1, 2])}))
    for key in list(answers)[: random.choice([8, 99, 99])]:
        journey.answer(key, answers[key])
    journey.pass_test("post-test")
    teacher.put(f"{journey.path}/conclusion", json={"text": "Radiation explains the gap. " * 30})
    return journey.id


def copy_rows(store, numbers):
    with store.writing() as connection:
        for number in numbers:
            rows = connection.execute(select(attempts).filter_by(learner_id=f"s{number % REAL}")).mappings().all()
            own = {"learner_id": f"s{number}", "learner_name": f"Student {number}"}
            fresh = [{**row, **own, "id": secrets.token_hex(12), "resume_code": secrets.token_hex(8)} for row in rows]
            connection.execute(attempts.insert(), fresh)


random.seed(1)
with running_lab() as lab, lab.client(lab.run("keys", "create", "Benchmark")) as teacher:
    course = teacher.post("/api/v1/courses", json={"title": "Benchmark"}).json()["id"]
    assignments = [
        teacher.post("/api/v1/assignments", json={"experiment": slug, "course_id": course}).json() for slug in SLUGS
    ]
    one, *_ = (work(teacher, made, number) for made in assignments for number in range(REAL))
    here = f"/instructor/assignments/{assignments[0]['id']}"
    pages = {
        "Courses": "/instructor",
        "A course": f"/instructor/courses/{course}",
        "A class": here,
        "A class, searched and sorted": f"{here}?q=student+1&sort=-score",
        "Insights": f"{here}/insights",
        "Marking": f"{here}/marking",
        "Design": f"{here}/design",
        "One student": f"/instructor/attempts/{one}",
        "The gradebook's CSV": f"/api/v1/courses/{course}/grades.csv",
        "The gradebook's xlsx": f"/api/v1/courses/{course}/grades.xlsx",
    }
    times = []
    for numbers in (range(REAL, 300), range(300, 3000)):
        copy_rows(Store(f"sqlite:///{lab.data_dir}/lab.sqlite3"), numbers)
        listed = "".join(f"s{number},Student {number},{number % 12}\n" for number in range(numbers.stop))
        teacher.put(f"/api/v1/courses/{course}/roster", content=f"id,name,section\n{listed}").raise_for_status()
        times.append(
            {
                name: median_seconds(lambda path=path: teacher.get(path).raise_for_status())
                for name, path in pages.items()
            }
        )
    for name in pages:
        small, large = (1e3 * found[name] for found in times)
        report(f"{name}, for 3,000", large, "ms", at_most=500)
        report(f"  over its {small:.0f} ms for 300", large / small, at_most=12)
    api = f"/api/v1/assignments/{assignments[0]['id']}"
    report(
        "Previewing a wider tolerance",
        median_seconds(lambda: teacher.post(f"{api}/effects", json={"tolerance": 0.05}, timeout=300), 1),
        "s",
    )
    report(
        "One assignment's full export", median_seconds(lambda: teacher.get(f"{api}/export.zip", timeout=300), 1), "s"
    )
