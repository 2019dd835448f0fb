"""Manabe's waves on currents round Japan, and his criterion for capsize."""

import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp

import shipwave as sw
from shipwave.sea import manabe
from shipwave.ship import capsize

G, KNOT = 9.80665, 1852 / 3600


def test_equation_8_is_the_integral_of_equation_7():
    assert manabe.wave_age(10, 1e5 * 10 / G) == pytest.approx(0.715, abs=5e-4)
    for age in (0.01, 0.3, 0.95):
        duration = quad(lambda b: 3 * b**2 / (1 - b) ** 2, 0, age)[0] * 14 / (2.14e-5 * G)
        assert manabe.wave_age(14, duration) == pytest.approx(age)
        assert manabe.age_after(((0, 14), (duration, 14))) == pytest.approx(age, rel=1e-5)


def test_a_changing_wind_follows_equation_10():
    def rate(time, age):
        return (2.14e-5 * G * (1 - age) ** 2 - 5 * age**3 * 12 / 2e4) / (3 * age**2 * (8 + 12 * time / 2e4))

    age = solve_ivp(rate, (0, 2e4), [manabe.wave_age(8, 1e4)], rtol=1e-9).y[0, -1]
    assert manabe.age_after(((0, 8), (1e4, 8), (3e4, 20))) == pytest.approx(age, rel=1e-4)


def test_a_wind_that_rises_steadily_from_a_calm_holds_the_age_of_equation_11():
    age = manabe.age_after(((0, 0), (36_000, 20)))
    assert (1 - age) ** 2 / age**3 == pytest.approx(5 / (2.14e-5 * G) * 20 / 36_000, rel=1e-3)


def test_a_grown_sea_has_his_age_and_steepness():
    report = sw.sea_report(sw.Sea.from_wind(10, growth="manabe", duration=1e6 / G))
    assert report["wave_age"] == pytest.approx(0.715, abs=5e-4)
    assert report["steepness"] * report["wave_age"] == pytest.approx(0.03183)
    mean = np.sqrt(2 / np.pi * 0.001205 / 1.025)
    assert (
        report["age_mean_steepness"] * report["wave_age"]
        == pytest.approx(0.02736)
        == pytest.approx(mean, 1e-3)
    )


def test_storm_centre_and_tidal_stream():
    report = sw.sea_report(sw.Sea.from_wind(20), tidal_stream="3kn")
    assert report["storm_centre_height"] / 20**2 == pytest.approx(0.01025, abs=5e-6)
    assert report["storm_centre_period"] / 20 == pytest.approx(0.32, abs=0.005)
    assert report["tidal_stream_height"] == pytest.approx(3 * 0.154)
    half_a_tide = quad(lambda t: 2.14e-5 * 3 * KNOT * np.sin(2 * np.pi * t / 43_200), 0, 21_600)[0]
    assert report["tidal_stream_height"] == pytest.approx(half_a_tide, rel=0.02)


def test_the_sea_decays_and_the_swell_does_not():
    fresh = sw.Sea.from_state(6, swell_height=1)
    later = sw.Sea.from_state(6, swell_height=1, decay_time="12h", decay_rate=2)
    np.testing.assert_allclose(later.amplitude[:65], fresh.amplitude[:65] / np.e)
    np.testing.assert_array_equal(later.amplitude[65:], fresh.amplitude[65:])


def test_the_critical_wind_balances_the_areas_of_equation_27():
    area, lever, span, tonnes, gm, period, reserve = 600, 6, 70, 1900, 1.1, 9, 0.35
    gust, roll = capsize.gust_term(area, lever, span, 1000 * tonnes), capsize.roll_term(gm, period)
    assert gust == pytest.approx(2.653e-6 * area * lever * span / tonnes)
    assert roll == pytest.approx(0.03513 * gm / period)
    wind = capsize.critical_wind(gust, roll, reserve)
    assert wind == pytest.approx((np.sqrt(roll**2 + 4 * gust * reserve) - roll) / (2 * gust))

    heeling_lever = 0.000076 * area * lever * 2 * wind**2 / tonnes
    slope_degrees = 180 * 0.03183 / (G * period / (2 * np.pi * wind))
    resonant_roll = np.radians(np.sqrt(np.pi * 0.8 * slope_degrees / (2 * 0.02)))
    assert heeling_lever * np.radians(span) + gm * resonant_roll**2 / 2 == pytest.approx(reserve, rel=1e-3)
