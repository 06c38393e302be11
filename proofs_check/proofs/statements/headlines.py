"""From the explicit constants to the paper's headline ratios: what "by scaling ε" comes to."""

from coverspec.proofs_check.proofs.definitions.covers import OPT, cost, set_system
from coverspec.proofs_check.proofs.definitions.levels import (
    keeps_invariants,
    n,
    top_is_far,
    ε,
    κ,
    ρ,
)
from coverspec.proofs_check.proofs.definitions.logarithms import ln, logarithm
from coverspec.proofs_check.proofs.definitions.prices import f
from coverspec.proofs_check.proofs.definitions.transformation import (
    always,
    background_covers,
    lam,
    output,
    robust,
)
from coverspec.proofs_check.proofs.definitions.updates import U, updates
from coverspec.proofs_check.proofs.notation import And, Implies
from coverspec.proofs_check.proofs.statement import Statement
from coverspec.proofs_check.proofs.statements.levels import LEMMA_6
from coverspec.proofs_check.proofs.statements.transformation import SECTION_4, theorem_3
from coverspec.spec.bounds import guarantees
from coverspec.spec.subject import Schedule

# For a requested ε, Theorem 3 runs with ε/12 inside, and needs ε·ln n ≥ 5.
SHRINK, SIZE = 12, 5

_LEVELS = {
    "ln": logarithm,
    "n and the top level": And(n >= 1, top_is_far),
    "the background keeps the invariants": always(lambda t: keeps_invariants(t)),
}
INVARIANTS_GIVE_ROBUSTNESS = Statement(
    "A background that always keeps the invariants is robust with the ratio λ = κρ, which is "
    "at most (1+6ε) ln n for large n: from e^(1/ε), which is e^4 at best.",
    {
        "a set system": set_system,
        "a sequence of updates": updates,
        "ε and λ": And(SECTION_4["ε"], lam == κ * ρ),
        **_LEVELS,
    },
    {
        "cover": background_covers,
        "robust": robust,
        "for large n": LEMMA_6.claimed["for large n"],
        "Theorem 16": Implies(And(32 * ε <= 1, 8 * ε * ln(n) >= 2), κ * ρ <= (1 + 8 * ε) * ln(n)),
    },
)
LARGE_N = And(4 * SHRINK * ε <= 1, SHRINK * ε * ln(n) >= SIZE)


def corollary_27(schedule: Schedule) -> Statement:
    over_robust = theorem_3(schedule)
    rest = {
        name: part
        for name, part in over_robust.given.items()
        if part is not robust and part is not background_covers
    }
    explicit, headline = guarantees.ratio_bound(ε, κ * ρ), (2 + SHRINK * ε) * ln(n)
    return Statement(
        f"Under the schedule {schedule}, over any background that keeps the invariants, the output "
        f"is a cover within (2+ε)κρ. With ε′ = {SHRINK}ε ≤ 1/4 and ε′·ln n ≥ {SIZE}, that is "
        f"within (2+ε′) ln n. So large n is n ≥ e^{4 * SIZE} at best.",
        {**rest, **_LEVELS},
        {
            "cover": over_robust.claimed["cover"],
            "recourse": over_robust.claimed["recourse"],
            "ratio": always(lambda t: cost(output(t)) <= explicit * OPT(U(t))),
            "for large n": Implies(
                LARGE_N, always(lambda t: cost(output(t)) <= headline * OPT(U(t)))
            ),
        },
    )


LOW_FREQUENCY_SCALING = Statement(
    "For f ≥ 2, ε/4 inside brings a (1+ε)f background to (2+ε)f.",
    {"ε and f": And(SECTION_4["ε"], f >= 2)},
    {"ratio": guarantees.ratio_bound(ε / 4, (1 + ε / 4) * f) <= (2 + ε) * f},
)
