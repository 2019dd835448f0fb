"""A sweep against its bare render calls, and its memory against its length."""

import itertools
import tempfile
import warnings
from pathlib import Path

import shipwave as sw
from benchmarks.timing import Row, best_times, peak_megabytes

SPEEDS = (0.0, 2.5, 5.0, 7.5, 10.0)
CAPS = (0.1, 0.25, 0.4, 0.45)
ROUNDS = 4


def measure(cases: int = 1000, points: int = 256) -> list[Row]:
    seeds = cases // (len(SPEEDS) * len(CAPS))
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore", sw.ShipwaveWarning)
        output = Path(folder, "sweep.nc")
        swept, bare = _times(seeds, points, output)
        few, many = (_peak_megabytes(count, points, output) for count in (seeds // 10, seeds))
    return [
        Row(
            f"sweep of {cases:,} cases at {points}², to a file, against its render calls",
            swept / bare,
            1.3,
            False,
            f"{swept:.1f} s against {bare:.1f} s",
        ),
        Row(
            f"peak memory of {cases:,} cases against {cases // 10:,}",
            many / few,
            1.1,
            False,
            f"{many:.0f} MB against {few:.0f} MB",
        ),
    ]


def _times(seeds: int, points: int, output: Path) -> tuple[float, float]:
    """The bare calls get their seas ready made."""
    ship, grid = sw.load_ship("de1006"), sw.Grid(x=(-600, 600, points), y=(-600, 600, points))
    seas = [sw.Sea.from_state(5, seed=seed) for seed in range(seeds)]

    def swept() -> None:
        sw.sweep(speed=SPEEDS, nu_max=CAPS, seed=range(seeds), sea_state=5, grid=grid, output=output).close()

    def bare() -> None:
        for speed, cap, sea in itertools.product(SPEEDS, CAPS, seas):
            sw.render(ship, sea, grid, speed=speed, nu_max=cap)

    took = best_times({"swept": swept, "bare": bare}, ROUNDS)
    return took["swept"], took["bare"]


def _peak_megabytes(seeds: int, points: int, output: Path) -> float:
    arguments = ["--speed", ",".join(f"{speed}m/s" for speed in SPEEDS), "--nu-max", ",".join(map(str, CAPS))]
    arguments += [f"--seed=0:{seeds - 1}:{seeds}", f"--x=-600:600:{points}", f"--y=-600:600:{points}"]
    return peak_megabytes("sweep", *arguments, "-o", str(output))
