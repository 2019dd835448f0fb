"""Recognise a hull file, unpack it within limits, and hand it to its reader."""

import gzip
import re
import zlib
from pathlib import Path

import numpy as np

from shipwave.core.errors import InputError
from shipwave.core.files import PathLike, check_readable
from shipwave.core.records import number_lines
from shipwave.core.tables import MAX_TABLE_BYTES, parse_table
from shipwave.core.text import decode_text
from shipwave.ship.hull import meshes, offsets
from shipwave.ship.hull.surface import Surface

MAX_HULL_BYTES = 500_000_000
MAX_COORDINATE = 1e9

_FORMS = {
    **{f".{form}": form for form in ("stl", "obj", "ply", "off")},
    **{".gdf": "gdf", ".mar": "nemoh", ".pnl": "hams", ".hst": "hydrostar", ".msh": "gmsh", ".mgf": "shipx"},
    **dict.fromkeys((".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods"), "table"),
}
_CAD_SUFFIXES = (".igs", ".iges", ".stp", ".step", ".3dm", ".dxf", ".dwg", ".fbx", ".glb", ".blend", ".3mf")


def read_surface(path: PathLike) -> Surface:
    path = check_readable(path, "hull file", MAX_HULL_BYTES)
    suffix = Path(path.name.lower().removesuffix(".gz")).suffix
    if suffix in _CAD_SUFFIXES:
        raise InputError(f"The hull file {path} is a CAD model, which is not read. Export it as STL or OBJ.")
    data = _unpack(path)
    source = f"hull file {path}"
    form = _FORMS.get(suffix) or _recognise(data, source)
    if form in ("table", "shipx", "pdstrip") and len(data) > MAX_TABLE_BYTES:
        raise InputError(f"The {source} has over {MAX_TABLE_BYTES / 1e6:.0f} MB, the limit for offsets.")
    if form == "table":
        surface = offsets.from_table(parse_table(data, f"offsets table {path}"))
    elif form == "shipx":
        surface = offsets.from_shipx(decode_text(data, source), source)
    elif form == "pdstrip":
        surface = offsets.from_pdstrip(decode_text(data, source), source)
    else:
        surface = meshes.read_mesh(data, form, source)
    if not len(surface.triangles):
        raise InputError(
            f"The {source} holds no faces. Export the hull's surface as triangles or quadrilaterals."
        )
    if not (np.abs(surface.triangles) < MAX_COORDINATE).all():
        raise InputError(
            f"The {source} has a coordinate that is not a number below {MAX_COORDINATE:g}. Export it again."
        )
    return surface


def _unpack(path: Path) -> bytes:
    data = path.read_bytes()
    if not data.startswith(b"\x1f\x8b\x08"):
        return data
    try:
        with gzip.open(path) as file:
            # Measured before it is kept, so that a refusal costs no memory.
            size = 0
            while size <= MAX_HULL_BYTES and (chunk := file.read(1 << 24)):
                size += len(chunk)
        if size <= MAX_HULL_BYTES:
            return gzip.decompress(data)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"The hull file {path} cannot be unpacked: {error}. Copy it again.") from error
    raise InputError(
        f"The hull file {path} unpacks to over {MAX_HULL_BYTES / 1e6:.0f} MB, the limit. Export a coarser "
        "mesh."
    )


def _recognise(data: bytes, source: str) -> str:
    """The form of a file whose name does not tell, such as .dat, .out or .txt."""
    if meshes.is_binary_stl(data):
        return "stl"
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return "table"
    if data.startswith(b"$MeshFormat"):
        return "gmsh"
    if data.startswith((b"\x89HDF", b"CDF")):
        raise InputError(
            f"The {source} is NetCDF, not a mesh or offsets. Give a ship file to --ship instead."
        )
    head = decode_text(data, source)[:4000]
    lines = number_lines(head)
    if re.search(r"facet\s+normal", head, re.I):
        return "stl"
    if re.search(r"ULEN|ISX", head):
        return "gdf"
    if "hull mesh file" in head.lower():
        return "hams"
    if offsets.PDSTRIP_HEADER.search(head):
        return "pdstrip"
    if len(lines) > 1 and lines[0] in ([2, 0], [2, 1]) and len(lines[1]) == 4:
        return "nemoh"
    if len(lines) > 4 and [len(line) for line in lines[:5]] == [1, 1, 1, 1, 2]:
        return "shipx"
    return "table"
