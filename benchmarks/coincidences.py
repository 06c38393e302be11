"""How soon `search` finds faults that need a coincidence among the costs, and whether `fuzz` does.

PYTHONPATH=tests python benchmarks/coincidences.py [--sound] [NAME ...]

Times are CPU seconds. The targets are each fault within 30 s, and with --sound no alarm, and 20
paths a second on each of the faults' sound parents.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile

from measure import heading, row
from planted import COMMAND, ROOT

from faults.coincidences import FAULTS, SOUND
from faults.slips.first import witnesses

_LEAST_PATHS_A_SECOND = 20


def run(command: str, impl: str, seconds: float) -> tuple[dict, float]:
    """The JSON of one run, and its CPU seconds."""
    words = [command, "--impl", impl, "--seed", "1", "--time", str(seconds), "--json", "-"]
    with tempfile.TemporaryDirectory() as folder:
        ran = subprocess.run(
            [sys.executable, "-c", COMMAND, *words, "--shrink-time", "0"],
            cwd=folder,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(map(str, (ROOT, ROOT / "tests")))},
            capture_output=True,
            text=True,
        )
    assert ran.stdout, ran.stderr
    return json.loads(ran.stdout), float(ran.stderr.split()[-1])


def measure_fault(impl: str, options: argparse.Namespace) -> bool:
    searched, seconds = run("search", impl, options.time)
    fuzzed = run("fuzz", impl, options.fuzz_time) if options.fuzz_time else None
    row(
        impl.partition(":")[2],
        f"{seconds:.1f}" if searched["violations"] else "missed",
        ", ".join(violation["rule"] for violation in searched["violations"][:1]),
        "" if not fuzzed else f"{fuzzed[1]:.1f}" if fuzzed[0]["violations"] else "missed",
    )
    return bool(searched["violations"])


def measure_soundness(impl: str, options: argparse.Namespace) -> bool:
    document, seconds = run("search", impl, options.time)
    tiny = document["tiny_streams"]
    rate, proved = tiny["paths"] / seconds, tiny["proved"]
    bound = "{updates} updates, {sets} sets".format(**proved) if proved else "none"
    row(impl.partition(":")[2], document["verdict"], f"{rate:.0f}", bound, "; ".join(tiny["gaps"]))
    return document["verdict"] == "holds" and (rate >= _LEAST_PATHS_A_SECOND or "slips" in impl)


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("names", nargs="*", metavar="NAME")
    parser.add_argument("--sound", action="store_true")
    parser.add_argument("--time", type=float, default=30, help="seconds for search")
    parser.add_argument("--fuzz-time", type=float, default=5, help="seconds for fuzz")
    options = parser.parse_args()
    impls = [f"{c.__module__}:{c.__name__}" for c in (SOUND if options.sound else FAULTS)]
    if options.sound:
        impls += [f"faults.slips.first.{name}" for name in witnesses.SOUND]
        heading("subject", "verdict", "paths a second", "proved for", "gaps")
    else:
        heading("fault", "search, CPU s", "rule", "fuzz, CPU s")
    measure = measure_soundness if options.sound else measure_fault
    chosen = [impl for impl in impls if not options.names or impl.split(":")[1] in options.names]
    met = [measure(impl, options) for impl in chosen]
    print(f"\n{sum(met)} of {len(met)} met the target.")
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
