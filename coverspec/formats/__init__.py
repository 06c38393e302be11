"""Reads the files that people in this field have, and turns each into a workload."""

from coverspec.formats.loaded import Loaded
from coverspec.formats.options import Format, ReadOptions
from coverspec.formats.read import read_workload

__all__ = ["Format", "Loaded", "ReadOptions", "read_workload"]
