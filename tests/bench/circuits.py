"""Models for the tests of `dna`."""

import numpy as np

import sbml_relu as sr
from sbml_relu.theory.proof import obstacles
from tests.support import ROOT

FLOWERS = ROOT / "examples" / "iris.csv"


def iris(**options):
    return sr.compile_network(sr.read_onnx(ROOT / "examples" / "iris.onnx"), **options)


def formula(text, **options):
    return sr.compile_network(sr.formula_network(text), **{"stoichiometry": "bimolecular"} | options)


def random_crn(seed, reactions=4):
    """A proved CRN of one and two reactants, with doubled ones, shared catalysts, loops and no products."""
    random = np.random.default_rng(seed)
    while True:
        names, lines = [f"S{n}" for n in range(2 * reactions + 1)], []
        free = list(random.permutation(names))
        for _ in range(reactions):
            first = free.pop()
            left = [[first], [first, first], [first, free.pop()], [first, "C"]][random.integers(4)]
            right = [*random.choice(names, random.integers(4)), *["C"] * ("C" in left)]
            lines.append(f"{' + '.join(left)} -> {' + '.join(right)}")
        lines += [f"{name} @i {random.uniform(0.5, 3):.3f}" for name in (*names, "C")]
        crn = sr.parse_crn("\n".join(lines))
        if not obstacles(crn):
            return crn
