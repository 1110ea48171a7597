"""The forms of the calculators for a pipe's stream, a fin and a lagged pipe, each with its examples."""

from dataclasses import replace

from app.experiments import fields
from app.physics.lagged_pipe import MOST_SLEEVES
from app.readings.forms import FormField

_H = "W/(m²·K)"

PIPE_FIELDS = [
    fields.FLUID,
    FormField("mass_flow_kg_s", "Mass flow", "kg/s"),
    FormField("diameter_m", "Bore", "mm"),
    FormField("length_m", "Length", "m"),
    FormField("inlet_c", "Inlet temperature", "°C"),
    FormField("wall_c", "Wall temperature", "°C", hint="This, or the flux"),
    FormField("heat_flux_w_m2", "Heat flux", "W/m²", hint="Negative to cool"),
    fields.PIPE_CORRELATION,
    FormField("pressure_pa", "Pressure", "Pa", hint="101 325 if empty", group="method"),
    FormField("properties.conductivity_w_mk", "Your own k", "W/(m·K)", group="method"),
    FormField("properties.viscosity_pa_s", "Your own μ", "Pa·s", group="method"),
    FormField("properties.specific_heat_j_kgk", "Your own cp", "J/(kg·K)", group="method"),
    FormField("properties.density_kg_m3", "Your own ρ", "kg/m³", group="method"),
    FormField("properties.prandtl", "Your own Pr", group="method"),
]
PIPE_PRESETS = {
    "Air in a hot pipe": {
        "mass_flow_kg_s": "0.01",
        "diameter_m": "35",
        "length_m": "2",
        "inlet_c": "25",
        "wall_c": "100",
    },
    "A solar collector": {
        "fluid": "water_glycol",
        "mass_flow_kg_s": "0.008",
        "diameter_m": "10",
        "length_m": "12",
        "inlet_c": "20",
        "heat_flux_w_m2": "2000",
    },
    "Oil being cooled": {
        "fluid": "oil",
        "mass_flow_kg_s": "0.5",
        "diameter_m": "25",
        "length_m": "6",
        "inlet_c": "200",
        "wall_c": "60",
    },
}


def _solid(prefix: str, label: str, default: str, group: str = "") -> list[FormField]:
    options = fields.SOLIDS | {"": "Your own k"}
    return [
        FormField(f"{prefix}material", label, default=default, options=options, group=group),
        FormField(
            f"{prefix}conductivity_w_mk", "Conductivity", "W/(m·K)", when={f"{prefix}material": ("",)}, group=group
        ),
    ]


FIN_FIELDS = [
    FormField("section.shape", "Section", default="pin", options={"pin": "Pin", "straight": "Straight"}),
    FormField("length_m", "Length", "mm"),
    FormField("section.diameter_m", "Diameter", "mm", when={"section.shape": ("pin",)}),
    FormField("section.thickness_m", "Thickness", "mm", when={"section.shape": ("straight",)}),
    FormField("section.width_m", "Width", "mm", when={"section.shape": ("straight",)}),
    *_solid("", "Material", ""),
    FormField(
        "tip",
        "Tip",
        default="convecting",
        options={"convecting": "Loses heat", "insulated": "Insulated", "infinite": "Endless fin"},
    ),
    FormField("base_c", "Base temperature", "°C"),
    fields.AMBIENT,
    FormField("h_w_m2k", "h", _H, hint="Empty: for a pin in air"),
    fields.VELOCITY,
    fields.EMISSIVITY,
]
FIN_PRESETS = {
    "The teaching rod": {
        "section.diameter_m": "12.7",
        "length_m": "150",
        "material": "brass",
        "base_c": "90",
        "ambient_c": "24",
        "emissivity": "0.3",
    },
    "A heat sink’s fin": {
        "section.shape": "straight",
        "section.thickness_m": "1.5",
        "section.width_m": "60",
        "length_m": "35",
    }
    | {"material": "aluminium", "base_c": "70", "ambient_c": "30", "h_w_m2k": "40"},
}


def lagged_pipe_fields(typed: dict[str, str]) -> list[FormField]:
    """A layer with no thickness is left out."""
    layers = []
    for place in range(MOST_SLEEVES):
        name, group = f"layers.{place}.", "" if place < 2 else "more"
        material, conductivity = _solid(name, f"Layer {place + 1}", "glass_fibre", group)
        own = [material, FormField(f"{name}thickness_m", "Its thickness", "mm", group=group), conductivity]
        is_used = not place or bool(typed.get(f"{name}thickness_m", "").strip())
        layers += [replace(one, is_sent=is_used) for one in own]
    return [
        FormField("diameter_m", "Inner diameter", "mm"),
        FormField("length_m", "Length", "m", hint="1 if empty"),
        FormField("inside.temperature_c", "Inside temperature", "°C"),
        FormField("inside.h_w_m2k", "Inside h", _H, hint="Empty: no film"),
        FormField("outside.temperature_c", "Outside temperature", "°C"),
        FormField("outside.h_w_m2k", "Outside h", _H, hint="Empty: still air"),
        *layers,
        FormField("outside.emissivity", "Outer emissivity", hint="For still air"),
    ]


LAGGED_PIPE_PRESETS = {
    "A steam main": {
        "diameter_m": "50",
        "inside.temperature_c": "150",
        "inside.h_w_m2k": "5000",
        "outside.temperature_c": "20",
        "outside.emissivity": "0.9",
    }
    | {"layers.0.thickness_m": "3", "layers.0.material": "mild_steel", "layers.1.thickness_m": "30"},
    "A wire that its sleeve cools": {
        "diameter_m": "2",
        "inside.temperature_c": "70",
        "outside.temperature_c": "20",
        "outside.h_w_m2k": "15",
    }
    | {"layers.0.thickness_m": "2", "layers.0.material": "rubber"},
}
