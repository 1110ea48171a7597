"""An attempt's pages, and the forms on them."""

from collections.abc import Callable
from urllib.parse import quote

from fastapi import APIRouter, Request, Response

from app.course import bench, own_questions, quizzes, report, worksheets
from app.course.attempts import Attempt, Caller, change_attempt, find_attempt, held_attempts
from app.errors import ConflictError, InputError, NotFoundError
from app.experiments.base import Experiment
from app.experiments.catalogue import find_experiment
from app.experiments.quiz import Test
from app.pages.redirects import go
from app.pages.steps import require_step, show_step, specimen_form, table_context
from app.physics.base import Input
from app.readings.faults import validated
from app.web.context import Database, Posted, is_framed, store_of
from app.web.render import page
from app.web.sessions import Who, remember
from app.web.starting import start_practice

router = APIRouter()


def _whole(text: str) -> int | None:
    return int(text) if text.isascii() and text.isdigit() and len(text) < 10 else None


def _latest(slug: str, variant: str) -> Experiment:
    first = find_experiment(slug)
    if variant and variant not in first.variants:
        raise NotFoundError(f"{first.title} has no such variant.")
    return first.variants.get(variant, first.latest)


@router.get("/experiments/{slug}/{step}")
def practice(request: Request, store: Database, caller: Who, slug: str, step: str, variant: str = "") -> Response:
    """This browser's latest practice attempt, which is started if there is none."""
    experiment, session = _latest(slug, variant), None
    require_step(step)
    held = (one for one in held_attempts(store, caller) if not one.assignment_id)
    attempt_id = next((one.id for one in held if (one.experiment, one.variant) == (slug, variant)), None)
    if attempt_id is None:
        attempt_id, session = start_practice(request, caller, experiment)
    if variant:
        return go(request, f"/attempts/{attempt_id}/{step}", session)
    if session and is_framed(request):
        return go(request, f"/experiments/{slug}/{step}", session)
    attempt = find_attempt(store, Caller(session.visitor) if session else caller, attempt_id)
    response = show_step(request, attempt, step, f"/experiments/{slug}")
    return remember(request, response, session) if session else response


@router.post("/experiments/{slug}/again")
def practise_again(request: Request, caller: Who, slug: str, variant: str = "") -> Response:
    attempt_id, session = start_practice(request, caller, _latest(slug, variant))
    return go(request, f"/attempts/{attempt_id}/bench" if variant else f"/experiments/{slug}/bench", session)


@router.get("/attempts/{attempt_id}/table")
def table(request: Request, store: Database, caller: Who, attempt_id: str) -> Response:
    """The parts of the bench that recording changes."""
    attempt = find_attempt(store, caller, attempt_id)
    return page(request, "steps/table.html", attempt=attempt, **table_context(attempt))


@router.get("/attempts/{attempt_id}/{step}")
def step(request: Request, store: Database, caller: Who, attempt_id: str, step: str) -> Response:
    return show_step(request, find_attempt(store, caller, attempt_id), step, f"/attempts/{attempt_id}")


def _act(
    request: Request,
    caller: Caller,
    attempt_id: str,
    step: str,
    posted: dict[str, str],
    action: Callable[[Attempt], object],
) -> Response:
    """Do it and show the step again. A refusal goes beside the part of the page that `key` names."""
    store, home = store_of(request), f"/attempts/{attempt_id}"
    try:
        change_attempt(store, caller, attempt_id, action)
    except (InputError, ConflictError) as error:
        choices = getattr(error.__cause__, "choices", ())
        refusal = {"key": posted.get("key", ""), "message": str(error), "choices": choices, "posted": posted}
        return show_step(request, find_attempt(store, caller, attempt_id), step, home, 422, refusal=refusal)
    return go(request, f"{home}/{step}#{quote(posted.get('key', ''))}")


@router.post("/attempts/{attempt_id}/bench")
def change_specimen(request: Request, store: Database, caller: Who, attempt_id: str, posted: Posted) -> Response:
    attempt = find_attempt(store, caller, attempt_id)
    form = specimen_form(attempt, posted)

    def mount(specimen: Input) -> object:
        change = bench.SpecimenChange(time_s=_whole(posted.get("time_s", "")) or 0, specimen=specimen.model_dump())
        return change_attempt(store, caller, attempt_id, lambda one: bench.change_specimen(one, change))

    if form.submit(attempt.experiment.apparatus.specimen, mount):
        return go(request, f"/attempts/{attempt_id}/bench")
    return show_step(request, attempt, "bench", f"/attempts/{attempt_id}", 422, form=form)


@router.post("/attempts/{attempt_id}/worksheet")
def work_on_worksheet(request: Request, caller: Who, attempt_id: str, posted: Posted) -> Response:
    def action(attempt: Attempt) -> None:
        if "key" in posted:
            worksheets.answer_item(
                attempt, posted["key"], worksheets.Answer(answer=posted.get("answer", ""), stamp=posted.get("stamp"))
            )
        else:
            worksheets.start_worksheet(attempt, worksheets.Start(run=_whole(posted.get("run", ""))))

    return _act(request, caller, attempt_id, "worksheet", posted, action)


@router.post("/attempts/{attempt_id}/report")
def write_conclusion(request: Request, caller: Who, attempt_id: str, posted: Posted) -> Response:
    def action(attempt: Attempt) -> None:
        text = posted.get("text", "").replace("\r\n", "\n")
        report.write_conclusion(
            attempt, validated(report.Conclusion, {"text": text, "revision": _whole(posted.get("revision", ""))}, "")
        )

    return _act(request, caller, attempt_id, "report", posted, action)


@router.post("/attempts/{attempt_id}/questions")
def answer_own_question(request: Request, caller: Who, attempt_id: str, posted: Posted) -> Response:
    def action(attempt: Attempt) -> None:
        text = posted["text"].replace("\r\n", "\n") if "text" in posted else None
        answer = validated(own_questions.OwnAnswer, {"option": _whole(posted.get("option", "")), "text": text}, "")
        own_questions.answer_own_question(attempt, posted.get("key", ""), answer)

    return _act(request, caller, attempt_id, "post-test", posted, action)


@router.post("/attempts/{attempt_id}/{test}")
def answer_question(request: Request, caller: Who, attempt_id: str, test: Test, posted: Posted) -> Response:
    def action(attempt: Attempt) -> None:
        pick = validated(quizzes.Pick, {"option": _whole(posted.get("option", ""))}, "")
        quizzes.answer_question(attempt, test, posted.get("key", ""), pick)

    return _act(request, caller, attempt_id, test, posted, action)
