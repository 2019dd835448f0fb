"""One source, against the full Fourier integral, the Hankel function and the wedge angles."""

from pathlib import Path

import numpy as np
import pytest
from measures import G, error
from scipy.special import hankel1

import shipwave as sw

TABLE = np.genfromtxt(Path(__file__).with_name("single_source.csv"), delimiter=",", names=True)


@pytest.mark.parametrize("speed", np.unique(TABLE["speed"]))
@pytest.mark.parametrize(("model", "tolerance"), [("grekas", 1e-6), ("exact", 1e-3)])
def test_reference_values(model, tolerance, speed):
    rows = TABLE[TABLE["speed"] == speed]
    found = sw.source_elevation(rows["x"], rows["y"], omega=1.0, speed=speed, depth=2.0, model=model)
    assert error(found, rows[f"{model}_re"] + 1j * rows[f"{model}_im"]) < tolerance


def ring_wave(distance, omega=1.0, depth=2.0):
    k = omega**2 / G
    return omega * k / (2 * G) * np.exp(-k * depth) * hankel1(0, k * distance)


def test_zero_speed_approaches_the_hankel_function_as_one_over_range():
    distance = np.array([100.0, 1000.0, 10_000.0])
    found = sw.source_elevation(0.6 * distance, 0.8 * distance, 1.0, 0.0, 2.0)
    np.testing.assert_allclose(abs(found / ring_wave(distance) - 1), G / (8 * distance), rtol=0.02)


def test_exact_is_the_hankel_function_at_many_points():
    x, y = np.meshgrid(np.linspace(-900, 900, 200), np.linspace(200, 900, 100))
    assert error(sw.source_elevation(x, y, 1.0, 0.0, 2.0, "exact"), ring_wave(np.hypot(x, y))) < 1e-3


def test_models_agree_ever_better_as_nu_falls():
    bearing = np.linspace(0, 2 * np.pi, 60)
    x, y = 3000 * np.cos(bearing), 3000 * np.sin(bearing)
    gaps = [
        error(*(sw.source_elevation(x, y, 1.0, nu * G, 2.0, model) for model in ("grekas", "exact")))
        for nu in (0.02, 0.01, 0.002)
    ]
    assert gaps[0] > 3 * gaps[1] > 30 * gaps[2]
    assert gaps[2] < 2e-3


@pytest.mark.parametrize(("nu", "outer"), [(0.3, 77.71), (0.4, 56.87), (0.5, 46.59), (1, 27.30), (2, 17.04)])
def test_outer_wedge_bounds_the_waves(nu, outer):
    angle = np.r_[outer - 2 : outer + 2 : 0.05, outer + 3.1 : 180 : 1]
    x, y = -2e5 * np.cos(np.radians(angle)), 2e5 * np.sin(np.radians(angle))
    size = abs(sw.source_elevation(x, y, 1.0, nu * G, 10.0, "exact"))
    cusp = size[abs(angle - outer) < 2].max()
    assert angle[size > 0.66 * cusp].max() == pytest.approx(outer, abs=0.3)
    assert size[angle > outer + 3].max() < 0.01 * cusp


@pytest.mark.parametrize("model", ["grekas", "exact"])
@pytest.mark.parametrize(("omega", "speed"), [(1, G / 4), (0, 5), (0, 0), (1, 1e-9), (1e-9, 5), (1, 60)])
def test_singular_cases_are_finite(model, omega, speed):
    assert np.isfinite(sw.source_elevation([0, -300, 300], [0, 50, 0], omega, speed, 2.0, model)).all()


@pytest.mark.parametrize(
    "bad",
    [{"nu_max": 0.5}, {"speed": -1}, {"depth": -1}, {"omega": np.nan}, {"model": "x"}, {"x": [np.nan]}],
)
def test_bad_input_is_refused(bad):
    with pytest.raises(sw.InputError, match=next(iter(bad))):
        sw.source_elevation(**{"x": [1.0], "y": [1.0]} | bad)
