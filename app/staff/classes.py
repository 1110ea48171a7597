"""A class as its staff see it: everyone on the list or at work, where each has got to, and what to look into."""

from collections import Counter
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any, Literal

from pydantic import Field
from pydantic_core import from_json
from sqlalchemy import select

from app.course.assignments import Assignment, Line, moment_of
from app.course.gradebook import State, explained, state_of
from app.course.grading import regrade
from app.course.progress import Marking, Step
from app.course.results import class_query
from app.course.store import Store
from app.course.tables import attempts
from app.physics.base import Caution, Input, Output
from app.staff.lookalikes import lookalikes
from app.staff.roster import plain_name, students_where
from app.staff.terms import update_class

PER_PAGE = 100
STEPS: dict[Step, str] = {
    "not_started": "Not started",
    "bench": "At the bench",
    "worksheet": "Worksheet",
    "post-test": "Post-test",
    "conclusion": "Conclusion",
    "finished": "Finished",
}
Flag = Literal["stuck", "unsteady", "lookalike", "duplicate", "unlisted", "late", "gradebook"]
FLAGS: dict[Flag, str] = {
    "stuck": "Stuck on an item",
    "unsteady": "Unsteady readings",
    "lookalike": "Answers fit another rig",
    "duplicate": "Same name as another",
    "unlisted": "Not on the class list",
    "late": "Late marks",
    "gradebook": "Gradebook needs you",
}


@dataclass(slots=True)
class Person:
    learner_id: str
    student_id: str
    name: str
    section: str = ""
    step: Step = "not_started"
    attempt_id: str | None = None
    standing: str = "student"
    score: float | None = None
    updated_at: float | None = None
    own_due_at: float | None = None
    passback: State | None = None
    problem: str | None = None
    progress: dict[str, Any] = field(default_factory=dict)
    flags: dict[Flag, str] = field(default_factory=dict)  # each with its particulars

    @property
    def is_counted(self) -> bool:
        return self.standing in ("student", "expected")

    def is_in(self, section: str) -> bool:
        return not section or section in self.section.split(", ") or section == self.section


def people_of(store: Store, assignment: Assignment) -> list[Person]:
    """By name. Staff's own previews are left out."""
    update_class(store, assignment, regrade, attempts.c.progress == "")  # stored before there was any
    more = attempts.c["standing", "changes", "own_due_at", "progress"]
    with store.reading() as connection:
        rows = connection.execute(
            class_query(assignment).add_columns(*more).where(attempts.c.learner_id.is_not(None))
        ).all()
    listed = students_where(store, course_id=assignment.course_id)
    people = {
        one.learner_id or f"\n{one.student_id}": Person(one.learner_id or "", one.student_id, one.name, one.section)
        for one in listed
    }
    for row in rows:
        attempt_id, learner_id, name, _, updated_at = row[:5]
        standing, changes, own_due_at, progress = row[-4:]
        if standing == "preview" and learner_id.startswith("preview:"):
            continue
        person = people.get(learner_id)
        if person is None:
            person = people[learner_id] = Person(learner_id, learner_id, name)
            if listed and standing == "student" and not assignment.link:
                person.flags["unlisted"] = ""
        person.name, person.attempt_id, person.standing = person.name or name, attempt_id, standing
        person.own_due_at, person.progress = own_due_at, from_json(progress or "{}")
        person.step = person.progress.get("step") or ("bench" if changes else "not_started")
        if standing != "expected":
            person.score, person.updated_at = row.grade, updated_at
        if row.revision:
            person.passback, person.problem = state_of(row), None if row.dismissed else row.problem
    found = sorted(people.values(), key=lambda one: (one.name.casefold(), one.student_id))
    _flag([one for one in found if one.is_counted], has_list=bool(listed))
    return found


def _every_go(store: Store, assignment: Assignment) -> list[Person]:
    """The class, with a student there again for each earlier go, since its writing can still decide their grade."""
    people = people_of(store, assignment)
    current = {one.learner_id: one for one in people}
    query = select(*attempts.c["id", "earlier_of", "score", "progress"])
    with store.reading() as connection:
        goes = connection.execute(query.filter_by(assignment_id=assignment.id, standing="earlier")).all()
    return people + [
        replace(current[go.earlier_of], attempt_id=go.id, score=go.score, progress=made, step=made.get("step", "bench"))
        for go in goes
        if go.earlier_of in current
        for made in [from_json(go.progress or "{}")]
    ]


def _flag(people: list[Person], *, has_list: bool) -> None:
    names = [plain_name(one.name) for one in people]
    counts = Counter(names)
    for one, name in zip(people, names, strict=True):
        if name and counts[name] > 1 and (not has_list or "unlisted" in one.flags):
            one.flags["duplicate"] = ""
        if stuck_on := one.progress.get("stuck_on"):
            one.flags["stuck"] = stuck_on
        for flag in ("unsteady", "late"):
            if one.progress.get(flag):
                one.flags[flag] = ""
        if one.problem and one.passback != "waiting":
            one.flags["gradebook"] = ""
    for copier, source in lookalikes([one.progress for one in people]).items():
        people[copier].flags["lookalike"] = people[source].name or people[source].student_id


def sections_of(people: list[Person]) -> list[str]:
    return sorted({section for joined in {one.section for one in people} for section in joined.split(", ") if section})


class View(Input):
    q: Line = Field("", description="Part of a name or an id.")
    section: Line = ""
    step: Step | Literal[""] = ""
    flag: Flag | Literal[""] = ""
    stuck_on: Line = Field("", description="An item's key.")
    sort: Literal["name", "-name", "score", "-score", "step", "-step", "active", "-active", "section", "-section"] = (
        "name"
    )
    page: int = Field(1, ge=1, le=10_000, strict=False)


class PersonEntry(Output):
    attempt_id: str | None = Field(description="Null for a student on the list who has not come.")
    student_id: str
    name: str
    section: str
    step: Step
    score: float | None
    updated_at: datetime | None
    own_due_at: datetime | None
    marking: Marking
    flags: dict[Flag, str] = Field(description="Things to look into, each with the item or the classmate concerned.")
    passback: State | None
    passback_problem: str | None


class ClassPage(Output):
    students: list[PersonEntry]
    matching: int
    pages: int
    outside: list[PersonEntry] = Field(description="Previews, and attempts that are set aside. They are in no total.")
    warnings: list[Caution] = []


def entry_of(one: Person) -> PersonEntry:
    return PersonEntry(
        **{
            name: getattr(one, name)
            for name in ("attempt_id", "student_id", "name", "section", "step", "score", "flags")
        },
        updated_at=moment_of(one.updated_at and int(one.updated_at)),
        own_due_at=moment_of(one.own_due_at),
        marking=one.progress.get("marking", "nothing"),
        passback=one.passback,
        passback_problem=explained(one.problem),
    )


def class_page(people: list[Person], view: View) -> ClassPage:
    words, order = view.q.casefold().split(), list(STEPS)
    matching = [
        one
        for one in people
        if one.is_counted
        and one.is_in(view.section)
        and view.step in ("", one.step)
        and (not view.flag or view.flag in one.flags)
        and view.stuck_on in ("", one.flags.get("stuck"))
        and all(word in f"{one.name} {one.student_id}".casefold() for word in words)
    ]
    keys: dict[str, Any] = {
        "name": lambda one: one.name.casefold(),
        "section": lambda one: one.section.casefold(),
        "score": lambda one: -1 if one.score is None else one.score,
        "step": lambda one: order.index(one.step),
        "active": lambda one: one.updated_at or 0,
    }
    matching.sort(key=keys[view.sort.lstrip("-")], reverse=view.sort.startswith("-"))
    return ClassPage(
        students=[entry_of(one) for one in matching[(view.page - 1) * PER_PAGE :][:PER_PAGE]],
        matching=len(matching),
        pages=max(-(-len(matching) // PER_PAGE), 1),
        outside=[entry_of(one) for one in people if not one.is_counted][:PER_PAGE],
    )
