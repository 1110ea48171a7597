"""An LMS's course and its people. A course is a platform and a context, and a person is a platform and a `sub`."""

import time
from collections.abc import Iterable

from sqlalchemy import Connection, select

from app.course.attempts import learner_holder
from app.course.counters import digest
from app.course.courses import Course, default_course_id, make_default_course
from app.course.store import Store
from app.course.tables import assignments, attempts, courses, holders, outbox, roster, staff
from app.lti.claims import Launch, one_line
from app.lti.platforms import Platform
from app.staff.removal import settle_link
from app.staff.roster import Student, plain_name, students_where, update_student

Place = tuple[str, str]


def place_of(launch: Launch) -> Place | None:
    if launch.context:
        return "context", launch.context.id
    return ("link", launch.resource_link.id) if launch.resource_link else None


def owner_at(platform: Platform, place: Place) -> str:
    """An LMS's ids are small integers that other LMSs and tenants also use, so the name includes whose they are."""
    return f"lms:{digest(platform.id, *place)[:32]}"


def owners_at(platform: Platform, places: Iterable[Place]) -> list[str]:
    """With the names that the first stored format gave each course, one for every deployment."""
    return [
        name
        for place in places
        for name in (
            owner_at(platform, place),
            *(f"course:{digest(platform.id, one, *place)[:32]}" for one in platform.deployments),
        )
    ]


def holder_of(platform: Platform, launch: Launch) -> str:
    return learner_holder(platform.id, launch.sub)


def course_of(store: Store, platform: Platform, launch: Launch, place: Place) -> Course:
    """Made on its first launch, with all that is stored under its older names."""
    owner, title = owner_at(platform, place), one_line(launch.context.title if launch.context else "")
    query = select(courses).where(courses.c.owner.in_(owners_at(platform, [place]))).order_by(courses.c.created_at)
    with store.reading() as connection:
        found = [Course(*row) for row in connection.execute(query)]
    if [one.owner for one in found] == [owner]:
        return found[0]
    with store.writing() as connection:
        make_default_course(store, connection, owner, title or "This course")
        own = select(courses).where(courses.c.id == default_course_id(owner))
        course = Course(*connection.execute(own.with_for_update()).one())  # launches that come together take turns
        for old in connection.execute(query.where(courses.c.owner != owner)).all():
            _carry_over(store, connection, platform, old.id, course)
    return course


def _carry_over(store: Store, connection: Connection, platform: Platform, old_id: str, course: Course) -> None:
    within = assignments.c.course_id == old_id
    learners = (
        select(attempts.c.id, attempts.c.learner_id).join(assignments).where(within, attempts.c.learner_id.is_not(None))
    )
    if rows := [
        {"attempt_id": one, "holder": learner_holder(platform.id, sub)} for one, sub in connection.execute(learners)
    ]:
        connection.execute(store.insert(holders).on_conflict_do_nothing(), rows)
    for row in connection.execute(select(assignments).where(within)).all():
        settle_link(connection, row, course, row.link)
    connection.execute(courses.delete().where(courses.c.id == old_id))


def _member_id(course: Course, launch: Launch) -> str:
    return digest(course.id, launch.sub)[:16]


def note_teacher(store: Store, course: Course, launch: Launch) -> None:
    """Moodle sends a teacher who has switched role as a plain learner, so the lab remembers who teaches."""
    named = {"label": launch.full_name or "A teacher", "role": launch.staff_role}
    insert = store.insert(staff).values(
        id=_member_id(course, launch), course_id=course.id, created_at=time.time(), **named
    )
    was_known = has_taught(store, course, launch)
    with store.writing() as connection:
        connection.execute(insert.on_conflict_do_update(index_elements=["id"], set_=named))
        if not was_known:  # what they did before in a student's role, unless the gradebook took it as a student's
            within = attempts.c.assignment_id.in_(select(assignments.c.id).where(assignments.c.course_id == course.id))
            graded = select(outbox.c.attempt_id).where(outbox.c.sent_revision > 0)
            theirs = attempts.c.learner_id == launch.sub, attempts.c.standing == "student", attempts.c.id.not_in(graded)
            if connection.execute(attempts.update().where(within, *theirs).values(standing="preview")).rowcount:
                connection.execute(
                    roster.delete().where(roster.c.course_id == course.id, roster.c.learner_id == launch.sub)
                )


def has_taught(store: Store, course: Course, launch: Launch) -> bool:
    with store.reading() as connection:
        return connection.scalar(select(staff.c.id).where(staff.c.id == _member_id(course, launch))) is not None


def note_student(store: Store, course: Course, launch: Launch, holder: str) -> None:
    """Find them on an uploaded class list, by the registry's id or by name, or else add them. Groups are sections."""
    groups = launch.listed("lms_groups")
    section = ", ".join(f"Group {group}" for group in groups or ())[:200]
    known = students_where(store, course_id=course.id, learner_id=launch.sub)
    if not known:
        with store.reading() as connection:
            unmet = select(roster).where(roster.c.course_id == course.id, roster.c.learner_id.is_(None))
            waiting = [Student(*row) for row in connection.execute(unmet)]
        known = [one for one in waiting if one.student_id in (launch.registry_id, launch.sub)]
        known = known or [
            one for one in waiting if launch.full_name and plain_name(one.name) == plain_name(launch.full_name)
        ]
    if len(known) == 1:
        [student] = known
        follows = groups is not None and (not student.section or student.section.startswith("Group "))
        met = student._replace(learner_id=launch.sub, holder=holder, section=section if follows else student.section)
        if met != student:
            update_student(store, student, **met._asdict())
        return
    with store.writing() as connection:
        for student_id in filter(None, (launch.registry_id, launch.sub, f"lms:{launch.sub}")):
            new = Student(course.id, student_id, launch.sub, launch.full_name, section, None, holder)
            connection.execute(store.insert(roster).values(new._asdict()).on_conflict_do_nothing())
            if (
                connection.scalar(select(roster.c.learner_id).filter_by(course_id=course.id, student_id=student_id))
                == launch.sub
            ):
                return
