"""Final heads are dropped, and the classes are kept only where they mean one choice."""

import numpy as np
import pytest
import skl2onnx
from sklearn.datasets import load_iris
from sklearn.decomposition import PCA
from sklearn.impute import SimpleImputer
from sklearn.linear_model import LogisticRegression, RidgeClassifier, SGDClassifier
from sklearn.neural_network import MLPClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import MinMaxScaler, StandardScaler

from sbml_relu.converters.onnx_reader import onnxruntime_outputs, read_onnx
from tests.converters.onnx_reader.graphs import assert_close, parsed, refusal, session_of, weights

THREE = ("0", "1", "2")


def with_head(head, width=3, outputs="y", opset=18):
    constants = {"w": weights(2, width), "k": [2], "flat": [-1], "one": 1.0, "labels": [7, 8, 9]}
    return parsed(f"(float[N,2] x) => ({outputs})", f"s = MatMul(x, w) {head}", opset, **constants)


@pytest.mark.parametrize(
    ("head", "width", "classes", "reading"),
    [
        ("y = Softmax(s)", 3, THREE, "largest score gives"),
        ("p = LogSoftmax(s) y = Flatten(p)", 3, THREE, "log-softmax"),
        ("y = ArgMax <axis=1> (s)", 3, THREE, "largest score gives"),
        ("p = Sigmoid(s) y = ArgMax <axis=1> (p)", 3, THREE, "largest score gives"),
        ("v, y = TopK(s, k)", 3, THREE, "largest score gives"),
        ("i = ArgMax <axis=1> (s) y = Gather(labels, i)", 3, ("7", "8", "9"), "largest score gives"),
        ("y = Sigmoid(s)", 1, ("0", "1"), "positive score means the class 1"),
        ("y = Sigmoid(s)", 3, (), "on its own"),
        ("y = Tanh(s)", 3, (), "Apply tanh"),
        ("y = Tanh(s)", 1, (), "Apply tanh"),
        ("y = Softmax(s)", 1, (), "Apply softmax"),
        ("y = Softmax <axis=0> (s)", 3, (), "Apply softmax"),
        ("y = ArgMax(s)", 3, (), "Among the scores"),
        ("y = ArgMin <axis=1> (s)", 3, (), "smallest wins"),
        ("v, y = TopK <largest=0> (s, k)", 3, (), "smallest wins"),
    ],
)
def test_the_scores_before_a_head_are_compiled(head, width, classes, reading):
    model = with_head(head, width)
    network, rows = read_onnx(model), weights(5, 2)
    assert_close(network(rows), rows @ weights(2, width))
    assert_close(network(rows), onnxruntime_outputs(model, rows))
    assert network.interface.classes == classes
    (note,) = network.interface.notes
    assert reading in note


@pytest.mark.parametrize(
    "head",
    [
        "p = Tanh(s) y = Add(p, one)",
        "p = Sigmoid(s) y = Softmax(p)",
        "p = Sigmoid(s) y = Mul(p, s)",
        "p = Sigmoid(s) y = Sub(one, p)",
        "p = Sigmoid(s) y = Concat <axis=1> (p, s)",
        "p = Softmax(s) y = Cast <to=7> (p)",
        "p = Softmax(s) y = Gather <axis=1> (p, k)",
        "p = Softmax <axis=0> (s) y = ArgMax <axis=1> (p)",
        "p = ArgMax <axis=1> (s) y = Gather <axis=1> (s, p)",
    ],
)
def test_a_head_that_is_computed_on_is_refused(head):
    assert "('p') is not continuous and piecewise linear" in refusal(with_head(head))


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
