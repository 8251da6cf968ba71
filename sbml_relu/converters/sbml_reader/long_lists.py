"""Long lists of plain products, kept from libSBML, which spends 20 microseconds and 1.5 kB on each entry.

A list is replaced by one reference to a stand-in species. libSBML still decides where in the model that
reference stands, or whether it is only in a comment or an annotation.
"""

import re

_STAND_IN = "sbml_relu_long_list_"
_REFERENCE = r'<speciesReference species="{}" stoichiometry="{}" constant="true"/>'
_PLAIN = _REFERENCE.format(r"[A-Za-z_]\w*+", r"\d{1,20}+(?:\.\d{1,20}+)?+(?:e[-+]\d\d)?+")
_LONG_LIST = re.compile(
    rf"(<listOfProducts>)((?:[ \n]*+{_PLAIN}){{4,}}+)(?=[ \n]*</listOfProducts>)", re.ASCII
)


class LongLists:
    """`text` is the shortened SBML, with every line number as it was."""

    def __init__(self, text: str) -> None:
        self._original = text
        self._spans: dict[str, tuple[int, int]] = {}
        # Flattening submodels renames species, so libSBML must see them all.
        whole = _STAND_IN in text or "submodel" in text
        self.text = text if whole else _LONG_LIST.sub(self._set_aside, text)

    def _set_aside(self, match: re.Match[str]) -> str:
        name = f"{_STAND_IN}{len(self._spans)}"
        self._spans[name] = match.span(2)
        return match[1] + _REFERENCE.format(name, 1) + "\n" * match[2].count("\n")

    def entries(self, species: str) -> list[tuple[str, float]]:
        """The species and coefficients that a reference stands for; none for an ordinary reference."""
        start, stop = self._spans.get(species, (0, 0))
        quoted = self._original[start:stop].split('"')
        return list(zip(quoted[1::6], map(float, quoted[3::6]), strict=True))
