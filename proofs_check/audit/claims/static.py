"""§2.1: which static algorithms are robust."""

from coverspec.proofs_check.audit.entry import Entry, Repair
from coverspec.proofs_check.audit.lemmas import static, sums
from coverspec.proofs_check.audit.record import Grade
from coverspec.proofs_check.audit.runs import static as runs

ENTRIES = (
    Entry(
        "observation-5",
        "§2.1",
        "Static greedy is robust",
        "After at most δ·cost(X) deletions, for any 0 < δ < 1, greedy's cover X has a ratio of at "
        "most H_n/(1−δ), which is at most (1+O(δ)) ln n.",
        Repair(
            Grade.SLIP,
            "The first inequality is right. The second fails as δ → 0, since H_n > ln n, and as "
            "δ → 1. So does the remark's, with d for n.",
            "The ratio is at most H_n/(1−δ), and for δ ≤ 1/2 at most (1+2δ)(1 + ln n). Both hold "
            "with the largest set's size d for n.",
            shown_by=(
                *(*static.GREEDY_CHARGES, *static.WEAK_DUALITY, static.GREEDY_IS_ROBUST),
                *(*sums.HARMONIC, static.GREEDY_IN_LOGARITHMS),
            ),
            needs=("equation-1",),
            supported_by=(runs.small_set_systems,),
        ),
        note="§1.2's definition of a robust cover needs the same bound on δ.",
        shown_by=(runs.harmonic_exceeds_logarithm, static.NO_CONSTANT_WILL_DO),
    ),
    Entry(
        "equation-1",
        "§2.1",
        "The prices that survive",
        "The elements that are not deleted keep at least (1−δ)·cost(X) of greedy's prices.",
        shown_by=(static.GREEDY_PRICE, *sums.TERMWISE, static.SURVIVING_PRICES),
    ),
    Entry(
        "pd-not-robust",
        "§2.1",
        "Primal-dual is not robust",
        "With f ≥ 2 singleton sets for each element, primal-dual can take them all, and deletions "
        "with δ < 1/f then make its ratio arbitrarily large.",
        shown_by=(static.ALL_BECOME_TIGHT, static.PRIMAL_DUAL_IS_FRAGILE),
        supported_by=(runs.primal_dual_takes_everything,),
    ),
    Entry(
        "omega-f-recourse",
        "§1.2, §2.1",
        "The Ω(f) bound on recourse",
        "That instance forces an amortised recourse of Ω(f) on any primal-dual algorithm, even "
        "with deletions only.",
        Repair(
            Grade.MISSING_HYPOTHESIS,
            "The argument needs an algorithm that takes every tight set. One that takes a single "
            "tight set for an uncovered element has recourse 1 on this instance.",
            "An algorithm that starts from every tight set, and keeps a ratio of at most nf/2, "
            "removes more than f/2 sets a deletion on average.",
            shown_by=(static.EVERY_TIGHT_SET_COSTS_F,),
            needs=("pd-not-robust",),
        ),
        note="The paper does not define the class of algorithms, and mentions a less degenerate "
        "instance without giving it. Whether one forces Ω(f) on them all is not claimed here.",
        shown_by=(runs.one_tight_set_suffices,),
    ),
)
