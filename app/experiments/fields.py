"""Form fields that several experiments and the calculators share."""

from collections.abc import Iterable
from typing import get_args

from app.experiments.rig import EMISSIVITIES, Metal
from app.physics.bodies import SHAPES, Shape
from app.physics.fluids import FLUIDS
from app.physics.gap import FILL_GASES
from app.physics.materials import MATERIALS
from app.physics.pipe_correlations import PIPE_CORRELATIONS
from app.readings.forms import FormField

SOLIDS = {key: f"{solid.name} (k = {solid.conductivity_w_mk:g})" for key, solid in MATERIALS.items()}
GASES = {key: key.capitalize() for key in FILL_GASES}

METAL = FormField("material", "Material", options={key: MATERIALS[key].name for key in get_args(Metal)})
FINISH = FormField(
    "finish", "Finish", options={key: f"{key.capitalize()} (ε ≈ {value})" for key, value in EMISSIVITIES.items()}
)

AMBIENT = FormField("ambient_c", "Ambient temperature", "°C")
POWER = FormField("power_w", "Power", "W", hint="Volts × amps")
EFFICIENCY = FormField("efficiency", "Share reaching the surface", hint="1 if empty")
EMISSIVITY = FormField("emissivity", "Emissivity", hint="Empty: no radiation")
VELOCITY = FormField("velocity_m_s", "Stream velocity", "m/s", hint="Empty: still")
FLUID = FormField("fluid", "Fluid", default="air", options={key: fluid.name for key, fluid in FLUIDS.items()})

PIPE_CORRELATION = FormField(
    "correlation",
    "Correlation",
    options={"": "By Re"} | {key: one.name for key, one in PIPE_CORRELATIONS.items()},
    group="method",
)

# Worked by hand for a 50 mm lamp, with a textbook's air table and g = 10.
BULB = {
    "ambient_c": "22.22",
    "power_w": "11",
    "efficiency": "70 %",
    "gravity_m_s2": "10",
    "beta_at": "ambient",
    "properties.conductivity_w_mk": "0.02625",
    "properties.kinematic_viscosity_m2_s": "1.655e-5",
    "properties.prandtl": "0.7268",
}
BULB_READINGS_F = (123.3, 119.9, 116.8, 124.2, 128.2)  # at 0, 1, 2, 3 and 4 cm


def body_fields(unit: str) -> list[FormField]:
    """Any shape, with the sizes that it needs, and the fluid round it."""
    names = {key: key.replace("_", " ").capitalize() for key in SHAPES}
    found = [FormField("body.shape", "Shape", default="sphere", options=names), FLUID]
    for size in ("diameter", "height", "width", "length"):
        shapes = tuple(key for key, shape in SHAPES.items() if f"{size}_m" in shape.model_fields)
        found.append(FormField(f"body.{size}_m", size.capitalize(), unit, when={"body.shape": shapes}))
    return [
        *found,
        FormField("body.tilt_deg", "Tilt from the vertical (°)", when={"body.shape": ("inclined_plate",)}),
        FormField(
            "body.face",
            "The face looks",
            default="up",
            options={"up": "Up", "down": "Down"},
            when={"body.shape": ("horizontal_plate", "inclined_plate")},
        ),
    ]


def method_fields(shapes: Iterable[type[Shape]]) -> list[FormField]:
    """How h is worked out: the correlation, the constants and the property values."""
    named = {correlation.key: correlation.name for shape in shapes for correlation in shape.natural}
    options = {"": "The default", **named, "custom": "Your own C and n"}
    custom = {"correlation": ("custom",)}
    betas = {"film": "Film temperature", "ambient": "Ambient temperature"}
    return [
        FormField("correlation", "Correlation", options=options, group="method"),
        FormField("beta_at", "Take β at", default="film", options=betas, group="method"),
        FormField("correlation.c", "C", when=custom, group="method"),
        FormField("correlation.n", "n", when=custom, group="method"),
        FormField("gravity_m_s2", "Gravity", "m/s²", hint="9.80665 if empty", group="method"),
        FormField("pressure_pa", "Pressure", "Pa", hint="101 325 if empty", group="method"),
        FormField("properties.conductivity_w_mk", "Your own k", "W/(m·K)", group="method"),
        FormField("properties.kinematic_viscosity_m2_s", "Your own ν", "m²/s", group="method"),
        FormField("properties.prandtl", "Your own Pr", group="method"),
        FormField("properties.expansion_per_k", "Your own β", "1/K", group="method"),
    ]
