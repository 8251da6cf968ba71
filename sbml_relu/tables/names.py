"""What a column's name says: its words, and the unit that may follow them."""

import re
import unicodedata
from collections.abc import Sequence

_MULTIPLE = "[fpnuμmcdk]?"
_SYMBOL = (
    f"{_MULTIPLE}(?:m|g|l|mol|s|hz|pa|v)|k(?:da|j|cal)|da|h|hrs?|secs?|mins|lbs?|oz|ft|inch(?:es)?|mmhg|bpm|"
    "ppm|ppb|pct|percent|%|°[cf]|deg[cf]?|celsius|kelvin|au|rfu|iu|tpm|fpkm|rpkm|cfu|yrs?|"
    "(?:second|minute|hour|day|week|month|year|degree|molecule)s?|copies|"
    "(?:pico|nano|micro|milli|centi|kilo)?(?:met(?:er|re)s?|grams?|lit(?:er|re)s?|moles?|molar)"
)
_UNIT = rf"(?i:(?:{_SYMBOL})(?:\^?[23])?(?:[\s_./]+(?:per[\s_.]+)?(?:{_SYMBOL}|min)(?:\^?[23])?){{0,2}})"
# A lone capital is no unit, or IgG would be Ig in grams.
_BARE_UNIT = re.compile(rf"(.+?)(?:[\s_.,/-]+(?:in[\s_.]+)?|(?<=[a-z])(?=[A-Z][a-z]))({_UNIT})[\s_.]*")
_BRACKETED = re.compile(r"(.+)[(\[{]([^()\[\]{}]+)[)\]}]\s*")
# In brackets, these say that the column holds something else: an element of an array, or a statistic.
_NO_UNIT = re.compile(r"[\d\s,:]+|(?i:sd|se|sem|std|stdev|err|error|cv|var|variance|max)")
_SPELLED_UNITS = {
    "met(er|re)s?|molar": "m",
    "grams?": "g",
    "lit(er|re)s?": "l",
    "moles?": "mol",
    "seconds?|secs?": "s",
    "minutes?|mins": "min",
    "hours?|hrs?": "h",
    "days?": "d",
    "years?|yrs?": "y",
    "inch(es)?": "in",
    "percent|pct": "%",
    "(°|deg(rees?)?)?(celsius|(?<=[°gs])c)": "c",
    "pico": "p",
    "nano": "n",
    "micro|μ|mc(?=g)": "u",
    "milli": "m",
    "centi": "c",
    "kilo": "k",
    "^in(?=.)|per": "",
    "moll$": "m",
}
_SEPARATORS = r"[\s_.,/^()\[\]{}#']|-(?=\w)"
_ID_TITLE = re.compile(
    r"(?i:(?<![a-z])(id|no|nr|number|index|name|sample|patient|label|class)$)|[a-z]I[dD]$|^$"
)
_LONGEST_NAME = 200


def squashed(name: str) -> str:
    """A name without case and separators. Numbers stay apart, and the signs of CD4+ and CD4- stay."""
    text = unicodedata.normalize("NFKC", name).casefold()
    return re.sub(r"(?<!\d) | (?!\d)", "", re.sub(f"(?:{_SEPARATORS})+", " ", text))


def stem_and_unit(name: str) -> tuple[str, str]:
    """The squashed name without its unit, and the unit as it is written, if there is one."""
    text = unicodedata.normalize("NFKC", name)
    match = len(text) <= _LONGEST_NAME and (_BRACKETED.fullmatch(text) or _BARE_UNIT.fullmatch(text))
    if match and not _NO_UNIT.fullmatch(match[2].strip()) and squashed(match[1]):
        return squashed(match[1]), match[2].strip()
    return squashed(name), ""


def heads_names(title: str) -> bool:
    """Whether this is a usual title for a column that names or labels the samples. An index has none."""
    return _ID_TITLE.search(title.strip()) is not None


def same_unit(one: str, other: str) -> bool:
    units = [squashed(one), squashed(other)]
    for spelled, symbol in _SPELLED_UNITS.items():
        units = [re.sub(spelled, symbol, unit) for unit in units]
    return units[0] == units[1]


def hints(name: str) -> set[str]:
    """What survives when a name is abbreviated or its words are turned round."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:_LONGEST_NAME]).casefold()
    stem, letters = stem_and_unit(name)[0], ""
    words = []
    for word in re.findall(r"[^\W\d_]+|\d+", spaced):
        if len(letters) < len(stem.replace(" ", "")):
            words.append(word)
            letters += word
    initials = "".join(word[0] for word in words) if len(words) > 1 else letters[:3]
    triples = {letters[start : start + 3] for start in range(len(letters) - 2)}
    return triples | {f" {word if word.isdigit() else word[:3]}" for word in [*words, initials]}


def numbering(names: Sequence[str]) -> list[int] | None:
    """The numbers of names such as V1, V3, V2: alike but for a number, with none left out."""
    parts = [re.fullmatch(r"(\D*)(\d{1,9})(\D*)", name) for name in names]
    numbers = [int(part[2]) for part in parts if part]
    if len(numbers) < len(names) or len({(part[1], part[3]) for part in parts if part}) != 1:
        return None
    first = min(numbers)
    return numbers if sorted(numbers) == list(range(first, first + len(numbers))) else None
