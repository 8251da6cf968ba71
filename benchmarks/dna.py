"""Strands and hours of DNA circuits, and the cost of designing them at 1x and 10x."""

import itertools
import tempfile
import time
from pathlib import Path

import numpy as np
from scipy import sparse

import sbml_relu as sr
from benchmarks.common import process, row

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
SHAPES = {"width": ([2000, 640, 10], [20_000, 6400, 10]), "depth": ([200] * 5 + [10], [200] * 41 + [10])}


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
            lines.append(
                f"{' + '.join(left)} -> {' + '.join(following[k] for k in random.integers(len(following), size=3))}"
            )
    lines += [f"{name} @i {random.random():.3f}" for layer in layers[1:] for name in layer]
    return (
        sr.parse_crn("\n".join(lines)).with_ports(layers[0], layers[-1]).with_input(random.random(sizes[0]))
    )
