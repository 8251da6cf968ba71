"""The mark that every written model carries: its format version, and what reactions cannot say."""

import json
import re
from dataclasses import replace
from typing import Any

import numpy as np

from sbml_relu.core.crn import CRN
from sbml_relu.errors import InputError

FORMAT_VERSION = 1
NAMESPACE = "urn:sbml-relu"
_COMMENT = re.compile(r"^[ \t]*(?:#|//)[ \t]*sbml-relu:[ \t]*(\{.*\})[ \t]*$", re.MULTILINE)


def annotation_of(crn: CRN, **more: Any) -> str:
    """One line of JSON that is plain text in XML and in comments alike."""
    interface = crn.interface
    record = {
        "format": FORMAT_VERSION,
        "ports": [len(interface.inputs), len(interface.outputs)] if crn.declared_ports else None,
        "title": interface.title,
        "classes": interface.classes,
        "scores": interface.scores,
        "notes": interface.notes,
        "rate_law": crn.rate_law,
        "bits": None if crn.bits is None else int(crn.bits),
        **more,
    }
    return re.sub(r"[<>&*`#]", lambda match: f"\\u{ord(match[0]):04x}", json.dumps(record))


def parse_annotation(text: str) -> dict[str, Any]:
    try:
        record = json.loads(text)
        newer = record["format"] > FORMAT_VERSION
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise damaged_annotation(error) from error
    if newer:
        raise InputError(
            f"The model has format version {record['format']}, and this release reads up to "
            f"{FORMAT_VERSION}. Upgrade sbml-relu."
        )
    return dict(record)


def annotation_in_comments(text: str) -> dict[str, Any] | None:
    match = _COMMENT.search(text)
    return parse_annotation(match[1]) if match else None


def with_annotation(crn: CRN, record: dict[str, Any] | None) -> CRN:
    if record is None or crn.declared_ports is None:
        return crn
    try:
        interface = replace(
            crn.interface,
            title=str(record["title"]),
            classes=tuple(map(str, record["classes"])),
            scores=tuple(map(int, record["scores"])),
            notes=tuple(map(str, record["notes"])),
        )
        bits = None if record["bits"] is None else min(max(int(record["bits"]), 1), 64)
        # Rate constants are known only for mass action, so that is what the file holds if any is.
        law = record["rate_law"] if np.isnan(crn.rates).all() else "mass-action"
        # A constant function compiles to no reactions.
        caveats = tuple(finding for finding in crn.caveats if finding.code != "no-reactions")
        ports = replace(crn.declared_ports, interface=interface)
        return replace(crn, declared_ports=ports, bits=bits, rate_law=law, caveats=caveats)
    except (ValueError, KeyError, TypeError, OverflowError) as error:
        raise damaged_annotation(error) from error


def damaged_annotation(error: Exception) -> InputError:
    return InputError(
        f"The model's sbml-relu record is damaged ({error!r}). Convert the network again, or delete the "
        "annotation or comment that mentions sbml-relu."
    )
