"""What is written is valid, loads back, and works in the simulators with no code of ours."""

import gzip
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import basico
import libsbml
import numpy as np
import pytest
import roadrunner
from crnsimulator import parse_crn_file

import sbml_relu as sr
from sbml_relu.converters.sbml_reader.long_lists import LongLists
from tests.support import DATA, ROOT, XNOR, in_onnxruntime, needs_data, random_onnx

ROWS = [[0, 0], [0, 1], [1, 1], [-2.5, 0.25]]


@pytest.mark.parametrize("level", ["L3V1", "L3V2", "L2V4"])
@pytest.mark.parametrize("law", ["mass-action", "michaelis-menten", "hill"])
@pytest.mark.parametrize("stoichiometry", ["real", "integer", "bimolecular"])
def test_libsbml_has_no_complaint(level, law, stoichiometry, tmp_path):
    path = tmp_path / "m.xml"
    options = {"stoichiometry": stoichiometry, "sbml_level": level, "rate_law": law}
    sr.compile_formulas("max(a, 19/6*b) - 1", "3", output=path, input_range=[(0, 9), (-9, 9)], **options)
    document = libsbml.readSBMLFromFile(str(path))
    document.checkConsistency()
    assert document.getErrorLog().toString() == ""
    assert f"L{document.getLevel()}V{document.getVersion()}" == level
    assert sr.run(path, [1, 6]).outputs[0] == pytest.approx([18, 3])


@pytest.mark.parametrize("random_rates", [False, True])
@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_user_sets_x_and_reads_y(seed, random_rates, tmp_path):
    random_onnx(tmp_path / "n.onnx", seed, sizes=[3, 5, 4, 2])
    summary, random = sr.onnx2sbml(tmp_path / "n.onnx"), np.random.default_rng(seed)
    row = random.standard_normal(3)
    settings = {f"x_{i}": value for i, value in enumerate(row)}
    if random_rates:
        settings |= {f"k_{n}": 10 ** random.uniform(-2, 2) for n in range(summary.reactions)}
    expected = in_onnxruntime(tmp_path / "n.onnx", [row])[0]

    runner = roadrunner.RoadRunner(summary.file)
    for name, value in settings.items():
        runner[name] = value
    runner.reset()
    assert runner.simulate(0, 1e6, 2, ["y_0", "y_1"])[-1] == pytest.approx(expected, abs=1e-4)

    model = basico.load_model(summary.file)
    names = {identifier: name for name, identifier in basico.get_parameters(model=model)["sbml_id"].items()}
    for name, value in settings.items():
        basico.set_parameters(names[name], exact=True, initial_value=value, model=model)
    course = basico.run_time_course(duration=1e6, intervals=10, use_sbml_id=True, model=model)
    assert course[["y_0", "y_1"]].to_numpy()[-1] == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("suffix", [".xml", ".sbml", ".ant", ".crn"])
def test_round_trip_keeps_everything_and_bytes_repeat(suffix, tmp_path):
    interface = sr.Interface(
        ("dose", "größe"), ("low", "high"), "t", ("no", "yes"), (0, 1), notes=("A note.",)
    )
    network = sr.Network.from_layers(
        [[[0.123456, 1], [1, -1]], [[1, -2], [3, 1 / 3]]], [[0.5, 0], [0, -1]], interface
    )
    crn = sr.compile_network(
        network, stoichiometry="bimolecular", input=[1, -2], input_range=[(0, np.inf), (-3, 3)]
    )
    paths = [tmp_path / f"{name}{suffix}" for name in "ab"]
    for path in paths:
        sr.save(crn.with_kinetics(seed=1), path)
    assert paths[0].read_bytes() == paths[1].read_bytes()
    loaded = sr.load(paths[0])
    assert (loaded.interface, loaded.bits, loaded.stored_input.tolist()) == (crn.interface, 16, [1, -2])
    assert loaded.rates == pytest.approx(crn.with_kinetics(seed=1).rates)
    assert sr.run(loaded, [[2, 1], [0, -3]]).outputs == pytest.approx(sr.run(crn, [[2, 1], [0, -3]]).outputs)


SCREEN = sr.Interface(
    ("dose (mg)", "größe"),
    ("low", "high"),
    "screen",
    ("no", "yes"),
    (0, 1),
    ((0.0, np.inf), (-3.0, 3.0)),
    ("A note.",),
)


def screen(rows):
    hidden = np.maximum(np.array(rows) @ [[0.125, 1], [1, -1]] + [0.5, 0], 0)
    return hidden @ [[1, 3], [-2, 1]] + [0, -1]


@pytest.mark.parametrize("suffix", [".xml", ".ant", ".crn"])
def test_format_version_1_still_opens(suffix):
    crn = sr.load(ROOT / "tests" / "format_1" / f"xnor{suffix}")
    assert (crn.interface.inputs, crn.interface.outputs) == (("x[0]", "x[1]"), ("xnor",))
    assert sr.run(crn, ROWS).outputs.ravel().tolist() == [1, 0, 1, 5.5]


@pytest.mark.parametrize(
    "path",
    sorted((ROOT / "tests").glob("format_*/screen*")),
    ids=lambda path: f"{path.parent.name}/{path.name}",
)
def test_every_written_format_opens_whole(path, tmp_path):
    rows = [[2, 1], [0, -3], [7, -1]]
    if path.suffix == ".onnx":
        crn = sr.compile_network(sr.read_onnx(path), input=[1, -2])
    else:
        crn = sr.load(path)
        assert crn.rates == pytest.approx(2.5)
        assert (crn.interface.notes, crn.bits) == (SCREEN.notes, None)
    second = path.parent.name == "format_2"
    encodings = {
        "input_encodings": (sr.Encoding(2), sr.Encoding(1, -3)),
        "output_encodings": (sr.Encoding(1, 1),) * 2,
    }
    assert replace(crn.interface, title="screen", notes=SCREEN.notes) == replace(
        SCREEN, **encodings if second else {}
    )
    assert str(crn.unit) == ("10 nM" if second and path.suffix != ".onnx" else "None")
    assert crn.stored_input.tolist() == [1, -2]
    results = sr.run(crn, rows)
    assert results.outputs == pytest.approx(screen(rows))
    assert results.classes == tuple(np.array(["no", "yes"])[screen(rows).argmax(axis=1)])


def test_newer_format_is_refused(tmp_path):
    text = (ROOT / "tests" / "format_1" / "xnor.crn").read_text()
    (tmp_path / "m.crn").write_text(text.replace('"format": 1', '"format": 99'))
    with pytest.raises(sr.InputError, match="Upgrade"):
        sr.load(tmp_path / "m.crn")


@pytest.mark.parametrize("suffix", [".xml", ".ant", ".crn"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252", "gzip"])
def test_any_encoding_line_ends_and_path(suffix, encoding, tmp_path):
    sr.compile_formulas("max(größe, b)", output=tmp_path / f"m{suffix}")
    text = (tmp_path / f"m{suffix}").read_text(encoding="utf-8").replace("\n", "\r\n")
    path = tmp_path / f"ein Mödell #1 (50%){suffix.upper()}"
    path.write_bytes(gzip.compress(text.encode()) if encoding == "gzip" else text.encode(encoding))
    results = sr.run(path, [1, 2])
    assert (results.interface.inputs, results.outputs.tolist()) == (("größe", "b"), [[2]])


def test_crnsimulator_parses_what_we_write(tmp_path):
    summary = sr.onnx2sbml(XNOR, tmp_path / "m.crn", stoichiometry="bimolecular", input=[1, 1e-7], seed=3)
    reactions, species = parse_crn_file(str(summary.file))
    crn = summary.crn
    assert {name: amount for name, (_, amount) in species.items()} == dict(
        zip(crn.species, crn.initial, strict=True)
    )
    for sides, matrix in ((0, crn.reactants), (1, crn.products)):
        assert [
            [r[sides].count(name) for name in crn.species] for r in reactions
        ] == matrix.toarray().tolist()
    assert [float(r[2][0]) for r in reactions] == crn.rates.tolist()


def test_crn_text_as_others_write_it():
    crn = sr.parse_crn("# note\nA + 2B -> C [0.5]; C <=> D [kf = 2, kr = 3e-1]\n-> A\nB @constant 2\nA @ i 1")
    assert [crn.equation(r) for r in range(4)] == ["A + 2 B -> 2 B + C", "C -> D", "D -> C", "-> A"]
    assert (crn.rates.tolist(), crn.initial.tolist()) == ([0.5, 2, 0.3, 1], [1, 2, 0, 0])
    assert sr.parse_crn("A <=> B [kf = 1, kr = 0]").reactions == ("r_0",)
    with pytest.raises(sr.InputError, match="Line 2"):
        sr.parse_crn("A -> B\nA -> 0.5 B")


def test_crn_text_refuses_fractions(tmp_path):
    with pytest.raises(sr.InputError, match='stoichiometry="integer"'):
        sr.onnx2sbml(XNOR, tmp_path / "m.crn")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("suffix", [".xml", ".ant"])
def test_reserved_words_as_species(suffix, tmp_path):
    crn = sr.parse_crn("time + max -> 2 E1 + cell; E1 -> k_0 + gene + x_0 + pi").with_ports(
        ["time", "max"], ["gene"]
    )
    sr.save(crn, tmp_path / f"m{suffix}")
    for model in (crn, tmp_path / f"m{suffix}"):
        assert sr.run(model, [2, 3], "roadrunner").outputs[0] == pytest.approx([4])


def test_a_foreign_model_is_saved_whole(tmp_path):
    (tmp_path / "a.ant").write_text("A => B; k*A/(1 + A); k = 2; A = 1; at time > 3: A = 5")
    sr.save(sr.load(tmp_path / "a.ant"), tmp_path / "b.xml", sbml_level="L2V4")
    sr.save(sr.load(tmp_path / "b.xml"), tmp_path / "c.ant")
    assert sr.simulate(tmp_path / "c.ant").outputs[0, -1] == pytest.approx([0, 5.985], abs=0.01)
    with pytest.raises(sr.InputError, match="would be lost"):
        sr.save(sr.load(tmp_path / "c.ant"), tmp_path / "d.crn")


def test_xnor_example_is_what_its_script_makes(tmp_path):
    subprocess.run([sys.executable, XNOR.with_name("make_xnor.py"), tmp_path / "x.onnx"], check=True)
    assert (
        in_onnxruntime(tmp_path / "x.onnx", ROWS).tolist()
        == in_onnxruntime(XNOR, ROWS).tolist()
        == [[1], [0], [1], [5.5]]
    )


def _convertible():
    lines = (DATA / "onnx" / "index.tsv").read_text().splitlines() if DATA.is_dir() else []
    return [line.split("\t")[0] for line in lines if line.split("\t")[1].startswith("convert")]


@needs_data
@pytest.mark.slow
@pytest.mark.parametrize("name", _convertible())
def test_public_networks_through_the_written_file(name, tmp_path):
    summary = sr.onnx2sbml(DATA / "onnx" / name, tmp_path / "m.xml")
    result = sr.verify(DATA / "onnx" / name, summary.file)
    assert (result.proof, result.rows_agree) == ("equal", True)


@pytest.mark.parametrize(
    "edit",
    [
        lambda text: text,
        lambda text: text.replace('species="y_1_pos"', 'species="y_0_pos"'),
        lambda text: text.replace('species="y_1_pos"', 'species="unknown"'),
        lambda text: text.replace("<listOfProducts>", "<!-- <listOfProducts>", 1).replace(
            "</listOfProducts>", "</listOfProducts> -->", 1
        ),
        lambda text: text.replace("</listOfReactions>", "<surprise/></listOfReactions>"),
    ],
)
def test_long_product_lists_read_as_libsbml_reads_them(edit, tmp_path):
    random_onnx(tmp_path / "n.onnx", 1, sizes=[3, 8, 2])
    text = edit(Path(sr.onnx2sbml(tmp_path / "n.onnx").file).read_text())
    (tmp_path / "short_cut.xml").write_text(text)
    (tmp_path / "libsbml.xml").write_text(text.replace("<speciesReference ", "<speciesReference  "))
    ours, theirs = sr.load(tmp_path / "short_cut.xml"), sr.load(tmp_path / "libsbml.xml")
    assert LongLists(text).text != text
    assert (ours.products != theirs.products).nnz == 0
    assert (ours.caveats, ours.source) == (theirs.caveats, text)
