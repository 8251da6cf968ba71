"""Matching a lifted CRN to a network, unit by unit. That gives a statement about all inputs.

Each lifted unit is rewritten in the network's own values, through the matches made so far, and compared
with a unit of the network weight by weight. How a partner was guessed does not matter to the result.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from sbml_relu.compiler.inlining import inline_sums
from sbml_relu.compiler.lifting import FROM_INPUT, Lifted
from sbml_relu.compiler.rounding import rounding_allowance
from sbml_relu.compiler.simplify import live_units
from sbml_relu.core.network import Network
from sbml_relu.core.sparse import (
    Bools,
    Floats,
    Ints,
    Matrix,
    RowStore,
    compact,
    entry_rows,
    positive_part,
    row_sizes,
    scaled_rows,
    selection_matrix,
    tidy,
    with_data,
)
from sbml_relu.validators.bounds import MatchedRows

# More doubt than this, relative to a unit's largest weight, and agreement would mean little.
_MOST_DOUBT = 1e-6
_CANDIDATES_AT_ONCE = 256


@dataclass(frozen=True, eq=False)
class Match:
    """`equal` unless rounding had to be allowed for. `steps` pair lifted forms with the `network`'s."""

    equal: bool
    network: Network
    steps: list[MatchedRows]


@dataclass(frozen=True)
class Mismatch:
    """The first row of the lifted forms without a partner, and how many rows had found one."""

    row: int
    matched: int


def match(lifted: Lifted, network: Network, whole: bool, bits: int | None) -> Match | Mismatch:
    """`whole` allows each weight to have been replaced by a fraction, rounded to `bits` if given."""
    return _Matcher(lifted, network, whole, bits).run()


class _Matcher:
    def __init__(self, lifted: Lifted, network: Network, whole: bool, bits: int | None) -> None:
        self.lifted, self.ours = lifted, lifted.network
        inlined = inline_sums(network)
        self.theirs, self.n_inputs = inlined.network, network.n_inputs
        # One more column receives whatever reads a unit that has no partner.
        self.width = self.theirs.forms.shape[1] + 1
        self.forms, self.doubt = self._widened(self.theirs.forms), self._widened(inlined.doubt)
        self.allowance = self._widened(_allowance(network, bits) if whole else 0 * inlined.doubt)
        columns = self.ours.forms.shape[1]
        self.meaning = RowStore(columns, self.width)
        others = np.arange(self.n_inputs, columns)
        self.meaning.put(
            others,
            selection_matrix(np.where(others == columns - 1, self.width - 2, self.width - 1), self.width),
        )
        self.equal = True
        self.steps: list[MatchedRows] = []

    def _widened(self, matrix: Matrix) -> Matrix:
        matrix = tidy(matrix)
        matrix.resize((matrix.shape[0], self.width))
        return matrix

    def run(self) -> Match | Mismatch:
        from_reaction = self.lifted.reactions != FROM_INPUT
        wanted, matched = live_units(self.ours, self.ours.forms), 0
        # The compiler writes one annihilation per unit, in the units' order: a good first guess.
        in_order = np.argsort(
            np.argsort(np.where(from_reaction, self.lifted.reactions, np.inf), kind="stable")
        )
        for level in self.ours.levels:
            if not len(units := level[wanted[level]]):
                continue
            if not self.theirs.n_units:
                return Mismatch(int(units[0]), matched)
            forms, doubt = self._translated(units)
            partners, scales = np.minimum(in_order[units], self.theirs.n_units - 1), np.ones(len(units))
            fits = self._fits(forms, doubt, partners, scales)
            if len(lost := np.flatnonzero(~fits)):
                partners[lost], best = self._nearest(forms[lost])
                signed = self._fits(forms[lost], doubt[lost], partners[lost], np.sign(best))
                scales[lost] = np.where(signed, np.sign(best), best)
                fits = self._fits(forms, doubt, partners, scales)
            if not fits.all():
                return Mismatch(int(units[fits.argmin()]), matched + int(fits.sum()))
            matched += len(units)
            self._pair(units, forms, doubt, partners, scales)
            # relu(-z) = relu(z) - z
            values = selection_matrix(self.n_inputs + partners, self.width) - scaled_rows(
                self.forms[partners], scales < 0
            )
            self.meaning.put(self.n_inputs + units, scaled_rows(values, np.abs(scales)))
        outputs = np.arange(self.ours.n_outputs)
        rows, partners, scales = (
            self.ours.n_units + outputs,
            self.theirs.n_units + outputs,
            np.ones(len(outputs)),
        )
        forms, doubt = self._translated(rows)
        if not (fits := self._fits(forms, doubt, partners, scales)).all():
            return Mismatch(int(rows[fits.argmin()]), matched + int(fits.sum()))
        self._pair(rows, forms, doubt, partners, scales)
        return Match(self.equal, self.theirs, self.steps)

    def _translated(self, rows: Ints) -> tuple[Matrix, Matrix]:
        used, forms = compact(self.ours.forms[rows])
        meaning = self.meaning.get(used)
        return tidy(forms @ meaning), tidy(self.lifted.doubt[rows][:, used] @ abs(meaning))

    def _excess(self, forms: Matrix, doubt: Matrix, partners: Ints, scales: Floats) -> Matrix:
        """By how much each weight differs from its partner's, beyond what digits explain."""
        expected = scaled_rows(self.forms[partners], scales)
        doubt = tidy(doubt + scaled_rows(self.doubt[partners], 8 * np.abs(scales)))
        largest = abs(expected).max(axis=1).toarray()
        most = np.where(largest > 0, _MOST_DOUBT * largest, np.inf)[entry_rows(doubt)]
        return positive_part(abs(forms - expected) - with_data(doubt, np.minimum(doubt.data, most)))

    def _fits(self, forms: Matrix, doubt: Matrix, partners: Ints, scales: Floats) -> Bools:
        allowed = scaled_rows(self.allowance[partners], np.abs(scales) * (1 + 1e-9))
        return row_sizes(positive_part(self._excess(forms, doubt, partners, scales) - allowed)) < 1

    def _pair(self, rows: Ints, forms: Matrix, doubt: Matrix, partners: Ints, scales: Floats) -> None:
        self.equal &= self._excess(forms, doubt, partners, scales).nnz == 0
        differences = (abs(forms - scaled_rows(self.forms[partners], scales)) + doubt)[:, :-1]
        self.steps.append(MatchedRows(rows, abs(self.ours.forms[rows]), partners, scales, differences))

    def _nearest(self, forms: Matrix) -> tuple[Ints, Floats]:
        """For each form, the unit that is most nearly a multiple of it, and that multiple."""
        units = self.forms[: self.theirs.n_units]
        lengths = np.maximum(np.sqrt(units.power(2).sum(axis=1)), 1e-300)
        directions = sparse.csr_array(scaled_rows(units, 1 / lengths).T)
        partners, scales = np.zeros(forms.shape[0], dtype=np.intp), np.zeros(forms.shape[0])
        for start in range(0, forms.shape[0], _CANDIDATES_AT_ONCE):
            block = slice(start, start + _CANDIDATES_AT_ONCE)
            overlap = (forms[block] @ directions).toarray()
            partners[block] = np.abs(overlap).argmax(axis=1)
            scales[block] = overlap[np.arange(len(overlap)), partners[block]] / lengths[partners[block]]
        return partners, scales


def _allowance(network: Network, bits: int | None) -> Matrix:
    """How far fractions may move each weight of the network, once its linear units are written out."""
    moved = rounding_allowance(network.forms[:, :-1], bits)
    moved.resize(network.forms.shape)
    sizes = abs(network.forms)
    larger, plain = (
        inline_sums(network.with_forms(forms, network.rectified)) for forms in (sizes + moved, sizes)
    )
    return positive_part(larger.network.forms - plain.network.forms + larger.doubt)
