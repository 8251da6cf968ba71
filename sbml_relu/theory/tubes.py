"""The exact engine for tubes whose reactions each deliver a share of their own.

A share only changes product coefficients and a leak only the initial state, so a proved CRN stays proved:
each flux is still the least, over the species that it uses up, of all that arrives divided by the
coefficient. A catalyst is not made, so it is neither lost nor leaked. Arrays have a column per tube.
"""

import numpy as np
from scipy import sparse

from sbml_relu.core.crn import CRN
from sbml_relu.core.sparse import Bools, Floats, Ints, compact, row_sizes, scaled_rows
from sbml_relu.theory.exact import total_fluxes
from sbml_relu.theory.linear_maps import linear_map
from sbml_relu.theory.loops import greatest_fluxes

# A batch should fit the cache, but a long chain of small groups needs many tubes to be worth its steps.
_CACHED_VALUES, _ENOUGH_TUBES, _MOST_VALUES = 500_000, 512, 16_000_000
_MOST_TURNS, _STILL = 400, 1e-14


class _Group:
    """Reactions that run at once. `species` lists what each uses up; a short list repeats its last."""

    def __init__(self, crn: CRN, reactions: Ints, looped: bool) -> None:
        self.reactions, self.looped = reactions, looped
        self.consumed, self.produced = crn.flow.consumed[reactions], crn.flow.produced[reactions]
        orders = row_sizes(self.consumed)
        entries = self.consumed.indptr[:-1] + np.minimum(np.arange(orders.max())[:, None], orders - 1)
        self.species, self.counts = self.consumed.indices[entries], self.consumed.data[entries][:, :, None]
        self.made, making = compact(self.produced)
        self.deliver = linear_map(sparse.csr_array(making.T))

    def supplies(self, arrived: Floats) -> Floats:
        return np.asarray(arrived[self.species] / self.counts)

    def run(self, arrived: Floats, shares: Floats, fires: Bools) -> Floats:
        """The fluxes. What they deliver is added to `arrived`."""
        before = arrived[self.made]
        fluxes: Floats = np.zeros(shares.shape)
        # Each turn lets a loop use what the last one gave back.
        for _ in range(_MOST_TURNS):
            earlier, fluxes = fluxes, self.supplies(arrived).min(axis=0) * fires
            arrived[self.made] = before + self.deliver(fluxes * shares)
            if not self.looped or not (moving := (fluxes - earlier > _STILL * fluxes).any(axis=0)).any():
                return fluxes
        arrived[self.made] = before
        for tube in np.flatnonzero(moving):
            fluxes[:, tube] = self._solved(arrived[:, tube], shares[:, tube], fires[:, tube])
        arrived[self.made] += self.deliver(fluxes * shares)
        return fluxes

    def _solved(self, arrived: Floats, shares: Floats, fires: Bools) -> Floats:
        """One tube of a loop that gives back nearly all that it uses."""
        species, counts = self.consumed.indices, self.consumed.data
        gain = scaled_rows(sparse.csr_array(scaled_rows(self.produced, shares)[:, species].T), 1 / counts)
        return greatest_fluxes(gain, row_sizes(self.consumed), arrived[species] / counts, fires)


class Tubes:
    """The end states of a proved CRN under errors, and how much each error matters."""

    def __init__(self, crn: CRN) -> None:
        self.crn, self.groups = crn, []
        for stage in crn.flow.stages:
            if len(stage.straight):
                self.groups.append(_Group(crn, stage.straight, looped=False))
            if stage.loops:
                self.groups.append(_Group(crn, np.concatenate(stage.loops), looped=True))
        size = len(crn.species) + len(crn.reactions)
        self.batch = max(_CACHED_VALUES // size, min(_ENOUGH_TUBES, _MOST_VALUES // size), 1)

    def ends(self, starts: Floats, shares: Floats | None, leaked: Floats | None) -> Floats:
        """From initial to final concentrations. `leaked` is the extent for which each reaction leaks."""
        volumes = self.crn.volumes[:, None]
        arrived = starts * volumes
        if leaked is not None:
            arrived += self.crn.flow.produced.T @ leaked
        fluxes = self._run(arrived, shares, self._fires(arrived))
        return np.asarray(np.maximum(arrived - self.crn.flow.consumed.T @ fluxes, 0) / volumes)

    def slopes(self, starts: Floats, weights: Floats) -> tuple[Floats, Floats, Floats]:
        """How a weighted sum of the final concentrations of faultless tubes answers to small errors.

        The slopes are in the logarithm of each initial concentration, in each reaction's share, and in the
        extent of its leak. One pass backwards gives them all: a species is worth its own weight, and if it
        is the one that runs out, also what its reaction then makes and uses up.
        """
        flow, volumes = self.crn.flow, self.crn.volumes[:, None]
        arrived, own = starts * volumes, weights / volumes
        fires = self._fires(arrived)
        fluxes, worth = self._run(arrived, None, fires), own.copy()
        for group in reversed(self.groups):
            scarcest = group.supplies(arrived).argmin(axis=0)
            place = (scarcest, np.arange(len(group.reactions))[:, None])
            running_out = (group.species[place], np.arange(starts.shape[1]))
            per_molecule, used = fires[group.reactions] / group.counts[:, :, 0][place], group.consumed @ own
            for _ in range(_MOST_TURNS if group.looped else 1):
                earlier = worth[running_out]
                worth[running_out] = own[running_out] + (group.produced @ worth - used) * per_molecule
                if np.allclose(worth[running_out], earlier, rtol=_STILL, atol=0):
                    break
        delivered = flow.produced @ worth
        return worth * starts * volumes, delivered * fluxes, delivered

    def _fires(self, amounts: Floats) -> Bools:
        """Which reactions may run. Shares are positive, so they do not change which ever start."""
        flow = self.crn.flow
        if flow.catalysts.nnz or any(len(group.species) > 1 for group in self.groups if group.looped):
            return total_fluxes(self.crn, amounts.T / self.crn.volumes) > 0
        return np.ones((len(self.crn.reactions), amounts.shape[1]), dtype=bool)

    def _run(self, arrived: Floats, shares: Floats | None, fires: Bools) -> Floats:
        fluxes = np.empty(fires.shape)
        shares = np.ones(fires.shape) if shares is None else shares
        for group in self.groups:
            fluxes[group.reactions] = group.run(arrived, shares[group.reactions], fires[group.reactions])
        return fluxes
