"""Starting attempts from a request, for a page and its JSON twin alike."""

from fastapi import Request

from app.course.assignments import assignment_to_join
from app.course.attempts import Caller, held_attempts, resume_attempt, start_attempt
from app.course.counters import digest, limit_rate
from app.experiments.base import Experiment
from app.staff.roster import start_as_listed
from app.web.context import address_of, settings_of, store_of
from app.web.sessions import Session, new_session


def as_visitor(request: Request, caller: Caller, what: str) -> tuple[str, Session | None]:
    """The caller's name as a holder, and a session to remember if they had none. Keys have no rate limit."""
    if caller.visitor is None or caller.visitor != caller.teacher:
        limit_rate(store_of(request), what, address_of(request), settings_of(request).attempts_per_hour)
    if caller.visitor:
        return caller.visitor, None
    session = new_session()
    return session.visitor, session


def start_practice(request: Request, caller: Caller, experiment: Experiment) -> tuple[str, Session | None]:
    visitor, session = as_visitor(request, caller, "new attempts")
    return start_attempt(store_of(request), experiment, [visitor]), session


def join(request: Request, caller: Caller, join_code: str, name: str) -> tuple[str, Session | None]:
    store = store_of(request)
    assignment = assignment_to_join(store, join_code)
    for held in held_attempts(store, caller):
        if held.assignment_id == assignment.id:
            return held.id, None
    if attempt_id := start_as_listed(store, caller.learner, assignment.id):
        return attempt_id, None
    visitor, session = as_visitor(request, caller, "new attempts")
    learner_id = digest(assignment.owner, visitor, name.casefold())[:12]  # two students may share a computer
    return start_attempt(store, assignment.subject, [visitor], assignment, learner_id, name), session


def resume(request: Request, caller: Caller, code: str) -> tuple[str, Session | None]:
    visitor, session = as_visitor(request, caller, "resume codes")
    return resume_attempt(store_of(request), visitor, code), session
