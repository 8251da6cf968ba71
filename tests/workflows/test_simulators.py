"""Ready-to-run files and live objects, in the real tools."""

import io
import itertools
import locale
import subprocess
import sys
import zipfile
from xml.etree import ElementTree

import basico
import numpy as np
import pytest
import roadrunner

import sbml_relu as sr
from tests.conftest import LOCALE
from tests.support import XNOR, in_onnxruntime, random_onnx

# The second input leaves equal amounts of two reactants, which settle only as 1/t.
CASES = [([-2.5, 0.25], "real", 5.5), ([0.5, 0.5], "real", 0), ([1, 1], "bimolecular", 1)]


def python(code, folder):
    result = subprocess.run(
        [sys.executable, "-c", code], cwd=folder, capture_output=True, text=True, check=False
    )
    assert result.returncode == 0, result.stderr
    return result.stdout


@pytest.mark.parametrize("suffix", [".cps", ".omex"])
@pytest.mark.parametrize(("row", "stoichiometry", "answer"), CASES)
def test_press_run_in_copasi(suffix, row, stoichiometry, answer, tmp_path):
    summary = sr.onnx2sbml(XNOR, tmp_path / f"m{suffix}", input=row, stoichiometry=stoichiometry)
    model = basico.load_model(summary.file)
    assert basico.run_time_course(model=model)["Values[xnor]"].iloc[-1] == pytest.approx(answer, abs=1e-4)
    assert any("xnor" in str(curves) for curves in basico.get_plots(model=model)["curves"])
    assert sr.verify(XNOR, summary.file).proof == "equal"


def test_press_run_in_tellurium(tmp_path):
    for n, (row, stoichiometry, _) in enumerate(CASES):
        (tmp_path / f"work{n}").mkdir()
        for suffix in (".ant", ".omex"):
            sr.onnx2sbml(XNOR, tmp_path / f"{n}{suffix}", input=row, stoichiometry=stoichiometry)
    code = """
import matplotlib; matplotlib.use("agg")
import tellurium as te, sbml_relu as sr
from tellurium.sedml.tesedml import executeCombineArchive
for n in range(3):
    (result,) = executeCombineArchive(f"{n}.omex", workingDir=f"work{n}", createOutputs=True).values()
    ends = [te.loada(f"{n}.ant"), sr.to_tellurium(f"{n}.ant")]
    ran = [runner.simulate(0, 1e6, 2, ["y_0"])[-1, 0] for runner in ends]
    print("END", result["dataGenerators"]["settled_y_0"][-1, 0], *ran)
assert "=>" in ends[1].getAntimony()
"""
    ends = [line.split()[1:] for line in python(code, tmp_path).splitlines() if line.startswith("END")]
    assert np.array(ends, dtype=float) == pytest.approx(
        np.repeat([[case[2]] for case in CASES], 3, axis=1), abs=1e-4
    )


@pytest.mark.parametrize("suffix", [".cps", ".omex"])
def test_same_bytes_and_nothing_lost(suffix, tmp_path):
    interface = sr.Interface(("dose", "age"), ("score",), "title", ("no", "yes"), (0,))
    crn = sr.compile_network(
        sr.Network.from_layers([[[1, -1]], [[2]]], [[0], [-1]], interface), input_range=(-3, 3)
    )
    for name in "ab":
        sr.save(crn, tmp_path / f"{name}{suffix}")
    assert len({path.read_bytes() for path in tmp_path.iterdir()}) == 1
    assert sr.load(tmp_path / f"a{suffix}").interface == crn.interface


@pytest.mark.parametrize("level", [(2, 4), (3, 1)])
@pytest.mark.parametrize("options", [{}, {"stoichiometry": "bimolecular", "bits": 8, "rate_law": "hill"}])
def test_sbml_exported_again_by_copasi(level, options, tmp_path):
    random_onnx(tmp_path / "n.onnx", 1, sizes=[3, 4, 2])
    model = basico.load_model(sr.onnx2sbml(tmp_path / "n.onnx", input_range=(-2, 2), **options).file)
    basico.save_model(
        str(again := tmp_path / "again.xml"),
        type="sbml",
        sbml_level=level[0],
        sbml_version=level[1],
        model=model,
    )
    assert sr.verify(tmp_path / "n.onnx", again).equivalent
    expected = in_onnxruntime(tmp_path / "n.onnx", [[1, -2, 0.5]])
    assert sr.run(again, [1, -2, 0.5], "roadrunner").outputs == pytest.approx(
        expected, abs=0.05 if options else 1e-5
    )


def test_live_objects_and_the_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("SBML_RELU_CACHE", str(tmp_path / "cache"))
    random_onnx(tmp_path / "n.onnx", 1, sizes=[40, 30, 2])
    file = sr.onnx2sbml(tmp_path / "n.onnx").file
    expected = in_onnxruntime(tmp_path / "n.onnx", [[2] + [0] * 39])[0]
    written = []
    for damage in (False, True, False):
        runner = sr.to_roadrunner(file)
        runner["x_0"] = 2
        runner.reset()
        assert runner.simulate(0, 1e6, 2, ["y_0", "y_1"])[-1] == pytest.approx(expected, abs=1e-3)
        (entry,) = (tmp_path / "cache").iterdir()
        written.append(entry.stat().st_mtime_ns)
        if damage:
            entry.write_bytes(entry.read_bytes()[:5000])
    assert written[0] == written[1] < written[2]
    assert len(basico.get_reactions(model=sr.to_basico(file))) == len(sr.load(file).reactions)


def test_global_settings_stay(tmp_path):
    def settings():
        keys = range(roadrunner.Config.CONFIG_END)
        return (
            [repr(roadrunner.Config.getValue(key)) for key in keys],
            roadrunner.Logger.getLevel(),
            basico.get_model_name(),
            locale.setlocale(locale.LC_ALL),
        )

    basico.new_model(name="the user's")
    locale.setlocale(locale.LC_ALL, LOCALE)
    before, crn = settings(), sr.onnx2sbml(XNOR, tmp_path / "m.cps", stoichiometry="bimolecular").crn
    for engine in ("roadrunner", "copasi", "gillespie"):
        sr.run(crn, [1, 1], engine)
    assert settings() == before


LIBRARIES = ["libsbml", "libsedml", "libcombine", "roadrunner", "COPASI", "tellurium"]
ORDERS = ["libsbml, libsedml", "libsedml, libsbml"] + [
    pytest.param(", ".join(order[n:] + order[:n]), marks=pytest.mark.slow)
    for order, n in itertools.product([LIBRARIES, LIBRARIES[::-1]], range(6))
]


@pytest.mark.parametrize("order", ORDERS)
def test_any_order_of_imports(order, tmp_path):
    code = f"""
import {order}, sbml_relu as sr
for suffix in (".xml", ".omex", ".cps", ".xml"):
    sr.onnx2sbml({str(XNOR)!r}, "m" + suffix)
    end = sr.simulate("m" + suffix, [1, 1], runs=2).outputs[1, -1, 0]
    print(sr.check("m" + suffix).rate_independent, round(end, 3))
"""
    assert python(code, tmp_path).splitlines() == ["proved 1.0"] * 4


def test_names_stay_text(tmp_path):
    names = ('<script>a</script> & "b"', "=cmd()|x", "$\\frac$ end\nmodel ''' ]]>", "_time'; at in")
    interface = sr.Interface(names[:2], names[2:], names[0], names[:2], (0, 1), notes=(names[2],))
    network = sr.Network.from_layers([[[1, -1]], [[2], [-1]]], [[0], [0, 0.5]], interface)
    crn = sr.compile_network(network)
    for suffix in (".xml", ".ant", ".crn", ".cps", ".omex"):
        sr.save(crn, tmp_path / f"m{suffix}")
        assert sr.run(tmp_path / f"m{suffix}", [[3, 1], [0, 1]]).classes == names[:2]
    assert sr.load(tmp_path / "m.xml").interface.inputs == names[:2]
    course, results = sr.simulate(crn, [3, 1]), sr.run(crn, [[0, 1], [3, 1]])
    course.plot(tmp_path / "course.svg", rails=True)
    sr.draw(crn, tmp_path / "graph.svg")
    texts = [(tmp_path / name).read_bytes() for name in ("m.xml", "m.cps", "course.svg", "graph.svg")]
    for text in (*texts, zipfile.ZipFile(tmp_path / "m.omex").read("simulation.sedml")):
        assert not [
            element for element in ElementTree.fromstring(text).iter() if element.tag.endswith("script")
        ]
    for shown in (network, results, course):
        assert "&lt;script&gt;" in shown._repr_html_()
        assert "<script>" not in shown._repr_html_()
    results.write_csv(stream := io.StringIO())
    assert ",=" not in stream.getvalue()
