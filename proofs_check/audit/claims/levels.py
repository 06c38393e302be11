"""§2.2: the levels, the invariants and Lemma 6."""

from coverspec.proofs_check.audit.entry import Entry, Repair
from coverspec.proofs_check.audit.lemmas import levels, scaling, static, sums
from coverspec.proofs_check.audit.record import Grade
from coverspec.proofs_check.audit.runs import algorithms
from coverspec.proofs_check.audit.runs import levels as runs

ENTRIES = (
    Entry(
        "lemma-6",
        "§2.2",
        "The dynamic greedy algorithm is robust",
        "For any 0 ≤ δ ≤ 1, a cover B of SUZ24's that is kept naively for δ·cost(B) updates stays "
        "within (1+O(δ))(1+ε) ln n.",
        Repair(
            Grade.MISSING_HYPOTHESIS,
            "δ must stay away from 1, and the proof assumes ε = Ω(1/log n). Section 4 uses only "
            "δ ≤ 0.9ε, so it is not affected by the first.",
            "Let B keep the three invariants, κ = (1+2ε)/(1−ε^10), ρ = ε(log_β n + 2) + 1 and "
            "λ = κρ. While κδ < 1, its ratio is at most (1+δ)/(1−κδ)·λ. For ε ≤ 1/4 and "
            "ε·ln n ≥ 1, λ ≤ (1+6ε) ln n.",
            shown_by=(levels.ROBUSTNESS, levels.LEMMA_6, scaling.LAMBDA_IN_LOGARITHMS),
            needs=("equation-5", "equation-9"),
            supported_by=(algorithms.amortised_greedy_run,),
        ),
        shown_by=(runs.everything_is_deleted,),
    ),
    Entry(
        "active-passive",
        "§2.2.1",
        "Active and passive elements",
        "A_k and P_k split the elements of level at most k, and A_k meets P_j only if k < j.",
        shown_by=(levels.ACTIVE_OR_PASSIVE,),
    ),
    Entry(
        "suz24-invariants",
        "§2.2.2, cited",
        "The invariants can be kept",
        "The greedy algorithm of SUZ24 keeps the levels well formed, and the three invariants.",
        note="A cited result. We test our own reconstructions. In the worst-case one, plev can "
        "fall for an element that arrives during a reset. §2.2.1 rules that out, but "
        "no proof relies on it.",
        shown_by=(algorithms.amortised_greedy_run, algorithms.worst_case_greedy_run),
    ),
    Entry(
        "highest-level",
        "§2.2.2, Invariant 2",
        "The highest level of a set",
        "From |cov(s)|/cost(s) ≥ β^lev(s) it follows that lev(s) ≤ ⌈log_β(Cn)⌉.",
        Repair(
            Grade.SLIP,
            "cov(s) may hold dead elements, and so more than n.",
            "Make the bound a demand of its own. It holds if live elements alone earn a set's "
            "level when it is given.",
            shown_by=(levels.LIVE_SETS_STAY_LOW,),
        ),
        shown_by=(runs.dead_elements_lift_a_set,),
    ),
    Entry(
        "strict-range",
        "§2.2.2",
        "The range of the strict Invariant 3",
        "The original Invariant 3 keeps |P_k| ≤ 2ε|A_k| for every k from 0 to L.",
        Repair(
            Grade.SLIP,
            "A_L is empty and P_L is everything, so this fails on any universe but the empty one.",
            "It is kept for k up to L − 1, which is all that the relaxed form sums over.",
            needs=("suz24-invariants", "strict-vs-relaxed"),
        ),
        shown_by=(runs.everything_is_passive_at_the_top, levels.ACTIVE_OR_PASSIVE),
    ),
    Entry(
        "strict-vs-relaxed",
        "§2.2.2",
        "Invariant 3 is really relaxed",
        "The strict Invariant 3 implies the relaxed one, and not the other way round.",
        shown_by=(levels.LEVEL_WEIGHT, *sums.TERMWISE, runs.relaxed_but_not_strict),
    ),
    Entry(
        "equation-2",
        "§2.2.3",
        "Invariant 3, element by element",
        "Σ(β^-lev − β^-L) ≤ (1+2ε)·Σy, where y = β^-lev − β^-plev.",
        shown_by=(*sums.TELESCOPING, levels.EQUATION_2),
        needs=("active-passive",),
    ),
    Entry(
        "equation-3",
        "§2.2.3",
        "The cover's cost, element by element",
        "cost(B) ≤ Σβ^-lev(s)·|cov(s)| = β·Σβ^-lev(e) ≤ (1+O(ε))·Σ(β^-lev − β^-L), as lev ≤ L/2.",
        Repair(
            Grade.SLIP,
            "The equality has a stray factor β. And lev ≤ L/2 fails once Cn is past ε^-10; the "
            "step needs only that L − lev ≥ ⌈10 log_β(1/ε)⌉.",
            "cost(B) ≤ Σβ^-lev(e) ≤ Σ(β^-lev − β^-L)/(1 − ε^10).",
            shown_by=(levels.SET_IS_PAID_FOR, levels.TOP_IS_FAR, *sums.TERMWISE),
            needs=("highest-level",),
        ),
        shown_by=(runs.stray_beta, runs.above_half_height),
    ),
    Entry(
        "equation-4",
        "§2.2.3",
        "The elements pay for the cover",
        "cost(B) ≤ (1+O(ε))·Σy. The factor is κ = (1+2ε)/(1−ε^10).",
        shown_by=(levels.EQUATION_4, levels.KAPPA_IS_SMALL),
        needs=("equation-2", "equation-3"),
    ),
    Entry(
        "equation-5",
        "§2.2.3",
        "They still pay after naive updates",
        "After δ·cost(B) updates, for any δ ≤ 1, the cover costs at most (1+O(δ))(1+O(ε))·Σy.",
        Repair(
            Grade.MISSING_HYPOTHESIS,
            "Rearranging Equation 6 divides by 1 − κδ, which must be positive.",
            "While κδ < 1 the factor is (1+δ)/(1−κδ)·κ. While κδ ≤ 1/2, that is at most "
            "(1 + 2(1+κ)δ)·κ.",
            shown_by=(levels.EQUATION_5, levels.NAIVE_FACTOR_IS_SMALL),
            needs=("equation-6",),
        ),
        shown_by=(runs.everything_is_deleted,),
    ),
    Entry(
        "equation-6",
        "§2.2.3",
        "What deletions take",
        "After δ·cost(B) deletions, cost(B) ≤ (1+O(ε))·Σy + (1+O(ε))·δ·cost(B).",
        shown_by=(levels.DELETION_TAKES_LITTLE, *sums.TERMWISE, levels.EQUATION_6),
        needs=("equation-4",),
    ),
    Entry(
        "equation-7",
        "§2.2.3",
        "A set's load, level by level",
        "Σ(β^-k − β^-k-1)·|N_k(s)| over the levels is the sum of y over the set's elements.",
        shown_by=sums.TELESCOPING,
        needs=("active-passive",),
    ),
    Entry(
        "equation-8",
        "§2.2.3",
        "A set's load is small",
        "That sum, divided by ε, is below (log_β n + 2 + 1/ε)·cost(s).",
        Repair(
            Grade.SLIP,
            "The three cases before it skip k = k0 when log_β(n/cost(s)) is not whole.",
            "Let the third case be k ≥ k0. Its bound holds there too, and the equation's own third "
            "sum already includes that level.",
            shown_by=(runs.a_level_in_no_case, *levels.THREE_CASES),
        ),
        shown_by=(levels.LEVEL_WEIGHT, *sums.TERMWISE, *sums.GEOMETRIC, *levels.EQUATION_8),
        needs=("active-passive",),
    ),
    Entry(
        "equation-9",
        "§2.2.3",
        "The prices bound the optimum",
        "If ε = Ω(1/log n), then Σy ≤ (1+O(ε)) ln n·OPT. The factor is ρ = ε(log_β n + 2) + 1.",
        shown_by=(*static.WEAK_DUALITY, scaling.RHO_IS_SMALL, scaling.RHO_IN_LOGARITHMS),
        needs=("equation-7", "equation-8"),
    ),
)
