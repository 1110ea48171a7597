"""What an experiment's package provides, as its `EXPERIMENT`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from pydantic import Field

from app.errors import InputError
from app.experiments.chance import Chance
from app.experiments.instruments import Meter, Observation, Reading, surface_readings
from app.experiments.rig import Controls, Rig
from app.experiments.worksheet import Given, Item, Lookup, Stage, Values
from app.physics.base import Input
from app.physics.catalogue import MaterialEntry
from app.physics.convection import Convection
from app.physics.gap_sweep import Sweep
from app.physics.slab import Slab
from app.physics.wall import Wall
from app.physics.working import Calculation
from app.readings.forms import FormField

LATEST_EDITION = 2


class Scene(NamedTuple):
    """All that a picture of a rig needs."""

    specimen: Any
    meters: list[Meter]
    reading: Reading


class SteadyState(Calculation):
    """The calculations that suit the experiment; the rest are null. The steps are those of the first."""

    positions_m: list[float]
    thermocouples_c: list[float] = Field(description="As given, or else as predicted.")
    convection: Convection | None = None
    slab: Slab | None = None
    handbook: list[MaterialEntry] | None = Field(None, description="For each of the slab's layers.")
    wall: Wall | None = None
    sweep: Sweep | None = None


def steady_state(scene: Scene, kind: type[SteadyState] = SteadyState, /, **results: Any) -> tuple[SteadyState, Scene]:
    first = next(iter(results.values()))
    positions = [meter.position_m for meter in scene.meters if meter.position_m is not None]
    temperatures = surface_readings(scene.reading)
    state = kind(
        positions_m=positions, thermocouples_c=temperatures, steps=first.steps, warnings=first.warnings, **results
    )
    return state, scene


@dataclass(frozen=True)
class SteadyView:
    """The experiment worked out from typed conditions or readings."""

    case: type[Input]
    solve: Callable[[Any], tuple[SteadyState, Scene]]
    fields: Sequence[FormField]
    presets: Mapping[str, Mapping[str, str]]  # typed values by label; the first is shown on arrival
    result: type[SteadyState] = SteadyState  # a subclass is shown by the experiment's own results.html


class Assigned(NamedTuple):
    """How one student's rig for an assignment differs from a classmate's."""

    fixed: dict[str, Any]  # of the specimen; the student cannot change these
    specimen: dict[str, Any] = {}
    controls: Mapping[str, float] = {}


class Task(NamedTuple):
    """One line of the procedure, and whether these recorded runs have done it. A later run cannot undo it."""

    text: str
    is_done: Callable[[list[Observation]], bool]


class Pooled(NamedTuple):
    """The plot on which every student's run is one point, beside what theory says."""

    x: str
    y: str
    point: Callable[[Observation, Values], tuple[float, float]]  # from the run, and its givens and right answers
    curves: Mapping[str, Callable[[float], float]]


class Check(NamedTuple):
    """A mark for technique. It is judged on the runs that the worksheet uses; if `later`, on any, then or after."""

    key: str
    label: str
    is_met: Callable[[list[Observation]], bool]
    advice: str
    later: bool = False
    detail: Callable[[list[Observation]], str] | None = None  # what the runs showed


class Prediction(NamedTuple):
    text: str
    options: Sequence[str]
    outcome: Callable[[list[Observation]], tuple[int, str] | None]  # what the first runs that can tell bear out


class Study(NamedTuple):
    givens: list[Given]
    others: list[Observation]  # the further runs that they come from


@dataclass(frozen=True)
class Lesson:
    procedure: Sequence[Task]  # what follows switching on and waiting
    is_usable: Callable[[Observation], bool]  # as the run that a worksheet is about
    partner: Callable[[Observation, list[Observation]], Observation | None]  # the second run that it needs, if any
    givens: Callable[[Observation, Any], list[Given]]  # from the two
    items: Callable[[Observation], list[Item]]
    as_case: Callable[[Observation], Any]  # for the steady view, which compares it with theory
    stages: Sequence[Stage] = ()
    lookups: Callable[[Observation], Sequence[Lookup]] = lambda run: ()
    pooled: Pooled | None = None
    study: Callable[[Observation, list[Observation], Chance], Study] | None = None  # in place of partner and givens
    technique: Sequence[Check] = ()
    prediction: Prediction | None = None
    objection: Callable[[Observation], str] = lambda run: ""  # why a steady run is of no use, if that is not plain
    draws_questions: bool = False  # by seed, after the bench, and from another pool for practice
    own_numbers: Callable[[Observation], Mapping[str, float]] = lambda run: {}  # for those questions to use


@dataclass(frozen=True)
class Apparatus:
    specimen: type[Input]  # what a student may change
    settings: type[Input]  # that, and what the seed would otherwise decide
    controls: type[Controls]
    rig: Callable[..., Rig[Any]]  # of settings and a Chance
    fields: Sequence[FormField]  # of the specimen
    start: Mapping[str, float]  # where the dials stand at first
    assigned: Callable[[Chance], Assigned]
    speeds: Sequence[int] = (1, 10, 60, 300)  # of the lab clock; it starts at the third
    skip_s: int = 1800
    steady_k_min: float = 0.02  # the drift that leaves about 0.3 K still to come
    heated_area: Callable[[Any], float] | None = None  # of a specimen, to within a constant
    varied: Sequence[str] = ()  # parts of the specimen that the procedure changes, so they are never fixed
    h_is: Literal["computed", "correlated"] = "correlated"
    h_note: str = "This rig’s h comes from a correlation, so agreeing with that one is no test of it."
    locked: Mapping[str, str] = field(default_factory=dict)  # controls that wait until an item is answered

    @property
    def drift_decimals(self) -> int:
        return 3 if self.steady_k_min >= 0.01 else 4


@dataclass(frozen=True, eq=False)
class Experiment:
    slug: str
    position: int  # on the home page
    title: str
    aim: str
    minutes: int
    steady: SteadyView
    apparatus: Apparatus
    lesson: Lesson
    topic: str = "Natural convection"  # its heading on the home page
    edition: int = 1
    variant: str = ""  # another exercise on the same rig, such as finding a fault
    others: Sequence["Experiment"] = ()  # later editions, and variants

    def revised(self, *changes: Mapping[str, Any]) -> "Experiment":
        """With others, each of which is the latest edition and differs from this one as given."""
        return replace(self, others=[replace(self, edition=LATEST_EDITION, **change) for change in changes])

    def version(self, edition: int, variant: str = "") -> "Experiment":
        for one in (self, *self.others):
            if (one.edition, one.variant) == (edition, variant):
                return one
        if not variant:
            raise InputError("edition", f"Choose an edition from 1 to {self.latest.edition}.")
        if variant in self.variants:
            raise InputError("edition", f"This needs edition {self.variants[variant].edition}.")
        raise InputError("variant", f"{self.title} has no such variant. It has: {', '.join(self.variants) or 'none'}.")

    @property
    def latest(self) -> "Experiment":
        return [one for one in (self, *self.others) if not one.variant][-1]

    @property
    def variants(self) -> dict[str, "Experiment"]:
        return {one.variant: one for one in self.others if one.variant}

    @property
    def package(self) -> str:
        return self.slug.replace("-", "_")
