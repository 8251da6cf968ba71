"""What onnxruntime computes for a graph up to its scores, and for a head from them on."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import onnx
from numpy.typing import ArrayLike
from onnx import TensorProto, helper, numpy_helper

from sbml_relu.converters.onnx_reader.compounds import spelt_out
from sbml_relu.converters.onnx_reader.graph import GraphInput, needed_nodes, opsets_of, reads, stored_tensors
from sbml_relu.converters.onnx_reader.sessions import renamed, runtime_errors, session_of
from sbml_relu.converters.onnx_reader.symbolic.signal import Array, RowsDifferError, Signal
from sbml_relu.converters.onnx_reader.symbolic.units import require_elements
from sbml_relu.converters.onnx_reader.tensors import INTEGERS
from sbml_relu.converters.onnx_reader.values import Tensor
from sbml_relu.core.sparse import Floats
from sbml_relu.errors import InputError


def _in_batches(rows: Floats, batch: int, run: Callable[[Floats], Array]) -> Array:
    """`run` takes exactly a batch of rows, so a last one that is not full repeats some."""
    starts = range(0, len(rows), batch)
    return np.vstack([run(rows.take(range(i, i + batch), axis=0, mode="wrap")) for i in starts])[: len(rows)]


def graph_values(
    model: onnx.ModelProto, inputs: Sequence[GraphInput], batch: int, tensors: Sequence[str], rows: ArrayLike
) -> Floats:
    """For rows of the network's inputs, the elements of these tensors side by side."""
    table = np.atleast_2d(np.asarray(rows, dtype=np.float64))
    ends = np.cumsum([tensor.width(batch) for tensor in inputs])
    if table.shape[1:] != (ends[-1],):
        raise InputError(
            f"The ONNX model takes {ends[-1]} input values, but a row has {math.prod(table.shape[1:])}. "
            "Give one value per input, in a flat row."
        )
    columns = {x.name: slice(end - x.width(batch), end) for x, end in zip(inputs, ends, strict=True)}
    with runtime_errors():
        graph = _up_to(model.graph, inputs, tensors)
        session = session_of(graph, opsets_of(model))
    fed = [x for x in inputs if x.name in {value.name for value in graph.input}]
    types = {x.name: helper.tensor_dtype_to_np_dtype(x.element_type) for x in fed}
    for x in fed:
        if (
            x.element_type in INTEGERS
            and (table[:, columns[x.name]].astype(types[x.name]) != table[:, columns[x.name]]).any()
        ):
            raise InputError(
                f"The ONNX input {x.name!r} is {types[x.name]}, which cannot hold these values. "
                "Give rows of whole numbers in its range with --inputs."
            )

    def run(part: Floats) -> Array:
        # Of an input that is none of the network's, only the shape is read.
        feeds = {
            x.name: np.full(x.shape, "" if x.element_type == TensorProto.STRING else 0, types[x.name])
            if x.fault
            else part[:, columns[x.name]].astype(types[x.name]).reshape(x.shape)
            for x in fed
        }
        return np.hstack([value.reshape(batch, -1) for value in session.run(list(tensors), feeds)])

    with runtime_errors():
        return _in_batches(table if len(table) else np.zeros((1, ends[-1])), batch, run)[: len(table)].astype(
            np.float64
        )


def _up_to(graph: onnx.GraphProto, inputs: Sequence[GraphInput], tensors: Sequence[str]) -> onnx.GraphProto:
    """The graph up to these tensors, with definite input shapes and its nodes in order."""
    wanted = list(dict.fromkeys(tensors))
    nodes: list[onnx.NodeProto] = []
    for node in graph.node:
        # A fused node stays as it is, unless the scores lie inside it.
        steps = spelt_out(node)
        inner = {name for step in steps for name in step.output}.difference(node.output)
        nodes += steps if inner.intersection(wanted) or node.op_type == "LinearClassifier" else [node]
    stored = stored_tensors(graph)
    nodes = needed_nodes(onnx.GraphProto(node=nodes), wanted, {*stored, *(x.name for x in inputs)})
    read = {*wanted, *(name for node in nodes for name in reads(node))}
    return helper.make_graph(
        [step for node in nodes for step in _accepted(node)],
        "scores",
        [helper.make_tensor_value_info(x.name, x.element_type, x.shape) for x in inputs if x.name in read],
        [helper.make_empty_tensor_value_info(name) for name in wanted],
        [tensor for tensor in graph.initializer if tensor.name in read],
        sparse_initializer=[tensor for tensor in graph.sparse_initializer if tensor.values.name in read],
    )


def _accepted(node: onnx.NodeProto) -> list[onnx.NodeProto]:
    if node.op_type != "Gemm":
        return [renamed(node, node.input, node.output)]
    # onnxruntime insists on the Flatten that MATLAB leaves out.
    flat = f"{node.output[0]} (flat input)"
    return [
        helper.make_node("Flatten", [node.input[0]], [flat]),
        renamed(node, [flat, *node.input[1:]], node.output),
    ]


class HeadRunner:
    """The steps of a head as a function from rows of scores to rows of values, which `columns` may name.

    `scores` has the tensors that hold each run of scores. Raises InputError if onnxruntime cannot run the
    steps, and RowsDifferError if they do not treat the rows of a batch apart and alike.
    """

    def __init__(
        self, steps: Sequence[Tensor], scores: Sequence[Sequence[Tensor]], opsets: Mapping[str, int]
    ) -> None:
        self.columns: list[str] = []
        self._inputs: dict[str, tuple[slice, Signal, int]] = {}
        count = 0
        for copies in scores:
            signals = {tensor.symbol: tensor.value for tensor in copies if isinstance(tensor.value, Signal)}
            for name, signal in signals.items():
                # Trials need fractions, and a type that NumPy has.
                kept = signal.element_type in (TensorProto.DOUBLE, TensorProto.FLOAT16)
                kind = signal.element_type if kept else TensorProto.FLOAT
                self._inputs[name] = slice(count, count + signal.stored), signal, kind
            count += signal.stored
        self._batch = signal.units.batch
        with runtime_errors():
            for step in steps:
                require_elements(step.value.shape or ())
            self._session = session_of(self._graph(steps), opsets)
        rows = np.random.default_rng(0).uniform(-2, 2, (2 * self._batch, count))
        values = self(rows)
        if self._batch > 1:
            # Each row moves to another place, among other rows.
            order = np.roll(np.arange(len(rows)), 1)
            again, moved = self(rows[order]), values[order]
            if not (
                np.allclose(again, moved, 1e-2, 1e-4, True)
                if values.dtype.kind == "f"
                else (again == moved).all()
            ):
                raise RowsDifferError

    def __call__(self, rows: Floats) -> Array:
        return _in_batches(rows, self._batch, self._run)

    def _run(self, rows: Floats) -> Array:
        feeds = {
            name: rows[:, columns].astype(helper.tensor_dtype_to_np_dtype(kind)).reshape(signal.shape)
            for name, (columns, signal, kind) in self._inputs.items()
        }
        with runtime_errors():
            (result,) = self._session.run(None, feeds)
            parts = self._parts(result)
        if any(part.size % self._batch for part in parts):
            raise RowsDifferError
        return np.hstack([part.reshape(self._batch, -1) for part in parts])

    def _parts(self, result: Any) -> list[Array]:
        """A tensor, the tensors of a sequence, or the table that ZipMap makes a dictionary of each row of."""
        if isinstance(result, list) and isinstance(result[0], dict):
            self.columns = [str(label) for label in result[0]]
            result = np.array([list(row.values()) for row in result])
        parts = result if isinstance(result, list) else [np.asarray(result)]
        if not all(part.size for part in parts):
            raise ValueError("the head gives no elements")
        return parts

    def _graph(self, steps: Sequence[Tensor]) -> onnx.GraphProto:
        nodes = []
        constants: dict[str, Array] = {}
        for step in steps:
            assert step.node
            constants |= {x.symbol: x.value for x in step.operands if x and isinstance(x.value, np.ndarray)}
            results = [
                step.symbol + ("" if name == step.name else f" {i}")
                for i, name in enumerate(step.node.output)
            ]
            nodes.append(renamed(step.node, [x.symbol if x else "" for x in step.operands], results))
        return helper.make_graph(
            nodes,
            "head",
            [
                helper.make_tensor_value_info(name, kind, x.shape)
                for name, (_, x, kind) in self._inputs.items()
            ],
            [helper.make_empty_tensor_value_info(steps[-1].symbol)],
            [numpy_helper.from_array(value, name) for name, value in constants.items()],
        )
