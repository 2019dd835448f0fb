"""From settings to a realisation of the sea."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from shipwave.core.constants import GRAVITY
from shipwave.core.errors import check_integer, warn
from shipwave.options.sea import DEFAULTS, DENSE_FROM, MAX_COMPONENTS
from shipwave.sea.conditions import Conditions, Waves, read_conditions
from shipwave.sea.layout import Layout, dense_layout, sparse_layout
from shipwave.sea.reading import Reading
from shipwave.sea.sea import Sea
from shipwave.sea.spectrum import TabulatedSpectrum
from shipwave.sea.system import WaveSystem

_DENSE_DEFAULT = 10_000


def sea_from_settings(
    settings: Mapping[str, Any], *, dense: bool = False, table: TabulatedSpectrum | None = None
) -> Sea:
    """The sea of parsed SEA_OPTIONS. `dense` changes the default counts to those of a dense sea.

    `table` is the file that `spectrum` names, already read, for a worker that cannot reach it.
    """
    read = Reading(settings)
    conditions = read_conditions(read, table)
    given = conditions.waves
    parts, cells = [given], [np.repeat([given.omega, given.heading], 2, axis=0)]
    dense_sea = len(given.omega) >= DENSE_FROM
    if conditions.random or conditions.swell:
        n_frequencies, n_headings = _counts(read, conditions, dense)
        dense_sea, seed = n_frequencies * n_headings >= DENSE_FROM, read("seed")
        if dense_sea and conditions.sea:
            _check_short_waves(conditions.sea.system, read)
        for directed in conditions.systems:
            is_swell = directed is conditions.swell
            layout = _layout(directed.system, n_frequencies, n_headings, is_swell, conditions.measured)
            # A stream of phases of its own leaves the wind sea as it was without the swell.
            stream = np.random.SeedSequence(seed, spawn_key=(1,) if is_swell else ())
            phase = 2 * np.pi * np.random.default_rng(stream).random(len(layout.omega))
            amplitude = np.sqrt(2 * layout.variance) * np.exp(1j * phase)
            parts.append(Waves(layout.omega, directed.heading + layout.offset, amplitude))
            if layout.cells is not None:
                cells.append(layout.cells + directed.heading * np.array([[0], [0], [1], [1]]))
    waves = Waves(*map(np.concatenate, zip(*parts, strict=True)))
    sea = Sea._realised(waves, conditions, read.finish(conditions.description), dense_sea)
    if len(cells) > 1:
        sea._cells = np.hstack(cells)
    return sea


def _layout(
    system: WaveSystem, n_frequencies: int, n_headings: int, is_swell: bool, measured: bool
) -> Layout:
    """A swell is narrow, and needs fewer components than the wind sea."""
    dense = n_frequencies * n_headings >= DENSE_FROM
    if system.long_crested:
        n_frequencies, n_headings = n_frequencies * (n_headings if dense else 1), 1
    if not dense:
        n_headings = min(n_headings, 3) if is_swell else n_headings
        return sparse_layout(system, n_frequencies, n_headings, is_swell or measured)
    if is_swell:
        return dense_layout(system, min(n_frequencies, 100), min(n_headings, 10))
    return dense_layout(system, n_frequencies, n_headings)


def _counts(read: Reading, conditions: Conditions, dense: bool) -> tuple[int, int]:
    if conditions.sea and conditions.sea.system.long_crested and not conditions.swell:
        n_headings = 1
    else:
        n_headings = read("n_headings", math.isqrt(_DENSE_DEFAULT) if dense else DEFAULTS["n_headings"])
    n_frequencies = read(
        "n_frequencies", math.ceil(_DENSE_DEFAULT / n_headings) if dense else DEFAULTS["n_frequencies"]
    )
    check_integer("n_frequencies × n_headings", n_frequencies * n_headings, 1, MAX_COMPONENTS, "Use fewer.")
    return n_frequencies, n_headings


def _check_short_waves(system: WaveSystem, read: Reading) -> None:
    shortest = 2 * math.pi * GRAVITY / system.omega_edges[-1] ** 2
    if shortest > 2 and not read.given("tail"):
        warn(
            f"The spectrum ends at waves {shortest:.3g} m long, but a dense sea should reach 2 m: without "
            "the slopes of short waves, a wake is too easy to see. Give tail to continue it as ω⁻⁵."
        )
