"""ONNX's own test cases: right or refused, and refused only for a reason that the manual gives."""

import re

import numpy as np
import onnx
import pytest

from tests.converters.onnx_reader.conformance import KINDS, ROOM_FOR_ALL, cases, is_supported, outcome

SMALL = 300_000
# With onnx 1.23.2. Later releases only add cases.
PASSED = {"node": 496, "pytorch-converted": 73, "pytorch-operator": 27}
GOOD_REASONS = re.compile(
    "rounds or wraps around|rounds to|concentrations stand for real numbers|have no elements|training mode"
    "|further output in use|depends on the input|is curved|from the graph's inputs"
    r"|jumps|takes a diagonal|^- (Resize|Scatter\w+) .*(not supported|runtimes round)"
)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("max_entries", [SMALL, pytest.param(ROOM_FOR_ALL, marks=pytest.mark.slow)])
def test_supported_operators_pass_and_no_case_is_wrong(kind, max_entries):
    faults, passed = [], 0
    for name, model, inputs, outputs in cases(kind):
        verdict, why = outcome(model, inputs, outputs, max_entries)
        passed += verdict == "passed"
        excused = GOOD_REASONS.search(why) or (max_entries == SMALL and "product entries" in why)
        if verdict == "wrong" or (verdict == "refused" and is_supported(model) and not excused):
            faults.append((name, verdict, why))
    assert faults == []
    assert passed >= PASSED[kind] - (3 if max_entries == SMALL else 0)


def assert_none_wrong(verdicts, passed):
    assert [case for case, verdict in verdicts.items() if verdict == "wrong"] == []
    assert list(verdicts.values()).count("passed") >= passed


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "passed"), [("node", 390), ("pytorch-operator", 13)])
def test_no_case_is_wrong_with_another_input_as_the_signal(kind, passed):
    verdicts = {
        (name, signal): outcome(model, inputs, outputs, SMALL, signal)[0]
        for name, model, inputs, outputs in cases(kind)
        for signal in range(1, len(inputs))
    }
    assert_none_wrong(verdicts, passed)


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "passed"), list(zip(KINDS, (1195, 70, 31), strict=True)))
def test_no_case_is_wrong_when_folded_as_a_constant(kind, passed):
    verdicts = {}
    for name, model, inputs, outputs in cases(kind):
        widened = onnx.ModelProto()
        widened.CopyFrom(model)
        widened.graph.input.insert(
            0, onnx.helper.make_tensor_value_info("unread", onnx.TensorProto.FLOAT, [1])
        )
        verdicts[name] = outcome(widened, [np.zeros(1, np.float32), *inputs], outputs, SMALL, 0)[0]
    assert_none_wrong(verdicts, passed)
