import pickle

import numpy as np
import pytest
import xarray as xr

import shipwave as sw
from shipwave import InputError, ShipwaveWarning

TWO_PI = 2 * np.pi


def test_an_imported_solve_agrees_with_ours_in_sign_scale_and_phase(own, imported, differences):
    """Capytaine's source method on these 336 panels is itself several per cent from converged."""
    assert differences(own, imported).max() < 0.1
    assert (imported.length, imported.beam) == pytest.approx((own.length, own.beam), rel=0.2)
    assert imported.volume == pytest.approx(own.volume, rel=0.01)


def version_1(dataset):
    dataset = dataset.assign(kochin=dataset.kochin_radiation / (-1j * dataset.omega))
    dataset = dataset.drop_vars(["kochin_radiation", "excitation_force", "forward_speed", "period", "freq"])
    names = sorted(dataset.radiating_dof.values)
    dataset = dataset.sel(radiating_dof=names, influenced_dof=names)
    return dataset.assign_attrs(capytaine_version="1.5", incoming_waves_convention="nemoh")


def version_2_by_period(dataset):
    """Forces lie on ascending periods, and Kochin functions on ascending omega."""
    kochin = dataset[["kochin_radiation", "kochin_diffraction"]].reset_coords(drop=True)
    rest = dataset.drop_vars(list(kochin)).swap_dims(omega="period").sortby("period").drop_vars("omega")
    return rest.assign(kochin.rename(kochin_radiation="kochin"))


def only_by(axis):
    others = {"omega", "freq", "period", "wavenumber", "wavelength"} - {axis}
    return lambda dataset: dataset.swap_dims(omega=axis).sortby(axis).drop_vars(others)


def named_for_a_body(dataset):
    names = [f"hull__{name}" for name in dataset.radiating_dof.values]
    return dataset.assign_coords(radiating_dof=names, influenced_dof=names)


def with_own_motions(dataset):
    from capytaine.post_pro import rao

    return dataset.assign(rao=rao(dataset)).drop_vars("inertia_matrix")


def with_limits(dataset):
    return dataset.drop_vars(["freq", "period"]).reindex(omega=[0, *dataset.omega.values, np.inf])


@pytest.mark.parametrize(
    "change",
    [
        version_1,
        lambda dataset: version_1(dataset).drop_attrs(),
        version_2_by_period,
        *map(only_by, ("period", "wavelength", "wavenumber", "freq")),
        named_for_a_body,
        with_own_motions,
        with_limits,
        lambda dataset: dataset.assign_coords(theta=(dataset.theta + np.pi) % TWO_PI - np.pi).drop_duplicates(
            "theta"
        ),
        lambda dataset: dataset.expand_dims(["rho", "water_depth"]),
    ],
)
def test_every_layout_gives_the_same_ship(solved, save, imported, differences, change):
    assert differences(imported, sw.load_ship(save(change(solved)))).max() < 1e-6


def test_without_a_centre_of_rotation_the_waves_are_the_same(solved, save, imported, differences):
    kochin, _, waves = differences(imported, sw.load_ship(save(solved.drop_vars("rotation_center"))))
    assert waves < 1e-9 < 0.05 < kochin


def test_an_origin_at_the_stern_is_moved_amidships(solved, save, imported):
    shift, k = 20.0, solved.omega**2 / 9.80665
    incident, outgoing = (np.exp(1j * k * shift * np.cos(a)) for a in (solved.wave_direction, solved.theta))
    moved = solved.assign(
        kochin_radiation=solved.kochin_radiation / outgoing,
        kochin_diffraction=solved.kochin_diffraction * incident / outgoing,
        excitation_force=solved.excitation_force * incident,
        center_of_buoyancy=solved.center_of_buoyancy * 0 + [shift, 0, 0],
    ).assign_coords(rotation_center=solved.rotation_center + np.array([shift, 0, 0]))
    ship = sw.load_ship(save(moved.isel(omega=[0, 1])))
    assert ship.transfer(1.2, 135) == pytest.approx(imported.transfer(1.2, 135), abs=1e-6)
    assert ship.kochin(1.2, 135, [10, 200]) == pytest.approx(imported.kochin(1.2, 135, [10, 200]), rel=1e-5)


def test_half_a_circle_of_angles_serves_head_seas(solved, save, imported):
    ship = sw.load_ship(save(solved.isel(theta=slice(0, 19), wave_direction=-1)))
    mirrored = imported.kochin(1.2, 180, [110])[:, 0] * [1, -1, 1, -1, 1, -1, 1, 0]
    assert ship.kochin(1.2, 180, [250])[:6, 0] == pytest.approx(mirrored[:6])
    assert ship.kochin(1.2, 180, [250])[6, 0] == pytest.approx(mirrored[6], rel=0.01)
    with pytest.raises(InputError, match="heading 90°, but results holds only 180°"):
        ship.kochin(1.2, 90, [0])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda d: d.drop_vars(["kochin_radiation", "kochin_diffraction"]), "no Kochin functions.*theta="),
        (lambda d: d.drop_vars("kochin_diffraction"), "no diffraction"),
        (lambda d: d.assign_coords(water_depth=5.0), "finite depth"),
        (lambda d: d.assign_coords(forward_speed=2.0), "forward speed"),
        (lambda d: d.assign_coords(g=32.17), "SI units"),
        (lambda d: d.assign_coords(wave_direction=np.degrees(d.wave_direction)), "looks like degrees"),
        (lambda d: d.isel(theta=slice(0, None, 9)), "too few angles"),
        (lambda d: d.isel(theta=slice(0, 19)), "too few angles"),
        (lambda d: d.isel(theta=slice(0, None, 4), omega=[2]), "angles are too few"),
        (lambda d: d.map(np.conj), r"exp\(\+iωt\)"),
        (lambda d: d.assign_coords(radiating_dof=[f"{i // 3}__Heave" for i in range(6)]), "2 bodies"),
        (
            lambda d: d.assign(added_mass=d.added_mass * xr.DataArray([1, 2], dims="load")),
            "varies along load",
        ),
        (lambda d: xr.Dataset({"elevation": ("x", [1.0])}), "neither a ship file nor"),
    ],
)
def test_what_cannot_serve_is_refused_by_name(solved, save, change, message):
    with pytest.raises(InputError, match=message):
        sw.load_ship(save(change(solved)))


@pytest.mark.parametrize(
    ("change", "message", "frequencies", "moves"),
    [
        (lambda d: d.drop_vars("kochin_radiation"), "held fixed", (0.8, 1.6), False),
        (lambda d: d.drop_vars("inertia_matrix"), "lacks inertia_matrix", (0.8, 1.6), False),
        (lambda d: d.sel(radiating_dof=["Pitch", "Heave"]), "lacks surge, sway, roll, yaw", (0.8, 1.6), True),
        (lambda d: d.assign_coords(water_depth=30.0), "1 frequencies were left out", (1.2, 1.6), True),
        (lambda d: d.isel(theta=slice(0, None, 3)), "12 angles are too few", (0.8, 1.2), True),
        (
            lambda d: d.assign(kochin_diffraction=d.kochin_diffraction.where(d.omega < 1.5)),
            "missing",
            (0.8, 1.2),
            True,
        ),
        (
            lambda d: d.assign(kochin_diffraction=d.kochin_diffraction * 4 * np.pi),
            "energy balance",
            (0.8, 1.6),
            True,
        ),
    ],
)
def test_what_is_left_out_or_doubtful_is_said(solved, save, change, message, frequencies, moves):
    with pytest.warns(ShipwaveWarning, match=message):
        ship = sw.load_ship(save(change(solved)))
    assert ship.frequency_range == frequencies
    assert (abs(ship.transfer(1.2, 180)[2]) > 0.1) == moves


def test_between_tabulated_waves(own, imported, solved, save, differences):
    assert differences(own, imported, [0.8], [20, 200])[2] < 0.1
    partial = sw.load_ship(save(solved.isel(wave_direction=[1, 2, 3, 4])))
    assert differences(own, partial, [0.8], [160, 200])[2] < 0.15
    with pytest.warns(ShipwaveWarning, match="headings of results are too far apart"):
        imported.kochin(1.6, 20, [0])
    with pytest.warns(ShipwaveWarning, match="frequencies of results are too far apart"):
        imported.kochin(1.4, 45, [0])


def test_only_grekas_is_served_and_a_worker_can_be_sent_the_ship(imported):
    sea, grid = sw.Sea.regular(1.2, 135, 1.0), sw.Grid(x=(-200, 200, 16), y=(-200, 200, 16))
    result = sw.render(pickle.loads(pickle.dumps(imported)), sea, grid, speed=2.0)
    assert 0.01 < abs(result.ship_elevation).max() < 2
    with pytest.raises(InputError, match="needs the potentials on the hull"):
        sw.render(imported, sea, grid, speed=2.0, model="exact")
    with pytest.raises(InputError, match="needs the potentials on the hull"):
        imported.transfer(1.2, 135, speed=2.0)
