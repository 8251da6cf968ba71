"""Which column of a table holds which input, by its name."""

from collections import defaultdict
from collections.abc import Callable, Sequence

from sbml_relu.errors import InputError
from sbml_relu.tables.cells import folded, listed, quoted
from sbml_relu.tables.names import same_unit, squashed, stem_and_unit
from sbml_relu.tables.table import Table

Key = Callable[[str], str]


def _stem(name: str) -> str:
    return stem_and_unit(name)[0]


# How a header's title and an input's name are compared, from the strictest way to the loosest.
_STRICT: list[tuple[Key, Key]] = [(str.strip, str.strip), (folded, folded)]
_LOOSE = [*_STRICT, (squashed, squashed), (_stem, squashed), (squashed, _stem), (_stem, _stem)]


def columns_by_name(
    table: Table, names: Sequence[str], ids: Sequence[str], loosely: bool = True
) -> dict[int, int]:
    """The column of each input that the header names; `loosely`, with any separators and units aside.

    One input's name may be another's id, so a header is read as all names or all ids before any mixture.
    """
    for keys in (_STRICT, _LOOSE) if loosely else (_STRICT,):
        for spellings in ([names], [ids], [names, ids]):
            found = _match(table, spellings, keys)
            if len(found) == len(names):
                return found
    return found


def _match(table: Table, spellings: list[Sequence[str]], keys: list[tuple[Key, Key]]) -> dict[int, int]:
    found: dict[int, int] = {}
    for title_key, name_key in keys if table.header else ():
        owners = defaultdict(set)
        for spelling in spellings:
            for index, name in enumerate(spelling):
                if index not in found and (key := name_key(name)):
                    owners[key].add(index)
        taken = set(found.values())
        for column, title in enumerate(table.header if owners else ()):
            if column in taken or (key := title_key(title)) not in owners:
                continue
            index, *others = owners[key]
            if others:
                raise InputError(
                    f"{table.origin}: column {column + 1} ({quoted(title)}) could be any of "
                    f"{len(others) + 1} inputs. Head every column with its input's exact id."
                )
            if index in found:
                raise InputError(
                    f"{table.origin}: columns {found[index] + 1} and {column + 1} both stand for "
                    f"{quoted(spellings[0][index])}. Delete or rename one."
                )
            found[index] = column
    return found


def unchecked_units(table: Table, found: dict[int, int], names: Sequence[str]) -> list[str]:
    """The titles with a unit where the input's name has none. Two units that differ are refused."""
    unchecked = []
    for index, column in found.items() if table.header else ():
        title, name = table.header[column], names[index]
        if squashed(title) == squashed(name):
            continue
        (title_stem, given), (name_stem, wanted) = stem_and_unit(title), stem_and_unit(name)
        if not given or name_stem == squashed(title):
            continue
        if not wanted or title_stem == squashed(name):
            unchecked.append(title)
        elif not same_unit(given, wanted):
            raise InputError(
                f"{table.origin}: column {column + 1} ({quoted(title)}) is in {quoted(given)}, but the model "
                f"takes {quoted(name)}. Units are not converted: give the values in {quoted(wanted)}, and "
                "head the column so."
            )
    return unchecked


def require_all(table: Table, found: dict[int, int], names: Sequence[str]) -> None:
    if missing := [name for index, name in enumerate(names) if index not in found]:
        raise InputError(
            f"{table.origin} has no column for {listed(missing)}; its header has "
            f"{listed(filter(None, table.header))}. Add the missing columns, or correct their names."
        )
