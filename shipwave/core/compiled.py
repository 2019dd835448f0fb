"""How kernels are compiled, and single-precision functions that vectorise, as libm's do not."""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np

f32 = np.float32
_FLAGS: dict[str, Any] = {"fastmath": True, "error_model": "numpy", "nogil": True}


def kernel(function: Callable[..., Any]) -> Any:
    try:
        return numba.njit(cache=True, **_FLAGS)(function)
    except RuntimeError:
        # Neither the install nor the home folder can hold a cache.
        return numba.njit(**_FLAGS)(function)


def inline(function: Callable[..., Any]) -> Any:
    return numba.njit(inline="always", **_FLAGS)(function)


@inline
def decay(x: Any) -> Any:
    """eˣ for x ≤ 0, within 2e-5."""
    y = max(x, f32(-20.0)) * f32(1 / 16)
    e = f32(1) + y * (f32(1) + y * (f32(1 / 2) + y * (f32(1 / 6) + y * (f32(1 / 24) + y * f32(1 / 120)))))
    e *= e
    e *= e
    e *= e
    return e * e


@inline
def fine_cos_sin(turns: Any) -> tuple[Any, Any]:
    """Of an angle in whole turns, to single precision."""
    x = (turns - np.rint(turns)) * f32(np.pi / 2)
    s = x * x
    sin = x * (f32(1) + s * (f32(-1 / 6) + s * (f32(1 / 120) + s * f32(-1 / 5040))))
    versine = s * (f32(1 / 2) + s * (f32(-1 / 24) + s * (f32(1 / 720) + s * f32(-1 / 40320))))
    sin, versine = f32(2) * sin * (f32(1) - versine), f32(2) * sin * sin
    return f32(1) - f32(2) * sin * sin, f32(2) * sin * (f32(1) - versine)
