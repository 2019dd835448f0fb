"""What is asked of a sea is what the renderer draws."""

import numpy as np
import pytest
from scipy.signal.windows import tukey

import shipwave as sw

G = 9.80665


def measure(ship, options, seeds=range(6)):
    """Hs and mean heading of rendered seas, from the elevation and its rate of change alone."""
    grid, step, lag = sw.Grid(x=(-2046, 2046, 1024), y=(-2046, 2046, 1024)), 4.0, 0.05
    kx, ky = np.meshgrid(*[2 * np.pi * np.fft.fftfreq(1024, step)] * 2)
    omega = np.sqrt(G * np.maximum(np.hypot(kx, ky), 1e-3))
    # A narrow swell needs a wide scene: a small one holds too few of its groups to show its height.
    window = np.outer(*[tukey(1024, 0.1)] * 2)
    variance, power = [], np.zeros(kx.shape)
    for seed in seeds:
        sea = sw.Sea.from_options(seed=seed, n_frequencies=100, n_headings=100, **options)
        result = sw.render(ship, sea, grid, speed=0, time=[0, lag], parts=["sea"], fields=["elevation"])
        frames = result.sea_elevation.values.astype(float)
        first, second = np.fft.fft2(frames * window)
        onward = (first + second) / 2 + 1j * (second - first) / (lag * omega)
        variance.append(frames[0].var())
        power += np.abs(onward) ** 2
    direction = np.sum(power * np.exp(1j * np.arctan2(ky, kx)))
    return sea, 4 * np.sqrt(np.mean(variance)), np.angle(direction, deg=True)


def check(ship, options):
    sea, height, heading = measure(ship, options)
    assert height == pytest.approx(sea.significant_height, rel=0.03)
    assert (heading - sw.sea_report(sea)["heading"] + 180) % 360 - 180 == pytest.approx(0, abs=2)


SEAS = [
    {"heading": 45},
    {"spectrum": "neumann", "heading": 200},
    {"spectrum": "jonswap", "fetch": "100km", "heading": 290, "spreading": "cos2s"},
    {"spectrum": "neumann", "duration": "8h", "heading": 120},
    {"wind": 20, "growth": "manabe", "duration": "12h", "heading": 180},
    {"swell_height": 2, "swell_heading": 120, "current": -1},
]


@pytest.mark.parametrize("options", SEAS)
def test_a_dense_sea_has_its_height_and_heading(de1006, options):
    check(de1006, options)


def test_so_has_a_measured_one(de1006, samples):
    check(de1006, {"spectrum": samples / "spectra" / "era5_2d.nc", "course": 70})


def test_a_stokes_wave_has_sharp_crests_and_flat_hollows(de1006):
    sea = sw.Sea.regular(1.0, 0, 2.0, wave_profile="stokes")
    grid = sw.Grid(x=(0, 2 * np.pi * G, 65), y=(100, 101, 2))
    elevation = sw.render(de1006, sea, grid, speed=0, parts=["sea"]).sea_elevation.values[0]
    assert (elevation[0], elevation[32]) == pytest.approx((2 + 2 / G, -2 + 2 / G), abs=1e-4)
