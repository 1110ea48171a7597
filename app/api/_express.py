"""The commonest request, a plain POST /convection, answered without the router, which costs more than the physics.

Anything else about it, such as a cookie, a query or a mistake, sends it on to the route of the same name.
"""

from pydantic_core import from_json
from starlette.types import ASGIApp, Receive, Scope, Send

from app.errors import LabError
from app.physics.convection import ConvectionCase, solve_convection
from app.web._admission import replaying

_JSON = (b"content-type", b"application/json")


def _is_plain(scope: Scope) -> bool:
    if scope.get("path") != "/api/v1/convection" or scope["method"] != "POST" or scope["query_string"]:
        return False
    headers = dict(scope["headers"])
    is_short = 0 < len(headers.get(b"content-length", b"")) <= 4
    return (
        is_short
        and _JSON in headers.items()
        and b"cookie" not in headers
        and scope["app"].state.settings.open_calculators
    )


class Express:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if not _is_plain(scope):
            return await self.app(scope, receive, send)
        first = [await receive()]

        try:
            case = ConvectionCase.model_validate(
                from_json(b"" if first[0].get("more_body") else first[0].get("body", b""))
            )
            body = solve_convection(case).model_dump_json().encode()
        except (ValueError, LabError):
            return await self.app(scope, replaying(first, receive), send)
        await send(
            {"type": "http.response.start", "status": 200, "headers": [_JSON, (b"content-length", b"%d" % len(body))]}
        )
        return await send({"type": "http.response.body", "body": body})
