"""Profiles of one steep wave, as harmonics bound to it."""

import numpy as np

from shipwave.core.arrays import Floats

BREAKING_STEEPNESS = 1 / 7
"""Height over length."""


def harmonics(profile: str, wavenumber: float, amplitude: float) -> Floats:
    """The c₁, c₂, ... of the surface Σ cₙ cos nθ, about the still water level.

    `stokes` is second order (Principles of Naval Architecture, Eq. 26). `trochoid` is the Fourier series
    of its Eq. 28, with the orbit centres raised by r²/2R so that the mean level is kept.
    """
    if profile == "stokes":
        return np.array([amplitude, wavenumber * amplitude**2 / 2])
    if profile == "linear" or amplitude == 0:
        return np.array([amplitude])
    from scipy.special import jvp

    order = np.arange(1, 41)
    series = 2 * amplitude / order * jvp(order, order * wavenumber * amplitude)
    return series[series > 1e-6 * amplitude]
