"""The verdicts on the curated BioModels."""

from collections import Counter

import sbml_relu as sr
from benchmarks.common import DATA, row


def main() -> None:
    reports = {
        path.name.split(".")[0]: sr.check(path) for path in sorted((DATA / "sbml" / "biomodels").iterdir())
    }
    row("non-competitive", "rate-independent", "models", "with some species proved")
    for verdicts, count in Counter(
        (r.non_competitive, r.rate_independent) for r in reports.values()
    ).most_common():
        alike = [r for r in reports.values() if (r.non_competitive, r.rate_independent) == verdicts]
        row(*verdicts, count, sum(bool(report.proved_species) for report in alike))
    print("Proved:", *(name for name, report in reports.items() if report.rate_independent == "proved"))
    print("With some species proved:", *(name for name, report in reports.items() if report.proved_species))
