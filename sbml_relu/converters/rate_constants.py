"""The rate constants of any SBML model, as global parameters that a simulator can set."""

from collections import Counter
from collections.abc import Iterator

import libsbml
import numpy as np

from sbml_relu.converters.sbml_reader.formulas import Tree, names_in, tree_of
from sbml_relu.converters.sbml_reader.symbols import Symbols


def expose_rate_constants(text: str) -> tuple[str, dict[str, float]]:
    """SBML with the same behaviour, and the positive constants that its rate laws read.

    A local parameter becomes `<reaction>_<parameter>`. A law without a constant of its own is multiplied
    by a new one, `<reaction>_speed`. Exponents and whatever sets an initial amount are left alone.
    """
    document = libsbml.readSBMLFromString(text)
    if document.getLevel() == 1:
        document.setLevelAndVersion(3, 1, False)
    options = libsbml.ConversionProperties()
    options.addOption("promoteLocalParameters", True)
    document.convert(options)
    options = libsbml.ConversionProperties()
    options.addOption("expandFunctionDefinitions", True)
    document.convert(options)
    model = document.getModel()
    symbols = Symbols(model)
    laws = {
        r.getId(): r.getKineticLaw()
        for r in model.getListOfReactions()
        if tree_of(r.getKineticLaw()) is not None
    }
    trees = {name: tree_of(law) for name, law in laws.items()}
    exponents = {name for tree in [*trees.values(), *symbols.assigned.values()] for name in _exponents(tree)}
    untouchable = symbols.read_by(exponents) | symbols.started_from([*symbols.species, *symbols.compartments])
    free = {
        parameter.getId(): parameter.getValue()
        for parameter in model.getListOfParameters()
        if symbols.start_formula(name := parameter.getId()) == parameter.getValue() > 0
        and not (
            name in untouchable
            or name in symbols.assigned
            or name in symbols.initial
            or symbols.is_driven(name)
        )
    }
    read = {name: sorted(symbols.read_by(names_in(tree)) & free.keys()) for name, tree in trees.items()}
    users = Counter(constant for constants in read.values() for constant in constants)
    constants = {name: free[name] for name in users}
    for reaction, law in laws.items():
        if not any(users[name] == 1 for name in read[reaction]):
            name = f"{reaction}_speed"
            while model.getElementBySId(name):
                name += "_"
            parameter = model.createParameter()
            parameter.setId(name)
            parameter.setConstant(True)
            parameter.setValue(constants.setdefault(name, 1.0))
            product = libsbml.parseL3Formula(f"{name} * law")
            libsbml.ASTNode.replaceArgument(product, "law", law.getMath())
            law.setMath(product)
    return libsbml.writeSBMLToString(document), constants


def scattered(constants: dict[str, float], seed: int, decades: float) -> dict[str, float]:
    """Each constant times its own random factor, log-uniform over this many decades around 1."""
    factors = 10 ** np.random.default_rng(seed).uniform(-decades / 2, decades / 2, len(constants))
    return {
        name: float(f"{value * factor:.3g}")
        for (name, value), factor in zip(constants.items(), factors, strict=True)
    }


def _exponents(tree: Tree | None) -> Iterator[str]:
    if isinstance(tree, tuple):
        if tree[0] == "power":
            yield from names_in(tree[-1])
        for operand in tree[1:]:
            yield from _exponents(operand)
