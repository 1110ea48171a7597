"""The requests shown in the API reference."""

from typing import Any

BULB = {
    "body": {"shape": "sphere", "diameter_m": 0.05},
    "ambient_c": 22.22,
    "surface_c": 50.27,
    "power_w": 11,
    "efficiency": 0.7,
    "emissivity": 0.9,
}
_PANE = {"kind": "solid", "thickness_m": 0.006, "material": "glass"}
_GAP = {"kind": "gap", "thickness_m": 0.013, "gas": "air", "height_m": 1.2, "emissivities": [0.84, 0.84]}
WINDOW: dict[str, Any] = {
    "area_m2": 1.2,
    "left": {"kind": "fluid", "temperature_c": 20, "h_w_m2k": 10},
    "right": {"kind": "fluid", "temperature_c": -10, "h_w_m2k": 40},
    "layers": [_PANE, _GAP, _PANE],
}
SWEEP = {"wall": WINDOW, "from_m": 0.004, "to_m": 0.04}
SLAB = {
    "area_m2": 0.0707,
    "power_w": 60,
    "sides": 2,
    "thicknesses_m": [0.025, 0.019, 0.012],
    "surfaces_c": [128.4, 128.2, 101.7, 60.1],
}
PIPE = {"diameter_m": 0.028, "length_m": 2, "mass_flow_kg_s": 0.01, "inlet_c": 25, "wall_c": 100}
FIN = {
    "section": {"shape": "pin", "diameter_m": 0.0127},
    "length_m": 0.15,
    "material": "brass",
    "base_c": 90,
    "ambient_c": 24,
    "emissivity": 0.3,
}
LAGGED_PIPE = {
    "diameter_m": 0.05,
    "inside": {"temperature_c": 150},
    "outside": {"temperature_c": 20, "emissivity": 0.9},
    "layers": [{"thickness_m": 0.003, "material": "mild_steel"}, {"thickness_m": 0.03, "material": "glass_fibre"}],
}
