"""MathML as plain trees."""

import math
from collections.abc import Iterator
from typing import Any, TypeAlias

import libsbml

# A number, an id, or (operator, operands...). A call of the model's own function f is ("call", f, ...).
Tree: TypeAlias = float | str | tuple[Any, ...]

UNKNOWN: Tree = ("unknown",)

_OPERATORS = {
    getattr(libsbml, name): name.split("_")[-1].lower()
    for name in dir(libsbml)
    if name.startswith(("AST_FUNCTION_", "AST_LOGICAL_", "AST_RELATIONAL_"))
    or name
    in ("AST_PLUS", "AST_MINUS", "AST_TIMES", "AST_DIVIDE", "AST_POWER", "AST_LAMBDA", "AST_NAME_TIME")
}
_CONSTANTS = {
    libsbml.AST_CONSTANT_E: math.e,
    libsbml.AST_CONSTANT_PI: math.pi,
    libsbml.AST_CONSTANT_TRUE: 1.0,
    libsbml.AST_CONSTANT_FALSE: 0.0,
    libsbml.AST_NAME_AVOGADRO: 6.02214179e23,
}
_NUMBERS = (libsbml.AST_INTEGER, libsbml.AST_REAL, libsbml.AST_REAL_E, libsbml.AST_RATIONAL)
# Once libsedml is imported, nodes come back as its class, whose methods misreport their type.
_Node = libsbml.ASTNode


def tree_of(element: Any) -> Tree | None:
    """The math of a libSBML element, if it has any."""
    node = None if element is None else element.getMath()
    return None if node is None else _convert(node)


def _convert(node: Any) -> Tree:
    kind = _Node.getType(node)
    if kind == libsbml.AST_NAME:
        return str(_Node.getName(node))
    if kind in _NUMBERS:
        return float(_Node.getValue(node))
    if kind in _CONSTANTS:
        return _CONSTANTS[kind]
    pending, operands = _children(node)[::-1], []
    while pending:
        child = pending.pop()
        # libSBML nests a long sum or product as deep as it is long.
        if kind in (libsbml.AST_PLUS, libsbml.AST_TIMES) and _Node.getType(child) == kind:
            pending += _children(child)[::-1]
        else:
            operands.append(_convert(child))
    if kind == libsbml.AST_FUNCTION:
        return ("call", str(_Node.getName(node)), *operands)
    return (_OPERATORS.get(kind, "unknown"), *operands)


def _children(node: Any) -> list[Any]:
    return [_Node.getChild(node, index) for index in range(_Node.getNumChildren(node))]


def names_in(tree: Tree | None) -> Iterator[str]:
    """The ids that a formula mentions, those of the functions that it calls included."""
    pending = [tree]
    while pending:
        part = pending.pop()
        if isinstance(part, str):
            yield part
        elif isinstance(part, tuple):
            pending += part[:0:-1]
