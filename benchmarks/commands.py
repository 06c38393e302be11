"""Whole `coverspec check` runs, with their time and memory.

python benchmarks/commands.py FILE... [--impl NAME]... [--problem NAME]...
"""

import argparse
from itertools import product
from pathlib import Path

from measure import heading, measure, row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--impl", action="append")
    parser.add_argument("--problem", action="append")
    options = parser.parse_args()
    print(f"coverspec --help: {min(measure('--help').seconds for _ in range(5)):.2f} s\n")
    heading(
        *("File", "Subject", "Verdict", "Updates", "Worst recourse", "Mean cost"),
        *("Certified ratio", "Seconds", "MB"),
    )
    subjects, problems = options.impl or ["low-recourse"], options.problem or [None]
    for path, subject, problem in product(options.files, subjects, problems):
        flags = ["--problem", problem] if problem else []
        run = measure("check", path, "--impl", subject, *flags, "--json", "-")
        result = run.document
        row(
            *(path.stem, f"{subject}, {problem}" if problem else subject, result["verdict"]),
            *(f"{result['updates']:,}", result["max_recourse"], f"{result['mean_cost']:.1f}"),
            *(f"{result['certified_ratio']:.2f}", f"{run.seconds:.1f}", f"{run.megabytes:.0f}"),
        )


if __name__ == "__main__":
    main()
