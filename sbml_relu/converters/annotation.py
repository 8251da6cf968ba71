"""The annotation that every written model carries: its format version, and what reactions cannot say.

Format 2 adds units, scales and offsets, plain SBML and Antimony, kept outputs and approximations. A model
that needs none of them is written as format 1.
"""

import html
import json
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import astuple, replace
from typing import Any

import numpy as np

from sbml_relu.core.crn import CRN, NO_RAIL, counts_molecules
from sbml_relu.core.encoding import Encoding, Unit, whole_molecules
from sbml_relu.core.interface import Approximation, Interface
from sbml_relu.errors import InputError

FORMAT_VERSION = 2
NAMESPACE = "urn:sbml-relu"
Annotation = dict[str, Any]
_COMMENT = re.compile(r"^[ \t]*(?:#|//)[ \t]*sbml-relu:[ \t]*(\{.*\})[ \t]*$", re.MULTILINE)
# What every format and simulator hands back unchanged.
_SAFE_NAME = re.compile(
    r"(?!(?:k|K_half|(?:lowest|highest|scale|offset)_[xy])(?:_\d+)?$)[\w.()\[\]-]+(?: [\w.()\[\]-]+)*"
)


def annotation_of(crn: CRN, species: Sequence[str], rails: bool = False, plain: bool = False) -> str:
    """One line of JSON that is plain text in XML and in comments alike. `species` are the file's ids.

    With `rails`, it also describes the inputs and outputs, for a file that has no formulas to do so.
    """
    interface = crn.interface
    names = [interface.inputs, interface.outputs]
    first: Annotation = {
        "ports": [len(side) for side in names] if crn.declared_ports else None,
        "title": interface.title,
        "classes": interface.classes,
        "scores": interface.scores,
        "notes": interface.notes,
        "rate_law": crn.rate_law,
        "bits": None if crn.bits is None else int(crn.bits),
    }
    every_name = [*interface.inputs, *interface.outputs]
    if crn.declared_ports and (rails or plain):
        sides = (crn.ports.inputs, crn.ports.outputs)
        first["rails"] = [
            [[species[rail] for rail in pair if rail != NO_RAIL] for pair in side] for side in sides
        ]
        first["names"], first["range"] = names, range_as_text(interface)
    elif crn.declared_ports and not (
        all(map(_SAFE_NAME.fullmatch, every_name)) and len(set(every_name)) == len(every_name)
    ):
        first["names"] = names
    fractional = np.flatnonzero(crn.initial % 1).tolist() if counts_molecules(crn) else ()
    second = {
        "plain": plain and crn.declared_ports is not None,
        "unit": crn.unit and astuple(crn.unit),
        "encodings": encodings_as_lists(interface) if rails or plain else any(encodings_as_lists(interface)),
        "unrounded": {species[index]: float(crn.initial[index]) for index in fractional},
        "kept_outputs": interface.kept_outputs,
        "approximation": interface.approximation
        and [repr(float(n)) for n in astuple(interface.approximation)],
    }
    second = {key: value for key, value in second.items() if value}
    return as_text({"format": 2 if second else 1, **first, **second})


def as_text(annotation: Annotation) -> str:
    return re.sub(r"[<>&*`#]", lambda match: f"\\u{ord(match[0]):04x}", json.dumps(annotation))


def range_as_text(interface: Interface) -> list[list[str]]:
    """JSON has no infinity."""
    return [[repr(float(low)), repr(float(high))] for low, high in interface.input_range]


def encodings_as_lists(interface: Interface) -> list[list[list[float]]]:
    sides = (interface.input_encodings, interface.output_encodings)
    return [[[float(own.scale), float(own.offset)] for own in side] for side in sides] if any(sides) else []


def with_listed_encodings(interface: Interface, lists: Any) -> Interface:
    inputs, outputs = (tuple(Encoding(*map(float, pair)) for pair in side) for side in lists or ((), ()))
    return replace(interface, input_encodings=inputs, output_encodings=outputs)


@contextmanager
def _undamaged() -> Iterator[None]:
    try:
        yield
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError) as error:
        raise InputError(
            f"The model's sbml-relu annotation is damaged, or no longer fits it ({error!r}). "
            f"Convert the network "
            "again, or delete the annotation or comment that mentions sbml-relu."
        ) from error


def parse_annotation(text: str) -> Annotation:
    with _undamaged():
        annotation = dict(json.loads(text))
        newer = annotation["format"] > FORMAT_VERSION
    if newer:
        raise InputError(
            f"The model has format version {annotation['format']}, and this release reads up to "
            f"{FORMAT_VERSION}. Upgrade sbml-relu."
        )
    return annotation


def annotation_in_comments(text: str) -> Annotation | None:
    match = _COMMENT.search(text)
    return parse_annotation(match[1]) if match else None


def annotated_unit(annotation: Annotation | None) -> Unit | None:
    with _undamaged():
        unit = annotation.get("unit") if annotation else None
        return Unit(float(unit[0]), unit[1]) if unit else None


def with_annotation(crn: CRN, annotation: Annotation | None) -> CRN:
    """The CRN that was read from a file, with what the file's annotation adds."""
    if annotation is None:
        return crn
    unit = annotated_unit(annotation)
    with _undamaged():
        if "rails" in annotation and crn.declared_ports is None:
            crn = _with_annotated_rails(crn, annotation)
        crn = replace(crn, unit=unit)
        if crn.declared_ports is not None:
            crn = _with_meaning(crn, annotation)
        return _in_molecules(crn, annotation.get("unrounded", {})) if counts_molecules(crn) else crn


def _with_annotated_rails(crn: CRN, annotation: Annotation) -> CRN:
    inputs, outputs = (
        [pair[0] if len(pair) == 1 else (pair[0], pair[1]) for pair in side] for side in annotation["rails"]
    )
    crn = crn.with_ports(inputs, outputs)
    input_names, output_names = (tuple(map(str, names)) for names in annotation["names"])
    if (len(input_names), len(output_names)) != (len(inputs), len(outputs)):
        raise ValueError("the names do not fit the rails")
    bounds = tuple((float(low), float(high)) for low, high in annotation["range"])
    interface = Interface(input_names, output_names, input_range=bounds)
    interface = with_listed_encodings(interface, annotation.get("encodings"))
    ports = replace(crn.ports, interface=interface)
    if ports.interface != interface:
        raise ValueError("an input that may be negative has one rail")
    return replace(crn, declared_ports=ports)


def _with_meaning(crn: CRN, annotation: Annotation) -> CRN:
    interface = crn.interface
    written = annotation.get("names", (interface.inputs, interface.outputs))
    approximation = annotation.get("approximation")
    interface = replace(
        interface,
        inputs=tuple(_name(*pair) for pair in zip(interface.inputs, written[0], strict=True)),
        outputs=tuple(_name(*pair) for pair in zip(interface.outputs, written[1], strict=True)),
        title=str(annotation["title"]),
        classes=tuple(map(str, annotation["classes"])),
        scores=tuple(map(int, annotation["scores"])),
        notes=tuple(map(str, annotation["notes"])),
        kept_outputs=tuple(map(str, annotation.get("kept_outputs", ()))),
        approximation=Approximation(*map(float, approximation)) if approximation else None,
    )
    bits = None if annotation["bits"] is None else min(max(int(annotation["bits"]), 1), 64)
    # Rate constants are known only for mass action, so that is what the file holds if any is.
    law = annotation["rate_law"] if np.isnan(crn.rates).all() else "mass-action"
    # A constant function compiles to no reactions.
    caveats = tuple(finding for finding in crn.caveats if finding.code != "no-reactions")
    ports = replace(crn.ports, interface=interface)
    return replace(crn, declared_ports=ports, bits=bits, rate_law=law, caveats=caveats)


def _name(found: str, written: str) -> str:
    """The name as it was written, unless someone has changed more than formats and simulators do."""

    def letters(name: str) -> str:
        return re.sub(r"\W", "", html.unescape(html.unescape(name)))

    numbered = re.fullmatch(rf"{letters(written)}(_\d+)?", letters(found))
    return written if numbered or (not letters(written) and re.fullmatch(r"[xy]_\d+", found)) else found


def _in_molecules(crn: CRN, unrounded: dict[str, float]) -> CRN:
    """The start before it was rounded, wherever the file still holds the rounded one."""
    initial = crn.initial.copy()
    for name, amount in unrounded.items():
        if name in crn.species and whole_molecules(np.array(float(amount))) == initial[crn.index(name)]:
            initial[crn.index(name)] = amount
    caveats = tuple(finding for finding in crn.caveats if finding.code != "counts-molecules")
    return replace(crn, initial=initial, caveats=caveats)


def with_annotation_element(text: str, annotation: str) -> str:
    """libAntimony's SBML, with the annotation that stood in a comment."""
    element = f'<record xmlns="{NAMESPACE}">{annotation}</record>'

    def inserted(match: re.Match[str]) -> str:
        return match[0] + (element if match[1] else f"<annotation>{element}</annotation>")

    opening = r"""<model\b(?:"[^"]*"|[^"/>])*>(?:\s*<notes>.*?</notes>)?(\s*<annotation>)?"""
    return re.sub(opening, inserted, text, count=1, flags=re.DOTALL)
