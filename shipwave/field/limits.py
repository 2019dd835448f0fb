"""What each model does to a sea beyond its limits: facts for the result, and warnings for the user."""

from collections.abc import Sequence

import numpy as np

from shipwave.core.arrays import Complexes
from shipwave.core.constants import GRAVITY
from shipwave.core.errors import warn
from shipwave.field.components import Components
from shipwave.field.grekas import wave_frequencies
from shipwave.field.grid import Grid, spacing
from shipwave.field.resolution import resolved_share

_NOTABLE_LOSS = 0.05
_NOTABLE_RESONANCE = 0.5
_RESONANT_BAND = 0.02
_REMEDY = "Use three points or more to a wavelength."


def check_cap(components: Components, kinds: Sequence[str], speed: float, nu_max: float) -> dict[str, int]:
    frequencies = wave_frequencies(components, speed)
    capped = {kind: int((speed * frequencies[kind] / GRAVITY > nu_max).sum()) for kind in kinds}
    count, total = sum(capped.values()), len(components.omega) * len(kinds)
    if count:
        shares = " and ".join(f"{number:,} {kind}" for kind, number in capped.items())
        warn(
            f"The cap nu_max = {nu_max:g} changed {count:,} of {total:,} waves ({shares}), so the result "
            "depends on it. Model exact needs no cap."
        )
    return {"capped_waves": count, "total_waves": total}


def check_exact(components: Components, amplitude: Complexes, grid: Grid, speed: float) -> dict[str, float]:
    k, beta = components.omega**2 / GRAVITY, np.radians(components.heading)
    shares = np.abs(amplitude) ** 2 / np.sum(np.abs(amplitude) ** 2)
    unresolved = float(shares @ (1 - resolved_share(grid, k * np.cos(beta), k * np.sin(beta)) ** 2))
    nu = speed * wave_frequencies(components, speed)["radiation"] / GRAVITY
    resonant = float(shares @ (np.abs(nu - 0.25) < _RESONANT_BAND))
    if unresolved > _NOTABLE_LOSS:
        warn(
            f"{100 * unresolved:.0f} % of the sea's variance is in waves too short for a grid spacing of "
            f"{max(spacing(grid)):.3g} m, so most ship waves that it makes are faded out. {_REMEDY}"
        )
    if resonant > _NOTABLE_RESONANCE:
        warn(
            f"{100 * resonant:.0f} % of the sea's variance meets the ship within {_RESONANT_BAND} of ν = ¼, "
            "where linear theory resonates. Waves that leave the ship at under a tenth of its speed are "
            "faded out, and in following seas the rest are too high. Compare with another speed."
        )
    return {"unresolved_share": unresolved, "resonant_share": resonant}


def check_kelvin(grid: Grid, speed: float) -> None:
    k = GRAVITY / max(speed, 1e-6) ** 2
    if resolved_share(grid, np.array(k), np.array(0.0)) < 1 - _NOTABLE_LOSS:
        warn(
            f"The Kelvin wake's longest waves, {2 * np.pi / k:.3g} m, are too short for a grid spacing of "
            f"{max(spacing(grid)):.3g} m, and are faded out. {_REMEDY}"
        )
