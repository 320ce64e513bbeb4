"""Tables of numbers, as people and their programs write them."""

import gzip

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lsys.analysis import read_series
from lsys.analysis._read import Choice, File, read
from lsys.errors import InputError, LsysWarning

pytestmark = pytest.mark.usefixtures("quiet")

VOLTS = [1.5, -0.25, 1200.75, 3.0, 0.5, -7.125]
COLUMN = "\n".join(map(str, VOLTS)) + "\n"


def table(head, row):
    return head + "".join(row.format(t=t, v=v) + "\n" for t, v in enumerate(VOLTS))


CSV = table("time,volts\n", "{t},{v}")
GERMAN = CSV.replace(",", ";").replace(".", ",")


@pytest.mark.parametrize(
    "data",
    [
        COLUMN,
        "volts\n" + COLUMN,
        "Run 7 in the cold room\n\nvoltage in mV\n" + COLUMN,
        COLUMN.replace("\n", "\r\n\r\n"),
        COLUMN.replace("\n", ",\n"),
        COLUMN.replace("-", "\N{MINUS SIGN}"),
        "volts\n" + COLUMN.replace(".", ","),
        COLUMN.replace("\n", ", "),
        COLUMN.replace("\n", " "),
        table("", "{v:.6e}").replace("e", "D"),
        table("", "  {t}   {v:10.4f}"),
        table("", "{t} {v}").replace(".", ","),
        table("# time volts\n", "{t} {v}") + "# the end\n",
        table('"volts"\n', '"{t}" {v}'),
        table(",0\n", "{t},{v}"),
        table("time\tvolts\ns\tmV\n", "{t}\t{v}"),
        table('"day","site","volts"\n', '2026-01-1{t},"Oslo, north",{v}'),
        table("day;volts\n", "1{t}.01.2026;{v}"),
        table("time,volts\n", '{t},"{v:,}"'),
        CSV,
        "Model,TDS\nInterval,0.5\n" + table("time,volts\n", "10:00:0{t},{v}"),
        f"```\n{CSV}```",
        CSV.replace("volts", "PM2.5\n-,-"),
        "Made on Monday,\n,\n" + CSV + ",\n,\n",
        CSV.encode("utf-16"),
        gzip.compress(CSV.encode("utf-8-sig")),
        GERMAN,
        "sep=;\n" + GERMAN.replace("1200", "1.200"),
        GERMAN.replace("1200", "1\N{NO-BREAK SPACE}200"),
    ],
    ids=lambda data: repr(data[:24]),
)
def test_the_same_numbers_however_they_were_saved(saved, data):
    series = read_series(saved(data))
    assert (type(series), series.tolist()) == (np.ndarray, VOLTS)
    assert read(File.at(saved(data)), Choice(), numbers_too=True).numbers.tolist() == VOLTS


@given(
    st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=1, max_size=20),
    st.sampled_from([(",", "."), (";", ","), ("\t", ","), (" ", ".")]),
)
def test_any_floats_come_back_exactly(numbers, marks):
    delimiter, decimal = marks
    rows = [f"{t}{delimiter}{x:.17e}".replace(".", decimal) for t, x in enumerate(numbers)]
    data = "\n".join([f"t{delimiter}x", *rows]).encode()
    assert read(File([data], "file"), Choice(column="x"), True).numbers.tolist() == numbers


def test_a_column_is_chosen_by_name_or_by_number_from_one(saved):
    path = saved(table("time,Volts,amps\ns,mV,A\n", "{t},{v},{v}1"))
    with pytest.raises(InputError, match=r"several columns.*2 \(Volts\), 3 \(amps\)"):
        read_series(path)
    for column in ("Volts", "volts", 2, "2"):
        assert read_series(path, column).tolist() == VOLTS
    for column in (0, 4, "ohms"):
        with pytest.raises(InputError, match=r"no column .*count from 1"):
            read_series(path, column)
    with pytest.warns(LsysWarning, match="only counts along"):
        read_series(path, 1)


@pytest.mark.parametrize(
    ("data", "with_comma", "column", "with_point"),
    [
        ("1,5\n7,25\n2,5\n", [1.5, 7.25, 2.5], 2, [5, 25, 5]),
        ("x\n1,234\n987\n2,500\n", [1.234, 987, 2.5], None, None),
        ("t;x\n0;1.234\n1;987\n2;2.500\n", [1234, 987, 2500], "x", [1.234, 987, 2.5]),
    ],
)
def test_a_mark_in_doubt_is_asked_for(saved, data, with_comma, column, with_point):
    with pytest.raises(InputError, match="choose the decimal mark"):
        read_series(saved(data))
    assert read_series(saved(data), decimal=",").tolist() == with_comma
    if with_point:
        assert read_series(saved(data), column, decimal=".").tolist() == with_point


@pytest.mark.parametrize("missing", ["", "NA", "nan", "#N/A"])
def test_a_missing_value_is_masked_in_its_place(saved, missing):
    with pytest.warns(LsysWarning, match="line 2: a value is missing, as are 2 in all"):
        series = read_series(saved(CSV.replace("1.5", missing).replace("3.0", missing)))
    assert series.tolist() == [None, -0.25, 1200.75, None, 0.5, -7.125]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (CSV.replace("3,3.0\n", ""), "line 5: column 1 takes an uneven step, to 4"),
        (table("day,v\n", "2026-01-1{t},{v}").replace("-15", "-19"), "line 7: .* uneven step"),
        (table(",day,v\n", "{t},1{t}.01.2026,{v}").replace("15.", "19."), "line 7: column 2 takes"),
        ("0\n" + COLUMN, "line 1: this 0 was taken as a measurement"),
        (COLUMN.replace("3.0", "#NV"), "line 4: a value is missing"),
        (COLUMN.replace("3.0", ""), "line 4: 1 blank line"),
    ],
)
def test_a_gap_in_time_is_pointed_out(saved, data, message):
    with pytest.warns(LsysWarning, match=message):
        read_series(saved(data), "v" if "day" in data else "volts" if "time" in data else None)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (CSV.replace("3.0", "3.O"), "line 5: '3.O' is not a finite number"),
        (CSV.replace("1.5", "1.5x"), "line 2: '1.5x' is not"),
        *(
            (table(head, row).replace("1.5", cell), "line 2: ")
            for head, row in [("volts\n", "{v}"), ("day,volts\n", "2026-01-1{t},{v}")]
            for cell in ("#DIV/0!", "inf", "about 1.5", "１.５")
        ),
        (CSV.replace("3.0", "inf"), "line 5: 'inf' is not"),
        (CSV.replace("3.0", "1e999"), "line 5: '1e999' is not"),
        (CSV.replace("3.0", "3,0"), "line 5: it has 3 field.s., where the table has 2"),
        (GERMAN.replace("3,0", "3.0"), "line 5: '3.0' is not .* decimal mark ','"),
        (CSV + "Total,1198.375\n", "line 8: a row that begins with 'Total'"),
        (CSV + ",1198.375\n", "line 8: a row that begins with ''"),
        (
            table("day,volts\n", "2026-01-1{t},{v}") + "Mittelwert,5\nMax,9",
            "line 8: a row that begins",
        ),
        ("volts\n" + COLUMN.replace("3.0", "######"), "line 5: '######' is not"),
        (CSV + CSV, "line 8: 'volts' is not"),
        (">a\nGATTACA\n", "no column of numbers"),
        ("\n\n", "is empty"),
    ],
    ids=lambda value: "",
)
def test_a_faulty_line_is_named(saved, data, message):
    with pytest.raises(InputError, match=message):
        read_series(saved(data), "volts")


def test_a_long_table_is_read_to_its_end(saved):
    numbers = np.random.default_rng(0).normal(size=80_000)
    text = "t,x\n" + "".join(f"{t},{x!r}\n" for t, x in enumerate(numbers.tolist()))
    assert np.array_equal(read_series(saved(text)), numbers)
    with pytest.raises(InputError, match="line 80002"):
        read_series(saved(text + "80000,oops"))


@pytest.mark.parametrize(
    ("data", "column"),
    [
        (table("Model,X\nInterval,0.1\n\nTIME,CH1\n", "{t},{v}"), "CH1"),
        (table('"TOA5","site"\n"TIME","volts"\n"TS","mV"\n"","Avg"\n', "{t},{v}"), "volts"),
        (table("a\tb\n", "{t}\t7{t}1\t{v}"), "b"),
        (table("station,2019,2020\n", "A,1.{t}7,{v}"), "2020"),
        ("d,v\n" + table("", "2026020{t},{v}").replace("0200", "0131"), "v"),
    ],
)
def test_a_column_keeps_its_name_under_any_heading(saved, data, column):
    assert read_series(saved(data), column).tolist() == VOLTS


def test_a_column_that_starts_level_could_be_meant(saved):
    with pytest.raises(InputError, match=r"2 \(gain\), 3 \(volts\)"):
        read_series(saved(table("time,gain,volts\n", "{t},2,{v}")))


def test_times_are_not_taken_for_the_measurements(saved):
    counts = "0,44\n1,43\n2,47\n3,41\n"
    assert read_series(saved("# time,counts\n" + counts)).tolist() == [44, 43, 47, 41]
    with pytest.raises(InputError, match="0,44 may be one number or two"):
        read_series(saved("Run 7\n" + counts))
    with pytest.raises(InputError, match="just counts along"):
        read_series(saved(table("t,v\n", "{t},{v}%")))
