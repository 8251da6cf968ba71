"""From the graph's outputs to those of the network, with heads dropped and explained."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from sbml_relu.converters.onnx_reader import wording
from sbml_relu.converters.onnx_reader.heads import scores_of
from sbml_relu.converters.onnx_reader.refusals import MASK
from sbml_relu.converters.onnx_reader.rules import Rule, Scores, rules_of
from sbml_relu.converters.onnx_reader.runtime import HeadRunner
from sbml_relu.converters.onnx_reader.symbolic.signal import RowsDifferError, Signal
from sbml_relu.converters.onnx_reader.symbolic.units import Units
from sbml_relu.converters.onnx_reader.tensors import EPSILON
from sbml_relu.converters.onnx_reader.values import Tensor, history, varies
from sbml_relu.core.sparse import row_entries
from sbml_relu.errors import InputError

_MOST_MIRRORED = 256


@dataclass(eq=False)
class Output:
    """A tensor of the graph that the network computes. `copies` hold the same scores, in any shape."""

    tensor: str
    signal: Signal
    copies: list[Tensor] = field(default_factory=list)


class Outputs:
    """The network's outputs in the graph's order. Scores appear once, however many heads read them."""

    def __init__(
        self, names: Sequence[str], ends: Sequence[Tensor], units: Units, opsets: Mapping[str, int]
    ) -> None:
        self.tensors: list[Output] = []
        self.notes: list[str] = []
        # Each way in which the graph chooses, by the network's outputs; None for one that is not known.
        self._choices: list[Rule | None] = []
        self._opsets = opsets
        named = dict(zip(names, ends, strict=True))
        fixed = [name for name in named if is_label_list(named[name]) and any(varies(x.value) for x in ends)]
        self.notes += [
            f"The output {x} is a fixed list, such as that of the classes, and was left out." for x in fixed
        ]
        heads = self._collect([(name, named[name]) for name in names if name not in fixed], units)
        self.names = [name for x in self.tensors for name in element_names(x.tensor, x.signal.stored)]
        for group, readers in _sharing_scores(heads):
            self._explain([x for x in self.tensors if x in group], {name: named[name] for name in readers})

    @property
    def rule(self) -> Rule | None:
        """An interface describes one choice; of several, only the notes tell."""
        rule = self._choices[0] if len(self._choices) == 1 else None
        return None if rule is None or rule.smallest else rule

    def _collect(self, ends: Sequence[tuple[str, Tensor]], units: Units) -> dict[str, set[Output]]:
        """Fill `tensors`, and give the scores of each output that has a head."""
        scores = scores_of([x for _, x in ends if x.unknown], (x for _, x in ends if not x.unknown))
        # Reshaping and casting keep the arrays of a signal, so these tell which tensors hold the same scores.
        made: dict[tuple[int, int], Output] = {}
        plain, heads = set(), {}
        for name, end in ends:
            read = history([end], lambda x: x not in scores)[1] if end.unknown else [end]
            found = []
            for tensor in read:
                signal = _as_signal(name, tensor, units)
                key = (id(signal.weights), id(signal.offset))
                if key not in made or (key in plain and not end.unknown):
                    self.tensors.append(Output(tensor.name if end.unknown else name, signal))
                    made.setdefault(key, self.tensors[-1])
                made[key].copies += [] if tensor in made[key].copies else [tensor]
                found.append(made[key])
                plain |= set() if end.unknown else {key}
                # An output must list the rows of the batch one after another.
                if units.batch > 1 and (signal.run != signal.stored or not signal.shape):
                    raise RowsDifferError
            if end.unknown:
                heads[name] = set(found)
        self.tensors = [x for x in self.tensors if x.signal.stored]
        if not self.tensors or not all(x.signal.stored for found in heads.values() for x in found):
            raise InputError("The graph's outputs have no elements. Export the network with its outputs.")
        return heads

    def _explain(self, group: Sequence[Output], ends: Mapping[str, Tensor]) -> None:
        """Find how these outputs of the graph read these scores, and note it."""
        starts = dict(
            zip(self.tensors, np.cumsum([0, *(x.signal.stored for x in self.tensors)]), strict=False)
        )
        places = [int(starts[x]) + j for x in group for j in range(x.signal.stored)]
        symbols = {copy: "score" if len(group) == 1 else x.tensor for x in group for copy in x.copies}
        epsilon = max(EPSILON.get(x.signal.element_type, 0) for x in group)
        scores = Scores(len(places), max(epsilon, float(np.finfo(np.float32).eps)), _mirrors(group))
        rules: list[Rule | None] = []
        recoveries = []
        for name, end in ends.items():
            steps, _ = history([end], lambda x: x not in symbols)
            try:
                head = HeadRunner(steps, [x.copies for x in group], self._opsets)
                found = rules_of(head, steps, head.columns, scores)
            except InputError:
                found = rules_of(None, steps, (), scores)
            rules += found
            if not found or not all(rule and rule.decided for rule in found):
                recoveries.append(wording.recovery(name, steps, symbols))
        choices = _distinct(rules)
        self._choices += [
            rule and replace(rule, scores=tuple(places[j] for j in rule.scores)) for rule in choices
        ]
        if len(choices) == 1 and choices[0] and choices[0].named:
            for j, label in zip(choices[0].scores, choices[0].labels[-len(choices[0].scores) :], strict=True):
                self.names[places[j]] = f"score[{label}]"
        names = [self.names[place] for place in places]
        opening = wording.dropped(history(ends.values(), lambda x: x not in symbols)[0], names)
        self.notes.append(
            " ".join([opening, *wording.reading([*filter(None, choices)], names), *recoveries[:4]])
        )


def element_names(tensor: str, count: int) -> list[str]:
    return [str(tensor)] if count == 1 else [f"{tensor}[{i}]" for i in range(count)]


def is_label_list(end: Tensor) -> bool:
    """Whether an output is a constant of whole numbers or text, or a sequence of such."""
    parts = end.constants if end.operator == "SequenceConstruct" and not end.parents else [end.value]
    return all(isinstance(part, np.ndarray) and part.dtype.kind in "iuOSU" for part in parts)


def _as_signal(name: str, tensor: Tensor, units: Units) -> Signal:
    value = tensor.value
    if isinstance(value, Signal):
        if np.isneginf(value.offset).any() and not np.isnan(value.offset).any():
            raise InputError(f"The tensor {tensor.name!r} {MASK}")
        return value
    if not isinstance(value, np.ndarray) or value.dtype.kind in "OSUc":
        raise InputError(f"The output {name!r} does not hold real numbers. Export the network without it.")
    return Signal.of_constant(units, value)


def _sharing_scores(heads: Mapping[str, set[Output]]) -> list[tuple[set[Output], list[str]]]:
    """The outputs of the graph in groups that have no scores in common, each with its scores."""
    groups: list[tuple[set[Output], list[str]]] = []
    for name, scores in heads.items():
        met = [group for group in groups if group[0] & scores]
        merged = scores.union(*(group[0] for group in met)), [*(x for group in met for x in group[1]), name]
        groups = [*(group for group in groups if group not in met), merged]
    return groups


def _mirrors(group: Sequence[Output]) -> dict[int, int]:
    """scikit-learn writes the score of a two-class model twice, first with its sign turned."""
    if sum(x.signal.stored for x in group) > _MOST_MIRRORED:
        return {}
    forms = [
        dict([*row_entries(x.signal.weights, j), (-1, x.signal.offset[j])])
        for x in group
        for j in range(x.signal.stored)
    ]
    return {j: j + 1 for j in range(len(forms) - 1) if forms[j] == {k: -v for k, v in forms[j + 1].items()}}


def _distinct(rules: Sequence[Rule | None]) -> list[Rule | None]:
    """One rule for each choice. The graph's own decision settles ties, and its labels name the classes."""
    choices: list[Rule] = []
    for rule in sorted(filter(None, rules), key=lambda rule: (not rule.decided, not rule.named)):
        for place, known in enumerate(choices):
            same = rule.scores == known.scores if rule.decided else set(rule.scores) == set(known.scores)
            if same and rule.smallest == known.smallest:
                if rule.named and not known.named:
                    labels = rule.labels if rule.scores == known.scores else rule.labels[::-1]
                    choices[place] = replace(known, labels=labels, named=True)
                break
        else:
            choices.append(rule)
    return [*choices, *([None] if None in rules else [])]
