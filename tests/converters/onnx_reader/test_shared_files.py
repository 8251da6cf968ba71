"""Files from public projects and real exporters."""

import csv

import numpy as np
import onnx
import pytest

from sbml_relu.converters.onnx_reader import read_graph, read_onnx
from tests.converters.onnx_reader.graphs import assert_close, onnxruntime_outputs, refusal, session_of
from tests.support import DATA, needs_data

pytestmark = needs_data


def files(*expected):
    index = DATA / "onnx" / "index.tsv"
    rows = csv.DictReader(index.read_text().splitlines() if index.exists() else [], delimiter="\t")
    return [row["file"] for row in rows if row["expected"] in expected]


@pytest.mark.parametrize("name", files("convert", "convert-without-head"))
def test_converts_to_what_onnxruntime_computes(name):
    path = DATA / "onnx" / name
    network = read_onnx(path)
    rows = 3 * np.random.default_rng(0).normal(size=(21, network.n_inputs))
    assert_close(network(rows), onnxruntime_outputs(path, rows), 1e-2 if "float16" in name else 1e-5)
    assert network.interface.title == name.removesuffix(".onnx")
    assert bool(network.interface.classes) == (name in files("convert-without-head"))


@pytest.mark.parametrize("name", [name for name in files("convert-without-head") if name.startswith("skl")])
def test_classes_are_those_of_the_untouched_file(name):
    path = DATA / "onnx" / name
    network = read_onnx(path)
    rows = np.random.default_rng(0).uniform(0, 7, size=(200, 4)).astype(np.float32)
    labels, _ = session_of(onnx.load(path)).run(None, {"X": rows})
    assert network.interface.classify(network(rows)) == tuple(map(str, labels))


@pytest.mark.parametrize("name", files("refuse"))
def test_refusals_list_every_offending_node(name):
    path = DATA / "onnx" / name
    message = refusal(path)
    offending = {"Tanh", "Sigmoid", "Dropout", "LSTM", "BipolarQuant", "MultiThreshold", "QuantizeLinear"}
    offending |= {"DynamicQuantizeLinear", "MatMulInteger", "TreeEnsembleRegressor"}
    nodes = onnx.load(path).graph.node
    names = [node.name or node.output[0] for node in nodes if node.op_type in offending] or [nodes[0].name]
    assert all(repr(name) in message for name in names)


@pytest.mark.parametrize(("name", "units"), [("iris", 3), ("virus", 8), ("mnist", 64), ("heart_deep", 40)])
def test_the_papers_networks_keep_their_units_and_weights(name, units):
    path = DATA / "paper" / f"{name}.onnx"
    network = read_onnx(path)
    assert network.rectified.tolist() == [True] * units
    stored = np.concatenate(
        [onnx.numpy_helper.to_array(t).ravel() for t in onnx.load(path).graph.initializer]
    )
    assert np.isin([*network.weights.data, *network.bias, *network.output_weights.data], stored).all()


@pytest.mark.parametrize(
    ("name", "dtype"), [("float16", np.float16), ("mlp", np.float32), ("float64", float)]
)
def test_precision_is_that_of_the_file(name, dtype):
    assert read_graph(DATA / "onnx" / f"torch_legacy_{name}.onnx").epsilon == np.finfo(dtype).eps


@pytest.mark.parametrize("name", ["godot_airhockey", "godot_sb3_flyby"])
def test_tanh_policies_are_approximated(name):
    reading = read_graph(DATA / "onnx" / f"{name}.onnx", keep="output", approximate=0.01)
    rows = np.random.default_rng(0).uniform(-1, 1, (200, reading.network.n_inputs))
    expected = reading.onnxruntime_outputs(rows)
    error = np.abs(reading.network(rows) - expected).max()
    assert error < min(0.012 * np.abs(expected).max(), reading.network.interface.approximation.bound)
    assert reading.network.rectified.sum() <= 10 * 128
