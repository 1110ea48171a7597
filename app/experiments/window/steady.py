"""The window at steady state, from typed conditions."""

from pydantic import Field

from app.experiments import fields
from app.experiments.base import Scene, SteadyState, SteadyView, steady_state
from app.experiments.instruments import thermocouples
from app.experiments.window.rig import COATINGS, Glazing
from app.physics.base import Caution, Conductivity
from app.physics.gap_sweep import Sweep, SweepCase, sweep_gap
from app.physics.layers import FluidSide, Solid
from app.physics.wall import WallCase, solve_wall
from app.readings.forms import FormField, typed_from


class WindowCase(Glazing):
    indoor_c: float = Field(20.0, ge=-60, le=100)
    outdoor_c: float = Field(-10.0, ge=-60, le=100)
    indoor_h_w_m2k: float = Field(10.0, ge=0.1, le=1000)
    outdoor_h_w_m2k: float = Field(40.0, ge=0.1, le=1000)
    still_gas_conductivity_w_mk: Conductivity | None = Field(
        None, description="Treat the gap as textbooks do: a solid of this conductivity, with no radiation."
    )

    def wall(self) -> WallCase:
        pane = Solid(kind="solid", thickness_m=self.pane_m, material="glass", name="Glass")
        return WallCase(
            area_m2=self.area_m2,
            left=FluidSide(kind="fluid", temperature_c=self.indoor_c, h_w_m2k=self.indoor_h_w_m2k),
            right=FluidSide(kind="fluid", temperature_c=self.outdoor_c, h_w_m2k=self.outdoor_h_w_m2k),
            layers=[pane, self.gap_layer(), pane],
        )

    def sweep(self) -> Sweep:
        return sweep_gap(SweepCase(wall=self.wall(), from_m=0.003, to_m=max(0.04, self.gap_m)))


def solve(case: WindowCase) -> tuple[SteadyState, Scene]:
    glazing = case.wall()
    if k := case.still_gas_conductivity_w_mk:
        pane, still = (
            glazing.layers[0],
            Solid(kind="solid", thickness_m=case.gap_m, conductivity_w_mk=k, name="Still gas"),
        )
        glazing = glazing.model_copy(update={"layers": [pane, still, pane]})
    wall, meters = solve_wall(glazing), thermocouples(case.faces_m)
    if k and (case.gas, case.coating) != ("air", "none"):
        message = "The still-gas k stands in for the whole gap, so the gas and the coating do not count here. "
        wall.warnings.append(Caution(code="value_unused", message=f"{message}Empty it to see what they do."))
    reading = {meter.key: surface.temperature_c for meter, surface in zip(meters, wall.surfaces, strict=True)}
    rooms = {"indoor_c": case.indoor_c, "outdoor_c": case.outdoor_c}
    return steady_state(Scene(case, meters, reading | rooms), wall=wall, sweep=case.sweep())


_COATINGS = {"none": "None", "hard": "Hard low-e", "soft": "Soft low-e"}
GLAZING_FIELDS = [
    FormField("gap_m", "Gap", "mm"),
    FormField("gas", "Gas", options=fields.GASES),
    FormField("coating", "Coating", options={key: f"{name} (ε ≈ {COATINGS[key]})" for key, name in _COATINGS.items()}),
    FormField("pane_m", "Each pane", "mm"),
    FormField("height_m", "Height", "m"),
    FormField("width_m", "Width", "m"),
]
_FIELDS = [
    *GLAZING_FIELDS,
    FormField("indoor_c", "Indoors", "°C"),
    FormField("indoor_h_w_m2k", "Indoor h", "W/(m²·K)"),
    FormField("outdoor_c", "Outdoors", "°C"),
    FormField("outdoor_h_w_m2k", "Outdoor h", "W/(m²·K)"),
    FormField("still_gas_conductivity_w_mk", "Still-gas k", "W/(m·K)", hint="Empty: a real gap"),
]
_WINDOW = typed_from(_FIELDS, WindowCase().model_dump())

STEADY = SteadyView(
    WindowCase,
    solve,
    _FIELDS,
    presets={
        "The textbook window": _WINDOW | {"still_gas_conductivity_w_mk": "0.026"},
        "With a real gap": _WINDOW,
        "Argon and low-e": _WINDOW | {"gas": "argon", "coating": "soft"},
    },
)
