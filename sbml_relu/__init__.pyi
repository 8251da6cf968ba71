"""The public API. Type checkers read it here, and lazy_loader imports each name on first use."""

from . import modules
from .bench.dna import DnaCircuit, dna
from .bench.tolerance import Tolerance, tolerance
from .compiler.composition import compose
from .compiler.lifting import lift
from .compiler.pipeline import compile_network
from .converters.crn_text import parse_crn
from .converters.loading import load
from .converters.onnx_reader import read_onnx
from .converters.onnx_writer import write_onnx
from .core.crn import CRN
from .core.encoding import Encoding
from .core.finding import Finding
from .core.interface import Approximation, Interface
from .core.network import Network
from .display.graph import draw
from .errors import InputError, NotSettledError, SbmlReluError
from .formulas.expression import Expression, clip, maximum, minimum, relu, variable
from .formulas.parser import formula_network
from .simulation.loaded_models import to_basico, to_roadrunner, to_tellurium
from .simulation.results import Results, run
from .simulation.scoring import Score
from .simulation.simulating import simulate
from .simulation.time_course import TimeCourse
from .training import TrainingResult, train
from .validators.check import Report, check
from .validators.verification import Verification
from .validators.verify import verify
from .workflows.conversion import compile_formulas, onnx2sbml
from .workflows.reconversion import convert, sbml2onnx
from .workflows.saving import save
from .workflows.summary import Summary

__version__: str

__all__ = [
    "CRN",
    "Approximation",
    "DnaCircuit",
    "Encoding",
    "Expression",
    "Finding",
    "InputError",
    "Interface",
    "Network",
    "NotSettledError",
    "Report",
    "Results",
    "SbmlReluError",
    "Score",
    "Summary",
    "TimeCourse",
    "Tolerance",
    "TrainingResult",
    "Verification",
    "check",
    "clip",
    "compile_formulas",
    "compile_network",
    "compose",
    "convert",
    "dna",
    "draw",
    "formula_network",
    "lift",
    "load",
    "maximum",
    "minimum",
    "modules",
    "onnx2sbml",
    "parse_crn",
    "read_onnx",
    "relu",
    "run",
    "save",
    "sbml2onnx",
    "simulate",
    "to_basico",
    "to_roadrunner",
    "to_tellurium",
    "tolerance",
    "train",
    "variable",
    "verify",
    "write_onnx",
]
