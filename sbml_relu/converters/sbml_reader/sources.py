"""The files of one model: its main file, and those that it refers to within its folder or archive."""

import io
import logging
import posixpath
import re
import zipfile
import zlib
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from sbml_relu.converters.sbml_reader.other_files import refuse_by_content
from sbml_relu.errors import InputError
from sbml_relu.support import limits
from sbml_relu.support.files import PathLike, content_suffix, decode, inside, read_bytes, require_expansion

_log = logging.getLogger(__name__)

_ZIP_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06", b"PK\x07\x08")
_MODEL_SUFFIXES = (".xml", ".sbml", ".ant", ".crn", ".cps")
_DECLARATION = re.compile(r"\A\s*<\?xml[^>]*\?>")
_DECLARED_ENCODING = re.compile(rb"\A\s*<\?xml[^>]*encoding\s*=\s*[\"']([\w.-]+)")
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


class Sources:
    """Files by their names relative to the model's folder, or to the root of its archive."""

    def __init__(self, path: PathLike) -> None:
        self.path, self.main = Path(path), Path(path).name
        self._content = read_bytes(path)
        refuse_by_content(path, self._content)
        self._archive: zipfile.ZipFile | None = None
        if self._content.startswith(_ZIP_SIGNATURES):
            try:
                self._archive = zipfile.ZipFile(io.BytesIO(self._content))
            except _ZIP_ERRORS as error:
                raise self._damaged(error) from error
            self._expanded = 0
            members = [_plain(member.filename) for member in self._archive.infolist() if not member.is_dir()]
            self.main = self._model_in_manifest() if "manifest.xml" in members else self._first_model(members)

    def resolve(self, reference: str, referrer: str) -> str:
        reference = reference if "://" in reference else reference.removeprefix("file:")
        inside(
            self.path.parent,
            reference if "://" in reference else posixpath.join(posixpath.dirname(referrer), reference),
        )
        return posixpath.normpath(posixpath.join(posixpath.dirname(referrer), reference))

    def text(self, name: str) -> str:
        if self._archive:
            data = self._member(name)
            refuse_by_content(name, data)
        else:
            data = self._content if name == self.main else read_bytes(inside(self.path.parent, name))
        declared = _DECLARED_ENCODING.match(data[:200])
        return decode(data, declared[1].decode() if declared else None)

    def _member(self, name: str) -> bytes:
        assert self._archive is not None
        for member in self._archive.infolist():
            if _plain(member.filename) == name:
                self._expanded += member.file_size
                require_expansion(self.path, len(self._content), self._expanded)
                try:
                    with self._archive.open(member) as stream:
                        return stream.read(member.file_size)
                except _ZIP_ERRORS as error:
                    raise self._damaged(error) from error
        raise InputError(f"The archive {self.path} lacks {name}. Pack it again with all its files.")

    def _first_model(self, members: list[str]) -> str:
        """libSBML reads the first file of a plain zip file. A README or the like is passed over here."""
        refuse_by_content(self.path, b"", members)
        files = [name for name in members if not posixpath.basename(name).startswith((".", "manifest.xml"))]
        models = [name for name in files if content_suffix(name) in _MODEL_SUFFIXES]
        if not files:
            raise InputError(f"The archive {self.path} holds no file. Pack the model again.")
        if len(models) > 1:
            _log.warning(
                "%s holds %d models. Only the first, %s, is read.", self.path, len(models), models[0]
            )
        return (models or files)[0]

    def _model_in_manifest(self) -> str:
        try:
            contents = list(ElementTree.fromstring(safe_xml(self.text("manifest.xml"), "manifest.xml")))
        except ElementTree.ParseError as error:
            raise self._damaged(error) from error
        models = [entry for entry in contents if "sbml" in entry.get("format", "").rpartition("/")[2]]
        chosen = [entry for entry in models if entry.get("master") in ("true", "1")] or models
        if len(chosen) != 1:
            names = ", ".join(entry.get("location", "") for entry in chosen) or "none"
            raise InputError(
                f"The archive {self.path} does not single out one SBML model (it lists: {names}). "
                "Unpack it as a zip file and give the model itself."
            )
        return _plain(chosen[0].get("location", ""))

    def _damaged(self, error: Exception) -> InputError:
        return InputError(f"{self.path} is a damaged archive ({error}). Copy or pack it again.")


def _plain(member: str) -> str:
    return posixpath.normpath(member).lstrip("/")


def is_xml(text: str) -> bool:
    return text[:1000].lstrip().startswith("<")


def safe_xml(text: str, name: str) -> str:
    """The text declared as UTF-8, unless it could make a parser read other files or overflow its stack."""
    if "<!ENTITY" in text or re.search(r"<!DOCTYPE[^>]*\b(?:SYSTEM|PUBLIC)\b", text):
        raise InputError(f"{name} declares XML entities, which are not read. Remove its DOCTYPE.")
    if "\0" in text:
        raise InputError(f"{name} holds binary data. Save or export the model again.")
    if (depth := _nesting(text)) > limits.XML_NESTING:
        raise InputError(
            f"{name} nests {depth:,} elements deep, and the limit is {limits.XML_NESTING:,}. "
            "Split its deepest formula with assignment rules."
        )
    return '<?xml version="1.0" encoding="UTF-8"?>' + _DECLARATION.sub("", text, count=1)


def _nesting(text: str) -> int:
    bare = re.sub(r"<!--.*?(?:-->|\Z)", "", text, flags=re.DOTALL) if "<!--" in text else text
    data = np.frombuffer((bare + "  ").encode(errors="replace"), dtype=np.uint8)
    opens, ends = np.flatnonzero(data == ord("<")), np.flatnonzero(data == ord(">"))
    steps = np.where(data[opens + 1] == ord("/"), -1, ~np.isin(data[opens + 1], (ord("?"), ord("!"))))
    if len(ends):
        steps -= data[ends[np.minimum(np.searchsorted(ends, opens), len(ends) - 1)] - 1] == ord("/")
    return int(np.cumsum(steps).max(initial=0))
