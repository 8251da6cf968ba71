"""`run` on 100,000 MNIST rows of CSV beside `numpy.loadtxt` of the same file, both as whole processes."""

import tempfile
from pathlib import Path

import numpy as np

import sbml_relu as sr
from benchmarks.common import DATA, MNIST, process, row

ROWS = 100_000


def main(repeats: int = 3) -> None:
    row("table", "size", "`run`", "memory", "`numpy.loadtxt`", "ratio")
    pixels = np.load(DATA / "datasets" / "mnist14.npz")["test_x"].reshape(10_000, -1)
    centred = pixels / 1020 - (pixels / 1020).mean(axis=0)
    ids = [f"x_{i}" for i in range(pixels.shape[1])]
    six_digits = lines(centred, "%.6g")
    plain = "delimiter=',', skiprows=1"
    tables = {
        "6 digits": ([",".join(ids), *six_digits], plain),
        "19 digits, as `numpy.savetxt` writes": ([",".join(ids), *lines(centred, "%.18e")], plain),
        "whole numbers": ([",".join(ids), *lines(pixels, "%d")], plain),
        "6 digits, quoted names, semicolons, BOM, CRLF": (
            [
                "\ufeff" + ";".join(["sample", *ids]) + "\r",
                *(f'"image {n}";{line.replace(",", ";")}\r' for n, line in enumerate(six_digits)),
            ],
            f"delimiter=';', skiprows=1, usecols=range(1, {len(ids) + 1})",
        ),
    }
    with tempfile.TemporaryDirectory() as name:
        model, table, answers = (str(Path(name) / file) for file in ("m.xml", "rows.csv", "answers.csv"))
        sr.onnx2sbml(MNIST, model)
        running = f"from sbml_relu.cli import main; main({['run', model, '--inputs', table, '-o', answers]})"
        for kind, ((header, *body), settings) in tables.items():
            with Path(table).open("w", encoding="utf-8", newline="") as stream:
                stream.writelines(line + "\n" for line in [header, *body * (ROWS // len(body))])
            loading = f"import numpy; numpy.loadtxt({table!r}, {settings})"
            pairs = [(process(running), process(loading)) for _ in range(repeats)]
            (ours, megabytes), (theirs, _) = map(min, zip(*pairs, strict=True))
            size = f"{Path(table).stat().st_size / 1e6:.0f} MB"
            row(
                kind, size, f"{ours:.1f} s", f"{megabytes:.0f} MB", f"{theirs:.1f} s", f"{ours / theirs:.1f}x"
            )


def lines(values: np.ndarray, style: str) -> list[str]:
    pattern = ",".join([style] * values.shape[1])
    return [pattern % tuple(sample) for sample in values.tolist()]
