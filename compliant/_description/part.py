"""A profile cut through a plate."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from compliant._arrays import Array
from compliant._description.boundary import PointMass, Port, Support
from compliant._description.pieces import naming
from compliant._errors import InputError, positive, unknown
from compliant.materials import Material
from compliant.outline import Outline, Path
from compliant.outline._path import Point
from compliant.outline._selection import Stretch

MOST_PORTS = 100

T = TypeVar("T")
Metrics = Callable[[Any], Mapping[str, float | tuple[float, str]]]
"""A function of a result that gives named numbers, each bare or paired with its SI unit."""


@dataclass(frozen=True, eq=False)
class Part:
    """An outline, or a list of corners, cut through a plate of `depth` from z = −depth/2 to depth/2.

    >>> strip = Part(
    ...     [(0, 0), (0.1, 0), (0.1, 0.002), (0, 0.002)],
    ...     depth=0.01,
    ...     material="spring-steel",
    ...     fixed=[Support(near=(0, 0.001))],
    ...     ports={"tip": Port(near=(0.1, 0.001))},
    ... )
    >>> round(strip.mass, 4)
    0.0157
    """

    outline: Outline | Path | Sequence[Point]
    _: KW_ONLY
    depth: float
    material: Material | str
    fixed: Sequence[Support] = ()
    ports: Mapping[str, Port] = field(default_factory=dict)
    masses: Sequence[PointMass] = ()
    metrics: Metrics | None = None
    name: str = "part"

    _outline: Outline = field(init=False, repr=False)
    _material: Material = field(init=False, repr=False)
    _support_edges: tuple[tuple[Stretch, ...], ...] = field(init=False, repr=False)
    _port_edges: dict[str, tuple[Stretch, ...]] = field(init=False, repr=False)

    def __post_init__(self) -> None:
        outline = self.outline if isinstance(self.outline, Outline) else Outline(self.outline)
        material = Material.of(self.material)
        if math.isnan(material.density):
            raise InputError("The material of a part needs a density.")
        self._set(outline=outline, _outline=outline, material=material, _material=material)
        self._set(depth=positive("depth", self.depth), fixed=listed("fixed", self.fixed, Support))
        self._set(masses=listed("masses", self.masses, PointMass), ports=_checked_ports(self.ports))
        for mass in self.masses:
            if mass.port not in self.ports:
                raise unknown("port in masses", mass.port, self.ports)
        if self.metrics is not None and not callable(self.metrics):
            raise InputError(f"metrics must be a function of the result, not {self.metrics!r}.")
        supports, ports = [], {}
        for index, support in enumerate(self.fixed):
            with naming(f"fixed[{index}]"):
                supports.append(support._select(outline))
        for name, port in self.ports.items():
            with naming(f"Port {name!r}"):
                ports[name] = port._select(outline)
        self._set(_support_edges=tuple(supports), _port_edges=ports)

    @cached_property
    def mass(self) -> float:
        """In kg, point masses included."""
        return self._outline.area * self.depth * self._material.density + sum(m.mass for m in self.masses)

    def _quadrature(self, stretch: Stretch) -> tuple[Array, Array]:
        return self._outline._curves[stretch.edge].stretch(stretch.first, stretch.last).quadrature()

    @cached_property
    def _port_centres(self) -> dict[str, complex]:
        centres = {}
        for name, stretches in self._port_edges.items():
            points, steps = np.concatenate([self._quadrature(stretch) for stretch in stretches], axis=1)
            centres[name] = complex(points @ abs(steps) / abs(steps).sum())
        return centres

    def _set(self, **values: object) -> None:
        for name, value in values.items():
            object.__setattr__(self, name, value)


def listed(name: str, items: Iterable[T], kind: type | tuple[type, ...]) -> tuple[T, ...]:
    """One item or several as a tuple, all of one kind."""
    found: Any = tuple(items) if isinstance(items, Iterable) else (items,)
    for item in found:
        if not isinstance(item, kind):
            wanted = " or ".join(each.__name__ for each in (kind if isinstance(kind, tuple) else [kind]))
            raise InputError(f"{name} must be a list of {wanted} objects, but holds {item!r}.")
    return found


def _checked_ports(ports: Mapping[str, Port]) -> dict[str, Port]:
    if not isinstance(ports, Mapping):
        raise InputError('ports must map names to ports, as in {"tip": Port(...)}.')
    if len(listed("ports", ports.values(), Port)) > MOST_PORTS:
        raise InputError(f"A part takes at most {MOST_PORTS} ports, not {len(ports)}.")
    for name in ports:
        if not isinstance(name, str) or not name or set(name) & set(".,"):
            raise InputError(f"A port's name must be text with no full stop or comma, not {name!r}.")
    return dict(ports)
