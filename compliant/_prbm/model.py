"""The pseudo-rigid-body model for small motion: the linkage's springs and masses on its free motions."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from compliant._arrays import Array, as_pairs
from compliant._description.mechanism import Mechanism
from compliant._description.pieces import Link
from compliant._description.sketch import sketch
from compliant._errors import caution
from compliant._grid import Grid
from compliant._linear.system import IN_PLANE, Deformation, Discretisation, System, free_combinations
from compliant._linkage.model import GROUND
from compliant._prbm.linkage import RigidModel, rigid_model

MOST_NEGLECTED = 0.1
"""The share of compliance that rigid links and ideal pins may leave out without a warning."""


def discretise(mechanism: Mechanism) -> Discretisation:
    model = rigid_model(mechanism)
    assembly = model.assembly
    scales = assembly.masses**-0.5
    jacobian = assembly.jacobian * scales
    free = scales[:, None] * free_combinations(jacobian, abs(jacobian).max(initial=0))
    turns = assembly.relative_motions[:, 2] @ free
    springs = np.array([joint.stiffness for joint in assembly.joints])
    roots, modes = np.zeros(free.shape[1]), np.eye(free.shape[1])
    if turns.size:
        _, values, modes = np.linalg.svd(springs[:, None] ** 0.5 * turns)
        roots[: len(values)] = values
    elastic = roots > 1e-11 * springs.max(initial=0) ** 0.5 * scales[2::3].max(initial=0)
    if not elastic.any():
        caution("With rigid links and ideal pins this mechanism cannot flex at all. Use another model.")
    _check_links(model)
    flexibility = np.diag(elastic / np.where(elastic, roots, 1) ** 2)
    basis, loads, unit = free @ modes.T, _port_columns(model), np.eye(len(roots))
    system = System(IN_PLANE, flexibility.__matmul__, np.asarray, basis.T @ loads, unit[:, ~elastic])
    return Discretisation([system], RigidReader(model, basis, loads))


def _port_columns(model: RigidModel) -> Array:
    """(coordinates, port directions)"""
    mechanism = model.mechanism
    points, pieces, shares = mechanism._port_samples
    rows = model.assembly.carried(model.bodies_at(pieces, points), points)[:, :2]
    return rows.reshape(2 * len(points), rows.shape[-1]).T @ shares


def _check_links(model: RigidModel) -> None:
    """Caution where a link, bent over its whole length, would give about as much as its hinge."""
    mechanism = model.mechanism
    for joint, sides in zip(model.assembly.joints, mechanism._sides.values(), strict=False):
        for side in sides:
            link = mechanism.pieces[side]
            if isinstance(link, Link) and model.halves[side, 0] != GROUND:
                length = abs(complex(*link.end) - complex(*link.start))
                section = mechanism.depth * (link._shares[0][0] / length) ** 3 / 12
                share = joint.stiffness * length / (3 * mechanism._material.youngs_modulus * section)
                if share > MOST_NEGLECTED:
                    caution(
                        f"The PRBM takes link {link.name!r} as rigid, but it bends {share:.0%} as much as "
                        f"hinge {joint.name!r}. Use another model."
                    )
                    return


@dataclass(frozen=True, eq=False)
class RigidReader:
    model: RigidModel
    basis: Array
    """Takes the system's vectors to the linkage's coordinates."""
    port_columns: Array

    def check(self, deformation: Deformation) -> None:
        forces = self._hinge_forces(deformation)
        bending = (forces[:, 2] ** 2 / self._springs[: len(forces)]).sum()
        neglected = (forces[:, :2] ** 2 * self._pin_compliances).sum()
        if neglected > MOST_NEGLECTED * bending:
            caution(
                "The PRBM leaves out the stretch and shear of hinges, which under this load would hold "
                f"{neglected / (neglected + bending):.0%} of the strain energy. Trust another model more."
            )

    def peak_stress(self, deformation: Deformation) -> tuple[float, complex]:
        stresses = self._stresses(deformation)
        if not len(stresses):
            return 0.0, 0j
        return float(stresses.max()), self.model.assembly.joints[int(stresses.argmax())].at

    def hinge_motions(self, deformation: Deformation) -> Array:
        motions = self.model.assembly.relative_motions @ (self.basis @ deformation.vectors[0])
        return motions[: len(self.model.mechanism._hinges)] * [0, 0, 1]

    def grid(self, deformation: Deformation) -> Grid:
        mechanism = self.model.mechanism
        points, pieces, cells, edges = sketch(mechanism)
        rows = self.model.assembly.carried(self.model.bodies_at(pieces, points), points)
        stress = np.zeros(len(mechanism.pieces))
        stress[list(mechanism._hinges)] = self._stresses(deformation)
        motion = rows @ (self.basis @ deformation.vectors[0]) * [1, 1, 0]
        return Grid(np.pad(as_pairs(points), ((0, 0), (0, 1))), cells, edges, motion, stress[pieces])

    @cached_property
    def _springs(self) -> Array:
        return np.array([joint.stiffness for joint in self.model.assembly.joints])

    @cached_property
    def _pin_compliances(self) -> Array:
        """(hinges, 2): along and across each."""
        mechanism = self.model.mechanism
        matrices = [
            h.contour._centre_compliance(mechanism._material, mechanism.depth)
            for h in mechanism._hinges.values()
        ]
        return np.array(matrices).reshape(-1, 9)[:, [0, 4]]

    @cached_property
    def _reactions(self) -> Array:
        """Takes unbalanced loads to the constraints' forces; the smallest, where they are redundant."""
        scales = self.model.assembly.masses**-0.5
        return np.linalg.pinv((self.model.assembly.jacobian * scales).T, 1e-9) * scales

    def _hinge_forces(self, deformation: Deformation) -> Array:
        """(hinges, 3): the force along and across each hinge, and its moment."""
        turns = self.model.assembly.relative_motions[:, 2]
        moments = self._springs * (turns @ (self.basis @ deformation.vectors[0]))
        axes = np.array([hinge._axis for hinge in self.model.mechanism._hinges.values()])
        pins = (self._reactions @ (self.port_columns @ deformation.loads - moments @ turns))[: 2 * len(axes)]
        forces = (pins[0::2] + 1j * pins[1::2]) / axes
        return np.array([forces.real, forces.imag, moments[: len(axes)]]).T

    def _stresses(self, deformation: Deformation) -> Array:
        mechanism = self.model.mechanism
        pairs = zip(mechanism._hinges.values(), self._hinge_forces(deformation).tolist(), strict=True)
        return np.array(
            [h.contour.peak_stress(mechanism.depth, axial=n, shear=v, moment=m) for h, (n, v, m) in pairs]
        )
