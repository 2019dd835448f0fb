"""Model grekas in plain vectorised NumPy, with one pass over the grid for each distinct wave."""

import numpy as np

import shipwave as sw
from shipwave.core.arrays import Complexes, Floats
from shipwave.core.constants import GRAVITY

_THETA = np.linspace(-270, 270, 2161)


def distinct_waves(ship: sw.Ship, sea: sw.Sea, speed: float) -> dict[float, Complexes]:
    """Each frequency's Kochin function, summed over modes and components. Not part of the timing."""
    waves: dict[float, Complexes] = {}
    for omega, heading, amplitude in zip(sea.omega, sea.heading, sea.amplitude, strict=True):
        if amplitude:
            modes = amplitude * ship.transfer(omega, heading)[:, None] * ship.kochin(omega, heading, _THETA)
            encounter = abs(omega - omega**2 / GRAVITY * speed * np.cos(np.radians(heading)))
            for rate, kochin in ((encounter, modes[:6]), (omega, modes[6:])):
                waves[round(rate, 11)] = waves.get(round(rate, 11), 0) + kochin.sum(axis=0)
    return waves


def ship_waves(waves: dict[float, Complexes], grid: sw.Grid, speed: float, nu_max: float = 0.25) -> Floats:
    """Elevation and both slopes."""
    x, y = np.meshgrid(np.linspace(*grid.x), np.linspace(*grid.y))
    distance, bearing = np.hypot(x, y), np.arctan2(y, x)
    cos, sin = x / distance, y / distance
    fields = np.zeros((3, *x.shape))
    for omega, kochin in waves.items():
        base, nu = omega**2 / GRAVITY, min(speed * omega / GRAVITY, nu_max)
        theta = bearing - np.arcsin(2 * nu * sin)
        c = np.sqrt(1 - (2 * nu * sin) ** 2)
        k = base / (c * (c - 2 * nu * cos))
        kx, ky = k * np.cos(theta), k * np.sin(theta)
        size = omega / GRAVITY * (1 + nu * kx / base) * k / np.sqrt(2 * np.pi * base * distance * c)
        phase = base * (c * distance + 2 * nu * x) / (1 - 4 * nu**2) - np.pi / 4
        wave = np.interp(theta, np.radians(_THETA), kochin) * size * np.exp(1j * phase)
        fields[0] += wave.real
        fields[1] -= kx * wave.imag
        fields[2] -= ky * wave.imag
    return fields
