"""A wetted hull from the side, from below, from the ends and in perspective."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from shipwave.core.arrays import Floats
from shipwave.plot.style import INK, LINE_COLOURS, new_figure, plain

_MAX_FACES = 100_000
_WIDTH = 10.0
_GREY = np.array([0.80, 0.84, 0.88])


def hull_figure(faces: Floats, title: str) -> Figure:
    """`faces` is on (face, corner, axis) and covers both sides, in ship axes."""
    faces = faces[:: -(-len(faces) // _MAX_FACES)]
    length, beam, draft = np.ptp(faces, axis=(0, 1))
    side, plan = (float(np.clip(_WIDTH * size / length, 0.4, 2.6)) for size in (draft, beam))
    figure = new_figure(_WIDTH, side + plan + 4.8)
    panes = figure.subplot_mosaic(
        [["side", "side"], ["plan", "plan"], ["ends", "oblique"]],
        height_ratios=[side + 0.1, plan + 0.1, 2.6],
        width_ratios=[2, 3],
    )
    figure.suptitle(plain(title))
    x, y, z = np.eye(3)
    is_fore = faces[..., 0].mean(axis=1) > 0
    is_port = faces[..., 1].mean(axis=1) > 0

    _draw(panes["side"], faces[~is_port], x, z)
    panes["side"].set(title="From starboard: the bow is on the right", ylabel="z (m)")
    _draw(panes["plan"], faces, x, -y)
    panes["plan"].set(title="From below", xlabel="x (m)", ylabel="to starboard (m)")
    _draw(panes["ends"], faces[is_port & is_fore], y, z)
    _draw(panes["ends"], faces[is_port & ~is_fore], -y, z)
    panes["ends"].set(title="From astern (left) and ahead (right)", xlabel="half-breadth (m)", ylabel="z (m)")
    for name in ("side", "ends"):
        panes[name].axhline(0, color=LINE_COLOURS[0], linewidth=1)

    right = np.array([np.cos(0.9), np.sin(0.9), 0])
    _draw(panes["oblique"], faces, right, np.cos(0.3) * z + np.sin(0.3) * np.cross(right, z))
    panes["oblique"].set_title("From below the starboard bow")
    panes["oblique"].set_axis_off()
    return figure


def _draw(axes: Axes, faces: Floats, right: Floats, up: Floats) -> None:
    """Paint far faces first, lit from the viewer's side."""
    towards = np.cross(right, up)
    faces = faces[np.argsort(faces.mean(axis=1) @ towards)]
    normals = np.cross(faces[:, 2] - faces[:, 0], faces[:, -1] - faces[:, 1])
    light = np.abs(normals @ towards) / (np.linalg.norm(normals, axis=1) + 1e-300)
    colours = (0.72 + 0.4 * light[:, None]) * _GREY
    width = min(0.3, 25 / np.sqrt(len(faces) + 1))
    outlines = list(faces @ np.array([right, up]).T)
    axes.add_collection(PolyCollection(outlines, facecolors=colours, edgecolors=INK, linewidths=width))
    axes.autoscale_view()
    axes.set_aspect("equal", adjustable="datalim")
