"""Tables as people save them: CSV in its many dialects, .xlsx, .npy and pandas DataFrames."""

from sbml_relu.tables.reader import LabelledRows, TableSource, read_labelled_rows, read_rows
from sbml_relu.tables.writer import write_csv

__all__ = ["LabelledRows", "TableSource", "read_labelled_rows", "read_rows", "write_csv"]
