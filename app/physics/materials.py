"""Solids near room temperature. docs/model.md gives the sources."""

from typing import Literal, NamedTuple

from app.errors import InputError


class Material(NamedTuple):
    name: str
    conductivity_w_mk: float
    density_kg_m3: float
    specific_heat_j_kgk: float

    @property
    def capacity_j_m3k(self) -> float:
        return self.density_kg_m3 * self.specific_heat_j_kgk


MATERIALS: dict[str, Material] = {
    "copper": Material("Copper", 401, 8933, 385),
    "aluminium": Material("Aluminium", 237, 2702, 903),
    "brass": Material("Brass", 110, 8530, 380),
    "mild_steel": Material("Mild steel", 60.5, 7854, 434),
    "cast_iron": Material("Cast iron", 50, 7500, 450),
    "stainless_steel": Material("Stainless steel", 14.9, 7900, 477),
    "concrete": Material("Concrete", 1.4, 2300, 880),
    "glass": Material("Glass", 0.78, 2500, 750),
    "brick": Material("Brick", 0.72, 1920, 835),
    "bakelite": Material("Bakelite", 0.3, 1300, 1700),
    "plaster": Material("Gypsum plaster", 0.22, 1680, 1085),
    "hardwood": Material("Hardwood", 0.16, 720, 1255),
    "rubber": Material("Hard rubber", 0.17, 1200, 1400),
    "wood": Material("Wood", 0.12, 510, 1380),
    "cork": Material("Cork", 0.039, 120, 1800),
    "glass_fibre": Material("Glass fibre", 0.038, 32, 835),
    "polystyrene": Material("Expanded polystyrene", 0.04, 16, 1210),
    "polyurethane": Material("Polyurethane foam", 0.026, 70, 1045),
}

MaterialName = Literal[
    "copper", "aluminium", "brass", "mild_steel", "cast_iron", "stainless_steel", "concrete", "glass", "brick",
    "bakelite", "plaster", "hardwood", "rubber", "wood", "cork", "glass_fibre", "polystyrene", "polyurethane",
]  # fmt: skip


def conductivity_of(conductivity_w_mk: float | None, material: str | None, field: str) -> float:
    if (conductivity_w_mk is None) == (material is None):
        raise InputError(field, "Give the conductivity or the material, and not both.")
    return conductivity_w_mk or MATERIALS[material or ""].conductivity_w_mk
