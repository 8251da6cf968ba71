import contextlib
import io
import random

import numpy as np
import pandas as pd
import pytest

import sbml_relu as sr
from sbml_relu.tables import read_rows, write_csv

NAMES, IDS, ROWS = ("größe", "dose"), ("x_0", "x_1"), [[1.5, -2], [0.25, 30]]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        "1.5,-2\n0.25,30\n",
        "x_0,x_1\r\n1.5,-2\r\n0.25,3e1",
        "sample,DOSE,Größe,label\na,-2,1.5,yes\nb,30,0.25,no\n",
        "größe;dose\n1,5;-2\n0,25;30\n",
        "größe\tX_1\n1.5\t-2\n0.25\t30\n",
        'Plate 7\n\n"größe", dose\n1.5, -2\n\n0.25, 30\n,\n',
    ],
)
def test_tables_as_people_save_them(text, encoding, tmp_path):
    (tmp_path / "t.csv").write_bytes(text.encode(encoding))
    assert read_rows(tmp_path / "t.csv", NAMES, IDS).tolist() == ROWS


def test_workbooks_arrays_and_frames(tmp_path):
    frame = pd.DataFrame(ROWS, columns=NAMES)[["dose", "größe"]]
    frame.to_excel(tmp_path / "t.xlsx", startrow=2)
    np.save(tmp_path / "t.npy", ROWS)
    for source in (frame, tmp_path / "t.xlsx", tmp_path / "t.npy"):
        assert read_rows(source, NAMES, IDS).tolist() == ROWS


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x_0,x_1\n1,2\n3,\n", "(?i)row 3.*(column 2|x_1)"),
        ("x_0,x_1\n1,2\n3,nan\n", "(?i)row 3"),
        ("1,2\n3,4,5\n", "(?i)row [12]"),
        ("1,oops\n3,4\n", "(?i)row 1"),
        ("1,2,3\n4,5,6\n", "3"),
        ("sample,450,590\nA,1,2\n", "add a header"),
        ("x_0,other\n1,2\n", "no column for"),
        ("x_0,x_1,x_1\n1,2,3\n", "x_1"),
        ("x_0,x_1\n", "(?i)no .*(rows|data|numbers)"),
    ],
)
def test_what_cannot_be_read_for_sure_is_refused(text, message, tmp_path):
    (tmp_path / "t.csv").write_text(text)
    with pytest.raises(sr.InputError, match=message):
        read_rows(tmp_path / "t.csv", NAMES, IDS)


def test_a_table_may_set_only_some_species_of_a_foreign_model():
    results = sr.run(sr.parse_crn("A + B -> C; B @i 2"), pd.DataFrame({"A": [1, 5]}))
    assert results.to_pandas()["C"].tolist() == [1, 2]


def test_no_formula_gets_into_a_csv():
    write_csv(stream := io.StringIO(), ["=a", "@b", "c"], [[-1.5, "-1", "+cmd()"]])
    assert stream.getvalue() == "'=a,'@b,c\n-1.5,-1,'+cmd()\n"


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".npy"])
def test_mutated_tables(suffix, tmp_path):
    path, frame = tmp_path / f"t{suffix}", pd.DataFrame(ROWS, columns=IDS)
    {".csv": frame.to_csv, ".xlsx": frame.to_excel, ".npy": lambda path: np.save(path, ROWS)}[suffix](path)
    original, chance, read = path.read_bytes(), random.Random(0), 0
    for _ in range(400):
        at = chance.randrange(len(original))
        path.write_bytes(
            original[:at]
            + bytes([chance.choice(b'\0\n",;\t-.e9x\xff')])
            + original[at + chance.randint(0, 2) :]
        )
        with contextlib.suppress(sr.InputError):
            rows = read_rows(path, NAMES, IDS)
            assert rows.shape[1] == 2
            assert np.isfinite(rows).all()
            read += 1
    assert 0 < read < 400
