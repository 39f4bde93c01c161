"""A part that knows its links and hinges, so that every model can be built from it."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely

from compliant._arrays import Array, as_pairs
from compliant._description.part import Part, listed
from compliant._description.pieces import Hinge, Piece
from compliant._errors import InputError
from compliant._text import place, quantity
from compliant.outline import Outline
from compliant.outline._outline import TOLERANCE, polyline
from compliant.outline._union import Contact, find_contacts, refuse_overlaps, unite

MOST_PIECES = 2000


@dataclass(frozen=True, eq=False)
class Mechanism(Part):
    """Links, blocks and hinges that touch along straight edges. Pieces that touch are joined.

    The other arguments are those of a `Part`, and `outline` is the pieces' exact union.

    >>> from compliant import Hinge, Link, Support
    >>> from compliant.hinges import Circular
    >>> pivot = Hinge("pivot", Circular(thickness=0.0005, radius=0.002), at=(0, 0))
    >>> base, arm = Link("base", (-0.01, 0), pivot.start, 0.005), Link("arm", pivot.end, (0.04, 0), 0.005)
    >>> lever = Mechanism([base, pivot, arm], depth=0.01, material="invar", fixed=[Support(near=base.start)])
    """

    outline: Outline = field(init=False, repr=False)
    pieces: Sequence[Piece]

    _contacts: list[Contact] = field(init=False, repr=False)
    _owners: list[int] = field(init=False, repr=False)
    """The piece that each edge of the outline belongs to."""
    _sides: dict[int, tuple[int, int]] = field(init=False, repr=False)
    """For each hinge, the pieces at its start and at its end."""

    def __post_init__(self) -> None:
        pieces = listed("pieces", self.pieces, Piece)
        names, loops = [piece.name for piece in pieces], [piece._loop for piece in pieces]
        if not 1 <= len(pieces) <= MOST_PIECES:
            raise InputError(f"A mechanism takes 1 to {MOST_PIECES:,} pieces, not {len(pieces):,}.")
        name, count = Counter(names).most_common(1)[0]
        if count > 1:
            raise InputError(f"{count} pieces are named {name!r}. Give each its own name.")
        tolerance = TOLERANCE * max(abs(curve.end - loops[0][0].start) for loop in loops for curve in loop)
        refuse_overlaps(loops, names, tolerance)
        self._set(pieces=pieces, _contacts=find_contacts(loops, tolerance))
        self._set(
            _sides={i: self._seat(i, p, tolerance) for i, p in enumerate(pieces) if isinstance(p, Hinge)}
        )
        groups = connected(len(pieces), ((contact.piece, contact.other) for contact in self._contacts))
        if any(groups):
            raise InputError(
                f"{names[groups.index(1)]!r} is not joined to {names[0]!r}. "
                "Pieces join where they share a stretch of straight edge."
            )
        outline, owners = unite(loops, self._contacts, tolerance)
        self._set(outline=outline, _owners=owners)
        super().__post_init__()

    @cached_property
    def _port_samples(self) -> tuple[Array, Array, Array]:
        """Points on the ports, the piece of each, and the (x, y) force on each under every unit port load."""
        places, pieces = [np.zeros(0, complex)], []
        blocks = []
        for name, stretches in self._port_edges.items():
            samples = [self._quadrature(stretch) for stretch in stretches]
            points, steps = np.concatenate(samples, axis=1)
            weights, arms = abs(steps) / abs(steps).sum(), points - self._port_centres[name]
            turning = 1j * arms * weights / (abs(arms) ** 2 @ weights)
            forces = np.array([weights, 1j * weights, turning, 1j * steps * self.depth])
            blocks.append(as_pairs(forces).reshape(4, -1).T)
            places.append(points)
            pieces += [
                self._owners[s.edge] for s, (own, _) in zip(stretches, samples, strict=True) for _ in own
            ]
        shares, row = np.zeros((2 * len(pieces), 4 * len(blocks))), 0
        for index, block in enumerate(blocks):
            shares[row : row + len(block), 4 * index : 4 * index + 4] = block
            row += len(block)
        return np.concatenate(places), np.array(pieces, int), shares

    @cached_property
    def _hinges(self) -> dict[int, Hinge]:
        return {index: piece for index, piece in enumerate(self.pieces) if isinstance(piece, Hinge)}

    def _seat(self, index: int, hinge: Hinge, tolerance: float) -> tuple[int, int]:
        """The pieces under a hinge's two end faces, which must cover them."""
        if hinge.contour.thickness < 10 * tolerance:
            raise InputError(
                f"Hinge {hinge.name!r} needs a thickness of at least a millionth of the part's size."
            )
        touching = [contact for contact in self._contacts if contact.piece == index]
        for contact in touching:
            if contact.edge not in hinge._end_edges:
                raise InputError(
                    f"{self.pieces[contact.other].name!r} touches the flank of hinge {hinge.name!r} at "
                    f"{place(contact.line.at(0.5))}, and would lock it. Leave a gap there."
                )
        sides = []
        for edge in hinge._end_edges:
            face = hinge._loop[edge]
            seats = {c.other: abs(c.line.end - c.line.start) for c in touching if c.edge == edge}
            if not seats:
                raise InputError(f"Hinge {hinge.name!r} ends in the air. {self._gap(index, face.at(0.5))}")
            side = max(seats, key=seats.__getitem__)
            if sum(seats.values()) < abs(face.end - face.start) - 4 * tolerance:
                raise InputError(
                    f"Hinge {hinge.name!r} is {quantity(abs(face.end - face.start))} high at its end, and "
                    f"overhangs {self.pieces[side].name!r}. Widen that piece, or lower the contour's height."
                )
            if isinstance(self.pieces[side], Hinge):
                raise InputError(
                    f"Hinges {hinge.name!r} and {self.pieces[side].name!r} touch. Put a link between."
                )
            sides.append(side)
        return sides[0], sides[1]

    def _gap(self, index: int, face: complex) -> str:
        others = [piece for other, piece in enumerate(self.pieces) if other != index]
        shapes = [shapely.Polygon(as_pairs(polyline(piece._loop))) for piece in others]
        gaps = shapely.distance(shapes, shapely.Point(face.real, face.imag))
        nearest = f", {quantity(gaps.min())} from {others[gaps.argmin()].name!r}" if others else ""
        return f"Its face at {place(face)}{nearest}, must lie flat on a link or block. Check at and angle."


def connected(count: int, pairs: Iterable[tuple[int, int]]) -> list[int]:
    """The number of each item's group, where every pair belongs together. Groups count up from 0."""
    parents = list(range(count))

    def root(item: int) -> int:
        while parents[item] != item:
            parents[item] = parents[parents[item]]
            item = parents[item]
        return item

    for first, second in pairs:
        parents[root(first)] = root(second)
    numbers: dict[int, int] = {}
    return [numbers.setdefault(root(item), len(numbers)) for item in range(count)]
