import json
import re
import signal
import subprocess
import sys
import time
from fractions import Fraction
from pathlib import Path

import pytest

from coverspec.proofs_check.run.runner import run
from coverspec.proofs_check.run.settings import Settings
from coverspec.spec.errors import InputError
from coverspec.spec.findings import Verdict
from coverspec.spec.model import Update
from coverspec.spec.subject import Claims
from coverspec.subjects import program
from coverspec.subjects.choice import SubjectChoice
from support.subjects import run_choice, singletons, unruly


def fault_of(*arguments, seconds=10.0, workload=None):
    result = run_choice(
        workload or singletons(3), command=unruly(*arguments), reply_seconds=seconds
    )
    (violation,) = result.violations
    assert violation.rule == "protocol"
    return violation


def eventually(condition):
    deadline = time.monotonic() + 20
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.02)
    return condition()


def gone(pid):
    """A zombie that nobody has collected yet is dead too."""
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] == "Z"
    except OSError:
        return True


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["crash"], "exited with status 7"),
        (["signal"], "killed by signal 9"),
        (["orphan"], "exited with status 3"),
        (["close"], "closed its standard output"),
        (["flood"], "flooded"),
        (["say", "hello"], "not JSON"),
        (["say", ""], "not JSON"),
        (["say", "[" * 100_000], "not JSON"),
        (["say", r"\xff\xfe"], "not UTF-8"),
        (["say", "[[1], []]"], "a JSON object"),
        (["say", '{"added": [1]}'], '"removed" as a list'),
        (["say", '{"added": [true], "removed": []}'], "not true"),
        (["say", '{"added": [1.0], "removed": []}'], "not 1.0"),
        (["say", '{"added": ["1"], "removed": []}'], 'not "1"'),
        (["say", r'{"added": [1], "removed": []}\n{}'], "more than one line"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_a_fault_comes_with_the_request_the_reply_and_standard_error(arguments, cause):
    violation = fault_of(*arguments)
    assert violation.step == 2
    first, request, reply, errors = violation.detail.split("\n", 3)
    assert cause in first
    assert request == 'request: {"op": "insert", "element": 1, "sets": [1], "serial": 1}'
    assert reply.startswith("reply: ")
    assert errors.endswith("end of standard error: last words")
    assert len(violation.detail) < 1000


@pytest.mark.parametrize("mode", ["hang", "mutter"])
def test_silence_is_a_fault_however_busy_standard_error_is(mode):
    violation = fault_of(mode, seconds=0.3)
    assert (violation.step, "no reply within 0.3 s" in violation.detail) == (2, True)


def test_a_program_that_never_reads_cannot_block_a_long_request(monkeypatch):
    monkeypatch.setattr(program, "STARTUP_SECONDS", 0)
    violation = fault_of("deaf", seconds=0.3, workload=singletons(40_000))
    assert (violation.step, "no reply" in violation.detail) == (0, True)


def test_a_line_between_requests_is_not_taken_for_the_next_reply(tmp_path):
    flag = tmp_path / "flag"
    script = f"read _; echo '{{}}'; until [ -e {flag} ]; do sleep 0.01; done; echo late; rm {flag}"
    (tmp_path / "late.sh").write_text(f"{script}; read _")
    with SubjectChoice(command=f"sh {tmp_path / 'late.sh'}").factory() as factory:
        session = factory.open(singletons(1), Settings())
        flag.touch()
        assert eventually(lambda: not flag.exists())
        (violation,) = session.apply(Update(0, (0,)))
    assert re.search(r"no request asked for(.|\n)*reply: late", violation.detail)


def test_long_requests_and_much_logging_are_no_fault():
    workload = singletons(40_000)
    del workload.updates[3:]
    assert run_choice(workload, command=unruly("chatty")).verdict is Verdict.HOLDS


@pytest.mark.parametrize(
    "claims",
    ["3", '{"recourse": true}', '{"recourse": 1.5}', '{"ratio": "-1"}', '{"ratio": "1/0"}'],
)
def test_bad_claims_break_the_protocol_at_the_start(claims):
    assert fault_of("claim", claims).step == 0


def test_claims_are_read_exactly_and_enforced():
    claims = json.dumps({"recourse": 0, "ratio": "37/3", "other": 1})
    result = run_choice(singletons(1), command=unruly("claim", claims))
    assert result.claims == Claims(0, Fraction(37, 3))
    assert [violation.rule for violation in result.violations] == ["recourse"]


def test_one_process_serves_many_runs_and_is_replaced_after_a_fault(monkeypatch):
    started, real = [], program.Process
    monkeypatch.setattr(program, "Process", lambda words: started.append(words) or real(words))
    with SubjectChoice(command=unruly("crash")).factory() as factory:
        verdicts = [run(singletons(size), factory, Settings()).verdict for size in (1, 1, 2, 1, 1)]
    assert verdicts == ["holds", "holds", "violated", "holds", "holds"]
    assert len(started) == 2


@pytest.mark.parametrize("command", ["", "no-such-program-anywhere", "echo 'open", "/", "a\0b"])
def test_a_program_that_cannot_start_is_bad_usage(command):
    with pytest.raises(InputError):
        run_choice(singletons(1), command=command)


def test_the_command_meets_no_shell(tmp_path):
    run_choice(singletons(1), command=f"echo $(touch {tmp_path}/a) ; touch {tmp_path}/b")
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("ending", [None, signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_no_child_or_grandchild_outlives_the_command(tmp_path, ending):
    pids = tmp_path / "pids"
    witness = Path(__file__).parents[1] / "witness" / "version-1.json"
    words = ["replay", witness, "--command", unruly("family", pids)]
    words += ["--reply-time", "60" if ending else "0.5"]
    with subprocess.Popen(
        [sys.executable, "-m", "coverspec", *words],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert eventually(pids.exists)
        if ending:
            process.send_signal(ending)
    assert process.returncode == {None: 1, signal.SIGKILL: -signal.SIGKILL}.get(ending, 3)
    assert eventually(lambda: all(map(gone, pids.read_text().split())))
