"""The public API explains itself, and its examples run."""

import dataclasses
import doctest
import inspect
import re
import shutil

import pytest

import sbml_relu as sr
from sbml_relu import errors
from tests.support import ROOT, XNOR, command


def members(name, thing):
    if inspect.ismodule(thing):
        for member in thing.__all__:
            yield from members(f"{name}.{member}", getattr(thing, member))
        return
    yield name, thing
    if inspect.isclass(thing):
        fields = (
            {field.name for field in dataclasses.fields(thing)} if dataclasses.is_dataclass(thing) else set()
        )
        yield from (
            (f"{name}.{own}", getattr(thing, own))
            for own in vars(thing)
            if own[0] != "_" and own not in fields
        )


PUBLIC = dict(members("sbml_relu", sr))
MAIN = "onnx2sbml compile_network convert run simulate check verify train tolerance dna load save read_onnx"


@pytest.mark.parametrize("name", PUBLIC)
def test_every_parameter_is_explained(name):
    thing = PUBLIC[name]
    text = inspect.getdoc(thing)
    assert text
    if dataclasses.is_dataclass(thing):
        wanted = {field.name for field in dataclasses.fields(thing) if field.name[0] != "_"}
    elif inspect.isroutine(thing) and callable(thing):
        parameters = inspect.signature(thing).parameters.values()
        assert all(parameter.kind != parameter.VAR_KEYWORD for parameter in parameters)
        wanted = {parameter.name for parameter in parameters} - {"self"}
    else:
        return
    entries = re.findall(r"^([*\w, ]+?)(?: : .*)?\n {4}\S", text, re.MULTILINE)
    assert wanted <= {word for entry in entries for word in re.findall(r"\w+", entry)}


@pytest.mark.parametrize(
    "name",
    sorted(
        {f"sbml_relu.{own}" for own in MAIN.split()}
        | {name for name, thing in PUBLIC.items() if ">>>" in (inspect.getdoc(thing) or "")}
    ),
)
def test_examples_run(name, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(inspect.getdoc(PUBLIC[name]), {}, name, None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example)
    assert (failed, attempted > 1) == (0, True)


def test_the_reference_lists_every_name():
    listed = re.findall(
        r"^::: sbml_relu\.(\S+)", (ROOT / "docs" / "reference.md").read_text("utf-8"), re.MULTILINE
    )
    assert sorted(listed) == sorted(sr.__all__)


def test_an_error_speaks_the_language_of_its_reader(tmp_path, capsys):
    with pytest.raises(sr.InputError) as refusal:
        sr.onnx2sbml(XNOR, tmp_path / "m.crn", max_products=1)
    assert "Give `max_products` 2 or more" in str(refusal.value)
    assert (
        "Give --max-products 2 or more"
        in command(capsys, "onnx2sbml", XNOR, "-o", tmp_path / "m.xml", "--max-products", 1)[2]
    )
    message = "See `sbml-relu simulate --duration` on a--b.xml or --x.csv, or use --engine copasi."
    assert (
        errors.worded(message)
        == 'See `sbml_relu.simulate` with `duration` on a--b.xml or --x.csv, or use `engine="copasi"`.'
    )
