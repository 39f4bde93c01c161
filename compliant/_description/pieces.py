"""The pieces that a mechanism is put together from."""

import cmath
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property

from compliant._arrays import cross
from compliant._errors import InputError, finite, point, positive
from compliant.hinges import Contour
from compliant.outline import Outline, Path
from compliant.outline._curves import Line
from compliant.outline._outline import Loop, area_moments
from compliant.outline._path import Point


@contextmanager
def naming(subject: str) -> Iterator[None]:
    """Put a subject in front of any input error from the block."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{subject}: {error}") from None


@dataclass(frozen=True)
class Piece(ABC):
    name: str
    _loop: Loop = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name:
            raise InputError(f"A {type(self).__name__} takes its name first, as text, not {self.name!r}.")
        with naming(f"{type(self).__name__} {self.name!r}"):
            object.__setattr__(self, "_loop", self._draw())

    @abstractmethod
    def _draw(self) -> Loop:
        """Check the piece's sizes, and give its anticlockwise boundary."""

    @cached_property
    def _shares(self) -> list[tuple[float, complex, float]]:
        """Area, centroid and polar moment of each part that moves as one: a hinge has two."""
        return [area_moments(self._loop)]


@dataclass(frozen=True)
class Link(Piece):
    """A straight bar between the centres of its end faces.

    The faces are square to the bar, unless `face_angle` gives their direction from the x axis.
    `width` is measured along them.

    >>> arm = Link("arm", start=(0, 0), end=(0.04, 0), width=0.005)
    """

    start: Point
    end: Point
    width: float
    _: KW_ONLY
    face_angle: float | None = None

    def _draw(self) -> Loop:
        start, end = point("start", self.start), point("end", self.end)
        if start == end:
            raise InputError("start and end are the same point. Move them apart.")
        axis = (end - start) / abs(end - start)
        face = 1j * axis if self.face_angle is None else cmath.rect(1, finite("face_angle", self.face_angle))
        if abs(cross(axis, face)) < 0.05:
            raise InputError("face_angle runs along the link. Turn it across the link.")
        half = face * positive("width", self.width) / (2 if cross(axis, face) > 0 else -2)
        corners = [start - half, end - half, end + half, start + half]
        return tuple(Line(a, b) for a, b in zip(corners, corners[1:] + corners[:1], strict=True))


@dataclass(frozen=True)
class Block(Piece):
    """A stout piece of any shape, given by its corners or a `Path`. Only finite elements deform it.

    >>> base = Block.rectangle("base", (-0.01, -0.005), (0.01, 0))
    """

    polygon: Sequence[Point] | Path

    @staticmethod
    def rectangle(name: str, corner: Point, opposite: Point) -> "Block":
        with naming(f"Block {name!r}"):
            a, b = point("corner", corner), point("opposite", opposite)
        return Block(name, ((a.real, a.imag), (b.real, a.imag), (b.real, b.imag), (a.real, b.imag)))

    def _draw(self) -> Loop:
        return Outline(self.polygon)._loops[0]


@dataclass(frozen=True)
class Hinge(Piece):
    """A contour with its centre `at` a point, and its axis at `angle` from the x axis.

    It joins the two pieces that its end faces touch. `start` and `end` are those faces' centres.

    >>> from compliant.hinges import Leaf
    >>> Hinge("pivot", Leaf(thickness=0.1, length=2), at=(0, 0)).end
    (1.0, 0.0)
    """

    contour: Contour
    at: Point
    angle: float = 0.0

    @property
    def start(self) -> Point:
        face = self._centre - self._axis * self.contour.length / 2
        return face.real, face.imag

    @property
    def end(self) -> Point:
        face = self._centre + self._axis * self.contour.length / 2
        return face.real, face.imag

    @cached_property
    def _centre(self) -> complex:
        return point("at", self.at)

    @cached_property
    def _axis(self) -> complex:
        return cmath.rect(1, finite("angle", self.angle))

    @property
    def _end_edges(self) -> tuple[int, int]:
        """Which edges of the loop are the start and the end face."""
        return 0, len(self._loop) // 2

    @cached_property
    def _shares(self) -> list[tuple[float, complex, float]]:
        return [(area, self._centre + self._axis * x, polar) for area, x, polar in self.contour._halves]

    def _draw(self) -> Loop:
        if not isinstance(self.contour, Contour):
            raise InputError(f"contour must be a planar contour from compliant.hinges, not {self.contour!r}.")
        return tuple(curve.mapped(self._axis, self._centre) for curve in self.contour._loop)
