"""Tables as people save them: CSV in its many dialects, .xlsx, .npy and pandas DataFrames."""

from sbml_relu.tables.reader import LabelledRows, read_labelled_rows, read_rows, read_samples
from sbml_relu.tables.samples import Samples
from sbml_relu.tables.sources import TableSource
from sbml_relu.tables.writer import require_table_name, save_table, write_csv

__all__ = [
    "LabelledRows",
    "Samples",
    "TableSource",
    "read_labelled_rows",
    "read_rows",
    "read_samples",
    "require_table_name",
    "save_table",
    "write_csv",
]
