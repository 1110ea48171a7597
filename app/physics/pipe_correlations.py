"""Mean Nusselt numbers inside a round pipe, on its bore."""

import math

from app.physics.correlations import Correlation, Flow, Limit
from app.physics.working import SILENT, Working

LAMINAR_BELOW = 2300


def smooth_friction(reynolds: float, work: Working = SILENT) -> float:
    """Darcy's factor for turbulent flow (Petukhov, 1970)."""
    return work.step(
        "Friction factor", "f", r"(0.79 * \ln(<Re>) - 1.64)^{-2}", (0.79 * math.log(reynolds) - 1.64) ** -2
    )


def _developed(flow: Flow, work: Working) -> float:
    if flow.is_even_flux:
        return work.step("Nusselt number, at an even flux", "Nu", "48/11", 48 / 11)
    return work.step("Nusselt number, at an even wall temperature", "Nu", "3.66", 3.66)


def _graetz(flow: Flow, work: Working) -> float:
    return work.step("Graetz number", "Gz", r"\frac{<Re> * <Pr> * <D>}{<L>}", flow.graetz)


def _hausen(flow: Flow, work: Working) -> float:
    graetz = _graetz(flow, work)
    template = r"3.66 + \frac{0.0668 * <Gz>}{1 + 0.04 * <Gz>^{2/3}}"
    return work.step("Nusselt number (Hausen)", "Nu", template, 3.66 + 0.0668 * graetz / (1 + 0.04 * graetz ** (2 / 3)))


def _sieder_tate(flow: Flow, work: Working) -> float:
    value = 1.86 * _graetz(flow, work) ** (1 / 3) * flow.viscosity_ratio**0.14
    return work.step("Nusselt number (Sieder–Tate)", "Nu", r"1.86 * <Gz>^{1/3} * (<\mu/\mu_w>)^{0.14}", value)


def _dittus_boelter(flow: Flow, work: Working) -> float:
    n, sense = (0.3, "cooling") if flow.is_cooling else (0.4, "heating")
    value = 0.023 * flow.reynolds**0.8 * flow.prandtl**n
    return work.step(f"Nusselt number (Dittus–Boelter, {sense})", "Nu", f"0.023 * <Re>^{{0.8}} * <Pr>^{{{n}}}", value)


def _gnielinski(flow: Flow, work: Working) -> float:
    """It has no meaning below Re = 1000, where it gives 0."""
    reynolds = max(flow.reynolds, 1000)
    eighth = smooth_friction(reynolds, work) / 8
    return work.step(
        "Nusselt number (Gnielinski)",
        "Nu",
        r"\frac{(<f>/8) * (<Re> - 1000) * <Pr>}{1 + 12.7 * (<f>/8)^{1/2} * (<Pr>^{2/3} - 1)}",
        eighth * (reynolds - 1000) * flow.prandtl / max(1 + 12.7 * eighth**0.5 * (flow.prandtl ** (2 / 3) - 1), 0.01),
    )


_LAMINAR = Limit("reynolds", high=LAMINAR_BELOW)
DEVELOPED = Correlation(
    "laminar", "Laminar, developed", "Graetz (1883)", _developed, (_LAMINAR, Limit("graetz", high=20))
)
HAUSEN = Correlation("hausen", "Hausen", "Hausen (1943)", _hausen, (_LAMINAR,))
SIEDER_TATE = Correlation(
    "sieder_tate", "Sieder–Tate", "Sieder and Tate (1936)", _sieder_tate, (_LAMINAR, Limit("graetz", low=8))
)
DITTUS_BOELTER = Correlation(
    "dittus_boelter",
    "Dittus–Boelter",
    "Dittus and Boelter (1930), in McAdams's form",
    _dittus_boelter,
    (Limit("reynolds", low=1e4), Limit("prandtl", 0.6, 160), Limit("slenderness", low=10)),
)
GNIELINSKI = Correlation(
    "gnielinski",
    "Gnielinski",
    "Gnielinski (1976)",
    _gnielinski,
    (Limit("reynolds", 3000, 5e6), Limit("prandtl", 0.5, 2000)),
)
PIPE_CORRELATIONS = {one.key: one for one in (DEVELOPED, HAUSEN, SIEDER_TATE, DITTUS_BOELTER, GNIELINSKI)}


def usual_for(flow: Flow) -> Correlation:
    return GNIELINSKI if flow.reynolds >= LAMINAR_BELOW else DEVELOPED if flow.is_even_flux else HAUSEN


def objections(correlation: Correlation, flow: Flow) -> list[str]:
    is_for_even_wall = flow.is_even_flux and correlation in (HAUSEN, SIEDER_TATE)
    return (
        correlation.breaches(flow)
        + ["it is for an even wall temperature, and here the flux is even"] * is_for_even_wall
    )
