"""Where a realisation puts its components. Only their phases depend on the seed."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from shipwave.core.arrays import Floats
from shipwave.sea.system import SHORT_WAVE_OMEGA, WaveSystem, midpoints, running_sum

MEMO_CUT = (0.05, 0.97)
DENSE_SHARE = 0.995
_STEPS = 32
_GOLDEN = (np.sqrt(5) - 1) / 2


class Layout(NamedTuple):
    """Frequency, degrees from the system's heading, and variance, per component."""

    omega: Floats
    offset: Floats
    variance: Floats
    cells: Floats | None = None
    """Dense layouts only: lowest and highest frequency, then offset, of the patch that each stands for."""


@lru_cache(maxsize=32)
def sparse_layout(system: WaveSystem, n_frequencies: int, n_headings: int, whole: bool = False) -> Layout:
    """Bands of equal variance between the memo's cuts, each at its midpoint, times `n_headings`.

    `whole` is for swells and files, which may be narrow or have gaps: no cut, and each band at its median.
    """
    shares = np.linspace(*((0.0, 1.0) if whole else MEMO_CUT), n_frequencies + 1)
    omega = system.frequency_below(midpoints(shares)) if whole else midpoints(system.frequency_below(shares))
    below = running_sum(system.variance.T)
    bands = np.diff([np.interp(shares * system.total, system.cumulative, row) for row in below]).T
    weight = _even_weights(system, bands, n_headings)
    if weight is not None:
        offset = np.tile(np.linspace(-90, 90, n_headings), (n_frequencies, 1))
    else:
        # Sectors of equal variance, each at its own mean direction.
        rows, sectors, steps = np.indices((n_frequencies, n_headings, _STEPS))
        within = _offset_at(system, bands, rows, (sectors + (steps + 0.5) / _STEPS) / n_headings)
        offset = np.angle(np.exp(1j * np.radians(within)).sum(axis=2), deg=True) * (n_headings > 1)
        weight = np.ones(offset.shape)
    variance = weight / weight.sum(axis=1, keepdims=True) * (np.diff(shares) * system.total)[:, None]
    return Layout(np.repeat(omega, n_headings), offset.ravel(), variance.ravel())


def _even_weights(system: WaveSystem, bands: Floats, n_headings: int) -> Floats | None:
    """Each band's spread at the memo's even headings from −90° to 90°, or None where they would miss it."""
    if not system.cosine_power or n_headings < 5:
        return None
    offset = np.linspace(-90, 90, n_headings)
    # Dividing out the cosine leaves a constant, unless a current has bent the spread.
    bent = bands / np.cos(np.radians(system.offsets)) ** system.cosine_power
    weight = np.array([np.interp(offset, system.offsets, row) for row in bent])
    weight *= np.sin(np.radians(90 - np.abs(offset))) ** system.cosine_power
    caught = weight.sum(axis=1) / (n_headings - 1) / bands.mean(axis=1)
    return weight if np.abs(caught - 1).max() < 0.1 else None


@lru_cache(maxsize=8)
def dense_layout(system: WaveSystem, n_frequencies: int, n_headings: int) -> Layout:
    """Bands times sectors, with the bands spent half on the elevation and half on the slope.

    Each component has a slice of its band to itself. The slices take their sectors by the golden ratio,
    so that any few neighbours in frequency cover the spread evenly. A fixed jitter within slice and
    sector keeps the wavenumbers off any lattice, which would repeat in space.
    """
    highest = max(SHORT_WAVE_OMEGA, float(system.frequency_below(DENSE_SHARE)))
    elevation = np.diff(system.cumulative) * (system.omega_edges[:-1] < highest)
    slope = elevation * system.omega**4
    effort = running_sum(elevation / elevation.sum() + slope / slope.sum()) / 2
    count = n_frequencies * n_headings
    rank, jitter = np.arange(count), np.random.default_rng(count).random((2, count))

    def frequency(slices: Floats) -> Floats:
        # Off the very ends, where empty cells would count too.
        return np.interp(np.clip(slices / count, 1e-12, 1 - 1e-12), effort, system.omega_edges)

    omega = frequency(rank + jitter[0])
    variance = np.diff(np.interp(np.linspace(0, 1, count + 1), effort, running_sum(elevation)))
    sector = (rank * _GOLDEN % 1).reshape(n_frequencies, n_headings).argsort().argsort().ravel()
    share = np.clip((sector + np.array([jitter[1], 0 * rank, 0 * rank + 1])) / n_headings, 1e-9, 1 - 1e-9)
    rows = np.searchsorted(system.omega_edges, omega) - 1
    offset, *sides = _offset_at(system, system.variance, rows, share) * (n_headings > 1)
    first = rank // n_headings * n_headings
    return Layout(
        omega, offset, variance, np.array([frequency(first), frequency(first + n_headings), *sides])
    )


def _offset_at(system: WaveSystem, variance: Floats, rows: Floats, share: Floats) -> Floats:
    """The angle below which lies `share` of the variance in the given rows."""
    below = running_sum(variance)
    below /= np.maximum(below[:, -1:], np.finfo(float).tiny)
    # Laid end to end, the rows make one rising table.
    table = (below + 2 * np.arange(len(below))[:, None]).ravel()
    return np.interp(share + 2 * rows, table, np.tile(system.sector_edges, len(below)))
