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
_SWELL_HEADINGS = 3


def sea_from_settings(
    settings: Mapping[str, Any], *, dense: bool = False, table: TabulatedSpectrum | None = None
) -> Sea:
    """The sea of parsed SEA_OPTIONS. `dense` changes the default counts to those of a dense sea.

    `table` is the file that `spectrum` names, already read, for a worker that cannot reach it.
    """
    read = Reading(settings)
    conditions = read_conditions(read, table)
    parts = [conditions.waves]
    count = len(conditions.waves.omega)
    if conditions.random or conditions.swell:
        n_frequencies, n_headings = _counts(read, conditions, dense)
        count, seed = n_frequencies * n_headings, read("seed")
        if conditions.sea:
            system, heading = conditions.sea
            if count >= DENSE_FROM:
                _check_short_waves(system, read)
                layout = dense_layout(system, count, n_headings == 1)
            else:
                layout = sparse_layout(system, n_frequencies, n_headings)
            parts.append(_with_phases(layout, heading, seed))
        if conditions.swell:
            system, heading = conditions.swell
            if count >= DENSE_FROM:
                layout = dense_layout(system, max(count // 10, 100), n_headings == 1)
            else:
                layout = sparse_layout(system, n_frequencies, min(n_headings, _SWELL_HEADINGS), True)
            # Its own stream of phases leaves the wind sea as it was without the swell.
            parts.append(_with_phases(layout, heading, np.random.SeedSequence(seed, spawn_key=(1,))))
    waves = Waves(*map(np.concatenate, zip(*parts, strict=True)))
    return Sea._realised(waves, conditions, read.finish(conditions.description), count >= DENSE_FROM)


def _counts(read: Reading, conditions: Conditions, dense: bool) -> tuple[int, int]:
    if conditions.sea and len(conditions.sea.system.offsets) == 1 and not conditions.swell:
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
            f"The spectrum ends at waves {shortest:.3g} m long, but a dense sea should reach 2 m: without the "
            "slopes of short waves, a wake is too easy to see. Give tail to continue it as ω⁻⁵."
        )


def _with_phases(layout: Layout, heading: float, seed: int | np.random.SeedSequence) -> Waves:
    phase = 2 * np.pi * np.random.default_rng(seed).random(len(layout.omega))
    return Waves(layout.omega, heading + layout.offset, np.sqrt(2 * layout.variance) * np.exp(1j * phase))
