"""The database's tables. Times are seconds since 1970. A change here needs a migration."""

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    Double,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    UniqueConstraint,
    false,
)

metadata = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "uq": "uq_%(table_name)s_%(column_0_name)s",
        "ix": "ix_%(table_name)s_%(column_0_name)s",
    }
)


def _attempt_id() -> Column[str]:
    return Column("attempt_id", Text, ForeignKey("attempts.id", ondelete="CASCADE"), primary_key=True)


# Made on first use and shared by every worker.
secrets = Table("secrets", metadata, Column("name", Text, primary_key=True), Column("value", Text, nullable=False))

# Counts that expire: rate limits, and tokens that are good only once.
counters = Table(
    "counters",
    metadata,
    Column("name", Text, primary_key=True),
    Column("count", Integer, nullable=False),
    Column("expires_at", Double, nullable=False, index=True),
)

keys = Table(
    "keys",
    metadata,
    Column("id", Text, primary_key=True),
    Column("label", Text, nullable=False),
    Column("digest", Text, nullable=False, unique=True),
    Column("created_at", Double, nullable=False),
    Column("revoked_at", Double),
)

courses = Table(
    "courses",
    metadata,
    Column("id", Text, primary_key=True),
    Column("owner", Text, nullable=False, index=True),  # a key, or a course in an LMS
    Column("title", Text, nullable=False),
    Column("archived", Boolean, nullable=False),
    Column("created_at", Double, nullable=False),
)

# Those invited with a key of their own, and those whom an LMS has launched as teachers.
staff = Table(
    "staff",
    metadata,
    Column("id", Text, primary_key=True),
    Column("course_id", Text, ForeignKey("courses.id", ondelete="CASCADE"), nullable=False, index=True),
    Column("label", Text, nullable=False),
    Column("role", Text, nullable=False),
    Column("digest", Text, unique=True),  # of the key
    Column("created_at", Double, nullable=False),
)

roster = Table(
    "roster",
    metadata,
    Column("course_id", Text, ForeignKey("courses.id", ondelete="CASCADE"), primary_key=True),
    Column("student_id", Text, primary_key=True),  # the registry's
    Column("learner_id", Text),  # on their attempts. In an LMS it is not known until their first launch
    Column("name", Text, nullable=False),
    Column("section", Text, nullable=False),
    Column("token", Text, unique=True),  # ends their personal link
    Column("holder", Text, index=True),
    Index("ix_roster_by_learner", "course_id", "learner_id"),
)

assignments = Table(
    "assignments",
    metadata,
    Column("id", Text, primary_key=True),
    Column("owner", Text, nullable=False),  # a key, or a course in an LMS
    Column("link", Text),  # the activity in that course
    Column("lms_terms", Text),  # as the LMS last gave them, so that a change there can be told from an edit here
    Column("join_code", Text, unique=True),
    Column("title", Text, nullable=False),
    Column("experiment", Text, nullable=False),
    Column("tries", Integer, nullable=False),
    Column("tolerance", Double, nullable=False),
    Column("due_at", Double),
    Column("created_at", Double, nullable=False),
    Column("course_id", Text, nullable=False, server_default="", index=True),
    Column("edition", Integer, nullable=False, server_default="1"),
    Column("variant", Text, nullable=False, server_default=""),
    Column("send_grades", Text, nullable=False, server_default="as_earned"),
    Column("late_hours", Double, nullable=False, server_default="0"),
    Column("close_aids", Boolean, nullable=False, server_default=false()),
    Column("released", Boolean, nullable=False, server_default=false()),  # the markers' comments and marks
    Column("archived", Boolean, nullable=False, server_default=false()),  # a copy of its course's, to spare a join
    Column("has_column", Boolean),  # in the LMS's gradebook, at the latest launch
    Column("deleted_at", Double),
    Column("design", Text, nullable=False, server_default="{}"),  # JSON: app.course.design.Design
    UniqueConstraint("owner", "link"),
)

attempts = Table(
    "attempts",
    metadata,
    Column("id", Text, primary_key=True),
    Column("experiment", Text, nullable=False),
    Column("assignment_id", Text, ForeignKey("assignments.id", ondelete="CASCADE")),
    Column("learner_id", Text),
    Column("learner_name", Text, nullable=False),
    Column("resume_code", Text, nullable=False, unique=True),
    Column("seed", BigInteger, nullable=False),
    Column("version", Integer, nullable=False),  # a write succeeds only against the version that was read
    Column("changes", Integer, nullable=False),  # the number of the latest leg
    Column("score", Double, nullable=False),
    Column("finished", Boolean, nullable=False),
    Column("slips", Text, nullable=False),  # codes parted by spaces, for the class summary
    Column("created_at", Double, nullable=False),
    Column("updated_at", Double, nullable=False),
    Column("work", Text, nullable=False),  # JSON: app.course.work.Work
    Column("edition", Integer, nullable=False, server_default="1"),
    Column("variant", Text, nullable=False, server_default=""),
    Column("standing", Text, nullable=False, server_default="student"),  # app.course.attempts.Standing
    Column("earlier_of", Text),  # the learner, once this is no longer their current attempt and learner_id is null
    Column("earlier_score", Double, nullable=False, server_default="0"),  # the best of their earlier goes
    Column("own_due_at", Double),  # in place of the assignment's
    Column("removed_at", Double),
    Column("progress", Text),  # JSON: app.course.progress.Progress
    UniqueConstraint("assignment_id", "learner_id"),
    Index("ix_attempts_in_order", "assignment_id", "id"),
    Index("ix_attempts_counted", "assignment_id", "standing"),
    Index("ix_attempts_learner_id", "learner_id"),
)

# Who may act on an attempt: browsers, learners and keys.
holders = Table("holders", metadata, _attempt_id(), Column("holder", Text, primary_key=True, index=True))

# The control history: one row for each change.
legs = Table(
    "legs",
    metadata,
    _attempt_id(),
    Column("number", Integer, primary_key=True),
    Column("setup", Text, nullable=False),  # JSON: app.course.work.Setup
    Column("trace", Text),  # JSON: a few of its readings, once it is over
    Column("path", LargeBinary),  # the rig's states ahead, while it is the latest
)

platforms = Table(
    "platforms",
    metadata,
    Column("id", Text, primary_key=True),
    Column("issuer", Text, nullable=False),
    Column("client_id", Text, nullable=False),
    Column("registration", Text, nullable=False),  # JSON: app.lti.platforms.Platform
    UniqueConstraint("issuer", "client_id"),
)

# The grade that an LMS should be showing. It is waiting to be sent while revision is past sent_revision.
outbox = Table(
    "outbox",
    metadata,
    _attempt_id(),
    Column("platform_id", Text, ForeignKey("platforms.id", ondelete="CASCADE"), nullable=False),
    Column("deployment_id", Text, nullable=False),
    Column("line_item", Text, nullable=False, index=True),
    Column("revision", Integer, nullable=False),
    Column("sent_revision", Integer, nullable=False),
    Column("not_before", Double, nullable=False),
    Column("stamp", Double, nullable=False),  # the timestamp of the last score that was tried
    Column("failures", Integer, nullable=False),
    Column("refused", Boolean, nullable=False),
    Column("problem", Text),
    Column("can_read", Boolean, nullable=False, server_default=false()),  # the LMS lets the lab read this grade
    Column("sent_score", Double),
    Column("other_score", Double),  # what the gradebook is known or feared to hold that this attempt did not put there
    Column("held", Boolean, nullable=False, server_default=false()),  # refused by the lab, as it would lower that
    Column("insist", Integer, nullable=False, server_default="0"),  # app.course.gradebook.Insist
    Column("prompted", Boolean, nullable=False, server_default=false()),  # by staff, so it need not wait for the finish
    Column("submitted", Boolean, nullable=False, server_default=false()),  # Canvas has been told of a submission
    Column("dismissed", Boolean, nullable=False, server_default=false()),  # a teacher has seen the problem
)
