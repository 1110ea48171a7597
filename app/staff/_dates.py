"""A due date is the student's, so it holds for every go of theirs."""

from app.course.attempts import Attempt
from app.course.grading import regrade
from app.course.store import Store
from app.course.tables import attempts
from app.staff.terms import update_class


def share_dates(store: Store, current: Attempt) -> None:
    """Give the earlier goes this one's extensions and its date from an LMS, and with them lift or restore a penalty."""

    def follow(go: Attempt) -> None:
        own = [act for act in go.work.acts if act.kind != "extension"]
        extensions = [act for act in current.work.acts if act.kind == "extension"]
        go.work.acts = sorted([*own, *extensions], key=lambda act: act.number)
        go.work.lms_due_at = current.work.lms_due_at
        regrade(go)

    if current.assignment and current.learner_id:
        theirs = attempts.c.earlier_of == current.learner_id, attempts.c.standing == "earlier"
        update_class(store, current.assignment, follow, *theirs)
