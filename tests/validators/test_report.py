"""The text of `check`, and the command on many files."""

import json
import re

import pytest

import sbml_relu as sr
from tests.support import ROOT, command


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("A -> 2 B", "r_0 (A -> 2 B) has a coefficient other than 1"),
        ("X -> Y; A + B + C -> D", "r_1 (A + B + C -> D) has neither one reactant nor two"),
        ("X -> Y; A -> B; A -> C", "A is competed for"),
        ("X -> Y; A + E -> B + E", "E leads back to itself"),
    ],
)
def test_every_verdict_has_its_meaning_and_every_no_its_reason(text, reason):
    lines = str(sr.check(sr.parse_crn(text), outputs=["B"])).splitlines()
    assert lines[-1].lstrip().startswith("CheLU (") and lines[-1].endswith(f"no: {reason}")
    assert not [line for line in lines if re.fullmatch(r"\s*\S+\s+(yes|no|proved)", line)]


def test_workers_keep_the_order_the_messages_and_the_exit_status(tmp_path, capsys):
    files = [tmp_path / f"{n}.crn" for n in range(70)]
    for n, file in enumerate(files):
        file.write_text("\n".join(f"A{n % 2 * step} -> B{step}" for step in range(1 + n * 37 % 50)))
    files[5:5] = [tmp_path / "absent.xml", ROOT / "examples" / "iris.csv"]
    alone, shared = (command(capsys, "sbml-relu", "check", *files, "--json", "--jobs", n) for n in (1, 2))
    assert alone == shared
    status, printed, errors = shared
    assert [json.loads(line)["file"] for line in printed.splitlines()] == list(map(str, files))
    assert (status, "`sbml-relu train`" in errors) == (2, True)
