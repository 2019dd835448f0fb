"""How the benchmarks measure, and what they report."""

import itertools
import math
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

# Not getrusage, whose peak a child inherits from its parent.
_PEAK = """
import sys
from pathlib import Path
{work}
print(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
"""
_COMMAND = "from shipwave.cli.main import run; assert run(sys.argv[1:]) == 0"


class Row(NamedTuple):
    work: str
    ratio: float
    target: float
    at_least: bool
    detail: str = ""

    @property
    def met(self) -> bool:
        return self.ratio >= self.target if self.at_least else self.ratio <= self.target


def best_times(works: Mapping[Any, Callable[[], object]], rounds: int) -> dict[Any, float]:
    """The least time of each, in seconds. They take turns, so that a slow spell of the machine hits all.

    A turn repeats quick work for half a second. The first round also warms up.
    """
    best = dict.fromkeys(works, math.inf)
    for _, (name, work) in itertools.product(range(rounds), works.items()):
        end = time.perf_counter() + 0.5
        while (start := time.perf_counter()) < end:
            work()
            best[name] = min(best[name], time.perf_counter() - start)
    return best


def peak_megabytes(*arguments: str, work: str = _COMMAND) -> float:
    """The peak resident memory of a shipwave command, or of other `work`, in a process of its own (Linux)."""
    command = [sys.executable, "-c", _PEAK.format(work=work), *arguments]
    return float(subprocess.run(command, capture_output=True, check=True).stdout.split()[-1]) * 1024 / 1e6


def time_ratio(work: str, first: float, second: float, target: float, at_least: bool) -> Row:
    return Row(work, first / second, target, at_least, f"{_seconds(first)} against {_seconds(second)}")


def _seconds(value: float) -> str:
    scale, unit = next(pair for pair in ((1, "s"), (1e-3, "ms"), (1e-6, "µs"), (0, "ns")) if value >= pair[0])
    return f"{value / (scale or 1e-9):.3g} {unit}"
