import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import shipwave as sw
from shipwave import InputError, ShipwaveWarning

MODES = ("surge", "sway", "heave", "roll", "pitch", "yaw")
SIZE = "# length = 40\n# beam = 6\n# draft = 2.5\n"


def rows_of(ship, theta, omegas=(0.8, 1.2, 1.6), split=False):
    """Rows of omega, mode, heading, theta and value."""
    for omega in omegas:
        for heading in (45, 135):
            kochin = ship.kochin(omega, heading, theta)
            parts = zip("78", kochin[6:], strict=True) if split else [("Diffraction", kochin[6:].sum(axis=0))]
            for mode, values in parts:
                yield from ((omega, mode, heading, *pair) for pair in zip(theta, values, strict=True))
            yield from (
                (omega, m, heading, "", t) for m, t in zip(MODES, ship.transfer(omega, heading), strict=False)
            )
        for mode, values in zip(MODES, kochin, strict=False):
            yield from ((omega, mode, "", *pair) for pair in zip(theta, values, strict=True))


def plain(rows, head=SIZE + "# time_factor = exp(-iwt)\n"):
    lines = (
        f"{w},{mode},{beta},{theta},{value.real:.9g},{value.imag:.9g}\n"
        for w, mode, beta, theta, value in rows
    )
    return f"{head}omega,mode,heading,theta,real,imag\n{''.join(lines)}"


def load(folder, text):
    (folder / "table.csv").write_text(text, encoding="utf-8")
    return sw.load_ship(folder / "table.csv")


def test_a_table_gives_the_ship_that_made_it(own, tmp_path, differences):
    text = plain(rows_of(own, range(0, 361, 10)))
    assert differences(own, load(tmp_path, text)).max() < 1e-3
    assert differences(own, load(tmp_path, text.replace(",", ";").replace(".", ",").upper())).max() < 1e-3


def test_the_other_conventions_together(own, tmp_path, differences):
    """Periods, modulus and phase, e^(+iωt), unit velocity, a factor 1/4π, and one side with modes 7 and 8."""
    lines = ["From the yard", "Length,131.2ft", "beam: 6", "draft,2.5", "time factor,e^(+iωt)"]
    lines += ["radiation_per,velocity", "scale,4pi", "Mode,Period (s),Heading,Theta (rad),Modulus,Phase"]
    for omega, mode, heading, theta, value in rows_of(own, range(0, 181, 10), split=True):
        value = np.conj(value / (1 if theta == "" else 4 * np.pi) / (-1j * omega if heading == "" else 1))
        theta = theta and np.radians(theta)
        lines.append(f"{mode},{2 * np.pi / omega},{heading},{theta},{abs(value)},{np.angle(value, deg=True)}")
    ship = load(tmp_path, "\n".join(lines))
    assert differences(own, ship).max() < 1e-3
    assert ship.length == pytest.approx(39.99, abs=0.01)


def test_a_wrong_time_factor_shows_in_a_long_wave(own, tmp_path):
    text = plain(rows_of(own, range(0, 360, 30), [0.8]), SIZE + "# time_factor = exp(+iwt)\n")
    with pytest.warns(ShipwaveWarning, match="opposite time factor"):
        load(tmp_path, text)


@pytest.fixture(scope="module")
def stored(fixtures):
    return (fixtures / "kochin_v1.csv").read_text()


def test_a_table_of_version_1_opens(fixtures):
    ship = sw.load_ship(fixtures / "kochin_v1.csv")
    assert ship.frequency_range == (0.3, 0.3)
    # In a long wave the ship rides the surface, and its heave sweeps out its waterplane.
    assert ship.transfer(0.3, 180)[2] == pytest.approx(1, abs=0.02)
    assert ship.kochin(0.3, 180, [90])[2, 0] == pytest.approx(0.3j * 2 / 3 * 40 * 6, rel=0.06)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format_version = 1", "format_version = 2", "newer shipwave"),
        ("# time_factor = exp(-iwt)\n", "", "does not state its time_factor"),
        ("# length", "# lenght", "Did you mean 'length'"),
        ("# beam = 6\n", "", "does not state its beam"),
        ("omega,", "frequency,", "no known unit"),
        ("diffraction", "scatter", "Unknown mode"),
        ("0.3,heave,,45,", "0.3,heave,180,45,", "not both"),
        ("0.3,heave,,45,", "0.3,heave,,90,", "given again"),
        ("0.3,heave,,45,", "#", "lacks rows like line"),
        ("0.3,diffraction", "#", "no diffraction"),
        ("mode,", "x,", "table of offsets"),
    ],
)
def test_a_faulty_table_is_refused_by_its_fault(stored, tmp_path, old, new, message):
    assert old in stored
    with pytest.raises(InputError, match=message):
        load(tmp_path, stored.replace(old, new))


@given(st.floats(0, 1), st.integers(0, 20), st.text("0123456789.,-e \n#", max_size=4))
def test_any_edit_gives_a_ship_or_our_error(stored, tmp_path, place, removed, added):
    start = int(place * len(stored))
    try:
        ship = load(tmp_path, stored[:start] + added + stored[start + removed :])
    except InputError as error:
        assert "table.csv" in str(error)
    else:
        assert np.isfinite(ship.kochin(ship.frequency_range[0], 180, [0])).all()
