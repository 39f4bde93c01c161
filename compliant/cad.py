"""Drawings and solids in and out."""

from compliant._export.cutting import check_cutting
from compliant._export.export import export
from compliant._import.dxf import read_dxf
from compliant._read import read_part
from compliant._results.preview import preview

__all__ = ["check_cutting", "export", "preview", "read_dxf", "read_part"]
