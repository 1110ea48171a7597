"""Computed flow fields."""

import asyncio
from concurrent.futures import Future

from fastapi import APIRouter, Depends, Request, Response

from app.api import flow_jobs
from app.api.replies import example, with_figures
from app.errors import TryLaterError
from app.physics.flow.cavity import CavityCase, CavityFlow, require_solvable
from app.physics.flow.cylinder import CylinderCase, CylinderFlow
from app.physics.flow.pipe import PipeFlow, PipeFlowCase
from app.physics.flow.plate import PlateCase, PlateFlow
from app.web.throttle import throttle
from app.web.workshop import Workshop

MOST_JOBS = 8
TIME_LIMIT_S = 20
MOST_CACHED = 100  # each at most 0.3 MB

router = APIRouter(prefix="/flow", tags=["Flow fields"], dependencies=[Depends(throttle)])


class FlowSolver:
    """A class asks for the same few gaps, so those who ask alike share one solve and its result."""

    def __init__(self) -> None:
        message = f"This flow was not solved within {TIME_LIMIT_S} s. The lab may be very busy."
        self.workshop = Workshop(MOST_JOBS, TIME_LIMIT_S, lambda: TryLaterError(message, 30))
        self._recent: dict[object, Future[str]] = {}

    async def solve(self, case: flow_jobs.Case, figures: bool) -> Response:
        key = repr(case), figures
        future = self._recent.pop(key, None) or self.workshop.submit(flow_jobs.solve, case, figures)
        self._recent[key] = future
        if len(self._recent) > MOST_CACHED:
            del self._recent[next(iter(self._recent))]
        try:
            return Response(await asyncio.shield(asyncio.wrap_future(future)), media_type="application/json")
        except Exception:
            self._recent.pop(key, None)
            raise


@router.post("/plate", response_model=with_figures(PlateFlow), openapi_extra=example({"prandtl": 0.72}))
async def plate_flow(request: Request, case: PlateCase, figures: bool = False) -> Response:
    """The laminar boundary layer on an isothermal vertical plate, with η = (y/x)·(Gr_x/4)^¼."""
    solver: FlowSolver = request.app.state.flow_solver
    return await solver.solve(case, figures)


@router.post(
    "/cylinder",
    response_model=with_figures(CylinderFlow),
    openapi_extra=example({"grashof": 7e8, "prandtl": 0.71, "slenderness": 13.16}),
)
async def cylinder_flow(request: Request, case: CylinderCase, figures: bool = False) -> Response:
    """The laminar boundary layer on a vertical cylinder, with its curvature, and with any wall temperature."""
    solver: FlowSolver = request.app.state.flow_solver
    return await solver.solve(case, figures)


@router.post(
    "/pipe",
    response_model=with_figures(PipeFlow),
    openapi_extra=example({"reynolds": 2e4, "prandtl": 0.71, "slenderness": 14}),
)
async def pipe_flow(request: Request, case: PipeFlowCase, figures: bool = False) -> Response:
    """Temperatures and local Nu in an evenly heated pipe, laminar or turbulent, from the start of the heating."""
    solver: FlowSolver = request.app.state.flow_solver
    return await solver.solve(case, figures)


@router.post(
    "/cavity",
    response_model=with_figures(CavityFlow),
    openapi_extra=example({"rayleigh": 1e4, "prandtl": 0.71, "aspect_ratio": 1}),
)
async def cavity_flow(request: Request, case: CavityCase, figures: bool = False) -> Response:
    """Steady two-dimensional flow between a hot wall and a cold one. Beyond what it can resolve, it answers 422."""
    require_solvable(case)
    solver: FlowSolver = request.app.state.flow_solver
    return await solver.solve(case, figures)
