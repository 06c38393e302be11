"""A witness as a pytest file. It uses the command line alone, so it outlasts our internals."""

from collections.abc import Sequence
from string import Template

HEADER = '"""A regression test exported by coverspec.'

_TEST = Template(
    HEADER
    + ''' It passes once the subject keeps every rule here."""

import subprocess
import sys
from pathlib import Path

$story

# How the subject is chosen, and the folder that it is found from.
SUBJECT = $flags
FOLDER = Path(__file__).resolve().parent / $folder

WITNESS = r"""
$witness"""


def test_the_witness_breaks_no_rule(tmp_path):
    witness = tmp_path / "witness.json"
    witness.write_text(WITNESS)
    command = [sys.executable, "-P", "-m", "coverspec", "replay", str(witness), *SUBJECT]
    replay = subprocess.run(command, cwd=FOLDER, capture_output=True, text=True, errors="replace")
    assert replay.returncode == 0, replay.stdout + replay.stderr
'''
)


def pytest_text(witness: str, story: Sequence[str], flags: Sequence[str], folder: str) -> str:
    """`witness` is JSON, which never has three quotes in a row. `story` has printable lines."""
    return _TEST.substitute(
        story="\n".join(f"# {line}" for line in story),
        flags=repr(list(flags)),
        folder=repr(folder),
        witness=witness,
    )
