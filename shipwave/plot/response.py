"""A ship's motions against frequency, and its Kochin functions against direction."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from shipwave.core.arrays import Complexes, Floats
from shipwave.core.constants import GRAVITY, KNOT
from shipwave.plot.style import LINE_COLOURS, new_figure, plain

MODES = ("Surge", "Sway", "Heave", "Roll", "Pitch", "Yaw")
_DASHES = ("-", "--", ":", "-.")


def rao_figure(
    name: str, omega: Floats, headings: Sequence[float], speed: float, motions: Complexes
) -> Figure:
    """`motions` is on (heading, omega, 6), per unit wave amplitude."""
    figure = new_figure(10, 5.8)
    figure.suptitle(f"{plain(name)}: response amplitudes at {speed / KNOT:.3g} knots")
    for mode, axes in enumerate(figure.subplots(2, 3, sharex=True).flat):
        is_rotation = mode >= 3
        sizes = np.abs(motions[..., mode]) / (omega**2 / GRAVITY if is_rotation else 1)
        for index, (heading, size) in enumerate(zip(headings, sizes, strict=True)):
            dashes, colour = divmod(index, len(LINE_COLOURS))
            style = {"color": LINE_COLOURS[colour], "linestyle": _DASHES[dashes % len(_DASHES)]}
            axes.plot(omega, size, marker="o" if len(omega) < 20 else "", label=f"{heading:g}°", **style)
        axes.set_title(MODES[mode])
        # The floor keeps a mode that is not excited from showing its rounding errors.
        axes.set_ylim(0, max(1.08 * sizes.max(), 0.1))
        axes.grid(alpha=0.3)
        if mode % 3 == 0:
            axes.set_ylabel("angle / wave slope ka" if is_rotation else "motion / wave amplitude")
        if is_rotation:
            axes.set_xlabel("wave frequency ω (rad/s)")
    figure.legend(*figure.axes[0].get_legend_handles_labels(), title="Heading", loc="outside right center")
    return figure


def kochin_figure(name: str, omega: float, heading: float, theta: Floats, kochin: Complexes) -> Figure:
    """`kochin` is on (8, theta), with `theta` in degrees round the whole circle."""
    figure = new_figure(11, 6.4)
    figure.suptitle(
        f"{plain(name)}: modulus of the Kochin functions at ω = {omega:.3g} rad/s, by the outgoing wave's "
        "direction; the bow is at 0°"
    )
    titles = [f"{mode} (m³/s per {'m' if index < 3 else 'rad'})" for index, mode in enumerate(MODES)]
    titles += [
        f"{part} diffraction,\nheading {heading:g}° (m³/s per m)" for part in ("Symmetric", "Antisymmetric")
    ]
    sizes = np.abs(kochin)
    panes = figure.subplots(2, 4, subplot_kw={"projection": "polar"}).flat
    for index, (axes, title, size) in enumerate(zip(panes, titles, sizes, strict=True)):
        angles, closed = np.radians([*theta, theta[0] + 360]), np.append(size, size[0])
        axes.fill(angles, closed, color=LINE_COLOURS[index >= 6], alpha=0.2)
        axes.plot(angles, closed, color=LINE_COLOURS[index >= 6], linewidth=1.2)
        axes.set_title(title, fontsize=10)
        axes.set_ylim(0, max(1.05 * size.max(), 1e-3 * sizes[6:].max(), 1e-12))
        axes.set_thetagrids([0, 90, 180, 270])
        axes.yaxis.set_major_locator(MaxNLocator(3, prune="lower"))
        axes.tick_params(labelsize=8)
    return figure
