import numpy as np
import pytest
from measures import G
from scipy import integrate

import shipwave as sw
from shipwave.sensing import bragg
from shipwave.sensing.facets import FacetTable
from shipwave.sensing.ripples import cox_munk, ripple_spectrum, ripple_waves

C_BAND = 5.405e9


def backscatter(polarisation, incidence, slopes=(0.0, 0.0), frequency=C_BAND, bearing=0.0):
    return bragg.facet_backscatter(
        *map(np.array, slopes),
        frequency=frequency,
        incidence=np.radians(incidence),
        polarisation=polarisation,
        wind=8.0,
        wind_bearing=bearing,
    )


@pytest.mark.parametrize("frequency", [1.26e9, C_BAND, 9.65e9])
@pytest.mark.parametrize("incidence", [20, 35, 50, 70])
def test_a_level_facet_has_the_closed_form_level_and_polarisation_ratio(frequency, incidence):
    # By way of Fresnel's coefficients, which the code does not use (Plant's form of Wright's result).
    sin, cos, water = (
        np.sin(np.radians(incidence)),
        np.cos(np.radians(incidence)),
        bragg.permittivity(frequency),
    )
    root = np.sqrt(water - sin**2)
    r_h, r_v = (cos - root) / (cos + root), (water * cos - root) / (water * cos + root)
    g_h, g_v = r_h * cos**2, r_v * cos**2 + 0.5 * (1 + r_v) ** 2 * (1 - 1 / water) * sin**2
    k = 2 * np.pi * frequency / 299792458
    level = 16 * np.pi * k**4 * abs(g_h) ** 2 * ripple_spectrum(2 * k * sin, 0.0, 8.0)
    hh, vv = (backscatter(p, incidence, frequency=frequency) for p in ("HH", "VV"))
    assert hh == pytest.approx(level, rel=1e-9)
    assert vv / hh == pytest.approx(abs(g_v / g_h) ** 2, rel=1e-9)


@pytest.mark.parametrize("incidence", [25, 45])
def test_a_perfect_conductor_has_the_textbook_ratio_and_tilt_factors(monkeypatch, incidence):
    monkeypatch.setattr(bragg, "permittivity", lambda frequency: 1e16 + 0j)
    monkeypatch.setattr(bragg, "ripple_spectrum", lambda k, bearing, wind: k**-4)
    sin2, cot = np.sin(np.radians(incidence)) ** 2, 1 / np.tan(np.radians(incidence))
    ratio = backscatter("VV", incidence) / backscatter("HH", incidence)
    assert ratio == pytest.approx(((1 + sin2) / (1 - sin2)) ** 2, rel=1e-6)
    for polarisation, expected in (("VV", 4 * cot / (1 + sin2)), ("HH", 4 * cot / (1 - sin2))):
        up, down = (np.log(backscatter(polarisation, incidence, (s, 0.0))) for s in (1e-4, -1e-4))
        assert (up - down) / 2e-4 == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("polarisation", ["HH", "VV"])
def test_tilting_a_facet_towards_the_radar_is_raising_the_radar(polarisation):
    tilt = np.radians(9)
    tilted = backscatter(polarisation, 40, (np.tan(tilt), 0.0))
    assert tilted * np.cos(tilt) == pytest.approx(backscatter(polarisation, 31), rel=1e-9)


def test_a_sideways_tilt_mixes_the_polarisations_as_the_field_vectors_say(monkeypatch):
    monkeypatch.setattr(bragg, "permittivity", lambda frequency: 1e16 + 0j)
    monkeypatch.setattr(bragg, "ripple_spectrum", lambda k, bearing, wind: 1.0)
    normal = np.array([-0.1, -0.3, 1.0])
    to_radar = np.array([-np.sin(np.radians(40)), 0, np.cos(np.radians(40))])
    area, local_h = np.linalg.norm(normal), np.cross(normal, to_radar)
    cos2, share = (normal @ to_radar / area) ** 2, local_h[1] ** 2 / (local_h @ local_h)
    amplitude = share * cos2 + (1 - share) * (2 - cos2)
    expected = 16 * np.pi * bragg.radar_wavenumber(C_BAND) ** 4 * amplitude**2 * area
    assert backscatter("HH", 40, (0.1, 0.3)) == pytest.approx(expected, rel=1e-6)


def test_a_facet_turned_from_the_radar_is_dark_and_one_that_mirrors_it_is_finite():
    assert backscatter("VV", 70, (-0.5, 0.0)) == 0
    assert backscatter("VV", 35) < backscatter("VV", 35, (np.tan(np.radians(35)), 0.0)) < 100


def test_the_sea_is_brighter_along_the_wind_than_across_it():
    assert backscatter("VV", 35) > 1.3 * backscatter("VV", 35, bearing=np.pi / 2)


@pytest.mark.parametrize("rate", [0.2, 0.5, 3.0])
def test_straining_follows_the_action_of_ripples_carried_by_the_orbital_flow(rate):
    k, amplitude = 0.1, 1e-3
    sigma = np.sqrt(G * k)

    def change(time, state):
        # A packet's place and ln k. It keeps its action, so ln k relaxes as its excess over k^-4.5 does.
        place, stretch = state
        phase = k * place - sigma * time
        return [amplitude * sigma * np.cos(phase), amplitude * sigma * k * np.sin(phase) - rate * stretch]

    end = 8 * 2 * np.pi / sigma
    for start in np.array([0.0, 0.3, 0.7]) * 2 * np.pi / k:
        place, stretch = integrate.solve_ivp(change, (0, end), [start, 0], rtol=1e-8, atol=1e-12).y[:, -1]
        factor = amplitude * bragg.hydrodynamic_factor(k, k, rate)
        expected = (factor * np.exp(1j * k * place)).real
        assert 4.5 * stretch == pytest.approx(expected, abs=2e-3 * abs(factor))


@pytest.mark.parametrize("wind", [5.0, 10.0])
def test_the_ripple_spectrum_has_about_the_slopes_that_cox_and_munk_measured(wind):
    kx, ky, variance = ripple_waves(1e-2, 3e3, wind, 0.0)
    measured = cox_munk(float(sw.wind_at_height(wind, 10, 12.5)))
    assert (variance @ kx**2, variance @ ky**2) == pytest.approx(measured, rel=0.25)


def test_the_facet_table_averages_over_correlated_roughness():
    covariance = np.array([[0.02, 0.008], [0.008, 0.01]])
    table = FacetTable(lambda p, q: np.exp(2 * p - 3 * q) * (np.hypot(p, q) < 1.5), covariance)
    gain = np.exp(0.5 * np.array([2, -3]) @ covariance @ np.array([2, -3]))
    assert table(np.array([0.1]), np.array([0.05])) == pytest.approx(gain * np.exp(0.05), rel=1e-3)
