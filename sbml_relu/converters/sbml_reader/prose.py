"""Notes and annotations, kept from libSBML: in a curated model they take 40 % of its time."""

import re
from xml.parsers import expat

_PROSE = re.compile(
    r"<(?:!--.*?-->|(notes|annotation)>(?:[^<]++|<(?!/?(?:notes|annotation)\b|!))*+</\1>)", re.DOTALL
)


def without_prose(text: str) -> str:
    """SBML with every line number as it was. Whatever is in doubt is left in, for libSBML to judge."""
    # Flattened submodels are written out again, and must keep all that they had.
    if "<rdf:RDF" not in text or "<![CDATA[" in text or "submodel" in text:
        return text
    try:
        expat.ParserCreate(namespace_separator=" ").Parse(text, True)
    except (expat.ExpatError, ValueError):
        return text
    return _PROSE.sub(lambda match: "\n" * match[0].count("\n"), text)
