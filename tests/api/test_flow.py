import asyncio
import os
import time

import plotly.graph_objects as go
import pytest

from app.api import flow
from app.errors import TryLaterError
from app.physics.flow.plate import PlateCase
from app.web.workshop import Workshop


@pytest.fixture
def solver(app, monkeypatch):
    monkeypatch.setitem(app.state._state, "flow_solver", own := flow.FlowSolver())
    yield own
    own.workshop.close()


@pytest.mark.parametrize(
    ("route", "case"), [("plate", {"prandtl": 7}), ("cavity", {"rayleigh": 3000, "aspect_ratio": 2})]
)
def test_a_flow_comes_with_valid_figures(client, route, case):
    [figure] = client.post(f"/api/v1/flow/{route}?figures=true", json=case).json()["figures"].values()
    assert len(go.Figure(figure).data) == 2


def test_a_full_queue_answers_503_while_cached_flows_and_the_rest_of_the_lab_go_on(client, solver):
    client.post("/api/v1/flow/plate", json={"prandtl": 1})
    for _ in range(flow.MOST_JOBS):
        solver.workshop.submit(time.sleep, 15)
    refused = client.post("/api/v1/flow/plate", json={"prandtl": 2})
    assert (refused.status_code, refused.headers["retry-after"]) == (503, "2")
    assert client.post("/api/v1/flow/plate", json={"prandtl": 1}).is_success
    assert client.get("/experiments/window/bench").is_success


def test_the_cache_is_bounded_and_those_who_ask_alike_share_a_solve(solver, monkeypatch):
    monkeypatch.setattr(flow, "MOST_CACHED", 2)

    async def ask(*prandtls):
        return await asyncio.gather(*(solver.solve(PlateCase(prandtl=prandtl), False) for prandtl in prandtls))

    assert len({reply.body for reply in asyncio.run(ask(*[1] * 3 * flow.MOST_JOBS))}) == 1
    asyncio.run(ask(2, 3, 4))
    assert [case for case, _ in solver._recent] == [repr(PlateCase(prandtl=prandtl)) for prandtl in (3, 4)]


def test_a_job_past_its_time_is_stopped_and_the_next_one_runs():
    workshop = Workshop(2, 1.5, lambda: TryLaterError("Too slow.", 1))
    with pytest.raises(TryLaterError, match="Too slow"):
        workshop.submit(time.sleep, 60).result(30)
    workshop.time_limit_s = 30
    assert workshop.submit(os.getpid).result() != os.getpid()
    workshop.close()
