"""Heat across the sealed vertical gas gap of a window, after ISO 15099."""

from typing import Literal, NamedTuple

from app.physics.base import (
    ATMOSPHERE_PA,
    GAS_CONSTANT_J_KMOLK,
    GRAVITY_M_S2,
    STEFAN_BOLTZMANN_W_M2K4,
    ZERO_C_K,
    radiation_h,
)
from app.physics.working import SILENT, Working

GasName = Literal["air", "argon", "krypton", "xenon"]

# The linear fits are made for glazing; they drift from the real gas outside this span.
GAS_DATA_RANGE_C = (-75.0, 150.0)


class FillGas(NamedTuple):
    """An ideal gas whose properties are a + b·T, with T in kelvin."""

    molar_mass_kg_kmol: float
    conductivity_w_mk: tuple[float, float]
    viscosity_pa_s: tuple[float, float]
    specific_heat_j_kgk: tuple[float, float]

    def at(self, kelvin: float, pressure_pa: float = ATMOSPHERE_PA) -> tuple[float, float, float, float]:
        """k, μ, cp and ρ."""
        mass, (k, dk), (mu, dmu), (cp, dcp) = self
        density = pressure_pa * mass / (GAS_CONSTANT_J_KMOLK * kelvin)
        return k + dk * kelvin, mu + dmu * kelvin, cp + dcp * kelvin, density


FILL_GASES: dict[str, FillGas] = {
    "air": FillGas(28.97, (2.8733e-3, 7.76e-5), (3.7233e-6, 4.94e-8), (1002.737, 1.2324e-2)),
    "argon": FillGas(39.948, (2.2848e-3, 5.1486e-5), (3.3786e-6, 6.4514e-8), (521.929, 0)),
    "krypton": FillGas(83.8, (9.443e-4, 2.826e-5), (2.213e-6, 7.777e-8), (248.09, 0)),
    "xenon": FillGas(131.3, (4.538e-4, 1.723e-5), (1.069e-6, 7.414e-8), (158.34, 0)),
}


class GapTransfer(NamedTuple):
    """The three ways across a gap. They run in parallel, so their coefficients add."""

    rayleigh: float
    prandtl: float
    nusselt: float
    conduction_w_m2k: float
    convection_w_m2k: float  # what circulation adds to conduction
    radiation_w_m2k: float

    @property
    def h_w_m2k(self) -> float:
        return self.conduction_w_m2k + self.convection_w_m2k + self.radiation_w_m2k


def gap_nusselt(rayleigh: float, aspect_ratio: float, work: Working = SILENT) -> float:
    """Nu on the gap's width. It jumps by 0.6 % at Ra = 1e4 and 5e4, as the standard has it."""
    if rayleigh <= 1e4:
        template, tall = (r"1 + 1.7597 \times 10^{-10} * <Ra>^{2.2985}", 1 + 1.7596678e-10 * rayleigh**2.2984755)
    elif rayleigh <= 5e4:
        template, tall = "0.028154 * <Ra>^{0.4134}", 0.028154 * rayleigh**0.4134
    else:
        template, tall = "0.0673838 * <Ra>^{1/3}", 0.0673838 * rayleigh ** (1 / 3)
    short = 0.242 * (rayleigh / aspect_ratio) ** 0.272
    if short > tall:
        template = r"0.242 * \left(\frac{<Ra> * <L>}{<H>}\right)^{0.272}"
    return work.step("Nusselt number of the gap (ISO 15099)", "Nu", template, max(tall, short))


def effective_emissivity(left: float, right: float) -> float:
    """For two grey parallel faces."""
    return left * right / (left + right - left * right) if left and right else 0.0


def gap_transfer(
    gas: str,
    width_m: float,
    height_m: float,
    emissivities: list[float],
    left_c: float,
    right_c: float,
    work: Working = SILENT,
) -> GapTransfer:
    mean_k = (left_c + right_c) / 2 + ZERO_C_K
    difference_k = abs(left_c - right_c)
    k, mu, cp, rho = FILL_GASES[gas].at(mean_k)
    work.let({"g": GRAVITY_M_S2, "L": width_m, "H": height_m, r"\Delta T": difference_k, "T_m": mean_k})
    work.let({"k": k, r"\mu": mu, "c_p": cp, r"\rho": rho, r"\sigma": STEFAN_BOLTZMANN_W_M2K4})
    work.let({"T_1": left_c + ZERO_C_K, "T_2": right_c + ZERO_C_K})
    rayleigh = work.step(
        "Rayleigh number of the gap",
        "Ra",
        r"\frac{<g> * <L>^3 * <\Delta T> * <c_p> * <\rho>^2}{<T_m> * <\mu> * <k>}",
        GRAVITY_M_S2 * width_m**3 * difference_k * cp * rho**2 / (mean_k * mu * k),
    )
    nusselt = gap_nusselt(rayleigh, height_m / width_m, work)
    work.step("Through the gas", "h_g", r"\frac{<Nu> * <k>}{<L>}", nusselt * k / width_m, "W/(m²·K)")
    emissivity = effective_emissivity(*emissivities)
    radiation = radiation_h(emissivity, left_c, right_c)
    work.let({r"\varepsilon_1": emissivities[0], r"\varepsilon_2": emissivities[1], "h_r": radiation})
    if emissivity:
        work.step(
            "By radiation across the gap",
            "h_r",
            r"\frac{<\sigma> * (<T_1>^2 + <T_2>^2) * (<T_1> + <T_2>)}"
            r"{1/<\varepsilon_1> + 1/<\varepsilon_2> - 1}",
            radiation,
            "W/(m²·K)",
        )
    return GapTransfer(rayleigh, mu * cp / k, nusselt, k / width_m, (nusselt - 1) * k / width_m, radiation)
