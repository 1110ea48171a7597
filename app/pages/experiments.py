"""The home page, and the pages of an experiment that need no attempt."""

from fastapi import APIRouter, Depends, Request, Response

from app.experiments.catalogue import EXPERIMENTS, find_experiment
from app.figures.rigs import steady_figures
from app.pages.presets import links, typed_or_first
from app.readings.forms import Form
from app.web.render import page
from app.web.sessions import require_open_calculators
from app.web.throttle import throttle

router = APIRouter()


def _frame(slug: str, step: str) -> dict[str, object]:
    return {"experiment": find_experiment(slug).latest, "attempt": None, "step": step, "home": f"/experiments/{slug}"}


@router.get("/")
def home(request: Request) -> Response:
    return page(request, "home.html", experiments=EXPERIMENTS.values())


@router.get("/experiments/{slug}")
@router.get("/experiments/{slug}/theory")
def theory(request: Request, slug: str) -> Response:
    return page(request, "steps/theory.html", **_frame(slug, "theory"))


@router.get("/experiments/{slug}/steady-state", dependencies=[Depends(require_open_calculators), Depends(throttle)])
def steady_state(request: Request, slug: str) -> Response:
    experiment = find_experiment(slug)
    view = experiment.steady
    form = Form(view.fields, typed_or_first(request, view.presets))
    solved = form.submit(view.case, view.solve)
    shown = {"result": solved and solved[0], "figures": steady_figures(experiment, *solved) if solved else {}}
    return page(
        request, "steps/steady.html", **_frame(slug, "steady-state"), form=form, presets=links(view.presets), **shown
    )
