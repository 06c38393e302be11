"""The anchors of §4.2.

In whole updates, an interval that switches within one update leaves the output at B as the initial
interval does. So it may serve as an anchor, and needs none itself.
"""

from functools import cache

from coverspec.proofs_check.proofs.definitions.covers import cost
from coverspec.proofs_check.proofs.definitions.transformation import B, Run, X, interval, sampled
from coverspec.proofs_check.proofs.kernel.terms import Term
from coverspec.proofs_check.proofs.notation import SET, And, If, Not, define, function, recursive

latest = recursive(
    "latest",
    function(lambda P: 0, SET),
    lambda k, before, P: If(P(k), k, before(P)),
    SET,
    means="The last time before k at which P holds, or else 0.",
)


def gradual(run: Run, t: Term, *conditions: Term) -> Term:
    return And(*conditions) if run.printed else And(run.length(interval(t)) >= 2, *conditions)


def passed_over(run: Run, t: Term) -> Term:
    """The interval that is open at t cannot be the anchor of a later one."""
    return gradual(run, t, cost(X(t)) > 3 * cost(B(t)))


def chained(run: Run, t: Term) -> Term:
    """The interval that is open at t has an earlier anchor."""
    return gradual(run, t, cost(X(t)) > cost(B(t)))


@cache
def anchor(run: Run) -> Term:
    means = "The last time in the interval i*, so that B at that time is the paper's B_i*."
    ends_a_candidate = function(lambda u: And(sampled(u), Not(passed_over(run, u))))
    return define(f"anchor_{run.name}", lambda t: latest(t, ends_a_candidate), means=means)
