"""SBML text to one flat libSBML document."""

import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import libsbml

from sbml_relu.converters.sbml_reader.long_lists import LongLists
from sbml_relu.converters.sbml_reader.prose import without_prose
from sbml_relu.converters.sbml_reader.sources import Sources, safe_xml
from sbml_relu.core.finding import Finding
from sbml_relu.errors import InputError
from sbml_relu.support import limits

_NOTES_AND_ANNOTATION_ERRORS = {*range(10401, 10405), *range(10801, 10806)}
# Packages that change nothing about what the reactions do.
_HARMLESS_PACKAGES = {"comp", "fbc", "groups", "layout", "render", "l3v2extendedmath"}
_MOST_FLATTENED_ELEMENTS = 200_000


@dataclass(frozen=True, eq=False)
class Document:
    """A libSBML document without submodels, its text, and what was wrong with the file."""

    sbml: Any
    text: str
    findings: list[Finding]
    long_lists: LongLists


def staged_sbml(sources: Sources, name: str, text: str | None = None) -> Document:
    text = safe_xml(sources.text(name) if text is None else text, name)
    long_lists = LongLists(text)
    document = _parse(without_prose(long_lists.text), name)
    findings = _findings(document)
    plugin = document.getModel().getPlugin("comp")
    if plugin and plugin.getNumSubmodels():
        findings += _flatten(document, sources, name)
        text = libsbml.writeSBMLToString(document)
    return Document(document, text, findings, long_lists)


def _errors(document: Any) -> list[Any]:
    errors = (document.getError(index) for index in range(document.getNumErrors()))
    return [error for error in errors if error.isError() or error.isFatal()]


def _described(error: Any) -> str:
    return f"line {error.getLine()}: {error.getShortMessage()}"


def _parse(text: str, name: str) -> Any:
    document = libsbml.readSBMLFromString(text)
    errors = _errors(document)
    # After broken XML, libSBML hands back the part that it had read.
    broken = [e for e in errors if e.isFatal() or e.getErrorId() == libsbml.BadlyFormedXML]
    if broken or document.getModel() is None:
        cause = _described((broken or errors)[0]) if errors else "it holds no model"
        raise InputError(
            f"{name} cannot be read as SBML ({cause}). Check that it is whole, and save it again."
        )
    return document


def _findings(document: Any) -> list[Finding]:
    findings = []
    errors = [
        error
        for error in _errors(document)
        if error.getErrorId() not in _NOTES_AND_ANNOTATION_ERRORS
        and error.getPackage() not in _HARMLESS_PACKAGES - {"comp", "l3v2extendedmath"}
    ]
    if errors:
        message = f"libSBML found {len(errors)} error(s) and may have skipped parts; the first is in "
        findings.append(Finding("sbml-error", f"{message}{_described(errors[0])}."))
    known = [document.getPlugin(index).getPackageName() for index in range(document.getNumPlugins())]
    unknown = [document.getUnknownPackageURI(index) for index in range(document.getNumUnknownPackages())]
    for package in known + unknown:
        if package not in _HARMLESS_PACKAGES and document.getPackageRequired(package):
            message = f"The model needs the package {package}, whose effect on the reactions is not examined."
            findings.append(Finding("unsupported-package", message))
    return findings


def _flatten(document: Any, sources: Sources, name: str) -> list[Finding]:
    with tempfile.TemporaryDirectory() as folder:
        parts = _Parts(sources, Path(folder))
        parts.add(name, document)
        if (size := parts.size(name, None, ())) > _MOST_FLATTENED_ELEMENTS:
            raise InputError(
                f"The submodels of {name} expand to {size:,} elements, and the limit is "
                f"{_MOST_FLATTENED_ELEMENTS:,}. Check the submodels one at a time."
            )
        document.setLocationURI(f"file:{Path(folder, 'main.xml')}")
        options = libsbml.ConversionProperties()
        options.addOption("flatten comp", True)
        options.addOption("performValidation", False)
        options.addOption("abortIfUnflattenable", "none")
        if document.convert(options) != libsbml.LIBSBML_OPERATION_SUCCESS:
            cause = " ".join(_errors(document)[-1].getMessage().split())[-300:] if _errors(document) else ""
            raise InputError(
                f"The submodels of {name} cannot be flattened. {cause} Correct their references."
            )
    return parts.findings


class _Parts:
    """Copies the documents that a model refers to into a folder, so that libSBML reads nothing else."""

    def __init__(self, sources: Sources, folder: Path) -> None:
        self.sources, self.folder = sources, folder
        self.documents: dict[str, Any] = {}
        self.external: dict[tuple[str, str], tuple[str, str | None]] = {}
        self.sizes: dict[tuple[str, str | None], int] = {}
        self.findings: list[Finding] = []

    def add(self, name: str, document: Any) -> None:
        self.documents[name] = document
        plugin = document.getPlugin("comp")
        for definition in plugin.getListOfExternalModelDefinitions() if plugin else ():
            source = self.sources.resolve(definition.getSource(), name)
            self.external[name, definition.getId()] = (source, definition.getModelRef() or None)
            if source not in self.documents:
                self.add(source, _parse(safe_xml(self.sources.text(source), source), source))
                self.findings += _findings(self.documents[source])
            definition.setSource(self._copy(source).name)
        self._copy(name).write_text(libsbml.writeSBMLToString(document), encoding="utf-8")

    def _copy(self, name: str) -> Path:
        return self.folder / f"{list(self.documents).index(name)}.xml"

    def size(self, name: str, model_id: str | None, within: tuple[tuple[str, str | None], ...]) -> int:
        """The number of elements after flattening."""
        key = (name, model_id)
        if key in within or len(within) > limits.NESTING:
            raise InputError(
                f"The submodels of {name} contain themselves or nest too deeply. Remove the cycle."
            )
        if model_id and (name, model_id) in self.external:
            return self.size(*self.external[name, model_id], (*within, key))
        if key not in self.sizes:
            document = self.documents[name]
            defined = (
                model_id
                and document.getPlugin("comp")
                and document.getPlugin("comp").getModelDefinition(model_id)
            )
            model = defined or document.getModel()
            submodels = model.getPlugin("comp").getListOfSubmodels() if model.getPlugin("comp") else ()
            own = 1 + model.getNumSpecies() + model.getNumReactions() + model.getNumParameters()
            self.sizes[key] = own + sum(
                self.size(name, part.getModelRef(), (*within, key)) for part in submodels
            )
        return self.sizes[key]
