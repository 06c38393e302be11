"""The three uses of coverspec: python examples/demo.py

It exits with 0 only if all three behave as told, and writes only to a temporary folder.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
MOST_LINES = 50
THEOREM = "theorem-1-prompt"  # Theorem 1, with the lengths of intervals rounded


class Forgetful:
    """Drops an element's set when the element leaves, though others may need it."""

    def __init__(self, instance):
        self.owner = {}

    def insert(self, element, sets):
        held = [s for s in sets if s in self.owner.values()]
        self.owner[element] = (held or sets)[0]
        return [] if held else [sets[0]], []

    def delete(self, element):
        return [], [self.owner.pop(element)]


def show(title, folder, code, *arguments):
    """Run one command, and return its JSON if it ended with this exit code."""
    print(f"\n== {title}\n$ coverspec {' '.join(arguments)}", flush=True)
    result = Path(folder, f"{arguments[0]}.json")
    command = [
        sys.executable,
        "-B",
        "-X",
        "utf8",
        "-m",
        "coverspec",
        *arguments,
        "--json",
        result.name,
    ]
    ran = subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, encoding="utf-8")
    lines = ran.stdout.splitlines()
    print("\n".join(lines if len(lines) <= MOST_LINES else [*lines[:12], "...", *lines[-8:]]))
    expect(ran.returncode == code, f"the exit code was {ran.returncode}, not {code}")
    return json.loads(result.read_text(encoding="utf-8"))


def expect(condition, complaint):
    if not condition:
        sys.exit(f"The demo failed: {complaint}.")


def main():
    with tempfile.TemporaryDirectory() as folder:
        stream, buggy = str(HERE / "service-desk.jsonl"), f"{HERE / 'demo.py'}:Forgetful"
        show("1. A checked run of the paper's algorithm", folder, 0, "check", stream)
        flags = "--impl", buggy, "--seed", "1", "--witness", "bug.json"
        show("2. A bug, found and shrunk", folder, 1, "fuzz", *flags)
        witness = json.loads(Path(folder, "bug.json").read_text(encoding="utf-8"))
        expect(len(witness["updates"]) == 3, "the bug was not shrunk to three updates")
        audit = show("3. One theorem, audited", folder, 0, "audit", THEOREM)
        verdicts = [claim["verdict"] for claim in audit["claims"] if claim["id"] == THEOREM]
        expect(verdicts == ["proved"], "the theorem was not proved")
    print("\nAll three behaved as they should.")


if __name__ == "__main__":
    main()
