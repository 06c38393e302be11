"""The public benchmark files, which the repository does not carry."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
DATA = Path(os.environ.get("COVERSPEC_DATA", ROOT.parent / "shared" / "data"))


def benchmark_file(name):
    path = DATA / name
    if not path.exists():
        pytest.skip(f"the public benchmark file {name} is absent; COVERSPEC_DATA names its folder")
    return path
