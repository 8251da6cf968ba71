"""The commands and code in the manual run, and print what it says."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import sbml_relu as sr
from sbml_relu.core.finding import SEVERITIES
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^(<!-- not run: .*? -->\n)?```(\w*)\n(.*?)^```", re.DOTALL | re.MULTILINE)


def blocks(page, language):
    return [
        code
        for skipped, kind, code in BLOCK.findall(page.read_text("utf-8"))
        if kind == language and not skipped
    ]


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if blocks(page, "sh") + blocks(page, "python")],
    ids=lambda page: page.name,
)
def test_page_runs(page, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    environment = os.environ | {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "MPLBACKEND": "agg",
    }
    printed = ""
    if page.name == "README.md":
        sr.onnx2sbml(tmp_path / "examples" / "iris.onnx")  # As its installing command does.
    for language, program in (("sh", ["bash", "-ec"]), ("python", [sys.executable, "-c"])):
        command = [*program, "\n".join(blocks(page, language))]
        result = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert result.returncode == 0, result.stderr
        printed += result.stdout
    assert set("".join(blocks(page, "text")).splitlines()) <= set(printed.splitlines()), printed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


def test_every_code_is_listed():
    listed = re.findall(
        r"^\| `(\S+)` \| (error|warning|info)", (ROOT / "docs/validators.md").read_text("utf-8"), re.M
    )
    assert dict(listed) == SEVERITIES
