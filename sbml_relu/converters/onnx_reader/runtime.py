"""What onnxruntime computes for a model: the independent reference for a compiled one."""

import copy
import math
from typing import Any

import numpy as np
import onnx
from numpy.typing import ArrayLike
from onnx import helper

from sbml_relu.converters.onnx_reader.graph import GraphInput, domain_of, needed_nodes, stored_tensors
from sbml_relu.converters.onnx_reader.outputs import Output
from sbml_relu.converters.onnx_reader.tensors import INTEGERS
from sbml_relu.core.sparse import Floats
from sbml_relu.errors import InputError

_OLDEST_RUNTIME_OPSET = 7
# Old enough for any onnxruntime, and new enough that initializers need not be inputs.
_IR_VERSION = 10
_ONLY_FATAL = 4


def run_rows(
    model: onnx.ModelProto, inputs: list[GraphInput], outputs: list[Output], batch: int, rows: ArrayLike
) -> Floats:
    """For rows of inputs, the outputs in onnxruntime, both numbered as `read_onnx` numbers them."""
    blocks = _input_blocks(inputs, batch, np.atleast_2d(np.asarray(rows, dtype=np.float64)))
    count = len(blocks[0])
    tensors = [output.tensor for output in outputs]
    results = np.empty((count, sum(output.signal.stored for output in outputs)))
    try:
        session = _session(_runnable(model, inputs, outputs))
        for start in range(0, count, batch):
            # A last batch that is not full repeats rows.
            chosen = np.arange(start, start + batch) % count
            feeds = {
                tensor.name: block[chosen].reshape(tensor.shape)
                for tensor, block in zip(inputs, blocks, strict=True)
            }
            values = zip(session.run(tensors, feeds), outputs, strict=True)
            results[chosen] = np.hstack(
                [value.reshape(batch, output.signal.stored) for value, output in values]
            )
    except Exception as error:  # onnxruntime's errors have no common base.
        detail = " ".join(str(error).split())[:400]
        raise InputError(
            f"onnxruntime cannot run the ONNX model ({detail}), so there is nothing to compare with. "
            "Export the network again with float32 values and an opset that onnxruntime supports."
        ) from error
    return results


def _input_blocks(inputs: list[GraphInput], batch: int, rows: Floats) -> list[Any]:
    """The columns of each input tensor, in its type."""
    widths = [math.prod(tensor.shape) // batch for tensor in inputs]
    if rows.shape[1:] != (sum(widths),):
        raise InputError(
            f"The ONNX model takes {sum(widths)} input values, but a row has {math.prod(rows.shape[1:])}. "
            "Give one value per input, in a flat row."
        )
    blocks = []
    for tensor, block in zip(inputs, np.split(rows, np.cumsum(widths)[:-1], axis=1), strict=True):
        with np.errstate(all="ignore"):
            blocks.append(block.astype(helper.tensor_dtype_to_np_dtype(tensor.element_type)))
        if tensor.element_type in INTEGERS and (blocks[-1] != block).any():
            raise InputError(
                f"The ONNX input {tensor.name!r} is {blocks[-1].dtype}, which cannot hold these values. "
                "Give rows of whole numbers in its range with --inputs."
            )
    return blocks


def _runnable(model: onnx.ModelProto, tensors: list[GraphInput], outputs: list[Output]) -> onnx.ModelProto:
    """The model up to the scores, with definite input shapes and its nodes in order."""
    old = model.graph
    wanted = list(dict.fromkeys(output.tensor for output in outputs))
    inputs = [helper.make_tensor_value_info(i.name, i.element_type, i.shape) for i in tensors]
    nodes = needed_nodes(old, wanted, {*stored_tensors(old), *(tensor.name for tensor in inputs)})
    graph = helper.make_graph(
        [step for node in nodes for step in _plain_steps(node)],
        "scores",
        inputs,
        [helper.make_empty_tensor_value_info(name) for name in wanted],
        old.initializer,
        sparse_initializer=old.sparse_initializer,
    )
    opsets = {domain_of(opset): opset.version for opset in model.opset_import}
    used = {"", *(node.domain for node in graph.node)}
    imports = [helper.make_opsetid(domain, version) for domain, version in opsets.items() if domain in used]
    model = helper.make_model(graph, opset_imports=imports, ir_version=_IR_VERSION)
    if opsets.get("", _OLDEST_RUNTIME_OPSET) < _OLDEST_RUNTIME_OPSET:
        from onnx import version_converter

        model = version_converter.convert_version(model, _OLDEST_RUNTIME_OPSET)
    return model


def _plain_steps(node: onnx.NodeProto) -> list[onnx.NodeProto]:
    """The node as onnxruntime accepts it, and without a head that is built into it."""
    node = copy.deepcopy(node)
    node.domain = domain_of(node)
    node.ClearField("name")
    if node.op_type == "Gemm":
        # onnxruntime insists on the Flatten that MATLAB leaves out.
        flat = f"{node.output[0]} (flat input)"
        flatten = helper.make_node("Flatten", [node.input[0]], [flat])
        node.input[0] = flat
        return [flatten, node]
    if node.op_type == "LinearClassifier":
        attributes = {attribute.name: attribute for attribute in node.attribute}
        if "post_transform" in attributes:
            attributes["post_transform"].s = b"NONE"
        if "intercepts" in attributes and len(attributes["intercepts"].floats) == 1:
            # onnxruntime would make two columns of a single score.
            single = helper.make_node("LinearRegressor", node.input, node.output[1:], domain=node.domain)
            single.attribute.extend(attributes[name] for name in ("coefficients", "intercepts"))
            return [single]
    return [node]


def _session(model: onnx.ModelProto) -> Any:
    import onnxruntime

    options = onnxruntime.SessionOptions()
    options.log_severity_level = _ONLY_FATAL
    # Fused operators may compute with fewer digits than the graph asks for.
    options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_DISABLE_ALL
    options.intra_op_num_threads = 1
    providers = ["CPUExecutionProvider"]
    return onnxruntime.InferenceSession(model.SerializeToString(), options, providers, enable_fallback=False)
