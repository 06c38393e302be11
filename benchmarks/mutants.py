"""What share of the automatic mutants of impl/ each command finds.

PYTHONPATH=tests python benchmarks/mutants.py [--results FILE] [NAME ...]

Each mutant meets `check`, `fuzz`, `search` and `stress`, with its hooks and as a black box that has
only its claims. The unchanged subjects are the controls. A NAME picks a mutant or a subject.
The exit code is 1 if a control fails, or if a command ends with no verdict.
"""

import argparse
import compileall
import gc
import hashlib
import importlib
import io
import json
import multiprocessing
import os
import resource
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from contextlib import redirect_stdout
from pathlib import Path
from typing import NamedTuple

from measure import heading, row
from mutant_maker import PACKAGE, Mutant, sample, write_copy

from coverspec.cli.app import run
from coverspec.cli.exits import Exit
from coverspec.proofs_check.run.host import SILENCE

ROOT = Path(__file__).parents[1]
STREAM = ROOT / "examples" / "service-desk.jsonl"
TOOLS = ("check", "fuzz", "search", "stress")
VIEWS = ("with_hooks", "black_box")
COMPARED = "beside_original"
REPLY_SECONDS, SPARE_SECONDS, MOST_BYTES = 1, 60, 4 << 30

# The module that the commands are given. `beside_original` fails once the replies differ.
SUBJECTS = """
from dataclasses import replace
from types import SimpleNamespace

from coverspec.impl.registry import BUILT_IN as ORIGINAL
from {package}.registry import BUILT_IN as MUTATED

with_hooks = MUTATED[{subject!r}]


def black_box(instance):
    mutant = with_hooks(instance)
    claims = replace(mutant.claims, work=None)
    return SimpleNamespace(insert=mutant.insert, delete=mutant.delete, claims=claims)


def beside_original(instance):
    mutant, original = with_hooks(instance), ORIGINAL[{subject!r}](instance)

    def same(one, other):
        assert [*map(set, one)] == [*map(set, other)]
        return one

    return SimpleNamespace(
        insert=lambda *update: same(mutant.insert(*update), original.insert(*update)),
        delete=lambda *update: same(mutant.delete(*update), original.delete(*update)),
    )
"""


class Ending(NamedTuple):
    """How one command ended. `detail` is the violation, or else the last that it printed."""

    code: int
    rule: str = ""
    detail: str = ""

    @property
    def found(self) -> bool:
        return self.code == Exit.VIOLATED

    @property
    def crashed(self) -> bool:
        return self.found and ("the subject raised" in self.detail or SILENCE in self.detail)


Endings = dict[str, Ending]  # by "VIEW TOOL"


def finders(endings: Endings, view: str) -> list[str]:
    return [tool for tool in TOOLS if endings[f"{view} {tool}"].found]


def examine(
    subject: str, mutant: Mutant | None, seconds: float, seed: int, tools: Sequence[str] = TOOLS
) -> Endings:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_copy(folder, mutant)
        compileall.compile_dir(folder, quiet=1)
        (folder / "subjects.py").write_text(SUBJECTS.format(package=PACKAGE, subject=subject))
        header, *updates = STREAM.read_text().splitlines()
        if subject == "maximal-matching":  # It takes only unit costs.
            fields = json.loads(header)
            header = json.dumps({**fields, "costs": dict.fromkeys(fields["costs"], 1)})
        (folder / STREAM.name).write_text("\n".join([header, *updates]))

        def ending(key: str) -> Ending:
            view, tool = key.split()
            own = [STREAM.name] if tool == "check" else ["--time", seconds, "--seed", seed]
            words = [tool, *own, "--impl", f"subjects:{view}", "--reply-time", REPLY_SECONDS]
            return run_forked([*map(str, words), "--shrink-time", "0"], folder, seconds)

        endings = {key: ending(key) for key in (f"{v} {t}" for v in VIEWS for t in tools)}
        if not any(endings[f"black_box {tool}"].found for tool in tools):
            compared = ending("beside_original check")
            endings[COMPARED] = compared if compared.found else ending("beside_original fuzz")
        return endings


def run_forked(words: list[str], folder: Path, seconds: float) -> Ending:
    """A fork spares the start-up, and keeps a mutant's damage from the next run."""
    report, output = folder / "report.json", folder / "output.txt"
    report.unlink(missing_ok=True)

    def command() -> None:
        os.chdir(folder)
        time.monotonic = time.process_time  # Budgets in CPU time do not depend on the load.
        resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
        with output.open("w") as file:
            os.dup2(file.fileno(), 1)
            os.dup2(file.fileno(), 2)
        sys.exit(int(run([*words, "--json", report.name])))

    process = multiprocessing.get_context("fork").Process(target=command)
    process.start()
    process.join(4 * seconds + SPARE_SECONDS)
    process.kill()
    process.join()
    code, printed = process.exitcode, output.read_text()[-1000:]
    if code != Exit.VIOLATED:
        return Ending(code, detail=printed if code else "")
    if not report.exists():  # Python's own exit code after a traceback is 1 too.
        return Ending(Exit.FAULT, detail=printed)
    violation = json.loads(report.read_text())["violations"][0]
    return Ending(code, violation["rule"], violation["message"])


def warm_up() -> None:
    """Load what the commands need. No solver runs, since its threads would not survive a fork."""
    for module in ("highspy", "z3", *(f"coverspec.cli.{tool}" for tool in TOOLS)):
        importlib.import_module(module)
    with redirect_stdout(io.StringIO()):
        run(["fuzz", "--seed", "0", "--examples", "1", "--solver-time", "0"])
    gc.set_threshold(100_000)  # as the command's own start does
    gc.freeze()


def examine_all(
    cases: list[tuple[str, Mutant | None]], options: argparse.Namespace
) -> Iterator[tuple[str, Endings]]:
    """Each case's name and endings. A kept result counts only for the same code and options."""
    code = hashlib.sha256()
    for part in ("spec", "impl", "proofs_check", "coverspec"):
        for path in sorted((ROOT / part).rglob("*.py")):
            code.update(path.read_bytes())
    setting = [code.hexdigest(), options.time, options.seed]
    waiting = {mutant.name if mutant else subject: (subject, mutant) for subject, mutant in cases}
    with open(options.results, "a+") as results:
        results.seek(0)
        for record in map(json.loads, results):
            if record["setting"] == setting and waiting.pop(record["name"], None):
                yield record["name"], {key: Ending(*e) for key, e in record["endings"].items()}
        warm_up()
        with ProcessPoolExecutor(options.jobs, multiprocessing.get_context("fork")) as pool:
            names = {
                pool.submit(examine, *case, options.time, options.seed): name
                for name, case in waiting.items()
            }
            try:
                for count, done in enumerate(as_completed(names), 1):
                    record = {"setting": setting, "name": names[done], "endings": done.result()}
                    print(json.dumps(record), file=results, flush=True)
                    print(f"{count} of {len(names)}", end="\r", file=sys.stderr)
                    yield names[done], done.result()
            finally:
                pool.shutdown(cancel_futures=True)


def print_shares(title: str, results: list[Endings]) -> None:
    def cell(view: str, tools: set[str]) -> str:
        found = [set(finders(endings, view)) for endings in results]
        count, alone = sum(bool(f & tools) for f in found), found.count(tools)
        return f"{count} ({count / len(found):.0%})" + f", {alone} alone" * (len(tools) == 1)

    if results:
        print(f"\n{title}: {len(results)}\n")
        heading("Found by", "With hooks", "As a black box")
        for tool in TOOLS:
            row(f"`{tool}`", *(cell(view, {tool}) for view in VIEWS))
        row("any", *(cell(view, set(TOOLS)) for view in VIEWS))


def print_findings(results: dict[Mutant, Endings]) -> None:
    print_shares("Mutants", list(results.values()))
    quiet = [
        endings
        for endings in results.values()
        if not any(ending.crashed for key, ending in endings.items() if key != COMPARED)
    ]
    print_shares("Mutants that never crashed or hung", quiet)
    groups: dict[str, list[str]] = {}
    for mutant, endings in results.items():
        for view in VIEWS:
            if len(tools := finders(endings, view)) == 1:
                rule = endings[f"{view} {tools[0]}"].rule
                groups.setdefault(f"Only {tools[0]}, {view}", []).append(f"{mutant} ({rule})")
        if COMPARED in endings:
            rules = {endings[f"with_hooks {t}"].rule for t in finders(endings, "with_hooks")}
            title = "Found only with hooks" if rules else "Not found"
            replies = "other replies than" if endings[COMPARED].found else "the same replies as"
            line = f"{mutant} ({', '.join(sorted(rules))})" if rules else str(mutant)
            groups.setdefault(f"{title}, and {replies} the original", []).append(line)
    for title, lines in sorted(groups.items()):
        print(f"\n{title}: {len(lines)}", *lines, sep="\n  ")


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("names", nargs="*", metavar="NAME")
    parser.add_argument("--each", type=int, default=14, help="mutants of each subject")
    parser.add_argument("--time", type=float, default=3.0, help="seconds for each command")
    parser.add_argument("--seed", type=int, default=1, help="of the sample and the commands")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--results", default=os.devnull, help="keep them here, to resume a run")
    options = parser.parse_args()
    mutants = sample(options.each, options.seed)
    controls = list(dict.fromkeys(mutant.subject for mutant in mutants))
    if unknown := set(options.names) - {*controls, *(mutant.name for mutant in mutants)}:
        parser.error(f"not in this sample: {', '.join(sorted(unknown))}")
    if options.names:
        mutants = [m for m in mutants if {m.name, m.subject} & set(options.names)]
        controls = [subject for subject in controls if subject in options.names]
    cases = [(m.subject, m) for m in mutants] + [(subject, None) for subject in controls]
    results = dict(examine_all(cases, options))
    print_findings({mutant: results[mutant.name] for mutant in mutants})
    troubles = [
        f"{name}, {key}: exit code {ending.code}\n{ending.detail}"
        for name, endings in results.items()
        for key, ending in endings.items()
        if ending.code not in (Exit.HOLDS, Exit.UNDECIDED if name not in controls else 0)
        and (name in controls or not ending.found)
    ]
    print(f"\nFalse alarms on {len(controls)} controls, and runs with no verdict: {len(troubles)}")
    print(*troubles, sep="\n")
    return int(bool(troubles))


if __name__ == "__main__":
    sys.exit(main())
