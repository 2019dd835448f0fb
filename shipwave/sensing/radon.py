"""Sums of a picture along straight lines."""

import finufft
import numpy as np
from scipy import fft

from shipwave.core.arrays import Floats
from shipwave.field.grid import Grid, spacing

_LEAST_ANGLES = 180


class Radon:
    """The Radon transform, by the projection-slice theorem, on (angle, offset).

    A line's normal is `angles` radians from the grid's x; `offsets` are metres from the middle pixel.
    """

    def __init__(self, grid: Grid) -> None:
        (rows, columns), (dx, dy) = grid.shape, spacing(grid)
        step = max(dx, dy)
        count = fft.next_fast_len(int(np.hypot(columns * dx, rows * dy) / step) + 2, real=True)
        self.angles = np.linspace(0, np.pi, max(_LEAST_ANGLES, count // 2), endpoint=False)
        self.offsets = fft.fftfreq(count, 1 / (count * step))
        k = 2 * np.pi * fft.rfftfreq(count, step)
        self._phases = [
            np.outer(turn(self.angles), k * side).astype(np.float32).ravel()
            for turn, side in ((np.sin, dy), (np.cos, dx))
        ]
        self._scale = dx * dy / step

    def __call__(self, picture: Floats) -> Floats:
        slices = finufft.nufft2d2(*self._phases, picture.astype(np.complex64), eps=1e-3, isign=-1, nthreads=1)
        return fft.irfft(slices.reshape(self.angles.size, -1), self.offsets.size) * self._scale
