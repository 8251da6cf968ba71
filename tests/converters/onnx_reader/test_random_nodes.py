"""Operators with random shapes and attributes, against onnxruntime."""

import numpy as np
import onnx
import pytest
from onnx import helper

from sbml_relu.converters.onnx_reader import read_onnx
from sbml_relu.errors import InputError
from tests.converters.onnx_reader.graphs import as_rows, assert_close, run_once, tensor
from tests.converters.onnx_reader.random_nodes import FAMILIES

SEEDS = [pytest.param(range(60), id="few"), pytest.param(range(60, 1500), id="many", marks=pytest.mark.slow)]


def runnable(family, seeds):
    for seed in seeds:
        model = family(np.random.default_rng(seed))
        try:
            inputs, outputs = run_once(model)
        except Exception:  # The random attributes make no valid node.
            continue
        if any(output.size for output in outputs):
            yield model, inputs, outputs


def agrees_or_is_ambiguous(model, inputs, outputs):
    try:
        network = read_onnx(model)
    except InputError as error:
        assert "in different ways" in str(error) or "larger than the padded input" in str(error)
        return False
    rows, expected = as_rows(network, inputs, outputs)
    assert_close(network(rows), expected)
    return True


@pytest.mark.parametrize("seeds", SEEDS)
@pytest.mark.parametrize("family", FAMILIES)
def test_agrees_with_onnxruntime(family, seeds):
    assert sum(agrees_or_is_ambiguous(*case) for case in runnable(family, seeds)) > len(seeds) / 3


@pytest.mark.parametrize("seeds", [range(15), pytest.param(range(15, 500), marks=pytest.mark.slow)])
@pytest.mark.parametrize("family", FAMILIES)
def test_folded_constants_agree_with_onnxruntime(family, seeds):
    folded = 0
    for model, inputs, outputs in runnable(family, seeds):
        model.graph.initializer.extend(map(tensor, inputs, [value.name for value in model.graph.input]))
        model.graph.input.append(helper.make_tensor_value_info("unread", onnx.TensorProto.FLOAT, [1]))
        try:
            network = read_onnx(model)
        except InputError:
            continue
        assert_close(*as_rows(network, [np.zeros(1)], outputs)[1:], network([0]))
        folded += 1
    assert folded > len(seeds) / 5
