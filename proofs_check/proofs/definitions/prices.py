"""The invariants of a primal-dual background, as `spec/rules/prices.py` checks them.

At time t, element e pays dual(t, e) to each of its sets, whether it is live or not.
"""

from coverspec.proofs_check.proofs.definitions.covers import E, S, c, m, within
from coverspec.proofs_check.proofs.definitions.sums import Sum, count
from coverspec.proofs_check.proofs.definitions.transformation import background, epsilon
from coverspec.proofs_check.proofs.definitions.updates import U
from coverspec.proofs_check.proofs.kernel.terms import INT, variable
from coverspec.proofs_check.proofs.notation import NUMBERS, And, Implies, define, each, function
from coverspec.spec.bounds import prices

f, dual = variable("f", INT), variable("dual", (INT, NUMBERS))

frequency = define(
    "frequency",
    lambda e: count(m, function(lambda s: S(s, e))),
    means="The number of sets that hold e.",
)
paid = define(
    "paid",
    lambda t, s: Sum(E, within(S(s), dual(t))),
    means="What set s is paid at time t, when each element e, live or dead, pays dual(t, e).",
)
live_prices = define(
    "live_prices", lambda t: Sum(E, within(U(t), dual(t))), means="What the live elements pay."
)
feasible = define(
    "feasible",
    lambda t: And(each(E, lambda e: dual(t, e) >= 0), each(m, lambda s: paid(t, s) <= c(s))),
    means="No price is negative, and no set is paid more than it costs.",
)
paid_for = define(
    "paid_for",
    lambda t: each(m, lambda s: Implies(background(t, s), c(s) <= (1 + epsilon) * paid(t, s))),
    means="Each set of the background's cover is paid its cost, to within 1 + ε.",
)
dead_pay_little = define(
    "dead_pay_little",
    lambda t: Sum(E, dual(t)) - live_prices(t) <= prices.dead_share(epsilon) * live_prices(t),
    means="The dead elements pay only a small share of what the live ones pay.",
)
μ = define(
    "μ", prices.primal_dual_ratio(epsilon, f), means="The ratio that the prices give: (1 + O(ε))f."
)
