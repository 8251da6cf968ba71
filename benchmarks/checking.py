"""`sbml-relu check` on the BioModels beside libSBML, as whole processes."""

import os

from benchmarks.common import DATA, process, row

_REPEATS = 3


def main() -> None:
    files = sorted(map(str, (DATA / "sbml" / "biomodels").iterdir()))
    reading = f"import libsbml\nfor file in {files}: libsbml.readSBMLFromFile(file).getNumErrors()"
    works = {
        "libSBML reads them": reading,
        f"`check` on {len(os.sched_getaffinity(0))} cores": _checking(files),
        "`check --jobs 1`": _checking(["--jobs", "1", *files]),
    }
    # Taking turns spreads any change in the machine's load over all of them.
    rounds = [[process(code)[0] for code in works.values()] for _ in range(_REPEATS)]
    times = [min(column) for column in zip(*rounds, strict=True)]
    row(f"{len(files)} BioModels", "time", "ratio")
    for work, time in zip(works, times, strict=True):
        row(work, f"{time:.1f} s", f"{time / times[0]:.2f}x")
    alone = min(process(_checking(files[:1]))[0] for _ in range(_REPEATS))
    row("`check`, the first alone", f"{alone:.2f} s", "")


def _checking(arguments: list[str]) -> str:
    """Most BioModels compete, so the command must exit with 1."""
    run = f"from sbml_relu.cli import main\ntry: main({['check', *arguments]})\n"
    return run + "except SystemExit as stop: assert stop.code == 1"
