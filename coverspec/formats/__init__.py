"""Reads the files that people in this field have, and turns each into a workload."""

from coverspec.formats.logs.log_writer import LogWriter
from coverspec.formats.options import Dates, Format, ReadOptions, Sides, Signs
from coverspec.formats.read import Loaded, read_workload
from coverspec.formats.streams.element_stream import element_key

__all__ = [
    "Dates",
    "Format",
    "Loaded",
    "LogWriter",
    "ReadOptions",
    "Sides",
    "Signs",
    "element_key",
    "read_workload",
]
