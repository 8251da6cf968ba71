"""Each piece of work beside its baseline, in one run."""

import tempfile
from pathlib import Path

import numpy as np

import sbml_relu as sr
from benchmarks.common import DATA, MNIST, conversion, dense_onnx, process, row, seconds


def main() -> None:
    row("work", "time", "baseline", "its time", "ratio")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        converting(folder)
        file = sr.onnx2sbml(MNIST, folder / "mnist.xml").file
        first_answer(file, folder)
        exact_engine(file)
    helping = process("from sbml_relu.cli import main; main(['--help'])")[0]
    row("`sbml-relu --help`", f"{helping:.2f} s", "", "", "")


def converting(folder: Path) -> None:
    path = dense_onnx(folder / "dense.onnx", [784, 256, 10])
    written = str(path.with_suffix(".xml"))
    read = f"libsbml.readSBMLFromFile({written!r})"
    baseline = f"import onnx, libsbml; libsbml.writeSBMLToFile({read}, {written + '2'!r})"
    ours, megabytes = min(conversion(path) for _ in range(3))
    theirs = min(process(baseline)[0] for _ in range(3))
    work = f"`onnx2sbml`, dense 784-256-10, whole process ({megabytes:.0f} MB)"
    row(
        work,
        f"{ours:.1f} s",
        "libSBML reads the result and writes it",
        f"{theirs:.1f} s",
        f"{ours / theirs:.2f}x",
    )


def first_answer(file: str, folder: Path) -> None:
    answer = f"import sbml_relu; sbml_relu.run({file!r}, [0.1] * 196, 'roadrunner')"
    ours, again = (process(answer, SBML_RELU_CACHE=str(folder / "cache"))[0] for _ in range(2))
    plain = f"import roadrunner; r = roadrunner.RoadRunner({file!r}); "
    plain += "r['x_0'] = 0.1; r.reset(); r.simulate(0, 1e6, 2)"
    theirs = process(plain)[0]
    baseline = "`RoadRunner(file)` at its defaults, one run"
    for work, time in (
        ("first kinetic answer for mnist, whole process", ours),
        ("the same again, from the cache", again),
    ):
        row(work, f"{time:.1f} s", baseline, f"{theirs:.1f} s", f"{theirs / time:.1f}x faster")


def exact_engine(file: str) -> None:
    images = np.load(DATA / "datasets" / "mnist14.npz")["test_x"].reshape(10_000, -1) / 1020
    rows, network, crn = images - images.mean(axis=0), sr.read_onnx(MNIST), sr.load(file)
    hidden, output = (
        network.weights[:, :196].toarray().T.copy(),
        network.output_weights[:, 196:].toarray().T.copy(),
    )
    theirs = seconds(lambda: np.maximum(rows @ hidden + network.bias, 0) @ output + network.output_bias, 20)
    ours = seconds(lambda: sr.run(crn, rows), 20)
    work = "exact engine, 10,000 mnist rows"
    row(
        work,
        f"{ours * 1e3:.1f} ms",
        "the network in NumPy, float64",
        f"{theirs * 1e3:.1f} ms",
        f"{ours / theirs:.1f}x",
    )

    runner, times = sr.to_roadrunner(crn), []
    for values in rows[:20]:
        for index, value in enumerate(values):
            runner[f"x_{index}"] = value
        runner.reset()
        times.append(seconds(lambda: runner.simulate(0, 1e6, 2)))
    each, theirs = ours / len(rows), float(np.mean(times))
    baseline = "roadrunner to time 1e6, model loaded"
    row(
        "the same, per row",
        f"{each * 1e6:.1f} µs",
        baseline,
        f"{theirs * 1e3:.1f} ms",
        f"{theirs / each:,.0f}x faster",
    )
