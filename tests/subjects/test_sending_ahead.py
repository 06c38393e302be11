"""`check` sends a program its stream ahead of the replies, and still blames the right update."""

import re
from pathlib import Path

import pytest

from coverspec.subjects import program
from support.cli import coverspec
from support.subjects import EXAMPLES, python_command

# It takes each element's set. At request 50, in the second block, it runs its argument.
PROGRAM = """\
import json, os, select, sys, time
sys.stdout, waiting = open(1, "w"), lambda: select.select([0], [], [], 0)[0]
for step, line in enumerate(open(0, "rb", buffering=0)):
    reply = {"added": json.loads(line).get("sets", []), "removed": []}
    if step == 50:
        exec(sys.argv[1])
    print(json.dumps(reply), flush=not (len(sys.argv) > 2 and step > 40 and waiting()))
"""


@pytest.fixture(autouse=True)
def _small_blocks(monkeypatch):
    monkeypatch.setattr(program, "_BLOCK", 32)


def checked(*arguments):
    Path("in.hgr").write_text("".join(f"0 {e} {e + 1}\n" for e in range(80)))
    Path("program.py").write_text(PROGRAM)
    flags = ["--format", "hgr", "--reply-time", 0.3, "--shrink-time", 0, "--json", "-"]
    return coverspec(
        "check", "in.hgr", "--command", python_command("program.py", *arguments), *flags
    )


@pytest.mark.parametrize(
    ("arguments", "rule", "cause"),
    [
        (["reply['added'] = []"], "cover", ""),
        (["os._exit(5)", "buffered"], "protocol", 'status 5\nrequest: .*"element": 49,'),
        (["time.sleep(0.5)"], "protocol", "no reply within 0.3 s"),
        (
            ["""os.write(1, (json.dumps(reply) + '\\n').encode() * 2); time.sleep(9)"""],
            "protocol",
            "more than one line",
        ),
    ],
    ids=["cover", "crash with replies unflushed", "late reply", "line too many"],
)
def test_a_fault_is_blamed_on_its_own_update(arguments, rule, cause):
    (violation,) = checked(*arguments).json["violations"]
    assert (violation["rule"], violation["step"]) == (rule, 50)
    assert any(re.search(cause, str(value)) for value in violation.values())


def test_a_failure_that_needs_requests_ahead_is_told_as_that():
    ran = checked("time.sleep(0.05); assert not waiting()")
    assert (ran.code, "several requests" in " ".join(ran.json["warnings"])) == (1, True)


@pytest.mark.parametrize("flags", [[], ["--problem", "vertex-cover"], ["--wrap"]])
def test_a_graph_gets_the_figures_of_the_same_class(flags):
    def figures(*subject):
        found = coverspec("check", EXAMPLES / "data" / "links.seq", *subject, *flags, "--json", "-")
        return [found.json[key] for key in ("verdict", "updates", "mean_cost", "mean_recourse")]

    command = python_command(EXAMPLES / "first_fit_program.py")
    assert figures("--command", command) == figures("--impl", f"{EXAMPLES}/first_fit.py:FirstFit")
