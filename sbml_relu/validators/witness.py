"""The search for an input on which two networks differ."""

from dataclasses import replace

import numpy as np

from sbml_relu.core.network import Network
from sbml_relu.core.sparse import Floats

_SCALES = 10.0 ** np.arange(-2, 7)
_ROWS, _ROUNDS, _SURVIVORS = 64, 40, 4
_CLEAR_DIFFERENCE = 1e-9


def find_witness(suspect: Network, row: int, reference: Network, tried: Floats, seed: int) -> Floats | None:
    """The input with the largest difference found, among small ones if possible.

    `row` of the suspect's forms is where they first differ. If it is a unit that random inputs leave
    off, the search climbs to where it is on.
    """
    random, (low, high) = np.random.default_rng(seed), suspect.interface.bounds
    form = suspect.forms[[row]]
    probe = replace(
        suspect,
        output_weights=form[:, :-1],
        output_bias=form[:, [-1]].toarray().ravel(),
        interface=replace(suspect.interface, outputs=("",), classes=(), scores=(), output_encodings=()),
    )

    def best(rows: Floats) -> Floats | None:
        ours, theirs = suspect(rows), reference(rows)
        gap = np.abs(ours - theirs).max(axis=1) / (
            np.abs(theirs).max(axis=1) + np.abs(rows).max(axis=1, initial=1)
        )
        return rows[gap.argmax()] if gap.max(initial=0) > _CLEAR_DIFFERENCE else None

    if (found := best(tried)) is not None:
        return found
    for scale in _SCALES[np.argsort(np.abs(np.log10(_SCALES)), kind="stable")]:
        rows = np.clip(scale * random.standard_normal((_ROWS, suspect.n_inputs)), low, high)
        for _ in range(_ROUNDS if row < suspect.n_units else 1):
            if (found := best(rows)) is not None:
                return found
            heights = probe(rows)[:, 0]
            parents = rows[np.argsort(-heights)[:_SURVIVORS]]
            uphill = (heights - heights.mean()) @ (rows - rows.mean(axis=0))
            uphill *= np.sqrt(suspect.n_inputs) / (np.linalg.norm(uphill) or 1)
            steps = random.standard_normal(rows.shape) + random.uniform(0, 2, (_ROWS, 1)) * uphill
            steps *= (
                scale * 10 ** random.uniform(-2, 0, (_ROWS, 1)) * (np.arange(_ROWS) >= _SURVIVORS)[:, None]
            )
            rows = np.clip(np.tile(parents, (_ROWS // _SURVIVORS, 1)) + steps, low, high)
    return None
