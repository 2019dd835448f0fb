"""From options to the spectrum of the wind sea: a name and a wind, Hs and Tp, or a file."""

import math
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from shipwave.core.constants import GRAVITY, KNOT
from shipwave.core.errors import InputError, check_choice, warn
from shipwave.options.sea import SPECTRA
from shipwave.options.spectrum_file import SPECTRUM_FILE_OPTIONS
from shipwave.sea import growth, manabe
from shipwave.sea.profile import BREAKING_STEEPNESS
from shipwave.sea.reading import Reading
from shipwave.sea.spectrum import TabulatedSpectrum, full_sea, wind_for_height
from shipwave.sea.system import Spread, WaveSystem, named_spread, named_system, tabulated_system
from shipwave.sea.wind import REFERENCE_HEIGHT, SEA_STATE_WINDS, beaufort_wind, wind_at_height

_SHORTEST_PEAK = 0.1
_LEAST_WIND = 0.1


class WindSea(NamedTuple):
    """`system` is None for a calm, and `wind` (m/s at 19.5 m) when none was given."""

    system: WaveSystem | None
    heading: float
    wind: float | None
    description: str
    measured: bool = False


def spectrum_name(typed: str) -> str | None:
    """The named spectrum that `typed` spells, or None if it stands for a file."""
    spelled = typed.strip().lower().replace("_", "-").replace("–", "-").replace(" ", "-")
    if spelled in SPECTRA:
        return spelled
    if len(typed) < 100 and spelled.replace("-", "").isalpha() and not Path(typed).exists():
        try:
            check_choice("spectrum", typed, SPECTRA)
        except InputError as error:
            raise InputError(f"{error} Or give the path of a spectrum file.") from None
    return None


def wind_sea(read: Reading, table: TabulatedSpectrum | None) -> WindSea:
    name = spectrum_name(read("spectrum"))
    sea = _named_sea(read, name) if name else _measured_sea(read, table)
    if sea.system is not None and read("decay_time") is not None:
        left = manabe.decayed(read("decay_time"), read("decay_rate"))
        description = f"{sea.description}, decayed to {left:.0%} of its height"
        sea = sea._replace(
            system=sea.system.scaled(left**2) if left > 1e-9 else None, description=description
        )
    return sea


def _spread(read: Reading) -> Spread:
    name = read("spreading")
    return named_spread(name, read("spreading_s") if name == "cos2s" else 0.0)


def _wind(read: Reading) -> float | None:
    if read("beaufort") is not None:
        return beaufort_wind(read("beaufort"))
    return None if read("wind") is None else _at_reference_height(read, read("wind"))


def _at_reference_height(read: Reading, wind: float) -> float:
    height = read("wind_height")
    return wind if height == REFERENCE_HEIGHT else float(wind_at_height(wind, height))


def _named_sea(read: Reading, name: str) -> WindSea:
    read.use("spectrum", name)
    gamma = read("peak_enhancement") if name == "jonswap" else 1.0
    wind, kept, height, peak = None, 1.0, 0.0, 1.0
    if read("significant_height") is not None:
        height, how = read("significant_height"), "by Hs and Tp"
        if read("peak_period") is not None:
            peak = 2 * math.pi / read("peak_period")
        elif height > 0:
            peak = full_sea(name, wind_for_height(name, height))[1]
    elif read("wind_history") is not None:
        history = tuple((time, _at_reference_height(read, speed)) for time, speed in read("wind_history"))
        if read.given("growth") == "manabe":
            read("growth")
        age, wind = manabe.age_after(history), history[-1][1]
        height, peak = _by_age(wind, age)
        how = f"grown to wave age {age:.3f} by Manabe's law"
    else:
        wind = _wind(read)
        if wind is None:
            wind = SEA_STATE_WINDS[read("sea_state")]
        if 0 < wind < _LEAST_WIND:
            raise InputError(f"wind is {wind:.3g} m/s, but must be 0 or at least {_LEAST_WIND} m/s.")
        if wind > 0:
            height, peak, kept, how = _raised_by(read, name, wind, gamma)
    spread, heading = _spread(read), read("heading")
    if height < 1e-9:
        # A sweep over sea states passes through the calm, with options that serve the rest.
        for unused in ("fetch", "duration", "growth", "decay_time", "decay_rate"):
            read(unused)
        return WindSea(None, heading, wind, "calm")
    system = named_system(name, height, peak, gamma, spread, kept)
    _check_size(system)
    return WindSea(system, heading, wind, f"{name}, {how}")


def _raised_by(read: Reading, name: str, wind: float, gamma: float) -> tuple[float, float, float, str]:
    """Hs and peak of the spectrum, the share of it that a cut-off keeps, and how it came about."""
    if wind > 56.001 * KNOT:
        warn(f"The wind is {wind / KNOT:.3g} kn, but the growth laws rest on winds of up to 56 kn.")
    duration = read("duration")
    if read.given("growth") == "manabe" and duration is None:
        raise InputError("growth is manabe, which needs a time. Give duration, as in 6h, or wind_history.")
    if duration is not None and read("growth") == "manabe":
        age = float(manabe.wave_age(wind, duration))
        return *_by_age(wind, age), 1.0, f"grown to wave age {age:.3f} by Manabe's law"
    fetch = read("fetch")
    if name == "jonswap" and (fetch or duration):
        return *growth.jonswap_sea(wind, fetch, duration, gamma), 1.0, "by its fetch law"
    kept = growth.developed_share(wind, fetch, duration)
    how = "fully developed" if kept == 1 else f"cut off at {100 * kept:.3g}% of the full sea's energy"
    return *full_sea(name, wind), kept, how


def _by_age(wind: float, age: float) -> tuple[float, float]:
    if age > 1:
        warn(
            f"The wind has dropped below the waves' speed: the wave age is {age:.3g}, but Manabe's growth "
            "holds from 0 to 1. End wind_history earlier, and give the rest as decay_time."
        )
    height, period = manabe.height_and_period(wind, age)
    return height, 2 * math.pi / period


def _check_size(system: WaveSystem) -> None:
    length = 2 * math.pi * GRAVITY / system.peak**2
    steepness = 4 * math.sqrt(system.total) / length
    if steepness > BREAKING_STEEPNESS:
        warn(
            f"Hs is {steepness:.3g} of the peak wavelength, but waves break at 1/7 = 0.143. "
            "No real sea is this steep."
        )
    if length < _SHORTEST_PEAK:
        warn(
            f"The peak wavelength is {length:.2g} m, but gravity waves are longer than about "
            f"{_SHORTEST_PEAK} m. Surface tension is left out."
        )


def _measured_sea(read: Reading, table: TabulatedSpectrum | None) -> WindSea:
    picks = tuple((option.name, read(option.name)) for option in SPECTRUM_FILE_OPTIONS)
    if table is None:
        path = Path(read("spectrum")).absolute()
        read.use("spectrum", str(path))
        table = _read_once(path, _stamp(path), picks)
    if len(table.omega) < 2:
        raise InputError("The spectrum has one frequency, but needs two. For one wave, give wave_frequency.")
    directed = table.heading is not None
    system, heading = tabulated_system(table, None if directed else _spread(read), bool(read("tail")))
    heading = heading if directed else read("heading")
    return WindSea(system if system.total > 0 else None, heading, _wind(read), table.description, True)


def _stamp(path: Path) -> object:
    """What changes when the file, or a file in the folder, does."""
    try:
        files = sorted(path.iterdir()) if path.is_dir() else [path]
        return tuple((file.stat().st_mtime_ns, file.stat().st_size) for file in files)
    except (OSError, ValueError):
        return None


@lru_cache(maxsize=8)
def _read_once(path: Path, stamp: object, picks: tuple[tuple[str, Any], ...]) -> TabulatedSpectrum:
    from shipwave.sea.files.read import read_spectrum

    return read_spectrum(path, dict(picks))
