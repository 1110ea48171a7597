"""The routes that an LMS sends a browser to."""

from collections.abc import Mapping, Sequence
from datetime import UTC
from typing import Annotated, Any
from urllib.parse import urlsplit

from fastapi import APIRouter, Depends, Request, Response
from fastapi.responses import FileResponse, JSONResponse, RedirectResponse

from app.course import tokens
from app.course.assignments import Terms, create_assignment, list_assignments, store_assignment
from app.course.counters import is_first_use
from app.course.results import class_sizes
from app.errors import ConflictError, ForbiddenError, LabError, NotSignedInError
from app.lti import activities, courses, registration, signing
from app.lti.claims import Launch, one_line
from app.lti.deep_linking import DeepLinkRequest, deep_link_response
from app.lti.login import AGAIN, LOGIN_S, Login, begin_login, finish_login
from app.lti.outbound import Outbound
from app.lti.platforms import Platform, find_platform
from app.pages.redirects import go
from app.pages.terms_form import CHOICES, terms_form
from app.readings.forms import Form
from app.web.assets import ROOT
from app.web.context import Database, Posted, is_framed, public_url, settings_of, store_of
from app.web.guard import POLICY_FOR_OUTWARD_FORMS
from app.web.render import page
from app.web.sessions import Who, read_cookie, session_or_new, write_cookie

router = APIRouter(prefix="/lti")
_CHOOSING_S = 3600


def _outbound(request: Request) -> Outbound:
    return Outbound(settings_of(request).lti_allow_private)


def _cookie(login: Login) -> str:
    return f"lti_{login.nonce[:8]}"  # one for each, since a page may hold several activities


def _storage(login: Login, platform: Platform) -> dict[str, str]:
    """For the page's script: how to keep or fetch this sign-in's nonce in the LMS's own frame."""
    lms = urlsplit(platform.auth_url)
    return {
        "target": login.storage_target,
        "origin": f"{lms.scheme}://{lms.netloc}",
        "key": _cookie(login),
        "value": login.nonce,
    }


@router.get("/jwks")
def jwks(store: Database) -> Response:
    return JSONResponse(signing.public_keys(store))


@router.get("/logo.svg")
def logo() -> Response:
    """An LMS stores this address, so unlike the other static files it never changes."""
    return FileResponse(ROOT / "static/icon.svg", headers={"Cache-Control": "public, max-age=86400"})


@router.api_route("/login", methods=["GET", "POST"])
def login(request: Request, store: Database, posted: Posted) -> Response:
    begun, platform, onward = begin_login(
        store, {**request.query_params, **posted}, f"{public_url(request)}/lti/launch"
    )
    response: Response = RedirectResponse(onward, 302)
    if begun.storage_target and is_framed(request):
        response = page(request, "lti/login.html", storage=_storage(begun, platform), onward=onward)
    write_cookie(request, response, _cookie(begun), begun.nonce, LOGIN_S)
    return response


@router.get("/launch")
def not_a_launch() -> Response:
    raise LabError(f"This address is for an LMS to post to. {AGAIN}")


@router.post("/launch")
def launch(request: Request, store: Database, posted: Posted) -> Response:
    begun, platform, checked = finish_login(store, _outbound(request), posted)
    if checked.message_type == "LtiDeepLinkingRequest":
        return _pick(request, platform, checked)
    if read_cookie(request, _cookie(begun)) == begun.nonce:
        response = _enter(request, platform, checked)
        write_cookie(request, response, _cookie(begun), "", 0)
        return response
    # Nothing shows yet that this browser is the one that began the sign-in. The LMS's storage may, or a click.
    claims = {"jti": begun.nonce, "platform": platform.id, "launch": checked.model_dump(by_alias=True)}
    ticket = tokens.sign(store, "lti ticket", claims, LOGIN_S)
    return page(request, "lti/continue.html", ticket=ticket, name=checked.full_name, storage=_storage(begun, platform))


@router.post("/enter")
def enter(request: Request, store: Database, same_origin: Who, posted: Posted) -> Response:
    ticket = tokens.verify(store, "lti ticket", posted.get("ticket", ""))
    if ticket is None or not is_first_use(store, f"ticket {ticket['jti']}", ticket["exp"]):
        raise NotSignedInError(f"This launch has expired or has been used. {AGAIN}")
    return _enter(request, find_platform(store, ticket["platform"]), Launch.model_validate(ticket["launch"]))


def _enter(request: Request, platform: Platform, checked: Launch) -> Response:
    store, activity = store_of(request), activities.activity_of(platform, checked)
    course = courses.course_of(store, platform, checked, courses.place_of(checked) or ("link", activity.link))
    if checked.is_teacher:
        courses.note_teacher(store, course, checked)
    person = courses.holder_of(platform, checked), checked.full_name, course.owner, checked.staff_role
    assignment = activities.assignment_of(store, activity, checked, platform)
    if assignment is None:
        if not checked.may_choose or checked.staff_role == "assistant":
            raise ConflictError(
                "Your teacher has not chosen the experiment for this activity yet. Try again once they have."
            )
        asked = {"activity": activity, "person": person, "graded": checked.line_item is not None}
        return _choose(request, asked, {"title": checked.title})
    activities.note_column(store, assignment, checked)
    session = session_or_new(request).launched(*person)
    if checked.is_teacher:
        return go(request, f"/instructor/assignments/{assignment.id}", session)
    attempt_id, _ = activities.enrol(store, platform, checked, assignment)
    return go(request, f"/attempts/{attempt_id}/bench", session)


def _pick(request: Request, platform: Platform, checked: Launch) -> Response:
    """An LMS that asks again for an activity gives its title at most, so the experiment is never filled in."""
    store, settings, place = store_of(request), checked.deep_linking, courses.place_of(checked)
    if not (checked.may_choose and settings):
        raise ForbiddenError("Only a teacher of the course, or an administrator, can add an activity.")
    course = courses.course_of(store, platform, checked, place) if place else None
    if course and checked.is_teacher:
        courses.note_teacher(store, course, checked)
    typed = {"title": one_line(str(settings.title or ""))}
    alike = [one for one in list_assignments(store, course.owner) if one.title == typed["title"]] if course else []
    for old in alike[:1] if len(alike) == 1 else ():
        given = Terms.model_validate_json(old.lms_terms or old.terms.model_dump_json())
        typed |= {
            "tries": str(given.tries),
            "tolerance": f"{100 * given.tolerance:g}",
            "send_grades": given.send_grades,
        }
        typed["due_at"] = f"{given.due_at.astimezone(UTC):%Y-%m-%dT%H:%M}" if given.due_at else ""
    asked = {
        "deep_link": DeepLinkRequest(platform.id, checked.deployment_id, settings.deep_link_return_url, settings.data),
        "course": course and course.owner,
        "several": settings.accept_multiple in (True, "true"),
        "graded": settings.accept_lineitem not in (False, "false"),
    }
    return _choose(request, asked, typed)


def _choose(
    request: Request,
    asked: dict[str, Any],
    typed: Mapping[str, str],
    form: Form | None = None,
    chosen: Sequence[str] = (),
) -> Response:
    store, owner = store_of(request), asked.get("course") or ""
    return page(
        request,
        "lti/choose.html",
        422 if form else 200,
        form=form or terms_form(typed, is_in_lms=True),
        ticket=typed.get("ticket") or tokens.sign(store, "lti choice", asked, _CHOOSING_S),
        asked=asked,
        chosen=chosen,
        existing=[one for one in list_assignments(store, owner) if one.link],
        sizes=class_sizes(store, owner),
    )


async def _ticked(request: Request, posted: Posted) -> list[str]:
    return list(dict.fromkeys(str(slug) for slug in (await request.form()).getlist("experiment")))


@router.post("/choose")
def choose(
    request: Request,
    store: Database,
    same_origin: Who,
    posted: Posted,
    ticked: Annotated[Sequence[str], Depends(_ticked)] = (),
) -> Response:
    ticket = tokens.verify(store, "lti choice", posted.get("ticket", ""))
    if ticket is None:
        raise NotSignedInError("This page has expired. Add the activity again from your course.")
    form = terms_form(posted, is_in_lms=True)
    terms = form.submit(Terms, lambda terms: terms)
    if terms is None:
        return _choose(request, ticket, posted, form, ticked)
    if "activity" in ticket:
        activity, person = activities.Activity(*ticket["activity"]), ticket.get("person")
        made = create_assignment(store, activity.course, terms, activity.link)
        if not (person and person[-1]):
            return page(request, "lti/chosen.html", assignment=made)
        store_assignment(store, made, made._replace(has_column=ticket["graded"]))
        return go(request, f"/instructor/assignments/{made.id}", session_or_new(request).launched(*person))
    chosen = [terms]
    if ticket.get("several") and len(several := [CHOICES[key] for key in ticked if key in CHOICES]) > 1:
        chosen = [
            terms.model_copy(
                update={
                    "experiment": one.slug,
                    "variant": one.variant,
                    "title": terms.title and f"{terms.title[:80]}: {one.title}",
                }
            )
            for one in several
        ]
    asked = DeepLinkRequest(*ticket["deep_link"])
    answer = deep_link_response(store, asked, chosen[0], f"{public_url(request)}/lti/launch", chosen[1:])
    response = page(request, "lti/return.html", return_url=asked.return_url, answer=answer)
    response.headers["Content-Security-Policy"] = POLICY_FOR_OUTWARD_FORMS
    return response


@router.get("/register")
def register(request: Request, store: Database) -> Response:
    framed_by = request.headers.get("referer", "")
    platform = registration.register(store, _outbound(request), public_url(request), request.query_params, framed_by)
    return page(request, "lti/registered.html", platform=platform)
