"""Any ONNX model that onnxruntime runs, as a function from flat rows to one array for each output."""

import logging
import math
from typing import Any

import numpy as np
import onnx
from numpy.typing import NDArray

from sbml_relu.converters.onnx_reader.loading import load_model
from sbml_relu.core.sparse import Floats
from sbml_relu.errors import InputError
from sbml_relu.support import limits
from sbml_relu.support.files import PathLike
from sbml_relu.support.text import listed

_log = logging.getLogger(__name__)
_NEWEST_IR_VERSION, _ONLY_FATAL = 10, 4
_VALUES_AT_ONCE, _MOST_ROWS_AT_ONCE = 100_000, 1024


class Teacher:
    """A row holds the inputs that the model reads, flattened. State that it only hands on is left out."""

    def __init__(self, path: PathLike) -> None:
        self.model = load_model(path)
        graph = self.model.graph
        stored = {tensor.name for tensor in graph.initializer} | {
            t.values.name for t in graph.sparse_initializer
        }
        inputs = [value for value in graph.input if value.name not in stored]
        sources = _sources(graph, {value.name for value in inputs})
        makers = {name: node.op_type for node in graph.node for name in node.output}
        computed = [value.name for value in graph.output if sources.get(value.name)]
        copies = {n.output[0] for n in graph.node if n.op_type == "Identity" and n.input[0] not in makers}
        self.outputs = [name for name in computed if name in makers and name not in copies] or computed
        self.heads = {name: makers.get(name) for name in self.outputs}
        read = set().union(*(sources[name] for name in self.outputs))
        self.read = [value.name for value in inputs if value.name in read]
        if not self.read:
            raise InputError(f"No output of {path} depends on an input. Give another --teacher.")
        self.types = {value.name: _type_of(value) for value in inputs}
        if texts := [name for name in self.read if self.types[name].kind not in "fiub"]:
            raise InputError(
                f"The teacher's input {listed(texts)} is no number. Export it with numbers only."
            )
        self.declared = {
            value.name: [dim.dim_value for dim in value.type.tensor_type.shape.dim] for value in inputs
        }
        if opened := [name for name in self.read if 0 in self.declared[name][1:]]:
            _log.warning(f"The teacher's input {listed(opened)} has an axis of open length, taken as 1.")
        if max(math.prod(filter(None, shape)) for shape in self.declared.values()) > limits.TENSOR_ELEMENTS:
            raise InputError(
                f"An input of {path} has over {limits.TENSOR_ELEMENTS:,} values. Use a smaller one."
            )
        self.session: Any = None
        self.batch = 1
        self.batch = self._batch()

    def _shape(self, name: str, batch: int) -> list[int]:
        return [size or (1 if axis else batch) for axis, size in enumerate(self.declared[name])]

    def widths(self, batch: int | None = None) -> list[int]:
        """How many values of a row go to each input that is read."""
        batch = batch or self.batch
        return [math.prod(self._shape(name, batch)) // batch for name in self.read]

    def _batch(self) -> int:
        """The first axis counts rows if it is the same in all inputs, and rows do not mix along it."""
        firsts = {(self.declared[name] or [1])[0] for name in self.read}
        batch = firsts.pop() or int(np.clip(_VALUES_AT_ONCE // sum(self.widths()), 2, _MOST_ROWS_AT_ONCE))
        if firsts or batch == 1:
            return 1
        rows = np.random.default_rng(0).random((batch, sum(self.widths(batch))))
        try:
            plain, turned = (self._run(block) for block in (rows, np.vstack([rows[1:], 1 - rows[:1]])))
        except InputError:
            return 1
        for one, other in zip(plain, turned, strict=True):
            if one.dtype.kind == "f" and not np.allclose(one[1:], other[:-1], rtol=1e-3, atol=1e-5):
                return 1
        return batch

    def __call__(self, rows: Floats) -> list[NDArray[Any]]:
        """For each output, a row for each row."""
        # A last batch that is not full repeats rows.
        starts = range(0, len(rows), self.batch)
        blocks = [self._run(rows[np.arange(start, start + self.batch) % len(rows)]) for start in starts]
        try:
            return [np.concatenate(parts)[: len(rows)] for parts in zip(*blocks, strict=True)]
        except ValueError:
            raise InputError(
                "The teacher's outputs change in size from row to row. Give another one."
            ) from None

    def _run(self, rows: Floats) -> list[NDArray[Any]]:
        blocks = dict(
            zip(self.read, np.split(rows, np.cumsum(self.widths(len(rows)))[:-1], axis=1), strict=True)
        )
        try:
            feeds = {}
            for name, kind in self.types.items():
                shape = self._shape(name, len(rows))
                values = blocks[name].reshape(shape) if name in blocks else np.zeros(shape)
                with np.errstate(all="ignore"):
                    feeds[name] = (values.astype(str) if kind.kind == "O" else values).astype(kind)
            self.session = self.session or _session(self.model)
            return [_flat(value, len(rows)) for value in self.session.run(self.outputs, feeds)]
        except Exception as error:  # onnxruntime's errors have no common base.
            raise InputError(
                f"onnxruntime cannot run the teacher ({' '.join(str(error).split())[:400]}). Export it again "
                "with definite shapes, and an opset that onnxruntime supports."
            ) from error


def _flat(value: Any, rows: int) -> NDArray[Any]:
    if isinstance(value, list) and value and isinstance(value[0], dict):
        value = [list(probabilities.values()) for probabilities in value]
    elif isinstance(value, list):
        value = np.hstack([_flat(part, rows) for part in value])
    return np.asarray(value).reshape(rows, -1)


def _sources(graph: onnx.GraphProto, inputs: set[str]) -> dict[str, set[str]]:
    """For each tensor, the inputs that it is computed from. A subgraph may read any."""
    sources = {name: {name} for name in inputs}
    for node in graph.node:
        nested = any(attribute.HasField("g") for attribute in node.attribute)
        found = inputs if nested else set().union(*(sources.get(name, ()) for name in node.input))
        sources |= dict.fromkeys(node.output, found)
    return sources


def _type_of(value: onnx.ValueInfoProto) -> np.dtype[Any]:
    try:
        return np.dtype(onnx.helper.tensor_dtype_to_np_dtype(value.type.tensor_type.elem_type))
    except KeyError:
        raise InputError(
            f"The teacher's input {value.name!r} is no tensor. Export it with tensors."
        ) from None


def _session(model: onnx.ModelProto) -> Any:
    import onnxruntime

    options = onnxruntime.SessionOptions()
    options.log_severity_level, options.intra_op_num_threads = _ONLY_FATAL, 1
    model.ir_version = min(model.ir_version, _NEWEST_IR_VERSION)
    return onnxruntime.InferenceSession(model.SerializeToString(), options, ["CPUExecutionProvider"])
