"""Ways into an attempt without LTI: an assignment's link, a personal link, a launch link, and a resume code."""

from urllib.parse import quote

from fastapi import APIRouter, Request, Response

from app.course.assignments import Line, assignment_to_join
from app.course.attempts import held_attempts, share_attempts
from app.course.launch_links import use_ticket
from app.errors import NotFoundError, NotSignedInError
from app.experiments.catalogue import EXPERIMENTS
from app.pages.redirects import go
from app.physics.base import Input
from app.readings.forms import Form, FormField
from app.staff.agenda import agenda_of
from app.staff.roster import start_as_listed, student_with_link
from app.web import starting
from app.web.context import Database, Posted
from app.web.render import page
from app.web.sessions import Session, Who, end_session, new_session, remember, session_in, session_of, session_or_new

router = APIRouter()

_NAME = [FormField("name", "Your name and student number", kind="text", hint="As your instructor knows you")]
_CODE = [FormField("code", "Resume code", kind="text", hint="It is at the foot of every page of your attempt")]


class _Named(Input):
    name: Line


@router.get("/join/{join_code}")
def invitation(request: Request, store: Database, caller: Who, join_code: str) -> Response:
    response = _invitation(request, store, caller, join_code, Form(_NAME, {}))
    # The cookie is set before the form is sent, so that a double click cannot make two students.
    return response if caller.visitor else remember(request, response, new_session())


def _invitation(request: Request, store: Database, caller: Who, join_code: str, form: Form) -> Response:
    assignment = assignment_to_join(store, join_code)
    held = next((held for held in held_attempts(store, caller) if held.assignment_id == assignment.id), None)
    experiment = assignment.subject
    return page(
        request,
        "join.html",
        422 if form.errors else 200,
        assignment=assignment,
        experiment=experiment,
        held=held,
        form=form,
    )


@router.post("/join/{join_code}")
def join(request: Request, store: Database, caller: Who, join_code: str, posted: Posted) -> Response:
    form = Form(_NAME, posted)
    joined = form.submit(_Named, lambda named: starting.join(request, caller, join_code, named.name))
    if joined is None:
        return _invitation(request, store, caller, join_code, form)
    return go(request, f"/attempts/{joined[0]}/theory", joined[1])


@router.get("/launch/{ticket}")
def launch(request: Request, store: Database, caller: Who, ticket: str) -> Response:
    attempt_id, holder = use_ticket(store, ticket, caller.learner)
    return go(request, f"/attempts/{attempt_id}/bench", session_or_new(request).signed_in(learner=holder))


@router.get("/resume")
def ask_for_code(request: Request, store: Database, caller: Who) -> Response:
    return page(
        request, "resume.html", form=Form(_CODE, {}), held=held_attempts(store, caller), experiments=EXPERIMENTS
    )


@router.post("/resume")
def resume(request: Request, caller: Who, posted: Posted) -> Response:
    form = Form(_CODE, posted)
    try:
        attempt_id, session = starting.resume(request, caller, form.typed["code"])
    except NotFoundError as error:
        form.blame("code", str(error))
        return page(request, "resume.html", 422, form=form, held=[], experiments=EXPERIMENTS)
    return go(request, f"/attempts/{attempt_id}/bench", session)


@router.post("/leave")
def leave(request: Request, caller: Who, posted: Posted) -> Response:
    """For a shared computer: forget whose it was."""
    end_session(request)
    return go(
        request, f"/join/{quote(posted['join_code'], safe='')}" if posted.get("join_code") else "/", new_session()
    )


@router.get("/student")
def agenda(request: Request, store: Database, caller: Who) -> Response:
    return page(request, "student.html", agenda=agenda_of(store, caller))


@router.get("/student/{token}")
def personal_link(request: Request, store: Database, token: str) -> Response:
    student = student_with_link(store, token)
    return go(
        request, "/student", session_or_new(request).signed_in(learner=student.holder)._replace(name=student.name)
    )


@router.post("/student/start")
def start_listed(request: Request, store: Database, caller: Who, posted: Posted) -> Response:
    attempt_id = start_as_listed(store, caller.learner, posted.get("assignment", ""))
    if attempt_id is None:
        raise NotFoundError("Your course has no such assignment. Open your personal link again.")
    return go(request, f"/attempts/{attempt_id}/theory")


@router.post("/student/sign-out")
def student_sign_out(request: Request, caller: Who) -> Response:
    return go(request, "/student", Session(caller.visitor) if caller.visitor else None)


@router.post("/window")
def own_window(request: Request, store: Database, same_origin: Who, posted: Posted) -> Response:
    """A frame's cookies are kept apart from a window's, so the session comes across in the form."""
    framed, own = session_in(request, posted.get("session", "")), session_of(request)
    if framed is None:
        raise NotSignedInError("This page has expired. Open the activity again from your course.")
    if own and own.visitor != framed.visitor:  # the window keeps what it held, and gains the frame's practice
        share_attempts(store, framed.visitor, own.visitor)
    path = "/" + quote(posted.get("path", "").lstrip("/\\"))
    return go(request, path, framed._replace(visitor=(own or framed).visitor))
