"""Strands and hours of DNA circuits, and their cost at 1x and 10x: `python -m benchmarks.dna [MNIST.xml]`."""

import itertools
import os
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas

import sbml_relu as sr
from benchmarks.budget import digits
from benchmarks.common import process, row

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
SHAPES = {"width": ([1000, 320, 10], [10_000, 3200, 10]), "depth": ([200] * 5 + [10], [200] * 50 + [10])}
ROWS = 10_000, 100_000


def sparse_model(sizes: list[int]) -> sr.CRN:
    """Layers of reactions `M + I -> ...`, each of which feeds three rails of the next layer."""
    random = np.random.default_rng(0)
    layers = [[f"x_{i}" for i in range(sizes[0])]]
    layers += [
        [f"{rail}_{n}_{k}" for k in range(size) for rail in "MI"] for n, size in enumerate(sizes[1:-1])
    ]
    layers.append([f"y_{j}" for j in range(sizes[-1])])
    lines = []
    for n, (layer, following) in enumerate(itertools.pairwise(layers)):
        for left in np.reshape(layer, (-1, 2 if n else 1)):
            right = [following[k] for k in random.integers(len(following), size=3)]
            lines.append(f"{' + '.join(left)} -> {' + '.join(right)}")
    lines += [f"{name} @i {random.random():.3f}" for layer in layers[1:] for name in layer]
    return (
        sr.parse_crn("\n".join(lines)).with_ports(layers[0], layers[-1]).with_input(random.random(sizes[0]))
    )


def pictures(part: str) -> pandas.DataFrame:
    """With pixels from 0 to 1, so that a white one is one unit."""
    table = digits(part)
    pixels = table.drop(columns="target")
    return (pixels / pixels.to_numpy().max()).assign(target=table["target"])


def describe(name: str, crn: sr.CRN, table: pandas.DataFrame, simulated: int) -> None:
    """The hours are those of the first `simulated` rows, each from roadrunner's course of the circuit."""
    circuit, rows = sr.dna(crn, inputs=table), table.iloc[:simulated, :-1].to_numpy(float)
    courses = [sr.simulate(circuit.crn, values) for values in rows]
    same = sum(
        own.decision[0] == right for own, right in zip(courses, sr.run(crn, rows).classes, strict=True)
    )
    hours = np.array([(own.decision[1], own.time_to_reach(0.99).max()) for own in courses]).T / 3600
    row(
        name,
        circuit.gates,
        circuit.strands,
        circuit.longest_strand,
        f"{circuit.total_dna / 1000:.3g} µM",
        *(f"{np.median(own):.2g} h ({float(f'{own.max():.2g}'):g})" for own in hours),
        f"{same} of {len(rows)}",
    )


def circuits(mnist: str | None) -> None:
    row(
        "model",
        "gates",
        "strands",
        "longest",
        "total DNA",
        "decision (slowest)",
        "99 % (slowest)",
        "same class",
    )
    flowers, network = pandas.read_csv(EXAMPLES / "iris.csv"), sr.read_onnx(EXAMPLES / "iris.onnx")
    describe("iris.onnx", sr.compile_network(network), flowers, 150)
    describe("short strands", sr.compile_network(network, input_range=(0, 8), max_products=3), flowers, 150)
    describe("iris, budget 30", sr.train(flowers, "species", budget=30).crn, flowers, 150)
    crn = sr.load(mnist) if mnist else sr.train(pictures("train"), "target", budget=500).crn
    describe("MNIST, budget 500", crn, pictures("test"), 50)


def cost(model: Path, *options: object) -> tuple[int, float, float]:
    """The bytes read, and the CPU seconds and peak megabytes of the whole command."""
    files = [f"-o{model.with_name('circuit')}{suffix}" for suffix in (".pil", ".csv", ".xml")]
    began = os.times().children_user
    arguments = ["dna", str(model), *files, *map(str, options)]
    _, memory = process(f"from sbml_relu.cli import main; main({arguments})")
    return (options[-1] if options else model).stat().st_size, os.times().children_user - began, memory


def growth(name: str, costs: list[tuple[int, float, float]]) -> None:
    (size, short, small), (larger, long, large) = costs
    seconds = f"{short:.1f} to {long:.1f} s ({long / short:.1f}x)"
    row(name, f"{larger / size:.1f}x", seconds, f"{small:.0f} to {large:.0f} MB ({large / small:.1f}x)")


def scaling() -> None:
    row("10x in", "file size", "CPU time", "memory")
    with tempfile.TemporaryDirectory() as folder:
        model, table = Path(folder, "model.xml"), Path(folder, "rows.npy")
        for name, shapes in SHAPES.items():
            costs = []
            for shape in shapes:
                sr.save(sparse_model(shape), model)
                costs.append(cost(model))
            growth(name, costs)
        sr.save(sparse_model([200, 64, 10]), model)
        costs = []
        for count in ROWS:
            np.save(table, np.random.default_rng(0).random((count, 200)))
            costs.append(cost(model, "--inputs", table))
        growth("rows", costs)


def main(mnist: str | None = None) -> None:
    """`mnist` is a model trained already, which saves minutes."""
    circuits(mnist)
    print()
    scaling()


if __name__ == "__main__":
    main(*sys.argv[1:])
