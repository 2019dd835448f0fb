"""Stored results, opened with their format checked."""

import xarray as xr

from shipwave.core.errors import InputError, check_version
from shipwave.core.files import PathLike, check_readable

RESULT_VERSION = 1
"""Of rendered fields, sweeps, images and detections alike; the attribute `format` tells them apart."""


def open_result(path: PathLike) -> xr.Dataset:
    """Lazily, since whole fields may exceed the memory."""
    path = check_readable(path, "result", max_bytes=2**62)
    try:
        result = xr.open_dataset(
            path, engine="netcdf4", decode_times=False, decode_timedelta=False, cache=False
        )
    except (OSError, ValueError) as error:
        raise InputError(f"{path} is not a NetCDF file that can be read ({error}). Make it again.") from error
    try:
        check_version(path, result.attrs.get("format_version", RESULT_VERSION), RESULT_VERSION)
    except InputError:
        result.close()
        raise
    return result
