"""A Network as an ONNX model of Gemm, Relu and Concat nodes."""

from typing import Any

import numpy as np
import onnx
from onnx import TensorProto, helper, numpy_helper

from sbml_relu.converters.onnx_names import store_names
from sbml_relu.core.network import Network
from sbml_relu.core.sparse import Floats, Matrix
from sbml_relu.errors import InputError
from sbml_relu.support import limits
from sbml_relu.support.files import PathLike, replacing

_OPSET = 14
_IR_VERSION = 7


def write_onnx(network: Network, path: PathLike) -> None:
    """Write a model from `x` (batch x inputs) to `y` (batch x outputs), both float32.

    It computes in float64 inside where float32 cannot hold the weights. The names, classes, input range and
    encodings go into its metadata.

    Parameters
    ----------
    network : Network
        What to write.
    path : path
        The file, which holds ONNX whatever its name.
    """
    numbers = np.concatenate(
        [network.weights.data, network.bias, network.output_weights.data, network.output_bias]
    )
    with np.errstate(over="ignore"):
        single = np.allclose(numbers.astype(np.float32), numbers, rtol=1e-12, atol=0)
    graph = _Graph(network, np.float32 if single else np.float64)
    inputs = "x" if single else graph.node("Cast", ["x"], "x_double", to=TensorProto.DOUBLE)
    graph.hold(inputs, np.arange(network.n_inputs))
    for depth, level in enumerate(network.levels):
        for rectified, name in ((True, f"hidden_{depth}"), (False, f"held_{depth}")):
            units = level[network.rectified[level] == rectified]
            if len(units):
                tensor = graph.affine(network.weights[units], network.bias[units], f"{name}_sum")
                graph.hold(
                    graph.node("Relu", [tensor], name) if rectified else tensor, network.n_inputs + units
                )
    outputs = graph.affine(network.output_weights, network.output_bias, "y" if single else "y_double")
    if not single:
        graph.node("Cast", [outputs], "y", to=TensorProto.FLOAT)
    model = helper.make_model(
        helper.make_graph(
            graph.nodes,
            "network",
            [helper.make_tensor_value_info("x", TensorProto.FLOAT, ["batch", network.n_inputs])],
            [helper.make_tensor_value_info("y", TensorProto.FLOAT, ["batch", network.n_outputs])],
            graph.constants,
        ),
        opset_imports=[helper.make_opsetid("", _OPSET)],
        ir_version=_IR_VERSION,
        producer_name="sbml-relu",
    )
    store_names(model, network.interface)
    with replacing(path) as scratch:
        scratch.write_bytes(model.SerializeToString())


class _Graph:
    """The nodes so far, and the tensor that holds each of the network's values."""

    def __init__(self, network: Network, dtype: type[np.floating[Any]]) -> None:
        self.dtype = dtype
        self.nodes: list[onnx.NodeProto] = []
        self.constants: list[onnx.TensorProto] = []
        self.tensors: list[tuple[str, Any]] = []
        self.tensor_of = np.zeros(network.weights.shape[1], dtype=np.intp)
        self.elements = 0

    def node(self, operator: str, inputs: list[str], output: str, **attributes: Any) -> str:
        self.nodes.append(helper.make_node(operator, inputs, [output], name=output, **attributes))
        return output

    def hold(self, tensor: str, values: Any) -> None:
        self.tensor_of[values] = len(self.tensors)
        self.tensors.append((tensor, values))

    def affine(self, weights: Matrix, bias: Floats, name: str) -> str:
        read = [self.tensors[index] for index in np.unique(self.tensor_of[weights.indices])]
        tensors, values = zip(*(read or self.tensors[:1]), strict=True)
        columns = np.concatenate(values)
        self.elements += len(bias) * len(columns)
        if self.elements > limits.TENSOR_ELEMENTS:
            raise InputError(
                f"The network's dense matrices would hold at least {self.elements:,} weights, and the limit "
                f"is {limits.TENSOR_ELEMENTS:,}. Use the Network from Python, where it stays sparse."
            )
        source = self.node("Concat", list(tensors), f"{name}_in", axis=1) if len(read) > 1 else tensors[0]
        for array, role in ((weights[:, columns].toarray(), "weights"), (bias, "bias")):
            self.constants.append(numpy_helper.from_array(array.astype(self.dtype), f"{name}_{role}"))
        return self.node("Gemm", [source, f"{name}_weights", f"{name}_bias"], name, transB=1)
