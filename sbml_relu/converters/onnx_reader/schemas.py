"""Checks of a node against ONNX's definition of its operator."""

import functools
from collections.abc import Mapping, Sequence
from typing import SupportsInt, cast

import numpy as np
import onnx
from onnx import defs, helper, numpy_helper, shape_inference

from sbml_relu.converters.onnx_reader.graph import domain_of
from sbml_relu.converters.onnx_reader.refusals import RefusedError, unsupported
from sbml_relu.converters.onnx_reader.symbolic.units import MOST_AXES
from sbml_relu.converters.onnx_reader.values import Unknown, Value, element_type

# For each domain, the oldest and the newest opset whose definitions the handlers follow.
OPSETS = {"": (6, 28), "ai.onnx.ml": (1, 5)}


@functools.cache
def _history() -> dict[tuple[str, str], list[defs.OpSchema]]:
    history: dict[tuple[str, str], list[defs.OpSchema]] = {}
    for schema in sorted(defs.get_all_schemas_with_history(), key=lambda schema: schema.since_version):
        history.setdefault((schema.domain, schema.name), []).append(schema)
    return history


@functools.cache
def _signature(domain: str, operator: str) -> tuple[int, int, frozenset[tuple[str, int]]]:
    """The most inputs and outputs, and the attributes with their types, in any supported version."""
    versions = _history()[domain, operator]
    outdated = sum(schema.since_version <= OPSETS[domain][0] for schema in versions[1:])
    versions = versions[outdated:]
    attributes = {
        (name, int(cast(SupportsInt, a.type))) for schema in versions for name, a in schema.attributes.items()
    }
    return max(s.max_input for s in versions), max(s.max_output for s in versions), frozenset(attributes)


def version_in(node: onnx.NodeProto, opset: int) -> int:
    """The opset that brought the definition which the node has in this one; 0 if there is none."""
    versions = _history().get((domain_of(node), node.op_type), [])
    return max((schema.since_version for schema in versions if schema.since_version <= opset), default=0)


def checked_version(node: onnx.NodeProto, opsets: Mapping[str, int]) -> int:
    """The version of its operator that a node follows, provided that the node says nothing beyond it.

    An attribute from another version of the operator passes, since the handlers honour those of all.
    """
    domain = domain_of(node)
    if domain not in OPSETS or (domain, node.op_type) not in _history():
        raise RefusedError(unsupported(node.op_type))
    if domain not in opsets:
        raise ValueError(f"the model imports no opset for the domain {domain or 'ai.onnx'}")
    opset, (oldest, newest) = opsets[domain], OPSETS[domain]
    versions = _history()[domain, node.op_type]
    version = version_in(node, opset) or versions[0].since_version
    known = max(newest, defs.onnx_opset_version()) if not domain else newest
    outdated = any(opset < s.since_version <= oldest for s in versions)
    if outdated or version > newest or opset > known:
        raise RefusedError(
            f"is from opset {opset}, whose definition of it is not supported. "
            f"Export the network with an opset from {oldest} to {newest}."
        )
    most_inputs, most_outputs, attributes = _signature(domain, node.op_type)
    if len(node.input) > most_inputs or len(node.output) > most_outputs:
        raise ValueError("it has too many inputs or outputs")
    if len({attribute.name for attribute in node.attribute}) < len(node.attribute):
        raise ValueError("an attribute is given twice")
    for attribute in node.attribute:
        if (attribute.name, attribute.type) not in attributes:
            raise RefusedError(
                f"has an attribute {attribute.name!r} that ONNX does not define with that type, and that "
                "might change its meaning. Export the network again with a current exporter."
            )
        if attribute.name == "num_outputs" and attribute.i != len(node.output):
            raise ValueError("num_outputs is not the number of outputs")
    return version


def inferred(
    node: onnx.NodeProto, opset: int, operands: Sequence[Value | None], varies: bool
) -> list[Unknown]:
    """The shape and type of each result, as far as they do not depend on the values of the graph's inputs."""
    given = {name: x for name, x in zip(node.input, operands, strict=True) if x is not None}
    try:
        types = {name: helper.make_tensor_type_proto(element_type(x), x.shape) for name, x in given.items()}
        small = {
            name: x for name, x in given.items() if isinstance(x, np.ndarray) and x.size <= 2 * MOST_AXES
        }
        data = {name: numpy_helper.from_array(x) for name, x in small.items() if x.dtype.kind == "i"}
        schema = defs.get_schema(node.op_type, opset, domain_of(node))
        found = shape_inference.infer_node_outputs(schema, node, types, data)
    except Exception:  # ONNX's errors have no common base. The results are then merely of unknown shape.
        found = {}
    results = []
    for name in node.output:
        tensor = found.get(name, onnx.TypeProto()).tensor_type
        # In the other domain, onnxruntime's shapes are not always those of the definitions.
        known = (
            tensor.HasField("shape")
            and not domain_of(node)
            and all(axis.dim_value > 0 for axis in tensor.shape.dim)
        )
        results.append(
            Unknown(
                varies,
                tuple(axis.dim_value for axis in tensor.shape.dim) if known else None,
                tensor.elem_type,
            )
        )
    return results
