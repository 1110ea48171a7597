"""The units that people write, and what each is in SI and °C."""

import re
import unicodedata
from typing import NamedTuple

from app.physics.base import ZERO_C_K


class Unit(NamedTuple):
    symbol: str
    quantity: str
    scale: float = 1.0
    offset: float = 0.0

    def to_base(self, value: float) -> float:
        return (value + self.offset) * self.scale

    def from_base(self, value: float) -> float:
        return value / self.scale - self.offset


# Each unit, with the other ways it is spelt.
_UNITS: dict[Unit, str] = {
    Unit("°C", "temperature"): "c degc °celsius gradc celsius centigrade oc degreec degreesc degreescelsius",
    Unit("°F", "temperature", 5 / 9, -32): "f degf fahrenheit of degreef degreesf degreesfahrenheit",
    Unit("K", "temperature", 1, -ZERO_C_K): "°k degk kelvin kelvins degreeskelvin",
    Unit("°R", "temperature", 5 / 9, -1.8 * ZERO_C_K): "degr rankine",
    Unit("m", "distance"): "metre metres meter meters",
    Unit("cm", "distance", 1e-2): "",
    Unit("mm", "distance", 1e-3): "",
    Unit("μm", "distance", 1e-6): "um",
    Unit("in", "distance", 0.0254): 'inch inches "',
    Unit("ft", "distance", 0.3048): "foot feet",
    Unit("m²", "area"): "sqm",
    Unit("cm²", "area", 1e-4): "",
    Unit("mm²", "area", 1e-6): "",
    Unit("in²", "area", 0.0254**2): "",
    Unit("ft²", "area", 0.3048**2): "sqft",
    Unit("s", "time"): "sec secs second seconds seg sek sn сек 秒",
    Unit("ms", "time", 1e-3): "msec millis milliseconds",
    Unit("min", "time", 60): "mins minute minutes mn minutos minuten dk мин 分 分钟",
    Unit("h", "time", 3600): "hr hrs hour hours",
    Unit("V", "voltage"): "volt volts vdc vac",
    Unit("mV", "voltage", 1e-3): "",
    Unit("A", "current"): "amp amps ampere amperes",
    Unit("mA", "current", 1e-3): "",
    Unit("W", "power"): "watt watts",
    Unit("mW", "power", 1e-3): "",
    Unit("kW", "power", 1e3): "",
    Unit("MW", "power", 1e6): "",
    Unit("Pa", "pressure"): "",
    Unit("hPa", "pressure", 1e2): "mbar",
    Unit("kPa", "pressure", 1e3): "",
    Unit("MPa", "pressure", 1e6): "",
    Unit("bar", "pressure", 1e5): "",
    Unit("atm", "pressure", 101_325): "",
    Unit("psi", "pressure", 6894.757): "",
    Unit("m/s", "speed"): "ms-1",
    Unit("km/h", "speed", 1 / 3.6): "kph",
    Unit("ft/s", "speed", 0.3048): "fps",
    Unit("ft/min", "speed", 0.00508): "fpm",
    Unit("mph", "speed", 0.44704): "",
    Unit("m/s²", "acceleration"): "ms-2",
    Unit("kg", "mass"): "",
    Unit("g", "mass", 1e-3): "",
    Unit("Ω", "electrical resistance"): "ohm ohms",
    Unit("W/(m·K)", "conductivity"): "w/m/k w/m°c w/mc wm-1k-1",
    Unit("W/(m²·K)", "heat transfer coefficient"): "w/m2/k w/m2°c w/m2c wm-2k-1",
    Unit("W/m²", "heat flux"): "wm-2",
    Unit("K/W", "thermal resistance"): "°c/w c/w kw-1",
    Unit("m²·K/W", "contact resistance"): "m2°c/w km2/w",
    Unit("m²/s", "kinematic viscosity"): "m2s-1",
    Unit("mm²/s", "kinematic viscosity", 1e-6): "cst",
    Unit("K/m", "gradient"): "°c/m km-1",
    Unit("K/mm", "gradient", 1e3): "°c/mm",
    Unit("1/m", "fin parameter"): "/m m-1",
    Unit("kg/s", "mass flow"): "kgs-1",
    Unit("g/s", "mass flow", 1e-3): "",
    Unit("kg/min", "mass flow", 1 / 60): "",
    Unit("kg/h", "mass flow", 1 / 3600): "kg/hr",
    Unit("lb/h", "mass flow", 0.45359237 / 3600): "lb/hr",
    Unit("m³/s", "volume flow"): "",
    Unit("m³/h", "volume flow", 1 / 3600): "m3/hr",
    Unit("ft³/min", "volume flow", 0.3048**3 / 60): "cfm",
    Unit("L/s", "volume flow", 1e-3): "",
    Unit("L/min", "volume flow", 1e-3 / 60): "lpm",
    Unit("L/h", "volume flow", 1e-3 / 3600): "l/hr lph",
    Unit("kg/m³", "density"): "kgm-3",
    Unit("Pa·s", "viscosity"): "ns/m2 kg/ms",
    Unit("cP", "viscosity", 1e-3): "",
    Unit("J/K", "heat capacity"): "j/°c",
    Unit("J/(kg·K)", "specific heat"): "j/kg/k j/kg°c",
    Unit("1/K", "expansion coefficient"): "/k k-1 1/°c /°c",
    Unit("mK", "temperature", 1e-3, -1e3 * ZERO_C_K): "",
    Unit("K/min", "drift"): "°c/min",
    Unit("%", "pure number", 0.01): "percent",
    Unit("", "pure number"): "",
}


def _squeeze(text: str) -> str:
    text = unicodedata.normalize("NFKC", re.sub("[º˚]", "°", text)).replace("−", "-")
    return re.sub(r"[\s()\[\]^·⋅*._]", "", text)


# Case tells mW from MW; elsewhere it is ignored.
_EXACT = {_squeeze(unit.symbol): unit for unit in _UNITS}
_ANY_CASE = {
    spelling: unit
    for unit, others in _UNITS.items()
    for spelling in [_squeeze(unit.symbol).lower(), *others.split()]
    if spelling != "mw"
}


def find_unit(text: str) -> Unit | None:
    squeezed = _squeeze(text)
    return _EXACT.get(squeezed) or _ANY_CASE.get(squeezed.lower())
