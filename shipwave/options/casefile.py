"""Case files: options as TOML, typed by a user or stored in a result."""

import re
import tomllib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from shipwave.core.errors import InputError, check_choice, check_integer
from shipwave.core.files import PathLike, check_readable
from shipwave.core.text import read_text
from shipwave.options.option import NAME_OR_PATH, Option, as_typed

CASE_VERSION = 1
MAX_CASE_BYTES = 20_000_000
_NETCDF_MARKS = (b"\x89HDF", b"CDF\x01", b"CDF\x02", b"CDF\x05")


def write_case(options: Iterable[Option], settings: Mapping[str, Any]) -> str:
    import tomli_w

    return tomli_w.dumps({"format_version": CASE_VERSION, **as_typed(options, settings)})


def read_case(path: PathLike, options: Iterable[Option]) -> dict[str, Any]:
    """The typed values in a case file, or in the `case` attribute of a result file."""
    path = check_readable(path, "case file", max_bytes=2**60)
    with path.open("rb") as file:
        is_result = file.read(4) in _NETCDF_MARKS
    text = _stored_case(path) if is_result else read_text(path, "case file", MAX_CASE_BYTES)
    known = {option.name: option for option in options}
    try:
        typed = _by_option_name(_load_toml(text), known)
    except InputError as error:
        raise InputError(f"In the case file {path}: {error}") from error
    for name, value in typed.items():
        if known[name].kind.metavar.startswith(NAME_OR_PATH.metavar):
            typed[name] = _beside(path, value)
    return typed


def _load_toml(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except (tomllib.TOMLDecodeError, ValueError, RecursionError) as error:
        place = re.search(r"line (\d+)", str(error))
        line = text.split("\n")[int(place[1]) - 1].strip()[:80] if place else ""
        raise InputError(
            f"{error}{f': {line!r}' if line else ''}. Write one key = value a line, with a decimal point, "
            'straight quotes round text and units (speed = "10kn"), and # before a title or comment.'
        ) from error


def _by_option_name(table: Mapping[str, Any], known: Mapping[str, Option]) -> dict[str, Any]:
    typed: dict[str, Any] = {}
    for key, value in _flatten(table):
        name = check_choice("key", re.sub(r"[- ]", "_", key.strip()), ["format_version", *known])
        if name in typed:
            raise InputError(f"{name} is set twice. Keep one.")
        typed[name] = value
    check_integer(
        "format_version",
        typed.pop("format_version", CASE_VERSION),
        1,
        CASE_VERSION,
        "A later version needs a newer shipwave.",
    )
    return typed


def _flatten(table: Mapping[str, Any]) -> Iterable[tuple[str, Any]]:
    """Tables such as [sea] and [grid] only group keys for the reader."""
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flatten(value)
        else:
            yield key, value


def _beside(case: Path, value: Any) -> Any:
    if isinstance(value, list):
        return [_beside(case, item) for item in value]
    looks_like_path = isinstance(value, str) and len(value) < 256 and "\0" not in value
    if looks_like_path and value.strip() and (case.parent / value).exists():
        return str(case.parent / value)
    return value


def _stored_case(path: Path) -> str:
    import netCDF4

    try:
        with netCDF4.Dataset(path) as file:
            return str(file.getncattr("case"))
    except (OSError, AttributeError, RuntimeError) as error:
        raise InputError(
            f"{path} holds no case ({error}). Give a TOML case file, or a result that shipwave wrote."
        ) from error
