"""The order in which the exact engine applies the reactions of a proved CRN.

By Theorem 1 of Vasic et al. the CRN ends where applying its reactions maximally ends. Each reaction's
flux is then the least, over the species that it uses up, of all that ever arrives of that species
divided by its coefficient. Stage by stage that is one matrix product and one minimum.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from sbml_relu.core.crn import CRN
from sbml_relu.core.sparse import (
    Bools,
    Floats,
    Ints,
    Matrix,
    column_sizes,
    from_entries,
    pattern,
    row_sizes,
    scaled_rows,
    selection_matrix,
    tidy,
    with_data,
)
from sbml_relu.theory.linear_maps import LinearMap, linear_map, rail_map
from sbml_relu.theory.loops import greatest_fluxes, linear_loop

_VALUES_AT_ONCE = 250_000
_FEWEST_ROWS_AT_ONCE = 32


@dataclass(frozen=True, eq=False)
class _Step:
    """Reactions that use up equally many species. Their supplies come in one block per such species."""

    fluxes: slice
    supplies: slice
    from_fluxes: LinearMap | None
    loop: Matrix | None
    solve_loop: LinearMap | None


class Plan:
    """The reactions in the order of their evaluation, with their fluxes stored in that order.

    A *supply* is how far one species would let its reaction run. The `leading` reactions just fall apart
    from the start, so their fluxes are linear in the initial amounts, and are folded into `from_start`.
    """

    def __init__(self, crn: CRN) -> None:
        flow = crn.flow
        orders = row_sizes(flow.consumed)
        groups = list(self._groups(crn))
        self.gated = flow.catalysts.nnz > 0 or any(orders[loop].max() > 1 for loop in flow.loops)
        self.leading = none = np.zeros(0, dtype=np.intp)
        if groups and not self.gated and not groups[0][1] and orders[groups[0][0][0]] == 1:
            self.leading = groups.pop(0)[0]
        self.order = np.concatenate([none, *(reactions for reactions, _ in groups)])
        self.reactants, self.produced = pattern(crn.reactants)[self.order], flow.produced[self.order]
        self.orders = orders[self.order]
        self.leading_fluxes = with_data(flow.consumed[self.leading], 1 / flow.consumed[self.leading].data)
        after_leading = self._after_leading(crn)
        to_supplies = self._lay_out_steps(groups, flow.consumed[self.order])
        self.from_start = sparse.csr_array(to_supplies @ after_leading)
        self._connect_ports(crn, after_leading)

    def _after_leading(self, crn: CRN) -> Matrix:
        """From the initial amounts to those that the leading reactions leave."""
        kept = sparse.diags_array(1.0 - column_sizes(self.leading_fluxes))
        return tidy(kept + crn.flow.produced[self.leading].T @ self.leading_fluxes)

    @staticmethod
    def _groups(crn: CRN) -> Iterator[tuple[Ints, bool]]:
        orders = row_sizes(crn.flow.consumed)
        for stage in crn.flow.stages:
            for order in np.unique(orders[stage.straight]):
                yield stage.straight[orders[stage.straight] == order], False
            if linear := [loop for loop in stage.loops if orders[loop].max() == 1]:
                yield np.concatenate(linear), True
            yield from ((loop, True) for loop in stage.loops if orders[loop].max() > 1)

    def _lay_out_steps(self, groups: list[tuple[Ints, bool]], consumed: Matrix) -> Matrix:
        """Make the steps, and return the matrix from amounts of species to supplies."""
        makers, entries = sparse.csr_array(self.produced.T), np.arange(consumed.nnz)
        self.steps, first = [], 0
        for reactions, looped in groups:
            fluxes = slice(first, first := first + len(reactions))
            supplies = slice(consumed.indptr[fluxes.start], consumed.indptr[fluxes.stop])
            if not looped:
                entries[supplies] = entries[supplies].reshape(len(reactions), -1).T.ravel()
            own = entries[supplies]
            made = scaled_rows(makers[consumed.indices[own]], 1 / consumed.data[own])
            loop = made[:, fluxes] if looped else None
            solver = linear_loop(loop) if loop is not None and len(own) == len(reactions) else None
            self.steps.append(_Step(fluxes, supplies, linear_map(made) if made.nnz else None, loop, solver))
        shape = (consumed.nnz, consumed.shape[1])
        return from_entries(np.arange(shape[0]), consumed.indices[entries], 1 / consumed.data[entries], shape)

    def _connect_ports(self, crn: CRN, after_leading: Matrix) -> None:
        inputs = selection_matrix(crn.ports.inputs.T.ravel(), len(crn.species))
        outputs = selection_matrix(crn.ports.outputs.ravel(), len(crn.species))
        to_outputs = outputs @ sparse.diags_array(1 / crn.volumes)
        self.output_changes = linear_map(tidy(to_outputs @ crn.flow.net[self.order].T))
        # From initial concentrations to the supplies, and below them to the output rails so far.
        stacked = sparse.vstack([self.from_start, to_outputs @ after_leading], format="csr")
        stacked = stacked @ sparse.diags_array(crn.volumes)
        self.fixed = (stacked @ np.where(column_sizes(inputs) > 0, 0, crn.initial))[:, None]
        varying, count = tidy(stacked @ inputs.T), len(crn.ports.inputs)
        # A loop's solver needs an absent supply to be exactly 0.
        self.from_inputs = rail_map(varying[:, :count], varying[:, count:], may_fold=not self.gated)
        self.width = len(self.fixed) + len(self.order) + 2 * count

    def batches(self, rows: int) -> Iterator[slice]:
        """Few enough rows at a time that the work stays in the processor's cache."""
        size = max(_FEWEST_ROWS_AT_ONCE, _VALUES_AT_ONCE // max(1, self.width))
        return (slice(start, start + size) for start in range(0, rows, size))

    def rails_from_inputs(self, rows: Floats, starts: Floats | None) -> Floats:
        """`starts` are the same rows as initial states, which only a gated plan needs."""
        values = self.from_inputs(rows.T)
        values += self.fixed
        supplies, rails = np.split(values, [self.from_start.shape[0]])
        rails += self.output_changes(self._fluxes(supplies, starts))
        return np.maximum(rails, 0)

    def fluxes_from_states(self, amounts: Floats) -> Floats:
        parts = [self.leading_fluxes @ amounts, self._fluxes(self.from_start @ amounts, amounts)]
        return np.vstack(parts)[np.argsort(np.concatenate([self.leading, self.order]))]

    def _fluxes(self, supplies: Floats, starts: Floats | None) -> Floats:
        fluxes = np.zeros((len(self.order), supplies.shape[1]))
        fires = self._fires(starts) if self.gated and starts is not None else None
        for step in self.steps:
            supply = supplies[step.supplies]
            if step.from_fluxes:
                supply += step.from_fluxes(fluxes)
            allowed = None if fires is None else fires[step.fluxes]
            if step.loop is None:
                size = step.fluxes.stop - step.fluxes.start
                np.min(supply.reshape(-1, size, supply.shape[1]), axis=0, out=fluxes[step.fluxes])
                if allowed is not None:
                    fluxes[step.fluxes] *= allowed
            elif step.solve_loop and (allowed is None or allowed.all()):
                fluxes[step.fluxes] = step.solve_loop(supply)
            else:
                assert allowed is not None
                for row in range(supply.shape[1]):
                    fluxes[step.fluxes, row] = greatest_fluxes(
                        step.loop, self.orders[step.fluxes], supply[:, row], allowed[:, row]
                    )
        return fluxes

    def _fires(self, amounts: Floats) -> Bools:
        """Which reactions ever have all their reactants. Nothing competes, so a reactant can wait."""
        present, needed = amounts > 0, row_sizes(self.reactants)[:, None]
        while True:
            fires = self.reactants @ present == needed
            reached = present | (self.produced.T @ fires > 0)
            if (reached == present).all():
                return np.asarray(fires)
            present = reached
