"""Print the Debian packages that this machine lacks for the purposes given: meshing, pictures."""

import ctypes
import sys
from pathlib import Path

GMSH_LIBRARIES = {
    "libGLU.so.1": "libglu1-mesa",
    "libGL.so.1": "libgl1",
    "libX11.so.6": "libx11-6",
    "libXcursor.so.1": "libxcursor1",
    "libXext.so.6": "libxext6",
    "libXfixes.so.3": "libxfixes3",
    "libXft.so.2": "libxft2",
    "libXinerama.so.1": "libxinerama1",
    "libXrender.so.1": "libxrender1",
    "libfontconfig.so.1": "libfontconfig1",
    "libgomp.so.1": "libgomp1",
}


def loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def meshing() -> list[str]:
    """What gmsh's wheel links against and does not ship."""
    return [package for library, package in GMSH_LIBRARIES.items() if not loads(library)]


def pictures() -> list[str]:
    """With no display, VTK draws through EGL, which needs a driver behind it, or through OSMesa."""
    if loads("libOSMesa.so.8") or (loads("libEGL.so.1") and has_egl_driver()):
        return []
    return ["libegl1", "libegl-mesa0", "libgl1-mesa-dri"]


def has_egl_driver() -> bool:
    folders = [*Path("/usr").glob("lib*/dri"), *Path("/usr/lib").glob("*/dri")]
    mesa = loads("libEGL_mesa.so.0") and any((folder / "swrast_dri.so").exists() for folder in folders)
    return mesa or loads("libEGL_nvidia.so.0")


if __name__ == "__main__":
    checks = [{"meshing": meshing, "pictures": pictures}[purpose] for purpose in sys.argv[1:]]
    if sys.platform == "linux":
        print(*(package for check in checks for package in check()))
