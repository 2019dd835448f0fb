"""The second of two scales: a facet's brightness averaged over the slopes that the grid does not resolve."""

from collections.abc import Callable

import numpy as np
from scipy import fft, ndimage

from shipwave.core.arrays import Floats

MAX_SLOPE = 1.0
_STEP = 1 / 128
# Room for the unresolved slopes beyond the steepest facet.
_REACH = 2.0


class FacetTable:
    """`brightness(range_slope, across_slope)`, convolved with a Gaussian of the given slope covariance."""

    def __init__(self, brightness: Callable[[Floats, Floats], Floats], covariance: Floats) -> None:
        slopes = np.arange(-_REACH, _REACH, _STEP)
        p, q = (2 * np.pi * frequencies(slopes.size, _STEP) for frequencies in (fft.fftfreq, fft.rfftfreq))
        p = p[:, None]
        smoothing = np.exp(
            -0.5 * (covariance[0, 0] * p**2 + covariance[1, 1] * q**2) - covariance[0, 1] * p * q
        )
        smooth = fft.irfft2(fft.rfft2(brightness(slopes[:, None], slopes[None, :])) * smoothing)
        self._table = np.maximum(smooth, 0).astype(np.float32)

    def __call__(self, range_slope: Floats, across_slope: Floats) -> Floats:
        """A slope beyond MAX_SLOPE, far past breaking, counts as that."""
        places = [(np.clip(s, -MAX_SLOPE, MAX_SLOPE) + _REACH) / _STEP for s in (range_slope, across_slope)]
        return ndimage.map_coordinates(self._table, places, order=1, prefilter=False)
