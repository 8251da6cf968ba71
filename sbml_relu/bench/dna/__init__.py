"""From a CRN to a DNA strand-displacement circuit, at the level of domains."""

from sbml_relu.bench.dna.circuit import DnaCircuit
from sbml_relu.bench.dna.design import dna

__all__ = ["DnaCircuit", "dna"]
