"""A learner's cell in a gradebook: which attempt writes to it, and what may be there already."""

from sqlalchemy import Connection, exists, func, or_, select

from app.course.assignments import Assignment
from app.course.attempts import GRADE
from app.course.gradebook import UNKNOWN_SCORE
from app.course.store import Store
from app.course.tables import assignments, attempts, outbox
from app.lti.claims import RESULT_SCOPE, Launch
from app.lti.courses import owners_at
from app.lti.platforms import Platform


def connect_cell(store: Store, platform: Platform, launch: Launch, assignment: Assignment, attempt_id: str) -> None:
    """Make this attempt the only one that writes there. A grade that it has earned goes again, in case of a reset."""
    cell = {"platform_id": platform.id, "line_item": launch.line_item}
    access = {
        "deployment_id": launch.deployment_id,
        "can_read": bool(launch.gradebook and RESULT_SCOPE in launch.gradebook.scope),
    }
    has_mark = select(or_(GRADE > 0, attempts.c.finished)).where(attempts.c.id == attempt_id)
    learner = func.coalesce(attempts.c.learner_id, attempts.c.earlier_of)
    is_theirs = exists().where(attempts.c.id == outbox.c.attempt_id, learner == launch.sub)
    rivals = outbox.delete().filter_by(**cell).where(outbox.c.attempt_id != attempt_id, is_theirs)
    with store.writing() as connection:
        # Locked, so that a mark being written now is either seen here or sees this row.
        due = int(bool(connection.scalar(has_mark.with_for_update())))
        replaced = connection.execute(rivals.returning(*outbox.c["stamp", "sent_score", "other_score"])).all()
        own = outbox.c.attempt_id == attempt_id
        row = connection.execute(select(outbox).where(own)).first()
        if row and row.line_item == launch.line_item:
            again = {"revision": row.revision + due, "refused": False} if not row.refused or row.held else {}
            connection.execute(outbox.update().where(own).values(**access, **again))
            return
        left = [score for one in replaced for score in (one.sent_score, one.other_score) if score is not None]
        values = {
            "revision": due + (row.revision if row else 0),
            "sent_revision": row.sent_revision if row else 0,
            "stamp": max((one.stamp for one in (*replaced, row) if one), default=0.0),
            "other_score": max(left, default=None) or _restored(connection, platform, launch, assignment),
            "sent_score": None,
            **dict.fromkeys(["not_before", "failures"], 0),
            **dict.fromkeys(["refused", "submitted"], False),
        }
        insert = store.insert(outbox).values(attempt_id=attempt_id, **cell, **access, **values)
        connection.execute(insert.on_conflict_do_update(index_elements=["attempt_id"], set_=cell | access | values))


def _restored(connection: Connection, platform: Platform, launch: Launch, assignment: Assignment) -> float | None:
    """The grade that a course restored with its users' data may hold, for when it cannot be read.

    That is the learner's grade for the same experiment in a course that this one came from; or in any other course, if
    the LMS does not say which.
    """
    history = launch.listed("lms_course_history")
    sources = owners_at(platform, [("context", context) for context in history or ()])
    elsewhere = (
        select(func.max(outbox.c.sent_score), func.max(outbox.c.other_score))
        .select_from(outbox.join(attempts).join(assignments))
        .where(outbox.c.platform_id == platform.id, attempts.c.learner_id == launch.sub)
        .where(assignments.c.experiment == assignment.experiment, assignments.c.owner != assignment.owner)
    )
    if history is not None:
        if history and not connection.scalar(select(assignments.c.id).where(assignments.c.owner.in_(sources))):
            return UNKNOWN_SCORE
        elsewhere = elsewhere.where(assignments.c.owner.in_(sources))
    return max((score for score in connection.execute(elsewhere).one() if score is not None), default=None)
