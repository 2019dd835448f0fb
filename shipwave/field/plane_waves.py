"""Sums of plane waves on a window: by a matrix product if they are few, or else by FINUFFT."""

from typing import Any

import numpy as np

from shipwave.core.arrays import Complexes, Floats
from shipwave.core.compiled import f32, fine_cos_sin, kernel
from shipwave.field.grid import Window

_FEW_WAVES = 400
_TOLERANCE = 3e-4
# Beyond this many points a side, single precision no longer holds a wave's phase to that tolerance.
_SINGLE_PRECISION_SIDE = 2048


def plane_wave_sums(window: Window, kx: Floats, ky: Floats, amplitudes: Complexes) -> Floats:
    """Re Σ a·e^(i(kx·x + ky·y)) on (row of `amplitudes`, y, x), with k in the grid's axes.

    Waves too short for the grid are sampled faithfully, and so alias.
    """
    if len(kx) <= _FEW_WAVES:
        return _by_matrix_product(window, kx, ky, amplitudes)
    sums = np.empty((len(amplitudes), *window.shape), dtype=np.float32)
    side = _SINGLE_PRECISION_SIDE
    for j in range(0, len(window.y), side):
        for i in range(0, len(window.x), side):
            rows, columns = slice(j, j + side), slice(i, i + side)
            sums[:, rows, columns] = _by_transform(window.crop(rows, columns), kx, ky, amplitudes).real
    return sums


def phasors(turns: Floats) -> Complexes:
    """e^(2πi·turns) in single precision, with whole turns taken off in double."""
    values = np.empty(turns.shape, dtype=np.complex64)
    _fill_phasors(values.reshape(-1).view(np.float32), np.ascontiguousarray(turns).reshape(-1))
    return values


def _by_matrix_product(window: Window, kx: Floats, ky: Floats, amplitudes: Complexes) -> Floats:
    along = phasors(np.outer(window.x, kx / (-2 * np.pi)))
    across = phasors(np.outer(window.y, ky / (2 * np.pi))) * amplitudes.astype("c8")[:, None, :]
    # As pairs of reals, a row of `across` times a row of the conjugate `along` is the real part wanted.
    rows = across.view("f4").reshape(len(amplitudes) * len(window.y), 2 * len(kx))
    return (rows @ along.view("f4").T).reshape(len(amplitudes), *window.shape)


def _by_transform(window: Window, kx: Floats, ky: Floats, amplitudes: Complexes) -> Complexes:
    import finufft

    (ny, nx), (dx, dy) = window.shape, window.step
    centred = amplitudes * phasors((kx * window.x[nx // 2] + ky * window.y[ny // 2]) / (2 * np.pi))
    plan = finufft.Plan(
        1, (ny, nx), len(amplitudes), _TOLERANCE, 1, "complex64", nthreads=1, upsampfac=1.25, maxbatchsize=1
    )
    plan.setpts(_wrapped(ky * dy), _wrapped(kx * dx))
    return plan.execute(centred.astype("c8", copy=False)).reshape(len(amplitudes), ny, nx)


def _wrapped(angle: Floats) -> Floats:
    return (angle - 2 * np.pi * np.rint(angle / (2 * np.pi))).astype("f4")


@kernel
def _fill_phasors(pairs: Any, turns: Any) -> None:
    for i in range(len(turns)):
        pairs[2 * i], pairs[2 * i + 1] = fine_cos_sin(f32(turns[i] - np.rint(turns[i])))
