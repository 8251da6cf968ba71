import gzip

import pandas as pd
import pytest

import sbml_relu as sr
from sbml_relu.tables import read_labelled_rows, read_rows
from tests.support import XNOR

IRIS = ("sepal length", "sepal width", "petal length", "petal width")


@pytest.fixture
def read(tmp_path):
    """The columns, counted from 1, that the inputs are taken from."""

    def columns(header, names=IRIS, partial=False):
        row = ";".join(str(n + 1) for n in range(header.count(";") + 1))
        (tmp_path / "t.csv").write_text(f"Plate 7\n{header}\n{row}\n", encoding="utf-8")
        return read_rows(tmp_path / "t.csv", names, [f"x_{i}" for i in range(len(names))], partial)[
            0
        ].tolist()

    return columns


SPELLINGS = [
    "{a} {b}",
    "{a} {b} (cm)",
    "{A}.{B} (cm)",
    "{a}_{b}_cm",
    "{A}{B} [cm]",
    "{A}{B}Cm",
    "{a}.{b}..cm.",
    "{a}-{b}",
    "{A} {b} in centimetres",
    "{A} {b}, cm",
    "{A} {b} / cm",
]


def spelled(spelling):
    return [spelling.format(a=a, b=b, A=a.title(), B=b.title()) for a, b in map(str.split, IRIS)]


@pytest.mark.parametrize("header", SPELLINGS)
def test_names_match_whatever_their_separators_and_units(read, header):
    for names in SPELLINGS:
        assert read(";".join(reversed(spelled(header))), spelled(names)) == [4, 3, 2, 1], names


@pytest.mark.parametrize(
    ("header", "names", "columns"),
    [
        ("dose (ml);dose (mg)", ["dose_mg", "dose_ml"], [2, 1]),
        ("b;glucose_mg_per_dl", ["glucose (mg/dL)", "b"], [2, 1]),
        ("b;IL6 (uM)", ["IL-6 [µM]", "b"], [2, 1]),
        ("b;a (mmol/L)", ["a_mM", "b"], [2, 1]),
        ("CD4- (%);CD4+ (%)", ["CD4+", "CD4-"], [2, 1]),
        ("IgM;IgG;Ig", ["Ig (g/l)", "IgG (g/l)", "IgM (g/l)"], [3, 2, 1]),
        ("a (SD);a (cm);b", ["a", "b"], [2, 3]),
        ("a (cm);a;b", ["a", "b"], [2, 3]),
        ("x(1,11);x(11,1)", ["x[11,1]", "x[1,11]"], [2, 1]),
        ("x_1 (nM);X0", ["a", "b"], [2, 1]),
        ("x_0;x_1;x_2", ["x2", "x1", "z"], [1, 2, 3]),
        ("x1;x2;x3", ["x[0]", "x[1]", "x[2]"], [1, 2, 3]),
        ("SL;SW;PL;PW", IRIS, [1, 2, 3, 4]),
        ("a;b;c;d", IRIS, [1, 2, 3, 4]),
        ("Kelchlänge;Kelchbreite;Blütenlänge;Blütenbreite", IRIS, [1, 2, 3, 4]),
    ],
)
def test_similar_names_are_told_apart(read, header, names, columns):
    assert read(header, names) == columns


@pytest.mark.parametrize(
    "header",
    [
        "PW;PL;SW;SL",
        "sep_wid;sep_len;pet_wid;pet_len",
        "Sepal L;Sepal W;Petal W;Petal L",
        "width of petal;length of petal;width of sepal;length of sepal",
        "seplen;sepwid;petwid;petlen",
        "petl lenght;petl widht;sepl lenght;sepl widht",
        "iris petal length;iris petal width;iris sepal length;iris sepal width",
        "V4;V3;V2;V1",
        "x2;x1;x3;x4",
    ],
)
def test_position_is_not_used_against_the_names(read, header):
    with pytest.raises(sr.InputError, match="another order"):
        read(header)


@pytest.mark.parametrize(
    ("header", "names", "message"),
    [
        ("a (mm);b", ["a (cm)", "b"], "'mm'.*'cm'"),
        ("a_uM;b", ["a [nM]", "b"], "'uM'.*'nM'"),
        ("x_0 (mm);x_1", ["a (cm)", "b"], "'mm'.*'cm'"),
        ("p (kg);q (kg)", ["a (g)", "b (g)"], "'kg'.*'g'"),
        ("a (mm);a (cm);b", ["a", "b"], "both stand for 'a'"),
        ("dose;b;c", ["dose (mg)", "dose (ml)", "b"], "any of 2"),
        ("a (cm);weight", ["a", "b"], "no column for 'b'"),
        ("temp_min;b", ["temp", "b"], "no column for 'temp'"),
    ],
)
def test_doubtful_units_are_refused(read, header, names, message):
    with pytest.raises(sr.InputError, match=message):
        read(header, names)


def test_a_unit_that_cannot_be_checked_is_told(read, caplog):
    read("a [cm];b", ["a (cm)", "b (cm)"])
    assert not caplog.text
    read("a (mm);b", ["a", "b"])
    assert "no unit for 'a (mm)'" in caplog.text


def test_labelled_rows_match_in_the_same_way():
    frame = pd.DataFrame({"B.c (cm)": [1.0], "Yield (%)": [2.0], "a_mm": [3.0]})
    table = read_labelled_rows(frame, "yield", ["a", "b c"])
    assert (table.features.tolist(), table.targets.tolist()) == ([[3, 1]], [2])


@pytest.mark.parametrize(
    ("last", "told"),
    [("Total,9,9", True), ("MEAN:,9,9", True), (",7.5,15", True), ("Sumner,9,9", False), (",9,9", False)],
)
def test_a_row_that_sums_up_is_told(tmp_path, caplog, last, told):
    (tmp_path / "t.csv").write_text(f"plot,a,b\nA,1,4\nB,2.5,5\nC,4,6\n{last}\n")
    assert len(read_rows(tmp_path / "t.csv", "ab", "ab")) == 4
    assert ("summary" in caplog.text and "row 5" in caplog.text) == told


@pytest.mark.parametrize("suffix", [".xml", ".ant", ".crn", ".omex", ".onnx"])
def test_a_model_is_no_table(tmp_path, suffix):
    path = tmp_path / f"m{suffix}"
    if suffix == ".onnx":
        path.write_bytes(XNOR.read_bytes())
    else:
        sr.onnx2sbml(XNOR, path, stoichiometry="integer")
    (tmp_path / "renamed.csv").write_bytes(path.read_bytes())
    (tmp_path / "packed.gz").write_bytes(gzip.compress(path.read_bytes()))
    kind = "an ONNX network" if suffix == ".onnx" else "a reaction model"
    for source in (path, tmp_path / "renamed.csv", tmp_path / "packed.gz"):
        with pytest.raises(sr.InputError, match=f"is {kind}, not a table"):
            read_rows(source, "ab", "ab")


def test_a_table_about_reactions_is_a_table(tmp_path):
    (tmp_path / "t.csv").write_text("step; a; b\nA -> B; 1; 2\n")
    assert read_rows(tmp_path / "t.csv", "ab", "ab").tolist() == [[1, 2]]
