"""The table of tools in the manual, each run for real.

Their pins conflict, so they live in environments of their own, which `.ci/tools FOLDER` makes.
SBML_RELU_TOOLS names that folder.
"""

import json
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

import sbml_relu as sr
from tests.support import ROOT, in_onnxruntime, random_onnx

TOOLS = os.environ.get("SBML_RELU_TOOLS")
pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not TOOLS, reason="SBML_RELU_TOOLS names no folder of tools"),
]
WHOLE = {"stoichiometry": "bimolecular", "bits": 10}


@pytest.fixture
def networks(tmp_path):
    random_onnx(tmp_path / "float.onnx", 1, sizes=[3, 5, 4, 2])
    return [
        (ROOT / "examples" / "iris.onnx", [6.7, 3.0, 5.2, 2.3]),
        (tmp_path / "float.onnx", [0.5, -1, 0.25]),
    ]


def ends(environment, jobs):
    python = Path(TOOLS).resolve() / environment / "bin" / "python"
    settings = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    settings |= {"MPLBACKEND": "agg", "PATH": f"{python.parent}{os.pathsep}{os.environ['PATH']}"}
    command = [python, Path(__file__).with_name("recipes.py"), json.dumps(jobs)]
    result = subprocess.run(command, capture_output=True, text=True, env=settings, timeout=900)
    assert result.returncode == 0, result.stderr[-3000:]
    return json.loads(result.stdout.rpartition("\nEND ")[2].splitlines()[0])


@pytest.mark.parametrize(
    ("environment", "recipe", "suffix", "options", "on_rails", "tolerance"),
    [
        ("sbml", "sbmltoodepy", ".xml", {}, False, 1e-4),
        ("sbml", "myokit", ".xml", {}, False, 1e-4),
        ("sbml", "pysces", ".xml", {}, True, 1e-4),
        ("amici", "amici", ".xml", {}, False, 1e-4),
        ("sbml", "gillespy2_ode", ".xml", {"plain": True, **WHOLE}, True, 0.01),
        ("sbml", "bioscrape", ".xml", {"plain": True, **WHOLE}, True, 0.01),
        ("sbml", "gillespy2_ssa", ".xml", {"plain": True, "unit": "1000molecules", **WHOLE}, True, 0.03),
        ("copasi", "biosimulators_copasi", ".omex", {}, False, 1e-4),
        ("copasi", "biosimulators_copasi", ".omex", {"unit": "10nM"}, False, 1e-4),
        ("tellurium", "biosimulators_tellurium", ".omex", {}, False, 1e-4),
        ("tellurium", "biosimulators_tellurium", ".omex", {"unit": "10nM"}, False, 1e-4),
    ],
)
def test_the_answer_comes_out(environment, recipe, suffix, options, on_rails, tolerance, networks, tmp_path):
    if not Path(TOOLS, environment).exists():
        assert environment == "amici"
        pytest.skip("AMICI compiles each model, and is installed only on request")
    counted, jobs, summaries = "molecules" in options.get("unit", ""), [], []
    for n, (source, row) in enumerate(networks):
        summaries.append(summary := sr.onnx2sbml(source, tmp_path / f"m{n}{suffix}", input=row, **options))
        rails = ("_pos", "_neg") if on_rails else ("",)
        ids = [f"y_{j}{rail}" for j in range(len(summary.outputs)) for rail in rails]
        # A halving settles as 1/t.
        jobs.append([recipe, summary.file, 1e7 if "bits" in options else 1e4, ids])
    for (source, row), summary, found in zip(networks, summaries, ends(environment, jobs), strict=True):
        outputs = np.subtract(found[::2], found[1::2]) / (1000 if counted else 1) if on_rails else found
        assert outputs == pytest.approx(in_onnxruntime(source, [row])[0], abs=tolerance)
        assert outputs == pytest.approx(sr.run(summary.file, row).outputs[0], abs=1e-12 if counted else 1e-4)


def test_gillespy2_loads_the_default_file(tmp_path):
    file = sr.onnx2sbml(ROOT / "examples" / "iris.onnx", tmp_path / "m.xml", input=[0.25, -2, 0, 0]).file
    assert ends("sbml", [["gillespy2_import", file, 0, ["x_0", "x_1"]]]) == [[0.25, -2]]


def test_an_input_that_settles_slowly_fits_in_biosimulators_copasi(tmp_path):
    file = sr.compile_formulas("min(a, b)", output=tmp_path / "m.omex", input=[1, 1]).file
    ((time, output),) = ends("copasi", [["biosimulators_copasi", file, 0, ["time", "y_0"]]])
    assert time > 1e5
    assert output == pytest.approx(1, abs=1e-4)
