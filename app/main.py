"""The ASGI application."""

import gc
import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.metadata import version
from typing import Any

from fastapi import FastAPI
from starlette.middleware.cors import CORSMiddleware
from starlette.middleware.gzip import GZipMiddleware

from app.api._express import Express
from app.api.flow import FlowSolver
from app.api.reading_jobs import AnalysisRequest
from app.api.router import add_api
from app.background import repeating
from app.course.housekeeping import remove_expired
from app.course.store import Store, _opened
from app.experiments.assigning import typical_items
from app.experiments.catalogue import EXPERIMENTS
from app.lti.outbound import Outbound
from app.lti.passback import Passback
from app.lti.signing import public_keys
from app.pages.router import router as pages
from app.physics.fluids import properties_at
from app.settings import Settings
from app.web import assets, problems
from app.web._admission import Admission
from app.web.guard import Guard
from app.web.sessions import PathSessions
from app.web.throttle import Throttle
from app.web.uploads import reading_room


class _Lab(FastAPI):
    def openapi(self) -> dict[str, Any]:
        if self.openapi_schema is None:
            schemas = super().openapi()["components"]["schemas"]
            for model in (problems.Problem, AnalysisRequest):  # which routes name without FastAPI seeing them
                own = model.model_json_schema(ref_template="#/components/schemas/{model}")
                schemas |= own.pop("$defs") | {model.__name__: own}
        return super().openapi()


def _warm_up(store: Store) -> None:
    """Make the signing key and load the slow libraries, once the server is already answering."""
    public_keys(store)
    properties_at("air", 20)
    import scipy.optimize  # noqa: F401

    for experiment in EXPERIMENTS.values():
        typical_items(experiment.latest, {})
    assets._compress_ahead()
    gc.freeze()  # the collector need not walk the libraries again
    gc.set_threshold(20_000)  # a request makes thousands of objects, and nearly all go without it


@asynccontextmanager
async def _lifespan(app: FastAPI) -> AsyncIterator[None]:
    settings, store = app.state.settings, app.state.store
    with (
        repeating(lambda: _warm_up(store), every_s=threading.TIMEOUT_MAX, after_s=0.5),
        repeating(lambda: remove_expired(store, settings.practice_days), every_s=3600, after_s=5),
        repeating(Passback(store, Outbound(settings.lti_allow_private)).deliver_due, every_s=0.5, after_s=0.5),
    ):
        yield
    app.state.reading_room.close()
    app.state.flow_solver.workshop.close()
    store.engine.dispose()


def create_app(settings: Settings | None = None) -> FastAPI:
    app = _Lab(
        title="Convection Lab",
        version=version("convection-lab"),
        description="Units are SI and °C, and each field's name ends in its unit.",
        docs_url=None,
        redoc_url=None,
        lifespan=_lifespan,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.settings = settings = settings or Settings()
    app.state.store = store = _opened(settings.database, settings._former_database)
    app.state.throttle = Throttle()
    app.state.reading_room = reading_room()
    app.state.flow_solver = FlowSolver()
    store.secret("tokens")
    problems.install(app)
    add_api(app)
    for router in (pages, assets.router):
        app.include_router(router)

    @app.get("/healthz", include_in_schema=False)
    def health() -> dict[str, str]:
        with store.reading() as connection:
            connection.exec_driver_sql("SELECT 1")
        return {"status": "ok"}

    app.add_middleware(PathSessions)
    app.add_middleware(GZipMiddleware, minimum_size=6000, compresslevel=1)
    app.add_middleware(Express)
    # Cookies are never shared across origins, so any site may call with a key or with none.
    app.add_middleware(CORSMiddleware, allow_origins=["*"], allow_methods=["*"], allow_headers=["*"])
    app.add_middleware(Guard)
    # Python runs one thread at a time. A second request gains while the first waits for PostgreSQL; on SQLite it
    # would only slow the one that holds the file's lock, and with it every other worker.
    app.add_middleware(Admission, at_once=1 if store.file else 2)
    return app
