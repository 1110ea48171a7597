"""For an LMS without LTI: its own learner ids, and links that sign those learners in."""

import secrets

from app.course import tokens
from app.course.assignments import Assignment
from app.course.attempts import learner_holder, start_attempt
from app.course.counters import is_first_use
from app.course.store import Store
from app.errors import NotSignedInError

LINK_S = 600


def enrol_learner(
    store: Store, assignment: Assignment, learner_id: str, name: str, also_held_by: list[str]
) -> tuple[str, str]:
    """The learner's attempt, new or resumed, and their name as its holder."""
    holder = learner_holder(assignment.owner, learner_id)
    return start_attempt(store, assignment.subject, [holder, *also_held_by], assignment, learner_id, name), holder


def make_ticket(store: Store, attempt_id: str, holder: str) -> str:
    return tokens.sign(
        store, "launch link", {"jti": secrets.token_hex(8), "attempt": attempt_id, "holder": holder}, LINK_S
    )


def use_ticket(store: Store, ticket: str, signed_in_as: str | None) -> tuple[str, str]:
    """The attempt and its holder. The browser that used the link may use it again, as on reloading a frame."""
    claims = tokens.verify(store, "launch link", ticket)
    if claims is None or not (is_first_use(store, claims["jti"], claims["exp"]) or claims["holder"] == signed_in_as):
        raise NotSignedInError("This link has expired or has been used. Open the activity again from your course.")
    return claims["attempt"], claims["holder"]
