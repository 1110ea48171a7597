"""One shape for every error: RFC 9457 problem details for programs, and a plain page for people."""

import logging
from collections.abc import Mapping
from http import HTTPStatus

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from app import errors
from app.physics.base import Output
from app.readings.faults import describe_faults
from app.web.render import page

MEDIA_TYPE = "application/problem+json"

_STATUSES: dict[type[Exception], int] = {
    errors.InputError: 422,
    errors.NotSignedInError: 401,
    errors.ForbiddenError: 403,
    errors.NotFoundError: 404,
    errors.ConflictError: 409,
    errors.TooLargeError: 413,
    errors.RateLimitError: 429,
    errors.TryLaterError: 503,
    errors.LabError: 400,
}
log = logging.getLogger(__name__)


class FieldError(Output):
    field: str
    message: str


class Problem(Output):
    type: str = "about:blank"
    title: str
    status: int
    detail: str
    errors: list[FieldError] = []


def problem(
    request: Request,
    status: int,
    detail: str,
    faults: Mapping[str, str] | None = None,
    headers: Mapping[str, str] | None = None,
) -> Response:
    listed = [FieldError(field=field, message=message) for field, message in (faults or {}).items()]
    body = Problem(title=HTTPStatus(status).phrase, status=status, detail=detail, errors=listed)
    path = request.scope["path"].removeprefix(request.scope.get("root_path", ""))
    if path.startswith(("/api/", "/healthz")):
        return Response(body.model_dump_json(), status, headers, MEDIA_TYPE)
    is_private = status in (401, 404) and path.startswith(("/attempts/", "/instructor/", "/student"))
    has_no_cookies = is_private and not request.cookies and "session_token" not in request.scope
    response = page(request, "error.html", status, problem=body, has_no_cookies=has_no_cookies)
    response.headers.update(headers or {})
    return response


def refusal(request: Request, error: Exception) -> Response:
    status = next(_STATUSES[kind] for kind in type(error).__mro__ if kind in _STATUSES)
    faults = {error.field: str(error)} if isinstance(error, errors.InputError) else None
    headers = {"WWW-Authenticate": "Bearer"} if status == 401 else {}
    if isinstance(error, errors.TryLaterError):
        headers["Retry-After"] = str(error.wait_s)
        if cause := getattr(error.__cause__, "orig", error.__cause__):
            log.warning("Answering 503: %s", getattr(cause, "sqlite_errorname", type(cause).__name__))
    return problem(request, status, str(error), faults, headers)


def _invalid(request: Request, error: Exception) -> Response:
    assert isinstance(error, RequestValidationError)
    faults: dict[str, str] = {}
    for fault in error.errors():
        if fault["loc"][0] != "body":
            faults |= describe_faults([{**fault, "loc": fault["loc"][1:2]}], dict.fromkeys(fault["loc"][1:2]))
    in_body = [{**fault, "loc": fault["loc"][1:]} for fault in error.errors() if fault["loc"][0] == "body"]
    faults |= describe_faults(in_body, error.body)
    if isinstance(error.body, bytes) or (in_body and error.body is None):
        faults = {"": "Send a JSON object, with Content-Type: application/json."}
    faults = {field.encode(errors="replace").decode(): message for field, message in faults.items()}
    field, message = next(iter(faults.items()))
    return problem(request, 422, f"{field}: {message}" if field else message, faults)


def _http(request: Request, error: Exception) -> Response:
    assert isinstance(error, HTTPException)
    if isinstance(error.__cause__, errors.LabError):  # raised while FastAPI was reading the body
        return refusal(request, error.__cause__)
    if isinstance(error.__cause__, ValueError | RecursionError):
        message = "This is not usable JSON: it is not UTF-8, is nested too deeply, or has an endless number."
        return problem(request, 422, message, {"": message})
    detail = "There is nothing at this address." if error.status_code == 404 else str(error.detail)
    return problem(request, error.status_code, detail, headers=error.headers)


def _unexpected(request: Request, error: Exception) -> Response:
    return problem(request, 500, "Something went wrong on the server. It has been logged.")


def install(app: FastAPI) -> None:
    app.add_exception_handler(errors.LabError, refusal)
    app.add_exception_handler(RequestValidationError, _invalid)
    app.add_exception_handler(HTTPException, _http)
    app.add_exception_handler(Exception, _unexpected)
