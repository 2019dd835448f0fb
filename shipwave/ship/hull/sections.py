"""Cross-sections of a heap of triangles, found by casting rays at it.

A point is inside the hull if the surface hides it from the side and from below. That needs no normals and
no connections, so reversed faces, cracks, doubled skins, decks and bulkheads do no harm.
"""

from dataclasses import dataclass

import numpy as np

from shipwave.core.arrays import Flags, Floats

# Shares of the section's depth, close together at the bottom, where it is nearly flat.
_LEVELS = np.cos(np.linspace(0, np.pi / 2, 160)).clip(0, 1 - 1e-6)
_ACROSS = (np.arange(128) + 0.5) / 128


@dataclass(frozen=True)
class HalfSection:
    """The port half of a wetted section. `outline` is rows of (y, z), from the keel up."""

    outline: Floats
    area: float
    enclosed_water: float
    """The area inside the outline that is water, such as that between two hulls."""
    waterline: float
    waterline_gap: float
    """How much of the half-breadth `waterline` is water."""
    unbacked: float
    """The length of the outline along which the file has no surface."""


def below_water(triangles: Floats) -> Floats:
    """The parts of the triangles below z = 0. A lid that lies in that plane is dropped."""
    depth = -triangles[..., 2].min()
    triangles = triangles[triangles[..., 2].min(axis=1) < -1e-6 * depth]
    order = np.argsort(triangles[..., 2], axis=1)
    low, middle, high = np.moveaxis(np.take_along_axis(triangles, order[..., None], axis=1), 1, 0)

    def crossing(wet: Floats, dry: Floats) -> Floats:
        return (wet + (dry - wet) * (wet[:, 2:] / (wet[:, 2:] - dry[:, 2:]))) * [1, 1, 0]

    tip, foot = middle[:, 2] > 0, (middle[:, 2] <= 0) & (high[:, 2] > 0)
    far, near = crossing(low[foot], high[foot]), crossing(middle[foot], high[foot])
    return np.concatenate(
        [
            triangles[high[:, 2] <= 0],
            np.stack([low[tip], crossing(low[tip], middle[tip]), crossing(low[tip], high[tip])], axis=1),
            np.stack([low[foot], middle[foot], near], axis=1),
            np.stack([low[foot], near, far], axis=1),
        ]
    )


class Slicer:
    """Cuts triangles with planes of constant x."""

    def __init__(self, triangles: Floats) -> None:
        order = np.argsort(triangles[..., 0], axis=1)
        self._triangles = np.take_along_axis(triangles, order[..., None], axis=1)
        self._aft, self._fore = self._triangles[:, 0, 0].copy(), self._triangles[:, 2, 0].copy()
        self.low, self.high = triangles.min(axis=(0, 1)), triangles.max(axis=(0, 1))
        self.size = self.high - self.low

    def stations(self, count: int, first: float = 0.0, last: float = 1.0) -> Floats:
        """Evenly spaced x between two shares of the length, but off the round values where patches meet."""
        return self.low[0] + self.size[0] * (first + (last - first) * (np.arange(count) + 0.5003) / count)

    def segments(self, x: float) -> Floats:
        """The cut, as (n, 2 ends, y and z)."""
        cut = self._triangles[(self._aft <= x) & (x < self._fore)]
        aft, middle, fore = cut[:, 0], cut[:, 1], cut[:, 2]
        behind = (x < middle[:, :1]).reshape(-1, 1)

        def between(start: Floats, end: Floats) -> Floats:
            return start[:, 1:] + (end - start)[:, 1:] * (x - start[:, :1]) / (end - start)[:, :1]

        short = between(np.where(behind, aft, middle), np.where(behind, middle, fore))
        return np.stack([between(aft, fore), short], axis=1)

    def sides(self, stations: int) -> tuple[Floats, Floats]:
        """The least and the greatest y, each on (station, height); NaN where there is no hull."""
        heights = self.low[2] + self.size[2] * _ACROSS
        least, most = np.empty((2, stations, len(heights)))
        for row, x in enumerate(self.stations(stations)):
            hits = _hits(self.segments(x), 1, heights)
            least[row] = np.fmin.reduce(hits, axis=1, initial=np.nan)
            most[row] = np.fmax.reduce(hits, axis=1, initial=np.nan)
        return least, most

    def half_section(self, x: float, side: int = 1) -> HalfSection | None:
        """To port, or for `side` −1 to starboard, mirrored. None where the hull has no breadth."""
        segments = self.segments(x) * [side, 1]
        thin = 1e-4 * self.size[1]
        segments = segments[segments[..., 0].max(axis=1) > thin]
        # The top ray keeps clear of the surface, where patches end and meshes are often ragged.
        top = -1.5e-3 * self.size[2]
        keel = _keel(segments) if len(segments) else 0.0
        if keel > 1.01 * top:
            return None
        z = top + (keel - top) * _LEVELS
        crossings = _hits(segments, 1, z)
        y = _without_spikes(np.fmax.reduce(crossings, axis=1, initial=0))
        y[y <= thin] = 0
        if not y.any():
            return None
        z[-1] = 0

        across = y.max() * _ACROSS
        floor = np.fmin.reduce(_hits(segments, 0, across), axis=1, initial=np.inf)
        # With nothing below it, a point is in the open sea if the walls outboard of it come in pairs.
        is_sea = np.isinf(floor) & ((crossings[-1] > across[:, None]).sum(axis=1) % 2 == 0)
        floor = _without_spikes(np.where(is_sea, 0, np.where(np.isinf(floor), z[0], floor)))
        is_water = (across < y[:, None]) & (z[:, None] < floor - 1e-3 * self.size[2])
        step = y.max() / len(across)
        water = np.trapezoid(is_water.sum(axis=1) * step, z)

        # A tunnel inboard of the deepest point, as between twin skegs, is followed; other water is filled.
        inboard = across < y[0]
        bottom = np.column_stack([across, floor])[inboard & (floor < 0)]
        start = [0, bottom[0, 1] if len(bottom) else z[0]]
        outline = _off_centreline(np.vstack([start, bottom, np.column_stack([y, z])]))
        area = float(np.trapezoid(y, z) - water)
        return HalfSection(
            outline,
            area,
            float(np.trapezoid(outline[:, 0], outline[:, 1])) - area,
            float(y[-1]),
            float((floor[across < y[-1]] == 0).sum() * step),
            _unbacked(outline, segments, 0.02 * max(y.max(), -z[0])),
        )


def _keel(segments: Floats) -> float:
    """The depth of the port side alone, though its segments may reach across the centreline."""
    on_centreline = np.fmin.reduce(_hits(segments, 0, np.zeros(1))[0], initial=0)
    return float(min(on_centreline, segments[..., 1][segments[..., 0] >= 0].min()))


def _hits(segments: Floats, axis: int, values: Floats) -> Floats:
    """The other coordinate where each segment has each of `values` on `axis`: (values, segments), or NaN."""
    start, end = segments[:, 0], segments[:, 1]
    spans: Flags = (start[:, axis] <= values[:, None]) != (end[:, axis] <= values[:, None])
    rows, columns = np.nonzero(spans)
    start, end = start[columns], end[columns]
    share = (values[rows] - start[:, axis]) / (end - start)[:, axis]
    hits = np.full(spans.shape, np.nan)
    hits[rows, columns] = start[:, 1 - axis] + share * (end - start)[:, 1 - axis]
    return hits


def _without_spikes(values: Floats) -> Floats:
    """A lone ray that slips through a crack is outvoted by its neighbours."""
    before, own, after = values[:-2], values[1:-1], values[2:]
    return np.concatenate(
        [values[:1], own.clip(np.minimum(before, after), np.maximum(before, after)), values[-1:]]
    )


def _off_centreline(outline: Floats) -> Floats:
    wide = np.flatnonzero(outline[:, 0] > 0)
    return outline[wide[0] - 1 : wide[-1] + 2]


def _unbacked(outline: Floats, segments: Floats, tolerance: float) -> float:
    """A hole makes the outline jump or run level, so only those steps are held against the surface."""
    points = outline @ [1, 1j]
    lengths = np.abs(np.diff(points))
    flat = (outline[1:, 1] == outline[:-1, 1]) & (lengths > 0)
    tried = (lengths > 2 * tolerance) | flat
    middles = (points[1:] + points[:-1])[tried, None] / 2
    start, end = (segments @ [1, 1j]).T
    along = end - start
    share = (((middles - start) * along.conj()).real / (np.abs(along) ** 2 + 1e-300)).clip(0, 1)
    distances = np.abs(start + share * along - middles).min(axis=1)
    return float(lengths[tried][distances > tolerance].sum())
