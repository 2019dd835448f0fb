"""The tables of "The Sea & Waves": water, the Beaufort scale and the fully arisen sea."""

import numpy as np
import pytest
from scipy.optimize import brentq

import shipwave as sw
from shipwave.sea.statistics import average_wavelength
from shipwave.sea.wind import beaufort_number

G, KNOT, FOOT = 9.80665, 1852 / 3600, 0.3048


@pytest.mark.parametrize(
    ("temperature", "salinity", "density", "viscosity"),
    [
        (15, 35, 1025.87, 1.18831),
        (0, 35, 1028.03, 1.82844),
        (30, 35, 1021.66, 0.84931),
        (0, 0, 999.79, 1.78667),
        (15, 0, 999.00, 1.13902),
        (30, 0, 995.57, 0.80091),
    ],
)
def test_tables_1_to_4(temperature, salinity, density, viscosity):
    water = sw.Sea.from_state(2, water_temperature=temperature, salinity=salinity).water
    assert water.density == pytest.approx(density, abs=0.07)
    assert water.viscosity == pytest.approx(viscosity * 1e-6, rel=1.5e-4)


@pytest.mark.parametrize(("temperature", "beside"), [(2.6, (1.68612, 1.67554)), (29.5, (0.85966, 0.85619))])
def test_the_stray_digits_are_smoothed_away(temperature, beside):
    assert sw.Water(temperature).viscosity == pytest.approx(np.mean(beside) * 1e-6, rel=1.5e-4)


def test_table_5():
    lowest = [0.3, 1.6, 3.4, 5.5, 8.0, 10.8, 13.9, 17.2, 20.8, 24.5, 28.5, 32.7]
    assert beaufort_number(lowest, 6).tolist() == list(range(1, 13))
    assert beaufort_number(np.array(lowest) - 0.1, 6).tolist() == list(range(12))
    winds = [sw.Sea.from_options(beaufort=force).wind_speed for force in range(13)]
    assert beaufort_number(winds).tolist() == list(range(13))
    assert winds[6] == pytest.approx(sw.Sea.from_wind(12.3, wind_height=6).wind_speed)


@pytest.mark.parametrize(("wind", "height"), [(0.5, 2), (12, 6), (30, 10), (60, 2), (20, 100)])
def test_the_wind_profile_is_logarithmic_over_charnocks_roughness(wind, height):
    def profile(friction, z):
        return friction / 0.4 * np.log(G * z / (0.0144 * friction**2))

    friction = brentq(lambda u: profile(u, height) - wind, 1e-4, np.sqrt(G * height / 0.0144) / np.e)
    assert sw.wind_at_height(wind, height) == pytest.approx(profile(friction, 19.5))


@pytest.mark.parametrize(
    ("knots", "feet", "length", "miles", "hours"),
    [(12, 2.6, 40, 18, 3.8), (24, 10.5, 160, 130, 14), (30, 16.4, 250, 280, 23), (42, 32.1, 492, 830, 47)],
)
def test_table_6_by_wind_speed(knots, feet, length, miles, hours):
    report = sw.sea_report(sw.Sea.from_wind(knots * KNOT))
    assert report["significant_height"] / FOOT == pytest.approx(feet, rel=0.03)
    assert average_wavelength(knots * KNOT) / FOOT == pytest.approx(length, rel=0.01)
    assert (report["full_fetch"], report["full_duration"]) == pytest.approx((miles * 1852, hours * 3600))
