"""A model is read however it is packed, and a file of another kind is called what it is."""

import bz2
import gzip
import zipfile

import libsbml
import numpy as np
import openpyxl
import pytest

import sbml_relu as sr
from tests.support import ROOT, XNOR, command

SAMPLES = ROOT / "tests" / "format_1"
REACTION = "A => B; k*A; k = 1; A = 1\n"


@pytest.mark.parametrize(
    "text",
    [
        "PKA => B; k*PKA; k = 1",
        "BZh9 => B; 2*BZh9",
        f"Ca2import: {REACTION}imports = 1; import_2 = 1; x_import = 1",
        REACTION + r'A is "the \"import\" pool"',
        REACTION + "A notes ```\nimport it\n```  # import\n/* import",
    ],
)
def test_valid_antimony_is_no_archive_and_no_import(text, tmp_path):
    (tmp_path / "m.ant").write_text(text)
    assert len(sr.load(tmp_path / "m.ant").reactions) == 1


def test_an_import_may_have_a_comment_before_its_file(tmp_path):
    (tmp_path / "part.ant").write_text(f"model part()\n{REACTION}end")
    (tmp_path / "m.ant").write_text('import /* ours */ "part.ant"\nmodel top()\np: part()\nend')
    assert len(sr.load(tmp_path / "m.ant").reactions) == 1


def test_a_letter_that_antimony_does_not_know_is_located(tmp_path):
    (tmp_path / "m.ant").write_text(REACTION + "é = 1", encoding="utf-8")
    with pytest.raises(sr.InputError, match="line 2"):
        sr.load(tmp_path / "m.ant")


@pytest.mark.parametrize("packing", [".gz", ".bz2", ".zip"])
def test_what_libsbml_packs_is_read(packing, tmp_path):
    path = tmp_path / f"m.xml{packing}"
    assert libsbml.writeSBMLToFile(libsbml.readSBMLFromFile(str(SAMPLES / "xnor.xml")), str(path))
    assert b"<sbml" not in path.read_bytes()
    assert sr.verify(XNOR, path).equivalent
    path.write_bytes(path.read_bytes()[:-30])
    with pytest.raises(sr.InputError, match="damaged"):
        sr.load(path)


@pytest.mark.parametrize("suffix", [".crn", ".ant"])
def test_text_formats_may_be_packed(suffix, tmp_path):
    data = (SAMPLES / f"xnor{suffix}").read_bytes()
    (tmp_path / f"m{suffix}.bz2").write_bytes(bz2.compress(data))
    with zipfile.ZipFile(tmp_path / "m.zip", "w") as archive:
        archive.writestr(f"m{suffix}", data)
    for name in (f"m{suffix}.bz2", "m.zip"):
        assert len(sr.load(tmp_path / name).reactions) == 11


def test_a_zipped_folder_gives_its_first_model_and_says_so(tmp_path, capsys):
    with zipfile.ZipFile(tmp_path / "m.zip", "w") as archive:
        for name in ("d/", "d/README", "__MACOSX/d/._m.xml"):
            archive.writestr(name, "")
        archive.write(SAMPLES / "xnor.xml", "d/m.xml")
        archive.writestr("d/other.ant", REACTION)
    status, printed, notices = command(capsys, "sbml-relu", "check", tmp_path / "m.zip")
    assert (status, "11 reactions" in printed, "first, d/m.xml" in notices) == (0, True, True)


@pytest.mark.parametrize("name", ["n.onnx", "n.xml", "n.crn", "n.onnx.gz"])
def test_a_network_is_called_one(name, tmp_path):
    (tmp_path / name).write_bytes((gzip.compress if name.endswith(".gz") else bytes)(XNOR.read_bytes()))
    with pytest.raises(sr.InputError, match=r"is an ONNX network.*onnx2sbml.*swapped"):
        sr.check(tmp_path / name)


@pytest.mark.parametrize("name", ["t.csv", "t.txt", "t.xlsx", "t.npy"])
def test_a_table_is_called_one(name, tmp_path):
    (tmp_path / "t.csv").write_text("name,import\nrose,high\n")
    (tmp_path / "t.txt").write_text("a\tb\n1\t2.5\n", encoding="utf-16")
    openpyxl.Workbook().save(tmp_path / "t.xlsx")
    np.save(tmp_path / "t.npy", np.eye(2))
    with pytest.raises(sr.InputError, match=r"is a table.*swapped"):
        sr.check(tmp_path / name)


def test_faulty_antimony_is_not_called_a_table(tmp_path):
    (tmp_path / "m.txt").write_text("A + 2 B => C k*A\nspecies 3")
    with pytest.raises(sr.InputError, match=r"Antimony.*line 1"):
        sr.load(tmp_path / "m.txt")


def test_an_object_of_another_kind_gets_its_remedy():
    with pytest.raises(sr.InputError, match="compile_network"):
        sr.check(sr.read_onnx(XNOR))


ANNOTATION = '<annotation>\n<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"/>\n</annotation>'


def test_notes_and_annotations_change_no_verdict_and_no_line_number(tmp_path):
    sr.save(sr.parse_crn("A -> B; A -> C"), path := tmp_path / "m.xml")
    text = path.read_text().replace("<listOfSpecies>", f"<listOfSpecies>{ANNOTATION}<!-- <notes> -->")
    path.write_text(text := text.replace("</model>", "<!-- </notes> --><listOfEvent/></model>"))
    report, line = sr.check(path), libsbml.readSBMLFromString(text).getError(0).getLine()
    assert (report.n_reactions, f"line {line}:" in report.findings[-1].message) == (2, True)
    assert ANNOTATION in sr.load(path).source
    path.write_text(text.replace("</annotation>", "<open></annotation>"))
    with pytest.raises(sr.InputError, match="cannot be read as SBML"):
        sr.load(path)
