"""A network on the user's values as one on what the rails hold, and back."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from sbml_relu.compiler.inlining import inline_sums
from sbml_relu.core.encoding import scales_and_offsets
from sbml_relu.core.network import Network
from sbml_relu.core.sparse import Floats, column_sizes, row_sizes, with_data

# A whole weight that was multiplied by a scale and divided by it again is this close to what it was.
_SCALING_NOISE = 1e-12


def between_affine_maps(
    network: Network, before: tuple[Floats, Floats], after: tuple[Floats, Floats]
) -> Network:
    """The network with a (factor, shift) applied to each input before it and to each output after it.

    The maps become linear units: one for each input comes first, and one for each output last.
    """
    inputs, units, outputs = network.n_inputs, network.n_units, network.n_outputs
    weights = sparse.block_diag(
        [sparse.diags_array(before[0]), network.forms[:, :-1], sparse.diags_array(after[0])], format="csr"
    )
    bias = np.concatenate([before[1], network.bias, network.output_bias, after[1]])
    forms = sparse.hstack([weights, sparse.csr_array(bias[:, None])], format="csr")
    rectified = np.zeros(inputs + units + outputs, dtype=bool)
    rectified[inputs : inputs + units] = network.rectified
    return Network.from_forms(forms, rectified, network.interface)


def on_rail_values(network: Network) -> Network:
    """The function from the differences of the input rails to those of the output rails."""
    interface = network.interface
    if not interface.input_encodings and not interface.output_encodings:
        return network
    scales, offsets = scales_and_offsets(interface.input_encodings, network.n_inputs)
    gains, shifts = scales_and_offsets(interface.output_encodings, network.n_outputs)
    network = inline_sums(
        between_affine_maps(network, (1 / scales, offsets), (gains, -shifts * gains))
    ).network
    low, high = ((bound - offsets) * scales for bound in interface.bounds)

    # An input with an offset that is only ever read as max(input - offset, 0) is just its positive rail.
    forms = network.forms
    clamps = np.flatnonzero(row_sizes(forms)[: network.n_units] == 1)
    clamps = clamps[forms.data[forms.indptr[clamps]] > 0]
    clamped = forms.indices[forms.indptr[clamps]]
    lone = np.bincount(clamped, minlength=forms.shape[1]) == column_sizes(forms)
    lone &= np.pad(offsets != 0, (0, network.n_units + 1))
    rectified = network.rectified.copy()
    rectified[clamps[lone[clamped]]] = False
    low, high = (np.where(lone[: network.n_inputs], np.maximum(bound, 0), bound) for bound in (low, high))
    network = inline_sums(replace(network, rectified=rectified)).network

    weights = network.forms.data
    whole = np.abs(weights - np.round(weights)) <= _SCALING_NOISE * np.abs(weights)
    bare = replace(interface, input_encodings=(), output_encodings=(), input_range=())
    return Network.from_forms(
        with_data(network.forms, np.where(whole, np.round(weights), weights)),
        network.rectified,
        bare.with_range(np.column_stack([low, high])) if np.isfinite([low, high]).any() else bare,
    )
