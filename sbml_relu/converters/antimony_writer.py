"""A CRN as Antimony text."""

import textwrap
from collections.abc import Iterator

from sbml_relu.converters.annotation import annotation_of
from sbml_relu.converters.kinetic_model import KineticModel
from sbml_relu.converters.model_notes import model_notes
from sbml_relu.core.crn import CRN
from sbml_relu.core.sparse import Matrix, row_entries
from sbml_relu.support.text import one_line

# Keywords, constants and functions of the language.
_RESERVED = frozenset(
    """
    abs after and annotation arccos arccosh arccot arccoth arccsc arccsch arcsec arcsech arcsin arcsinh
    arctan arctanh acos acosh acot acoth acsc acsch asec asech asin asinh at atan atanh avogadro bernoulli
    binomial cauchy ceil ceiling chisquare compartment const constraint cos cosh cot coth csc csch delay
    delete deletion divide dna end eq equals event exp exponential exponentiale ext factorial false floor
    formula function gamma gene geq gt has implies import in inf infinity is laplace leq ln log log10
    lognormal lt max maximize min minimize minus model module nan neq normal not notanumber operator or pi
    piecewise plus poisson pow power quotient rateof rayleigh reaction rem root sec sech sin sinh species
    sqr sqrt substanceonly tan tanh time times true truncatednormal truncatedpoisson uniform unit var xor
    identity hypernym part parthood version homolog description encoder encodement property origin taxon
    instance publication notes created modified creator substance extent volume time_unit area length
    """.split()  # noqa: SIM905
)


def antimony_pieces(crn: CRN, plain: bool = False) -> Iterator[str]:
    kinetics = KineticModel(crn, lambda name: name.lower() in _RESERVED, plain)
    yield f"// sbml-relu: {annotation_of(crn, kinetics.species, plain=plain)}\n"
    for note in model_notes(kinetics):
        yield from (f"// {line}\n" for line in textwrap.wrap(note.replace("\\", "/"), 110))
    yield f"model *{kinetics.id}()\n"
    if crn.unit:
        substance = "item" if kinetics.counted else "1e-9 mole"
        for name, meaning in (
            ("substance", substance),
            ("extent", substance),
            ("volume", "litre"),
            ("time_unit", "second"),
        ):
            yield f"  unit {name} = {meaning};\n"
    yield from (f"  compartment {name} = {size!r};\n" for size, name in kinetics.compartments.items())
    assigned = dict(kinetics.initial_assignments(str))
    kind = "substanceOnly species" if kinetics.counted else "species"
    for name, start, volume in zip(
        kinetics.species, kinetics.initial.tolist(), crn.volumes.tolist(), strict=True
    ):
        yield f"  {kind} {name} in {kinetics.compartments[volume]} = {assigned.get(name, repr(start))};\n"
    yield "\n"
    for index, name in enumerate(kinetics.reactions):
        left, right = (_side(matrix, index, kinetics.species) for matrix in (crn.reactants, crn.products))
        yield f"  {name}: {left} => {right}; {kinetics.rate(index, str)};\n"
    yield "\n"
    for parameter in kinetics.parameters():
        yield f"  {parameter.id} = {parameter.value!r};{_named(parameter.id, parameter.name)}\n"
    for name, label, formula in kinetics.output_rules():
        yield f"  {name} := {formula};{_named(name, label)}\n"
    yield "end\n"


def _side(matrix: Matrix, reaction: int, species: list[str]) -> str:
    return " + ".join(
        species[index] if count == 1 else f"{repr(count).removesuffix('.0')} {species[index]}"
        for index, count in row_entries(matrix, reaction)
    )


def _named(name: str, label: str) -> str:
    """Antimony has no way to escape a quote, so the annotation keeps such a name."""
    text = one_line(label).replace('"', "'").replace("\\", "/")
    return f' {name} is "{text}";' if label and label != name else ""
