"""Reads small files for the tests of formats."""

import re
from pathlib import Path

import pytest

from coverspec.formats import Dates, Format, ReadOptions, Sides, Signs, read_workload
from coverspec.spec.errors import InputError
from coverspec.spec.graphs import Problem
from support.data import ROOT

SAMPLES = ROOT / "examples" / "data"
CASES = ROOT / "tests" / "formats" / "cases"


class Read:
    """All that a file says, with its own names."""

    def __init__(self, path, **options):
        with read_workload(str(path), ReadOptions(**options)) as loaded:
            self.workload = workload = loaded.workload
            self.format, self.facts = loaded.format, loaded.facts["input"]
            self.notes, self.warnings = " ".join(loaded.notes), " ".join(loaded.warnings)
            self.updates = list(workload.updates)
            self.named = [self._named(update) for update in self.updates]
            self.costs = {workload.set_name(s): cost for s, cost in enumerate(workload.costs)}
            self.whole = sorted(self.named[: loaded.whole_at])

    def _named(self, update):
        name = self.workload.set_name
        if hasattr(update, "u"):
            return f"{'+' if update.insert else '-'}{name(update.u)} {name(update.v)}"
        element = self.workload.element_name(update.element)
        return f"+{element}: {' '.join(map(name, update.sets))}" if update.sets else f"-{element}"

    @property
    def instance(self):
        workload = self.workload
        return self.format, workload.n, workload.f, list(workload.costs), self.updates


def written(folder: Path, content, name="input"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def refusal(path, **options):
    with pytest.raises(InputError) as raised:
        Read(path, **options)
    return raised.value


def hints(error):
    """The options that an error's message offers, as one dictionary for each choice."""
    kinds = {"format": Format, "problem": Problem, "dates": Dates, "signs": Signs, "sides": Sides}
    kinds["columns"] = lambda text: tuple(text.split(","))
    choices = error.cause.partition("; give ")[2].split(" or ")
    flags = (re.findall(r"--(\w+) (\S+)", choice) for choice in choices if choice)
    return [{name: kinds[name](value) for name, value in choice} for choice in flags]
