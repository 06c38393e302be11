"""Nobody's Section 4 plan is judged at an ε above 1/4, where its bounds are not proved."""

import shlex
import sys
from dataclasses import replace
from fractions import Fraction

import pytest

from coverspec import (
    Checked,
    Greedy,
    InputError,
    Instance,
    LowRecourse,
    RuleViolation,
    Transformation,
)
from support.cli import coverspec

PROGRAM = """
import json, sys
for line in sys.stdin:
    print(json.dumps(GREETING), flush=True)
"""


class Own(Transformation):
    """States Section 4's plan, without the built-in's look at ε."""

    ratio = Fraction(9)

    def __init__(self, instance):
        super().__init__(instance, Greedy(instance))
        self.interval_plan = replace(
            self.interval_plan, alpha=1, robust=True, background_ratio=self.ratio
        )


def nested(instance):
    return Transformation(instance, Own(instance))


@pytest.mark.parametrize("subject", [LowRecourse, Own, nested])
def test_a_class_is_refused_as_the_built_in_one_is(subject):
    Checked(subject, Instance([1], 1, epsilon="0.25"))
    with pytest.raises(InputError, match=r"Section 4's .* at most 0\.25, not 0\.26"):
        Checked(subject, Instance([1], 1, epsilon="0.26"))


def test_a_program_is_refused_too(tmp_path):
    plan = {"schedule": "prompt", "alpha": 1, "robust": True, "background_ratio": 9}
    greeting = {"exposes": ["intervals"], "background": {}, "interval_plan": plan}
    (tmp_path / "p.py").write_text(f"GREETING = {greeting}{PROGRAM}")
    (tmp_path / "a.hgr").write_text("# 1 1 1 1\n0 0 1\n")
    command = shlex.join([sys.executable, str(tmp_path / "p.py")])
    ran = coverspec("check", tmp_path / "a.hgr", "--command", command, "--epsilon", "0.5")
    assert ran.code == 2
    assert "at most 0.25, not 0.5" in ran.err


def test_a_negative_ratio_for_the_background_is_no_bound():
    with pytest.raises(RuleViolation, match="cannot be negative"):
        Checked(type("Negative", (Own,), {"ratio": -9}), Instance([1], 1))
