"""What every sensor does, and the ideal ones."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from functools import wraps
from typing import Any, TypeAlias, TypeVar

import numpy as np

from shipwave.core.arrays import Flags, Floats
from shipwave.field.factors import FACTORS, Factor
from shipwave.field.grid import Grid, spacing, turned
from shipwave.sensing.fourier import wavenumbers
from shipwave.sensing.surface import Surface

Fields: TypeAlias = Mapping[str, Floats]
Factors: TypeAlias = dict[str, Factor]
Kept = TypeVar("Kept")


def per_grid(method: Callable[[Any, Grid], Kept]) -> Callable[[Any, Grid], Kept]:
    """Keep a sensor's answer for each grid, since an ensemble asks again for every scene."""

    @wraps(method)
    def kept(sensor: "Sensor", grid: Grid) -> Kept:
        key = method.__name__, grid
        if key not in sensor._kept:
            sensor._kept[key] = method(sensor, grid)
        return sensor._kept[key]

    return kept


class Sensor(ABC):
    """A sensor with the `values` of a preset, over one kind of `surface`.

    It needs the fields of `factors`, out to `margin` metres beyond the image along and across its look.
    """

    long_name: str
    units = "1"
    factors: Factors
    margin = (0.0, 0.0)

    def __init__(self, values: Mapping[str, Any], surface: Surface) -> None:
        self.values, self.surface = values, surface
        self.look: float = values.get("look", 0.0)
        self._kept: dict[tuple[str, Grid], Any] = {}

    @abstractmethod
    def noise_free(self, fields: Fields, grid: Grid) -> Floats:
        """The image of these fields, averaged over speckle or noise."""

    @abstractmethod
    def with_noise(self, picture: Floats, grid: Grid, random: np.random.Generator) -> Floats:
        """One image, from the noise-free one."""

    def transfer(self, grid: Grid) -> Floats:
        """The share of its contrast that each term of an image's `fft2` keeps."""
        return np.ones(grid.shape, np.float32)

    def facts(self, grid: Grid) -> dict[str, float]:
        """What follows from the values and the sea, for the record."""
        return {}

    def _cycles_per_cell(self, grid: Grid) -> tuple[Floats, Floats]:
        """Each term's frequency along and across the look, without sign, in cycles per resolution cell."""
        along, across = turned(*wavenumbers(grid), -self.look)
        sides = np.array(self.values["resolution"]) / (2 * np.pi)
        return np.abs(along) * sides[0], np.abs(across) * sides[1]

    @per_grid
    def _cell_band(self, grid: Grid) -> Flags:
        """The terms that one sample per resolution cell can hold."""
        return np.maximum(*self._cycles_per_cell(grid)) <= 0.5

    def _cells_per_pixel(self, grid: Grid) -> float:
        """How many resolution cells a grid point averages: more than 1 if the grid cuts off `_cell_band`."""
        sides, steps = np.array(self.values["resolution"]), np.array(spacing(grid))
        reach = np.abs([turned(sign / sides[0], 1 / sides[1], self.look - grid.rotation) for sign in (1, -1)])
        if (reach * steps <= 1).all():
            return 1.0
        return max(1.0, float(steps.prod() / sides.prod() / self._cell_band(grid).mean()))


class IdealSensor(Sensor):
    """Sees the elevation itself, or the slope along its look, with white noise if any is asked for."""

    def __init__(self, values: Mapping[str, Any], surface: Surface) -> None:
        super().__init__(values, surface)
        if "look" in values:
            self.long_name = "surface slope along the look"
            self._weights = dict(zip(("slope_x", "slope_y"), turned(1.0, 0.0, self.look), strict=True))
        else:
            self.long_name, self.units, self._weights = "surface elevation", "m", {"elevation": 1.0}
        self.factors = {name: FACTORS[name] for name, weight in self._weights.items() if abs(weight) > 1e-12}

    def noise_free(self, fields: Fields, grid: Grid) -> Floats:
        return np.sum([np.float32(self._weights[name]) * fields[name] for name in self.factors], axis=0)

    def with_noise(self, picture: Floats, grid: Grid, random: np.random.Generator) -> Floats:
        noise = self.values["noise"]
        return picture + noise * random.standard_normal(grid.shape, np.float32) if noise else picture
