"""The greedy algorithm keeps its invariants, and Theorem 3 with it as the background."""

from coverspec.proofs_check.proofs.definitions.covers import OPT, aspect_ratio, cost, set_system
from coverspec.proofs_check.proofs.definitions.dynamic_greedy import (
    AFTER,
    PRIMED,
    SEQUENCES,
    at_most_n_live,
    enough_levels,
    greedy_resets,
    greedy_run,
    greedy_updates,
    reach,
    triggered,
)
from coverspec.proofs_check.proofs.definitions.levels import (
    L,
    h,
    keeps_invariants,
    strict_invariant_3,
    ε,
    κ,
    ρ,
)
from coverspec.proofs_check.proofs.definitions.logarithms import logarithm
from coverspec.proofs_check.proofs.definitions.transformation import RUNS, always, output
from coverspec.proofs_check.proofs.definitions.transformation import STATE as INTERVALS
from coverspec.proofs_check.proofs.definitions.updates import T, U, is_update, updates
from coverspec.proofs_check.proofs.kernel.terms import Term
from coverspec.proofs_check.proofs.notation import And, Implies, exists
from coverspec.proofs_check.proofs.statement import Statement
from coverspec.proofs_check.proofs.statements.transformation import SECTION_4, legality, recourse
from coverspec.spec.bounds import guarantees
from coverspec.spec.subject import Schedule

_INPUT = {
    "a set system": set_system,
    "costs of at least 1/C": aspect_ratio,
    "a sequence of updates": updates,
    "at most n live elements": at_most_n_live,
}
SETTING = {**_INPUT, "ε": And(ε > 0, ε < 1), "the levels": enough_levels}
_A_RUN = {**SETTING, "a run of greedy": greedy_run}

KEEPS_INVARIANTS = Statement(
    "At the start and after each update, every run of the greedy algorithm keeps the three "
    "invariants, and its dead elements are passive. It keeps the third in its strict form too.",
    _A_RUN,
    {
        "invariants": always(lambda t: keeps_invariants(t)),
        "strict Invariant 3": always(lambda t: strict_invariant_3(t)),
    },
)
CAN_STEP = Statement(
    "Whatever update comes next, the greedy algorithm can make it. It can then reset up to any "
    "level that is high enough, and L − 1 always is.",
    {**_A_RUN, "one more update": is_update(T)},
    {
        "the update": exists(PRIMED, greedy_updates(T)),
        "a level": Implies(reach(T + 1) == L - 1, triggered(T + 1)),
        "the reset": Implies(
            And(greedy_updates(T), triggered(T + 1)), exists(AFTER, greedy_resets(T + 1))
        ),
    },
)
HAS_A_RUN = Statement(
    "The greedy algorithm has a run on every sequence of updates.",
    SETTING,
    {"a run": exists(SEQUENCES, greedy_run)},
)

EVERYTHING = h, L, *SEQUENCES, *INTERVALS


def whole_run(schedule: Schedule) -> Term:
    """Section 4's transformation over the greedy algorithm, at one batch an update."""
    return And(enough_levels, greedy_run, RUNS[schedule].holds, RUNS[schedule].paced)


def theorem_3_greedy(schedule: Schedule) -> Statement:
    runs, bound = whole_run(schedule), guarantees.ratio_bound(ε, κ * ρ)
    return Statement(
        "For every set system, every ε ≤ 1/4 and every sequence of updates, the transformation "
        f"over the greedy algorithm has a run under the schedule {schedule} that moves one batch "
        "an update. In every such run the output is always a cover within (2+ε)λ, where λ = κρ, "
        f"and an update changes at most ⌈{guarantees.RECOURSE_CONSTANT[schedule]}C/ε⌉ + 1 sets.",
        {
            **_INPUT,
            **{name: SECTION_4[name] for name in ("ε", "Section 4's lengths")},
            "ln": logarithm,
        },
        {
            "a run": exists(EVERYTHING, runs),
            "cover": Implies(runs, legality(schedule).claimed["cover"]),
            "ratio": Implies(runs, always(lambda t: cost(output(t)) <= bound * OPT(U(t)))),
            "recourse": Implies(runs, recourse(schedule).claimed["recourse"]),
        },
    )
