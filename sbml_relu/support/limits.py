"""Sizes past which an input is refused, before the memory or the time is spent."""

from sbml_relu.errors import InputError

PRODUCT_ENTRIES = 5_000_000
TENSOR_ELEMENTS = 50_000_000
GRAPH_NODES = 100_000
FILE_BYTES = 1 << 30
# Compressed files may expand to FILE_BYTES, but past this size by no more than this ratio.
FREELY_EXPANDED_BYTES = 64 << 20
EXPANSION_RATIO = 200
TRAINED_WEIGHTS = 2_500_000
NESTING = 100
FORMULA_CHARACTERS = 100_000
XML_NESTING = 1000
CHAIN_LENGTH = 4096
CHAINED_WEIGHTS = 4_000_000
# Of a reaction whose rate constant has real units, or that counts molecules.
REACTION_ORDER = 24
SIMULATED_TIME = 1e60
INTEGRATOR_STEPS = 100_000
# Reaction events of one stochastic run, times 100 more than the number of reactions.
STOCHASTIC_WORK = 10_000_000_000


def require_entries(found: int, max_entries: int, remedy: str = "use a smaller or sparser network") -> None:
    """Refuse a CRN that needs `found` product entries or more."""
    if found > max_entries:
        raise InputError(
            f"The CRN would have at least {found:,} product entries, and the limit is {max_entries:,}. "
            f"Either {remedy}, or raise the limit with --max-entries "
            "(a simulator needs 2 kB of memory or more for each entry)."
        )
