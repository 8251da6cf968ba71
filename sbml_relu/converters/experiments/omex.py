"""A COMBINE archive: the SBML model, SED-ML that runs, plots and reports it, and OMEX metadata."""

import re
import zipfile
from pathlib import Path
from xml.sax.saxutils import escape

import libcombine

from sbml_relu.converters.experiments.protocol import Protocol
from sbml_relu.converters.experiments.sedml import sedml_text

_MODEL, _EXPERIMENT, _METADATA = "model.xml", "simulation.sedml", "metadata.rdf"
_FORMATS = "http://identifiers.org/combine.specifications/"
_RDF = """<?xml version="1.0" encoding="UTF-8"?>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:dc="http://purl.org/dc/elements/1.1/">
  <rdf:Description rdf:about="http://omex-library.org/model.omex">
    <dc:title>{title}</dc:title>
    <dc:description>Written by sbml-relu. The last row of the report holds the end state.</dc:description>
  </rdf:Description>
</rdf:RDF>
"""


def write_omex(model: str, path: Path, protocol: Protocol) -> None:
    namespace = re.findall(r"""<sbml[^>]*\sxmlns=["']([^"']+)""", model)[0]
    files = {
        _MODEL: ("sbml", model),
        _EXPERIMENT: ("sed-ml", sedml_text(protocol, _MODEL, namespace)),
        _METADATA: (
            "omex-metadata",
            _RDF.format(title=escape(protocol.title or "A chemical reaction network")),
        ),
    }
    manifest = libcombine.CaOmexManifest()
    for location, (kind, _) in {".": ("omex", ""), **files}.items():
        content = manifest.createContent()
        content.setLocation(location)
        content.setFormat(_FORMATS + kind)
        content.setMaster(location == _EXPERIMENT)
    # libCombine's own zip writer stamps the time and leaves files in the working folder.
    with zipfile.ZipFile(path, "w") as archive:
        for name, (_, text) in {
            "manifest.xml": ("", libcombine.writeOMEXToString(manifest)),
            **files,
        }.items():
            archive.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED)
