"""The ratios of the primal-dual and local-search algorithms, from their invariants."""

from coverspec.proofs_check.proofs.definitions.covers import OPT, E, cost, covers, set_system
from coverspec.proofs_check.proofs.definitions.levels import n, ε
from coverspec.proofs_check.proofs.definitions.local_search import (
    all_assigned,
    none_should_fall,
    none_should_rise,
)
from coverspec.proofs_check.proofs.definitions.logarithms import H
from coverspec.proofs_check.proofs.definitions.prices import (
    dead_pay_little,
    f,
    feasible,
    frequency,
    paid_for,
    μ,
)
from coverspec.proofs_check.proofs.definitions.sums import count, larger
from coverspec.proofs_check.proofs.definitions.transformation import (
    alpha,
    always,
    background,
    background_ratio,
    output,
)
from coverspec.proofs_check.proofs.definitions.updates import U
from coverspec.proofs_check.proofs.notation import And, Implies, each
from coverspec.proofs_check.proofs.statement import Statement
from coverspec.proofs_check.proofs.statements.levels import t
from coverspec.proofs_check.proofs.statements.transformation import theorem_1
from coverspec.spec.bounds import guarantees
from coverspec.spec.subject import Schedule

# For a requested ε, Corollary 2 runs with ε/8 inside.
SHRINK = 8


def corollary_2(schedule: Schedule) -> Statement:
    over_any, headline = theorem_1(schedule), (2 + SHRINK * ε) * f
    return Statement(
        f"Under the schedule {schedule}, let ε ≤ 1/2 and let the background keep the price "
        "invariants. Then its ratio is μ = (1+ε)(1+2ε)f. With α = max(2, μ), which is at most 3f, "
        "the output is always a cover within (2+ε)α. If it moves one batch an update, it changes "
        f"at most ⌈{guarantees.RECOURSE_CONSTANT[schedule]}αC/ε⌉ + 1 sets. For f ≥ 2 and "
        f"ε′ = {SHRINK}ε ≤ 1, the ratio is at most (2+ε′)f.",
        {
            **{name: part for name, part in over_any.given.items() if part is not background_ratio},
            "α": alpha == larger(2, μ),
            "frequency": And(f >= 1, each(E, lambda e: frequency(e) <= f)),
            "the prices are feasible": always(lambda t: feasible(t)),
            "they pay for the cover": always(lambda t: paid_for(t)),
            "the dead pay little": always(lambda t: dead_pay_little(t)),
        },
        {
            "the background's ratio": always(lambda t: cost(background(t)) <= μ * OPT(U(t))),
            **{name: over_any.claimed[name] for name in ("cover", "ratio", "recourse")},
            "α = O(f)": alpha <= 3 * f,
            "with ε scaled": Implies(
                And(f >= 2, SHRINK * ε <= 1),
                always(lambda t: cost(output(t)) <= headline * OPT(U(t))),
            ),
        },
    )


LOCAL_SEARCH_RATIO = Statement(
    "For any ε > 0, if no set should rise or fall, then the sets of local search are a cover "
    "within (1+ε)³·H(n).",
    {
        "set system": set_system,
        "ε": ε > 0,
        "size": count(E, U(t)) <= n,
        "levels": all_assigned(t),
        "rises": none_should_rise(t),
        "falls": none_should_fall(t),
    },
    {
        "cover": covers(background(t), U(t)),
        "ratio": cost(background(t)) <= (1 + ε) ** 3 * H(n) * OPT(U(t)),
    },
)
