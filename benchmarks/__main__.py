"""Measure every figure that the docs give: `python -m benchmarks [SUITE...]`."""

import importlib
import sys

from benchmarks.common import DATA

SUITES = ("speed", "tables", "checking", "scaling", "chemistry", "census", "training", "budget", "dna")

if not DATA.is_dir():
    sys.exit(f"The benchmarks need the outside data in {DATA}.")
if unknown := set(sys.argv[1:]).difference(SUITES):
    sys.exit(f"There is no suite {min(unknown)}. Choose from {', '.join(SUITES)}.")
for name in sys.argv[1:] or SUITES:
    print(f"\n## {name}\n")
    importlib.import_module(f"benchmarks.{name}").main()
