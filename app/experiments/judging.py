"""What a worksheet that asks for judgement shares: marks for technique, and the comparison with theory."""

import math
from collections.abc import Callable, Sequence

from app.errors import ConflictError
from app.experiments.base import Check
from app.experiments.instruments import Observation
from app.experiments.worksheet import Given, Item, given, of, slip

STEADY = Check(
    "steady",
    "Every run that you use is steady",
    lambda runs: all(run.steady for run in runs),
    "Wait until the lamp says Steady before you record.",
)

FAN = Check(
    "range",
    "Your fan run is at 1 m/s or more",
    lambda runs: max(run.reading["fan_m_s"] for run in runs) >= 0.98,
    "Record a run with the fan at 1 m/s or more.",
)

# What the instruments' makers would state.
VOLTMETER = given("dV", r"\delta V", "Uncertainty of the voltmeter", 0.1, "V")
AMMETER = given("dI", r"\delta I", "Uncertainty of the ammeter", 0.002, "A")
THERMOMETER = given("dTc", r"\delta T", "Uncertainty of each thermocouple", 0.2, "K")
EMISSIVITY = given("deps", r"\delta \varepsilon", "Uncertainty of the emissivity, as a share", 0.04)


def allowance(what: str, percent: float) -> Given:
    return given("band", "b", f"{what} is good to", percent, "%")


def spread(runs: Sequence[Observation], measure: Callable[[Observation], float]) -> float:
    values = [measure(run) for run in runs]
    return max(values) / min(values) if min(values, default=0) > 0 else 1.0


def best_of(runs: Sequence[Observation], needed: str) -> Observation:
    """The latest that is steady, or else the latest."""
    if not runs:
        raise ConflictError(needed)
    return max(runs, key=lambda run: (run.steady, run.number))


def spread_out(
    run: Observation, others: Sequence[Observation], measure: Callable[[Observation], float], needed: str
) -> list[Observation]:
    """Two more runs, each 15 % from the others: steady if possible, and then spanning the most."""
    values = {one.number: math.log(measure(one)) for one in (run, *others)}

    def merit(pair: tuple[Observation, Observation]) -> tuple[int, float, float]:
        low, middle, high = sorted(values[one.number] for one in (run, *pair))
        return sum(one.steady for one in pair), round(high - low, 2), min(middle - low, high - middle)

    pairs = [(one, other) for place, one in enumerate(others) for other in others[place + 1 :]]
    apart = [pair for pair in pairs if merit(pair)[2] >= math.log(1.15)]
    if not apart:
        raise ConflictError(needed)
    best = max(apart, key=merit)
    return list(best)


def percent_difference(measured: str, theory: str, label: str) -> Item:
    return Item(
        "diff",
        label,
        "d",
        rf"100 * \frac{{<{measured}> - <{theory}>}}{{<{theory}>}}",
        of(lambda own, book: 100 * (own - book) / book, measured, theory),
        "%",
        absolute=0.05,
    )


def uncertainty(
    label: str, terms: Sequence[str], shares: Callable[..., Sequence[float]], keys: Sequence[str] = ()
) -> Item:
    """`shares` gives each term's share of the result, and `terms` are the same in TeX."""
    inputs = of(shares, *keys).inputs
    return Item(
        "unc",
        label,
        "u",
        r"100 * \left[" + " + ".join(rf"\left({term}\right)^2" for term in terms) + r"\right]^{1/2}",
        of(lambda *values: 100 * math.hypot(*shares(*values)), *inputs),
        "%",
        [slip("added_not_squared", lambda *values: 100 * sum(map(abs, shares(*values))), *inputs)],
        leeway=lambda *values: 2 * math.hypot(*shares(*values)),  # two figures are all that an uncertainty has
    )


def agreement(note: str) -> Item:
    return Item(
        "agree",
        "Do the two agree? They do if the size of d is no more than u + b",
        "",
        "",
        of(lambda diff, unc, band: 0 if abs(diff) <= unc + band else 1),
        options=["They agree", "They do not agree"],
        note=note,
    )


CONVECTION_UNCERTAINTY = uncertainty(
    "Uncertainty of your h for convection, from those of the instruments",
    [
        r"\frac{<Q> * <dV>}{(<Q> - <Qr>) * <V>}",
        r"\frac{<Q> * <dI>}{(<Q> - <Qr>) * <amps>}",
        r"\frac{<Qr> * <deps>}{<Q> - <Qr>}",
        r"\frac{2^{1/2} * <dTc>}{<dT>}",
    ],
    lambda Q, Qr, V, amps, dT, dV, dI, deps, dTc: (
        Q * dV / (Q - Qr) / V,
        Q * dI / (Q - Qr) / amps,
        Qr * deps / (Q - Qr),
        2**0.5 * dTc / dT,
    ),
)
