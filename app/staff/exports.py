"""Taking it away: grades, personal links, and everything that a class has stored."""

import io
import json
import zipfile
from collections.abc import Iterator
from typing import Any

from sqlalchemy import select

from app.course.assignments import Assignment, assignments_where, moment_of
from app.course.attempts import GRADE, Attempt
from app.course.courses import Course
from app.course.grading import mark_lines
from app.course.own_questions import own_questions_of
from app.course.quizzes import quiz_of
from app.course.record import acts_of, assessment_of
from app.course.spreadsheets import Cell, spreadsheet
from app.course.store import Store
from app.course.tables import assignments, attempts
from app.staff.classes import STEPS, people_of
from app.staff.roster import students_where
from app.staff.terms import batches

Rows = list[list[Cell]]


def assignment_grades(store: Store, assignment: Assignment) -> Rows:
    rows: Rows = [["Name", "Learner id", "Score (%)", "Finished", "Last active (UTC)", "Student id", "Section", "Step"]]
    for one in people_of(store, assignment):
        active = f"{moment_of(one.updated_at):%Y-%m-%d %H:%M}" if one.updated_at else None
        if one.is_counted:
            finished = "yes" if one.step == "finished" else "no"
            rows.append(
                [one.name, one.learner_id, one.score, finished, active, one.student_id, one.section, STEPS[one.step]]
            )
    return rows


def course_grades(store: Store, course: Course) -> Rows:
    """A row for each student and a column for each assignment. One who has not started has an empty cell."""
    listed = assignments_where(store, course_id=course.id)[::-1]
    people: dict[str, list[Cell]] = {
        one.learner_id or f"\n{one.student_id}": [one.name, one.student_id, one.section, *[None] * len(listed)]
        for one in students_where(store, course_id=course.id)
    }
    places = {one.id: place for place, one in enumerate(listed, 3)}
    query = select(*attempts.c["assignment_id", "learner_id", "learner_name"], GRADE).join(assignments)
    query = query.where(assignments.c.id.in_(list(places)), attempts.c.standing == "student")
    with store.reading() as connection:
        for row in connection.execute(query).all():
            assignment_id, learner_id, name, grade = tuple(row)[:4]
            people.setdefault(learner_id, [name, learner_id, "", *[None] * len(listed)])[places[assignment_id]] = grade
    titles = [one.title for one in listed]
    headings = [title if titles.count(title) == 1 else f"{title} ({place})" for place, title in enumerate(titles, 1)]
    return [
        ["Name", "Student id", "Section", *headings],
        *sorted(people.values(), key=lambda row: str(row[0]).casefold()),
    ]


def personal_links(store: Store, course: Course, lab_url: str) -> Rows:
    rows: Rows = [["Student id", "Name", "Section", "Link"]]
    for one in students_where(store, course_id=course.id):
        if one.token:
            rows.append([one.student_id, one.name, one.section, f"{lab_url}/student/{one.token}"])
    return rows


def _record(attempt: Attempt, learner_id: str) -> dict[str, Any]:
    work, sheet = attempt.work, attempt.work.sheet
    return {
        "attempt_id": attempt.id,
        "learner_id": learner_id,
        "name": attempt.learner_name,
        "standing": attempt.standing,
        "score": attempt.score,
        "finished": attempt.finished,
        "runs": [run.shown().model_dump() for run in work.runs],
        "givens": {one.key: one.value for one in sheet.givens} if sheet else {},
        "answers": {key: [one.model_dump() for one in tries] for key, tries in sheet.tries.items()} if sheet else {},
        "tests": {
            test: [one.model_dump() for one in quiz_of(attempt, test).questions if one.chosen is not None]
            for test in ("pre-test", "post-test")
        },
        "questions": own_questions_of(attempt).model_dump()["questions"],
        "marks": [line._asdict() for line in mark_lines(attempt, provisional=True)],
        "conclusion": work.conclusion,
        "assessment": assessment_of(attempt).model_dump(mode="json"),
        "acts": [act.model_dump(mode="json") for act in acts_of(attempt)],
    }


def _records(store: Store, assignment: Assignment) -> Iterator[dict[str, Any]]:
    with store.reading() as connection:
        earlier = select(attempts.c.id, attempts.c.earlier_of).where(attempts.c.assignment_id == assignment.id)
        owners = {attempt_id: learner_id for attempt_id, learner_id in connection.execute(earlier) if learner_id}
    for batch in batches(store, assignment, attempts.c.standing.not_in(["preview", "removed", "expected"])):
        yield from (_record(one, one.learner_id or owners.get(one.id, "")) for one in batch)


def _sheets(record: dict[str, Any]) -> dict[str, Rows]:
    """One student's rows of each table."""
    who = [record["learner_id"], record["name"], record["attempt_id"]]
    marks = {line["key"]: line for line in record["marks"]}
    return {
        "readings": [
            [*who, run["number"], run["time_s"], "yes" if run["steady"] else "no", meter, value]
            for run in record["runs"]
            for meter, value in run["reading"].items()
        ],
        "answers": [
            [
                *who,
                key,
                " | ".join(one["text"] for one in record["answers"].get(key, [])),
                float(line["earned"]),
                line["worth"],
            ]
            for key, line in marks.items()
        ],
        "conclusions": [[*who, record["conclusion"], record["assessment"]["comment"], record["assessment"]["by"]]],
    }


_HEADINGS = {
    "readings": ["Run", "Time (s)", "Steady", "Meter", "Value"],
    "answers": ["Item", "Tries, as typed", "Marks", "Out of"],
    "conclusions": ["Conclusion", "Comment", "Marked by"],
}


def everything(store: Store, course: Course, only: Assignment | None = None) -> bytes:
    """A zip with a folder for each assignment. Its names come from no user's text."""
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        if only is None:
            archive.writestr("grades.csv", spreadsheet(course_grades(store, course), "csv"))
        for place, one in enumerate([only] if only else assignments_where(store, course_id=course.id)[::-1], 1):
            folder = f"{place}-{one.experiment}"
            tables: dict[str, Rows] = {
                name: [["Learner id", "Name", "Attempt", *more]] for name, more in _HEADINGS.items()
            }
            with archive.open(f"{folder}/attempts.jsonl", "w") as lines:
                for record in _records(store, one):
                    lines.write(json.dumps(record, ensure_ascii=False).encode() + b"\n")
                    for name, rows in _sheets(record).items():
                        tables[name] += rows
            for name, rows in (tables | {"grades": assignment_grades(store, one)}).items():
                archive.writestr(f"{folder}/{name}.csv", spreadsheet(rows, "csv"))
            archive.writestr(f"{folder}/terms.json", one.terms.model_dump_json(indent=1))
    return packed.getvalue()
