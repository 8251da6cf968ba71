"""Antimony to SBML and back, through libAntimony.

It runs in a process of its own: it keeps global state that Tellurium shares, and bad text can crash it.
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

from sbml_relu.converters.sbml_reader.document import staged_sbml
from sbml_relu.converters.sbml_reader.other_files import FORMATS, refuse_rows
from sbml_relu.converters.sbml_reader.sources import Sources, is_xml
from sbml_relu.errors import InputError
from sbml_relu.support import limits

_TRANSLATE = """
import sys, antimony
load, get = (getattr(antimony, name) for name in sys.argv[1:3])
failed = load("0") < 0
try:
    result = antimony.getLastError() if failed else get(antimony.getMainModuleName())
except UnicodeDecodeError as error:  # It quotes the first byte of a character that it does not know.
    failed, result = True, error.object.decode(errors="replace")
open("result", "w", encoding="utf-8").write(result or "")
sys.exit(3 if failed or not result else 0)
"""
_COMMENT = r"/\*.*?(?:\*/|\Z)"
# Notes, strings, comments, numbers and ids are taken whole, as libAntimony takes them.
_TOKENS = re.compile(
    rf'```.*?```|"(?:[^"\\\n]|\\.)*+"|(?://|#)[^\n]*|{_COMMENT}|\d+(?:[eE]\d+)?|'
    rf'(?P<import>import\b(?:(?>[ \t]|\\\n|{_COMMENT})*+"(?P<file>[^"\n]*)")?)|\w+',
    re.DOTALL | re.ASCII,
)
_SECONDS, _SECONDS_PER_MEGABYTE = 20, 120


def antimony_to_sbml(sources: Sources) -> str:
    with tempfile.TemporaryDirectory() as folder:
        try:
            _stage(sources, sources.main, Path(folder), {})
            return _translate(Path(folder), "loadAntimonyFile", "getSBMLString", sources.main)
        except InputError:
            refuse_rows(sources.main, sources.text(sources.main))
            raise


def sbml_to_antimony(text: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "0").write_text(text, encoding="utf-8")
        try:
            return _translate(Path(folder), "loadSBMLFile", "getAntimonyString", "The model")
        except InputError as error:
            cause = " ".join(str(error).rpartition("Antimony: ")[2].split())[:300]
            raise InputError(f"Antimony cannot carry the model ({cause}). Write .xml instead.") from error


def _stage(sources: Sources, name: str, folder: Path, staged: dict[str, str]) -> str:
    """Copy a file and its imports into the folder, under plain names, so that nothing else is ever read."""
    if name in staged:
        return staged[name]
    staged[name] = str(len(staged))

    def redirected(token: re.Match[str]) -> str:
        if not token["import"]:
            return token[0]
        if token["file"] is None:
            raise InputError(
                f'{name} has an import without a file name. Write: import "other.ant". '
                "If it is meant as an id, rename it, as Antimony reserves the word."
            )
        return f'import "{_stage(sources, sources.resolve(token["file"], name), folder, staged)}"'

    text = sources.text(name)
    if is_xml(text):
        text = staged_sbml(sources, name).text
    elif "\0" in text:
        raise InputError(f"{name} holds binary data, and is no reaction model. Give one of {FORMATS}.")
    elif len(staged) > limits.NESTING:
        raise InputError(f"{sources.main} imports more than {limits.NESTING} files. Join some of them.")
    else:
        text = _TOKENS.sub(redirected, text.replace("\xa0", " ")) + "\n"
    (folder / staged[name]).write_text(text, encoding="utf-8", errors="replace")
    return staged[name]


def _translate(folder: Path, load: str, get: str, name: str) -> str:
    seconds = _SECONDS + _SECONDS_PER_MEGABYTE * sum(file.stat().st_size for file in folder.iterdir()) / 1e6
    command = [sys.executable, "-c", _TRANSLATE, load, get]
    try:
        status = subprocess.run(
            command, cwd=folder, capture_output=True, timeout=seconds, check=False
        ).returncode
    except subprocess.TimeoutExpired as error:
        raise InputError(
            f"libAntimony did not read {name} within {seconds:.0f} s. Use SBML for it."
        ) from error
    result = (folder / "result").read_text(encoding="utf-8") if status in (0, 3) else "libAntimony crashed"
    if status:
        cause = result.replace("in file '0', ", "").strip()[:500]
        raise InputError(
            f"{name} is neither SBML nor valid Antimony: {cause} Correct it, or give another file."
        )
    return result
