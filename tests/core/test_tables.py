import io

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shipwave import InputError
from shipwave.core import tables
from shipwave.core.records import number_lines
from shipwave.core.tables import parse_table, read_table, write_csv

CLEAN = "x,Half breadth (m)\n-1.5,0.25\n2,1234.5\n"
VALUES = [[-1.5, 2], [0.25, 1234.5]]


def columns(table):
    return [table.numbers(table.require(name)).tolist() for name in ("x", "half_breadth")]


@pytest.mark.parametrize(
    "data",
    [
        CLEAN.encode(),
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        ("Entwurf für Kiel\r\n" + CLEAN.replace("\n", "\r\n")).encode("cp1252"),
        CLEAN.upper().encode(),
        CLEAN.replace(",", "\t").encode(),
        CLEAN.replace(",", ";").replace(".", ",").encode(),
        b"sep=;\nx;half_breadth\n-1,5;0,25\n2;1.234,5\n",
        b'"x","half breadth"\n"-1,5","0,25"\n"2","1234,5"\n',
        b'x,half-breadth\n-1.5,.25\n2,"1,234.5"\n',
        b"Offsets, sheet 2,,\n,,\n,x,half_breadth\n,m,m\n\n,-1.5,0.25\n,,\n,2,1234.5\nFrom the yard\n",
        "# x half_breadth\n−1.5  2.5D-1\n# a comment\n+2 1234.5".encode(),
        (CLEAN[:29] + CLEAN[:19] + CLEAN[29:]).encode(),
    ],
)
def test_every_way_of_saving_gives_the_clean_numbers(data):
    assert columns(parse_table(data, "table")) == VALUES


def workbook(*sheets):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def test_a_spreadsheet_is_read_from_its_one_sheet_of_numbers():
    rows = [["Title"], [], ["x", "half breadth"], [-1.5, 0.25], [2, 1234.5]]
    assert columns(parse_table(workbook([["Notes"]], rows), "table")) == VALUES
    with pytest.raises(InputError, match="tables on the sheets"):
        parse_table(workbook(rows, rows), "table")


def test_a_matrix_keeps_its_axis_as_the_header():
    table = parse_table(b"Title\n;0,5;1,5\n10;1;2\n20;;4\n", "table")
    assert [table.number(cell) for cell in table.header[1:]] == [0.5, 1.5]
    assert table.numbers(1, missing=-1).tolist() == [1, -1]
    assert table.titles == [["Title"]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x;half_breadth\n1,250;3\n2,500;4\n", "decimals or thousands"),
        ("x;half_breadth\n1.250;3\n2.500;4\n", "decimals or thousands"),
        ("x,half_breadth\n1,5,2,5\n3,5,4,5\n", "more numbers than the header"),
        ("x,half_breadth\n1,O.5\n2,3\n4,5\n", "Line 2 .* 'O.5'"),
        ("x,half_breadth\n1,2\n2,\n4,5\n", "Line 3 .* an empty cell"),
        ("x,half_breadth,z\nNaN,1,2\n3,4,5\n", "Line 2 .* 'NaN'"),
        ("x,half_breadth\n1,2\n#REF!,4\n5,6\n", "Line 3 .* '#REF!'"),
        ("x,half_breadth\n1,2\n2,1e999\n", "too large"),
        ("x,X,half_breadth\n1,2,3\n4,5,6\n", "two columns named"),
        ("x,y\n1,2\n3,4\n", "needs a column 'half_breadth'"),
        ("x,half_breadth\n", "no rows of numbers"),
    ],
)
def test_doubt_is_refused_by_its_cause(text, message):
    with pytest.raises(InputError, match=message):
        columns(parse_table(text.encode(), "table"))


def test_too_many_cells_are_refused(monkeypatch):
    monkeypatch.setattr(tables, "MAX_CELLS", 5)
    for data in (CLEAN.encode(), workbook([[1, 2]] * 9)):
        with pytest.raises(InputError, match="cells, the limit"):
            parse_table(data, "table")


def test_written_text_is_never_a_formula_and_numbers_come_back(tmp_path):
    write_csv(tmp_path / "t.csv", ["name", "x", "y"], [["=cmd()", -1.5, np.float64(0.1)], ["@a, b", "-2", 3]])
    table = read_table(tmp_path / "t.csv", "table")
    assert [row[0] for row in table.rows] == ["'=cmd()", "'@a, b"]
    assert [table.numbers(1).tolist(), table.numbers(2).tolist()] == [[-1.5, -2], [0.1, 3]]


def test_fortran_lines_lose_their_comments():
    assert number_lines("title\n1, 2.5D1 ! 3\n\n4. .5 ULEN 6") == [[1, 25], [4, 0.5]]
    assert number_lines("1,5 2,5\n3 4,25") == [[1.5, 2.5], [3, 4.25]]


@given(st.text(alphabet='0123456789.,;\t \n"-exy#(', max_size=80).map(str.encode) | st.binary(max_size=80))
def test_any_bytes_give_a_table_or_our_error(data):
    try:
        table = parse_table(data, "table")
        assert table.rows and all(len(row) == len(table.header) for row in table.rows)
        assert np.isfinite(table.numbers(0)).all()
    except InputError as error:
        assert "table" in str(error)
