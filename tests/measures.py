"""Comparisons and slow, plain sums that several tests share."""

import numpy as np

G = 9.80665
KNOT = 1852 / 3600
FIELDS = ("elevation", "slope_x", "slope_y")


def rms(values):
    return float(np.sqrt(np.mean(np.abs(np.asarray(values)) ** 2)))


def error(values, reference):
    """The rms difference, as a share of the reference's rms."""
    return rms(np.asarray(values) - np.asarray(reference)) / rms(reference)


def points(grid):
    x, y = np.meshgrid(np.linspace(*grid.x), np.linspace(*grid.y))
    turned = (x + 1j * y) * np.exp(1j * np.radians(grid.rotation))
    return turned.real, turned.imag


def complex_field(render, name, omega):
    """The complex amplitude of a field of one frequency, from two frames a quarter period apart."""
    frames = render(time=[0, np.pi / (2 * omega)])[name].values
    return frames[0] + 1j * frames[1]


def sea_sum(sea, x, y, time=0.0, speed=0.0):
    """Wang (1988), Eqs. 16 and 27: elevation and slopes."""
    total = np.zeros((3, *x.shape))
    for omega, heading, amplitude in zip(sea.omega, np.radians(sea.heading), sea.amplitude, strict=True):
        kx, ky = omega**2 / G * np.cos(heading), omega**2 / G * np.sin(heading)
        wave = amplitude * np.exp(1j * (kx * (x + speed * time) + ky * y - omega * time))
        total += np.real([wave, 1j * kx * wave, 1j * ky * wave])
    return total


def triple_sum(ship, sea, x, y, speed, nu_max, time=0.0, viscosity=0.0):
    """Wang (1988), Eqs. 6, 7 and 23–28, one mode and component at a time, in double precision."""
    distance, bearing = np.hypot(x, y), np.arctan2(y, x)
    totals = {"radiation": np.zeros((3, *x.shape)), "diffraction": np.zeros((3, *x.shape))}
    for omega, heading, amplitude in zip(sea.omega, sea.heading, sea.amplitude, strict=True):
        encounter = abs(omega - omega**2 / G * speed * np.cos(np.radians(heading)))
        transfer = ship.transfer(omega, heading)
        for part, rate, modes in (("radiation", encounter, range(6)), ("diffraction", omega, (6, 7))):
            nu = min(speed * rate / G, nu_max)
            theta = bearing - np.arcsin(2 * nu * np.sin(bearing))
            slowing = 1 - 2 * nu * np.cos(theta)
            k = rate**2 / G / slowing
            curvature = rate**2 / G * np.cos(theta - bearing) / slowing**2
            size = rate / G * (1 + nu * np.cos(theta) / slowing) * k / slowing
            phase = k * distance * np.cos(theta - bearing) - np.pi / 4 - rate * time
            source = size / np.sqrt(2 * np.pi * distance * curvature) * np.exp(1j * phase)
            group = G * np.hypot(np.cos(theta) - 2 * nu, np.sin(theta))
            group /= 2 * rate * (1 + nu * np.cos(theta) / slowing)
            source *= np.exp(-2 * viscosity * k**2 * distance / group)
            kochin = ship.kochin(omega, heading, np.degrees(theta).ravel()).reshape(8, *x.shape)
            for mode in modes:
                wave = amplitude * transfer[mode] * kochin[mode] * source
                totals[part] += np.real([wave, 1j * k * np.cos(theta) * wave, 1j * k * np.sin(theta) * wave])
    return totals
