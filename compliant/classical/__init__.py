"""The classical large-deflection models of leaf springs, each beside the exact elastica."""

from compliant.classical._cantilever import cantilever, fixed_guided
from compliant.classical._cross_spring import cross_spring
from compliant.classical._equilibrium import Equilibrium

__all__ = ["Equilibrium", "cantilever", "cross_spring", "fixed_guided"]
