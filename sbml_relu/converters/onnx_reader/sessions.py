"""Nodes run in onnxruntime."""

import copy
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import onnx
from onnx import helper

from sbml_relu.converters.onnx_reader.graph import all_nodes, domain_of
from sbml_relu.converters.onnx_reader.schemas import version_in
from sbml_relu.errors import InputError

OLDEST_RUNTIME_OPSET = 7
# Old enough for any onnxruntime, and new enough that initializers need not be inputs.
_IR_VERSION = 10
_ONLY_FATAL = 4


@contextmanager
def runtime_errors() -> Iterator[None]:
    try:
        yield
    except Exception as error:  # onnxruntime's errors have no common base.
        detail = " ".join(str(error).split())[:400]
        raise InputError(
            f"onnxruntime cannot run the ONNX model ({detail}), so there is nothing to compare with. "
            "Export the network again with float32 values and an opset that onnxruntime supports."
        ) from error


def renamed(node: onnx.NodeProto, inputs: Sequence[str], outputs: Sequence[str]) -> onnx.NodeProto:
    """A nameless copy of the node between other tensors."""
    node = copy.deepcopy(node)
    node.input[:], node.output[:], node.domain = inputs, outputs, domain_of(node)
    node.ClearField("name")
    return node


def session_of(graph: onnx.GraphProto, opsets: Mapping[str, int]) -> Any:
    import onnxruntime

    nodes = list(all_nodes(graph.node))
    imports = []
    for domain in {"", *map(domain_of, nodes)}:
        # The oldest opset that has the same definitions, as onnxruntime refuses those newer than itself.
        opset = opsets.get(domain, OLDEST_RUNTIME_OPSET)
        needed = [version_in(node, opset) or opset for node in nodes if domain_of(node) == domain]
        imports.append(
            helper.make_opsetid(domain, min(opset, max([*needed, 1 if domain else OLDEST_RUNTIME_OPSET])))
        )
    model = helper.make_model(graph, opset_imports=imports, ir_version=_IR_VERSION)
    if opsets.get("", OLDEST_RUNTIME_OPSET) < OLDEST_RUNTIME_OPSET:
        from onnx import version_converter

        model = version_converter.convert_version(model, OLDEST_RUNTIME_OPSET)
    options = onnxruntime.SessionOptions()
    options.log_severity_level = _ONLY_FATAL
    # Fused operators may compute with fewer digits than the graph asks for.
    options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_DISABLE_ALL
    options.intra_op_num_threads = 1
    providers = ["CPUExecutionProvider"]
    return onnxruntime.InferenceSession(model.SerializeToString(), options, providers, enable_fallback=False)
