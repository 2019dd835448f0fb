"""Directional spectra from the few moments that a buoy measures at each frequency."""

import numpy as np

from shipwave.core.arrays import Complexes, Floats
from shipwave.core.errors import warn
from shipwave.sea.files.record import Record

_BIN = 5.0
_SAMPLES_PER_BIN = 25
_MAX_MODULUS = 0.999


def from_moments(
    frequency: Floats, energy: Floats, first: Complexes, second: Complexes | None = None
) -> Record:
    """Spread `energy` (m²/Hz) so that the means of e^(iθ) and e^(2iθ) are `first` and `second`.

    The plain Fourier series of these goes negative. The maximum-entropy distribution (Lygre and
    Krogstad, 1986) has the same moments and does not. Where `second` is missing, or no distribution
    has both, cos^2s of half the angle takes its place and keeps `first`.
    """
    known = np.isfinite(first) & (np.abs(first) <= 1.01)
    weights = np.where(energy > 0, energy, 0.0)
    if not weights[known].any():
        warn("The buoy's record has no directions, so the sea takes --heading and the spreading.")
        return Record(frequency, None, energy)
    if weights[~known].any():
        warn(
            f"The buoy's record lacks directions at {np.count_nonzero(weights[~known])} frequencies that "
            "hold energy. They take the mean spread of the others."
        )
    first = np.where(known, first, 0)
    first = first * _MAX_MODULUS / np.maximum(np.abs(first), _MAX_MODULUS)
    step = _BIN / _SAMPLES_PER_BIN
    angle = np.radians(np.arange(round(360 / step)) * step - (_BIN - step) / 2)
    shape = _cosine_power(first[:, None], angle)
    if second is not None:
        partial = (second - first**2) / (1 - np.abs(first) ** 2)
        possible = np.abs(partial) < _MAX_MODULUS
        shape[possible] = _maximum_entropy(first[possible, None], partial[possible, None], angle)
    spread = shape.reshape(len(frequency), -1, _SAMPLES_PER_BIN).sum(axis=2)
    spread /= spread.sum(axis=1, keepdims=True) * _BIN
    spread[~known] = np.average(spread[known], axis=0, weights=weights[known])
    return Record(frequency, np.arange(0, 360, _BIN), energy[:, None] * spread)


def from_polar(
    frequency: Floats, energy: Floats, alpha1: Floats, r1: Floats, alpha2: Floats, r2: Floats
) -> Record:
    """NDBC's form: the moments as directions in degrees and moduli."""
    first, second = r1 * np.exp(1j * np.radians(alpha1)), r2 * np.exp(2j * np.radians(alpha2))
    return from_moments(frequency, energy, first, second)


def from_spread(frequency: Floats, energy: Floats, direction: Floats, spread: Floats) -> Record:
    """A mean direction and the circular spread √(2 (1 − r₁)), both in degrees."""
    modulus = np.maximum(1 - np.radians(spread) ** 2 / 2, 0)
    return from_moments(frequency, energy, modulus * np.exp(1j * np.radians(direction)))


def _cosine_power(first: Complexes, angle: Floats) -> Floats:
    return ((1 + np.cos(angle - np.angle(first))) / 2) ** (np.abs(first) / (1 - np.abs(first)))


def _maximum_entropy(first: Complexes, phi2: Complexes, angle: Floats) -> Floats:
    phi1 = first - phi2 * first.conj()
    return 1 / np.abs(1 - phi1 * np.exp(-1j * angle) - phi2 * np.exp(-2j * angle)) ** 2
