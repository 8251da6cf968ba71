import numpy as np
import onnx
import pandas
import pytest

import sbml_relu as sr
from sbml_relu.training.imitation import teacher_parts
from tests.support import DATA, ROOT, command, in_onnxruntime, needs_data

IRIS = ROOT / "examples" / "iris.csv"
QUICK = {"epochs": 3, "restarts": 1}
ROWS = np.random.default_rng(1).uniform(-1, 1, (23, 4))


def teacher(folder, graph):
    path = folder / "teacher.onnx"
    onnx.save(
        onnx.parser.parse_model(f'<ir_version: 8, opset_import: ["": 17, "ai.onnx.ml": 1]> g {graph}'), path
    )
    return path


def asked(path, rows=ROWS, task=None):
    return teacher_parts(path, rows, None, [], task, 0, np.random.default_rng(0))["training"]


@pytest.fixture(autouse=True)
def few_lessons(monkeypatch):
    monkeypatch.setattr("sbml_relu.training.imitation._FEWEST_LESSONS", 100)


@pytest.mark.parametrize("shape", ["N,4", "1,4", "4", "3,4", "1,1,2,2", "N,2,2"])
def test_any_shape_gives_the_same_rows(shape, tmp_path):
    # Softmax ties the four values of a row together.
    graph = f"""(float[{shape}] x) => (float[?,4] y) <int64[2] flat = {{-1, 4}}>
        {{ r = Reshape(x, flat) s = Softmax(r) y = Add(s, r) }}"""
    examples = asked(teacher(tmp_path, graph))
    assert examples.targets == pytest.approx(
        ROWS + np.exp(ROWS) / np.exp(ROWS).sum(1, keepdims=True), abs=1e-6
    )


def test_a_first_axis_along_which_values_mix_is_no_batch(tmp_path):
    path = teacher(tmp_path, "(float[2,2] x) => (float[2,2] y) { y = MatMul(x, x) }")
    squares = ROWS.reshape(-1, 2, 2) @ ROWS.reshape(-1, 2, 2)
    assert asked(path).targets == pytest.approx(squares.reshape(-1, 4), abs=1e-6)


def test_state_that_is_handed_on_is_left_out(tmp_path):
    graph = "(double[N,4] x, float[N] s) => (double[N,4] y, float[N] t) { y = Tanh(x) t = Identity(s) }"
    assert asked(teacher(tmp_path, graph)).targets == pytest.approx(np.tanh(ROWS))


@pytest.mark.parametrize(
    ("graph", "task"),
    [
        ("(float[N,4] y) { y = Softmax(x) }", None),
        ("(float[N,4] y) { y = LogSoftmax(x) }", None),
        ("(float[N,4] y) { y = Tanh(x) }", "classification"),
        ("(int64[N,1] y) { y = ArgMax<axis=1>(x) }", None),
        (
            "(seq(map(int64, float)) y) { p = Softmax(x) "
            "y = ai.onnx.ml.ZipMap<classlabels_int64s=[0,1,2,3]>(p) }",
            None,
        ),
    ],
)
def test_a_teacher_that_chooses(graph, task, tmp_path):
    examples = asked(teacher(tmp_path, f"(float[N,4] x) => {graph}"), task=task)
    assert examples.interface.classes == ("0", "1", "2", "3")
    assert examples.targets.tolist() == ROWS.argmax(axis=1).tolist()


def test_a_teacher_that_knows_only_its_categories(tmp_path):
    graph = """(float[N,1] x) => (float[N,1,2] y)
        { y = ai.onnx.ml.OneHotEncoder<cats_int64s=[1,9], zeros=0>(x) }"""
    assert asked(teacher(tmp_path, graph), [[1], [9], [9]]).targets.tolist() == [0, 1, 1]


def test_a_single_probability_is_cut_at_one_half(tmp_path):
    path = teacher(tmp_path, "(float[N,1] x) => (float[N,1] y) { y = Sigmoid(x) }")
    assert asked(path, ROWS[:, :1]).targets.tolist() == (ROWS[:, 0] > 0).tolist()


def test_a_curved_teacher_is_imitated_on_a_range(tmp_path, capsys):
    path = teacher(tmp_path, "(float[N,3] x) => (float[N,3] y) { s = Sin(x) q = Mul(s, s) y = Softmax(q) }")
    options = [
        "--input-range",
        "-1:1",
        "--budget",
        40,
        "--epochs",
        6,
        "--restarts",
        1,
        "-o",
        tmp_path / "m.ant",
    ]
    status, report, _ = command(capsys, "sbml-relu", "train", "--teacher", path, *options)
    rows = np.random.default_rng(1).uniform(-1, 1, (1000, 3))
    agreement = np.mean(
        sr.run(tmp_path / "m.ant", rows).outputs.argmax(1) == in_onnxruntime(path, rows).argmax(1)
    )
    assert status == 0
    assert agreement > 0.8
    assert float(report.split("held-out agreement: ")[1].split()[0]) == pytest.approx(100 * agreement, abs=3)
    assert "imitation of the teacher, not a proof" in report


@pytest.mark.parametrize("size", [{"budget": 12}, {"hidden": 4}])
def test_several_quantities_are_imitated(size, tmp_path):
    path = teacher(tmp_path, "(float[N,2] x) => (float[N,2] y) { y = Tanh(x) }")
    result = sr.train(teacher=path, input_range=(-1, 1), rescale=True, **size, **QUICK)
    assert result.holdout_score < 0.15
    assert result.network([[0.5, -0.5]])[0] == pytest.approx(np.tanh([0.5, -0.5]), abs=0.2)


def test_names_come_from_the_teacher():
    flowers = pandas.read_csv(IRIS)
    result = sr.train(
        flowers.iloc[:, ::-1], teacher=ROOT / "examples" / "iris.onnx", budget=20, epochs=300, restarts=1
    )
    assert result.network.interface.inputs == tuple(flowers.columns[:4])
    assert sr.run(result.crn, flowers, target="species").score.accuracy > 0.9
    assert "on 30 rows that it never saw" in str(result)


@pytest.mark.parametrize(
    ("body", "options", "cause"),
    [
        ("y = Tanh(x)", {"input_range": None}, "either a table or"),
        ("y = Tanh(x)", {"data": ROWS}, "either a table or"),
        ("y = Tanh(x)", {"input_range": (0, np.inf)}, "open range"),
        ("y = Tanh(x)", {"input_range": None, "data": ROWS}, "takes 2 input values"),
        ("y = Log(x)", {}, "NaN"),
        ("y = Sub(x, x)", {}, "one answer on every row"),
        ("y = Softmax(x)", {"input_range": [(0, 1), (2, 3)]}, "chooses 1 on every row"),
        ("y = Unheard(x)", {}, "onnxruntime cannot run"),
        ("y = Tanh(x)", {"teacher": IRIS}, "ONNX"),
    ],
)
def test_refusals(body, options, cause, tmp_path):
    path = teacher(tmp_path, f"(float[N,2] x) => (float[N,2] y) {{ {body} }}")
    with pytest.raises(sr.InputError, match=cause):
        sr.train(**{"teacher": path, "input_range": (-1, 1), "budget": 10, **QUICK, **options})


@needs_data
@pytest.mark.parametrize("name", ["ort_static_qdq", "torch_dynamo_mlp", "godot_sb3_flyby"])
def test_exported_teachers_run(name):
    width = 8 if name.startswith("godot") else 4
    examples = asked(DATA / "onnx" / f"{name}.onnx", np.tile(ROWS, 2)[:, :width])
    assert examples.targets.shape == (23, 2)
    assert examples.targets.std(axis=0).all()
