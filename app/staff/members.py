"""A course's staff. One who is invited has a key that opens this course and no other."""

import secrets
import time

from pydantic import Field
from sqlalchemy import select

from app.course.attempts import Caller
from app.course.counters import digest
from app.course.courses import Course, Role
from app.course.keys import owner_of
from app.course.store import Store
from app.course.tables import keys, staff
from app.errors import ConflictError, NotFoundError
from app.physics.base import Input, Output
from app.staff.courses import Title

MOST_STAFF = 100


class Invitation(Input):
    label: Title = Field(description="Their name, as students and the log will show it.")
    role: Role = "assistant"


class Member(Output):
    id: str
    label: str
    role: Role
    has_key: bool = Field(description="False for one who comes from an LMS, which decides their role.")


def members_of(store: Store, course: Course) -> list[Member]:
    with store.reading() as connection:
        rows = connection.execute(select(staff).where(staff.c.course_id == course.id).order_by(staff.c.created_at))
        return [Member(id=row.id, label=row.label, role=row.role, has_key=row.digest is not None) for row in rows]


def invite_member(store: Store, course: Course, invitation: Invitation) -> tuple[Member, str]:
    """With the key, which cannot be seen again."""
    if sum(one.has_key for one in members_of(store, course)) >= MOST_STAFF:
        raise ConflictError(f"A course can have at most {MOST_STAFF} invited staff. Remove one first.")
    member_id, key = secrets.token_hex(6), f"clk_{secrets.token_urlsafe(32)}"
    values = invitation.model_dump() | {"id": member_id, "course_id": course.id, "digest": digest(key)}
    with store.writing() as connection:
        connection.execute(staff.insert().values(**values, created_at=time.time()))
    return Member(id=member_id, **invitation.model_dump(), has_key=True), key


def remove_member(store: Store, course: Course, member_id: str) -> None:
    with store.writing() as connection:
        if not connection.execute(
            staff.delete().where(staff.c.course_id == course.id, staff.c.id == member_id)
        ).rowcount:
            raise NotFoundError("The course has no such member of staff.")


def caller_with_key(store: Store, key_digest: str) -> Caller:
    """Looked up on every request, so that removing a key takes effect at once."""
    with store.reading() as connection:
        member = connection.execute(select(staff).where(staff.c.digest == key_digest)).first()
        label = None if member else connection.scalar(select(keys.c.label).where(keys.c.digest == key_digest))
    if member:
        return Caller(teacher=f"staff:{member.id}", roles={member.course_id: member.role}, name=member.label)
    return Caller(teacher=owner_of(store, key_digest), name=label or "")
