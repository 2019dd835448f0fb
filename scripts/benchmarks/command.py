"""The command: how soon it answers, and how much memory a large scene takes."""

import shutil
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.timing import Row, best_times, peak_megabytes, time_ratio

FIRST_COMMAND = "render --sea-state 5 --speed 10kn -o wake.nc --plot wake.png"
_IN_MEMORY = """
import shipwave as sw
grid = sw.Grid((-2400, 2400, 4096), (-2400, 2400, 4096))
sw.render(sw.load_ship(), sw.Sea.from_state(5, n_frequencies=100, n_headings=100), grid, model="exact")
"""


def measure() -> list[Row]:
    shipwave = shutil.which("shipwave", path=Path(sys.executable).parent) or "shipwave"
    with tempfile.TemporaryDirectory() as folder:
        commands = [
            (sys.executable, "-c", "import numba, xarray, matplotlib.pyplot"),
            (shipwave, *FIRST_COMMAND.split()),
            (shipwave, "--help"),
        ]
        run = partial(subprocess.run, cwd=folder, capture_output=True, check=True)
        imports, first, helping = best_times({words: partial(run, words) for words in commands}, 7).values()
        large = "--x=-4800:4800:8192", "--y=-4800:4800:8192", "-o", str(Path(folder, "large.nc"))
        tiled = peak_megabytes("render", *large) / 1000
    scene = peak_megabytes(work=_IN_MEMORY) / 1000
    return [
        time_ratio("the README's first command against the imports", first, imports, 3, False),
        time_ratio("shipwave --help against the imports", helping, imports, 0.25, False),
        Row("peak memory of grekas, 8192² to a file, against 1 GB", tiled, 1, False, f"{tiled:.2f} GB"),
        Row(
            "peak memory of exact, 10,000 components, 4096², against 3 GB",
            scene / 3,
            1,
            False,
            f"{scene:.2f} GB",
        ),
    ]
