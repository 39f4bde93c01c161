"""Drawings and solids in and out."""

from compliant._export.cutting import check_cutting
from compliant._export.export import export
from compliant._import.dxf import read_dxf
from compliant._import.parts import read_part

__all__ = ["check_cutting", "export", "read_dxf", "read_part"]
