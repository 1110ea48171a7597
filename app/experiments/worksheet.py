"""A worksheet as data: the givens, and items whose formulas use the givens and earlier items."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from app.physics.base import Output
from app.physics.working import Step, Working

Values = Mapping[str, float]


class Given(Output):
    key: str
    symbol: str
    label: str
    value: float
    unit: str = ""
    also: list[float] = []  # other conventional values, such as g = 10
    written: str = ""  # what a page shows in place of the value and its unit


def given(key: str, symbol: str, label: str, value: float, unit: str = "", figures: int = 6) -> Given:
    """Rounded, so that marking uses exactly what the student sees."""
    return Given(key=key, symbol=symbol, label=label, value=float(f"{value:.{figures}g}"), unit=unit)


def spoken(symbol: str) -> str:
    """A TeX symbol for use in a sentence: ΔT, Ts, Nu(lam)."""
    for tex, letter in {
        r"\Delta ": "Δ",
        r"\beta": "β",
        r"\nu": "ν",
        r"\theta": "θ",
        r"\eta": "η",
        r"\varepsilon": "ε",
        r"\delta ": "δ",
        r"\dot ": "",
        r"\mathrm": "",
    }.items():
        symbol = symbol.replace(tex, letter)
    symbol = re.sub(r"^\{(.*)\}$", r"\1", symbol)
    return re.sub(r"_\{(.*)\}", r"(\1)", symbol.replace("_t", "_{theory}")).replace("_", "")


def rounding(value: float) -> float:
    """The most that rounding to three significant figures can change a value."""
    return 0.5 * 10.0 ** (math.floor(math.log10(abs(value))) - 2) if abs(value) > 1e-300 else 0.0


class Formula(NamedTuple):
    """A function of other quantities, whose keys are `inputs`."""

    function: Callable[..., Any]
    inputs: tuple[str, ...]

    def __call__(self, values: Values) -> Any:
        return self.function(*(values[key] for key in self.inputs))


def of(function: Callable[..., Any], *inputs: str) -> Formula:
    """Unless `inputs` names them, the keys are the function's own parameter names."""
    return Formula(function, inputs or function.__code__.co_varnames[: function.__code__.co_argcount])


class Slip(NamedTuple):
    """A common mistake, and the number that it gives."""

    code: str
    formula: Formula


SLIPS = {
    "celsius_in_beta": "β = 1/T needs the temperature in kelvin, and this uses °C.",
    "celsius_in_radiation": "Radiation needs the temperatures in kelvin, and this uses °C.",
    "diameter_for_height": "The length here is the height, along which the air rises. This uses the diameter.",
    "radius_for_diameter": "The radius and the diameter have been mixed up.",
    "mm_for_m": "A length has gone in as millimetres. Convert it to metres first.",
    "gr_for_ra": "This is Gr where Ra is needed. Ra = Gr·Pr.",
    "nu_not_squared": "The viscosity ν must be squared.",
    "air_in_mean": "The air’s temperature has been averaged in. Use the surface thermocouples only.",
    "half_difference": "This is half the difference of the two temperatures. The film temperature is half their sum.",
    "surface_for_difference": "This uses the surface temperature, where its difference from the air is needed.",
    "radiation_left_in": "The radiation has not been taken off.",
    "emissivity_left_out": "The emissivity has been left out.",
    "conduction_term_left_out": "The 2 at the start of the correlation has been left out.",
    "full_power": "That is the heater’s full power. It feeds two stacks, so half goes through each.",
    "conductances_added": "Conductances have been added. In series it is the resistances that add.",
    "conductivities_averaged": "Conductivities of layers in series cannot be averaged. Work from the total resistance.",
    "area_left_out": "The area has been left out.",
    "films_left_out": "The air films on the two sides have been left out.",
    "length_not_cubed": "The length must be cubed, and this squares it.",
    "one_pane": "There are two panes, and this counts one.",
    "sign_dropped": "A temperature below zero has lost its minus sign.",
    "upside_down": "The fraction is upside down.",
    "mean_for_local": "This is the mean h. The local one takes this thermocouple’s own difference from the air.",
    "one_for_mean": "This is one thermocouple. Take the mean of them all.",
    "glass_left_out": "The two panes have been left out.",
    "added_not_squared": "Independent uncertainties add as squares, under a root.",
    "power_for_heat": "This uses the heater’s power. Only part of that reaches the air: use the heat that the "
    "air took.",
    "radiation_not_added": "This is the convection alone. Add the radiation.",
    "inlet_for_mean": "This uses the air at the inlet. Use the mean of the inlet and the outlet.",
    "air_for_metal": "This uses the air’s conductivity, where the metal’s is needed.",
    "points_off": "Not every point is where your readings put it. Check each against the axes.",
    "fall_as_negative": "That is the slope. Give the size of the fall, without its minus sign.",
    "line_off": "This line does not follow the points. Let it run through them, or evenly among them.",
    "nowhere_near": "This is nowhere near your readings. Check which axis is which, and its units.",
    "power_of_ten": "The digits are right, but the power of ten is not. Check the units and the exponents.",
    "other_run": "That is the value given for your other run. Work this one out from its own readings.",
    "kelvin_for_celsius": "Is that in kelvin? Give it in °C, or type K after it.",
    "kelvin_in_difference": "Have you added 273? A difference is the same number in kelvin as in °C.",
    "fraction_for_percent": "Is that a fraction? Give it in per cent.",
    "other_unit": "Is that in another unit? Convert it to the one beside the box, or type your unit after it.",
    "two_figures": "Have you rounded to two figures, here or on the way? Keep three.",
}


def slip(code: str, function: Callable[..., float], *inputs: str) -> Slip:
    return Slip(code, of(function, *inputs))


Point = tuple[float, float]


class Plot(NamedTuple):
    """A graph on which the student places points, or draws a line by two of them."""

    x: str
    y: str
    points: Formula  # gives those to be placed, or to be fitted
    ranges: Formula  # of the two axes. From givens alone, since the student sees them
    dots: int  # how many points the student places
    is_log: bool = False
    through: str = ""  # for a line: the item whose points it is drawn among


@dataclass(frozen=True)
class Item:
    key: str
    label: str
    symbol: str
    template: str  # TeX, with <key> for each input and * for a product
    formula: Formula
    unit: str = ""
    slips: Sequence[Slip] = ()
    also: Sequence[Formula] = ()  # other conventions that are just as right
    absolute: float = 0.0  # allowed on top of the relative tolerance
    leeway: Callable[..., float] | None = None  # the same, but worked out from the formula's inputs
    options: Sequence[str] = ()  # for a choice, whose formula gives the index of the right one
    note: str = ""  # shown with the solution
    also_means: str = ""  # the convention of `also`, in words
    twin: str = ""  # the givens, parted by spaces, that are this same quantity in other runs
    plot: Plot | None = None  # for a line, `formula` gives the slope
    hint: str = ""  # TeX, shown in place of a template that would give a choice away
    within_k: float = 0.3  # for a temperature
    at_most: float = 1.0  # a relative tolerance that holds even where the assignment's is looser. Say so in the label
    reveals: Sequence[str] = ()  # items that its solution gives away, besides those that it builds on

    @property
    def builds_on(self) -> set[str]:
        """The keys that it takes, under any convention."""
        keys = {key for formula in (self.formula, *self.also) for key in formula.inputs}
        return keys | {self.plot.through} if self.plot and self.plot.through else keys

    @property
    def is_temperature(self) -> bool:
        return self.unit in ("°C", "K")

    @property
    def is_difference(self) -> bool:
        """Of temperature, so that 9 °F typed here is 5 K."""
        return self.unit in ("K", "mK")


class Stage(NamedTuple):
    """The items from this one up to the next stage's first."""

    first: str
    title: str
    purpose: str


class Lookup(NamedTuple):
    """Givens that a student may take from their own textbook's table of air."""

    at_c: Formula
    columns: Mapping[str, str]  # for each given's key: k, nu or Pr


def solved(givens: Sequence[Given], items: Sequence[Item]) -> dict[str, float]:
    """Every given and every right answer, by key."""
    values = {one.key: one.value for one in givens}
    for item in items:
        values[item.key] = item.formula(values)
    return values


def worked(givens: Sequence[Given], items: Sequence[Item]) -> dict[str, Step]:
    """The worked solution of each numerical item."""
    values, symbols = solved(givens, items), {one.key: one.symbol for one in givens}
    symbols |= {item.key: item.symbol for item in items}
    work = Working()
    work.let({one.symbol: one.value for one in givens} | {item.symbol: values[item.key] for item in items if item.plot})
    numerical = [item for item in items if not (item.options or item.plot)]
    for item in numerical:
        template = re.sub(r"<(\w+)>", lambda found: f"<{symbols[found[1]]}>", item.template)
        work.step(item.label, item.symbol, template, values[item.key], item.unit)
    return {item.key: step for item, step in zip(numerical, work.steps, strict=True)}
