"""Who may do what. Staff whose role does not allow an act are told so; to anyone else, nothing is there."""

from sqlalchemy import or_, select

from app.course.assignments import Assignment, assignments_where
from app.course.attempts import Attempt, Caller, find_attempt
from app.course.courses import Course, Role, is_lms
from app.course.store import Store
from app.course.tables import courses
from app.errors import ForbiddenError, NotFoundError

_SIGNED_OUT = (
    " If you teach it, you have been signed out or your key has been removed. "
    "Sign in at /instructor, or open it again from your course."
)


def _missing(caller: Caller, what: str) -> NotFoundError:
    hint = "" if caller.teacher else _SIGNED_OUT
    return NotFoundError(f"You have no such {what}.{hint}")


def require_instructor(role: Role | None) -> None:
    if role != "instructor":
        raise ForbiddenError("An assistant can read, mark and extend. This needs an instructor.")


def require_own_key(caller: Caller) -> str:
    """The owner that a new course would have."""
    if not (caller.teacher or "").startswith("key:"):
        reason = "Your LMS makes its courses." if is_lms(caller.teacher or "") else "Your key is for one course."
        raise ForbiddenError(f"{reason} Making another needs a key from whoever runs the lab.")
    return caller.teacher or ""


def courses_of(store: Store, caller: Caller) -> list[Course]:
    """Newest first."""
    theirs = or_(courses.c.owner == (caller.teacher or ""), courses.c.id.in_(list(caller.roles)))
    with store.reading() as connection:
        rows = connection.execute(select(courses).where(theirs).order_by(courses.c.created_at.desc()))
        return [Course(*row) for row in rows]


def course_for(store: Store, caller: Caller, course_id: str) -> Course:
    with store.reading() as connection:
        row = connection.execute(select(courses).where(courses.c.id == course_id)).first()
    if row is None or not caller.role_in(row.owner, row.id):
        raise _missing(caller, "course")
    return Course(*row)


def assignment_for(store: Store, caller: Caller, assignment_id: str) -> Assignment:
    for found in assignments_where(store, id=assignment_id):
        if caller.role_in(found.owner, found.course_id):
            return found
    raise _missing(caller, "assignment")


def attempt_for(store: Store, caller: Caller, attempt_id: str) -> Attempt:
    """As a member of staff, even if the caller also holds it."""
    try:
        return find_attempt(store, Caller(teacher=caller.teacher, roles=caller.roles), attempt_id)
    except NotFoundError:
        raise _missing(caller, "student’s attempt") from None
