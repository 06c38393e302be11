"""Harmonic numbers, and the logarithm.

The kernel has no limits, so ln is a variable, and a statement that uses it takes two of its laws
as a hypothesis. The natural logarithm keeps both.
"""

from coverspec.proofs_check.proofs.definitions.sums import Sum
from coverspec.proofs_check.proofs.kernel.terms import REAL, variable
from coverspec.proofs_check.proofs.notation import And, ForAll, Implies, define, function

H = define(
    "H",
    lambda d: Sum(d, function(lambda i: 1 / (i + 1))),
    means="The harmonic number 1 + 1/2 + … + 1/d.",
)
ln = variable("ln", (REAL, REAL))
logarithm = define(
    "logarithm",
    And(
        ForAll(
            lambda a: ForAll(
                lambda b: Implies(And(a > 0, b > 0), ln(a * b) == ln(a) + ln(b)), REAL
            ),
            REAL,
        ),
        ForAll(lambda x: Implies(x >= 1, ln(x) >= 2 * (x - 1) / (x + 1)), REAL),
    ),
    means="Two laws of the natural logarithm, which are all that is assumed of ln.",
)
