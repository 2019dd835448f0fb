"""The waves a ship makes in a real sea, and whether a sensor could see them.

The names in ``__all__`` are the public interface. Submodules are private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from shipwave.core.constants import VERSION as __version__
from shipwave.core.errors import InputError, ShipwaveWarning

if TYPE_CHECKING:
    from shipwave.field.grid import Grid
    from shipwave.field.render import render
    from shipwave.field.source import source_elevation
    from shipwave.plot.fields import plot_field
    from shipwave.sea.sea import Sea
    from shipwave.ship.load import load_ship
    from shipwave.ship.ship import Ship

# Loaded on first use, so that the command starts without numba or xarray.
_HOMES = {
    "Grid": "field.grid",
    "Sea": "sea.sea",
    "Ship": "ship.ship",
    "load_ship": "ship.load",
    "plot_field": "plot.fields",
    "render": "field.render",
    "source_elevation": "field.source",
}

__all__ = [
    "Grid",
    "InputError",
    "Sea",
    "Ship",
    "ShipwaveWarning",
    "__version__",
    "load_ship",
    "plot_field",
    "render",
    "source_elevation",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'shipwave' has no attribute {name!r}")
    return getattr(import_module(f"shipwave.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
