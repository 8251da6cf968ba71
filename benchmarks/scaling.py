"""Time and memory at 1x and 10x in width, depth and rows."""

import tempfile
from pathlib import Path

import numpy as np

import sbml_relu as sr
from benchmarks.common import MNIST, conversion, dense_onnx, process, row

SHAPES = {
    "width": ([784, 100, 10], [784, 1000, 10]),
    "depth": ([100] * 8 + [10], [100] * 71 + [10]),
}


def _growth(name: str, command: str, sizes: list[int], costs: list[tuple[float, float]]) -> None:
    (short, small), (long, large) = costs
    cells = (
        f"{short:.1f} to {long:.1f} s ({long / short:.1f}x)",
        f"{small:.0f} to {large:.0f} MB ({large / small:.1f}x)",
    )
    row(name, command, f"{sizes[1] / sizes[0]:.1f}x", *cells)


def main() -> None:
    row("10x in", "command", "file size", "time", "memory")
    with tempfile.TemporaryDirectory() as folder:
        for name, shapes in SHAPES.items():
            paths = [dense_onnx(Path(folder, f"{n}.onnx"), shape) for n, shape in enumerate(shapes)]
            costs = [conversion(path) for path in paths]
            files = [path.with_suffix(".xml") for path in paths]
            sizes = [file.stat().st_size for file in files]
            _growth(name, "`onnx2sbml`", sizes, costs)
            _growth(
                name,
                "`check`",
                sizes,
                [process(f"import sbml_relu; sbml_relu.check({str(file)!r})") for file in files],
            )
            target = str(Path(folder, "converted.xml"))
            code = "import sbml_relu; sbml_relu.convert({!r}, {!r}, unit='10nM', plain=True)"
            _growth(name, "`convert`", sizes, [process(code.format(str(file), target)) for file in files])
        model, table = sr.onnx2sbml(MNIST, Path(folder, "mnist.xml")).file, Path(folder, "rows.csv")
        arguments = ["run", model, "--inputs", str(table), "-o", str(Path(folder, "out.csv"))]
        sizes, costs = [], []
        for count in (10_000, 100_000):
            np.savetxt(table, np.random.default_rng(0).random((count, 196)), "%.4f", ",")
            sizes.append(table.stat().st_size)
            costs.append(process(f"from sbml_relu.cli import main; main({arguments})"))
        _growth("rows", "`run`", sizes, costs)
