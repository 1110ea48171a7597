"""Assignments, each owned by a key or by a course in an LMS."""

import secrets
import time
from datetime import UTC, datetime
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import AfterValidator, AwareDatetime, Field, field_validator
from sqlalchemy import ColumnElement, func, select

from app.course.courses import make_default_course
from app.course.design import Design, design_from
from app.course.store import Store
from app.course.tables import assignments
from app.errors import ConflictError, InputError, NotFoundError
from app.experiments.assigning import typical_items
from app.experiments.base import Experiment
from app.experiments.catalogue import EXPERIMENTS
from app.physics.base import Input

MOST_ASSIGNMENTS = 1000
USUAL_TRIES = 3
USUAL_TOLERANCE = 0.02

ONE_LINE = r"^[^\x00-\x1f\x7f]*$"
Line = Annotated[str, Field(max_length=120, pattern=ONE_LINE)]
Slug = Annotated[str, Field(json_schema_extra={"enum": list(EXPERIMENTS)})]
SendGrades = Literal["as_earned", "on_finish"]


def _sensible(moment: datetime | None) -> datetime | None:
    if moment and not 2000 <= moment.year <= 2200:
        raise ValueError("The year must be between 2000 and 2200.")
    return moment


DueDate = Annotated[Annotated[AwareDatetime, Field(strict=False)] | None, AfterValidator(_sensible)]


class OfExperiment(Input):
    experiment: Slug
    edition: int = Field(1, ge=1, le=99, description="It fixes the rig's model and the worksheet, for good.")
    variant: Line = Field("", description="Another exercise on the same rig, such as find-the-fault.")

    @property
    def subject(self) -> Experiment:
        return EXPERIMENTS[self.experiment].version(self.edition, self.variant)

    @field_validator("experiment")
    @classmethod
    def _known(cls, slug: str) -> str:
        if slug not in EXPERIMENTS:
            raise ValueError(f"Choose one of {', '.join(EXPERIMENTS)}.")
        return slug


class Editable(Design):
    """What can change once students have started."""

    title: Line = Field("", description="Default: the experiment's.")
    due_at: DueDate = Field(None, description="After it, answers are late or refused.")
    tries: int = Field(USUAL_TRIES, ge=1, le=10, description="For each numerical item.")
    tolerance: float = Field(
        USUAL_TOLERANCE, ge=0.01, le=0.1, description="Relative. Rounding is allowed for whatever it is."
    )
    late_hours: float = Field(0.0, ge=0, le=2400, description="For how long after the due date answers are taken.")
    send_grades: SendGrades = Field(
        "as_earned", description="To an LMS: at every change, or on finishing and at the due date."
    )
    close_aids: bool = Field(
        False, description="While it is open, its signed-in students lose the calculators and practice's solutions."
    )


class Terms(Editable, OfExperiment):
    course_id: Annotated[Line, Field(min_length=1)] | None = Field(None, description="Default: your default course.")


class Assignment(NamedTuple):
    id: str
    owner: str
    link: str | None
    lms_terms: str | None
    join_code: str | None
    title: str
    experiment: str
    tries: int
    tolerance: float
    due_at: float | None
    created_at: float
    course_id: str = ""
    edition: int = 1
    variant: str = ""
    send_grades: SendGrades = "as_earned"
    late_hours: float = 0.0
    close_aids: bool = False
    released: bool = False
    archived: bool = False
    has_column: bool | None = None
    deleted_at: float | None = None
    design_json: str = "{}"

    @property
    def due(self) -> datetime | None:
        return moment_of(self.due_at)

    @property
    def is_past_due(self) -> bool:
        return self.due_at is not None and time.time() > self.due_at

    @property
    def design(self) -> Design:
        return design_from(self.design_json)

    @property
    def subject(self) -> Experiment:
        return EXPERIMENTS[self.experiment].version(self.edition, self.variant)

    @property
    def terms(self) -> Terms:
        """Those that would make it again."""
        stored = {name: getattr(self, name) for name in Terms.model_fields if name in self._fields}
        return Terms.model_construct(**(dict(self.design) | stored | {"due_at": self.due}))


def moment_of(seconds: float | None) -> datetime | None:
    return None if seconds is None else datetime.fromtimestamp(seconds, UTC)


def _fields(terms: Editable, experiment: Experiment) -> dict[str, Any]:
    """As `Assignment` names them."""
    design = Design.model_construct(**{name: getattr(terms, name) for name in Design.model_fields})
    return {name: value for name, value in terms if name in Editable.model_fields.keys() - Design.model_fields} | {
        "title": terms.title.strip() or experiment.title,
        "due_at": terms.due_at and terms.due_at.timestamp(),
        "design_json": design.model_dump_json(exclude_defaults=True),
    }


def _columns(fields: dict[str, Any]) -> dict[str, Any]:
    return {name.removesuffix("_json"): value for name, value in fields.items()}


def _checked(assignment: Assignment) -> Assignment:
    """The parts of a design that only its experiment can judge."""
    design = assignment.design
    if design.rig or design.weights:
        keys = [item.key for item in typical_items(assignment.subject, design.rig)]
        keys += [check.key for check in assignment.subject.lesson.technique]
        if unknown := design.weights.keys() - keys:
            raise InputError(f"weights.{min(unknown)}", f"There is no such item. Choose from: {', '.join(keys)}.")
        if not any(map(design.weight, keys)):
            raise InputError("weights", "At least one item must be worth a mark.")
    return assignment


def _where(store: Store, *conditions: ColumnElement[bool]) -> list[Assignment]:
    with store.reading() as connection:
        query = select(assignments).where(*conditions, assignments.c.deleted_at.is_(None))
        return [Assignment(*row) for row in connection.execute(query.order_by(assignments.c.created_at.desc()))]


def assignments_where(store: Store, **wanted: str) -> list[Assignment]:
    """Newest first, without those that are deleted."""
    return _where(store, *(assignments.c[name] == value for name, value in wanted.items()))


def linked_assignment(store: Store, owner: str, link: str) -> Assignment | None:
    return next(iter(_where(store, assignments.c.owner == owner, assignments.c.link == link)), None)


def create_assignment(store: Store, owner: str, terms: Terms, link: str | None = None) -> Assignment:
    """With `link`, the one assignment of that LMS activity: made on its first launch, and joined by launch only."""
    if link and (found := linked_assignment(store, owner, link)):
        return _follow_lms(store, found, terms)
    new = Assignment(
        id=secrets.token_hex(8),
        owner=owner,
        link=link,
        lms_terms=_as_given(terms) if link else None,
        join_code=None if link else secrets.token_urlsafe(12),
        experiment=terms.experiment,
        edition=terms.edition,
        variant=terms.variant,
        created_at=time.time(),
        **_fields(terms, terms.subject),
    )
    _checked(new)
    with store.writing() as connection:
        if (
            connection.execute(select(func.count()).where(assignments.c.owner == owner)).scalar_one()
            >= MOST_ASSIGNMENTS
        ):
            raise ConflictError(f"There can be at most {MOST_ASSIGNMENTS} assignments. Delete an old one first.")
        new = new._replace(course_id=terms.course_id or make_default_course(store, connection, owner))
        connection.execute(store.insert(assignments).values(_columns(new._asdict())).on_conflict_do_nothing())
    return (link and linked_assignment(store, owner, link)) or new


def _as_given(terms: Terms) -> str:
    return terms.model_dump_json(exclude_defaults=True, exclude={"course_id", "edition", *Design.model_fields})


def _follow_lms(store: Store, assignment: Assignment, terms: Terms) -> Assignment:
    """Take over the terms that the teacher has changed in the LMS, and keep any edits made here to the rest."""
    if assignment.lms_terms == _as_given(terms):
        return assignment
    before = _fields(Terms.model_validate_json(assignment.lms_terms or ""), assignment.subject)
    now = _fields(terms, assignment.subject)
    changed = {name: value for name, value in now.items() if value != before[name] and name != "design_json"}
    return store_assignment(store, assignment, assignment._replace(**changed, lms_terms=_as_given(terms)))


def store_assignment(store: Store, before: Assignment, after: Assignment) -> Assignment:
    """Only what differs is written, so that two people's changes to different terms both stand."""
    changed = {name: value for name, value in after._asdict().items() if value != getattr(before, name)}
    if changed:
        with store.writing() as connection:
            connection.execute(assignments.update().where(assignments.c.id == before.id).values(_columns(changed)))
    return after


def list_assignments(store: Store, owner: str) -> list[Assignment]:
    return _where(store, assignments.c.owner == owner)


def find_assignment(store: Store, owner: str, assignment_id: str) -> Assignment:
    for found in _where(store, assignments.c.owner == owner, assignments.c.id == assignment_id):
        return found
    raise NotFoundError("You have no such assignment.")


def assignment_to_join(store: Store, join_code: str) -> Assignment:
    for found in _where(store, assignments.c.join_code == join_code):
        return found
    raise NotFoundError("This link does not lead to an assignment. Ask your instructor for it again.")


def with_changes(assignment: Assignment, changes: Editable) -> Assignment:
    """The assignment as it would be. Only the fields that were given change."""
    terms = assignment.terms.model_copy(update={name: getattr(changes, name) for name in changes.model_fields_set})
    fields = _fields(terms, assignment.subject)
    if "due_at" not in changes.model_fields_set:
        del fields["due_at"]  # a datetime would round it
    return _checked(assignment._replace(**fields))


def edit_assignment(store: Store, assignment: Assignment, changes: Editable) -> Assignment:
    """Only the fields that were given change. `app.staff.terms.change_terms` also marks the class again."""
    return store_assignment(store, assignment, with_changes(assignment, changes))


def delete_assignment(store: Store, assignment: Assignment) -> None:
    """With every attempt at it."""
    with store.writing() as connection:
        connection.execute(assignments.delete().where(assignments.c.id == assignment.id))
