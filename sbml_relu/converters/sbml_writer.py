"""A CRN as SBML. It is written one reaction at a time, so that memory stays flat."""

from collections.abc import Iterator
from typing import Any
from xml.sax.saxutils import escape

import libsbml
import numpy as np

from sbml_relu.choices import SBML_LEVELS
from sbml_relu.converters.annotation import NAMESPACE, annotation_of
from sbml_relu.converters.kinetic_model import KineticModel
from sbml_relu.converters.model_notes import model_notes
from sbml_relu.converters.sbml_editing import LEVELS, escaped_name, in_level
from sbml_relu.core.crn import CRN
from sbml_relu.core.sparse import Matrix
from sbml_relu.support.text import one_line

# libSBML writes subnormal numbers, and then refuses to read them.
_SMALLEST = 1e-307
_SBO_COMPARTMENT, _SBO_CHEMICAL, _SBO_REACTION, _SBO_RATE_CONSTANT = 290, 247, 176, 9
_SBO_LAWS = {"mass-action": 41, "michaelis-menten": 28, "hill": 192}


def sbml_text(crn: CRN, level: str | None = None, plain: bool = False) -> str:
    return "".join(sbml_pieces(crn, level, plain))


def sbml_pieces(crn: CRN, level: str | None = None, plain: bool = False) -> Iterator[str]:
    """The text of the model, piece by piece. A model that was read from a file keeps its own SBML."""
    if crn.source is not None:
        yield crn.source if level is None else in_level(crn.source, level)
        return
    yield from _Writer(KineticModel(crn, _is_reserved, plain), level or SBML_LEVELS[0]).pieces()


def species_ids(crn: CRN, plain: bool = False) -> list[str]:
    """The ids of the species in `sbml_text(crn)`."""
    return list(crn.species) if crn.source is not None else KineticModel(crn, _is_reserved, plain).species


def rate_constants(crn: CRN, plain: bool) -> dict[str, float]:
    """The parameters that multiply the laws in `sbml_text(crn)`; none for a model that keeps its own SBML."""
    if crn.source is not None:
        return {}
    kinetics = KineticModel(crn, _is_reserved, plain)
    return dict(zip(kinetics.constants, kinetics.rates.tolist(), strict=True))


def _is_reserved(name: str) -> bool:
    """Whether libSBML's formula parser reads the id as something else, such as time or pi."""
    return name.lower() in (
        *("time", "avogadro", "pi", "exponentiale", "true", "false", "inf", "infinity", "nan", "notanumber"),
    )


def _writable(number: float) -> float:
    return number if abs(number) > _SMALLEST else 0.0


class _Writer:
    def __init__(self, kinetics: KineticModel, level: str) -> None:
        self.kinetics, self.crn = kinetics, kinetics.crn
        self.document = libsbml.SBMLDocument(*LEVELS[level])
        self.model = self.document.createModel()
        self._amounts: dict[float, str] = {}
        self._describe()
        self._rail_unit = self._define_units()
        self._add_species()
        self._add_ports_and_constants()

    def pieces(self) -> Iterator[str]:
        laws = [self.kinetics.rate(index, self._amount) for index in range(len(self.crn.reactions))]
        head, end, tail = libsbml.writeSBMLToString(self.document).rpartition("  </model>")
        yield head
        if laws:
            yield "    <listOfReactions>\n"
            yield from self._reactions(laws)
            yield "    </listOfReactions>\n"
        yield end + tail

    def _describe(self) -> None:
        kinetics, model = self.kinetics, self.model
        model.setId(kinetics.id)
        model.setName(escaped_name(one_line(self.crn.interface.title)))
        # libSBML parses these texts, and writes what it found with one level of escaping too few.
        paragraphs = "".join(f"<p>{escape(escaped_name(note))}</p>" for note in model_notes(kinetics))
        model.setNotes(f'<body xmlns="http://www.w3.org/1999/xhtml">{paragraphs}</body>')
        annotation = annotation_of(self.crn, kinetics.species, plain=kinetics.plain)
        model.setAnnotation(f'<record xmlns="{NAMESPACE}">{annotation}</record>')

    def _define_units(self) -> str:
        """Set the model's units, and return that of a rail."""
        model, substance = self.model, "mole"
        if self.crn.unit:
            # Level 2 takes the model's unit from this id.
            substance = self._unit("substance", 1, 0)
        model.setSubstanceUnits(substance)
        model.setExtentUnits(substance)
        model.setVolumeUnits("litre")
        model.setTimeUnits("second")
        if self.kinetics.counted:
            return substance
        return self._unit("nanomolar" if self.crn.unit else "mole_per_litre", 1, -1)

    def _unit(self, name: str, substance: float, litre: float, second: float = 0) -> str:
        if not self.model.getUnitDefinition(name):
            definition = self.model.createUnitDefinition()
            definition.setId(name)
            counted = self.kinetics.counted
            for kind, exponent in (
                ("item" if counted else "mole", substance),
                ("litre", litre),
                ("second", second),
            ):
                if exponent:
                    unit = definition.createUnit()
                    unit.initDefaults()
                    unit.setKind(libsbml.UnitKind_forName(kind))
                    unit.setExponent(exponent)
                    unit.setScale(-9 if kind == "mole" and self.crn.unit else 0)
        return name

    def _add_species(self) -> None:
        kinetics = self.kinetics
        for size, name in kinetics.compartments.items():
            compartment = self.model.createCompartment()
            compartment.initDefaults()
            compartment.setId(name)
            compartment.setSize(size)
            compartment.setSBOTerm(_SBO_COMPARTMENT)
        for name, start, volume in zip(
            kinetics.species, kinetics.initial.tolist(), self.crn.volumes.tolist(), strict=True
        ):
            species = self.model.createSpecies()
            species.initDefaults()
            species.setId(name)
            species.setCompartment(kinetics.compartments[volume])
            species.setHasOnlySubstanceUnits(kinetics.counted)
            (species.setInitialAmount if kinetics.counted else species.setInitialConcentration)(
                _writable(start)
            )
            if self.crn.unit and self.model.getLevel() > 2:
                species.setSubstanceUnits("substance")
            species.setSBOTerm(_SBO_CHEMICAL)

    def _add_ports_and_constants(self) -> None:
        kinetics, model = self.kinetics, self.model
        for planned in kinetics.parameters():
            parameter = self._add_parameter(planned.id, planned.name, planned.pure)
            parameter.setValue(_writable(planned.value))
            if (order := planned.order) is not None:
                name = f"rate_order_{order:.15g}".translate(str.maketrans(".+-", "___"))
                litre = 0 if kinetics.counted else order - (not kinetics.plain)
                parameter.setUnits(self._unit(name, 1 - order, litre, -1))
                parameter.setSBOTerm(_SBO_RATE_CONSTANT)
        for name, label, formula in kinetics.output_rules():
            self._add_parameter(name, label, kinetics.encoded).setConstant(False)
            rule = model.createAssignmentRule()
            rule.setVariable(name)
            rule.setMath(libsbml.parseL3Formula(formula))
        for name, formula in kinetics.initial_assignments(self._amount):
            assignment = model.createInitialAssignment()
            assignment.setSymbol(name)
            assignment.setMath(libsbml.parseL3Formula(formula))

    def _add_parameter(self, name: str, label: str, pure: bool) -> Any:
        parameter = self.model.createParameter()
        parameter.setId(name)
        parameter.setName(escaped_name(label))
        parameter.setConstant(True)
        parameter.setUnits("dimensionless" if pure else self._rail_unit)
        return parameter

    def _amount(self, number: float) -> str:
        """A constant for this amount. Level 2 has no units on numbers, and some tools fail on them."""
        if number not in self._amounts:
            name = self.kinetics.fresh({0: "zero", 0.5: "half_molecule"}.get(number, f"molecules_{number}"))
            self._add_parameter(name, "", pure=False).setValue(number)
            self._amounts[number] = name
        return self._amounts[number]

    def _reactions(self, laws: list[str]) -> Iterator[str]:
        """libSBML writes each reaction but for its long lists, which are far quicker to write as text."""
        reaction = self.model.createReaction()
        reaction.setReversible(False)
        reaction.setFast(False)
        reaction.setSBOTerm(_SBO_REACTION)
        law = reaction.createKineticLaw()
        law.setSBOTerm(_SBO_LAWS[self.crn.rate_law])
        starts = np.array(
            [f'    <speciesReference species="{name}" stoichiometry="' for name in self.kinetics.species],
            object,
        )
        entry = '%s%.15g" constant="true"/>\n' if self.model.getLevel() > 2 else '%s%.15g"/>\n'

        def listing(tag: str, matrix: Matrix, index: int) -> str:
            span = slice(matrix.indptr[index], matrix.indptr[index + 1])
            counts = matrix.data[span]
            cells = np.column_stack([starts[matrix.indices[span]], np.where(counts > _SMALLEST, counts, 0)])
            return f"  <{tag}>\n{entry * len(cells) % tuple(cells.ravel())}  </{tag}>\n" if len(cells) else ""

        for index, (name, formula) in enumerate(zip(self.kinetics.reactions, laws, strict=True)):
            reaction.setId(name)
            law.setMath(libsbml.parseL3Formula(formula))
            opening, rest = reaction.toSBML().split("\n", 1)
            reactants = listing("listOfReactants", self.crn.reactants, index)
            yield f"{opening}\n{reactants}{listing('listOfProducts', self.crn.products, index)}{rest}\n"
