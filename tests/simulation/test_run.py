"""Samples in, answers out."""

import csv
import io
from dataclasses import replace

import numpy as np
import openpyxl
import pandas as pd
import pytest

import sbml_relu as sr
from sbml_relu.simulation.inputs import chosen_row
from tests.support import ROOT, command, in_onnxruntime

IRIS = ROOT / "examples" / "iris.onnx"
PATIENTS = """id,petal width (cm),Petal.Length,x_1,x_0,class,note
007,0.2,1.4,3.5,5.1,setosa,"Smith, ""J""\"
3,2.5,6.0,3.3,6.3,Setosa,=1+1
1.10,1.4,4.7,3.2,7.0,,NA
"""


@pytest.fixture(scope="module")
def iris(tmp_path_factory):
    return sr.onnx2sbml(IRIS, tmp_path_factory.mktemp("iris") / "iris.xml").file


@pytest.fixture
def patients(tmp_path):
    (tmp_path / "patients.csv").write_text(PATIENTS)
    return tmp_path / "patients.csv"


def with_classes(crn, classes, scores):
    interface = replace(crn.interface, classes=classes, scores=scores)
    return replace(crn, declared_ports=replace(crn.ports, interface=interface))


def test_other_columns_follow_the_outputs_as_they_were_written(iris, patients, capsys):
    status, out, _ = command(capsys, "sbml-relu", "run", iris, "--inputs", patients)
    header, *rows = csv.reader(io.StringIO(out))
    assert (status, header[3:]) == (0, ["class", "id", "class (given)", "note"])
    assert [row[3:] for row in rows] == [
        ["setosa", "007", "setosa", 'Smith, "J"'],
        ["virginica", "3", "Setosa", "'=1+1"],
        ["versicolor", "1.10", "", "NA"],
    ]
    results = sr.run(iris, patients)
    assert list(results.to_pandas().columns) == header
    assert results.to_pandas()["id"].tolist() == ["007", "3", "1.10"]
    assert ">007<" in results._repr_html_()


def test_a_frame_keeps_its_names_and_a_table_without_a_header_its_text(iris, tmp_path):
    frame = pd.DataFrame([[5.1, 3.5, 1.4, 0.2, 17]], ["Ann"], ["x_0", "x_1", "x_2", "x_3", "ward"])
    assert sr.run(iris, frame).carried == {"row name": ("Ann",), "ward": ("17",)}
    (tmp_path / "t.csv").write_text("Ann,5.1,3.5,1.4,0.2\nBo,6.3,3.3,6.0,2.5\n")
    assert sr.run(iris, tmp_path / "t.csv").carried == {"row name": ("Ann", "Bo")}


def test_of_many_unused_measurements_only_names_are_carried(caplog):
    frame = pd.DataFrame(
        {"a": [1.0], **{f"gene{n}": [0.5] for n in range(30)}, "PatientID": [4], "site": ["x"]}
    )
    assert list(sr.run(sr.compile_formulas("y = a").crn, frame).carried) == ["PatientID", "site"]
    assert "30 columns" in caplog.text


def test_a_wide_notebook_view_keeps_the_class_and_the_name():
    crn = sr.compile_formulas(*(f"y{n} = {n + 1}*a" for n in range(14))).crn
    view = sr.run(with_classes(crn, ("low", "high"), (0, 13)), pd.DataFrame({"a": [1], "who": ["Ann"]}))
    assert ">high<" in view._repr_html_()
    assert ">Ann<" in view._repr_html_()


def test_the_suffix_picks_the_format(iris, patients, tmp_path, capsys):
    for name in ("o.tsv", "o.XLSX"):
        assert command(capsys, "sbml-relu", "run", iris, "--inputs", patients, "-o", tmp_path / name)[0] == 0
    expected = sr.run(iris, patients).outputs
    assert np.allclose(pd.read_csv(tmp_path / "o.tsv", sep="\t").iloc[:, :3], expected, rtol=1e-14)
    _, *rows = openpyxl.load_workbook(tmp_path / "o.XLSX").active
    assert np.allclose([[cell.value for cell in row[:3]] for row in rows], expected, rtol=1e-14)
    assert [(cell.value, cell.data_type) for cell in (rows[0][4], rows[1][6])] == [
        ("007", "s"),
        ("=1+1", "s"),
    ]


@pytest.mark.parametrize("name", ["o.xml", "o.xls", "o.json", "o.npy", "o.csv.gz"])
def test_another_suffix_is_refused_before_the_work(name, tmp_path, capsys):
    status, _, err = command(capsys, "sbml-relu", "run", "absent.xml", "--input", "1", "-o", tmp_path / name)
    assert (status, ".xlsx" in err, list(tmp_path.iterdir())) == (2, True, [])


def test_one_row_from_the_command_line(iris, patients, capsys):
    status, out, _ = command(capsys, "sbml-relu", "run", iris, "--input", "6.3,3.3,6,2.5")
    assert (status, out.split()[1].split(",")[3]) == (0, "virginica")
    for arguments in (
        [],
        ["--input", "1,2,3,4", "--inputs", patients],
        ["--input", "1,2,3,4", "--target", "y"],
    ):
        status, _, err = command(capsys, "sbml-relu", "run", iris, *arguments)
        assert (status, "--inputs" in err) == (2, True)


def test_the_share_that_is_right_is_that_of_onnxruntime(iris, capsys):
    table = pd.read_csv(path := ROOT / "examples" / "iris.csv")
    predicted = np.unique(table["species"])[in_onnxruntime(IRIS, table.iloc[:, :4]).argmax(axis=1)]
    wrong = table["species"] != predicted
    score = sr.run(iris, path, target="Species").score
    assert score.accuracy == pytest.approx(1 - wrong.mean())
    assert set(score.confusions) == set(zip(table["species"][wrong], predicted[wrong], strict=True))
    _, out, err = command(capsys, "sbml-relu", "run", iris, "--inputs", path, "--target", "species")
    assert (f"{150 - wrong.sum()} of 150 right" in err, "taken for" in err, len(out.splitlines())) == (
        True,
        True,
        151,
    )


def test_rows_without_a_target_are_left_out_of_the_score(iris, patients):
    score = sr.run(iris, patients, target="class").score
    assert (score.rows, score.accuracy, score.confusions) == (2, 0.5, {("setosa", "virginica"): 1})
    assert "1 row" in str(score)


@pytest.mark.parametrize(
    ("classes", "labels", "accuracy", "note"),
    [
        (("0", "1"), [0.0, 1.0], 1, ""),
        (("1", "0"), [0, 1], 0, ""),
        (("no", "yes"), [0, 1], 1, "count from 0"),
        (("no", "yes"), ["No", "maybe"], 0.5, "no class 'maybe'"),
        ((), [0, 1], 1, "largest output"),
        ((), ["down", "down"], 0.5, "largest output"),
    ],
)
def test_labels_are_matched_to_classes(classes, labels, accuracy, note):
    crn = with_classes(sr.compile_formulas("down = -a", "up = a").crn, classes, (0, 1)[: len(classes)])
    score = sr.run(crn, pd.DataFrame({"a": [-1, 1], "t": labels}), target="t").score
    assert (score.accuracy, note in str(score), bool(score.notes)) == (accuracy, True, bool(note))


@pytest.mark.parametrize(
    ("target", "message"), [("note", "chooses between"), ("x_0", "is an input"), ("kind", "no column 'kind'")]
)
def test_a_target_that_does_not_fit_is_refused(iris, patients, target, message):
    with pytest.raises(sr.InputError, match=message):
        sr.run(iris, patients, target=target)


def test_numbers_get_an_error_measure(tmp_path):
    (path := tmp_path / "t.csv").write_text("A;C\n1;4,0\n2;-2\n3;\n")
    foreign = sr.parse_crn("A -> C")
    for crn in (sr.compile_formulas("y = A").crn, sr.compile_formulas("B = 5*A", "C = A").crn, foreign):
        score = sr.run(crn, path, target="C").score
        assert (score.rows, score.largest_error, score.rmse) == pytest.approx((2, 4, 12.5**0.5))


def test_tied_scores_are_told(caplog):
    crn = sr.compile_formulas("p = 0.1*a + 0.2*a", "q = 0.3*b").crn
    sr.run(with_classes(crn, ("p", "q"), (0, 1)), [[1, 2], [1, 1.00001]])
    assert not caplog.text
    sr.run(with_classes(crn, ("p", "q"), (0, 1)), [[1, 2], [1, 1], [0, 0]])
    sr.run(with_classes(crn, ("p", "q"), (0,)), [[0, 2], [1, 1]])
    assert ("tied in rows 2, 3." in caplog.text, "tied in row 1." in caplog.text) == (True, True)


def test_a_model_in_molecules_runs_at_its_own_counts(caplog):
    sr.run(sr.compile_formulas("y = a").crn.with_unit("10molecules"), [2], "gillespie")
    assert "At the model's own counts" in caplog.text


@pytest.mark.parametrize(
    ("row", "index"), [(3, 2), ("1", 0), ("#3", 2), ("id=3", 1), ("007", 0), ("1.10", 2), ('smith, "j"', 0)]
)
def test_a_row_is_chosen_by_number_or_name(iris, patients, row, index):
    values, words = chosen_row(sr.load(iris), patients, row)
    assert (values[0], words.startswith(f"row {index + 1} (id ")) == ([5.1, 6.3, 7.0][index], True)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("3", "'#3'.*'id=3'"),
        ("SETOSA", "rows 1, 2"),
        (0, "1 to 3"),
        ("4", "1 to 3"),
        ("", "1 to 3"),
        (None, "3 rows"),
    ],
)
def test_a_doubtful_row_is_refused(iris, patients, row, message):
    with pytest.raises(sr.InputError, match=message):
        chosen_row(sr.load(iris), patients, row)


def test_only_the_chosen_row_must_be_in_range():
    crn, rows = sr.parse_crn("A -> B"), [[1, 0], [-1, 0]]
    assert chosen_row(crn, rows, 1)[0].tolist() == [1, 0]
    with pytest.raises(sr.InputError, match=r"Row 2, .*outside"):
        chosen_row(crn, rows, 2)
