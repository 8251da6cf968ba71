"""What a written model tells its reader."""

from collections.abc import Iterator

from sbml_relu.converters.kinetic_model import KineticModel
from sbml_relu.core.crn import NO_RAIL, input_encoding, output_encoding
from sbml_relu.core.encoding import typical_scales
from sbml_relu.support.text import one_line, ranges


def model_notes(kinetics: KineticModel) -> list[str]:
    crn, interface = kinetics.crn, kinetics.crn.interface
    notes = [
        f"A chemical reaction network written by "
        f"sbml-relu{f' from {interface.title}' * bool(interface.title)}."
    ]
    if kinetics.counted:
        notes.append("Species count whole molecules, and the laws are meant for a stochastic solver.")
    elif crn.unit:
        notes.append("Concentrations are in nanomolar, and time is in seconds.")
    if crn.declared_ports:
        notes += _use_of_species(kinetics) if kinetics.plain else _use_of_parameters(kinetics)
        notes.append(
            "The rate constants k_n set the speed, and in a non-competitive network not the answer "
            "(Vasic et al., PNAS 2022). Some reactions settle only as 1/t: try a duration of "
            f"{1e6 / typical_scales(crn.unit)[1]:.0e}. Do not use a steady-state solver: ".replace("e+0", "e")
            + "roadrunner's steadyState() reports success at a wrong state."
        )
    if crn.bits:
        notes.append(f"Weights were rounded to {crn.bits} bits.")
    if interface.classes:
        notes.append(f"Classes, in order: {', '.join(interface.classes)}.")
    return [one_line(note) for note in (*notes, *interface.notes)]


def _use_of_parameters(kinetics: KineticModel) -> Iterator[str]:
    yield (
        f"Set the inputs, the parameters {_span(kinetics.inputs)}; run a time course until nothing "
        f"changes; read the outputs, the parameters {_span(kinetics.outputs)}. COPASI lists both by "
        "name under Global Quantities. Each value is the difference of two species, its positive "
        "and its negative rail."
    )
    yield (
        "In Tellurium and roadrunner, call reset() after setting an input. Without it the species keep "
        "the old input, and the answer is wrong."
    )
    if kinetics.encoded:
        yield (
            "The rails hold (value - offset) * scale, by the parameters scale_ and offset_ of each input and "
            "output. The network's biases depend on those, so leave them as they are."
        )
    if kinetics.crn.interface.input_range:
        yield "The outputs are right only for inputs x_i from lowest_x_i to highest_x_i, where given."


def _use_of_species(kinetics: KineticModel) -> Iterator[str]:
    crn = kinetics.crn
    yield (
        "The species start at the stored input. For another, set their initial values so that the formulas "
        "below give it, with one species of each pair at 0; in Tellurium and roadrunner, set init(species) "
        "and call reset(). Run a time course until nothing changes, and read the outputs."
    )
    for kind, names, pairs, encoding in (
        ("Inputs", crn.interface.inputs, crn.ports.inputs, input_encoding(crn)),
        ("Outputs", crn.interface.outputs, crn.ports.outputs, output_encoding(crn)),
    ):
        formulas = []
        for name, rails, scale, offset in zip(names, pairs, *encoding, strict=True):
            formula = " - ".join(kinetics.species[rail] for rail in rails if rail != NO_RAIL)
            formula = formula if scale == 1 else f"({formula}) / {scale:.15g}"
            formulas.append(f"{name} = {formula}" + (f" + {offset:.15g}" if offset else ""))
        yield f"{kind}: {'; '.join(formulas)}."
    if crn.interface.input_range:
        yield f"The outputs are right only for inputs in {ranges(crn.interface.input_range)}."


def _span(ids: list[str]) -> str:
    return f"{ids[0]} to {ids[-1]}" if len(ids) > 2 else " and ".join(ids) or "(none)"
