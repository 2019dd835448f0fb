"""Viscous decay, exp(−2νk²t), of ship waves over the time t = R/|v| that they take to reach a point."""

import numpy as np

from shipwave.core.arrays import Floats
from shipwave.core.constants import GRAVITY
from shipwave.field.factors import ShipWaves
from shipwave.field.grid import Grid, Window
from shipwave.field.resolution import highest_wavenumber

_LINEAR_DECAY = 0.2
_RATIO = 1.35


def fill_damped(
    fields: Floats, waves: ShipWaves, grid: Grid, window: Window, time: float, viscosity: float
) -> None:
    """Decay does not separate by wave and point, so blend fields damped for a few ranges; within 0.5 %."""
    nearest, farthest = Window.of(grid).ranges()
    k = highest_wavenumber(grid)
    fastest_decay = 4 * viscosity * k**2 * np.sqrt(k / GRAVITY)
    ranges = [nearest]
    while len(ranges) < 2 or ranges[-1] < farthest:
        following = max(ranges[-1] + _LINEAR_DECAY / fastest_decay, ranges[-1] * _RATIO, farthest / 1000)
        ranges.append(min(following, farthest + 1e-3))
    distance = np.hypot(window.x[None, :], window.y[:, None])
    fields[:], damped = 0, np.empty_like(fields)
    for travelled, hat in zip(ranges, np.eye(len(ranges)), strict=True):
        share = np.interp(distance, ranges, hat).astype("f4")
        if share.any():
            waves.fill(damped, window, time, 2 * viscosity * travelled)
            fields += share * damped
