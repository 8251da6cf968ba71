"""How a head chooses its class, found by running it in onnxruntime on scores made for the purpose.

Raising one score at a time shows which class each stands for. The rule must then hold on wide-ranging scores,
on near ties and on ties. Trials cannot find a threshold that lies far out, so only smooth steps may lead up
to a decision, and each choice may have one decision only.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from sbml_relu.converters.onnx_reader.operators.pointwise import RESHAPING
from sbml_relu.converters.onnx_reader.operators.table import HEADS
from sbml_relu.converters.onnx_reader.symbolic.signal import Array
from sbml_relu.converters.onnx_reader.values import Tensor
from sbml_relu.core.sparse import Floats

_DECIDING = "ArgMax ArgMin Binarizer Greater GreaterOrEqual Hardmax Less LessOrEqual Round Sign TopK"
_SMOOTH = """Add Cast CastLike Concat Div Dropout Exp Gather Log LpNormalization Mul Neg Normalizer
    Reciprocal ReduceLogSumExp ReduceMax ReduceSum Shape Slice Softplus Split Sub Transpose Not"""
_NAMING = {"ArrayFeatureExtractor", "CategoryMapper", "LabelEncoder", "LinearClassifier", "ZipMap"}
_TRIALS = 48
_SATURATED = 50.0
_MOST_SCORES = 2048
_MOST_CHOICES = 16

# From rows of scores to rows of values, or to a label for each.
Head = Callable[[Floats], Array]


@dataclass(frozen=True)
class Rule:
    """As an Interface says it: the best of `scores` wins, of equal ones the first; a single one if positive.

    `decided` tells that the graph makes the choice itself, and `named` that the labels are the file's own.
    `saturates` tells that in the graph's precision, scores far from zero come out as ties.
    """

    scores: tuple[int, ...]
    labels: tuple[str, ...]
    smallest: bool = False
    decided: bool = True
    named: bool = False
    saturates: bool = False


@dataclass(frozen=True)
class Scores:
    """What a head reads: how many, how precise, and for some the later one of which they are the negative."""

    count: int
    epsilon: float
    mirrors: dict[int, int]


def rules_of(
    head: Head | None, steps: Sequence[Tensor], columns: Sequence[str], scores: Scores
) -> list[Rule | None]:
    """A rule for each choice in an output of the graph, or None for a choice that is not understood.

    `steps` are the nodes of the head, and `columns` its names for its values, if it has any. `head` is None
    if it cannot be run.
    """
    decisions, leading = _decisions(steps)
    if head is None:
        return [None] * bool(decisions)
    choosers, decided = _choosers(head, decisions, columns, scores)
    doubtful = decided and (len(decisions) > len(choosers) or not all(map(_is_smooth, leading)))
    if doubtful or scores.count > _MOST_SCORES or len(choosers) > _MOST_CHOICES:
        return [None] * bool(decided and choosers)
    rules = [_rule(choose, scores, decided) for choose in choosers]
    named = any(step.operator in _NAMING for step in steps)
    return [
        rule and replace(rule, named=named or not _are_numbers(rule)) for rule in rules if rule or decided
    ]


def _decisions(steps: Sequence[Tensor]) -> tuple[list[Tensor], list[Tensor]]:
    """The steps that decide, and those that read scores. The others only look at what was decided."""
    decisions, leading, after = [], [], set[Tensor]()
    for step in steps:
        # A LinearClassifier gives its label first, and then probabilities.
        is_label = step.node and step.operator == "LinearClassifier" and step.name == step.node.output[0]
        if after.issuperset(step.parents):
            after.add(step)
        elif is_label or step.operator in _DECIDING.split():
            decisions.append(step)
            # The values of a TopK are still scores.
            after |= (
                set()
                if step.node and step.operator == "TopK" and step.name == step.node.output[0]
                else {step}
            )
        else:
            leading.append(step)
    return decisions, leading


def _is_smooth(step: Tensor) -> bool:
    if step.operator == "Abs":
        return step.parents[0].operator in ("Sigmoid", "Softmax")
    product = step.operator == "Mul" and len(step.parents) > 1
    return not product and step.operator in (*_SMOOTH.split(), *_NAMING, *HEADS, *RESHAPING)


def _choosers(
    head: Head, decisions: Sequence[Tensor], columns: Sequence[str], scores: Scores
) -> tuple[list[Head], bool]:
    """A function from scores to labels for each choice in the head, and whether the graph makes it."""
    rows = np.random.default_rng(0).uniform(-2, 2, (_TRIALS, scores.count))
    values, noise = head(rows), 20 * scores.epsilon
    if _are_shares(values, 1e-3 + noise):
        labels = np.array(columns or range(values.shape[1]))
        return [lambda rows: labels[head(rows).argmax(axis=1)]], bool(decisions)
    if values.shape == rows.shape == (_TRIALS, 1) and _matches(values, 1 / (1 + np.exp(-rows)), noise):
        return [lambda rows: head(rows)[:, 0] > 0.5], bool(decisions)
    if values.dtype.kind == "f" and not (decisions and len(np.unique(values[:, 0])) < 0.9 * _TRIALS):
        return [], False
    # The later columns of a TopK are the runners-up.
    width = 1 if any(step.operator == "TopK" for step in decisions) else values.shape[1]
    return [_column(head, column) for column in range(min(width, _MOST_CHOICES + 1))], True


def _are_numbers(rule: Rule) -> bool:
    return set(rule.labels) == set(map(str, range(len(rule.labels))))


def _column(head: Head, column: int) -> Head:
    return lambda rows: head(rows)[:, column]


def _matches(values: Array, expected: Floats | float, tolerance: float) -> bool:
    return values.dtype.kind in "fiu" and bool((np.abs(values - expected) <= tolerance).all())


def _are_shares(values: Array, tolerance: float) -> bool:
    """Whether each row holds probabilities of alternatives, or their logarithms."""
    if values.dtype.kind not in "fiu" or values.shape[1] < 2:
        return False
    shares = (x for x in (values.astype(float), np.exp(values.astype(float))) if (x >= 0).all())
    return any(_matches(x.sum(axis=1), 1, tolerance) for x in shares)


def _rule(choose: Head, scores: Scores, decided: bool) -> Rule | None:
    for mirrors in ({}, scores.mirrors) if scores.mirrors else ({},):
        for sign in (1, -1):

            def labels(rows: Floats, mirrors: dict[int, int] = mirrors, sign: int = sign) -> list[str]:
                rows = sign * rows
                rows[:, list(mirrors)] = -rows[:, list(mirrors.values())]
                return [_text(label) for label in choose(rows).tolist()]

            for rule in _guesses(labels, scores.count):
                # The smallest of a single score is no rule that can be told.
                if (sign > 0 or len(rule.scores) > 1) and _holds(
                    rule, labels, _trials(rule.scores, scores, decided)
                ):
                    far = np.repeat([[-_SATURATED], [_SATURATED]], scores.count, axis=1)
                    far[:, rule.scores[-1]] += 1
                    saturates = decided and not _holds(rule, labels, far)
                    return replace(rule, smallest=sign < 0, decided=decided, saturates=saturates)
    return None


def _text(label: object) -> str:
    if isinstance(label, bool | float):
        return str(int(label)) if float(label).is_integer() else f"{label:.7g}"
    return str(label)


def _guesses(labels: Callable[[Floats], list[str]], count: int) -> Iterator[Rule]:
    """Raise each score in turn above a rising floor and a falling one. A score that counts wins on both."""
    floors = np.linspace([-1, -0.5], [-0.5, -1], count).T
    before = labels(floors)
    rising, falling = (labels(floor + 2 * np.eye(count)) for floor in floors)
    if before[0] == before[1]:
        changed = [j for j in range(count) if rising[j] != before[0]]
        if len(changed) == 1:
            yield Rule(tuple(changed), (before[0], rising[changed[0]]))
        return
    scores = tuple(j for j in range(count) if rising[j] == falling[j])
    if len({rising[j] for j in scores}) == len(scores) > 1:
        for order in (scores, scores[::-1]):
            yield Rule(order, tuple(rising[j] for j in order))


def _trials(chosen: Sequence[int], scores: Scores, ties: bool) -> Floats:
    """Rows in which each of the chosen scores leads in turn: clearly, barely, and by nothing."""
    rng = np.random.default_rng(1)
    # Further out, a sigmoid in the graph's precision makes ties of scores that differ.
    far = 3.5 if scores.epsilon < 1e-6 else 0.5
    kinds = [(far, 0.25), (0.25, min(64 * scores.epsilon, 0.05)), (0.25, 0)][: 3 if ties else 2]
    size = max(_TRIALS, len(chosen))
    blocks = []
    for spread, lead in kinds:
        rows = spread * (rng.uniform(-1, 1, (size, 1)) + rng.uniform(-0.5, 0.5, (size, scores.count)))
        if len(chosen) == 1:
            rows[:, chosen[0]] = (
                np.resize([1, -1], size) * lead * (np.geomspace(1, 100, size) if spread == far else 1)
            )
        else:
            rows[np.arange(size), np.resize(chosen, size)] = -np.inf
            rows[np.arange(size), np.resize(chosen, size)] = rows[:, chosen].max(axis=1) + lead
        blocks.append(rows)
    return np.vstack(blocks)


def _holds(rule: Rule, labels: Callable[[Floats], list[str]], rows: Floats) -> bool:
    compared = rows[:, rule.scores]
    winners = compared[:, 0] > 0 if len(rule.scores) == 1 else compared.argmax(axis=1)
    return labels(rows) == [rule.labels[int(winner)] for winner in winners]
