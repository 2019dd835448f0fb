"""Options that pick a record from a spectrum file and turn it into ship axes."""

from shipwave.options import option as kinds
from shipwave.options.option import Option

COURSE = Option(
    "course",
    kinds.angle(),
    "The ship's compass course, which turns a spectrum file into ship axes.",
    0,
    sweepable=True,
)

SPECTRUM_FILE_OPTIONS = (COURSE,)
