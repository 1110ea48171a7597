"""The window's second edition: its network, a maker's claim to be judged, and the best gap."""

from dataclasses import replace

from app.experiments import judging
from app.experiments.base import Assigned, Check, Prediction, Study
from app.experiments.chance import Chance
from app.experiments.instruments import Observation
from app.experiments.window import lesson as first
from app.experiments.worksheet import Item, Stage, given, of, slip
from app.physics.film import H_UNIT

LEAST_SPAN = 1.5  # of the gaps
_FIRST = {item.key: item for item in first.ITEMS}
_WIDTHS_MM = {"air": (8, 20), "argon": (7, 19), "krypton": (5, 12)}  # from too narrow to too wide


def assigned(chance: Chance, usual: Assigned) -> Assigned:
    """Thick panes, so that leaving them out of the network shows."""
    gap_m = chance.millimetres("gap", *_WIDTHS_MM[usual.specimen["gas"]])
    return Assigned(
        usual.fixed | {"pane_m": chance.millimetres("pane", 10, 12)}, usual.specimen | {"gap_m": gap_m}, usual.controls
    )


def _u(run: Observation) -> float:
    return run.reading["heat_flux_w_m2"] / (run.reading["indoor_c"] - run.reading["outdoor_c"])


def study(run: Observation, others: list[Observation], chance: Chance) -> Study:
    unlike = [one for one in others if first._is_usable(one) and one.specimen["gap_m"] != run.specimen["gap_m"]]
    if unlike:
        unlike = [
            max(unlike, key=lambda one: (one.steady, judging.spread([run, one], lambda each: each.specimen["gap_m"])))
        ]
    other = first.partner_for(run, unlike)
    # An honest label or a flattering one, and never so close that it could be copied for U.
    off = chance.around("label", 0.047, 0.007) + 0.07 * chance.shuffled("maker", 2)[0]
    givens = [
        *first.givens(run, other),
        given("Ul", "U_l", "U on the maker’s label", _u(run) / (1 + off), H_UNIT, 3),
        given("dq", r"\delta q", "Uncertainty of the flux meter", 0.3, "W/m²"),
        judging.THERMOMETER,
        judging.allowance("The label", 6),
    ]
    return Study(givens, [other])


ITEMS = [
    *(_FIRST[key] for key in ("A", "Q")),
    *(replace(_FIRST[key], absolute=0) for key in ("Rin", "Rpane", "Rgap", "Rout")),
    replace(
        _FIRST["R"],
        label=f"{_FIRST['R'].label}, to within 1 %",
        absolute=0,
        at_most=0.005,
        slips=[*_FIRST["R"].slips, slip("glass_left_out", lambda Rin, Rgap, Rout: Rin + Rgap + Rout)],
    ),
    _FIRST["U"],
    judging.percent_difference("U", "Ul", "How far your U is above the label’s"),
    judging.uncertainty(
        "Uncertainty of your U, from those of the instruments",
        [r"\frac{<dq>}{<q>}", r"\frac{2^{1/2} * <dTc>}{<Ti> - <To>}"],
        lambda q, dq, dTc, Ti, To: (dq / q, 2**0.5 * dTc / (Ti - To)),
    ),
    judging.agreement(
        "A label is measured in a standard wind and at standard temperatures, which its allowance covers."
    ),
    _FIRST["Ra"],
    Item(
        "width",
        "Take the best range as Ra from 5000 to 12 000. Your gap is then",
        "",
        "",
        of(lambda Ra: 0 if Ra < first.BEST_RAYLEIGH[0] else 2 if Ra > first.BEST_RAYLEIGH[1] else 1),
        options=["Too narrow: the gas only conducts", "In the best range", "Too wide: the gas circulates"],
        note="That is a rule of thumb. U changes so little near its least that a wider range is almost as good.",
    ),
    _FIRST["low"],
    _FIRST["U2"],
]


def _largest_drop(runs: list[Observation]) -> tuple[int, str] | None:
    for run in [run for run in runs if run.steady and first._is_usable(run)][:1]:
        indoor, gap, outdoor = first._drops(run)
        drops = [indoor, run.reading["t1_c"] - run.reading["t2_c"], gap, outdoor]
        words = "In run {} the drops were {:.1f}, {:.1f}, {:.1f} and {:.1f} K, in that order.".format(
            run.number, *drops
        )
        return drops.index(max(drops)), words
    return None


def _is_wide(runs: list[Observation]) -> bool:
    return judging.spread(runs, lambda run: run.specimen["gap_m"]) >= LEAST_SPAN - 1e-9


LESSON = replace(
    first.LESSON,
    procedure=[
        first.LESSON.procedure[0],
        first.LESSON.procedure[1]._replace(text="Change the specimen to a gap half as wide again, and record."),
    ],
    study=study,
    items=lambda run: ITEMS,
    stages=[
        Stage("A", "Measure the window", "Each temperature drop gives a resistance, and together they give U."),
        Stage("diff", "Judge the label", "Is the window as good as its maker says?"),
        Stage("Ra", "Find the best gap", "A wider gap insulates better only until its gas begins to circulate."),
    ],
    technique=[
        judging.STEADY,
        Check(
            "range",
            "One gap is half as wide again as the other",
            _is_wide,
            "Record a run with a gap at least 1.5 times your first.",
        ),
    ],
    prediction=Prediction(
        "Where will the temperature drop most?",
        ["In the indoor film", "In a pane", "In the gap", "In the outdoor film"],
        _largest_drop,
    ),
    draws_questions=True,
    own_numbers=lambda run: {
        "flux": run.reading["heat_flux_w_m2"],
        "day": run.reading["heat_flux_w_m2"] * 0.024,
        "half_flux": run.reading["heat_flux_w_m2"] / 2,
    },
)
