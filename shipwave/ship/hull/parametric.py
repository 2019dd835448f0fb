"""A plain hull of given length, beam, draft and block coefficient."""

import numpy as np
from scipy.optimize import brentq

from shipwave.ship.hull.loft import triangles_from_net
from shipwave.ship.hull.surface import Surface

_V_SECTION = 0.5


def parametric_surface(length: float, beam: float, draft: float, block: float) -> Surface:
    """Waterlines 1 − |2x/L|ᵖ and sections 1 − |z/T|ᵐ, which go from full amidships to a V at each end.

    The midship coefficient is the HSVA estimate 1/(1 + (1 − Cb)^3.5), lowered for a fine hull so that
    the prismatic coefficient is at least 0.6. The power p then gives the block coefficient.
    """
    midship = min(1 / (1 + (1 - block) ** 3.5), block / 0.6)
    loss = midship - _V_SECTION

    def block_of(p: float) -> float:
        return midship * p / (p + 1) - loss * (1 / (p + 1) - 1 / (2 * p + 1))

    power = brentq(lambda p: block_of(p) - block, 1, 1000)
    along = -np.cos(np.linspace(0, np.pi, 161))[:, None]
    depth = np.cos(np.linspace(0, np.pi / 2, 65)).round(12)
    fullness = midship - loss * np.abs(along) ** power
    breadth = (1 - np.abs(along) ** power) * (1 - depth ** (fullness / (1 - fullness)))
    net = np.stack(np.broadcast_arrays(along * length / 2, breadth * beam / 2, -depth * draft), axis=2)
    half = triangles_from_net(net)
    note = (
        "The shape is generic: alike fore and aft, with no bulb or transom, midship coefficient "
        f"{midship:.2f} and waterplane coefficient {power / (power + 1):.2f}."
    )
    triangles = np.concatenate([half, half * [1, -1, 1]])
    return Surface(triangles, "main dimensions", units="m", up="+z", bow="+x", waterline=0.0, notes=[note])
