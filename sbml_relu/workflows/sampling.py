"""The random inputs on which a conversion is tried."""

import numpy as np

from sbml_relu.core.encoding import scales_and_offsets
from sbml_relu.core.interface import Interface
from sbml_relu.core.sparse import Floats

_ROWS = 100


def sample_rows(interface: Interface) -> Floats:
    """Uniform within a finite range, and otherwise standard normal on the rails, folded at a bound."""
    random, (low, high) = np.random.default_rng(0), interface.bounds
    scales, offsets = scales_and_offsets(interface.input_encodings, len(low))
    normal, share = random.standard_normal((_ROWS, len(low))) / scales, random.random((_ROWS, len(low)))
    below, above = np.isfinite(low), np.isfinite(high)
    start, stop = np.where(below, low, 0), np.where(above, high, 0)
    choices = [start * (1 - share) + stop * share, start + np.abs(normal), stop - np.abs(normal)]
    return np.asarray(np.clip(np.select([below & above, below, above], choices, offsets + normal), low, high))
