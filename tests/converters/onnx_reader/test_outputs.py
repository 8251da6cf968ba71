"""Only what a compiled output needs can stand in its way."""

import pytest

from sbml_relu.converters.onnx_names import store_names
from sbml_relu.converters.onnx_reader import read_graph, read_onnx
from sbml_relu.core.interface import Interface
from sbml_relu.errors import ON_COMMAND_LINE
from tests.converters.onnx_reader.graphs import assert_close, checked_network, parsed, refusal, weights


def actor_and_critic():
    body = "action = MatMul(x, w) t = Tanh(action) value = MatMul(t, w) spare = Relu(x)"
    return parsed("(float[1,2] x) => (action, value, spare)", body, w=weights(2, 2))


def test_the_refusal_says_which_outputs_can_be_kept(tmp_path):
    path = tmp_path / "my net.onnx"
    path.write_bytes(actor_and_critic().SerializeToString())
    assert "only the output 'value'" in refusal(path)
    assert refusal(path).endswith("`keep=['action', 'spare']`")
    token = ON_COMMAND_LINE.set(True)
    try:
        assert refusal(path).endswith(f"onnx2sbml '{path}' --keep action --keep spare")
    finally:
        ON_COMMAND_LINE.reset(token)


@pytest.mark.parametrize(
    ("keep", "first", "count"), [("spare", "spare[0]", 2), (["spare", "action"], "action[0]", 4)]
)
def test_kept_outputs_are_compiled_in_the_graphs_order(keep, first, count):
    reading, rows = read_graph(actor_and_critic(), keep=keep, approximate=0.1), weights(5, 2)
    interface = reading.network.interface
    assert (interface.outputs[0], len(interface.outputs), interface.approximation) == (first, count, None)
    assert interface.kept_outputs == ((keep,) if isinstance(keep, str) else tuple(keep))
    assert_close(reading.network(rows), reading.onnxruntime_outputs(rows))


def test_an_output_that_is_not_there():
    assert "one of action, value, spare" in refusal(actor_and_critic(), keep="t")


@pytest.mark.parametrize("stored", [2, 6])
def test_stored_names_do_not_describe_a_part_of_the_outputs(stored):
    model = actor_and_critic()
    store_names(model, Interface(("a", "b"), tuple("pqrstu"[:stored]), classes=("no", "yes"), scores=(0, 1)))
    for options in ({"keep": "spare"}, {"approximate": 0.1}):
        interface = read_onnx(model, **options).interface
        assert (interface.outputs[-1], interface.classes) == ("spare[1]", ())


def test_stored_names_apply_when_all_is_kept_and_nothing_approximated():
    model = parsed("(float[1,2] x) => (y)", "y = Relu(x)")
    store_names(model, Interface(("a", "b"), ("p", "q")))
    assert read_onnx(model, keep="y", approximate=0.1).interface.outputs == ("p", "q")


@pytest.mark.parametrize(
    "unfit",
    [
        "e = Exp(x) u = Add(e, r)",
        "u = Mul(x, r)",
        "n = RandomNormalLike(x) u = Add(n, x)",
        "t = Tanh(x) m = MatMul(t, w) u = Softmax(m)",
        "t = Round(x) u = LayerNormalization(t, scale)",
    ],
)
def test_a_value_that_only_lends_its_shape(unfit):
    body = f"m0 = MatMul(x, w) r = Relu(m0) {unfit} s = Shape(u) y = Expand(r, s)"
    model = parsed("(float[1,2] x) => (y)", body, w=weights(2, 2), scale=weights(2))
    assert checked_network(model).n_units == 2
    assert read_onnx(model, approximate=0.1).interface.approximation is None


def test_a_shape_that_depends_on_the_values_is_refused():
    body = "n = NonZero(x) s = Shape(n) f = Cast <to=1> (s) y = Mul(x, f)"
    assert "NonZero" in refusal(parsed("(float[1,2] x) => (y)", body))


@pytest.mark.parametrize(
    ("other", "note", "count"),
    [
        ("string[4,1] z", "z holds text", 2),
        ("bool[4] z", "z holds no numbers", 2),
        ("seq(float[2]) z", "z holds no numbers", 2),
        ("float[] z", "z holds no numbers", 2),
        ("float[1] z", "Nothing reads the input z", 3),
        ("int64[4,3] z", "Nothing reads the input z", 5),
    ],
)
def test_an_input_that_nothing_reads(other, note, count):
    reading = read_graph(parsed(f"({other}, float[4,2] x) => (y)", "y = Relu(x)"))
    rows = weights(7, count)
    assert any(note in line for line in reading.network.interface.notes)
    assert reading.whole_inputs == (*["int" in other] * (count - 2), False, False)
    assert_close(reading.network(rows), rows[:, -2:].clip(0))
    assert_close(reading.onnxruntime_outputs(rows), rows[:, -2:].clip(0))


def test_text_that_is_only_measured_or_passed_to_another_output():
    body = "s = Shape(name) y = Expand(x, s) tag = Identity(name)"
    model = parsed("(string[N,2] name, float[N,1] x) => (y, tag)", body)
    assert "`keep=['y']`" in refusal(model)
    reading = read_graph(model, keep="y")
    assert reading.network([3]).tolist() == reading.onnxruntime_outputs([3]).tolist() == [[3, 3]]
