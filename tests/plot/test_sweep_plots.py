import numpy as np
import pytest
import xarray as xr

import shipwave as sw
from shipwave.core.constants import KNOT
from shipwave.plot.style import rasterise
from shipwave.plot.sweep import draw_sweep, plan_chart

NAME = "wake_to_sea_elevation"
AXES = {"ship": ["a", "$\\b$"], "speed": [10 * KNOT, 0.0, 5 * KNOT], "nu_max": [0.1, 0.4], "seed": [0, 1]}


def draw(**choices):
    """The value is 100 × ship + knots + 1000 × nu_max + seed."""
    places = xr.Dataset(coords=AXES)
    values = xr.DataArray([0, 100], dims="ship") + places.speed / KNOT + 1000 * places.nu_max + places.seed
    result = places.assign({NAME: values.drop_attrs().assign_attrs(long_name="ratio", units="dB")})
    figure = draw_sweep(result, plan_chart(AXES, [NAME], **choices))
    rasterise(figure, 30)
    return figure


def test_lines_show_the_mean_over_seeds_against_knots_with_a_panel_for_each_ship():
    figure = draw()
    np.testing.assert_allclose(figure.axes[1].lines[1].get_xydata(), [[0, 500.5], [5, 505.5], [10, 510.5]])
    assert [text.get_text() for text in figure.legends[0].get_texts()] == ["0.1", "0.4"]
    assert figure.axes[0].get_xlabel() == "speed (kn)"
    assert figure.axes[1].get_title() == "ship: \\$\\b\\$"


def test_heat_maps_share_one_scale_and_put_each_case_at_its_labels():
    first, second = draw(chart="heatmap", against=("nu-max", "speed")).axes[:2]
    np.testing.assert_allclose(first.images[0].get_array(), [[100.5, 400.5], [105.5, 405.5], [110.5, 410.5]])
    assert [label.get_text() for label in first.get_yticklabels()] == ["0", "5", "10"]
    assert first.images[0].origin == "lower"
    assert first.images[0].get_clim() == second.images[0].get_clim() == (100.5, 510.5)


def test_seeds_on_an_axis_are_not_averaged():
    np.testing.assert_allclose(draw(against=("seed", "ship")).axes[0].lines[0].get_ydata(), [100, 101])


def test_many_lines_become_a_heat_map_and_many_panels_are_refused():
    assert plan_chart({"speed": range(9), "heading": range(8)}, [NAME]).heatmap
    with pytest.raises(sw.InputError, match="25 panels"):
        plan_chart(dict.fromkeys(("speed", "heading", "nu_max", "sea_state"), range(5)), [NAME])
