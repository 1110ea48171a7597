"""The experiments without an attempt: their steady state, and whole runs of their rigs. Nothing is stored."""

from typing import Any

from fastapi import APIRouter, Depends, Response
from pydantic import create_model

from app.api.replies import example, reply, with_figures
from app.experiments.base import Experiment
from app.experiments.catalogue import EXPERIMENTS
from app.experiments.chance import Chance
from app.experiments.simulate import Simulation, SimulationCase, Timed, simulate
from app.figures.rigs import steady_figures
from app.physics.base import Caution, Output
from app.readings.faults import validated
from app.readings.forms import Form
from app.web.sessions import require_open_calculators
from app.web.throttle import throttle

router = APIRouter(prefix="/experiments", tags=["Experiments"])


class ExperimentEntry(Output):
    slug: str
    title: str
    aim: str
    minutes: int
    latest_edition: int = 1
    variants: list[str] = []


class Experiments(Output):
    experiments: list[ExperimentEntry]
    warnings: list[Caution] = []


@router.get("")
def experiments() -> Experiments:
    """The experiments on offer."""
    return Experiments(
        experiments=[
            ExperimentEntry(
                slug=slug,
                title=one.title,
                aim=one.aim,
                minutes=one.minutes,
                latest_edition=one.latest.edition,
                variants=list(one.variants),
            )
            for slug, one in EXPERIMENTS.items()
        ]
    )


def _add_routes(experiment: Experiment) -> None:
    """Routes of its own for each experiment, so that OpenAPI shows its own fields."""
    view, apparatus = experiment.steady, experiment.apparatus
    name = experiment.package.title().replace("_", "")

    def steady_state(case: Any, figures: bool = False) -> Response:
        """The experiment at steady state, from conditions or readings. The figures include the schematic."""
        state, scene = view.solve(case)
        return reply(state, (lambda _: steady_figures(experiment, state, scene)) if figures else None)

    def run(case: Any) -> Response:
        """Run the rig through a schedule of control settings, and sample its meters and its energy balance."""
        own = experiment.version(case.edition).apparatus
        given = validated(
            own.settings, case.settings.model_dump(exclude_unset=True) if case.settings else {}, "settings"
        )
        simulation = simulate(own.rig(given, Chance(case.seed)), case.schedule, case.times_s, noisy=case.noise)
        return reply(simulation.model_copy(update={"h_is": own.h_is}))

    settings = experiment.latest.apparatus.settings
    entry = create_model(f"{name}Entry", __base__=(apparatus.controls, Timed))
    steady_state.__annotations__["case"] = view.case
    run.__annotations__["case"] = create_model(f"{name}Simulation", __base__=SimulationCase[entry, settings])  # type: ignore[valid-type]
    preset = Form(view.fields, next(iter(view.presets.values()))).values()
    schedule = {
        "schedule": [{"time_s": 0, **apparatus.start}, {"time_s": 3600, "on": False}],
        "times_s": [600, 3000, 4200],
    }
    router.post(
        f"/{experiment.slug}/steady-state",
        name=f"steady_state_{experiment.package}",
        response_model=with_figures(view.result),
        openapi_extra=example(preset),
        dependencies=[Depends(require_open_calculators), Depends(throttle)],
    )(steady_state)
    router.post(
        f"/{experiment.slug}/simulate",
        name=f"simulate_{experiment.package}",
        response_model=Simulation,
        openapi_extra=example(schedule),
        dependencies=[Depends(throttle)],
    )(run)


for _experiment in EXPERIMENTS.values():
    _add_routes(_experiment)
