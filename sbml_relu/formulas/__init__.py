"""Piecewise-linear formulas, as Python objects and as text."""
