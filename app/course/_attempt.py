"""An attempt as it is held in memory, with the terms that apply to its student; and who is asking for it."""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Literal, NamedTuple

from sqlalchemy import Executable

from app.course._paper import Paper
from app.course.assignments import USUAL_TOLERANCE, USUAL_TRIES, Assignment, moment_of
from app.course.courses import Role
from app.course.design import Design, design_from
from app.course.work import Sheet, Work
from app.errors import ConflictError
from app.experiments.base import Experiment
from app.experiments.chance import Chance

Standing = Literal[
    "student",  # the only one that is in the totals and the gradebook
    "expected",  # made by staff, to hold an extension for a student who has not come yet
    "preview",
    "aside",  # such as a duplicate
    "earlier",  # followed by another go
    "removed",  # from an LMS's course, and still recoverable
]


class Caller(NamedTuple):
    """Who is asking, as the names under which they hold attempts and own assignments."""

    visitor: str | None = None  # a browser or a key
    learner: str | None = None  # someone launched from an LMS
    teacher: str | None = None
    roles: Mapping[str, Role] = {}  # by course, for invited staff and an LMS's teachers
    name: str = ""  # of a member of staff, for the log

    def role_in(self, owner: str, course_id: str) -> Role | None:
        return self.roles.get(course_id, "instructor" if self.teacher == owner else None)

    @property
    def holders(self) -> list[str]:
        return [name for name in (self.visitor, self.learner) if name]


@dataclass
class Attempt:
    id: str
    experiment: Experiment
    assignment: Assignment | None
    learner_id: str | None
    learner_name: str
    resume_code: str
    chance: Chance
    version: int
    score: float
    finished: bool
    work: Work
    path: bytes | None  # of the latest leg
    is_own: bool  # False for an instructor looking in
    # In the same transaction as the change. A statement may come with its parameters.
    also_write: list[Executable | tuple[Executable, dict[str, Any]]] = field(default_factory=list)
    standing: Standing = "student"
    earlier_score: float = 0.0
    role: Role | None = None  # the caller's, in its course
    progress: str | None = None
    find_closing: Callable[[], str | None] | None = None  # a query, so it is left until it is needed
    earlier_of: str | None = None  # the learner, once `learner_id` has passed to another go
    _work_as_read: str | None = None
    _paper: Paper | None = None  # kept, since one request asks for it a dozen times

    def _paper_for(self, sheet: Sheet) -> Paper:
        if not (self._paper and self._paper.sheet is sheet and self._paper.assignment is self.assignment):
            self._paper = Paper(self.experiment.lesson, sheet, self.assignment, self.tolerance)
        return self._paper

    @property
    def aids_closed_by(self) -> str | None:
        """For practice: the title of an assignment of the caller's that withholds the solutions."""
        return self.find_closing() if self.find_closing else None

    @property
    def design(self) -> Design:
        return self.assignment.design if self.assignment else design_from("{}")

    @property
    def grade(self) -> float:
        return max(self.score, self.earlier_score)

    @property
    def tries(self) -> int:
        return self.tries_at("")

    def tries_at(self, key: str) -> int:
        more = sum(int(act.value or 0) for act in self.work.in_force("tries") if act.target in ("", key))
        return (self.assignment.tries if self.assignment else USUAL_TRIES) + more

    @property
    def tolerance(self) -> float:
        return self.assignment.tolerance if self.assignment else USUAL_TOLERANCE

    @property
    def fixed(self) -> dict[str, Any]:
        """The parts of the specimen that this student cannot change."""
        if self.work.fixed is not None:
            return {key: self.work.setup.specimen[key] for key in self.work.fixed}
        return self.experiment.apparatus.assigned(self.chance).fixed if self.assignment else {}

    @property
    def usual_due_at(self) -> float | None:
        """Without an extension."""
        return self.work.lms_due_at or (self.assignment.due_at if self.assignment else None)

    @property
    def due_at(self) -> float | None:
        """An extension stands unless the usual date has since been moved beyond it."""
        usual = self.usual_due_at
        for act in self.work.in_force("extension")[-1:]:
            if usual == act.usual_due_at or (usual is not None and usual < (act.value or 0)):
                return act.value
        return usual

    @property
    def due(self) -> datetime | None:
        return moment_of(self.due_at)

    @property
    def closes(self) -> datetime | None:
        """The end of the late period, or else the due date."""
        return moment_of(self.due_at and self.due_at + 3600 * (self.assignment.late_hours if self.assignment else 0))

    @property
    def late_at(self) -> float | None:
        """Now, if now is past the due date."""
        return time.time() if self.due_at and time.time() > self.due_at and self.standing != "preview" else None

    @property
    def why_closed(self) -> str:
        if self.standing == "aside" and self.learner_id is None:
            return "This go was taken back, so it is closed."
        if self.standing == "earlier":
            return "Another go has taken the place of this one, so it is closed."
        if self.assignment and self.assignment.archived:
            return "This course is archived, so answers are closed."
        if self.late_at and self.closes and time.time() > self.closes.timestamp():
            return f"This was due on {self.due:%d %B %Y at %H:%M} UTC, so answers are closed."
        return ""

    @property
    def is_closed(self) -> bool:
        return bool(self.why_closed)

    def require_open(self) -> None:
        if self.is_closed:
            raise ConflictError(self.why_closed)
