"""How many updates and cases `fuzz` plays in a CPU second, and how much memory it takes.

python benchmarks/fuzzing.py [--time SECONDS] [--against FOLDER] [class | program | check ...]

The subject is first fit, as a Python class and as a C++ program, with a ratio bound that it keeps.
`check` times that command on the program. The CPU time is that of all processes, with start-up.
--against runs the `coverspec` in another checkout.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from random import Random

from measure import heading, row

ROOT = Path(__file__).parents[1]
CHECKED_UPDATES, SETS, LIVE = 100_000, 1000, 1000


def run(words: list[object], folder: str, checkout: str) -> tuple[dict, float, int]:
    """The command's JSON, its CPU seconds and its peak in MB."""
    command = [sys.executable, "-m", "coverspec", *map(str, words), "--json", "out.json"]
    environment = {**os.environ, "PYTHONPATH": checkout}
    child = subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.DEVNULL)
    usage = os.wait4(child.pid, 0)[2]
    document = json.loads(Path(folder, "out.json").read_text())
    assert document["verdict"] == "holds", document
    return document, usage.ru_utime + usage.ru_stime, usage.ru_maxrss >> 10


def write_stream(path: Path) -> None:
    rng, live, lines = Random(1), [], [f"# {CHECKED_UPDATES} {LIVE} {SETS} 3"]
    for step in range(CHECKED_UPDATES):
        if len(live) == LIVE:
            lines.append(f"1 {live.pop(rng.randrange(LIVE))}")
        else:
            live.append(step)
            lines.append(f"0 {step} {' '.join(map(str, rng.sample(range(1, SETS + 1), 3)))}")
    path.write_text("\n".join(lines))


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("names", nargs="*", default=["class", "program", "check"])
    parser.add_argument("--time", type=float, default=30)
    parser.add_argument("--against", type=os.path.abspath, default=str(ROOT), metavar="FOLDER")
    options = parser.parse_args()
    fuzz = ["fuzz", "--seed", 1, "--time", options.time, "--max-ratio", "n*C*m"]
    commands = {
        "class": [*fuzz, "--impl", f"{ROOT}/examples/first_fit.py:FirstFit"],
        "program": [*fuzz, "--command", "./first_fit"],
        "check": ["check", "stream.hgr", "--command", "./first_fit"],
    }
    heading("Run", "Updates a second", "With every rule", "Cases a second", "MB")
    with tempfile.TemporaryDirectory() as folder:
        source = ROOT / "examples" / "first_fit.cpp"
        subprocess.run(["c++", "-O2", "-o", "first_fit", source], cwd=folder, check=True)
        write_stream(Path(folder, "stream.hgr"))
        for name in options.names:
            found, seconds, megabytes = run(commands[name], folder, options.against)
            played = found.get("total_updates", found["updates"])
            if "cases" not in found:  # Earlier releases counted the updates of patterns apart.
                played += found.get("reached", {}).get("pattern_updates", 0)
            counts = played, found["updates"], found.get("cases", found.get("examples", 0))
            row(name, *(f"{count / seconds:,.0f}" for count in counts), megabytes)


if __name__ == "__main__":
    main()
