"""What a picture of a field holds, in the picture's own units, and the scale of its colours."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np

from shipwave.core.arrays import Flags, Floats

# A ship's waves peak beside the hull, and a scale that held the peak would leave the rest blank.
UNCLIPPED_PERCENT = 99.9
_ROUND_LIMITS = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)


@dataclass(frozen=True)
class View:
    """The ground that all panels share, in the grid's axes. `arrows` maps labels to directions in degrees."""

    x: Floats
    y: Floats
    unit: str
    rotated: bool = False
    hull: tuple[Floats, Floats] | None = None
    near_range: float = 0.0
    arrows: Mapping[str, float] = field(default_factory=dict)

    @property
    def is_line(self) -> bool:
        return min(self.x.size, self.y.size) == 1

    @property
    def spans(self) -> tuple[float, float]:
        return float(np.ptp(self.x)), float(np.ptp(self.y))

    def axis_label(self, axis: str) -> str:
        if self.rotated:
            return f"{axis}′ ({self.unit})"
        return f"{axis}, {'forward' if axis == 'x' else 'to port'} ({self.unit})"


@dataclass(frozen=True)
class Panel:
    """Values on (y, x), coloured from −`limit` to `limit`. `label` names the quantity and its unit."""

    title: str
    label: str
    values: Floats
    limit: float
    note: str = ""


def colour_limit(fields: Iterable[Floats], trusted: Flags | None = None) -> float:
    """A round limit that holds nearly all `trusted` points of every field, or of all if few are trusted."""
    largest = 0.0
    for values in fields:
        sizes = np.abs(values[trusted] if trusted is not None and trusted.mean() > 0.05 else values)
        sizes = sizes[np.isfinite(sizes)]
        if sizes.size:
            rank = math.ceil((sizes.size - 1) * UNCLIPPED_PERCENT / 100)
            largest = max(largest, float(np.partition(sizes, rank)[rank] or sizes.max()))
    return round_up(largest)


def round_up(value: float) -> float:
    """The next round number. A flat sea gets a scale of 1, so that it is drawn in the colour of zero."""
    if value < 1e-30:
        return 1.0
    decade = 10.0 ** math.floor(math.log10(value))
    return next(step * decade for step in _ROUND_LIMITS if step * decade >= value * (1 - 1e-6))
