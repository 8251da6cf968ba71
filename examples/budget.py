"""Tell the irises apart with a CRN that a lab could build, and compare it with a compiled ternary network."""

import pandas
from steps import HERE, options

import sbml_relu as sr

settings = options(__doc__)
flowers, model = pandas.read_csv(HERE / "iris.csv"), settings.folder / "iris_budget.xml"

ternary = sr.compile_network(sr.read_onnx(HERE / "iris.onnx"))
print(f"The ternary network, with {ternary.products.sum():.0f} product molecules:")
print(sr.tolerance(ternary, flowers, "species"), end="\n\n")

trained = sr.train(
    flowers, "species", budget=30, output=model, epochs=settings.epochs, seed=settings.seed, progress=True
)
crn = sr.load(model)
print(f"Trained to a budget:\n{trained}", *map(crn.equation, range(len(crn.reactions))), sep="\n", end="\n\n")

found = sr.tolerance(model, flowers, "species", plot=settings.folder / "iris_budget.png")
tubes = found.rows * found.trials
print(f"{found}\n\nWith errors, it classifies {found.accuracy * tubes:.0f} of {tubes} tubes right.")
