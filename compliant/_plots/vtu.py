"""A grid and its fields as a VTU file, for ParaView and pyvista."""

from collections.abc import Mapping
from pathlib import Path

import meshio

from compliant._arrays import Array
from compliant._files import written_whole
from compliant._grid import Grid
from compliant._plots.output import checked_file


def write_vtu(grid: Grid, fields: Mapping[str, Array], file: str | Path) -> Path:
    """Save the undeformed grid, in metres, with fields that have a value or a vector per point."""
    path = checked_file(file, [".vtu"])
    # meshio turns wedges over as it writes them. Turned here too, they keep VTK's positive volume.
    cells = (
        ("triangle", grid.cells) if grid.cells.shape[1] == 3 else ("wedge", grid.cells[:, [0, 2, 1, 3, 5, 4]])
    )
    with written_whole(path) as temporary:
        meshio.write(temporary, meshio.Mesh(grid.points, [cells], point_data=dict(fields)), "vtu")
    return path
