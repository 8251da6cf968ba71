"""The values that an option may take. The first is the default."""

OPTIMIZATIONS = ("full", "paper", "none")
STOICHIOMETRIES = ("real", "integer", "bimolecular")
RATE_LAWS = ("mass-action", "michaelis-menten", "hill")
SBML_LEVELS = ("L3V1", "L3V2", "L2V4")
KINETIC_ENGINES = ("roadrunner", "copasi", "gillespie")
ENGINES = ("exact", *KINETIC_ENGINES)
TASKS = ("classification", "regression")
ALL = (*OPTIMIZATIONS, *STOICHIOMETRIES, *RATE_LAWS, *SBML_LEVELS, *ENGINES, *TASKS)
DEFAULT_MOLECULES = 1000
