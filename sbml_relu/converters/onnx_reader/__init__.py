"""Reads an ONNX graph into a Network, by evaluating it on symbols instead of numbers."""

from sbml_relu.converters.onnx_reader.reading import Reading, read_graph, read_onnx

__all__ = ["Reading", "read_graph", "read_onnx"]
