"""Constants, and the quantities with their limits that every calculation is built from."""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, ConfigDict, Field

ZERO_C_K = 273.15
GRAVITY_M_S2 = 9.80665
ATMOSPHERE_PA = 101_325.0
STEFAN_BOLTZMANN_W_M2K4 = 5.670374419e-8
GAS_CONSTANT_J_KMOLK = 8314.462618
HOTTEST_C = 3000.0

Array = NDArray[np.float64]

Celsius = Annotated[float, Field(gt=-ZERO_C_K, le=HOTTEST_C)]
Length = Annotated[float, Field(ge=1e-6, le=1e3)]
Thickness = Annotated[float, Field(ge=1e-9, le=100)]
Area = Annotated[float, Field(ge=1e-12, le=1e6)]
Conductivity = Annotated[float, Field(ge=1e-6, le=1e5)]
Power = Annotated[float, Field(ge=-1e9, le=1e9)]
Fraction = Annotated[float, Field(ge=0, le=1)]


class Input(BaseModel):
    """What a caller sends. Unknown fields, NaN, infinity and numbers in quotes are refused."""

    # Any limit on a string makes pydantic check that it is Unicode. Half of a surrogate pair cannot be stored or sent.
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, strict=True, frozen=True, str_min_length=0)


class Output(BaseModel):
    """What a caller gets back."""

    model_config = ConfigDict(allow_inf_nan=False)


class Caution(Output):
    """A reason to trust a result less. `code` is stable; `message` is for people."""

    code: str
    message: str


def radiation_h(emissivity: float, one_c: float, other_c: float) -> float:
    """The h for which h·(T₁ − T₂) equals ε·σ·(T₁⁴ − T₂⁴), in W/(m²·K)."""
    one_k, other_k = one_c + ZERO_C_K, other_c + ZERO_C_K
    return emissivity * STEFAN_BOLTZMANN_W_M2K4 * (one_k**2 + other_k**2) * (one_k + other_k)
