"""The plane-stress, plane-strain and solid models of a part."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import linalg

from compliant._arrays import Array
from compliant._description.part import Part
from compliant._errors import InputError, caution
from compliant._fem.accuracy import PLANE, SOLID, mesh_part, node_degrees
from compliant._fem.cholesky import Cholesky, Plan
from compliant._fem.faces import fixed_pairs, port_columns, warping
from compliant._fem.layers import Layers
from compliant._fem.reader import FieldReader, lame_constant
from compliant._fem.scalar import ScalarMatrices
from compliant._linear.system import (
    IN_PLANE,
    OUT_OF_PLANE,
    Discretisation,
    System,
    anchors,
    free_combinations,
)
from compliant._machine import check_memory
from compliant._mesh.curved import Mesh

MOST_UNKNOWNS = 1_500_000


def discretise(part: Part, model: str, level: int, modes: int) -> Discretisation:
    solid = model == "solid"
    settings = (SOLID if solid else PLANE)[level]
    mesh = mesh_part(part, settings, modes)
    degrees = node_degrees(mesh, part.depth, settings)
    unknowns = int((3 * (degrees + 1)).sum()) if solid else 2 * len(degrees)
    if unknowns > MOST_UNKNOWNS:
        raise InputError(
            f"The {model} model needs {unknowns:,} unknowns, and the limit is {MOST_UNKNOWNS:,}. "
            'Use accuracy="coarse", a plane model, or fewer fine features.'
        )
    if model != "plane-stress" and part._material.poisson_ratio > 0.47:
        caution("Above a poisson_ratio of 0.47 the elements grow too stiff. Check with estimate_error=True.")
    scalar = ScalarMatrices.of(mesh)
    families = [Layers(family, part.depth, degrees) for family in (IN_PLANE, OUT_OF_PLANE)[: 1 + solid]]
    plan = Plan(mesh.elements, families[0].present.sum(axis=1), scalar)
    check_memory(8 * plan.entries * (len(families) + 0.5) + 8 * unknowns * (8 * len(part.ports) + 20 * modes))
    masks = [layers.present & ~fixed_pairs(part, mesh, layers) for layers in families]
    systems = [_system(part, model, mesh, scalar, plan, *pair) for pair in zip(families, masks, strict=True)]
    return Discretisation(systems, FieldReader(part, model, mesh, families, masks))


def _system(
    part: Part, model: str, mesh: Mesh, scalar: ScalarMatrices, plan: Plan, layers: Layers, unknown: Array
) -> System:
    material, size = part._material, part._outline._size
    motions = layers.rigid_motions(mesh.nodes - mesh.nodes.mean())
    motions *= [1, 1, 1 / size] if layers.family == IN_PLANE else [1, 1 / size, 1 / size]
    rigid = motions[unknown] @ free_combinations(motions[layers.present & ~unknown], 1.0)
    coupling = layers.coupling(lame_constant(material, model), material.shear_modulus)
    solve: Callable[[Array], Array] = Cholesky(plan, coupling, unknown, anchors(rigid))
    if any(port.rigid for port in part.ports.values()):
        solve = _tied(solve, warping(part, mesh, layers, unknown))
    mass = scalar.mass(material.density * layers.weights, unknown)
    return System(layers.family, solve, mass, port_columns(part, mesh, layers, unknown), rigid)


def _tied(solve: Callable[[Array], Array], forbidden: Any) -> Callable[[Array], Array]:
    """A solver whose displacements have no part along some sparse columns."""
    chunks = [forbidden[:, first : first + 64] for first in range(0, forbidden.shape[1], 64)]
    factor = linalg.lu_factor(np.hstack([forbidden.T @ solve(chunk.toarray()) for chunk in chunks]))

    def tied(loads: Array) -> Array:
        motion = solve(loads)
        return motion - solve(forbidden @ linalg.lu_solve(factor, forbidden.T @ motion))

    return tied
