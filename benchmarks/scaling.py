"""`coverspec check` on a stream ten times as long, and on one with ten times the live elements.

    python benchmarks/scaling.py

Each stream fills to n elements and then churns. There are 2n sets, and an element is in 8 of 40
neighbouring ones, so the streams look alike locally. Element ids never come again.
"""

import random
import tempfile
from pathlib import Path

from measure import heading, measure, row

FREQUENCY, NEIGHBOURHOOD = 8, 40
SIZES = [(1_000, 100_000), (1_000, 1_000_000), (10_000, 100_000)]


def write_stream(path: Path, n: int, updates: int) -> None:
    rng, m = random.Random(0), 2 * n
    live: list[int] = []
    with path.open("w") as file:
        print("#", updates, n, m, FREQUENCY, file=file)
        for step in range(updates):
            if len(live) < n:
                base = rng.randrange(m)
                offsets = rng.sample(range(NEIGHBOURHOOD), FREQUENCY)
                live.append(step)
                print(0, step, *((base + offset) % m + 1 for offset in offsets), file=file)
            else:
                position = rng.randrange(n)
                live[position], live[-1] = live[-1], live[position]
                print(1, live.pop(), file=file)


def main() -> None:
    heading("Live elements", "Updates", "Verdict", "CPU time an update", "Against the first", "MB")
    first = None
    with tempfile.TemporaryDirectory() as folder:
        for n, updates in SIZES:
            path = Path(folder, "stream.hgr")
            write_stream(path, n, updates)
            run = measure("check", path, "--json", "-")
            each = run.cpu_seconds / updates
            first = first or each
            row(
                *(f"{n:,}", f"{updates:,}", run.document["verdict"]),
                *(f"{each * 1e6:.0f} µs", f"{each / first:.2f}", f"{run.megabytes:.0f}"),
            )


if __name__ == "__main__":
    main()
