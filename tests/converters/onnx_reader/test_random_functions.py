"""Random functions of one value and random heads: whatever is claimed of them holds in onnxruntime."""

from collections import Counter

import numpy as np
import pytest

from sbml_relu.converters.onnx_reader import read_onnx
from sbml_relu.errors import InputError
from tests.converters.onnx_reader.graphs import parsed, session_of
from tests.converters.onnx_reader.random_nodes import pick

NUMBERS = {"zero": 0.0, "one": 1.0, "half": 0.5, "minus": -2.0, "odd": 0.3, "six": 6.0}
STRAIGHT = (
    "{y} = Add({a}, {b})", "{y} = Sub({a}, {n})", "{y} = Mul({a}, {n})",
    "{y} = Max({a}, {b})", "{y} = Min({a}, {n})",
    "{y} = Abs({a})", "{y} = HardSigmoid({a})", "{y} = LeakyRelu({a})", "{y} = Shrink <bias=0.5> ({a})",
    "{y}c = Greater({a}, {b}) {y} = Where({y}c, {a}, {b})",
    "{y}c = LessOrEqual({a}, {n}) {y} = Where({y}c, {n}, {a})",
    "{y}c = Less({a}, {n}) {y} = Where({y}c, {b}, {a})",
    "{y}c = Greater({a}, zero) {y}f = Cast <to=1> ({y}c) {y} = Mul({y}f, {a})",
    "{y}s = Sign({a}) {y} = Mul({y}s, {a})",
)  # fmt: skip
CURVED = (*(f"{{y}} = {x}({{a}})" for x in ("Tanh", "Sigmoid", "Elu", "Softplus")), "{y} = Mul({a}, {b})")
AFTER_SCORES = (
    *(
        f"{{y}} = {x}({{a}})"
        for x in ("Softmax", "LogSoftmax", "Sigmoid", "Tanh", "Neg", "Relu", "Abs", "Elu")
    ),
    *(f"{{y}} = {x}({{a}}, {{n}})" for x in ("Mul", "Add", "Max", "Min")),
    *(f"{{y}} = {x}({{a}}, {{b}})" for x in ("Mul", "Add", "Sub")),
)


def random_steps(rng, choices):
    count = rng.integers(1, 6)
    steps = (
        pick(rng, *choices).format(
            y=f"t{i + 1}", a=f"t{i}", b=f"t{rng.integers(i + 1)}", n=pick(rng, *NUMBERS)
        )
        for i in range(count)
    )
    return " ".join(steps), f"t{count}"


def verdict_on_function(seed):
    rng = np.random.default_rng(seed)
    steps, last = random_steps(rng, STRAIGHT + CURVED * (seed % 2))

    body = f"{steps} y = Identity({last})"
    model = parsed("(float[N] t0) => (y)", body, **NUMBERS)
    x = np.float32([*np.linspace(-20, 20, 1601), *NUMBERS.values()])
    run = session_of(model).run
    try:
        network = read_onnx(model, approximate=0.01, input_range=(-20, 20))
    except InputError as error:
        return "jumps" if "jumps by" in str(error) else "refused"
    (expected,) = run(None, {"t0": x})
    approximation = network.interface.approximation
    allowed = (approximation.bound if approximation else 0) + 1e-5 * (20 + np.abs(expected))
    assert (np.abs(network(x[:, None])[:, 0] - expected) <= allowed).all(), body
    return "approximated" if approximation else "exact"


def verdict_on_head(seed):
    rng = np.random.default_rng(seed)
    steps, last = random_steps(rng, AFTER_SCORES)
    choice = f"{pick(rng, 'ArgMax', 'ArgMax', 'ArgMin')} <axis=1, select_last_index={rng.integers(2)}>"
    body = f"t0 = MatMul(x, w) {steps} y = {choice} ({last})"
    model = parsed("(float[N,3] x) => (y)", body, w=np.eye(3), **NUMBERS)
    try:
        network = read_onnx(model)
    except InputError:
        # A curve of a constant has no scores.
        assert "zero" in body or "Sub" in body, body
        return "refused"
    if not network.interface.classes:
        return "no class"
    rows = np.float32(rng.integers(-4, 5, (300, 3)) / 4)
    (labels,) = session_of(model).run(None, {"x": rows})
    scores = network(rows).round(6)
    assert network.interface.classify(scores) == tuple(map(str, labels[:, 0])), body
    return "class"


@pytest.mark.parametrize("seeds", [range(60), pytest.param(range(60, 600), marks=pytest.mark.slow)])
def test_random_functions(seeds):
    counts = Counter(map(verdict_on_function, seeds))
    assert counts["exact"] > len(seeds) / 2 and counts["approximated"] > len(seeds) / 10


@pytest.mark.parametrize("seeds", [range(30), pytest.param(range(30, 400), marks=pytest.mark.slow)])
def test_random_heads(seeds):
    assert Counter(map(verdict_on_head, seeds))["class"] > len(seeds) / 5
