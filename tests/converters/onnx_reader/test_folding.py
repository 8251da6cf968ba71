"""Each operator that is folded, over its attributes, against onnxruntime."""

import itertools

import numpy as np
import onnx
import pytest
from onnx import defs, helper

from sbml_relu.converters.onnx_reader import read_onnx
from sbml_relu.converters.onnx_reader.call import Call
from sbml_relu.converters.onnx_reader.folding import _BOUNDS, _MISREAD, _by_evaluator
from sbml_relu.converters.onnx_reader.refusals import RefusedError
from tests.converters.onnx_reader.graphs import session_of, single_node, weights

OPSET = 21
TABLE = np.array([[3, -1, 3, 0.5], [-2.5, 0, 1.5, -1], [3, -1, 3, 0.5]])
TRUTHS, WHOLE, BYTES = TABLE > 0, np.int32(2 * TABLE), np.uint8(np.abs(2 * TABLE))
PLACES = np.array([[0, -1], [2, 1]])
OPERANDS = {
    "Acos Asin Atanh": [TABLE / 4],
    "Acosh Log ReduceLogSum Reciprocal Sqrt": [TABLE + 4],
    "Add Div Equal Greater GreaterOrEqual Less LessOrEqual Max Mean Min Mul PRelu Sub Sum": [TABLE, TABLE[0]],
    "And Or Xor": [TRUTHS, TRUTHS[1]],
    "BitShift": [BYTES, BYTES[0] % 3],
    "BitwiseAnd BitwiseOr BitwiseXor Mod": [WHOLE, WHOLE[0]],
    "BitwiseNot": [WHOLE],
    "Clip": [TABLE, -1.0, 1.0],
    "Compress": [TABLE, [True, False, True]],
    "Concat Einsum Gemm MatMul": [weights(3, 3), weights(3, 3) + 1],
    "ConstantOfShape": [[2, 3]],
    "CumSum": [TABLE, -1],
    "DepthToSpace SpaceToDepth": [weights(1, 8, 2, 4)],
    "DequantizeLinear": [BYTES, [0.5, 1, 2, 4], np.uint8([1, 2, 3, 4])],
    "Expand": [TABLE, [2, 1, 1]],
    "Gather GatherND": [TABLE, PLACES],
    "GatherElements": [weights(2, 2), PLACES % 2 - 1],
    "Not": [TRUTHS],
    "OneHot": [PLACES, 3, [0.5, 2]],
    "Pad": [TABLE, [1, 0, 2, 3]],
    "Pow": [TABLE, 3.0],
    "QuantizeLinear": [TABLE, [1.0, 1, 2, 4], np.int8([1, 2, 3, 4])],
    "Range": [5.0, -1.0, -1.5],
    "ScatterElements": [TABLE, PLACES, weights(2, 2)],
    "ScatterND": [TABLE, PLACES, weights(2)],
    "Slice": [TABLE, [-1], [0], [1], [-2]],
    "Tile": [TABLE, [2, 1]],
    "TopK": [TABLE, [2]],
    "Where": [TRUTHS, TABLE, 7.0],
}
VALUES = {
    "axis": (0, 1, -1),
    "approximate": ("none", "tanh"),
    "blocksize": (2,),
    "block_size": (),
    "direction": ("LEFT", "RIGHT"),
    "dtype": (onnx.TensorProto.INT64,),
    "equation": ("ij,kj->ki", "ij,ij"),
    "mode": ("DCR", "CRD", "reflect", "edge", "wrap"),
    "num_outputs": (1,),
    "output_dtype": (),
    "p": (1, 2),
    "perm": ([0, 1], [1, 0]),
    "reduction": ("add", "mul", "max", "min"),
    "to": (onnx.TensorProto.INT32, onnx.TensorProto.BOOL, onnx.TensorProto.FLOAT16),
    "value": (),
}


def cases(operator):
    """Models of one node on constants, with all its outputs, and what onnxruntime gives for them."""
    operands = next((x for names, x in OPERANDS.items() if operator in names.split()), [TABLE])
    schema = defs.get_schema(operator, OPSET)
    usual = {defs.OpSchema.AttrType.INT: (0, 1), defs.OpSchema.AttrType.FLOAT: (0.7,)}
    options = {
        name: (None, *VALUES.get(name, usual.get(a.type, ()))) for name, a in schema.attributes.items()
    }
    variants = [operands, [*operands, [-1]]] if operator.startswith("Reduce") else [operands]
    for chosen, *values in itertools.product(variants, *options.values()):
        model = single_node(
            operator, chosen, OPSET, len(schema.outputs), **dict(zip(options, values, strict=True))
        )
        try:
            expected = session_of(model).run(None, {})
        except Exception:  # These attributes make no valid node.
            continue
        yield model, np.concatenate([np.ravel(x).astype(float) for x in expected])


@pytest.mark.parametrize("operator", sorted(_BOUNDS))
def test_a_folded_constant_is_that_of_onnxruntime(operator):
    compared = 0
    for model, expected in cases(operator):
        operands = [onnx.numpy_helper.to_array(tensor) for tensor in model.graph.initializer]
        node = model.graph.node[0]
        try:
            fallback = _by_evaluator(Call(node, OPSET, operands, ()), OPSET)
        except RefusedError:
            assert operator == "Unique"
            continue
        # The evaluator stands in where onnxruntime lacks a type, so it must be right as well.
        if operator not in _MISREAD:
            found = np.concatenate([np.ravel(x).astype(float) for x in fallback])
            np.testing.assert_allclose(found, expected, rtol=1e-5, atol=1e-6, err_msg=str(node))
        model.graph.input.append(helper.make_tensor_value_info("unread", onnx.TensorProto.FLOAT, [1]))
        np.testing.assert_allclose(read_onnx(model)([0])[0], expected, rtol=1e-6, err_msg=str(node))
        compared += 1
    assert compared
