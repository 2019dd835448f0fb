"""Seas short of full development, by fetch and duration."""

import math

import numpy as np

from shipwave.core.constants import GRAVITY, KNOT, NAUTICAL_MILE
from shipwave.core.errors import warn
from shipwave.sea.spectrum import full_sea, jonswap
from shipwave.sea.wind import REFERENCE_HEIGHT, wind_at_height

# Martin and Turpin's Table II, for 10 to 56 knots in steps of 2.
_KNOTS = np.arange(10, 57, 2)
_MILES = (10, 18, 28, 40, 55, 75, 100, 130, 180, 230, 280, 340)
_MILES_HIGH = (420, 500, 600, 710, 830, 960, 1100, 1250, 1420, 1610, 1800, 2100)
_HOURS = (2.4, 3.8, 5.2, 6.6, 8.3, 10, 12, 14, 17, 20, 23, 27, 30, 34, 38, 42, 47, 52, 57, 63, 69, 75, 81, 88)


def full_development(wind: float) -> tuple[float, float]:
    """The fetch (m) and duration (s) that a wind needs to raise its full sea: Table II."""
    knots = wind / KNOT
    nearest = min(max(knots, 10.0), 56.0)
    if not math.isclose(knots, nearest):
        warn(
            f"The wind is {knots:.3g} kn, but the fetch and duration of full development are tabulated for "
            "10 to 56 kn. They are continued as the cube and the square of the wind."
        )
    miles, hours = (float(np.interp(nearest, _KNOTS, column)) for column in (_MILES + _MILES_HIGH, _HOURS))
    return miles * NAUTICAL_MILE * (knots / nearest) ** 3, hours * 3600 * (knots / nearest) ** 2


def developed_share(wind: float, fetch: float | None, duration: float | None) -> float:
    """The share of the full sea's energy that the cut-off leaves: the least of 1, F/F_m and (t/t_m)^1.5.

    The powers are those of JONSWAP's laws, scaled to reach the full sea at Table II.
    """
    if fetch is None and duration is None:
        return 1.0
    full_fetch, full_duration = full_development(wind)
    return min(1.0, (fetch or math.inf) / full_fetch, ((duration or math.inf) / full_duration) ** 1.5)


def jonswap_sea(
    wind: float, fetch: float | None, duration: float | None, gamma: float
) -> tuple[float, float]:
    """Hs and peak frequency by JONSWAP's fetch law, which stops at those of Pierson–Moskowitz."""
    full_height, full_peak = full_sea("jonswap", wind)
    if fetch is None and duration is None:
        return full_height, full_peak
    wind_10 = float(wind_at_height(wind, REFERENCE_HEIGHT, 10.0))
    reach = min(
        GRAVITY * (fetch or math.inf) / wind_10**2, (GRAVITY * (duration or math.inf) / wind_10 / 68.8) ** 1.5
    )
    peak = 2 * math.pi * 3.5 * GRAVITY / wind_10 * reach**-0.33
    omega = peak * np.geomspace(0.3, 100, 1000)
    variance = np.trapezoid(omega * jonswap(omega, peak, 0.076 * reach**-0.22, gamma), np.log(omega))
    height = 4 * math.sqrt(variance)
    if not 0.1 <= reach <= 1e4 or height > full_height:
        warn(
            f"The fetch, or the duration as a fetch, has gF/U² = {reach:,.3g}, but JONSWAP's law holds "
            "from 0.1 to about 10,000. Hs and Tp follow it no further than those of the full sea."
        )
    return min(height, full_height), max(peak, full_peak)
