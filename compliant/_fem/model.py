"""The plane-stress, plane-strain and solid models of a part."""

from typing import Any

import numpy as np
from scipy import sparse

from compliant._arrays import Array, as_pairs
from compliant._description.part import Part
from compliant._errors import InputError, caution
from compliant._fem.accuracy import PLANE, SOLID, mesh_part, node_degrees
from compliant._fem.layers import Layers, assemble
from compliant._fem.reader import FieldReader, lame_constant
from compliant._fem.scalar import ScalarMatrices
from compliant._linear.factor import factorise
from compliant._linear.system import (
    DIRECTIONS,
    IN_PLANE,
    OUT_OF_PLANE,
    Discretisation,
    System,
    free_combinations,
)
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
    systems, expansions = zip(
        *(_system(part, model, mesh, scalar, layers) for layers in families), strict=True
    )
    return Discretisation(systems, FieldReader(part, model, mesh, families, expansions))


def _system(part: Part, model: str, mesh: Mesh, scalar: ScalarMatrices, layers: Layers) -> tuple[System, Any]:
    """One family's system, and the matrix that spreads its unknowns over all (node, field) pairs."""
    material, fixed = part._material, fixed_pairs(part, mesh, layers)
    unknown = layers.present & ~fixed
    stiffness = assemble(
        scalar, layers.coupling(lame_constant(material, model), material.shear_modulus), unknown
    )
    inertia = np.zeros((3, 3, len(layers.fields), len(layers.fields)))
    inertia[2, 2] = np.diag(material.density * layers.weights)
    mass = assemble(scalar, inertia, unknown)
    ports = port_columns(part, mesh, layers)

    size = part._outline._size
    motions = layers.rigid_motions(mesh.nodes - mesh.nodes.mean())
    motions *= [1, 1, 1 / size] if layers.family == IN_PLANE else [1, 1 / size, 1 / size]
    rigid = motions[unknown] @ free_combinations(motions[fixed], 1.0)
    expansion = sparse.eye_array(unknown.size, format="csc")[:, unknown.ravel()]
    ties = rigid_ties(part, mesh, layers, unknown)
    if ties is not None:
        stiffness, mass, expansion = ties.T @ stiffness @ ties, ties.T @ mass @ ties, expansion @ ties
        rigid = (
            factorise(ties.T @ ties, np.zeros((ties.shape[1], 0)))(ties.T @ rigid)
            if rigid.size
            else ties.T @ rigid
        )
    return System(layers.family, factorise(stiffness, rigid), mass, expansion.T @ ports, rigid), expansion


def fixed_pairs(part: Part, mesh: Mesh, layers: Layers) -> Array:
    """(nodes, fields)"""
    fixed = np.zeros_like(layers.present)
    for support, edges in zip(part.fixed, part._support_edges, strict=True):
        held = ["xyz"[component] in support.directions for component in layers.fields[:, 0]]
        fixed[mesh.rim_of(edges).ravel()] |= held
    return fixed


def port_columns(part: Part, mesh: Mesh, layers: Layers) -> Array:
    """(nodes · fields, port directions): the least-squares fit of a rigid motion to each face."""
    width = len(DIRECTIONS[layers.family])
    columns = np.zeros((*layers.present.shape, len(part.ports), width))
    for index, (name, edges) in enumerate(part._port_edges.items()):
        rim = mesh.rim_of(edges)
        face, normals = mesh.rim_integrals(rim)
        nodes = np.unique(rim)
        motions = layers.rigid_motions(mesh.nodes[nodes] - part._port_centres[name])
        weighted = np.tensordot(face[nodes][:, nodes].toarray(), motions, 1) * layers.weights[:, None]
        columns[nodes, :, index, :3] = weighted @ np.linalg.inv(
            np.tensordot(motions, weighted, ([0, 1], [0, 1]))
        )
        if layers.family == IN_PLANE:
            columns[:, :2, index, 3] = -part.depth * as_pairs(normals)
    return columns.reshape(layers.present.size, -1)


def rigid_ties(part: Part, mesh: Mesh, layers: Layers, unknown: Array) -> Any:
    """The unknowns in terms of the untied ones and three for each rigid port; None without such ports."""
    tied, bodies = np.zeros(len(mesh.nodes), bool), []
    for name, edges in part._port_edges.items():
        if part.ports[name].rigid:
            face = np.isin(np.arange(len(mesh.nodes)), mesh.rim_of(edges))
            if (face & tied).any() or (unknown != layers.present)[face].any():
                raise InputError(
                    f"The rigid port {name!r} touches a support or another rigid port. Leave a gap between them."
                )
            tied |= face
            bodies.append(
                (layers.rigid_motions(mesh.nodes - part._port_centres[name]) * face[:, None, None])[unknown]
            )
    if not bodies:
        return None
    untied = sparse.eye_array(int(unknown.sum()), format="csc")[:, (unknown & ~tied[:, None])[unknown]]
    return sparse.hstack([untied, *map(sparse.csc_array, bodies)], format="csc")
