"""Reading files within the limits, and writing them whole or not at all."""

import bz2
import codecs
import gzip
import io
import os
import re
import shutil
import tempfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from sbml_relu.errors import InputError
from sbml_relu.support import limits

PathLike = str | os.PathLike[str]

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_PACKINGS: tuple[tuple[str, re.Pattern[bytes], Callable[[io.BytesIO], io.BufferedIOBase]], ...] = (
    ("gzip", re.compile(rb"\x1f\x8b"), lambda packed: gzip.GzipFile(fileobj=packed)),
    ("bzip2", re.compile(rb"BZh[1-9](?:1AY&SY|\x17rE8P\x90)"), bz2.BZ2File),
)
# Protobuf puts ONNX's version first, and then the producer or the graph.
_ONNX = re.compile(rb"\x08[\x01-\x20][\x12\x1a\x22\x28\x32\x3a\x42]")


def read_bytes(path: PathLike) -> bytes:
    """The content of a non-empty file, unpacked if it is compressed with gzip or bzip2."""
    try:
        with Path(path).open("rb") as stream:
            size = os.fstat(stream.fileno()).st_size
            # A pipe has no size to check beforehand.
            data = b"" if size > limits.FILE_BYTES else _read_at_most(stream, limits.FILE_BYTES)
    except FileNotFoundError as error:
        raise InputError(f"{path} does not exist. Check the name and the folder.") from error
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Give a file that you may read.") from error
    if max(size, len(data)) > limits.FILE_BYTES:
        raise InputError(
            f"{path} has {max(size, len(data)):,} bytes, and the limit is {limits.FILE_BYTES:,}. "
            "Use a smaller model or table."
        )
    data = _unpacked(data, path)
    if not data:
        raise InputError(f"{path} is empty. Save or export it again.")
    return data


def _read_at_most(stream: io.BufferedIOBase, limit: int) -> bytes:
    """Read to the end, or to just past the limit."""
    content = io.BytesIO()
    while content.tell() <= limit and (block := stream.read(1 << 20)):
        content.write(block)
    return content.getvalue()


def _unpacked(packed: bytes, path: PathLike) -> bytes:
    for kind, signature, opened in _PACKINGS:
        if signature.match(packed):
            try:
                data = _read_at_most(opened(io.BytesIO(packed)), _expansion_limit(len(packed)))
            except (OSError, EOFError, zlib.error) as error:
                raise InputError(
                    f"{path} is a damaged {kind} file ({error}). Copy or pack it again."
                ) from error
            require_expansion(path, len(packed), len(data))
            return data
    return packed


def content_suffix(path: PathLike) -> str:
    """The suffix in lower case, apart from that of any compression: ".crn" for "m.CRN.gz"."""
    return Path(re.sub(r"\.(?:gz|bz2|zip)$", "", Path(path).name.lower())).suffix


def is_onnx(data: bytes) -> bool:
    """Whether a file starts as an ONNX network does."""
    return bool(_ONNX.match(data))


def _expansion_limit(packed: int) -> int:
    return min(limits.FILE_BYTES, max(limits.FREELY_EXPANDED_BYTES, packed * limits.EXPANSION_RATIO))


def require_expansion(path: PathLike, packed: int, unpacked: int) -> None:
    """Refuse a compressed file that expands too far."""
    if unpacked > _expansion_limit(packed):
        raise InputError(
            f"{path} expands from {packed:,} bytes to at least {unpacked:,}, and the limit is "
            f"{_expansion_limit(packed):,}. If you trust it, unpack it yourself and give the unpacked file."
        )


def decode(data: bytes, declared: str | None = None) -> str:
    """Text with plain line ends: by its byte-order mark, as declared, as UTF-8 or else as Windows-1252."""
    marked = [encoding for mark, encoding in _BYTE_ORDER_MARKS if data.startswith(mark)]
    if not marked and (zeros := data[:200].count(0)) > len(data[:200]) // 4:
        marked = ["utf-16-le" if data[1:200:2].count(0) > zeros // 2 else "utf-16-be"]
    for encoding in filter(None, [*marked[:1], declared, "utf-8", "cp1252"]):
        try:
            text = data.decode(encoding)
            break
        except (UnicodeError, LookupError):
            continue
    else:
        text = data.decode("latin-1")
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def inside(folder: Path, reference: str) -> Path:
    """The file that a model refers to, provided that it lies inside the model's folder."""
    try:
        target = (folder / reference).resolve()
        allowed = "://" not in reference and target.is_relative_to(folder.resolve())
    except (OSError, ValueError, RuntimeError):
        allowed = False
    if not allowed:
        raise InputError(
            f"The model refers to {reference!r}, which is outside its folder and is not read. "
            "Put that file beside the model and refer to it by its name."
        )
    return target


def require_distinct(output: PathLike | None, *inputs: PathLike | None) -> None:
    """Refuse an output that would replace an input."""
    for source in inputs:
        try:
            same = output is not None and source is not None and Path(output).samefile(source)
        except OSError:
            continue
        if same:
            raise InputError(f"The output {output} would replace an input. Choose another name with -o.")


def require_writable(path: PathLike | None) -> None:
    """Fail before long work, if its result could not be written."""
    if path is not None:
        with _scratch_folder(path):
            pass


@contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """Give a scratch path with the same suffix, which takes the place of `path` once it is written."""
    with _scratch_folder(path) as (folder, target):
        scratch = folder / f"partial{Path(path).suffix}"
        yield scratch
        with scratch.open("rb+") as stream:
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, scratch)
        scratch.replace(target)


@contextmanager
def _scratch_folder(path: PathLike) -> Iterator[tuple[Path, Path]]:
    """A temporary folder beside the file, and the file itself behind any links."""
    target = Path(os.path.realpath(path))
    try:
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise OSError(0, "it is not a file that you may replace")
        with tempfile.TemporaryDirectory(prefix=".sbml-relu-", dir=target.parent) as folder:
            yield Path(folder), target
    except OSError as error:
        raise InputError(
            f"Cannot write {path}: {error.strerror or error}. "
            "Choose a file in an existing folder that you may write to and that has room."
        ) from error
