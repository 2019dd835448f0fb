"""Where a realisation puts its components. Only their phases depend on the seed."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from shipwave.core.arrays import Floats
from shipwave.sea.system import SHORT_WAVE_OMEGA, WaveSystem, midpoints, running_sum

MEMO_CUT = (0.05, 0.97)
DENSE_SHARE = 0.995
_GOLDEN = (np.sqrt(5) - 1) / 2


class Layout(NamedTuple):
    """Frequency, degrees from the system's heading, and variance, per component."""

    omega: Floats
    offset: Floats
    variance: Floats


@lru_cache(maxsize=32)
def sparse_layout(system: WaveSystem, n_frequencies: int, n_headings: int, whole: bool = False) -> Layout:
    """Bands of equal variance between the memo's cuts, each at its midpoint, times `n_headings`.

    `whole` is for a narrow swell: no cut, and each band at its median.
    """
    shares = np.linspace(*((0.0, 1.0) if whole else MEMO_CUT), n_frequencies + 1)
    omega = system.frequency_below(midpoints(shares)) if whole else midpoints(system.frequency_below(shares))
    below = running_sum(system.variance.T)
    bands = np.diff([np.interp(shares * system.total, system.cumulative, row) for row in below]).T
    if system.cosine_power and n_headings >= 5:
        offset = np.tile(np.linspace(-90, 90, n_headings), (n_frequencies, 1))
        # Dividing out the cosine leaves a constant, unless a current has bent the spread.
        bent = bands / np.cos(np.radians(system.offsets)) ** system.cosine_power
        weight = np.array([np.interp(offset[0], system.offsets, row) for row in bent])
        weight *= np.sin(np.radians(90 - np.abs(offset))) ** system.cosine_power
    else:
        rows, ranks = np.indices((n_frequencies, n_headings))
        offset = _offset_at(system, bands, rows, (ranks + 0.5) / n_headings) * (n_headings > 1)
        weight = np.ones(offset.shape)
    variance = weight / weight.sum(axis=1, keepdims=True) * (np.diff(shares) * system.total)[:, None]
    return Layout(np.repeat(omega, n_headings), offset.ravel(), variance.ravel())


@lru_cache(maxsize=8)
def dense_layout(system: WaveSystem, count: int, long_crested: bool) -> Layout:
    """One narrow band per component, half of them spent on the elevation and half on the slope.

    Headings follow the golden ratio through the spread, so that any few neighbours in frequency cover
    it evenly. A fixed jitter in both keeps the wavenumbers off any lattice, which would repeat in space.
    """
    highest = max(SHORT_WAVE_OMEGA, float(system.frequency_below(DENSE_SHARE)))
    elevation = np.diff(system.cumulative) * (system.omega_edges[:-1] < highest)
    slope = elevation * system.omega**4
    effort = running_sum(elevation / elevation.sum() + slope / slope.sum()) / 2
    jitter = np.random.default_rng(count).random((2, count))
    rank = np.arange(count)
    omega = np.interp((rank + jitter[0]) / count, effort, system.omega_edges)
    variance = np.diff(np.interp(np.linspace(0, 1, count + 1), effort, running_sum(elevation)))
    if long_crested:
        return Layout(omega, np.zeros(count), variance)
    rows = np.searchsorted(system.omega_edges, omega) - 1
    share = (rank * _GOLDEN + jitter[1] / np.sqrt(count)) % 1
    return Layout(omega, _offset_at(system, system.variance, rows, share), variance)


def _offset_at(system: WaveSystem, variance: Floats, rows: Floats, share: Floats) -> Floats:
    """The angle below which lies `share` of the variance in the given rows."""
    below = running_sum(variance)
    below /= np.maximum(below[:, -1:], np.finfo(float).tiny)
    # Laid end to end, the rows make one rising table.
    table = (below + 2 * np.arange(len(below))[:, None]).ravel()
    return np.interp(share + 2 * rows, table, np.tile(system.sector_edges, len(below)))
