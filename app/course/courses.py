"""Courses. Each has one owner, a key or a course in an LMS, and every owner has a default one."""

import time
from typing import Literal, NamedTuple

from sqlalchemy import Connection

from app.course.counters import digest
from app.course.store import Store
from app.course.tables import courses

Role = Literal["instructor", "assistant"]
RECOVERY_DAYS = 30  # for what is deleted in an LMS's course


class Course(NamedTuple):
    id: str
    owner: str
    title: str
    archived: bool
    created_at: float

    @property
    def is_in_lms(self) -> bool:
        return is_lms(self.owner)


def is_lms(owner: str) -> bool:
    return owner.startswith(("lms:", "course:"))


def default_course_id(owner: str) -> str:
    return digest("course", owner)[:16]


def make_default_course(store: Store, connection: Connection, owner: str, title: str = "") -> str:
    """If it is not there yet."""
    values = Course(default_course_id(owner), owner, title or "My course", False, time.time())
    connection.execute(store.insert(courses).values(values._asdict()).on_conflict_do_nothing())
    return values.id
