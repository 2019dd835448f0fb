"""Ships by name or path."""

from functools import cache
from importlib import resources
from pathlib import Path

from shipwave.core.errors import InputError
from shipwave.core.files import PathLike, check_readable
from shipwave.ship.ship import Ship
from shipwave.ship.shipfile import MAX_BYTES, is_ship_file, read_ship

BUNDLED = ("de1006", "wigley")
_TABLE_SUFFIXES = {".csv", ".tsv", ".txt", ".xlsx", ".cal"}
_HULL_SUFFIXES = {".stl", ".obj", ".gdf", ".mar", ".pnl", ".msh", ".mgf", ".gz"}


def load_ship(ship: PathLike = "de1006") -> Ship:
    """Load "de1006", "wigley", a ship file, or another solver's results (a file or a NEMOH folder)."""
    if isinstance(ship, str) and ship.strip().lower() in BUNDLED:
        return _bundled(ship.strip().lower())
    try:
        path = Path(ship)
        found = path.exists()
    except (TypeError, OSError) as error:
        raise InputError(f"The ship {ship!r} is neither a name nor a path that can be read.") from error
    if not found:
        raise InputError(
            f"Unknown ship {str(ship)!r}: give {' or '.join(BUNDLED)}, or the path of a ship file."
        )
    if path.suffix.lower() in _HULL_SUFFIXES:
        raise InputError(
            f"{path} is a hull, not yet solved. Make a ship file of it with shipwave ship build."
        )
    loaded: Ship
    is_table = path.is_dir() or path.suffix.lower() in _TABLE_SUFFIXES
    if not is_table and is_ship_file(check_readable(path, "ship file", MAX_BYTES)):
        loaded = read_ship(path)
    else:
        from shipwave.ship.foreign.read import read_foreign

        loaded = read_foreign(path)
    loaded._source = str(path.resolve())
    return loaded


@cache
def _bundled(name: str) -> Ship:
    with resources.as_file(resources.files("shipwave.kochin_data") / f"{name}.nc") as path:
        ship = read_ship(path)
    ship._source = name
    return ship
