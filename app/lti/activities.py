"""From a checked launch to the assignment of its activity, and the learner's attempt at it."""

from typing import NamedTuple

from app.course._saving import update_attempt
from app.course.assignments import (
    Assignment,
    Terms,
    create_assignment,
    linked_assignment,
    list_assignments,
    store_assignment,
)
from app.course.attempts import Attempt, Caller, find_attempt, start_attempt
from app.course.courses import Course
from app.course.design import Design
from app.course.grading import regrade
from app.course.store import Store
from app.errors import InputError, LabError
from app.lti import courses
from app.lti.cells import connect_cell
from app.lti.claims import VARIABLES, Launch
from app.lti.platforms import Platform
from app.readings.faults import validated
from app.staff._dates import share_dates
from app.staff.terms import mark_class_again

_CUSTOM = ("experiment", "edition", "variant", "tries", "tolerance", "due_at", "send_grades")


class Activity(NamedTuple):
    course: str  # the owner of its assignment
    link: str


def activity_of(platform: Platform, launch: Launch) -> Activity:
    place = courses.place_of(launch)
    if launch.resource_link is None or place is None:
        raise LabError("The launch does not say which activity it is for. Tell the LMS's administrator.")
    return Activity(courses.owner_at(platform, place), launch.resource_link.id)


def custom_parameters(terms: Terms) -> dict[str, str]:
    """What a deep link carries, so that a copied course keeps its settings. LMSs want lower-case keys and text."""
    return VARIABLES | {
        name: str(value)
        for name, value in terms.model_dump(mode="json", include=set(_CUSTOM), exclude_none=True).items()
        if value != ""
    }


def assignment_of(
    store: Store, activity: Activity, launch: Launch, platform: Platform | None = None
) -> Assignment | None:
    """None until a teacher has chosen the experiment, by a deep link or on their first launch."""
    custom = launch.custom if isinstance(launch.custom, dict) else {}
    if "experiment" not in custom:
        return linked_assignment(store, activity.course, activity.link)
    given = {name: str(custom[name]) for name in _CUSTOM if custom.get(name)}
    try:
        terms = validated(Terms, given | {"title": launch.title}, "", strict=False)
        subject = terms.subject
    except InputError as error:
        raise LabError(
            f"This activity's custom parameter {error.field} is wrong. {error} Tell your teacher."
        ) from error
    # Another experiment starts a new assignment. Another edition does not: picking again must not empty a class.
    link = f"{activity.link} {subject.slug} {subject.variant}".rstrip()
    before = linked_assignment(store, activity.course, link)
    if before is None and platform:
        terms = terms.model_copy(update=_inherited(store, platform, launch, terms))
    after = create_assignment(store, activity.course, terms, link)
    mark_class_again(store, before or after, after)
    return after


def _inherited(store: Store, platform: Platform, launch: Launch, terms: Terms) -> dict[str, object]:
    """A copied course carries only the custom parameters. The rest comes from the course that it was copied from."""
    places = [("context", context) for context in launch.listed("lms_course_history") or ()]
    for owner in courses.owners_at(platform, places):
        for old in list_assignments(store, owner):
            if old.subject is terms.subject and old.title == (terms.title or old.subject.title):
                return {name: getattr(old.terms, name) for name in (*Design.model_fields, "late_hours", "close_aids")}
    return {}


def note_column(store: Store, assignment: Assignment, launch: Launch) -> None:
    """Some LMSs name the column only to those who can be graded, so a teacher's launch cannot unsay it."""
    if launch.line_item or launch.is_learner or assignment.has_column is None:
        store_assignment(store, assignment, assignment._replace(has_column=launch.line_item is not None))


def enrol(store: Store, platform: Platform, launch: Launch, assignment: Assignment) -> tuple[str, str]:
    """The person's attempt, new or resumed, and their name as its holder. Anyone but a learner gets a preview."""
    holder, course = courses.holder_of(platform, launch), Course(assignment.course_id, assignment.owner, "", False, 0)
    is_student = launch.is_learner and not courses.has_taught(store, course, launch)
    attempt_id = start_attempt(
        store,
        assignment.subject,
        [holder],
        assignment,
        launch.sub,
        launch.full_name,
        "student" if is_student else "preview",
    )
    if launch.is_learner:

        def follow_due_date(attempt: Attempt) -> bool:
            if has_moved := attempt.work.lms_due_at != launch.due_at:
                attempt.work.lms_due_at = launch.due_at
                regrade(attempt)
            return has_moved

        attempt, has_moved = update_attempt(
            store, lambda: find_attempt(store, Caller(learner=holder), attempt_id), follow_due_date
        )
        if has_moved:
            share_dates(store, attempt)
        if attempt.standing == "student":
            courses.note_student(store, course, launch, holder)
        if launch.line_item:
            connect_cell(store, platform, launch, assignment, attempt_id)
    return attempt_id, holder
