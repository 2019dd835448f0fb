"""Both wave models, as whole warm render calls: ship waves with slopes, sea state 5, 10 knots, 1024²."""

import itertools
from collections.abc import Callable

import numpy as np

import shipwave as sw
from benchmarks.baseline import distinct_waves, ship_waves
from benchmarks.timing import Row, best_time, once, time_ratio
from shipwave.core.constants import GRAVITY, KNOT
from shipwave.core.threads import limit_threads
from shipwave.ship.solve import capytaine_mesh, import_capytaine

SIDE = 1024
SPEED = 10 * KNOT
MODELS = ("grekas", "exact")


def _sea(seed: int, **counts: int) -> sw.Sea:
    return sw.Sea.from_state(5, seed=seed, **counts)


def _tenfold_sea(seed: int) -> sw.Sea:
    """50 frequencies by the memo's 13 headings. A dense sea would share no frequency between components."""
    seas = [_sea(10 * seed + index) for index in range(10)]
    omega = [sea.omega * (0.955 + 0.01 * index) for index, sea in enumerate(seas)]
    return sw.Sea(omega, [sea.heading for sea in seas], [sea.amplitude / 10**0.5 for sea in seas])


def measure() -> list[Row]:
    ship, sea, grid = sw.load_ship(), sw.Sea.from_state(5), _grid(SIDE)
    waves = distinct_waves(ship, sea, SPEED)
    by_threads = {
        model: _one_and_two_threads(model, rounds=12 if model == "grekas" else 5) for model in MODELS
    }
    usual = {model: times[1] for model, times in by_threads.items()}
    baseline = _baseline_time(waves, ship, sea, grid)
    each = usual["grekas"] / (len(waves) * SIDE**2)
    angles, out = np.linspace(-3, 3, 4096, dtype="f4"), np.empty(4096, "f4")
    trigonometry = (
        best_time(lambda: [(np.sin(angles, out), np.cos(angles, out)) for _ in range(500)]) / 500 / 4096
    )
    dense = _render_time("exact", make_sea=lambda seed: _sea(seed, n_frequencies=100, n_headings=100))
    return [
        time_ratio(f"NumPy, {len(waves)} waves, against grekas", baseline, usual["grekas"], 200, True),
        time_ratio("NumPy against exact, with the Kelvin wake", baseline, usual["exact"], 6, True),
        *_against_capytaine(ship),
        time_ratio("grekas, per wave and point, against a sine and cosine", each, trigonometry, 0.5, False),
        *(row for model in MODELS for row in _scaling(model, *by_threads[model])),
        time_ratio("exact, 10,000 components against 65", dense, usual["exact"], 10, False),
    ]


def _one_and_two_threads(model: str, rounds: int) -> list[float]:
    """In turns, so that a slow spell of the machine hits both."""
    best = [np.inf, np.inf]
    for _, index in itertools.product(range(rounds), range(2)):
        with limit_threads(index + 1):
            best[index] = min(best[index], _render_time(model, repeats=10 if model == "grekas" else 1))
    return best


def _scaling(model: str, serial: float, usual: float) -> list[Row]:
    tenfold = {
        "points": _render_time(model, side=round(SIDE * 10**0.5)),
        "components": _render_time(model, make_sea=_tenfold_sea),
        "frames": _render_time(model, time=list(range(10))),
    }
    return [
        time_ratio(f"{model}, one thread against two", serial, usual, 1.7, True),
        *(
            time_ratio(f"{model}, 10 times the {what}", time, usual, 12, False)
            for what, time in tenfold.items()
        ),
    ]


def _render_time(
    model: str,
    side: int = SIDE,
    speed: float = SPEED,
    time: float | list[int] = 0,
    repeats: int = 3,
    make_sea: Callable[[int], sw.Sea] = _sea,
) -> float:
    """Each call has a sea of another seed, so that none can repeat the one before."""
    ship, grid = sw.load_ship(), _grid(side)
    seas = itertools.cycle([make_sea(seed) for seed in range(repeats + 1)])
    return best_time(
        lambda: sw.render(ship, next(seas), grid, speed, model, time=time, parts=["ship"]), repeats
    )


def _baseline_time(waves: dict[float, np.ndarray], ship: sw.Ship, sea: sw.Sea, grid: sw.Grid) -> float:
    """Also checks that the baseline computes what render does."""
    fields = []
    seconds = min(once(lambda: fields.append(ship_waves(waves, grid, SPEED))) for _ in range(2))
    result = sw.render(ship, sea, grid, SPEED, parts=["ship"])
    far = result.far_field.values
    gap = np.std((result.ship_slope_x.values - fields[0][1])[far]) / np.std(fields[0][1][far])
    if not gap < 2e-3:
        raise SystemExit(f"The baseline differs from render by {gap:.2%}.")
    return seconds


def _against_capytaine(ship: sw.Ship) -> list[Row]:
    """At rest the sea's components share five frequencies, so ours counts as five waves."""
    cpt = import_capytaine()
    hull = cpt.ReflectionSymmetricMesh(capytaine_mesh(ship._panels.corners), plane="xOz")
    solver = cpt.BEMSolver()
    flow = solver.solve(
        cpt.DiffractionProblem(
            body=cpt.FloatingBody(hull, cpt.rigid_body_dofs(rotation_center=(0, 0, 0))), omega=0.8, g=GRAVITY
        )
    )
    points = np.stack(np.meshgrid(*[np.linspace(-600, 600, 20)] * 2), axis=-1).reshape(-1, 2)
    theirs = best_time(lambda: solver.compute_free_surface_elevation(points, flow), 3) / len(points)
    return [
        time_ratio(
            f"Capytaine against {model}, per wave and point, at rest",
            theirs,
            _render_time(model, speed=0) / (5 * SIDE**2),
            10_000,
            True,
        )
        for model in MODELS
    ]


def _grid(side: int) -> sw.Grid:
    return sw.Grid((-600, 600, side), (-600, 600, side))
