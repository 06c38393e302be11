"""`coverspec audit` on a few claims, and the export that cvc5 checks again."""

import signal
import subprocess
import sys

import pytest

from coverspec.proofs_check.audit import engine
from coverspec.proofs_check.audit.ledger import LEDGER, obligations_of
from coverspec.proofs_check.audit.smt import Lemma
from support.cli import coverspec

LEMMAS = {n for n, o in obligations_of(LEDGER.values()).items() if isinstance(o, Lemma)}
# cvc5's own time limit does not stop it, so it runs in a process that can be ended.
CVC5 = """
import sys, cvc5
for path in sys.argv[1:]:
    solver = cvc5.Solver(cvc5.TermManager())
    parser = cvc5.InputParser(solver)
    parser.setFileInput(cvc5.InputLanguage.SMT_LIB_2_6, path)
    while not (command := parser.nextCommand()).isNull():
        print(command.invoke(solver, parser.getSymbolManager()), end="")
"""


def cvc5_answers(paths):
    pytest.importorskip("cvc5")
    command = [sys.executable, "-c", CVC5, *map(str, paths)]
    return subprocess.run(command, capture_output=True, text=True, timeout=300).stdout.split()


def interrupt(name):
    raise KeyboardInterrupt


def test_one_claim_is_explained_in_full():
    ran = coverspec("audit", "Lemma 6")
    text = " ".join(ran.out.split())
    assert ran.code == 0
    assert "refuted as printed (missing hypothesis), and proved as corrected" in text
    for part in ("3 singletons", "equation-5, in its corrected form", "kappa*delta < 1", "ln(1+x)"):
        assert part in text


def test_json_on_standard_output_is_alone_there_and_the_same_with_two_jobs():
    def verdicts(*flags):
        document = coverspec("audit", "equation-4", "--json", "-", *flags).json
        assert document["requested"] == ["equation-4"]
        return [(claim["id"], claim["verdict"], claim["standing"]) for claim in document["claims"]]

    alone = verdicts()
    assert ("equation-3", "refuted", "proved") in alone
    assert verdicts("--jobs", 2) == alone


def test_the_list_names_every_claim_and_runs_nothing(monkeypatch):
    monkeypatch.setattr(engine, "discharge", interrupt)
    ran = coverspec("audit", "--list")
    assert ran.code == 0
    assert [line.split()[0] for line in ran.out.splitlines()[1:]] == list(LEDGER)


def test_a_failed_proof_exits_3_and_says_why(monkeypatch):
    monkeypatch.setattr(Lemma, "smtlib", lambda self: "(check-sat)")
    ran = coverspec("audit", "equation-1")
    assert ran.code == 3
    assert ran.out.startswith("undecided: ")
    assert "surviving-prices: the proof fails" in ran.out


def test_an_interrupted_audit_reports_no_finding_and_no_conclusion(monkeypatch):
    monkeypatch.setattr(engine, "discharge", interrupt)
    ran = coverspec("audit", "--all")
    assert ran.code == 3
    assert "interrupted" in ran.out
    assert "stand" not in ran.out


def test_ctrl_c_in_a_solvers_destructor_is_not_lost(monkeypatch):
    class Doomed:
        def __del__(self):
            signal.raise_signal(signal.SIGINT)

    real = Lemma.smtlib
    monkeypatch.setattr(Lemma, "smtlib", lambda self: Doomed() and real(self))
    former = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        ran = coverspec("audit", "equation-1")
    finally:
        signal.signal(signal.SIGINT, former)
    assert (ran.code, "interrupted" in ran.out) == (3, True)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["lemma-7"], "observation-7"),
        (["\x1b[2J"], "no claim"),
        (["--jobs", "0"], "--jobs"),
        (["--export-smt", __file__], "as a folder"),
        (["--export-smt", ""], "name of a folder"),
        (["--list", "--json", "-"], "runs nothing"),
    ],
)
def test_bad_usage_is_refused_before_any_work(arguments, cause):
    ran = coverspec("audit", *arguments)
    assert (ran.code, ran.out) == (2, "")
    assert cause in ran.err
    assert "\x1b" not in ran.err


def test_cvc5_proves_every_exported_lemma_again(monkeypatch, tmp_path):
    monkeypatch.setattr(engine, "discharge", interrupt)
    coverspec("audit", "--export-smt", tmp_path / "new" / "smt")
    paths = list((tmp_path / "new" / "smt").iterdir())
    assert {path.stem for path in paths} == LEMMAS
    assert cvc5_answers(paths) == ["unsat"] * len(LEMMAS)


def test_cvc5_finds_a_model_once_the_range_is_too_wide(tmp_path):
    coverspec("audit", "observation-14", "--export-smt", tmp_path)
    path = tmp_path / "closing-14.smt2"
    script = path.read_text(encoding="utf-8").replace("(set-info :status unsat)", "")
    path.write_text(script.replace("(/ 7.0 10.0)", "(/ 8.0 10.0)"), encoding="utf-8")
    assert cvc5_answers([path]) == ["sat"]
