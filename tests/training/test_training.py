import io

import numpy as np
import onnx
import pandas
import pytest

import sbml_relu as sr
from tests.support import ROOT, command, in_onnxruntime

IRIS = ROOT / "examples" / "iris.csv"
QUICK = {"epochs": 200, "restarts": 16}


@pytest.mark.parametrize("options", [["--hidden", "3"], ["--hidden", "6,4", "--dropout", "0.05"]])
def test_names_and_ternary_weights_reach_the_model(options, tmp_path, capsys):
    path, flowers = tmp_path / "n.onnx", pandas.read_csv(IRIS)
    arguments = [
        "train",
        IRIS,
        "--target",
        "Species",
        "--epochs",
        300,
        "--restarts",
        16,
        "-o",
        path,
        *options,
    ]
    status, report, _ = command(capsys, "sbml-relu", *arguments)
    assert status == 0
    matrices = [onnx.numpy_helper.to_array(t) for t in onnx.load(path).graph.initializer if len(t.dims) == 2]
    assert len(matrices) == 2 + options[1].count(",")
    weights = np.concatenate([matrix.ravel() for matrix in matrices])
    assert set(weights) <= {-1, 0, 1}
    winners = in_onnxruntime(path, flowers.iloc[:, :4].to_numpy()).argmax(axis=1)
    classes = np.array(["setosa", "versicolor", "virginica"])[winners]
    accuracy = (classes == flowers["species"]).mean()
    assert accuracy > 0.95
    assert f"accuracy: {100 * accuracy:.2f} %" in report
    assert f"zero weights: {100 * (weights == 0).mean():.1f} %" in report
    model = sr.onnx2sbml(path).file
    assert sr.load(model).interface.inputs == tuple(flowers.columns[:4])
    table = pandas.read_csv(io.StringIO(command(capsys, "sbml-relu", "run", model, "--inputs", IRIS)[1]))
    assert table["class"].tolist() == classes.tolist()


def test_a_seed_gives_one_file(tmp_path):
    for name, seed in (("a", 1), ("b", 1), ("c", 2)):
        sr.train(IRIS, "species", 3, output=tmp_path / f"{name}.onnx", seed=seed, epochs=20, restarts=4)
    first, again, other = ((tmp_path / f"{name}.onnx").read_bytes() for name in "abc")
    assert first == again != other


def test_regression_on_raw_values():
    rows = np.random.default_rng(0).uniform(100, 110, (600, 3))
    targets = np.abs(rows[:, 0] - rows[:, 1]) + 50
    result = sr.train(rows[:400], targets[:400], 4, validation=(rows[400:], targets[400:]), **QUICK)
    errors = sr.run(sr.compile_network(result.network), rows[400:]).outputs[:, 0] - targets[400:]
    assert result.validation_score == pytest.approx(np.sqrt(np.mean(errors**2)))
    assert result.validation_score < 0.05 * targets.std()


def test_sparsity_gives_fewer_products():
    dense, sparse = (sr.train(IRIS, "species", 8, sparsity=share, **QUICK) for share in (0, 0.8))
    assert sparse.zero_weights >= 0.8 > dense.zero_weights
    assert sparse.training_score > 0.9
    assert (
        sr.compile_network(sparse.network).products.sum() < sr.compile_network(dense.network).products.sum()
    )


def test_ignored_columns_and_doubtful_spellings(tmp_path, caplog):
    (tmp_path / "t.csv").write_bytes("Sample,no,a,y\nA,1,1,Grün\nB,2,2,grün.\nC,3,3,rot".encode("cp1252"))
    with pytest.raises(sr.InputError, match="`ignore` 'Sample'"):
        sr.train(tmp_path / "t.csv", "y", 2)
    result = sr.train(tmp_path / "t.csv", "y", 2, ignore=["sample", "no"], epochs=1)
    assert result.network.interface.inputs == ("a",)
    assert "'Grün' and 'grün.' are taken as two classes" in caplog.text
    assert "read as Windows-1252" in caplog.text


def test_one_label_in_two_unicode_forms():
    result = sr.train([[1], [2], [3]], ["\u00e9", "e\u0301", "f"], 2, epochs=1)
    assert result.network.interface.classes == ("f", "\u00e9")


def test_unlike_scales_get_a_warning(caplog):
    flowers = pandas.read_csv(IRIS)
    sr.train(flowers, "species", 3, epochs=1)
    assert not caplog.text
    sr.train(flowers.assign(mass=1000 * flowers["sepal length"]), "species", 3, epochs=1)
    assert "differ widely in scale: mass" in caplog.text


@pytest.mark.parametrize(
    ("table", "options", "cause"),
    [
        ("a,y|1,u|2,u", {}, "u in every row"),
        ("a,b,y|1,2,u|2,,v", {}, "row 3.*column 2"),
        ("a,b,y|1,2,u|2,3,", {}, "row 3.*column 3"),
        ("a,b,y|1,2,u|2,high,v", {}, "row 3.*column 2"),
        ("a,z|1,u|2,v", {}, "no column 'y'"),
        ("a,y|1,u|1,v", {}, "same in all rows"),
        ("a,y|1,u|2,v", {"task": "regression"}, "holds text"),
        ("a,y|1,u|2,v", {"validation": ([[1]], ["w"])}, "class w"),
        ("a,y|1,u|2,v", {"hidden": 0}, "no units"),
        ("a,y|1,u|2,v", {"hidden": [4096, 4096]}, "the limit is"),
        ("a,y|1,u|2,v", {"dropout": 1}, "shares"),
    ],
)
def test_refusals(table, options, cause, tmp_path):
    (tmp_path / "t.csv").write_text(table.replace("|", "\n"))
    with pytest.raises(sr.InputError, match=cause):
        sr.train(tmp_path / "t.csv", "y", **{"hidden": 2, **options}, output=tmp_path / "n.onnx")
    assert not (tmp_path / "n.onnx").exists()


@pytest.mark.parametrize("suffix", ["xml", "ant", "crn"])
def test_the_suffix_picks_the_format(suffix, tmp_path):
    result = sr.train(IRIS, "species", 3, output=tmp_path / f"n.{suffix}", epochs=5, restarts=1)
    assert sr.run(tmp_path / f"n.{suffix}", IRIS).outputs == pytest.approx(sr.run(result.crn, IRIS).outputs)
