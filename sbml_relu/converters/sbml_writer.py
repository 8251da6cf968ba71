"""A CRN as SBML. libSBML serialises one reaction at a time, so that memory stays flat."""

from collections.abc import Iterator
from typing import Any
from xml.sax.saxutils import escape

import libsbml

from sbml_relu.choices import SBML_LEVELS
from sbml_relu.converters.annotation import NAMESPACE, annotation_of
from sbml_relu.converters.kinetic_model import COMBINATIONS, KineticModel
from sbml_relu.core.crn import CRN
from sbml_relu.core.sparse import row_entries
from sbml_relu.errors import InputError, require_choice
from sbml_relu.support.text import one_line

LEVELS = {name: (int(name[1]), int(name[3])) for name in SBML_LEVELS}
_CONCENTRATION = "mole_per_litre"
_SBO_COMPARTMENT, _SBO_CHEMICAL, _SBO_REACTION, _SBO_RATE_CONSTANT = 290, 247, 176, 9
_SBO_LAWS = {"mass-action": 41, "michaelis-menten": 28, "hill": 192, COMBINATIONS: 41}


def sbml_text(crn: CRN, level: str | None = None) -> str:
    return "".join(sbml_pieces(crn, level))


def sbml_pieces(crn: CRN, level: str | None = None, law: str | None = None) -> Iterator[str]:
    """The text of the model, piece by piece. A model that was read from a file keeps its own SBML."""
    if level is not None:
        require_choice("SBML level", level, LEVELS)
    if crn.source is not None and (level is None or not crn.declared_ports or crn.caveats):
        yield crn.source if level is None else _converted(crn.source, level)
        return
    kinetics = KineticModel(crn, _is_reserved, law)
    document = libsbml.SBMLDocument(*LEVELS[level or "L3V1"])
    model = _model_without_reactions(document, kinetics)
    head, end, tail = libsbml.writeSBMLToString(document).rpartition("  </model>")
    yield head
    if crn.reactions:
        yield "    <listOfReactions>\n"
        yield from _reactions(model, kinetics)
        yield "    </listOfReactions>\n"
    yield end + tail


def species_ids(crn: CRN) -> list[str]:
    """The ids of the species in `sbml_text(crn)`."""
    return list(crn.species) if crn.source is not None else KineticModel(crn, _is_reserved).species


def _converted(text: str, level: str) -> str:
    document = libsbml.readSBMLFromString(text)
    if not document.setLevelAndVersion(*LEVELS[level], False):
        raise InputError(f"libSBML cannot express this model in {level}. Keep the level that it has.")
    return str(libsbml.writeSBMLToString(document))


def _is_reserved(name: str) -> bool:
    """Whether libSBML's formula parser reads the id as something else, such as time or pi."""
    return name.lower() in (
        *("time", "avogadro", "pi", "exponentiale", "true", "false", "inf", "infinity", "nan", "notanumber"),
    )


def _model_without_reactions(document: Any, kinetics: KineticModel) -> Any:
    crn, model = kinetics.crn, document.createModel()
    model.setId(kinetics.id)
    model.setName(one_line(crn.interface.title))
    paragraphs = "".join(f"<p>{escape(note)}</p>" for note in kinetics.notes())
    model.setNotes(f'<body xmlns="http://www.w3.org/1999/xhtml">{paragraphs}</body>')
    model.setAnnotation(f'<record xmlns="{NAMESPACE}">{annotation_of(crn)}</record>')
    model.setSubstanceUnits("mole")
    model.setExtentUnits("mole")
    model.setVolumeUnits("litre")
    model.setTimeUnits("second")
    _define_unit(model, _CONCENTRATION, mole=1, litre=-1)
    for size, name in kinetics.compartments.items():
        compartment = model.createCompartment()
        compartment.initDefaults()
        compartment.setId(name)
        compartment.setSize(size)
        compartment.setSBOTerm(_SBO_COMPARTMENT)
    for name, start, volume in zip(kinetics.species, crn.initial.tolist(), crn.volumes.tolist(), strict=True):
        species = model.createSpecies()
        species.initDefaults()
        species.setId(name)
        species.setCompartment(kinetics.compartments[volume])
        species.setInitialConcentration(_writable(start))
        species.setSBOTerm(_SBO_CHEMICAL)
    _add_ports_and_constants(model, kinetics)
    return model


def _add_ports_and_constants(model: Any, kinetics: KineticModel) -> None:
    for planned in kinetics.parameters():
        parameter = _add_parameter(model, planned.id, planned.name, constant=True)
        parameter.setValue(_writable(planned.value))
        if planned.order is not None:
            unit = f"rate_order_{planned.order:.15g}".translate(str.maketrans(".+-", "___"))
            _define_unit(model, unit, mole=1 - planned.order, litre=planned.order - 1, second=-1)
            parameter.setUnits(unit)
            parameter.setSBOTerm(_SBO_RATE_CONSTANT)
    for name, label, formula in kinetics.output_rules():
        _add_parameter(model, name, label, constant=False)
        rule = model.createAssignmentRule()
        rule.setVariable(name)
        rule.setMath(libsbml.parseL3Formula(formula))
    zero = f"0 {_CONCENTRATION}"
    if model.getLevel() == 2:
        # Level 2 has no units on numbers.
        zero = kinetics.fresh("zero")
        _add_parameter(model, zero, "", constant=True).setValue(0)
    for name, formula in kinetics.initial_assignments(zero):
        assignment = model.createInitialAssignment()
        assignment.setSymbol(name)
        assignment.setMath(libsbml.parseL3Formula(formula))


def _writable(number: float) -> float:
    """libSBML writes subnormal numbers, and then refuses to read them."""
    return number if abs(number) > 1e-307 else 0.0


def _add_parameter(model: Any, name: str, label: str, constant: bool) -> Any:
    parameter = model.createParameter()
    parameter.setId(name)
    parameter.setName(label)
    parameter.setConstant(constant)
    parameter.setUnits(_CONCENTRATION)
    return parameter


def _define_unit(model: Any, name: str, **exponents: float) -> None:
    if model.getUnitDefinition(name):
        return
    definition = model.createUnitDefinition()
    definition.setId(name)
    for kind, exponent in exponents.items():
        if exponent:
            unit = definition.createUnit()
            unit.initDefaults()
            unit.setKind(libsbml.UnitKind_forName(kind))
            unit.setExponent(exponent)


def _reactions(model: Any, kinetics: KineticModel) -> Iterator[str]:
    """One Reaction object is filled again and again: making references costs more than changing them."""
    reaction = model.createReaction()
    reaction.setReversible(False)
    reaction.setFast(False)
    reaction.setSBOTerm(_SBO_REACTION)
    law = reaction.createKineticLaw()
    law.setSBOTerm(_SBO_LAWS[kinetics.law])
    sides: list[tuple[Any, Any, Any, list[Any]]] = [
        (kinetics.crn.reactants, reaction.createReactant, reaction.removeReactant, []),
        (kinetics.crn.products, reaction.createProduct, reaction.removeProduct, []),
    ]
    for index, name in enumerate(kinetics.reactions):
        reaction.setId(name)
        law.setMath(libsbml.parseL3Formula(kinetics.rate(index)))
        for matrix, create, remove, references in sides:
            entries = row_entries(matrix, index)
            while len(references) > len(entries):
                references.pop()
                remove(len(references))
            while len(references) < len(entries):
                references.append(create())
                references[-1].setConstant(True)
            for reference, (species, count) in zip(references, entries, strict=True):
                reference.setSpecies(kinetics.species[species])
                reference.setStoichiometry(_writable(count))
        yield reaction.toSBML() + "\n"
