"""Mean Nusselt numbers. Each correlation carries its source and, as data, the range in which it holds."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from app.physics.notation import plain
from app.physics.working import SILENT, Working


class Flow(NamedTuple):
    """The dimensionless groups that a correlation may use. The natural ones also take arrays for Ra and L/D."""

    prandtl: float
    rayleigh: Any = 0.0
    reynolds: float = 0.0
    slenderness: Any = 0.0  # length over diameter, for a vertical cylinder or a pipe
    viscosity_ratio: float = 1.0  # free stream over surface
    is_trapped: bool = False  # the warmed fluid lies under the face, or the cooled fluid on it
    is_even_flux: bool = False  # in a pipe, where otherwise the wall is at one temperature
    is_cooling: bool = False

    @property
    def curvature(self) -> Any:
        """Boundary-layer thickness over radius, to within a constant.

        It grows without bound as the buoyancy vanishes, so Gr is held at 1 or more. That leaves a
        teaching tube close to its pure-conduction value.
        """
        grashof = self.rayleigh / self.prandtl
        return 32**0.5 * self.slenderness * (grashof + (grashof < 1) * (1 - grashof)) ** -0.25

    @property
    def peclet(self) -> float:
        return self.reynolds * self.prandtl

    @property
    def graetz(self) -> float:
        return float(self.peclet / self.slenderness)

    # A limit on one of these two says nothing about a plate that faces the other way.
    @property
    def rayleigh_free(self) -> float:
        return math.nan if self.is_trapped else self.rayleigh

    @property
    def rayleigh_trapped(self) -> float:
        return self.rayleigh if self.is_trapped else math.nan


_SYMBOLS = {
    "rayleigh": "Ra",
    "rayleigh_free": "Ra",
    "rayleigh_trapped": "Ra",
    "graetz": "Gz",
    "slenderness": "L/D",
    "prandtl": "Pr",
    "reynolds": "Re",
    "curvature": "ξ",
    "peclet": "Re·Pr",
    "viscosity_ratio": "μ∞/μs",
}
# Tables of air's Pr differ by 3 % (0.70 to 0.72), and "Pr ≥ 0.7" is meant to admit air.
_PRANDTL_SLACK = 0.97


class Limit(NamedTuple):
    group: str
    low: float | None = None
    high: float | None = None

    def breach(self, flow: Flow) -> str | None:
        value = getattr(flow, self.group)
        slack = _PRANDTL_SLACK if self.group == "prandtl" else 1.0
        if (self.low and value < self.low * slack) or (self.high and value > self.high):
            return f"it holds for {self}, and here {_SYMBOLS[self.group]} = {plain(value)}"
        return None

    def __str__(self) -> str:
        low, high = (plain(bound).removeprefix("1 × ") if bound else "" for bound in (self.low, self.high))
        symbol = _SYMBOLS[self.group]
        return f"{low} ≤ {symbol} ≤ {high}" if low and high else f"{symbol} ≥ {low}" if low else f"{symbol} ≤ {high}"


@dataclass(frozen=True)
class Correlation:
    key: str
    name: str
    source: str
    nusselt: Callable[[Flow, Working], float]
    limits: tuple[Limit, ...] = ()
    is_plate_form: bool = False

    def breaches(self, flow: Flow) -> list[str]:
        return [breach for limit in self.limits if (breach := limit.breach(flow))]

    def formulas(self) -> list[str]:
        """The equations in TeX, taken from the working itself so that the two cannot differ."""
        work = Working()
        work.let(
            dict.fromkeys(
                ["Ra", "Gr", "Pr", "Re", "Gz", "L", "D", r"Pr_\infty", r"\mu_\infty/\mu_s", r"\mu/\mu_w"], 1.0
            )
        )
        usual = Flow(1.0, reynolds=1e4, slenderness=1.0)
        for flow in (
            usual,
            usual._replace(rayleigh=1e8, is_even_flux=True, is_cooling=True),
            usual._replace(is_trapped=True),
        ):
            self.nusselt(flow, work)
        return list(dict.fromkeys(step["formula"] for step in work.steps))


def _churchill_sphere(flow: Flow, work: Working) -> float:
    return work.step(
        "Nusselt number (Churchill)",
        "Nu",
        r"2 + \frac{0.589 * <Ra>^{1/4}}{\left[1 + (0.469/<Pr>)^{9/16}\right]^{4/9}}",
        2 + 0.589 * flow.rayleigh**0.25 / (1 + (0.469 / flow.prandtl) ** (9 / 16)) ** (4 / 9),
    )


def _yuge(flow: Flow, work: Working) -> float:
    return work.step("Nusselt number (Yuge)", "Nu", "2 + 0.43 * <Ra>^{1/4}", 2 + 0.43 * flow.rayleigh**0.25)


def _churchill_chu(base: float, scale: float, symbol: str = "Nu") -> Callable[[Flow, Working], float]:
    template = rf"\left({base} + \frac{{0.387 * <Ra>^{{1/6}}}}"
    template += rf"{{\left[1 + ({scale}/<Pr>)^{{9/16}}\right]^{{8/27}}}}\right)^2"
    name = "Nusselt number (Churchill–Chu)" if symbol == "Nu" else "As a flat plate (Churchill–Chu)"

    def nusselt(flow: Flow, work: Working) -> float:
        rise = 0.387 * flow.rayleigh ** (1 / 6) / (1 + (scale / flow.prandtl) ** (9 / 16)) ** (8 / 27)
        return work.step(name, symbol, template, (base + rise) ** 2)

    return nusselt


_as_plate = _churchill_chu(0.825, 0.492, "Nu_p")


def curvature_factor(prandtl: float, curvature: float, work: Working = SILENT) -> float:
    """Popiel's ratio of a vertical cylinder's Nu to a plate's."""
    # The fit for the exponent runs away outside Pr 0.01 to 100.
    pr = min(max(prandtl, 0.01), 100.0)
    scale = work.step("Popiel's coefficient", "B", "0.05713 + 0.20305 * <Pr>^{-0.43}", 0.0571322 + 0.20305 * pr**-0.43)
    power = work.step(
        "Popiel's exponent",
        "m",
        r"0.9165 - 0.0043 * <Pr>^{1/2} + 0.01333 * \ln(<Pr>) + \frac{0.0004809}{<Pr>}",
        0.9165 - 0.0043 * pr**0.5 + 0.01333 * math.log(pr) + 0.0004809 / pr,
    )
    return work.step("Curvature factor", "F", r"1 + <B> * <\xi>^{<m>}", 1 + scale * curvature**power)


def _churchill_chu_laminar(symbol: str) -> Callable[[Flow, Working], float]:
    template = r"0.68 + \frac{0.67 * <Ra>^{1/4}}{\left[1 + (0.492/<Pr>)^{9/16}\right]^{4/9}}"
    name = f"{'Nusselt number' if symbol == 'Nu' else 'As a flat plate'} (Churchill–Chu, laminar)"

    def nusselt(flow: Flow, work: Working) -> float:
        rise = 0.67 * flow.rayleigh**0.25 / (1 + (0.492 / flow.prandtl) ** (9 / 16)) ** (4 / 9)
        return work.step(name, symbol, template, 0.68 + rise)

    return nusselt


def _popiel(as_plate: Callable[[Flow, Working], float]) -> Callable[[Flow, Working], float]:
    def nusselt(flow: Flow, work: Working) -> float:
        plate = as_plate(flow, work)
        curvature = work.step("Curvature parameter", r"\xi", r"\frac{32^{1/2} * <L>}{<Gr>^{1/4} * <D>}", flow.curvature)
        factor = curvature_factor(flow.prandtl, curvature, work)
        return work.step("Nusselt number (Popiel)", "Nu", "<F> * <Nu_p>", factor * plate)

    return nusselt


def _power(c: float, n: float, exponent: str) -> Callable[[Flow, Working], float]:
    def nusselt(flow: Flow, work: Working) -> float:
        return work.step("Nusselt number", "Nu", f"{c} * <Ra>^{{{exponent}}}", c * flow.rayleigh**n)

    return nusselt


def power_law(c: float, n: float) -> Correlation:
    """Nu = C·Raⁿ with a lab manual's own constants, whose range only that manual knows."""

    def nusselt(flow: Flow, work: Working) -> float:
        work.let({"C": c, "n": n})
        return work.step("Nusselt number (your constants)", "Nu", "<C> * <Ra>^{<n>}", c * flow.rayleigh**n)

    return Correlation("custom", "Your power law", "your constants", nusselt)


def _mcadams(flow: Flow, work: Working) -> float:
    constants = (
        (0.27, 1 / 4, "1/4")
        if flow.is_trapped
        else (0.54, 1 / 4, "1/4")
        if flow.rayleigh < 1e7
        else (0.15, 1 / 3, "1/3")
    )
    return _power(*constants)(flow, work)


def _whitaker(flow: Flow, work: Working) -> float:
    return work.step(
        "Forced Nusselt number (Whitaker)",
        "Nu_f",
        r"2 + (0.4 * <Re>^{1/2} + 0.06 * <Re>^{2/3}) * <Pr_\infty>^{0.4} * (<\mu_\infty/\mu_s>)^{1/4}",
        2
        + (0.4 * flow.reynolds**0.5 + 0.06 * flow.reynolds ** (2 / 3)) * flow.prandtl**0.4 * flow.viscosity_ratio**0.25,
    )


def _churchill_bernstein(flow: Flow, work: Working) -> float:
    laminar = 0.62 * flow.reynolds**0.5 * flow.prandtl ** (1 / 3) / (1 + (0.4 / flow.prandtl) ** (2 / 3)) ** 0.25
    return work.step(
        "Forced Nusselt number (Churchill–Bernstein)",
        "Nu_f",
        r"0.3 + \frac{0.62 * <Re>^{1/2} * <Pr>^{1/3}}{\left[1 + (0.4/<Pr>)^{2/3}\right]^{1/4}}"
        r" * \left[1 + \left(\frac{<Re>}{282000}\right)^{5/8}\right]^{4/5}",
        0.3 + laminar * (1 + (flow.reynolds / 282_000) ** (5 / 8)) ** 0.8,
    )


def _along_plate(flow: Flow, work: Working) -> float:
    # The two forms cross at Re = 5e5, so the larger is the one that applies.
    laminar, mixed = 0.664 * flow.reynolds**0.5, 0.037 * flow.reynolds**0.8 - 871
    template = "0.664 * <Re>^{1/2}" if laminar >= mixed else "(0.037 * <Re>^{4/5} - 871)"
    value = max(laminar, mixed) * flow.prandtl ** (1 / 3)
    return work.step("Forced Nusselt number (flat plate)", "Nu_f", template + " * <Pr>^{1/3}", value)


CHURCHILL_SPHERE = Correlation(
    "churchill",
    "Churchill",
    "Churchill (1983)",
    _churchill_sphere,
    (Limit("rayleigh", high=1e11), Limit("prandtl", low=0.7)),
)
YUGE = Correlation("yuge", "Yuge", "Yuge (1960)", _yuge, (Limit("rayleigh", 1, 1e5), Limit("prandtl", 0.6, 1)))
CHURCHILL_CHU_PLATE = Correlation(
    "churchill_chu", "Churchill–Chu", "Churchill and Chu (1975)", _churchill_chu(0.825, 0.492), is_plate_form=True
)
LAMINAR_PLATE = Correlation(
    "laminar_power_law",
    "Laminar power law",
    "McAdams (1954)",
    _power(0.59, 1 / 4, "1/4"),
    (Limit("rayleigh", 1e4, 1e9),),
    is_plate_form=True,
)
TURBULENT_PLATE = Correlation(
    "turbulent_power_law",
    "Turbulent power law",
    "Bayley (1955)",
    _power(0.1, 1 / 3, "1/3"),
    (Limit("rayleigh", 1e9, 1e13),),
    is_plate_form=True,
)
POPIEL = Correlation(
    "popiel",
    "Popiel",
    "Popiel, Wojtkowiak and Bober (2007)",
    _popiel(_as_plate),
    (Limit("rayleigh", high=1e9), Limit("prandtl", 0.01, 100), Limit("curvature", high=5)),
)
CHURCHILL_CHU_LAMINAR = Correlation(
    "churchill_chu_laminar",
    "Churchill–Chu, laminar",
    "Churchill and Chu (1975)",
    _churchill_chu_laminar("Nu"),
    (Limit("rayleigh", high=1e9),),
    is_plate_form=True,
)
POPIEL_LAMINAR = Correlation(
    "popiel_laminar", "Popiel, laminar", POPIEL.source, _popiel(_churchill_chu_laminar("Nu_p")), POPIEL.limits
)
CHURCHILL_CHU_CYLINDER = Correlation(
    "churchill_chu",
    "Churchill–Chu",
    "Churchill and Chu (1975)",
    _churchill_chu(0.6, 0.559),
    (Limit("rayleigh", 1e-5, 1e12),),
)
MCADAMS = Correlation(
    "mcadams",
    "McAdams",
    "McAdams (1954), with Lloyd and Moran's 0.15 (1974)",
    _mcadams,
    (Limit("rayleigh_free", 1e4, 1e11), Limit("rayleigh_trapped", 1e5, 1e10)),
)
WHITAKER = Correlation(
    "whitaker",
    "Whitaker",
    "Whitaker (1972)",
    _whitaker,
    (Limit("reynolds", 3.5, 8e4), Limit("prandtl", 0.7, 380), Limit("viscosity_ratio", 1, 3.2)),
)
CHURCHILL_BERNSTEIN = Correlation(
    "churchill_bernstein",
    "Churchill–Bernstein",
    "Churchill and Bernstein (1977)",
    _churchill_bernstein,
    (Limit("peclet", low=0.2),),
)
ALONG_PLATE = Correlation(
    "flat_plate",
    "Flat plate",
    "Pohlhausen (1921), with a turbulent part past Re = 5e5",
    _along_plate,
    (Limit("reynolds", high=1e8), Limit("prandtl", 0.6, 60)),
)
