"""What an assignment to part of a tensor, or a sum into it, is exported as. The indices are constants."""

import numpy as np
from scipy import sparse

from sbml_relu.converters.onnx_reader.call import Call
from sbml_relu.converters.onnx_reader.operators.movement import constant_indices, element_places
from sbml_relu.converters.onnx_reader.operators.reductions import minima
from sbml_relu.converters.onnx_reader.symbolic.extrema import window_maxima
from sbml_relu.converters.onnx_reader.symbolic.products import mapped
from sbml_relu.converters.onnx_reader.symbolic.signal import Array, Signal, rearranged
from sbml_relu.core.sparse import spans

# How the updates that meet in one place are combined, and the number that changes nothing.
_REDUCTIONS = {"add": (mapped, 0.0), "max": (window_maxima, -np.inf), "min": (minima, np.inf)}


def scatter_elements(call: Call) -> Signal:
    return _scattered(call, element_places(call))


def scatter_nd(call: Call) -> Signal:
    return _scattered(call, [*np.moveaxis(constant_indices(call), -1, 0)])


def _scattered(call: Call, places: list[Array]) -> Signal:
    reduction = call.choice("reduction", "none", *_REDUCTIONS)
    data, updates = (call.operand(place, infinite=reduction != "add") for place in (0, 2))
    units = call.signal(0 if call.varies(0) else 2).units
    units.require_shape([*np.broadcast_shapes(*(x.shape for x in places)), *data.shape[len(places) :]])
    chosen = np.arange(data.size).reshape(data.shape)[*places]
    if updates.shape != chosen.shape:
        raise ValueError("the updates do not fit the indices")
    targets = chosen.ravel()
    counts = np.bincount(targets, minlength=1)
    if reduction == "none":
        if counts.max() > 1:
            raise ValueError("an element is assigned twice")

        def assigned(old: Array, new: Array) -> Array:
            old.flat[targets] = new.ravel()
            return old

        return rearranged([data, updates], assigned)
    combine, neutral = _REDUCTIONS[reduction]
    depth = 1 + int(counts.max())
    units.require_shape([data.size, depth])
    order = np.argsort(targets, kind="stable")

    def stacked(old: Array, new: Array, nothing: Array) -> Array:
        """A line for each element: its old value, then its updates."""
        lines = np.full((old.size, depth), nothing)
        lines[:, 0] = old.ravel()
        lines[targets[order], spans(np.ones_like(counts), counts)] = new.ravel()[order]
        return lines

    lines = rearranged([data, updates, np.array(neutral)], stacked)
    return combine(lines, sparse.csr_array(np.ones((1, depth))), data.shape)
