"""Spectra in NetCDF: WAVEWATCH III, ERA5, SWAN, WWM, NDBC, CDIP, wavespectra's own, and their like."""

from functools import partial

import numpy as np
import xarray as xr

from shipwave.core.errors import InputError
from shipwave.sea.files import buoy
from shipwave.sea.files.archive import Archive
from shipwave.sea.files.conventions import (
    Labels,
    angle_unit,
    direction_sense,
    frequency_unit,
    labelled_record,
)
from shipwave.sea.files.formats import from_wavespectra, import_wavespectra
from shipwave.sea.files.record import MAX_BINS, Record

_ALIASES = {
    "time": ("valid_time", "ocean_time", "waveTime", "TIME"),
    "frequency": ("freq", "frequencyNumber", "waveFrequency", "nfreq", "FREQUENCY", "omega"),
    "direction": ("dir", "directionNumber", "ndir", "DIRECTION", "theta"),
    "lat": ("latitude", "metaDeployLatitude", "LATITUDE"),
    "lon": ("longitude", "metaDeployLongitude", "LONGITUDE"),
    "site_name": ("station_name", "site", "station"),
}
_DENSITIES = ("efth", "d2fd", "AC", "spectral_wave_density", "waveEnergyDensity", "density", "SPEC", "ef")
_NDBC_MOMENTS = ("mean_wave_dir", "wave_spectrum_r1", "principal_wave_dir", "wave_spectrum_r2")
_CDIP_MOMENTS = ("waveA1Value", "waveB1Value", "waveA2Value", "waveB2Value")
_COMPANIONS = {"lat", "lon", "site_name", "SPSIG", "SPDIR", "scale_density", *_NDBC_MOMENTS, *_CDIP_MOMENTS}
_ERA5_FIRST_FREQUENCY, _ERA5_RATIO, _ERA5_DIRECTIONS = 0.03453, 1.1, 24
_NDBC_MISSING = 999


def netcdf_archive(original: xr.Dataset, stated: Labels, course: float, source: str) -> Archive:
    """Recognise a lazily opened dataset by its variables."""
    name = _density_name(original, source)
    data = _in_common_names(original, name)
    density = data["density"]
    if "frequency" not in density.dims:
        raise InputError(f"In the {source}, {name} has no frequency dimension; it has {density.dims}.")
    bins = density.sizes["frequency"] * density.sizes.get("direction", 1)
    if bins > MAX_BINS:
        raise InputError(f"The {source} has {bins:,} bins; the limit is {MAX_BINS:,}. Thin it out.")
    if name == "d2fd":
        return Archive("ERA5", data, _era5, logarithmic=True)
    if name == "AC":
        return Archive("WWM", data, _wwm)
    if name == "spectral_wave_density":
        return Archive("NDBC", data, _ndbc, bearing=_NDBC_MOMENTS[0])
    if name == "waveEnergyDensity":
        return Archive("CDIP", data, _cdip, bearing=_CDIP_MOMENTS[0])
    if name == "density" and ("points" in original.dims or "Directional_convention" in original.attrs):
        return Archive("SWAN", data, _swan)
    if name == "efth" and "frequency" in original[name].dims:
        form, usual = "WAVEWATCH III", Labels("Hz", "deg", "to", "m2 s rad-1")
    elif name == "efth":
        form, usual = "wavespectra", Labels("Hz", "deg", "from", "m2 s deg-1")
    else:
        form, usual = "NetCDF", Labels()
    convert = partial(_by_attributes, stated=stated, usual=usual, course=course, source=source)
    return Archive(form, data, convert, logarithmic=_unit(density).startswith("log10"), labelled=True)


def _density_name(data: xr.Dataset, source: str) -> str:
    described = [
        str(name)
        for name, variable in data.data_vars.items()
        if str(variable.attrs.get("standard_name")).endswith("variance_spectral_density")
    ]
    names = [name for name in _DENSITIES if name in data.data_vars] + sorted(
        described, key=lambda n: -data[n].ndim
    )
    if not names:
        raise InputError(
            f"The {source} holds no spectrum: its variables are {', '.join(map(str, list(data)[:12]))}, and "
            f"none is one of {', '.join(_DENSITIES)}. Or give its Hs and Tp as options."
        )
    return names[0]


def _in_common_names(data: xr.Dataset, density: str) -> xr.Dataset:
    names = {density: "density"}
    for common, aliases in _ALIASES.items():
        present = data.variables.keys() | (set() if common == "site_name" else data.sizes.keys())
        found = [name for name in (common, *aliases) if name in present]
        if found:
            names[min(found, key=lambda name: common != "site_name" and name not in data[density].dims)] = (
                common
            )
    variables = {}
    for name, variable in data.variables.items():
        new = names.get(str(name), name)
        if name in names or (name not in names.values() and name in _COMPANIONS):
            variables[new] = variable.to_base_variable()
            variables[new].dims = tuple(
                dim if names.get(str(dim)) == "site_name" else names.get(str(dim), dim)
                for dim in variable.dims
            )
    renamed = xr.Dataset(variables, attrs=data.attrs)
    if "time" in renamed.variables and renamed["time"].ndim == 0:
        renamed = renamed.set_coords("time").expand_dims("time")
    if "site_name" in renamed and renamed["site_name"].dtype == "S1" and renamed["site_name"].ndim == 2:
        letters = renamed["site_name"]
        renamed["site_name"] = (letters.dims[0], [b"".join(row) for row in letters.values])
    return renamed


def _by_attributes(record: xr.Dataset, stated: Labels, usual: Labels, course: float, source: str) -> Record:
    """The file's own attributes come before the habits of its format, as converters change them."""
    density = record["density"].transpose("frequency", ...)
    values, unit = density.values.astype(float), _unit(density)
    if unit.startswith("log10"):  # Packed WAVEWATCH III: log10(m2 s rad-1 + 1E-12)
        values, unit = np.maximum(np.nan_to_num(10**values) - 1e-12, 0), unit[5:].split("+")[0].strip(" ()")
    if missing := [dim for dim in density.dims if dim not in record.coords]:
        raise InputError(f"The {source} has no values for its {missing[0]} axis. Save it with them.")
    angle, own = None, Labels(frequency=frequency_unit(_unit(record["frequency"])), density=unit)
    if "direction" in density.dims and density.sizes["direction"] > 1:
        angle, notes = record["direction"].values.astype(float), record["direction"].attrs
        senses = (direction_sense(str(notes.get(key, ""))) for key in ("standard_name", "long_name"))
        own = own.over(
            Labels(angle=angle_unit(_unit(record["direction"])), sense=next(filter(None, senses), ""))
        )
    elif usual.density:
        # wavespectra keeps the label "per degree" on a spectrum that it has summed over directions.
        own = Labels(frequency=own.frequency, density="m2/Hz")
    axis = record["frequency"].values.astype(float)
    return labelled_record(axis, angle, values, stated.over(own).over(usual), course, source)


def _era5(record: xr.Dataset) -> Record:
    """The axes hold bin numbers, which need not start at 1 in a partial download. A blank is no energy."""
    frequency, direction = (record[name].values.astype(float) for name in ("frequency", "direction"))
    if (frequency % 1 == 0).all():
        frequency = _ERA5_FIRST_FREQUENCY * _ERA5_RATIO ** (frequency - min(frequency.min(), 1))
    if (direction % 1 == 0).all() and direction.max() <= 36:
        count = _ERA5_DIRECTIONS if direction.max() <= _ERA5_DIRECTIONS else 36
        direction = (direction - min(direction.min(), 1) + 0.5) * 360 / count
    logarithm = record["density"].transpose("frequency", "direction").values.astype(float)
    return Record(frequency, direction + 180, np.radians(np.nan_to_num(10**logarithm)))


def _wwm(record: xr.Dataset) -> Record:
    action = record["density"].transpose("frequency", "direction").values
    native = xr.Dataset(
        {
            "AC": (("ocean_time", "nbstation", "nfreq", "ndir"), action[None, None]),
            "SPSIG": ("nfreq", record["SPSIG"].values),
            "SPDIR": ("ndir", record["SPDIR"].values),
            **{name: ("nbstation", [0.0]) for name in ("lon", "lat", "DEP")},
        }
    )
    converted = import_wavespectra("input.wwm").from_wwm(native)
    return from_wavespectra(
        converted.isel(time=0, site=0).rename(efth="density", freq="frequency", dir="direction")
    )


def _swan(record: xr.Dataset) -> Record:
    density = (record["density"] * record.get("scale_density", 1)).transpose("frequency", ...).values
    if "direction" not in record["density"].dims:
        return Record(record["frequency"].values, None, density)
    direction = record["direction"].values.astype(float)
    if angle_unit(_unit(record["direction"])) != "deg":
        direction = np.degrees(direction)
    if "cartesian" in str(record.attrs.get("Directional_convention")).lower():
        direction = 270 - direction
    return Record(record["frequency"].values, direction, np.radians(density))


def _ndbc(record: xr.Dataset) -> Record:
    def measured(name: str) -> np.ndarray:
        return record[name].where(record[name] != _NDBC_MISSING).values.astype(float)

    if not record.keys() >= set(_NDBC_MOMENTS):
        return Record(record["frequency"].values, None, measured("density"))
    return buoy.from_polar(record["frequency"].values, *map(measured, ("density", *_NDBC_MOMENTS)))


def _cdip(record: xr.Dataset) -> Record:
    frequency, energy = record["frequency"].values, record["density"].values.astype(float)
    if not record.keys() >= set(_CDIP_MOMENTS):
        return Record(frequency, None, energy)
    a1, b1, a2, b2 = (record[name].values.astype(float) for name in _CDIP_MOMENTS)
    return buoy.from_moments(frequency, energy, a1 + 1j * b1, a2 + 1j * b2)


def _unit(variable: xr.DataArray) -> str:
    return str(variable.attrs.get("units", "")).strip()
