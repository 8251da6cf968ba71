"""Damaged models give a network or an InputError, and nothing else."""

from collections import Counter

import numpy as np
import onnx
import pytest

from sbml_relu.converters.onnx_reader import read_onnx
from sbml_relu.converters.onnx_reader.operators.table import OPERATORS
from sbml_relu.errors import InputError
from tests.converters.onnx_reader.graphs import parsed, tensor, weights
from tests.converters.onnx_reader.random_nodes import FAMILIES, pick

NUMBERS = (0, 1, -1, 2, 3, -7, 1000, 2**31, 2**62, -(2**63))
ALL_OPERATORS = sorted({schema.name for schema in onnx.defs.get_all_schemas()})


def classifier():
    body = """k = Transpose <perm=[1,0,2,3]> (kernel) c = Conv <pads=[1,1,1,1]> (x, k) r = local.Act(c)
        p = MaxPool <kernel_shape=[2,2], strides=[2,2]> (r) s = Shape(p) n = Gather(s, first)
        t = Concat <axis=0> (n, rest) f = Reshape(p, t) g = Gemm <alpha=0.5> (f, w) q = Softmax(g)
        i = ArgMax <axis=1> (q) y = ai.onnx.ml.ArrayFeatureExtractor(labels, i)
        z = ai.onnx.ml.ZipMap <classlabels_int64s=[4,5,6]> (q)"""
    function = '<domain: "local", opset_import: ["": 18]> Act (a) => (b) { b = LeakyRelu <alpha=0.1> (a) }'
    constants = {"kernel": weights(1, 2, 2, 2), "w": weights(8, 3), "labels": [4, 5, 6]}
    return parsed("(float[2,1,4,4] x) => (y, z)", body, functions=function, first=[0], rest=[-1], **constants)


def policy():
    body = """h = com.microsoft.FusedGemm <activation="LeakyRelu", activation_alpha=0.1> (x, w, b)
        c = Less(h, low) n = NonZero(c) p = Transpose <perm=[1,0]> (n) g = GatherND(h, p) u = Max(g, low)
        a = ScatterND(h, p, u) t = Tanh(a) d = ScatterElements <axis=1, reduction="add"> (t, places, a)
        m = MatMul(d, w) e = Exp(m) v = Gemm(e, w) l = LayerNormalization(v, b) s = Shape(l) f = Expand(m, s)
        q = Sigmoid(f) k = Slice(q, first, rest, axis) j = Concat <axis=1> (k, q) y = ReduceMax(j, axis)
        o, z = TopK(q, axis)"""
    constants = {"w": weights(3, 3), "b": weights(3), "places": [[0, 0, 2]] * 2, "low": 0.5}
    return parsed("(float[2,3] x) => (y, z)", body, first=[0], rest=[-1], axis=[1], **constants)


def with_other_bytes(model, rng):
    data = bytearray(model.SerializeToString())
    for place in rng.integers(len(data) - 8, size=rng.integers(1, 3)):
        data[place : place + pick(rng, 1, 1, 1, 1, 0, 2)] = rng.bytes(1)
    return bytes(data)


def with_other_structure(model, rng):
    graph = model.graph
    node = pick(rng, *graph.node)
    names = ["", *(name for other in graph.node for name in (*other.input, *other.output))]
    number = pick(rng, *NUMBERS)
    match rng.integers(9):
        case 0:
            node.op_type = pick(rng, *pick(rng, list(OPERATORS), ALL_OPERATORS))
            del node.attribute[: rng.integers(9)]
        case 1:
            node.input[rng.integers(len(node.input))] = pick(rng, *names)
        case 2:
            pick(rng, node.input, node.output).append(pick(rng, "more", *names))
        case 3 if node.attribute:
            attribute = pick(rng, *node.attribute)
            attribute.i, attribute.f = number, pick(rng, np.nan, np.inf, 0.0)
            attribute.ints[:] = [pick(rng, number, old) for old in attribute.ints][: pick(rng, 9, 9, 1)]
        case 4 if graph.initializer:
            stored = pick(rng, *graph.initializer)
            shape = pick(rng, tuple(stored.dims), tuple(stored.dims), (), (0,), (2, 2))
            stored.CopyFrom(tensor(np.full(shape, pick(rng, number, number, float(number))), stored.name))
        case 5 if graph.input[0].type.tensor_type.shape.dim:
            pick(rng, *graph.input[0].type.tensor_type.shape.dim).dim_value = number
        case 6:
            model.opset_import[0].version = int(rng.integers(31))
        case 7:
            # The signal becomes a constant, so that the node is folded.
            shape = [min(max(axis.dim_value, 1), 9) for axis in graph.input[0].type.tensor_type.shape.dim]
            graph.initializer.append(tensor(np.ones(shape), graph.input[0].name))
            graph.input.append(onnx.helper.make_tensor_value_info("unread", onnx.TensorProto.FLOAT, [1]))
        case _:
            graph.output[0].name = pick(rng, *names)
    return model


def outcome(seed, path):
    rng = np.random.default_rng(seed)
    model = pick(rng, classifier, policy)() if seed % 2 else pick(rng, *FAMILIES)(rng)
    if seed % 3:
        for _ in range(rng.integers(1, 4)):
            model = with_other_structure(model, rng)
    path.write_bytes(model.SerializeToString() if seed % 3 else with_other_bytes(model, rng))
    try:
        network = read_onnx(path, max_entries=100_000, approximate=0.1)
    except InputError:
        return "refused"
    assert network(np.ones(network.n_inputs)).shape == (1, network.n_outputs)
    return "read"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seeds", [range(300), pytest.param(range(300, 6000), marks=pytest.mark.slow)])
def test_mutated_models(seeds, tmp_path):
    counts = Counter(outcome(seed, tmp_path / "mutant.onnx") for seed in seeds)
    assert min(counts["read"], counts["refused"]) > len(seeds) / 10
