"""Short product lists, at the price of more unimolecular reactions."""

from collections import deque
from dataclasses import replace

import numpy as np
from scipy import sparse

from sbml_relu.core.crn import CRN
from sbml_relu.core.sparse import Floats, Matrix, from_entries, row_entries, with_data
from sbml_relu.support import limits

_Products = list[tuple[int, float]]


def list_lengths(products: Matrix) -> Floats:
    """Products per reaction: a whole coefficient counts as that many molecules, any other as one."""
    return np.asarray(with_data(products, np.where(products.data % 1 == 0, products.data, 1)).sum(axis=1))


def split_products(crn: CRN, most: int, max_entries: int) -> CRN:
    """Hand the products of long reactions down trees of carriers `T -> ...`."""
    splitter = _Splitter(len(crn.species), most, max_entries)
    lists = [splitter.shortened(row_entries(crn.products, r)) for r in range(len(crn.reactions))]
    lists += splitter.carried
    added = len(splitter.carried)
    rows = np.repeat(np.arange(len(lists)), [len(entries) for entries in lists])
    species, counts = np.array([entry for entries in lists for entry in entries]).reshape(-1, 2).T
    return replace(
        crn,
        species=(*crn.species, *(f"T_{n}" for n in range(added))),
        reactions=tuple(f"r_{n}" for n in range(len(lists))),
        reactants=sparse.block_diag([crn.reactants, sparse.eye_array(added)]),
        products=from_entries(rows, species, counts, (len(lists), len(crn.species) + added)),
        initial=np.append(crn.initial, np.zeros(added)),
        rates=np.ones(1),
        volumes=np.ones(1),
    )


def _length(count: float) -> int:
    return int(count) if count % 1 == 0 else 1


class _Splitter:
    def __init__(self, first_carrier: int, most: int, max_entries: int) -> None:
        self.first_carrier, self.most, self.max_entries = first_carrier, most, max_entries
        self.carried: list[_Products] = []
        self.entries = 0

    def shortened(self, products: _Products) -> _Products:
        # Large coefficients go digit by digit in base `most`, so they cost a logarithm of reactions.
        if large := [(s, count // self.most) for s, count in products if _length(count) > self.most]:
            rest = [(s, count % self.most if _length(count) > self.most else count) for s, count in products]
            multiplied = self._carrier([(self._carrier(self.shortened(large)), self.most)])
            products = [*(entry for entry in rest if entry[1]), (multiplied, 1.0)]
        queue = deque(products)
        excess = sum(_length(count) for _, count in queue) - self.most
        while excess > 0:
            room = min(self.most, excess + 1)
            excess -= room - 1
            group = []
            while room:
                species, count = queue.popleft()
                if _length(count) > room:
                    queue.appendleft((species, count - room))
                    count = room
                group.append((species, count))
                room -= _length(count)
            queue.append((self._carrier(group), 1.0))
        return list(queue)

    def _carrier(self, products: _Products) -> int:
        self.entries += len(products)
        limits.require_entries(self.entries, self.max_entries, "allow more with --max-products")
        self.carried.append(products)
        return self.first_carrier + len(self.carried) - 1
