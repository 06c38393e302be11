"""How soon `stress` and `fuzz` find each slip in a local search.

PYTHONPATH=tests python benchmarks/growth.py [--held-out] [--seeds N] [NAME ...]

Each slip runs as a Python program behind --command, and claims a ratio of 3·ln n. The targets are
60 s for `stress`, and 30 s for `fuzz`.
"""

import argparse
import shlex
import sys
import tempfile

from measure import heading, measure, row

from faults import growth

TARGET_SECONDS = {"stress": 60, "fuzz": 30}


def seconds_to_find(command: str, fault: type, seed: int, folder: str) -> float | None:
    program = shlex.join([sys.executable, growth.__file__, fault.__name__])
    limits = "--time", TARGET_SECONDS[command], "--shrink-time", 0
    outputs = "--witness", folder, "--json", "-"
    ran = measure(command, "--command", program, "--seed", seed, *limits, *outputs)
    return ran.seconds if ran.document["verdict"] == "violated" else None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME")
    parser.add_argument("--held-out", action="store_true", help="Only the slips not tuned on.")
    parser.add_argument("--seeds", type=int, default=3, metavar="N")
    given = parser.parse_args()
    faults = growth.HELD_OUT if given.held_out else growth.TUNED + growth.HELD_OUT
    faults = [getattr(growth, name) for name in given.names] or faults
    seeds, misses = range(1, given.seeds + 1), dict.fromkeys(TARGET_SECONDS, 0)
    with tempfile.TemporaryDirectory() as folder:
        heading("Slip", *(f"`{command}`, seconds by seed" for command in TARGET_SECONDS))
        for fault in faults:
            cells = []
            for command in TARGET_SECONDS:
                times = [seconds_to_find(command, fault, seed, folder) for seed in seeds]
                misses[command] += times.count(None)
                cells.append(", ".join("missed" if t is None else f"{t:.0f}" for t in times))
            row(fault.__name__, *cells)
        runs = len(faults) * len(seeds)
        row("Found", *(f"{runs - missed} of {runs}" for missed in misses.values()))
    return any(misses.values())


if __name__ == "__main__":
    sys.exit(main())
