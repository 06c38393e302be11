"""How much a subject may write and where, and whose fault it is when the disk is full."""

import errno
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from coverspec.formats.text.spool import Spool
from coverspec.spec.errors import InputError
from coverspec.subjects import batch
from support.cli import coverspec
from support.subjects import EXAMPLES, run_choice, singletons

LOG = r"printf '0 1 1 1\n0 1 2 1 2\n'"
OWN_HEADER = {"format": {"name": "coverspec-log", "version": 1}}
OWN_RECORDS = [{"added": [s], "removed": []} for s in (1, 2)]
OWN_LOG = "\n# busy\n".join(map(json.dumps, [OWN_HEADER, *OWN_RECORDS, {"end": 2}]))
FULL = os.strerror(errno.ENOSPC)


def shell(script, *words):
    Path("program.sh").write_text(script)
    return " ".join(["sh program.sh", *words])


def fault_of(script, *words, seconds=10):
    result = run_choice(singletons(2), batch=shell(script, *words), reply_seconds=seconds)
    (violation,) = result.violations
    assert violation.rule == "protocol"
    return violation.detail


@pytest.mark.parametrize(
    ("script", "words"),
    [
        (f"seq 300000; {LOG} > $1", ["{output}"]),
        (f"head -c 40000000 /dev/zero; {LOG} > $1", ["{output}"]),
        (f"yes '# busy' | head -5000; {LOG}; yes '# done' | head -5000", []),
        (f"echo '# busy'; echo '{OWN_LOG}'; echo '# done'", []),
        (f"{LOG} > real; ln -s $PWD/real $1", ["{output}"]),
    ],
    ids=["progress", "a progress bar", "comments", "comments in our own log", "a link"],
)
def test_talk_beside_the_log_is_no_flood(script, words):
    assert run_choice(singletons(2), batch=shell(script, *words)).verdict == "holds"


def test_a_growing_log_is_no_silence():
    script = f"for _ in $(seq 10); do echo '#' >> $1; sleep 0.1; done; {LOG} >> $1"
    command = shell(script, "{output}")
    assert run_choice(singletons(2), batch=command, reply_seconds=0.3).verdict == "holds"


@pytest.mark.parametrize(
    ("script", "words", "cause"),
    [
        ("yes '0 0 0'", [], "flooded"),
        ("yes '# more'", [], "flooded"),
        ("yes", ["{output}"], "flooded"),
        ("yes '# more' > $1", ["{output}"], "log is over"),
        ("dd if=/dev/null of=$1 bs=1000000 seek=900", ["{output}"], "log is over"),
        ("mkfifo $1", ["{output}"], "not a regular file"),
        ("mkfifo $1; echo 0 1 1 1 > $1", ["{output}"], "not a regular file"),
        ("mkdir $1", ["{output}"], "not a regular file"),
        ("ln -s /dev/zero $1", ["{output}"], "not a regular file"),
    ],
)
def test_endless_or_strange_output_breaks_the_protocol(script, words, cause, monkeypatch):
    monkeypatch.setattr(batch, "_SPARE_BYTES", 1 << 20)
    assert cause in fault_of(script, *words)


def test_a_program_cannot_talk_for_ever():
    assert "for the whole stream" in fault_of("while echo '#'; do sleep 0.01; done", seconds=0.1)


@pytest.mark.parametrize(
    ("script", "words", "hint"),
    [
        (f"{LOG} > elsewhere", [], "{output}"),
        (f"{LOG} > elsewhere; echo Finished.", [], "{output}"),
        (f"{LOG} > elsewhere; echo 2 updates were run", [], "{output}"),
        (LOG, ["{output}"], "standard output"),
    ],
)
def test_a_missing_log_comes_with_a_hint(script, words, hint):
    detail = fault_of(script, *words)
    assert ("elsewhere" in detail, hint in detail) == (True, True)


def test_what_a_batch_program_printed_before_it_failed_is_shown():
    assert "end of standard output: about to fail" in fault_of(f"{LOG}; echo about to fail; exit 1")


@pytest.mark.parametrize("kind", ["batch", "command", "impl"])
def test_a_subject_that_runs_out_of_disk_is_not_blamed(kind):
    Path("mine.py").write_text(f"def Mine(instance): raise OSError({errno.ENOSPC}, {FULL!r})")
    name = "mine.py:Mine" if kind == "impl" else shell(f"echo 'log: {FULL}' >&2; exit 1")
    with pytest.raises(InputError, match="disk is full"):
        run_choice(singletons(2), **{kind: name})


@pytest.mark.parametrize(
    ("script", "updates"),
    [
        ("true", 2000),
        ("yes '# more' | head -5000", 1),
        ("exec yes '# more' > $1", 1),
        ("trap '' XFSZ; yes '# more' > $1 2> /dev/null; exit 0", 1),
    ],
    ids=["our stream", "our copy of its log", "its log", "its log, in silence"],
)
def test_a_scratch_file_that_cannot_be_written_is_nobodys_fault(script, updates):
    Path("in.hgr").write_text("".join(f"0 {e} 1\n" for e in range(updates)))
    command = shell(script, *["{output}"] * ("$1" in script))
    limited = ["sh", "-c", 'ulimit -f 8; exec "$@"', "sh", sys.executable, "-B", "-m", "coverspec"]
    words = ["check", "in.hgr", "--format", "hgr", "--batch", command]
    ran = subprocess.run([*limited, *words], capture_output=True, text=True)
    assert (ran.returncode, "disk is full" in ran.stderr) == (2, True), ran.stderr


@pytest.mark.parametrize("command", ["check", "compare"])
def test_a_full_disk_anywhere_else_is_no_fault_in_coverspec(command, monkeypatch):
    def full(*arguments):
        raise OSError(errno.ENOSPC, FULL)

    monkeypatch.setattr(Spool, "__iter__", full)
    ran = coverspec(command, EXAMPLES / "data" / "stream.hgr", "--impl", "greedy")
    assert (ran.code, FULL in ran.out + ran.err) == (2, True)


@pytest.mark.parametrize("header", [{}, {"exposes": ["work"]}])
@pytest.mark.parametrize("way", ["--batch", "--log"])
def test_the_n_and_f_of_a_bound_are_the_files_whatever_a_log_exposes(header, way):
    Path("in.hgr").write_text("# 6 1000 7 5\n" + "".join(f"0 {e} {e + 1} 7\n" for e in range(6)))
    records = [
        {"added": [s], "removed": [], **({"work": s} if header else {})} for s in range(1, 7)
    ]
    lines = map(json.dumps, [OWN_HEADER | header, *records, {"end": 6}])
    Path("run.jsonl").write_text("\n".join(lines))
    subject = [way, "run.jsonl" if way == "--log" else "cat run.jsonl"]
    for bound, code in [("ln(n)", 0), ("f + 1", 0), ("f", 1)]:
        flags = ["--max-ratio", bound, "--shrink-time", 0]
        assert coverspec("check", "in.hgr", *subject, *flags).code == code
