import numpy as np
import pytest
from measures import FIELDS, KNOT, G, error, points, sea_sum, triple_sum

import shipwave as sw

ALL_PARTS = ("sea", "radiation", "diffraction", "ship", "total")
AROUND = sw.Grid((-700, 600, 24), (-500, 800, 20))


@pytest.mark.parametrize(
    ("state", "grid", "speed", "nu_max", "time"),
    [
        (5, AROUND, 10 * KNOT, 0.25, 0.0),
        (2, sw.Grid((-300, 300, 20), (-200, 300, 18), rotation=33), 10 * KNOT, 0.25, 7.3),
        (8, AROUND, 20 * KNOT, 0.49, 0.0),
        (5, AROUND, 0.0, 0.25, 1e5),
        (5, AROUND, 10 * KNOT, 0.0, 0.0),
        (5, sw.Grid((35_000, 35_400, 20), (-35_300, -35_000, 18)), 10 * KNOT, 0.25, 0.0),
        (2, sw.Grid((-50_000, 50_000, 20), (-50_000, 50_000, 18)), 10 * KNOT, 0.45, 0.0),
    ],
)
def test_every_field_matches_the_triple_sum(de1006, state, grid, speed, nu_max, time):
    sea = sw.Sea.from_state(state, heading=40, seed=3, n_headings=7)
    result = sw.render(de1006, sea, grid, speed, nu_max=nu_max, time=time, parts=ALL_PARTS)
    x, y = points(grid)
    wanted = triple_sum(de1006, sea, x, y, speed, nu_max, time) | {"sea": sea_sum(sea, x, y, time)}
    wanted["ship"] = wanted["radiation"] + wanted["diffraction"]
    wanted["total"] = wanted["ship"] + wanted["sea"]
    afloat = (abs(x) > 47) | (abs(y) > 5.5)
    for part in ALL_PARTS:
        for field, reference in zip(FIELDS, wanted[part], strict=True):
            assert error(result[f"{part}_{field}"].values[afloat], reference[afloat]) < 1e-3, (part, field)


def test_the_ship_alone_is_the_sum_of_its_parts_in_any_fields(de1006):
    sea = sw.Sea.from_state(5)
    apart = sw.render(de1006, sea, AROUND, parts=("radiation", "diffraction"))
    for field in FIELDS:
        alone = sw.render(de1006, sea, AROUND, parts=["ship"], fields=[field])
        assert set(alone.data_vars) == {f"ship_{field}", "far_field"}
        assert (
            error(alone[f"ship_{field}"], apart[f"radiation_{field}"] + apart[f"diffraction_{field}"]) < 1e-3
        )


def test_many_waves_are_drawn_in_batches(de1006, monkeypatch):
    sea = sw.Sea.from_state(5)
    whole = sw.render(de1006, sea, AROUND)
    monkeypatch.setattr("shipwave.field.grekas._TABLE_ENTRIES", 2000)
    assert error(sw.render(de1006, sea, AROUND).ship_slope_y, whole.ship_slope_y) < 1e-5


def test_one_warning_counts_the_capped_waves(de1006):
    sea = sw.Sea([0.3, 0.6, 0.6], [180, 0, 180], [1, 1, 1])
    with pytest.warns(sw.ShipwaveWarning) as caught:
        result = sw.render(de1006, sea, AROUND, 5.0)
    assert len(caught) == 1
    assert "3 of 6 waves (1 radiation and 2 diffraction)" in str(caught[0].message)
    assert (result.capped_waves, result.total_waves) == (3, 6)


def test_a_wave_that_keeps_pace_radiates_nothing(de1006):
    result = sw.render(de1006, sw.Sea.regular(1.0, 0), AROUND, G, parts=ALL_PARTS)
    assert not result.radiation_elevation.any()
    assert np.isfinite(result.to_array()).all()


def test_viscosity_damps_each_wave_over_its_travel_time(de1006):
    sea = sw.Sea.regular(2.8, 100, 0.1, water_temperature=0)
    grid = sw.Grid((1e4, 1e5, 90), (2e4, 2e4 + 2, 3))
    found = sw.render(de1006, sea, grid, 0.5).ship_elevation
    damped, free = (
        sum(triple_sum(de1006, sea, *points(grid), 0.5, 0.25, viscosity=viscosity).values())[0]
        for viscosity in (sea.water.viscosity, 0)
    )
    assert error(free, damped) > 0.05
    assert error(found, damped) < 0.005


def test_the_memo_diffraction_is_a_long_wave_approximation(de1006):
    def gap(omega):
        solved, memo = (
            sw.render(de1006, sw.Sea.regular(omega, 90), AROUND, 0, parts=["diffraction"], diffraction=kind)
            for kind in ("solved", "memo")
        )
        return error(memo.diffraction_elevation, solved.diffraction_elevation)

    assert gap(0.15) < 0.03
    assert gap(1.5) > 0.3
