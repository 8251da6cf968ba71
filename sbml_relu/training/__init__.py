"""Small CRNs and ternary networks, from tables of measurements or from a teacher."""

from sbml_relu.training.scores import TrainingResult
from sbml_relu.training.trainer import train

__all__ = ["TrainingResult", "train"]
