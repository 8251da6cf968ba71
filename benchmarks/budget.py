"""CRNs trained to a budget. `python -m benchmarks.budget TASK:BUDGET:SEED...` repeats single runs."""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas
from sklearn import datasets

import sbml_relu as sr
from benchmarks.common import DATA, MNIST, row

ROOT = Path(__file__).resolve().parent.parent
# For each task, the number of seeds at each budget.
RUNS = {
    "mnist": {125: 1, 200: 2, 230: 3, 240: 3, 250: 5, 500: 2, 2000: 2},
    "virus": {80: 5},
    "iris": {30: 5},
    "wine": {40: 1},
    "breast_cancer": {40: 1},
    "digits": {400: 1},
    "diabetes": {40: 1},
    "godot_sb3_flyby": {40: 1},
    "godot_airhockey": {400: 1},
}
PAPER = "the paper's network"


def digits(part: str) -> pandas.DataFrame:
    stored = np.load(DATA / "datasets" / "mnist14.npz")
    pixels = stored[f"{part}_x"].reshape(-1, 196)
    return pandas.DataFrame(pixels).add_prefix("x_").assign(target=stored[f"{part}_y"])


def task(name: str) -> tuple[dict, pandas.DataFrame | None]:
    """What `train` is given, and the test rows. Without any, the rows that it holds out are the test."""
    if name == "mnist":
        return {"data": digits("train"), "target": "target"}, digits("test")
    if name == "virus":
        training, test = (
            pandas.read_csv(DATA / "datasets" / f"virus_{part}.csv") for part in ("train", "test")
        )
        return {"data": training, "target": training.columns[-1], "rescale": True}, test
    if name == "iris":
        flowers = pandas.read_csv(ROOT / "examples" / "iris.csv")
        return {"data": flowers, "target": "species"}, flowers
    if name.startswith("godot"):
        return {
            "teacher": DATA / "onnx" / f"{name}.onnx",
            "input_range": (-1, 1),
            "task": "classification",
        }, None
    table = getattr(datasets, f"load_{name}")(
        as_frame=True, **({"scaled": False} if name == "diabetes" else {})
    )
    return {"data": table.frame, "target": "target", "rescale": True, "holdout": 0.3}, None


def trial(name: str, budget: int, seed: int) -> tuple[int, float, float]:
    """The product molecules, and the score without and with the default errors."""
    given, test = task(name)
    with tempfile.TemporaryDirectory() as folder:
        model, began = Path(folder) / "model.xml", time.process_time()
        result = sr.train(**given, budget=budget, seed=seed, output=model)
        seconds = time.process_time() - began
        scores = result.holdout_score, result.scores_with_errors.get("held-out")
        if test is not None:
            found = sr.tolerance(model, test, given["target"], trials=-(-50_000 // len(test)))
            scores = found.ideal_accuracy, found.accuracy
    shown = [f"{100 * score:.2f} %" if result.crn.interface.classes else f"{score:.3g}" for score in scores]
    row(name, budget, seed, result.product_molecules, result.reactions, *shown, f"{seconds:.0f} s")
    return result.product_molecules, *scores


def papers_point() -> tuple[int, float, float]:
    table = digits("test").astype(float)
    table.iloc[:, :-1] = (table.iloc[:, :-1] - table.iloc[:, :-1].mean()) / 1020
    crn, began = sr.compile_network(sr.read_onnx(MNIST), optimize="paper"), time.process_time()
    found = sr.tolerance(crn, table, "target")
    point = round(crn.products.sum()), found.ideal_accuracy, found.accuracy
    shown = [f"{100 * score:.2f} %" for score in point[1:]]
    row(
        PAPER,
        "",
        "",
        point[0],
        len(crn.reactions),
        *shown,
        f"{time.process_time() - began:.1f} s for tolerance",
    )
    return point


def draw(points: list[tuple[int, float, float]], paper: tuple[int, float, float], path: Path) -> None:
    from sbml_relu.display.style import COLOURS, Picture, saved

    figure = Picture(figsize=(6.6, 3.8), layout="constrained")
    axes = figure.subplots()
    axes.axhline(100 * paper[1], color="0.7", linewidth=0.8, linestyle="--", zorder=0)
    for name, own, colour in (("trained to a budget", points, COLOURS[0]), (PAPER, [paper], COLOURS[1])):
        size, ideal, faulty = np.transpose(own)
        axes.vlines(size, 100 * faulty, 100 * ideal, color=colour, linewidth=0.8)
        axes.plot(size, 100 * ideal, "o", color=colour, markerfacecolor="white", label=f"{name}, no errors")
        axes.plot(size, 100 * faulty, "o", color=colour, markersize=4, label=f"{name}, with errors")
    axes.set(xscale="log", xlabel="product molecules", ylabel="MNIST test digits right (%)")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False, loc="lower left", fontsize=9)
    saved(figure, path)


def main() -> None:
    row("task", "budget", "seed", "molecules", "reactions", "no errors", "with errors", "CPU time")
    points = {
        name: [trial(name, budget, seed) for budget, seeds in runs.items() for seed in range(seeds)]
        for name, runs in RUNS.items()
    }
    draw(points["mnist"], papers_point(), ROOT / "docs" / "images" / "budget.png")


if __name__ == "__main__":
    for run in sys.argv[1:]:
        name, budget, seed = run.split(":")
        trial(name, int(budget), int(seed))
    if not sys.argv[1:]:
        main()
