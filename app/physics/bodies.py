"""The four shapes: their sizes, and the correlations that suit each. The first listed is the default."""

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


Body = Annotated[Sphere | VerticalCylinder | VerticalPlate | HorizontalCylinder, Field(discriminator="shape")]

SHAPES: dict[str, type[Shape]] = {
    "sphere": Sphere,
    "vertical_cylinder": VerticalCylinder,
    "vertical_plate": VerticalPlate,
    "horizontal_cylinder": HorizontalCylinder,
}
