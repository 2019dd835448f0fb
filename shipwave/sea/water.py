"""Density and viscosity of water."""

from dataclasses import dataclass

import numpy as np

from shipwave.core.errors import check_number, warn

# Fits to the tables of "The Sea & Waves", for salinities 0 and 35, in powers of temperature/30 °C.
_DENSITY = ((999.787, 1.664, -6.961, 1.09), (1028.017, -1.648, -5.74, 1.0))
_LOG_VISCOSITY = (
    (0.580357, -1.028527, 0.293466, -0.081507, 0.01417),
    (0.603391, -0.997571, 0.326041, -0.122495, 0.027299),
)


@dataclass(frozen=True)
class Water:
    """Water at a temperature in °C and a salinity in g/kg. The tables cover 0–30 °C and 0–35 g/kg."""

    temperature: float = 15.0
    salinity: float = 35.0

    def __post_init__(self) -> None:
        check_number("temperature", self.temperature, minimum=-2, maximum=40, unit="°C")
        check_number("salinity", self.salinity, minimum=0, maximum=45, unit="g/kg")
        if not 0 <= self.temperature <= 30 or self.salinity > 35:
            warn(
                f"The water has {self.temperature:g} °C and {self.salinity:g} g/kg, but its tables cover "
                "0 to 30 °C and 0 to 35 g/kg. Density and viscosity are extrapolated."
            )

    @property
    def density(self) -> float:
        """In kg/m³."""
        return self._between(_DENSITY)

    @property
    def viscosity(self) -> float:
        """Kinematic, in m²/s."""
        return 1e-6 * float(np.exp(self._between(_LOG_VISCOSITY)))

    def _between(self, fits: tuple[tuple[float, ...], ...]) -> float:
        fresh, salt = (float(np.polyval(fit[::-1], self.temperature / 30)) for fit in fits)
        return fresh + (salt - fresh) * self.salinity / 35
