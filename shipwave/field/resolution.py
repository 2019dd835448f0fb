"""Which waves a grid can hold."""

import numpy as np

from shipwave.core.arrays import Floats
from shipwave.core.smooth import smooth_step
from shipwave.field.grid import Grid, spacing, turned

_FULLY_RESOLVED = 0.7


def resolved_share(grid: Grid, kx: Floats, ky: Floats) -> Floats:
    """1 up to 0.7 of the Nyquist wavenumber along each grid axis, falling smoothly to 0 at it."""
    (along, across), (dx, dy) = turned(kx, ky, -grid.rotation), spacing(grid)
    return _fade(along, dx) * _fade(across, dy)


def highest_wavenumber(grid: Grid) -> float:
    """Beyond this, `resolved_share` is 0 in every direction."""
    dx, dy = spacing(grid)
    return float(np.hypot(np.pi / dx, np.pi / dy))


def _fade(k: Floats, step: float) -> Floats:
    return smooth_step(np.abs(k), np.pi / step, _FULLY_RESOLVED * np.pi / step)
