"""A scene drawn by matplotlib, for machines with no OpenGL."""

from collections.abc import Iterator

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgb
from matplotlib.path import Path
from matplotlib.transforms import IdentityTransform
from PIL import Image

from compliant._arrays import Array
from compliant._plots.scene import OVERSAMPLING, Lines, Scene, View
from compliant._plots.skin import normals
from compliant._plots.style import METAL

_LIGHT = np.array([-0.22, 0.4, 0.89])


def render(scene: Scene) -> Iterator[Image.Image]:
    """The part in each pose, oversampled and with no text."""
    for pose in scene.poses:
        canvas, heights = _canvas(scene.view), _canvas(scene.view)
        points = _projected(scene.view, scene.points(pose))
        triangles, light = _visible(scene, points)
        colours = scene.bar.colours(pose.values / scene.bar.top)[:, :3] if scene.bar else to_rgb(METAL)
        colours = np.broadcast_to(colours, points.shape)[triangles] * light[:, None, None]
        _fill(canvas, points[triangles], colours)

        # The same faces again, as grey as they are near: a depth buffer, by which hidden lines are found.
        far, span = points[:, 2].min(), max(np.ptp(points[:, 2]), 1.0)
        _fill(heights, points[triangles], np.repeat((points[triangles, 2:] - far) / span, 3, axis=-1))
        grey = np.asarray(heights.buffer_rgba())[::-1]
        surface = np.where(grey[..., 3] > 0, far + (grey[..., 0] / 255 - 0.008) * span - 2, -np.inf)
        for lines in scene.lines(pose):
            _stroke(canvas, scene.view, lines, surface)
        part = Image.fromarray(np.asarray(canvas.buffer_rgba()))
        yield Image.alpha_composite(Image.new("RGBA", part.size, "white"), part).convert("RGB")


def _canvas(view: View) -> RendererAgg:
    return RendererAgg(view.size[0] * OVERSAMPLING, view.size[1] * OVERSAMPLING, 72)


def _projected(view: View, points: Array) -> Array:
    """Points in the canvas's pixels: from the left, from the bottom, and towards the viewer."""
    return ((points - view.centre) @ view.axes.T / view.pixel + np.array([*view.size, 0]) / 2) * OVERSAMPLING


def _visible(scene: Scene, points: Array) -> tuple[Array, Array]:
    """The faces that look at the viewer, the hindmost first, and how brightly each is lit."""
    triangles = scene.skin.triangles
    if scene.flat:
        return triangles, np.ones(len(triangles))
    facing = normals(points, triangles)
    # No wall of an extruded part hides its front, though a long face's centre can say otherwise.
    front = normals(scene.points(), triangles)[:, 2] > 0.5
    order = np.lexsort([points[triangles, 2].mean(axis=1), front])
    order = order[facing[order, 2] > 0]
    return triangles[order], np.clip(0.55 + 0.5 * facing[order] @ _LIGHT, 0.55, 1)


def _fill(canvas: RendererAgg, corners: Array, colours: Array) -> None:
    opaque = np.insert(colours, 3, 1.0, axis=-1)
    canvas.draw_gouraud_triangles(canvas.new_gc(), corners[..., :2], opaque, IdentityTransform())


def _stroke(canvas: RendererAgg, view: View, lines: Lines, surface: Array) -> None:
    """Draw the stretches of some lines that are not behind the surface."""
    start, end = _projected(view, lines.points)[lines.segments.T]
    stops = start + np.linspace(0, 1, 9)[:, None, None] * (end - start)
    stretches = np.stack([stops[:-1], stops[1:]], axis=2).reshape(-1, 2, 3)
    x, y, height = stretches.mean(axis=1).T
    shown = stretches[height >= surface[y.astype(int), x.astype(int)], :, :2]
    pen = canvas.new_gc()
    pen.set_foreground(lines.colour)
    pen.set_linewidth(lines.width * OVERSAMPLING)
    pen.set_snap(False)
    for batch in np.array_split(shown, len(shown) // 10_000 + 1):
        path = Path(batch.reshape(-1, 2), np.tile([Path.MOVETO, Path.LINETO], len(batch)))
        canvas.draw_path(pen, path, IdentityTransform())
