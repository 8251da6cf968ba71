"""Final heads are dropped, and the classes are kept only where they mean one choice."""

import numpy as np
import pytest
import skl2onnx
from sklearn.datasets import load_iris
from sklearn.decomposition import PCA
from sklearn.impute import SimpleImputer
from sklearn.linear_model import LogisticRegression, RidgeClassifier, SGDClassifier
from sklearn.multiclass import OneVsRestClassifier
from sklearn.multioutput import MultiOutputClassifier
from sklearn.neural_network import MLPClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import MinMaxScaler, StandardScaler

from sbml_relu.converters.onnx_reader import read_onnx
from tests.converters.onnx_reader.graphs import (
    assert_close,
    onnxruntime_outputs,
    parsed,
    refusal,
    session_of,
    weights,
)

THREE = ("0", "1", "2")


CONSTANTS = {"k": [2], "one": 1.0, "two": 2.0, "zero": 0.0, "half": 0.5, "most": 0.7, "far": 1e4, "axis": [1]}
CONSTANTS |= {"labels": [7, 8, 9], "prior": [1, 1.001, 1], "order": [2, 0, 1], "none": -1, "minus": -1.0}
LARGEST = "largest score gives the class."


def with_head(head, width=3, outputs="y", opset=18):
    constants = {"w": weights(2, width), "square": weights(width, width), **CONSTANTS}
    return parsed(f"(float[N,2] x) => ({outputs})", f"s = MatMul(x, w) {head}", opset, **constants)


@pytest.mark.parametrize(
    ("head", "width", "classes", "reading"),
    [
        ("y = Softmax(s)", 3, THREE, LARGEST),
        ("p = LogSoftmax(s) y = Flatten(p)", 3, THREE, "y is logsoftmax(score)"),
        ("p = Softmax(s) y = Log(p)", 3, THREE, "y is log(softmax(score))"),
        ("t = ReduceLogSumExp(s, axis) y = Sub(s, t)", 3, THREE, LARGEST),
        (
            "m = ReduceMax(s, axis) d = Sub(s, m) e = Exp(d) t = ReduceSum(e, axis) y = Div(e, t)",
            3,
            THREE,
            LARGEST,
        ),
        ("y = ArgMax <axis=1> (s)", 3, THREE, LARGEST),
        ("y = Hardmax(s)", 3, THREE, LARGEST),
        ("y = ArgMax <axis=1, select_last_index=1> (s)", 3, THREE[::-1], "of equal ones, the last"),
        ("p = Sigmoid(s) y = ArgMax <axis=1> (p)", 3, THREE, "rounding can make ties"),
        ("p = Softmax(s) n = Neg(p) y = ArgMin <axis=1> (n)", 3, THREE, LARGEST),
        ("v, y = TopK(s, k)", 3, THREE, LARGEST),
        ("i = ArgMax <axis=1> (s) y = Gather(labels, i)", 3, ("7", "8", "9"), LARGEST),
        ("y = Sigmoid(s)", 1, ("0", "1"), "positive score means the class 1"),
        ("n = Mul(s, minus) e = Exp(n) d = Add(e, one) y = Reciprocal(d)", 1, ("0", "1"), "positive score"),
        ("p = Sigmoid(s) y = Greater(p, half)", 1, ("0", "1"), "positive score means the class 1"),
        ("p = Sigmoid(s) y = Round(p)", 1, ("0", "1"), "positive score means the class 1"),
        ("y = LessOrEqual(s, zero)", 1, ("1", "0"), "positive score means the class 0"),
        ("c = Greater(s, zero) y = Where(c, two, minus)", 1, ("-1", "2"), "positive score means the class 2"),
        ("p = Sigmoid(s) y = Greater(p, half)", 3, (), "on its own"),
        ("p = Sigmoid(s) y = Greater(p, most)", 1, (), "y is sigmoid(score) > 0.7"),
        ("y = GreaterOrEqual(s, zero)", 1, (), "y is score >= 0"),
        ("y = Sign(s)", 1, (), "y is sign(score)"),
        ("y = Sigmoid(s)", 3, (), "y is sigmoid(score)"),
        ("p = Sigmoid(s) y = Sub(one, p)", 1, (), "y is 1 - sigmoid(score)"),
        ("p = Tanh(s) q = Add(p, one) y = Mul(q, two)", 3, (), "y is (tanh(score) + 1) * 2"),
        ("y = Tanh(s)", 1, (), "y is tanh(score)"),
        ("y = Softplus(s)", 3, (), "y is softplus(score)"),
        ("y = Softmax(s)", 1, (), "y is softmax(score)"),
        ("p = Softmax(s) y = ReduceMax(p, axis)", 3, (), "y is reducemax(softmax(score))"),
        ("y = Softmax <axis=0> (s)", 3, (), "y is softmax(score, axis=0)"),
        ("y = ArgMax(s)", 3, (), "y is argmax(score, axis=0)"),
        ("y = ArgMin <axis=1> (s)", 3, (), "smallest score gives"),
        ("p = Softmax(s) y = ArgMin <axis=1> (p)", 3, (), "smallest score gives"),
        ("v, y = TopK <largest=0> (s, k)", 3, (), "smallest score gives"),
        ("p = Softmax(s) q = Mul(p, prior) y = ArgMax <axis=1> (q)", 3, (), "y is argmax("),
        ("p = Exp(s) q = Min(p, far) y = ArgMax <axis=1> (q)", 3, (), "y is argmax(min("),
        ("p = Softmax(s) q = Gather <axis=1> (p, order) y = ArgMax <axis=1> (q)", 3, (), "y is argmax("),
        (
            "i = ArgMax <axis=1> (s) e = Exp(s) m = ReduceMax(e, axis) c = Less(m, far) "
            "y = Where(c, i, none)",
            3,
            (),
            "y is where(",
        ),
    ],
)
def test_the_scores_before_a_head_are_compiled(head, width, classes, reading):
    model = with_head(head, width)
    network, rows = read_onnx(model), np.vstack([weights(50, 2), [0, 0]])
    assert_close(network(rows), rows @ weights(2, width))
    assert_close(network(rows), onnxruntime_outputs(model, rows))
    assert network.interface.classes == classes
    (note,) = network.interface.notes
    assert reading in note
    (values,) = session_of(model).run(None, {"x": rows.astype(np.float32)})
    if classes and (values.dtype.kind != "f" or "Where" in head):
        assert network.interface.classify(network(rows)) == tuple(map(str, values[:, 0].astype(int)))


@pytest.mark.parametrize(
    ("head", "cause"),
    [
        ("p = Softmax(s) y = MatMul(p, square)", "Softmax ('p') is not continuous and piecewise linear"),
        ("p = Tanh(s) q = Mul(p, prior) y = ReduceSum(q, axis)", "Tanh ('p') is curved"),
        ("t = MatMul(s, square) p = Tanh(t) y = Add(s, p)", "Tanh ('p') is curved"),
        ("t = MatMul(s, square) p = Sigmoid(t) y = Mul(s, p)", "Mul ('y') multiplies"),
        ("t = MatMul(s, square) y = Mul(s, t)", "Mul ('y') multiplies"),
        ("y = LayerNormalization(s, prior)", "a norm of its input"),
        ("p = Softmax(s) y = QuantizeLinear(p, one)", "quantises"),
        ("y = ThresholdedRelu(s)", "jumps by 1 at 1"),
    ],
)
def test_layers_gates_and_shortcuts_are_no_heads(head, cause):
    assert cause in refusal(with_head(head))


def test_a_class_and_its_confidence():
    model = with_head("p = Softmax(s) i = ArgMax <axis=1> (p) c = ReduceMax(p, axis)", outputs="i, c")
    interface = read_onnx(model).interface
    assert (interface.classes, len(interface.outputs)) == (THREE, 3)


def test_probabilities_give_no_class_beside_an_argmin():
    assert (
        read_onnx(with_head("p = Softmax(s) i = ArgMin <axis=1> (s)", outputs="p, i")).interface.classes == ()
    )


def test_scores_at_two_temperatures_are_compiled_once():
    model = with_head("i = ArgMax <axis=1> (s) t = Div(s, two) p = Softmax(t)", outputs="p, i")
    assert read_onnx(model).interface.outputs == ("s[0]", "s[1]", "s[2]")


@pytest.mark.parametrize("kind", ["float16", "double", "int64", "bfloat16"])
def test_the_rule_is_found_in_any_type(kind):
    assert read_onnx(parsed(f"({kind}[1,3] x) => (y)", "y = ArgMax <axis=1> (x)")).interface.classes == THREE


def test_a_thousand_classes():
    assert len(read_onnx(parsed("(float[1,1000] x) => (y)", "y = LogSoftmax(x)")).interface.classes) == 1000


@pytest.mark.parametrize(("opset", "classes"), [(11, 6), (13, 0)])
def test_old_softmax_spans_all_later_axes(opset, classes):
    model = parsed("(float[1,2,3] x) => (y)", "y = Softmax <axis=1> (x)", opset)
    assert len(read_onnx(model).interface.classes) == classes


def test_scores_appear_once_among_other_outputs():
    model = with_head("v = Relu(x) p = Softmax(s) i = ArgMax <axis=1> (p)", outputs="v, p, i, s")
    interface = read_onnx(model).interface
    assert interface.outputs == ("v[0]", "v[1]", "s[0]", "s[1]", "s[2]")
    assert (interface.classes, interface.scores, len(interface.notes)) == (THREE, (2, 3, 4), 1)


def test_two_choices_give_notes_but_no_classes():
    interface = read_onnx(with_head("p = Softmax(s) q = Softmax(x)", outputs="p, q")).interface
    assert (interface.classes, len(interface.notes)) == ((), 2)


def assert_same_labels(model, rows):
    network = read_onnx(model)
    labels = session_of(model).run(None, {model.graph.input[0].name: rows})[0]
    assert network.interface.classify(network(rows)) == tuple(map(str, labels))
    assert_close(network(rows), onnxruntime_outputs(model, rows))
    return network


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("first_row", [0, 50])
@pytest.mark.parametrize(
    "steps",
    [
        [SimpleImputer(), MinMaxScaler(), MLPClassifier([5], solver="lbfgs", max_iter=20, random_state=0)],
        [StandardScaler(), PCA(3), LogisticRegression()],
        [SGDClassifier(random_state=0)],
        [RidgeClassifier()],
        [StandardScaler(), SGDClassifier(loss="log_loss", alpha=0.1, random_state=0)],
        [OneVsRestClassifier(LogisticRegression())],
    ],
)
def test_scikit_learn_labels_are_kept(steps, first_row):
    iris = load_iris()
    rows, names = iris.data[first_row:].astype(np.float32), iris.target_names[iris.target[first_row:]]
    network = assert_same_labels(skl2onnx.to_onnx(make_pipeline(*steps).fit(rows, names), rows[:1]), rows)
    assert network.interface.classes == tuple(np.unique(names))
    assert "score[virginica]" in network.interface.outputs


def test_a_linear_classifier_with_a_single_score():
    body = """label, p = ai.onnx.ml.LinearClassifier <coefficients=[1.0, -2.0], intercepts=[0.5],
              classlabels_strings=["ill", "well"], post_transform="LOGISTIC"> (x)"""
    model = parsed("(float[N,2] x) => (label, p)", body)
    assert assert_same_labels(model, weights(20, 2).astype(np.float32)).n_outputs == 1


def small_mlp():
    return MLPClassifier([4], solver="lbfgs", alpha=1, max_iter=30, random_state=0)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("first_row", [0, 50])
@pytest.mark.parametrize(
    ("model", "dtype", "options"),
    [
        (LogisticRegression(), np.float64, {"zipmap": False}),
        (OneVsRestClassifier(LogisticRegression()), np.float64, {"zipmap": False}),
        (OneVsRestClassifier(small_mlp()), np.float32, {"zipmap": False}),
        (small_mlp(), np.float32, {"zipmap": "columns"}),
        (small_mlp(), np.float32, {"zipmap": False, "output_class_labels": True}),
    ],
)
def test_scikit_learn_tails(model, dtype, options, first_row):
    rows, labels = load_iris(return_X_y=True)
    rows, labels = rows[first_row:].astype(dtype), 10 + labels[first_row:]
    network = assert_same_labels(skl2onnx.to_onnx(model.fit(rows, labels), rows[:1], options=options), rows)
    assert not any("class_labels" in name for name in network.interface.outputs)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("model", [small_mlp(), MultiOutputClassifier(small_mlp())])
def test_several_labels_are_each_read_by_their_sign(model):
    rows, kinds = load_iris(return_X_y=True)
    model.fit(rows, np.column_stack([kinds == 1, rows[:, 0] > 6]).astype(int))
    network = read_onnx(skl2onnx.to_onnx(model, rows[:1].astype(np.float32), options={"zipmap": False}))
    assert ((network(rows) > 0) == model.predict(rows)).all()
    assert network.interface.classes == ()
    assert "read on its own: a positive score means 1" in network.interface.notes[0]
