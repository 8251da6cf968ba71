"""Names, the input range and the encodings, carried in the metadata of an ONNX model."""

import json
from dataclasses import replace

import onnx

from sbml_relu.converters.annotation import encodings_as_lists, range_as_text, with_listed_encodings
from sbml_relu.core.interface import Interface
from sbml_relu.errors import InputError

_KEY = "sbml_relu"
_FORMAT_VERSION = 2


def store_names(model: onnx.ModelProto, interface: Interface) -> None:
    encodings = encodings_as_lists(interface)
    stored = {
        "format": 2 if encodings else 1,
        "inputs": interface.inputs,
        "outputs": interface.outputs,
        "classes": interface.classes,
        "scores": interface.scores,
        "input_range": range_as_text(interface),
        **({"encodings": encodings} if encodings else {}),
    }
    model.metadata_props.add(key=_KEY, value=json.dumps(stored))


def with_stored_names(interface: Interface, model: onnx.ModelProto) -> Interface:
    """The interface with the names that the model carries, if it has any."""
    for entry in model.metadata_props:
        if entry.key != _KEY:
            continue
        try:
            stored = json.loads(entry.value)
            sizes = (len(stored["inputs"]), len(stored["outputs"]))
            if stored["format"] > _FORMAT_VERSION or sizes != (len(interface.inputs), len(interface.outputs)):
                raise ValueError("they come from a newer sbml-relu, or the graph was edited")
            return replace(
                with_listed_encodings(interface, stored.get("encodings")),
                inputs=tuple(map(str, stored["inputs"])),
                outputs=tuple(map(str, stored["outputs"])),
                classes=tuple(map(str, stored["classes"])),
                scores=tuple(map(int, stored["scores"])),
                input_range=tuple((float(low), float(high)) for low, high in stored["input_range"]),
            )
        except (ValueError, KeyError, TypeError) as error:
            raise InputError(
                f"The names stored in the ONNX model cannot be used ({error}). "
                f"Upgrade sbml-relu, or delete the model's metadata entry {_KEY!r}."
            ) from error
    return interface
