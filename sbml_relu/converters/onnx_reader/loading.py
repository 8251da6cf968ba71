"""From a file to a self-contained ModelProto: external data read, local functions inlined."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import onnx
from google.protobuf.message import DecodeError, Message

from sbml_relu.converters.onnx_reader.functions import inline_functions
from sbml_relu.converters.onnx_reader.symbolic.units import require_elements
from sbml_relu.errors import InputError
from sbml_relu.support import files, limits

Source = files.PathLike | onnx.ModelProto

_GLANCE = 4096
# The files that other arguments take: what they are, their suffixes, and a mark of their content.
_OTHER_KINDS = (
    ("an SBML model", (".sbml",), rb"<(\w+:)?sbml[\s>]"),
    ("a COPASI model", (".cps",), rb"<COPASI[\s>]"),
    ("a model in a COMBINE archive", (".omex",), rb"manifest\.xmlPK"),
    ("a reaction model in Antimony", (".ant", ".antimony"), rb"\A[^\0-\x08]*^model [ *\w]+(\(.*\))?\s*$"),
    ("a model of reactions", (".crn",), rb"\A[^\0-\x08]*\w +(->|=>|<=>) [^\0-\x08]*\Z"),
    (
        "a table",
        (".csv", ".tsv", ".xlsx", ".xls", ".npy"),
        rb"xl/workbook\.xml|\A\x93NUMPY|\A[^\0-\x08{<\n]*\n[^\0-\x08{<\n]*\d[,;\t]",
    ),
)


def load_model(source: Source) -> onnx.ModelProto:
    """A model that the caller may change."""
    model = onnx.ModelProto()
    if isinstance(source, onnx.ModelProto):
        model.CopyFrom(source)
    else:
        _parse(model, source)
    if not _is_complete(model):
        raise _not_onnx("The model")
    room = limits.FILE_BYTES
    for tensor in _tensors(model):
        if tensor.data_location == onnx.TensorProto.EXTERNAL:
            room -= _read_external(tensor, source, room)
    inline_functions(model)
    return model


def _not_onnx(name: str) -> InputError:
    return InputError(
        f"{name} is not an ONNX model, or it is cut short or damaged. Copy it again, or export the network "
        "to ONNX (torch.onnx.export, Keras's model.export or skl2onnx.to_onnx)."
    )


def _parse(model: onnx.ModelProto, path: files.PathLike) -> None:
    data = files.read_bytes(path)
    if data.startswith(b"version https://git-lfs"):
        raise InputError(f"{path} is a Git LFS pointer, not the model. Fetch the model with: git lfs pull")
    with suppress(DecodeError):
        model.ParseFromString(data)
        if _is_complete(model):
            return
    if kind := _other_kind(data, files.content_suffix(path)):
        raise InputError(
            f"{path} is {kind}, but an ONNX network belongs here. The arguments may be swapped: "
            "give the .onnx file in its place."
        )
    raise _not_onnx(str(path))


def _is_complete(model: onnx.ModelProto) -> bool:
    return model.HasField("graph") and bool(model.opset_import)


def _other_kind(data: bytes, suffix: str) -> str | None:
    """What a file that holds no network is instead, by its suffix or else by its content."""
    by_suffix = (kind for kind, suffixes, _ in _OTHER_KINDS if suffix in suffixes)
    # The names of an archive's members stand at its end.
    glance = data[-_GLANCE:] if data.startswith(b"PK\x03\x04") else data[:_GLANCE]
    by_content = (kind for kind, _, mark in _OTHER_KINDS if re.search(mark, glance, re.MULTILINE))
    return next(by_suffix, None) or next(by_content, None)


def _tensors(message: Message) -> Iterator[onnx.TensorProto]:
    """Every tensor anywhere in a message."""
    if isinstance(message, onnx.TensorProto):
        yield message
    elif not isinstance(message, onnx.ValueInfoProto):
        for field, value in message.ListFields():
            if field.message_type is not None:
                for part in [value] if isinstance(value, Message) else value:
                    yield from _tensors(part)


def _read_external(tensor: onnx.TensorProto, source: Source, room: int) -> int:
    """Move a tensor's data into the model, and give its size in bytes."""
    if isinstance(source, onnx.ModelProto):
        raise InputError(
            f"The tensor {tensor.name!r} is kept in another file. "
            "Give the model's path, or load the model with its external data."
        )
    require_elements(tensor.dims, f"The tensor {tensor.name!r}")
    entries = {entry.key: entry.value for entry in tensor.external_data}
    path = files.inside(Path(source).parent, entries.get("location", ""))
    remedy = "Copy the data file that was exported with the model into the model's folder."
    try:
        if not path.is_file():
            raise InputError(f"The model keeps its weights in {path}, which is missing. {remedy}")
        start = int(entries.get("offset", 0))
        available = path.stat().st_size - start
        item_size = onnx.helper.tensor_dtype_to_np_dtype(tensor.data_type).itemsize
        length = int(entries.get("length", 0)) or min(available, math.prod(tensor.dims) * item_size)
        if start < 0 or not 0 <= length <= available:
            raise InputError(f"{path} is too short to hold the tensor {tensor.name!r}. {remedy}")
        if length > room:
            raise InputError(
                f"The model's external data exceeds the limit of {limits.FILE_BYTES:,} bytes. "
                "Use a smaller network."
            )
        with path.open("rb") as stream:
            stream.seek(start)
            tensor.raw_data = stream.read(length)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. {remedy}") from error
    tensor.data_location = onnx.TensorProto.DEFAULT
    del tensor.external_data[:]
    return length
