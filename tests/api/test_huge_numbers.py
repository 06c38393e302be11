"""A number of any size, anywhere in what a subject says, gets a verdict and every report."""

import itertools
import json
import sys
from fractions import Fraction
from types import ModuleType

import pytest

from coverspec import (
    AssignmentReport,
    Checked,
    Claims,
    Greedy,
    InputError,
    Instance,
    LevelReport,
    LocalSearch,
    PriceReport,
    PrimalDual,
    RecomputeGreedy,
    RuleViolation,
    Transformation,
)
from coverspec.subjects.messages import decode
from support.cli import coverspec

HUGE = 10**5000


def replying(reply):
    return type("Replying", (RecomputeGreedy,), {"insert": lambda *_: reply})


def raising(error):
    def insert(*_):
        raise error

    return type("Raising", (RecomputeGreedy,), {"insert": insert})


def reporting(base, hook, report):
    """It gives this report once it has an element."""

    def lie(self):
        truth = getattr(base, hook)(self)
        return report(truth) if self.cover() else truth

    return type("Reporting", (base,), {hook: lie})


class Wrapped(Transformation):
    def __init__(self, instance):
        super().__init__(instance, Greedy(instance), robust=True)


def levels(sets, elements):
    return reporting(Greedy, "level_report", lambda _: LevelReport(sets, elements))


def assigned(sets, elements):
    return reporting(LocalSearch, "assignment_report", lambda _: AssignmentReport(sets, elements))


def priced(prices):
    return reporting(PrimalDual, "price_report", lambda _: PriceReport(prices))


def interval(**fields):
    return reporting(Wrapped, "interval_report", lambda truth: truth._replace(**fields))


def counting(step, **claims):
    class Counting:
        def __init__(self, instance):
            self.inner, self.work, self.claims = RecomputeGreedy(instance), 0, Claims(**claims)

        def insert(self, element, sets):
            self.work += step
            return self.inner.insert(element, sets)

    return Counting


def cases(x):
    """Each place for the number, and the rule that it breaks."""
    return {
        "added": (replying(([x], [])), "protocol"),
        "removed": (replying(([], [-x])), "protocol"),
        "reply": (replying(x), "protocol"),
        "in a malformed reply": (replying(([x], [], {x: Fraction(x, 3)})), "protocol"),
        "raised": (raising(KeyError(x)), "protocol"),
        "cover": (type("Held", (RecomputeGreedy,), {"cover": lambda _: [0, x]}), "protocol"),
        "set": (levels({x: 0}, {}), "protocol"),
        "level": (levels({0: x}, {0: (0, 0)}), "level-range"),
        "serial": (levels({0: 0}, {x: (0, 0)}), "protocol"),
        "assigned": (levels({0: 0}, {0: (x, 0)}), "level-assignment"),
        "passive level": (levels({0: 0}, {0: (0, x)}), "level-range"),
        "low passive level": (levels({0: 0}, {0: (0, -x)}), "level-range"),
        "malformed levels": (levels({0: Fraction(x, 3)}, {}), "protocol"),
        "local set": (assigned({x: 0}, {}), "protocol"),
        "local level": (assigned({0: x}, {0: 0}), "local-range"),
        "local serial": (assigned({0: 0}, {x: 0}), "protocol"),
        "local assigned": (assigned({0: 0}, {0: x}), "local-assignment"),
        "price": (priced({0: x}), "price-packing"),
        "negative price": (priced({0: -x}), "price-sign"),
        "tiny price": (priced({0: Fraction(1, x)}), "price-tight"),
        "priced serial": (priced({x: 1}), "protocol"),
        "naive": (interval(naive=x), "protocol"),
        "anchor": (interval(anchor=x), "anchor-choice"),
        "background": (interval(background=([x], [])), "protocol"),
        "work": (counting(x), None),
        "work over its claim": (counting(x + 1, work=x), "work"),
        "falling work": (counting(-x), "protocol"),
        "claims": (counting(1, ratio=x, recourse=x, work=x, mean_recourse=Fraction(x, 3)), None),
        "headline": (counting(1, headline_ratio=x), None),
        "tiny claims": (counting(1, ratio=Fraction(1, x), mean_recourse=Fraction(1, x)), "mean"),
        "negative claim": (counting(1, ratio=-x), "protocol"),
        "malformed claim": (counting(1, ratio=[x]), "protocol"),
    }


PAST_A_FLOAT = ("price", "tiny price", "work", "work over its claim", "claims", "headline")


@pytest.mark.parametrize(
    ("place", "digits"), [*((p, 5000) for p in cases(1)), *((p, 400) for p in PAST_A_FLOAT)]
)
def test_every_report_survives(place, digits, tmp_path, monkeypatch):
    module = ModuleType("huge_subject")
    module.Subject, rule = cases(10**digits)[place]
    monkeypatch.setitem(sys.modules, module.__name__, module)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.hgr").write_text("# 2 2 1 1\n0 0 1\n0 1 1\n")
    files = "--json", "r.json", "--junit", "r.xml"
    files += ("--html", "r.html") * (place in PAST_A_FLOAT)
    ran = coverspec("check", "a.hgr", "--impl", "huge_subject:Subject", "--verbose", *files)
    assert (ran.code, ran.err) == (bool(rule), "")
    found = json.loads((tmp_path / "r.json").read_text())["violations"]
    assert found[0]["rule"].startswith(rule) if rule else not found
    assert "4300" not in ran.out


def test_a_comparison_survives_and_a_log_says_why_it_cannot(tmp_path, monkeypatch):
    (tmp_path / "huge_work.py").write_text(
        "from coverspec import RecomputeGreedy\n"
        "class Subject(RecomputeGreedy):\n"
        "    work = property(lambda self: 10**5000 * len(self.cover()), lambda *_: None)\n"
    )
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.hgr").write_text("# 2 2 1 1\n0 0 1\n0 1 1\n")
    files = "--json", "r.json", "--csv", "r.csv", "--html", "r.html"
    subjects = "--impl", "huge_work:Subject", "--impl", "greedy"
    assert coverspec("compare", "a.hgr", *subjects, *files).code == 0
    assert "1.00000e+5000" in (tmp_path / "r.csv").read_text()
    logged = coverspec("check", "a.hgr", *subjects[:2], "--write-log", "run.jsonl")
    assert logged.code == 2
    assert "too long for a log" in logged.err


def test_a_program_is_told_that_its_integer_is_too_long():
    with pytest.raises(ValueError, match="too long to read"):
        decode(b'{"work": 1%s}' % (b"0" * 5000))


@pytest.mark.parametrize(
    "update", [(HUGE, []), (0, [HUGE]), (-HUGE, [0]), ([HUGE], [0])], ids=list("abcd")
)
def test_an_illegal_update_is_bad_input_at_any_size(update):
    with pytest.raises(InputError, match="e\\+5000"):
        Checked(RecomputeGreedy, Instance([1], 1)).insert(*update)


@pytest.mark.parametrize(
    "subject",
    [
        replying((itertools.count(), ())),
        replying(([], range(10**12))),
        reporting(Greedy, "level_report", lambda t: t._replace(latecomers=itertools.repeat(0))),
        type("Held", (RecomputeGreedy,), {"cover": lambda _: itertools.repeat(0)}),
    ],
)
def test_an_endless_list_breaks_the_protocol(subject, monkeypatch):
    monkeypatch.setattr("coverspec.spec.hooks._MOST_LAZY_ITEMS", 99)
    with pytest.raises(RuleViolation, match="lists over 99 entries"):
        Checked(subject, Instance([1], 1)).insert(0, [0])
