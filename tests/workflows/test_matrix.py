"""Every model through every format and engine: the course of its own file in roadrunner, or a refusal."""

import re
import zipfile

import antimony as libantimony
import basico
import numpy as np
import pytest

import sbml_relu as sr
from tests.support import DATA, antimony, in_onnxruntime, needs_data, random_onnx

END = 3.7
SUITE = DATA / "sbml" / "testsuite"
FORMATS = [
    (".xml", "L3V1"),
    (".xml", "L3V2"),
    (".xml", "L2V4"),
    (".ant", None),
    (".cps", None),
    (".omex", None),
    (".crn", None),
]
NAMES_THE_CAUSE = re.compile(
    "would drop or misread|would be lost|cannot carry|cannot be simulated|no species|holds (whole|mass "
    "action)|cannot "
    "hold the species id"
)


def in_roadrunner(sbml, species):
    # The fast way to compile, which is why the text does not go to RoadRunner directly.
    from sbml_relu.simulation.engines.roadrunner import load

    runner = load(sbml, editable=True)
    runner.integrator.relative_tolerance, runner.integrator.absolute_tolerance = 1e-9, 1e-20
    return np.array(runner.simulate(0, END, 2, [f"[{name}]" for name in species]))


def in_its_own_tool(path, species):
    """The first and the last state of a written file. Only .crn has no tool to hand."""
    if path.suffix == ".cps":
        model = basico.load_model(str(path))
        settings = {"problem": {"Use Values": False}}
        basico.run_time_course(duration=END, intervals=1, settings=settings, model=model)
        table = basico.get_species(model=model).set_index("sbml_id").loc[list(species)]
        basico.remove_datamodel(model)
        return table[["initial_concentration", "concentration"]].to_numpy().T
    if path.suffix == ".ant":
        libantimony.clearPreviousLoads()
        assert libantimony.loadAntimonyFile(str(path)) >= 0
        return in_roadrunner(libantimony.getSBMLString(libantimony.getMainModuleName()), species)
    if path.suffix == ".omex":
        return in_roadrunner(zipfile.ZipFile(path).read("model.xml").decode(), species)
    if path.suffix == ".crn":
        return sr.simulate(path, duration=END).states[0][[0, -1]][:, list(map(sr.load(path).index, species))]
    return in_roadrunner(path.read_text(encoding="utf-8"), species)


def outcomes(file, folder, formats=FORMATS):
    """For each format and engine, "carried", or the refusal. Anything else fails."""
    crn, found = sr.load(file), {}
    try:
        expected = in_roadrunner(crn.source, crn.species) if crn.species else None
    except (sr.InputError, RuntimeError):
        expected = None  # roadrunner itself refuses the original, so only the verdicts can be compared.

    def carried(name, course):
        if expected is not None:
            assert course() == pytest.approx(expected, rel=1e-4, abs=1e-6 * np.abs(expected).max()), (
                file.name,
                name,
            )
        found[name] = "carried"

    for suffix, level in formats:
        path = folder / f"written{suffix}"
        try:
            sr.convert(crn, path, sbml_level=level)
        except sr.InputError as error:
            found[level or suffix] = str(error)
            continue
        back = sr.load(path)
        assert set(back.species) == set(crn.species), (file.name, suffix)
        assert sr.check(back).rate_independent == sr.check(crn).rate_independent, (file.name, suffix, level)
        carried(level or suffix, lambda path=path: in_its_own_tool(path, crn.species))
    for engine in ("roadrunner", "copasi"):
        try:
            states = sr.simulate(crn, engine=engine, duration=END).states[0]
        except sr.InputError as error:
            found[engine] = str(error)
            continue
        assert expected is not None, (file.name, engine)
        carried(engine, lambda states=states: states[[0, -1]])
    if sr.check(crn).rate_independent == "proved":
        ends = [sr.run(crn, crn.stored_input, engine).outputs for engine in ("exact", "roadrunner")]
        assert ends[0] == pytest.approx(ends[1], abs=1e-5 * np.abs(ends[0]).max())
    for name, outcome in found.items():
        assert outcome == "carried" or NAMES_THE_CAUSE.search(outcome), (file.name, name, outcome)
    return found


@needs_data
@pytest.mark.slow
@pytest.mark.parametrize("case", sorted(path.name for path in SUITE.glob("[0-9]*")))
def test_the_sbml_test_suite(case, tmp_path):
    for file in sorted((SUITE / case).glob("*-sbml-*.xml")):
        found = outcomes(file, tmp_path)
        assert "carried" in found.values()
        if case in ("00001", "00003"):
            assert {found[name] for name in found if name != ".crn"} == {"carried"}


def sbml(level, species="", model="", product='stoichiometry="1"/>', fast="false"):
    """A + B -> C, with a place for each construct."""
    head, constant = {
        2: ('level2/version4" level="2" version="4"', ""),
        3: ('level3/version1/core" level="3" version="1"', ' constant="true"'),
    }[level]
    flags = 'hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false" compartment="c"'
    return f"""<sbml xmlns="http://www.sbml.org/sbml/{head}><model id="m">
<listOfCompartments><compartment id="c" size="1" spatialDimensions="3" constant="true"/>
</listOfCompartments><listOfSpecies>
<species id="A" initialConcentration="3" {flags}/><species id="B" initialConcentration="5" {flags}/>
<species id="C" initialConcentration="0" {flags} {species}/></listOfSpecies>
<listOfParameters><parameter id="three" value="3" constant="true"/></listOfParameters>{model}
<listOfReactions><reaction id="J" reversible="false" fast="{fast}"><listOfReactants>
<speciesReference species="A" stoichiometry="1"{constant}/>
<speciesReference species="B" stoichiometry="1"{constant}/>
</listOfReactants><listOfProducts><speciesReference species="C"{constant} {product}</listOfProducts>
<kineticLaw>{math("<apply><times/><ci>A</ci><ci>B</ci></apply>")}</kineticLaw>
</reaction></listOfReactions></model></sbml>"""


def math(content):
    return f'<math xmlns="http://www.w3.org/1998/Math/MathML">{content}</math>'


THREE = math("<ci>three</ci>")


@pytest.mark.parametrize(
    ("text", "cause", "refusing"),
    [
        (sbml(3, species='conversionFactor="three"'), "conversion factor", {"L2V4", ".cps", "copasi"}),
        (
            sbml(2, product=f"><stoichiometryMath>{THREE}</stoichiometryMath></speciesReference>"),
            "stoichiometryMath",
            {".cps", "copasi"},
        ),
        (
            sbml(
                3,
                product='id="n"/>',
                model=f'<listOfInitialAssignments><initialAssignment symbol="n">{THREE}'
                "</initialAssignment></listOfInitialAssignments>",
            ),
            "coefficient that a formula sets",
            {"L2V4", ".cps", "copasi"},
        ),
        (
            sbml(3, fast="true"),
            "a fast reaction (at J)",
            {"L3V2", ".ant", ".cps", ".omex", "copasi", "roadrunner"},
        ),
        (sbml(3, species='name="the &quot;C&quot;"'), "quote", {".ant"}),
        (
            sbml(3, product='stoichiometry="0.123456789012"/>').replace('initialConcentration="0" ', ""),
            "no refusal",
            set(),
        ),
    ],
    ids=["factor", "math", "assigned", "fast", "quote", "digits and a species without a value"],
)
def test_a_construct_is_carried_or_refused_by_name(text, cause, refusing, tmp_path):
    (tmp_path / "m.xml").write_text(text)
    found = outcomes(tmp_path / "m.xml", tmp_path)
    assert {name for name, outcome in found.items() if cause in outcome and name != ".crn"} == refusing
    assert {found[name] for name in found.keys() - refusing - {".crn"}} == {"carried"}


def test_roadrunner_refuses_the_fraction_that_it_would_misread(tmp_path):
    fraction = math('<cn type="rational">3<sep/>2</cn>')
    (tmp_path / "m.xml").write_text(
        sbml(2, product=f"><stoichiometryMath>{fraction}</stoichiometryMath></speciesReference>")
    )
    with pytest.raises(sr.InputError, match="rational number"):
        sr.simulate(tmp_path / "m.xml", duration=END)
    sr.convert(tmp_path / "m.xml", tmp_path / "newer.xml", sbml_level="L3V1")
    assert sr.run(tmp_path / "newer.xml", [3, 5, 0], "roadrunner").outputs[0] == pytest.approx(
        [0, 2, 4.5], abs=1e-6
    )


def test_a_level_1_denominator(tmp_path):
    (
        tmp_path / "m.xml"
    ).write_text("""<sbml xmlns="http://www.sbml.org/sbml/level1" level="1" version="2"><model name="m">
<listOfCompartments><compartment name="c"/></listOfCompartments><listOfSpecies>
<species name="A" compartment="c" initialAmount="3"/><species name="B" compartment="c" initialAmount="0"/>
</listOfSpecies><listOfReactions><reaction name="J" reversible="false">
<listOfReactants><speciesReference species="A"/></listOfReactants>
<listOfProducts><speciesReference species="B" stoichiometry="3" denominator="2"/></listOfProducts>
<kineticLaw formula="2 * A"/></reaction></listOfReactions></model></sbml>""")
    assert "denominator" in outcomes(tmp_path / "m.xml", tmp_path)["copasi"]
    assert sr.simulate(tmp_path / "m.xml", runs=2).outputs[:, -1, 1] == pytest.approx([4.5, 4.5])
    assert sr.run(tmp_path / "m.xml", [3, 0]).outputs.tolist() == [[0, 4.5]]


@pytest.mark.parametrize("engine", ["roadrunner", "copasi", "gillespie"])
def test_no_engine_invents_a_rate_constant(engine, tmp_path):
    with pytest.raises(sr.InputError, match=r"cannot be simulated.*\bk\b") as refusal:
        sr.run(antimony(tmp_path, "A + B => C; k*A*B | A = 1; B = 2"), [1, 2, 0], engine)
    assert "copasi" not in str(refusal.value)


@pytest.mark.parametrize("size", [1e-15, 1, 1e6])
def test_gillespie_counts_per_unit_of_concentration(size, tmp_path):
    text = f"compartment c = {size} | species A in c = 3, B in c = 5, C in c = 0 | A + B => 2 C; c*A*B"
    assert sr.run(antimony(tmp_path, text), [3, 5, 0], "gillespie", molecules=100).outputs[
        0
    ] == pytest.approx([0, 2, 6])
    with pytest.raises(sr.InputError, match="less than half a molecule"):
        sr.run(antimony(tmp_path, text), [3e-9, 5e-9, 0], "gillespie")


def test_gillespie_takes_a_law_that_counts_molecules(tmp_path):
    model = antimony(tmp_path, "2 A => C; k*A*(A - 1)/2 | k = 1; A = 11; C = 0")
    assert sr.run(model, [11, 0], "gillespie").outputs.tolist() == [[1, 5]]


@pytest.mark.parametrize("engine", ["roadrunner", "copasi"])
@pytest.mark.slow
def test_events_that_never_end_are_given_up(engine, tmp_path):
    with pytest.raises(sr.NotSettledError, match="stopped"):
        sr.run(antimony(tmp_path, "A => B; A | A = 1; B = 0 | at 1 after A < 0.1: A = 1"), [1, 0], engine)


@pytest.mark.parametrize("suffix", [".xml", ".ant", ".cps", ".omex"])
def test_float_weights_keep_their_digits(suffix, tmp_path):
    """Raw measurements sit on a large baseline, so the answer is in the last digits of the weights."""
    random = np.random.default_rng(0)
    first, row = random.standard_normal((4, 3)), 1e5 + random.standard_normal(3)
    network = sr.Network.from_layers(
        [first, random.standard_normal((2, 4))], [-first.sum(axis=1) * 1e5, [0, 0]]
    )
    sr.write_onnx(network, tmp_path / "n.onnx")
    file = sr.onnx2sbml(tmp_path / "n.onnx", tmp_path / f"m{suffix}").file
    assert sr.verify(tmp_path / "n.onnx", file).proof == "equal"
    assert sr.run(file, np.float32(row)).outputs == pytest.approx(
        in_onnxruntime(tmp_path / "n.onnx", [row]), abs=1e-6
    )


def test_a_compiled_float_network(tmp_path):
    random_onnx(tmp_path / "n.onnx", 1, sizes=[3, 5, 4, 2])
    sr.onnx2sbml(tmp_path / "n.onnx", tmp_path / "m.xml", input=[0.5, -1, 0.25])
    found = outcomes(tmp_path / "m.xml", tmp_path)
    assert [name for name, outcome in found.items() if outcome != "carried"] == [".crn"]


@pytest.mark.parametrize("suffix", [".xml", ".ant", ".cps", ".omex", ".crn"])
def test_names_come_back_as_they_were(suffix, tmp_path):
    names = ('5" tube', "a\\b\\", "R&amp;D &#38; &lt;", " two  spaces ", "same", "same", "k_0", "\t")
    interface = sr.Interface(names[:6], names[6:], names[2], notes=(names[2],))
    crn = sr.compile_network(sr.Network.from_layers([np.ones((2, 6))], [[0, 1]], interface))
    sr.save(crn, tmp_path / f"m{suffix}")
    assert sr.load(tmp_path / f"m{suffix}").interface == interface
    assert sr.convert(tmp_path / f"m{suffix}", tmp_path / "again.xml", sbml_level="L2V4")
    assert sr.load(tmp_path / "again.xml").interface == interface


def test_ids_in_the_sedml_are_unique(tmp_path):
    sr.save(
        sr.parse_crn("plot + course -> plot_curve + course_variable + time; plot @i 1; course @i 2"),
        tmp_path / "m.omex",
    )
    ids = re.findall(r' id="(\w+)"', zipfile.ZipFile(tmp_path / "m.omex").read("simulation.sedml").decode())
    assert len(set(ids)) == len(ids) > 30


def test_prefixes_and_units_on_numbers_survive(tmp_path):
    annotation = '<model id="m"><annotation><dc:title>A title</dc:title></annotation>'
    text = (
        sbml(3)
        .replace('<model id="m">', annotation)
        .replace("<sbml ", '<sbml xmlns:dc="http://purl.org/dc/elements/1.1/" ')
    )
    half = '<cn xmlns:sbml="http://www.sbml.org/sbml/level3/version1/core" sbml:units="dimensionless">2</cn>'
    (tmp_path / "m.xml").write_text(text.replace("<ci>B</ci>", f"<ci>B</ci>{half}"))
    assert set(outcomes(tmp_path / "m.xml", tmp_path).values()) == {"carried"}
