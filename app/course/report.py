"""The lab report: everything in an attempt, with theory set against the measurement."""

from pydantic import Field, SerializeAsAny

from app.course.attempts import Attempt
from app.course.bench import scene_of
from app.course.grading import is_worksheet_finished, regrade
from app.course.own_questions import require_writable
from app.course.record import ActEntry, AssessmentEntry, acts_of, returned_assessment
from app.course.technique import PredictionEntry, prediction_of
from app.course.worksheets import Worksheet, worksheet_of
from app.errors import ConflictError
from app.experiments.base import SteadyState
from app.experiments.instruments import Observation
from app.figures.convection import true_balance
from app.figures.rigs import rig_figures, steady_figures
from app.figures.style import Figures
from app.physics.base import Caution, Input, Output

LONGEST_CONCLUSION = 5000


class Conclusion(Input):
    text: str = Field(max_length=LONGEST_CONCLUSION, pattern=r"^[^\x00]*$")
    revision: int | None = Field(None, description="The conclusion_revision being edited. A stale one is refused.")


class Report(Output):
    """`theory` and `powers_w` hold the worksheet's answers, so for the student they are null until it is finished."""

    title: str
    aim: str
    learner_name: str
    runs: list[Observation]
    worksheet: Worksheet
    theory: SerializeAsAny[SteadyState] | None = Field(
        description="The worksheet's run, worked out and compared with theory."
    )
    powers_w: dict[str, float] | None = Field(description="Where the rig's heat really went in that run.")
    conclusion: str
    conclusion_revision: int
    score: float
    warnings: list[Caution]
    acts: list[ActEntry] = Field([], description="What staff have done for this student.")
    assessment: AssessmentEntry | None = Field(None, description="The marker's, once it is released.")
    prediction: PredictionEntry | None = None


def write_conclusion(attempt: Attempt, conclusion: Conclusion) -> None:
    work = attempt.work
    if conclusion.text == work.conclusion:
        return
    require_writable(attempt)
    if conclusion.revision not in (None, work.conclusion_revision):
        raise ConflictError(
            "Not saved: the conclusion was changed in another tab. Copy your text, then reload to see it."
        )
    work.conclusion, work.conclusion_revision = conclusion.text, work.conclusion_revision + 1
    work.conclusion_late_at = attempt.late_at
    regrade(attempt)


def report_of(attempt: Attempt) -> Report:
    experiment, work, worksheet = attempt.experiment, attempt.work, worksheet_of(attempt)
    is_shown = (is_worksheet_finished(attempt) and not attempt.aids_closed_by) or not attempt.is_own
    run = work.sheet.run if work.sheet and is_shown else None
    theory = experiment.steady.solve(experiment.lesson.as_case(run))[0] if run else None
    if theory and theory.convection and experiment.variant:  # its list of things to check has been answered by now
        theory.convection.warnings[:] = [one for one in theory.convection.warnings if one.code != "energy_imbalance"]
    return Report(
        title=attempt.assignment.title if attempt.assignment else experiment.title,
        aim=experiment.aim,
        learner_name=attempt.learner_name,
        runs=[run.shown() for run in work.runs],
        worksheet=worksheet,
        theory=theory,
        powers_w=run.powers_w if run else None,
        conclusion=work.conclusion,
        conclusion_revision=work.conclusion_revision,
        score=attempt.score,
        warnings=worksheet.warnings,
        acts=acts_of(attempt),
        assessment=returned_assessment(attempt),
        prediction=prediction_of(attempt),
    )


def run_figures(attempt: Attempt, report: Report | None = None) -> Figures:
    """Of the worksheet's run, or else the latest. With a report, its comparisons too."""
    work = attempt.work
    run = work.sheet.run if work.sheet else work.runs[-1] if work.runs else None
    if run is None:
        return {}
    scene = scene_of(attempt, run.specimen, run.reading)
    if report and report.theory and report.powers_w:
        return steady_figures(attempt.experiment, report.theory, scene) | {
            "true_balance": true_balance(report.powers_w)
        }
    return rig_figures(attempt.experiment, scene)
