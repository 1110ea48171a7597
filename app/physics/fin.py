"""A fin of even section: its temperatures and its heat from h, or h from its temperatures."""

import math
import re
from typing import Annotated, Literal, NamedTuple

import numpy as np
from pydantic import Field

from app.errors import InputError
from app.physics.base import Array, Celsius, Conductivity, Fraction, Input, Length, Output, radiation_h
from app.physics.bodies import HorizontalCylinder
from app.physics.film import H_UNIT, Surroundings, film_at
from app.physics.fluids import require_phase
from app.physics.materials import MaterialName, conductivity_of
from app.physics.notation import plain
from app.physics.roots import minimum_between, root_between
from app.physics.validity import check_correlation
from app.physics.working import SILENT, Calculation, Working

LONG_ENOUGH = 2.65  # the mL at which tanh(mL) is 0.99


class Pin(Input):
    shape: Literal["pin"]
    diameter_m: Length

    def sizes(self, work: Working = SILENT) -> tuple[float, float]:
        """The perimeter, and the area of the section."""
        work.let({"D": self.diameter_m})
        return (
            work.step("Perimeter", "P", r"\pi * <D>", math.pi * self.diameter_m, "m"),
            work.step("Area of the section", "A_c", r"\frac{\pi * <D>^2}{4}", math.pi * self.diameter_m**2 / 4, "m²"),
        )


class Straight(Input):
    shape: Literal["straight"]
    thickness_m: Length
    width_m: Length

    def sizes(self, work: Working = SILENT) -> tuple[float, float]:
        work.let({"t": self.thickness_m, "W": self.width_m})
        return (
            work.step("Perimeter", "P", "2 * (<W> + <t>)", 2 * (self.width_m + self.thickness_m), "m"),
            work.step("Area of the section", "A_c", "<W> * <t>", self.width_m * self.thickness_m, "m²"),
        )


class FinShape(Input):
    section: Annotated[Pin | Straight, Field(discriminator="shape")]
    length_m: Length
    conductivity_w_mk: Conductivity | None = None
    material: MaterialName | None = Field(None, description="In place of conductivity_w_mk.")
    tip: Literal["convecting", "insulated", "infinite"] = "convecting"

    @property
    def k(self) -> float:
        return conductivity_of(self.conductivity_w_mk, self.material, "conductivity_w_mk")

    def m_and_tip(self, h: float) -> tuple[float, float]:
        """m, and the h/(m·k) of its tip. An endless fin is one whose tip has 1."""
        perimeter, section = self.section.sizes()
        m = math.sqrt(h * perimeter / (self.k * section))
        return m, {"convecting": h / (m * self.k), "insulated": 0.0, "infinite": 1.0}[self.tip]

    def shares(self, h: float, positions_m: Array) -> Array:
        """Of the base's excess over the air. In decaying exponentials, since cosh overflows."""
        m, tip = self.m_and_tip(h)
        echo = (1 - tip) / (1 + tip)
        there = np.exp(-m * positions_m) + echo * np.exp(-m * (2 * self.length_m - positions_m))
        return np.asarray(there / (1 + echo * math.exp(-2 * m * self.length_m)))

    def saturation(self, h: float, length_m: float) -> float:
        """Its heat at this length, over an endless fin's."""
        m, tip = self.m_and_tip(h)
        return (math.tanh(m * length_m) + tip) / (1 + tip * math.tanh(m * length_m))


class FinCase(FinShape):
    base_c: Celsius
    ambient_c: Celsius
    h_w_m2k: Annotated[float, Field(ge=1e-3, le=1e6)] | None = Field(
        None, description="For a level pin in air it may be left out, and is then found at the fin's mean temperature."
    )
    velocity_m_s: float = Field(0.0, ge=0, le=100, description="Across the pin, when h is left out.")
    emissivity: Fraction = Field(0.0, description="When h is left out.")


class FinProfile(Output):
    positions_m: list[float]
    temperatures_c: list[float]


class Lengthened(Output):
    """The same fin at other lengths."""

    lengths_m: list[float]
    heats_w: list[float]


class Fin(Calculation):
    m_per_m: float
    h_w_m2k: float = Field(description="With radiation, if that was asked for.")
    heat_w: float
    tip_c: float
    ambient_c: float
    efficiency: float | None = Field(description="Null for a fin that is called infinite and is too short for that.")
    effectiveness: float
    useful_length_m: float = Field(description="That which gives 99 % of an endless fin's heat.")
    profile: FinProfile
    lengthened: Lengthened


def _found_h(case: FinCase, work: Working) -> float:
    if not isinstance(case.section, Pin):
        raise InputError("h_w_m2k", "Give h. It can be worked out only for a pin.")
    for field in ("ambient_c", "base_c"):
        require_phase("air", getattr(case, field), 101_325, field)
    body = HorizontalCylinder(shape="horizontal_cylinder", diameter_m=case.section.diameter_m, length_m=case.length_m)
    air, rise_k = (
        Surroundings(body=body, ambient_c=case.ambient_c, velocity_m_s=case.velocity_m_s),
        case.base_c - case.ambient_c,
    )

    def h_at(share: float, work: Working = SILENT) -> float:
        mean_c = case.ambient_c + share * rise_k
        film, radiant = film_at(air, mean_c, work), radiation_h(case.emissivity, mean_c, case.ambient_c)
        check_correlation(film, body.natural[0], None, work)
        work.let({"h_c": film.h_w_m2k, "h_r": radiant})
        return work.step(
            "With radiation, at the fin’s mean temperature", "h", "<h_c> + <h_r>", film.h_w_m2k + radiant, H_UNIT
        )

    def excess(share: float) -> float:
        length = case.m_and_tip(h_at(share))[0] * case.length_m
        return math.tanh(length) / length - share

    h = h_at(root_between(excess, 0, 1), work)
    for step in work.steps:  # the film's length is the diameter, and L is about to mean the fin's
        step["formula"] = re.sub(r"\bL\b", "D", step["formula"])
    return h


def solve_fin(case: FinCase) -> Fin:
    work = Working()
    if case.h_w_m2k is not None and (case.velocity_m_s or case.emissivity):
        work.warn("value_unused", "h is given, so the velocity and the emissivity are not used.")
    h, k, rise_k = case.h_w_m2k or _found_h(case, work), case.k, case.base_c - case.ambient_c
    perimeter, section = case.section.sizes(work)
    work.let({"h": h, "k": k, "L": case.length_m, "T_b": case.base_c, r"T_\infty": case.ambient_c})
    m, tip = case.m_and_tip(h)
    work.step("Fin parameter", "m", r"\left(\frac{<h> * <P>}{<k> * <A_c>}\right)^{1/2}", m, "1/m")
    work.step("Excess of the base", r"\theta_b", r"<T_b> - <T_\infty>", rise_k, "K")
    endless_w_k, saturation = k * section * m, case.saturation(h, case.length_m)
    if case.tip == "convecting":
        work.step("The tip’s own loss", "B", r"\frac{<h>}{<m> * <k>}", tip)
    form = {
        "convecting": r"\frac{\tanh(<m> * <L>) + <B>}{1 + <B> * \tanh(<m> * <L>)}",
        "insulated": r"\tanh(<m> * <L>)",
        "infinite": "1",
    }
    work.step("Share of an endless fin’s heat", "s", form[case.tip], saturation)
    heat_w = work.step("Heat", "Q", r"<k> * <A_c> * <m> * <\theta_b> * <s>", endless_w_k * saturation * rise_k, "W")
    template, area = (
        ("<P> * <L> + <A_c>", perimeter * case.length_m + section)
        if case.tip == "convecting"
        else ("<P> * <L>", perimeter * case.length_m)
    )
    work.step("Area that loses heat", "A", template, area, "m²")
    efficiency = endless_w_k * saturation / (h * area)
    if is_possible := efficiency <= 1 + 1e-9:
        work.step("Efficiency", r"\eta", r"\frac{<k> * <A_c> * <m> * <s>}{<h> * <A>}", efficiency)
    effectiveness = work.step("Effectiveness", r"\varepsilon_f", r"\frac{<k> * <m> * <s>}{<h>}", k * m * saturation / h)
    if case.tip == "infinite" and m * case.length_m < LONG_ENOUGH:
        message = (
            f"This fin is too short to be taken as endless, which needs {plain(LONG_ENOUGH / m)} m. Its "
            "real heat is lower."
        )
        work.warn("fin_too_short", message)
    if (biot := h * section / perimeter / k) > 0.1:
        work.warn(
            "biot_too_large",
            f"The Biot number across the fin is {plain(biot)}, so its section is not at one temperature, and this "
            "heat is too high.",
        )
    positions = np.linspace(0, 1, 41) ** (1 if m * case.length_m < 8 else 3) * case.length_m
    temperatures = case.ambient_c + rise_k * case.shares(h, positions)
    lengths = np.linspace(0, max(1.3 * case.length_m, 1.2 * LONG_ENOUGH / m), 41).tolist()
    return Fin(
        m_per_m=m,
        h_w_m2k=h,
        heat_w=heat_w,
        tip_c=temperatures[-1],
        ambient_c=case.ambient_c,
        efficiency=min(efficiency, 1) if is_possible else None,
        effectiveness=effectiveness,
        useful_length_m=LONG_ENOUGH / m,
        profile=FinProfile(positions_m=positions.tolist(), temperatures_c=temperatures.tolist()),
        lengthened=Lengthened(
            lengths_m=lengths, heats_w=[endless_w_k * rise_k * case.saturation(h, one) for one in lengths]
        ),
        steps=work.steps,
        warnings=work.warnings,
    )


class FinFit(NamedTuple):
    h_w_m2k: float
    uncertainty_w_m2k: float  # from the scatter, or the thermometers' error if that is more
    base_c: float
    residuals_k: list[float]


def fit_fin(
    fin: FinShape, ambient_c: float, positions_m: list[float], readings_c: list[float], error_k: float = 0.2
) -> FinFit:
    """Least squares in h and the base's temperature. The positions are from the base."""
    at, rises = np.array(positions_m), np.array(readings_c) - ambient_c
    if len(set(positions_m)) < 2 or at.min() < 0 or at.max() > 1.02 * fin.length_m:
        raise InputError(
            "positions_m", f"Two or more positions are needed, from 0 to the fin’s {plain(1e3 * fin.length_m)} mm."
        )

    def fitted(log_h: float) -> tuple[float, Array]:
        shares = fin.shares(math.exp(log_h), np.minimum(at, fin.length_m))
        base = float(shares @ rises / max(float(shares @ shares), 1e-200))
        return base, rises - base * shares

    def misfit(log_h: float) -> float:
        return float(np.square(fitted(log_h)[1]).sum())

    grid = np.linspace(math.log(0.01), math.log(1e5), 60).tolist()
    best = min(range(len(grid)), key=lambda place: misfit(grid[place]))
    if best in (0, len(grid) - 1):
        raise InputError(
            "readings_c",
            "These temperatures do not move towards the air’s along the fin, so they give no h. Check their "
            "order, and the air’s.",
        )
    log_h = minimum_between(misfit, grid[best - 1], grid[best + 1])
    base, residuals = fitted(log_h)
    slope = float(np.linalg.norm(fitted(log_h + 0.01)[1] - fitted(log_h - 0.01)[1])) / 0.02
    scatter = max(math.sqrt(misfit(log_h) / max(len(at) - 2, 1)), error_k)
    return FinFit(math.exp(log_h), math.exp(log_h) * scatter / max(slope, 1e-9), ambient_c + base, residuals.tolist())
