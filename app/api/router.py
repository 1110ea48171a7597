"""All the API's routes together."""

from fastapi import FastAPI

from app.api import assignments, attempts, calculations, classes, courses, experiments, flow, readings, reference
from app.web.problems import MEDIA_TYPE

_PROBLEM = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}


def add_api(app: FastAPI) -> None:
    """Straight onto the application, because each level of routers costs every request some time."""
    for module in (calculations, attempts, reference, experiments, readings, flow, assignments, courses, classes):
        app.include_router(
            module.router,
            prefix="/api/v1",
            responses={
                "4XX": {"description": "Refused. `detail` says why, and a 422 lists `errors`.", "content": _PROBLEM},
                "503": {"description": "Busy or out of service. Try again after `Retry-After`.", "content": _PROBLEM},
            },
        )
