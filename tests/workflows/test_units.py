"""Real units, whole molecules, plain files, scales and offsets, and `convert`."""

import json
from dataclasses import replace

import basico
import libsbml
import libsedml  # noqa: F401  Its import changes the classes that libSBML returns.
import numpy as np
import pytest
import roadrunner

import sbml_relu as sr
from tests.support import ROOT, XNOR, antimony, command, in_onnxruntime, random_onnx

IRIS, FLOWER = ROOT / "examples" / "iris.onnx", [6.7, 3.0, 5.2, 2.3]
SUFFIXES = [".xml", ".ant", ".crn", ".cps", ".omex"]


@pytest.fixture
def encoded(tmp_path):
    """y = 150 + 20 relu(3 relu(a - 1000.1) / 7 - (b + 2.5) * 4 + 1), with whole weights on the rails."""
    interface = sr.Interface(
        ("a", "b"),
        ("y",),
        input_encodings=(sr.Encoding(1 / 7, 1000.1), sr.Encoding(4, -2.5)),
        output_encodings=(sr.Encoding(1 / 20, 150),),
    )
    network = sr.formula_network("150 + 20 * relu(3 * relu(a - 1000.1) / 7 - (b + 2.5) * 4 + 1)")
    sr.write_onnx(replace(network, interface=interface, rational=False), tmp_path / "n.onnx")
    return tmp_path / "n.onnx"


@pytest.mark.parametrize("plain", [False, True])
@pytest.mark.parametrize("unit", [None, "10nM", "1000molecules"])
@pytest.mark.parametrize("suffix", SUFFIXES)
def test_values_stay_the_users_own(suffix, unit, plain, encoded, tmp_path):
    rows = [[1010, -2], [990, -3], [1003.5, 4]]
    summary = sr.onnx2sbml(encoded, tmp_path / f"m{suffix}", input=rows[0], unit=unit, plain=plain)
    assert (summary.whole_coefficients, "x_0_neg" in summary.crn.species) == (True, False)
    crn, counted = sr.load(summary.file), unit == "1000molecules"
    expected = in_onnxruntime(encoded, rows)
    assert crn.stored_input == pytest.approx(rows[0], abs=0.004 if counted else 1e-9)
    assert (crn.unit, crn.interface.inputs) == (summary.crn.unit, ("a", "b"))
    assert sr.run(crn, rows).outputs == pytest.approx(expected, abs=0.1 if counted else 1e-3)
    assert sr.lift(crn)(rows) == pytest.approx(expected, abs=1e-3)
    verdict = sr.verify(encoded, crn)
    assert (verdict.equivalent, verdict.proof) == (True, "bounded" if counted else "equal")


@pytest.mark.parametrize("engine", ["roadrunner", "copasi", "gillespie"])
@pytest.mark.parametrize("unit", ["10nM", "1000molecules"])
def test_every_engine_gives_the_users_values(engine, unit, encoded, tmp_path):
    file = sr.onnx2sbml(encoded, tmp_path / "m.xml", unit=unit).file
    expected = in_onnxruntime(encoded, [[1010, -2]])
    assert sr.run(file, [1010, -2], engine).outputs == pytest.approx(expected, abs=0.1)
    assert sr.simulate(file, [1010, -2], engine).outputs[0, -1] == pytest.approx(expected[0], abs=0.1)


@pytest.mark.parametrize("unit", [None, "10nM", "1000molecules"])
def test_a_user_sets_x_in_roadrunner(unit, encoded, tmp_path):
    runner = roadrunner.RoadRunner(sr.onnx2sbml(encoded, tmp_path / "m.xml", unit=unit).file)
    for row in ([1010, -2], [990, -3]):
        runner["x_0"], runner["x_1"] = row
        runner.reset()
        assert runner.simulate(0, 1e8, 2, ["y_0"])[-1] == pytest.approx(
            in_onnxruntime(encoded, [row])[0], abs=0.1
        )


@pytest.mark.parametrize("name", ["scale_x_0", "offset_x_1", "scale_y_0", "offset_y_0"])
def test_verify_covers_scales_and_offsets(name, encoded, tmp_path):
    text = (tmp_path / sr.onnx2sbml(encoded, tmp_path / "m.ant", unit="10nM").file).read_text()
    assert not sr.verify(
        encoded, antimony(tmp_path, text.replace(f"{name} = ", f"{name} = 0.001 + "))
    ).equivalent


@pytest.mark.parametrize("level", ["L3V1", "L3V2", "L2V4"])
@pytest.mark.parametrize("plain", [False, True])
@pytest.mark.parametrize(
    "options", [{}, {"unit": "10nM"}, {"unit": "5uM", "rate_law": "hill"}, {"unit": "1000molecules"}]
)
def test_libsbml_has_no_complaint(options, plain, level, encoded, tmp_path):
    for source in (encoded, XNOR):
        file = sr.onnx2sbml(
            source, tmp_path / "m.xml", stoichiometry="bimolecular", plain=plain, sbml_level=level, **options
        ).file
        document = libsbml.readSBMLFromFile(file)
        document.checkConsistency()
        assert document.getErrorLog().toString() == ""
        model = document.getModel()
        assert bool(model.getNumRules() + model.getNumInitialAssignments()) != plain
        assert ("<ci> cell </ci>" in libsbml.writeSBMLToString(document)) != (
            plain or "molecules" in str(options)
        )
        assert "sbml:units" not in libsbml.writeSBMLToString(document)


@pytest.mark.parametrize("suffix", [".xml", ".ant", ".cps"])
def test_copasi_sees_nanomolar_and_seconds(suffix, tmp_path):
    model = sr.to_basico(sr.onnx2sbml(IRIS, tmp_path / f"m{suffix}", input=FLOWER, unit="0.01uM").file)
    units = basico.get_model_units(model=model)
    assert (units["quantity_unit"], units["volume_unit"], units["time_unit"]) == ("nmol", "l", "s")
    assert basico.get_species("x_0_pos", exact=True, model=model)[
        "initial_concentration"
    ].item() == pytest.approx(67)


def test_times_are_spoken_in_minutes_and_hours(tmp_path):
    crn = sr.compile_formulas("min(a, b)", input_range=(0, 9), unit="10nM").crn
    assert sorted(set(crn.rates)) == pytest.approx([1e-4, 1e-2])
    course = sr.simulate(crn, [1, 2])
    assert " min" in str(course) and " h" in str(course)
    assert {"1 min", "1 h"} <= {
        text.get_text() for text in course.plot(tmp_path / "p.png").axes[0].get_xticklabels()
    }
    assert sr.simulate(crn, [1, 2], duration="1.5h").times[-1] == 5400
    with pytest.raises(sr.InputError, match="no unit"):
        sr.simulate(sr.parse_crn("A -> B"), duration="2h")


@pytest.mark.parametrize("weights", ["iris", "float"])
def test_stochastic_solvers_run_the_file_as_it_is(weights, tmp_path):
    source, row = (IRIS, FLOWER) if weights == "iris" else (tmp_path / "n.onnx", [0.5, -1, 0.25])
    random_onnx(tmp_path / "n.onnx", 1, sizes=[3, 5, 4, 2])
    options = {"input": row, "unit": "1000molecules", "stoichiometry": "bimolecular", "bits": 10}
    file = sr.onnx2sbml(source, tmp_path / "m.xml", **options).file
    counted, verdict = sr.run(file, row).outputs[0], sr.verify(source, file, [row])
    assert np.abs(counted - in_onnxruntime(source, [row])).max() <= min(0.03, verdict.bound)
    ids = [f"y_{j}" for j in range(len(counted))]

    runner = roadrunner.RoadRunner(file)
    runner.setIntegrator("gillespie")
    runner.integrator.variable_step_size = False
    assert runner.simulate(0, 1e6, 2, ids)[-1] == pytest.approx(counted, abs=1e-9)
    ready = sr.onnx2sbml(source, tmp_path / "m.cps", **options)
    for path, settings in (
        (file, {"duration": 1e6, "intervals": 1, "method": "stochastic"}),
        (ready.file, {}),
    ):
        course = basico.run_time_course(model=basico.load_model(path), **settings)
        assert course.to_numpy()[-1, -len(ids) :] == pytest.approx(counted, abs=1e-9)
    assert sr.verify(source, ready.file).bound == pytest.approx(verdict.bound)


def test_whole_molecules_in_loops_and_with_catalysts():
    crn = sr.parse_crn("2 X -> R + Y; 2 R -> X; 2 E + 3 A -> 2 E + B; 2 D -> D + F").with_unit("1molecule")
    rows = np.random.default_rng(0).integers(0, 40, (12, len(crn.species))) // [1, 1, 1, 14, 1, 1, 1, 1]
    assert sr.run(crn, rows).outputs.tolist() == sr.run(crn, rows, "gillespie").outputs.tolist()


@pytest.mark.parametrize(
    "unit", ["10", "nM", "10nm", "-1nM", "0nM", "1,5uM", "0.5molecules", "1e99M", "ten nM", 10]
)
def test_a_malformed_unit(unit, tmp_path):
    with pytest.raises(sr.InputError, match="unit"):
        sr.onnx2sbml(IRIS, tmp_path / "m.xml", unit=unit)
    assert not list(tmp_path.iterdir())


def test_warnings_of_coarse_counts_and_of_fractions_in_a_plain_file(tmp_path):
    coarse, fine = (
        sr.onnx2sbml(IRIS, tmp_path / "m.xml", input=FLOWER, unit=f"{n} molecules") for n in (1, 10_000)
    )
    assert "changes the class" in coarse.warnings[0]
    assert (fine.warnings, coarse.output_error > 0.5) == ((), True)
    assert "fractional coefficients" in sr.onnx2sbml(XNOR, tmp_path / "m.xml", plain=True).warnings[0]
    with pytest.raises(sr.InputError, match="molecules come whole"):
        sr.onnx2sbml(XNOR, tmp_path / "m.xml", unit="1000molecules")


@pytest.mark.parametrize("suffix", [".xml", ".ant"])
def test_the_file_teaches_its_use(suffix, tmp_path):
    text = (tmp_path / sr.onnx2sbml(XNOR, tmp_path / f"m{suffix}").file).read_text()
    assert "reset()" in text and "steadyState()" in text


def test_convert_goes_round_all_formats_and_units(tmp_path, capsys):
    first = sr.onnx2sbml(IRIS, tmp_path / "0.ant", input_range=(0, 9), seed=1)
    steps = [
        ("1.xml", "--input", ",".join(map(str, FLOWER))),
        ("2.cps", "--unit", "1000molecules"),
        ("3.xml", "--plain", "--sbml-level", "L2V4"),
        ("4.crn", "--unit", "5nM"),
        ("5.omex",),
        ("6.ant", "--plain"),
        ("7.xml", "--unit", "10nM"),
    ]
    source = first.file
    for name, *options in steps:
        assert command(capsys, "sbml-relu", "convert", source, "-o", tmp_path / name, *options)[0] == 0
        source = tmp_path / name
        assert sr.load(source).interface == first.crn.interface
    last = sr.load(source)
    assert last.rates == pytest.approx(first.crn.with_unit("10nM").rates)
    assert sr.verify(IRIS, last).proof == "equal"
    assert roadrunner.RoadRunner(str(source)).simulate(0, 1e9, 2, ["y_2"])[-1, 0] == pytest.approx(
        in_onnxruntime(IRIS, [FLOWER])[0, 2], abs=1e-4
    )


def test_convert_keeps_saturating_laws_and_what_a_user_added(tmp_path):
    first = sr.onnx2sbml(XNOR, tmp_path / "a.xml", rate_law="hill", seed=2)
    sr.convert(first.file, tmp_path / "b.ant")
    assert sr.load(tmp_path / "b.ant").rates == pytest.approx(first.crn.rates)
    edited = antimony(tmp_path, (tmp_path / "b.ant").read_text().replace("\nend", "\ntwice := 2*y_0\nend"))
    sr.convert(edited, tmp_path / "c.xml", input=[1, 1], sbml_level="L2V4")
    assert roadrunner.RoadRunner(str(tmp_path / "c.xml")).simulate(0, 1e9, 2, ["twice"])[
        -1, 0
    ] == pytest.approx(2, abs=1e-3)
    for options in ({"unit": "10nM"}, {"plain": True}):
        with pytest.raises(sr.InputError, match="A rule sets twice"):
            sr.convert(edited, tmp_path / "d.xml", **options)


def test_convert_stores_a_new_start_in_a_model_from_elsewhere(tmp_path):
    model = antimony(
        tmp_path, "compartment c = 2 | species A in c, B in c | A => B; c*A/(1 + A) | A = 1; B = 2*A"
    )
    sr.convert(model, tmp_path / "m.xml", input=[4, 2])
    runner = roadrunner.RoadRunner(str(tmp_path / "m.xml"))
    assert (runner["[A]"], runner["[B]"], runner.getReactionRates()[0]) == pytest.approx((4, 2, 1.6))


@pytest.mark.parametrize(("options", "version"), [({}, 1), ({"unit": "1nM"}, 2), ({"plain": True}, 2)])
def test_only_what_needs_it_is_format_2(options, version, tmp_path):
    text = (tmp_path / sr.onnx2sbml(XNOR, tmp_path / "m.ant", **options).file).read_text()
    assert json.loads(text.splitlines()[0].partition(": ")[2])["format"] == version


def test_simulate_always_shows_its_input(tmp_path, capsys):
    file = sr.onnx2sbml(IRIS, tmp_path / "m.xml").file
    assert "no input was given or stored" in command(capsys, "sbml-relu", "simulate", file)[1]
    (tmp_path / "rows.csv").write_text("name,x_0,x_1,x_2,x_3\nfirst,5,3,1,0\nlast,6.7,3,5.2,2.3\n")
    for row in ("2", "last"):
        status, text, _ = command(
            capsys, "sbml-relu", "simulate", file, "--inputs", tmp_path / "rows.csv", "--row", row
        )
        assert (status, "sepal length = 6.7" in text, "Class: virginica" in text) == (0, True, True)


def test_declared_units_are_never_relabelled(tmp_path):
    model = antimony(
        tmp_path, "unit substance = 1e-6 mole | unit time_unit = 60 second | A => B; k*A | k = 1; A = 2"
    )
    for options in ({"unit": "10nM"}, {"plain": True}):
        with pytest.raises(sr.InputError, match="units of its own"):
            sr.convert(model, tmp_path / "m.xml", **options)

    sr.convert(sr.parse_crn("2 A -> B; A @i 5"), tmp_path / "counted.xml", unit="100molecules")
    sr.convert(tmp_path / "counted.xml", tmp_path / "once.ant", unit="10nM")
    assert sr.convert(tmp_path / "once.ant", tmp_path / "twice.xml", unit="10nM").initial.tolist() == [50, 0]

    text = (tmp_path / sr.onnx2sbml(IRIS, tmp_path / "m.ant", input=FLOWER, unit="10nM").file).read_text()
    minutes = sr.load(antimony(tmp_path, text.replace("time_unit = second", "time_unit = 60 second")))
    assert minutes.unit is None
    assert sr.run(minutes, FLOWER).outputs == pytest.approx(in_onnxruntime(IRIS, [FLOWER]), abs=1e-5)


@pytest.mark.parametrize("suffix", [".xml", ".ant", ".cps", ".omex"])
@pytest.mark.parametrize("addition", ["threshold = 3.5", 'M_0 is "threshold"'])
def test_additions_survive_every_format(addition, suffix, tmp_path):
    text = (tmp_path / sr.onnx2sbml(IRIS, tmp_path / "m.ant").file).read_text()
    sr.convert(antimony(tmp_path, text.replace("\nend", f"\n{addition}\nend")), tmp_path / f"out{suffix}")
    assert "threshold" in sr.load(tmp_path / f"out{suffix}").source
    assert sr.run(tmp_path / f"out{suffix}", FLOWER).classes == ("virginica",)
