"""Who is calling: a key, or a browser's signed session.

The session travels in two cookies: an ordinary one, and a partitioned one for use inside another
site's frame. A frame that keeps neither carries it in the path instead, as /s/TOKEN/….
"""

import secrets
import time
from collections.abc import Sequence
from contextlib import suppress
from typing import Annotated, Any, NamedTuple

from fastapi import Depends, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import RedirectResponse
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from starlette.types import ASGIApp, Receive, Scope, Send

from app.course import tokens
from app.course.assignments import Assignment
from app.course.attempts import Caller
from app.course.closed_aids import closing_assignment
from app.course.counters import begin_lease, digest, forget_use, renew_lease
from app.course.courses import Role, default_course_id
from app.errors import ForbiddenError, NotSignedInError, TryLaterError
from app.staff.access import assignment_for
from app.staff.members import caller_with_key
from app.web.context import Database, is_framed, public_url, settings_of, store_of

COOKIE = "lab"
SIGNED_IN_S = 12 * 3600
IDLE_S = 20 * 60  # for staff, who may walk away from a shared computer
MOST_COURSES_AT_ONCE = 10
_VISITOR_S = 400 * 86_400


class Session(NamedTuple):
    """`visitor` lasts as long as the cookie. The rest last `until` a time."""

    visitor: str
    learner: str | None = None
    course: str | None = None  # which this person teaches
    key: str | None = None  # its digest, so that revoking or replacing the key ends the session
    until: float = 0.0
    lease: str | None = None  # for staff: the server ends it when they are idle or sign out
    person: str | None = None  # who was launched from an LMS
    name: str = ""
    taught: Sequence[tuple[str, Role]] = ()  # their courses so far, each with their role. The latest is `course`

    def signed_in(self, *, learner: str | None = None, course: str | None = None, key: str | None = None) -> "Session":
        """In place of whoever was signed in before."""
        lease = secrets.token_hex(8) if course or key else None
        return Session(self.visitor, learner, course, key, time.time() + SIGNED_IN_S, lease)

    def launched(self, person: str, name: str, course: str, role: Role | None) -> "Session":
        """The same person keeps their other courses, which may be open in other tabs. Anyone else replaces them."""
        is_same = self.person == person
        taught = [(owner, had) for owner, had in self.taught if is_same and owner != course]
        taught = [*taught, *([(course, role)] if role else [])][-MOST_COURSES_AT_ONCE:]
        new = self.signed_in(learner=person, course=taught[-1][0] if taught else None)
        return new._replace(
            person=person, name=name, taught=taught, lease=(is_same and taught and self.lease) or new.lease
        )


def new_session() -> Session:
    return Session(f"visitor:{secrets.token_hex(16)}")


def read_cookie(request: Request, name: str) -> str:
    return request.cookies.get(f"{name}_framed") or request.cookies.get(name, "")


def write_cookie(request: Request, response: Response, name: str, value: str, lifetime_s: int) -> None:
    secure = "; Secure" if public_url(request).startswith("https:") else ""
    shared = f"={value}; Path=/; Max-Age={lifetime_s}; HttpOnly"
    response.headers.append("Set-Cookie", f"{name}{shared}; SameSite=Lax{secure}")
    response.headers.append("Set-Cookie", f"{name}_framed{shared}; SameSite=None; Secure; Partitioned")


def _decode(request: Request, token: str) -> Session | None:
    claims = tokens.verify(store_of(request), "session", token)
    if claims is None:
        return None
    session = Session(*claims["is"])
    if session.until <= time.time():
        return Session(session.visitor)
    if (session.course or session.key) and not renew_lease(store_of(request), f"lease {session.lease}", IDLE_S):
        return Session(session.visitor, session.learner, until=session.until)
    return session


def _token_of(request: Request) -> str:
    return request.scope.get("session_token") or read_cookie(request, COOKIE)


def session_of(request: Request) -> Session | None:
    return _decode(request, _token_of(request))


def session_or_new(request: Request) -> Session:
    return session_of(request) or new_session()


def end_session(request: Request) -> None:
    """Staff's ends on the server, so that no copy of it, in a frame's history or another window, lives on."""
    if (session := session_of(request)) and session.lease:
        forget_use(store_of(request), f"lease {session.lease}")


def remember(request: Request, response: Response, session: Session) -> Response:
    if session.lease:
        begin_lease(store_of(request), f"lease {session.lease}", IDLE_S)
    write_cookie(
        request, response, COOKIE, tokens.sign(store_of(request), "session", {"is": session}, _VISITOR_S), _VISITOR_S
    )
    return response


def ticket_for(request: Request, session: Session) -> str:
    """The session where a cookie cannot take it: in a frame's path, or on its way to a window of its own."""
    return tokens.sign(store_of(request), "session", {"is": session}, SIGNED_IN_S)


def session_in(request: Request, ticket: str) -> Session | None:
    return _decode(request, ticket)


def admit(request: Request, session: Session, path: str) -> Response:
    """Start this session and go to `path`. In a frame, go by way of a check that the cookie was kept."""
    if (old := session_of(request)) and old.lease != session.lease:
        end_session(request)
    if is_framed(request):
        path = f"/s/{ticket_for(request, session)}{path}"
    return remember(request, RedirectResponse(path, 303), session)


class PathSessions:
    """Serves /s/TOKEN/… as the same site under that prefix, unless the cookie shows that there is no need."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http" and scope["path"].startswith("/s/"):
            request = Request(scope)
            token, _, rest = scope["path"].removeprefix("/s/").partition("/")
            session = _decode(request, token)
            # In a window of its own the token counts for nothing, so a copied address gives nothing away.
            is_window = request.headers.get("sec-fetch-dest") == "document"
            if is_window or (session and is_framed(request) and session == session_of(request)):
                plain = request.url.replace(scheme="", netloc="", path="/" + rest.lstrip("/\\\t\r\n"))
                return await RedirectResponse(plain, 307)(scope, receive, send)
            if session:
                scope = {**scope, "root_path": f"/s/{token}", "session_token": token}
        return await self.app(scope, receive, send)


def require_same_origin(request: Request) -> None:
    """Refuse a change that another site's page asked a browser to make."""
    if request.method in ("GET", "HEAD"):
        return
    site, origin = request.headers.get("sec-fetch-site"), request.headers.get("origin")
    if site:
        is_foreign = site not in ("same-origin", "none")
    else:
        is_foreign = origin is not None and origin not in (
            public_url(request),
            f"{request.url.scheme}://{request.url.netloc}",
        )
    if is_foreign:
        raise ForbiddenError(
            "This request came from another site, so it was refused. Use the lab's own page, or an API key."
        )


_SCHEME: dict[str, Any] = {
    "auto_error": False,
    "scheme_name": "key",
    "description": "Made with: convection-lab keys create",
}
_bearer = HTTPBearer(**_SCHEME)


def identify(request: Request, bearer: Annotated[HTTPAuthorizationCredentials | None, Depends(_bearer)]) -> Caller:
    caller = request.scope["caller"] = _caller(request, bearer)
    return caller


def _caller(request: Request, bearer: HTTPAuthorizationCredentials | None) -> Caller:
    store = store_of(request)
    if bearer:
        caller = caller_with_key(store, digest(bearer.credentials))
        return caller._replace(visitor=caller.teacher)
    require_same_origin(request)
    session = request.scope["session"] = session_of(request)
    if session is None:
        return Caller()
    if session.key:
        try:
            return caller_with_key(store, session.key)._replace(visitor=session.visitor)
        except NotSignedInError:
            return Caller(session.visitor)
    roles = {default_course_id(owner): role for owner, role in session.taught}
    return Caller(session.visitor, session.learner, session.course, roles, session.name)


class _Identifying(HTTPBearer):
    """One dependency for the key and the cookie, since FastAPI resolves each one anew for every request."""

    async def __call__(self, request: Request) -> Caller:  # type: ignore[override]
        bearer, claims = await _bearer(request), tokens.verify(store_of(request), "session", _token_of(request))
        # Only staff are looked up in the database, so only they need a thread.
        if bearer or (claims and ((session := Session(*claims["is"])).course or session.key)):
            return await run_in_threadpool(identify, request, bearer)
        return identify(request, None)


Who = Annotated[Caller, Depends(_Identifying(**_SCHEME))]


async def _teacher(caller: Who) -> str:
    if caller.teacher is None:
        raise NotSignedInError(
            "This needs an instructor's key. Sign in at /instructor, or open it again from your course. "
            f"Staff are signed out after {IDLE_S // 60} idle minutes, and when a student’s link is opened in the "
            "same browser."
        )
    return caller.teacher


Teacher = Annotated[str, Depends(_teacher)]


def _owned(store: Database, teacher: Teacher, caller: Who, assignment_id: str) -> Assignment:
    return assignment_for(store, caller, assignment_id)


Owned = Annotated[Assignment, Depends(_owned)]


async def require_open_calculators(request: Request) -> None:
    """They can do a worksheet's arithmetic, so a setting, or an assignment, closes them to all but instructors."""
    is_open = settings_of(request).open_calculators
    if is_open and "cookie" not in request.headers and "session_token" not in request.scope:
        return
    await run_in_threadpool(_require_no_closure, request, None if is_open else await _bearer(request), is_open)


def _require_no_closure(request: Request, bearer: HTTPAuthorizationCredentials | None, is_open: bool) -> None:
    if not is_open and identify(request, bearer).teacher is None:
        raise ForbiddenError("The calculators are closed on this lab. Your instructor can tell you when they open.")
    with suppress(TryLaterError):  # the calculators outlive the database
        session = session_of(request) if is_open else None
        names = (
            Caller(session.visitor, session.learner).holders if session and not (session.course or session.key) else []
        )
        if names and (title := closing_assignment(store_of(request), names)):
            raise ForbiddenError(f"The calculators are closed to you while “{title}” is open.")
