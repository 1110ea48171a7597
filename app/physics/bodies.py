"""The shapes: their sizes, and the correlations that suit each. The first listed is the default."""

import math
from typing import Annotated, ClassVar, Literal

from pydantic import Field

from app.physics import correlations
from app.physics.base import Input, Length
from app.physics.correlations import Correlation
from app.physics.working import SILENT, Working

_PLATE_FORMS = (
    correlations.CHURCHILL_CHU_PLATE,
    correlations.LAMINAR_PLATE,
    correlations.TURBULENT_PLATE,
    correlations.CHURCHILL_CHU_LAMINAR,
)


class Shape(Input):
    natural: ClassVar[tuple[Correlation, ...]]
    forced: ClassVar[Correlation]

    @property
    def scale_m(self) -> float:
        """The length in Gr, Ra and Nu."""
        raise NotImplementedError

    @property
    def stream_scale_m(self) -> float:
        """The length in Re and the forced Nu."""
        return self.scale_m

    def area_m2(self, work: Working = SILENT) -> float:
        raise NotImplementedError

    def driving_gravity(self, gravity_m_s2: float, work: Working = SILENT) -> float:
        return gravity_m_s2

    def traps(self, *, is_rising: bool) -> bool:
        """Whether the face is in the way of the fluid that it makes lighter, or heavier."""
        return False


class Sphere(Shape):
    shape: Literal["sphere"]
    diameter_m: Length

    natural = (correlations.CHURCHILL_SPHERE, correlations.YUGE)
    forced = correlations.WHITAKER

    @property
    def scale_m(self) -> float:
        return self.diameter_m

    def area_m2(self, work: Working = SILENT) -> float:
        work.let({"D": self.diameter_m})
        return work.step("Surface area", "A", r"\pi * <D>^2", math.pi * self.diameter_m**2, "m²")


class VerticalCylinder(Shape):
    """Its side only. A stream crosses it horizontally."""

    shape: Literal["vertical_cylinder"]
    diameter_m: Length
    height_m: Length

    natural = (correlations.POPIEL, *_PLATE_FORMS, correlations.POPIEL_LAMINAR)
    forced = correlations.CHURCHILL_BERNSTEIN

    @property
    def scale_m(self) -> float:
        return self.height_m

    @property
    def stream_scale_m(self) -> float:
        return self.diameter_m

    def area_m2(self, work: Working = SILENT) -> float:
        work.let({"D": self.diameter_m, "L": self.height_m})
        return work.step("Surface area", "A", r"\pi * <D> * <L>", math.pi * self.diameter_m * self.height_m, "m²")


class VerticalPlate(Shape):
    """One face. A stream runs along its height."""

    shape: Literal["vertical_plate"]
    height_m: Length
    width_m: Length

    natural = _PLATE_FORMS
    forced = correlations.ALONG_PLATE

    @property
    def scale_m(self) -> float:
        return self.height_m

    def area_m2(self, work: Working = SILENT) -> float:
        work.let({"L": self.height_m, "W": self.width_m})
        return work.step("Surface area, one face", "A", "<L> * <W>", self.height_m * self.width_m, "m²")


class HorizontalCylinder(Shape):
    """Its side only. A stream crosses it."""

    shape: Literal["horizontal_cylinder"]
    diameter_m: Length
    length_m: Length

    natural = (correlations.CHURCHILL_CHU_CYLINDER,)
    forced = correlations.CHURCHILL_BERNSTEIN

    @property
    def scale_m(self) -> float:
        return self.diameter_m

    def area_m2(self, work: Working = SILENT) -> float:
        work.let({"D": self.diameter_m, r"\ell": self.length_m})
        area = math.pi * self.diameter_m * self.length_m
        return work.step("Surface area", "A", r"\pi * <D> * <\ell>", area, "m²")


class HorizontalPlate(Shape):
    """One face. A stream runs along its length."""

    shape: Literal["horizontal_plate"]
    length_m: Length
    width_m: Length
    face: Literal["up", "down"]

    natural = (correlations.MCADAMS,)
    forced = correlations.ALONG_PLATE

    @property
    def scale_m(self) -> float:
        return self.length_m * self.width_m / (2 * (self.length_m + self.width_m))

    @property
    def stream_scale_m(self) -> float:
        return self.length_m

    def area_m2(self, work: Working = SILENT) -> float:
        work.let({r"\ell": self.length_m, "W": self.width_m})
        area = work.step("Surface area, one face", "A", r"<\ell> * <W>", self.length_m * self.width_m, "m²")
        work.step("Area over perimeter", "L", r"\frac{<A>}{2 * (<\ell> + <W>)}", self.scale_m, "m")
        return area

    def traps(self, *, is_rising: bool) -> bool:
        return is_rising == (self.face == "down")


class InclinedPlate(VerticalPlate):
    """One face. A stream runs up its slope."""

    shape: Literal["inclined_plate"]  # type: ignore[assignment]
    tilt_deg: float = Field(ge=0, le=90, description="From the vertical.")
    face: Literal["up", "down"] | None = Field(
        None, description="Default: the one for which the correlations hold, a hot face down or a cold one up."
    )

    def driving_gravity(self, gravity_m_s2: float, work: Working = SILENT) -> float:
        tilt_deg = min(self.tilt_deg, 85)  # where h has fallen to about a level plate's, and cos would take it on to 0
        work.let({"g_0": gravity_m_s2, r"\theta": tilt_deg})
        along = gravity_m_s2 * math.cos(math.radians(tilt_deg))
        return work.step(
            "Gravity along the plate, with its tilt taken as 85° at most",
            "g",
            r"<g_0> * \cos(<\theta>°)",
            along,
            "m/s²",
        )

    def traps(self, *, is_rising: bool) -> bool:
        return self.face is None or is_rising == (self.face == "down")


Body = Annotated[
    Sphere | VerticalCylinder | VerticalPlate | HorizontalCylinder | HorizontalPlate | InclinedPlate,
    Field(discriminator="shape"),
]

SHAPES: dict[str, type[Shape]] = {
    "sphere": Sphere,
    "vertical_cylinder": VerticalCylinder,
    "vertical_plate": VerticalPlate,
    "horizontal_cylinder": HorizontalCylinder,
    "horizontal_plate": HorizontalPlate,
    "inclined_plate": InclinedPlate,
}
PLATES = VerticalPlate, HorizontalPlate, InclinedPlate
