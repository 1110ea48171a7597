"""Courses, staff and rosters; terms for one student; and what is known of each grade in an LMS.

Columns are only added, so SQLite rebuilds no table. An LMS's courses are named by digests that cannot be undone, so
each is carried over to its new name at its next launch (app.lti.courses).
"""

import hashlib
import json
from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

_ADDED: dict[str, list[tuple[str, Any, Any]]] = {
    "assignments": [
        ("course_id", sa.Text, ""),
        ("edition", sa.Integer, "1"),
        ("variant", sa.Text, ""),
        ("send_grades", sa.Text, "as_earned"),
        ("late_hours", sa.Double, "0"),
        ("close_aids", sa.Boolean, sa.false()),
        ("released", sa.Boolean, sa.false()),
        ("archived", sa.Boolean, sa.false()),
        ("has_column", sa.Boolean, None),
        ("deleted_at", sa.Double, None),
        ("design", sa.Text, "{}"),
    ],
    "attempts": [
        ("edition", sa.Integer, "1"),
        ("variant", sa.Text, ""),
        ("standing", sa.Text, "student"),
        ("earlier_of", sa.Text, None),
        ("earlier_score", sa.Double, "0"),
        ("own_due_at", sa.Double, None),
        ("removed_at", sa.Double, None),
        ("progress", sa.Text, None),
    ],
    "outbox": [
        ("can_read", sa.Boolean, sa.false()),
        ("sent_score", sa.Double, None),
        ("other_score", sa.Double, None),
        ("held", sa.Boolean, sa.false()),
        ("insist", sa.Integer, "0"),
        ("prompted", sa.Boolean, sa.false()),
        ("submitted", sa.Boolean, sa.false()),
        ("dismissed", sa.Boolean, sa.false()),
    ],
}


def upgrade() -> None:
    courses = _create_tables()
    for table, columns in _ADDED.items():
        for name, kind, default in columns:
            op.add_column(table, sa.Column(name, kind(), nullable=default is None, server_default=default))
    op.create_index("ix_assignments_course_id", "assignments", ["course_id"])
    op.create_index("ix_attempts_counted", "attempts", ["assignment_id", "standing"])
    op.create_index("ix_attempts_learner_id", "attempts", ["learner_id"])

    connection = op.get_bind()
    for owner, since in connection.execute(
        sa.text("SELECT owner, min(created_at) FROM assignments GROUP BY owner")
    ).all():
        course_id = hashlib.sha256(repr(("course", owner)).encode()).hexdigest()[:16]
        connection.execute(
            courses.insert().values(id=course_id, owner=owner, title="My course", archived=False, created_at=since)
        )
        move = sa.text("UPDATE assignments SET course_id = :course WHERE owner = :owner")
        connection.execute(move, {"course": course_id, "owner": owner})
    op.execute(
        "UPDATE outbox SET sent_score = (SELECT score FROM attempts WHERE attempts.id = outbox.attempt_id) "
        "WHERE sent_revision > 0"
    )
    op.execute("UPDATE attempts SET progress = '' WHERE assignment_id IS NOT NULL")  # written when first wanted
    # Canvas gave its bare host name as the audience of its tokens, and then refused it.
    for platform_id, text in connection.execute(sa.text("SELECT id, registration FROM platforms")).all():
        registration = json.loads(text)
        if "/" not in (registration.get("token_audience") or "/"):
            mended = {"id": platform_id, "text": json.dumps(registration | {"token_audience": None})}
            connection.execute(sa.text("UPDATE platforms SET registration = :text WHERE id = :id"), mended)


def _in_course(table: str) -> sa.ForeignKeyConstraint:
    return sa.ForeignKeyConstraint(["course_id"], ["courses.id"], name=f"fk_{table}_course_id", ondelete="CASCADE")


def _create_tables() -> sa.Table:
    courses = op.create_table(
        "courses",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("owner", sa.Text(), nullable=False),
        sa.Column("title", sa.Text(), nullable=False),
        sa.Column("archived", sa.Boolean(), nullable=False),
        sa.Column("created_at", sa.Double(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_courses"),
    )
    op.create_table(
        "staff",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("course_id", sa.Text(), nullable=False),
        sa.Column("label", sa.Text(), nullable=False),
        sa.Column("role", sa.Text(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=True),
        sa.Column("created_at", sa.Double(), nullable=False),
        _in_course("staff"),
        sa.PrimaryKeyConstraint("id", name="pk_staff"),
        sa.UniqueConstraint("digest", name="uq_staff_digest"),
    )
    op.create_table(
        "roster",
        sa.Column("course_id", sa.Text(), nullable=False),
        sa.Column("student_id", sa.Text(), nullable=False),
        sa.Column("learner_id", sa.Text(), nullable=True),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("section", sa.Text(), nullable=False),
        sa.Column("token", sa.Text(), nullable=True),
        sa.Column("holder", sa.Text(), nullable=True),
        _in_course("roster"),
        sa.PrimaryKeyConstraint("course_id", "student_id", name="pk_roster"),
        sa.UniqueConstraint("token", name="uq_roster_token"),
    )
    op.create_index("ix_courses_owner", "courses", ["owner"])
    op.create_index("ix_staff_course_id", "staff", ["course_id"])
    op.create_index("ix_roster_holder", "roster", ["holder"])
    op.create_index("ix_roster_by_learner", "roster", ["course_id", "learner_id"])
    return courses
