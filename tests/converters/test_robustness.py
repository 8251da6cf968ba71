"""Damaged and oversized models give a result or a clear error, and nothing outside their folder is read."""

import bz2
import contextlib
import gzip
import os
import random
import re
import subprocess
import sys
import zipfile

import numpy as np
import pytest

import sbml_relu as sr
from tests.support import ROOT, random_onnx

SAMPLES = ROOT / "tests" / "format_1"
ODD = [
    "",
    "0",
    "-1",
    "1e999",
    "nan",
    "1e-320",
    "x_0",
    "y_0",
    "cell",
    "M_0",
    "time",
    "(",
    '"',
    "<",
    "é",
    "\0",
    "9" * 30,
    "true",
    "null",
]
COMP = """<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1"
 comp:required="true"
 xmlns:comp="http://www.sbml.org/sbml/level3/version1/comp/version1"><model id="top">{}</model>{}</sbml>"""


def submodels(name, count=1):
    parts = "".join(f'<comp:submodel comp:id="s{n}" comp:modelRef="{name}"/>' for n in range(count))
    return f"<comp:listOfSubmodels>{parts}</comp:listOfSubmodels>"


def mutated(text, seed):
    chance = random.Random(seed)
    pieces = re.findall(r"[\w.]+|\s+|.", text) if seed % 3 else text.splitlines(keepends=True) or [""]
    for _ in range(chance.randint(1, 3)):
        words = [n for n, piece in enumerate(pieces) if piece.strip()] or [0]
        pieces[chance.choice(words)] = chance.choice([chance.choice(ODD), chance.choice(pieces), ""])
    return "".join(pieces)


def outcomes_of_mutants(suffix, seeds, folder):
    text, path, outcomes = (SAMPLES / f"xnor{suffix}").read_text(), folder / f"m{suffix}", set()
    for seed in seeds:
        path.write_text(mutated(text, seed), encoding="utf-8")
        try:
            crn = sr.load(path)
        except sr.InputError:
            outcomes.add("refused")
            continue
        outcomes.add(sr.check(crn).rate_independent)
        with contextlib.suppress(sr.SbmlReluError):
            assert np.isfinite(sr.run(crn, crn.stored_input).outputs).all()
            sr.lift(crn)
    return outcomes


@pytest.mark.parametrize(
    ("suffix", "count"),
    [
        (".xml", 400),
        (".crn", 400),
        (".ant", 40),
        *(pytest.param(*more, marks=pytest.mark.slow) for more in [(".xml", 4000), (".ant", 400)]),
    ],
)
def test_mutated_models(suffix, count, tmp_path):
    assert outcomes_of_mutants(suffix, range(count), tmp_path) == {"refused", "proved", "not_proved"}


def test_mutated_formulas():
    """A mutant that compiles computes what Python makes of the same text."""
    compiled, seeds = 0, range(1, 900, 3)
    for seed in seeds:
        text = mutated("min(max(a, 19/6*b), c - 5/7) + abs(a)/3", seed)
        try:
            crn = sr.compile_formulas(text, stoichiometry="bimolecular").crn
        except sr.InputError:
            continue
        compiled += 1
        rows = np.random.default_rng(seed).normal(0, 10, (20, len(crn.interface.inputs)))
        expected = [eval(text, dict(zip(crn.interface.inputs, row, strict=True))) for row in rows]
        assert sr.run(crn, rows).outputs[:, 0] == pytest.approx(expected, abs=1e-9), text
    assert 10 <= compiled < len(seeds)


@pytest.mark.parametrize(
    "reference", ["../other.xml", "{folder}/other.xml", "file://{folder}/other.xml", "link.xml"]
)
@pytest.mark.parametrize("suffix", [".xml", ".ant"])
def test_nothing_outside_the_folder_is_read(reference, suffix, tmp_path):
    (tmp_path / "in").mkdir()
    for folder in (tmp_path, tmp_path / "in"):
        sr.save(sr.parse_crn("A -> B"), folder / "other.xml")
    (tmp_path / "in" / "link.xml").symlink_to(tmp_path / "other.xml")

    def referring(source):
        external = f'<comp:externalModelDefinition comp:id="e" comp:source="{source}"/>'
        listed = f"<comp:listOfExternalModelDefinitions>{external}</comp:listOfExternalModelDefinitions>"
        text = (
            COMP.format(submodels("e"), listed)
            if suffix == ".xml"
            else f'import "{source}"\nmodel top()\ns: crn()\nend'
        )
        (path := tmp_path / "in" / f"m{suffix}").write_text(text)
        return path

    assert sr.check(referring("other.xml")).n_reactions == 1
    with pytest.raises(sr.InputError, match="outside its folder"):
        sr.load(referring(reference.format(folder=tmp_path)))


def test_archive_paths_stay_in_the_archive(tmp_path):
    sr.save(sr.parse_crn("A -> B"), tmp_path / "other.xml")
    with zipfile.ZipFile(tmp_path / "m.omex", "w") as archive:
        archive.writestr(
            "manifest.xml", '<omexManifest><content location="other.xml" format="x/sbml"/></omexManifest>'
        )
    with pytest.raises(sr.InputError, match=r"lacks other\.xml"):
        sr.load(tmp_path / "m.omex")


def _definitions(bodies):
    listed = "".join(
        f'<comp:modelDefinition id="d{n}">{body}</comp:modelDefinition>' for n, body in enumerate(bodies)
    )
    return COMP.format(
        submodels("d0"), f"<comp:listOfModelDefinitions>{listed}</comp:listOfModelDefinitions>"
    )


HOSTILE = {
    "XML entities": '<!DOCTYPE sbml [<!ENTITY e SYSTEM "other.xml">]><sbml>&e;</sbml>',
    "nests 100,001 elements": "<sbml>" + "<apply>" * 100_000,
    "expand to": _definitions([*(submodels(f"d{n + 1}", 10) for n in range(9)), ""]),
    "contain themselves": _definitions([submodels("d0")]),
    "Antimony|deep": "A => B; " + "(" * 50_000 + "A" + ")" * 50_000,
}


@pytest.mark.parametrize("cause", HOSTILE)
def test_hostile_structure(cause, tmp_path):
    (tmp_path / "m.xml").write_text(HOSTILE[cause])
    with pytest.raises(sr.InputError, match=cause):
        sr.load(tmp_path / "m.xml")


def _oversized(kind, folder):
    if kind == "network":
        random_onnx(folder / "n.onnx", 1, sizes=[4096, 4096, 10])
        return f"onnx2sbml(['{folder}/n.onnx'])"
    if kind == "gzip":
        (folder / "m").write_bytes(gzip.compress(b" " * (1 << 24)) * 256)
    elif kind == "bzip2":
        (folder / "m").write_bytes(bz2.compress(b" " * (1 << 22)) * 1024)
    else:
        with (
            zipfile.ZipFile(folder / "m", "w", zipfile.ZIP_DEFLATED) as archive,
            archive.open("manifest.xml", "w") as stream,
        ):
            stream.writelines([b" " * (1 << 24)] * 12)
    return f"main(['check', '{folder}/m'])"


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on memory")
@pytest.mark.parametrize("kind", ["network", "gzip", "bzip2", "archive"])
def test_oversized_input_is_refused_under_a_memory_cap(kind, tmp_path):
    code = "import resource; resource.setrlimit(resource.RLIMIT_AS, (3 << 29,) * 2)\n"
    code += "from sbml_relu import cli; cli."
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    result = subprocess.run(
        [sys.executable, "-c", code + _oversized(kind, tmp_path)],
        capture_output=True,
        text=True,
        env=environment,
        check=False,
    )
    assert result.returncode == 2
    assert re.search(r"\d{3},\d{3}.*the limit is", result.stderr), result.stderr
