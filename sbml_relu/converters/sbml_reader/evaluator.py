"""Formulas to values, through the model's own functions."""

from collections.abc import Callable, Mapping
from typing import Any

from sbml_relu.converters.sbml_reader.formulas import Tree
from sbml_relu.converters.sbml_reader.values import ANYTHING, Value, apply, constant, reading
from sbml_relu.errors import InputError

_MOST_CALLS = 500_000


class Evaluator:
    """Evaluates formulas, given the meaning of ids. A symbol that depends on itself can be anything."""

    def __init__(self, functions: Mapping[str, Tree], meaning: Callable[[str], Value], time: Value) -> None:
        self._functions, self._meaning, self._time = functions, meaning, time
        self._known: dict[Any, Value] = {}

    def __call__(self, tree: Tree | None, local: Mapping[str, Value] | None = None) -> Value:
        if isinstance(tree, str):
            if local and tree in local:
                return local[tree]
            if tree not in self._known:
                self._known[tree] = Value(reads=frozenset([tree]))
                self._known[tree] = self._meaning(tree)
            return self._known[tree]
        if not isinstance(tree, tuple):
            return constant(tree, literal=True)
        if tree[0] == "time":
            return self._time
        if tree[0] != "call":
            return apply(tree[0], [self(operand, local) for operand in tree[1:]])
        arguments = tuple(self(operand, local) for operand in tree[2:])
        function = self._functions.get(tree[1])
        if not isinstance(function, tuple) or function[0] != "lambda" or len(function) != len(arguments) + 2:
            return reading(ANYTHING, arguments)
        if len(self._known) > _MOST_CALLS:
            raise InputError(
                f"The model's functions call one another more than {_MOST_CALLS:,} times. Simplify them."
            )
        if (call := (tree[1], arguments)) not in self._known:
            self._known[call] = reading(ANYTHING, arguments)
            self._known[call] = self(function[-1], dict(zip(function[1:-1], arguments, strict=True)))
        return self._known[call]
