"""Section 4: longer intervals over a robust background."""

from coverspec.proofs_check.audit.claims.results import LARGE_N, OUR_TIME
from coverspec.proofs_check.audit.claims.transformation import REAL_LENGTHS, WHOLE_BATCHES
from coverspec.proofs_check.audit.entry import Entry, Repair
from coverspec.proofs_check.audit.lemmas import anchors, legality, scaling, sums
from coverspec.proofs_check.audit.lemmas.anchors import CONSEQUENCES, CONSTANTS
from coverspec.proofs_check.audit.record import Grade
from coverspec.proofs_check.audit.runs import algorithms, headline, intervals

_AS_LEMMA_6 = (
    f"{REAL_LENGTHS} The background keeps the three invariants, and ε = Ω(1/log n), as in the "
    "proof of Lemma 6."
)

ENTRIES = (
    Entry(
        "theorem-16",
        "Section 4, cited",
        "The greedy background",
        "For every set system and every ε < 1/4, some deterministic algorithm has ratio "
        "(1+ε) ln n and worst-case update time O(f log n/ε²).",
        Repair(
            Grade.MISSING_HYPOTHESIS,
            "The analysis that §2.2.3 takes from SUZ24 assumes ε = Ω(1/log n). Without that, "
            "greedy can reach H_n, which is above (1+ε) ln n.",
            "The same, for n ≥ e^(2/ε), with ε/8 used inside. For every n, the ratio is at most λ.",
            shown_by=(scaling.THEOREM_16_SCALING, algorithms.high_frequency_work),
            needs=("suz24-invariants", "equation-4", "equation-9"),
        ),
        note=f"A cited result, which we only test. {OUR_TIME}",
        shown_by=(headline.single_element,),
        supported_by=(headline.harmonic_family,),
    ),
    Entry(
        "observation-17",
        "§4.1",
        "Recourse",
        "An update changes at most 12C/ε + 1 sets.",
        Repair(
            Grade.SLIP,
            "12C/ε need not be whole, and a batch is.",
            "An update changes at most ⌈12C/ε⌉ + 1 sets, if no phase is cut short.",
            shown_by=WHOLE_BATCHES,
        ),
        note="The witness scripts a background that is always optimal, in place of SUZ24's.",
        shown_by=(intervals.uneven_robust_batches,),
    ),
    Entry(
        "observation-18",
        "§4.1",
        "Update time",
        "An update takes time O(f log n/ε² + C/ε) in the worst case.",
        note=f"{OUR_TIME} It offers the snapshots that observation-8 asks for.",
        shown_by=(algorithms.high_frequency_work,),
        needs=("observation-8", "observation-17", "theorem-16"),
    ),
    Entry(
        "observation-19",
        "§4.1",
        "The output is a cover",
        "With Section 4's intervals too, the output covers every live element at all times.",
        note="The proof of Observation 9 does not mention lengths.",
        shown_by=legality.LEGALITY,
        needs=("removing-phase",),
    ),
    Entry(
        "corollary-20",
        "§4.2",
        "An interval that is its own anchor",
        "If cost(X) ≤ cost(B), the output is within (2+O(ε)) ln n all through the interval.",
        note=_AS_LEMMA_6,
        shown_by=(CONSEQUENCES["fresh-ratio"], CONSTANTS["fresh-ratio"]),
        needs=("lemma-6", "observation-11"),
    ),
    Entry(
        "claim-21",
        "§4.2",
        "Sources shrink along a chain",
        "For i* < j ≤ i, cost(X_j) ≤ ((2+ε)/6)^(j−i*−1)·(1+ε/2)·cost(B_i*).",
        note=REAL_LENGTHS,
        shown_by=anchors.CLAIM_21,
        needs=("equation-12",),
    ),
    Entry(
        "equation-10",
        "§4.2",
        "One link of a chain",
        "After an interval with cost(X) > 3·cost(B), the source costs under (2+ε)/6 of the last.",
        shown_by=(anchors.EQUATION_10,),
        needs=("observation-11",),
    ),
    Entry(
        "equation-11",
        "§4.2",
        "The first link",
        "The source after the anchor's interval costs at most (1+ε/2)·cost(B_i*).",
        shown_by=(anchors.EQUATION_11,),
        needs=("observation-11",),
    ),
    Entry(
        "equation-12",
        "§4.2",
        "The links together",
        "Equation 11, and then Equation 10 for each further interval, give Claim 21's bound.",
        shown_by=anchors.CLAIM_21,
        needs=("equation-10", "equation-11"),
    ),
    Entry(
        "claim-22",
        "§4.2",
        "A chain is short",
        "At most 0.9ε·cost(B_i*) updates pass from the anchor's sample to the end of interval i.",
        note=REAL_LENGTHS,
        shown_by=(*anchors.EQUATION_13, anchors.EQUATION_14),
        needs=("equation-14",),
    ),
    Entry(
        "equation-13",
        "§4.2",
        "The lengths of a chain",
        "Σ|N_j| over a chain is at most ε/2 + ε/6·(1+ε/2)·Σ((2+ε)/6)^(j−i*−1) times cost(B_i*).",
        Repair(
            Grade.SLIP,
            "The inequality holds, but Σ|N_j| is not the number of updates: it misses deletions.",
            "Here and in Equation 14, write the length of interval j for |N_j|.",
            shown_by=(intervals.deletions_add_no_naive_set, *anchors.EQUATION_13),
        ),
        shown_by=anchors.EQUATION_13,
        needs=("claim-21",),
    ),
    Entry(
        "equation-14",
        "§4.2",
        "The geometric sum",
        "For ε ≤ 1/4, that is at most ε/2 + ε/6·(1+ε/2)·6/(4−ε) ≤ 0.9ε times cost(B_i*).",
        shown_by=(*sums.GEOMETRIC, anchors.EQUATION_14),
        needs=("equation-13",),
    ),
    Entry(
        "corollary-23",
        "§4.2",
        "The anchor stays good",
        "The anchor, kept naively, is within (1+O(ε)) ln n all through interval i.",
        note=_AS_LEMMA_6,
        shown_by=(CONSEQUENCES["anchor-ratio"], CONSTANTS["anchor-ratio"]),
        needs=("claim-22", "lemma-6"),
    ),
    Entry(
        "observation-24",
        "§4.2",
        "The anchor bounds the target",
        "cost(B_i ∪ N_i) ≤ (1+O(ε))·cost(B_i*).",
        note=REAL_LENGTHS,
        shown_by=(CONSEQUENCES["target"], CONSTANTS["target"]),
        needs=("observation-25",),
    ),
    Entry(
        "observation-25",
        "§4.2",
        "The anchor bounds the source",
        "cost(X_i) ≤ (1+O(ε))·cost(B_i*).",
        note=REAL_LENGTHS,
        shown_by=(CONSEQUENCES["source"],),
        needs=("claim-21",),
    ),
    Entry(
        "corollary-26",
        "§4.2",
        "An interval with an earlier anchor",
        "If cost(X) > cost(B), the output is within (2+O(ε)) ln n all through the interval.",
        note=_AS_LEMMA_6,
        shown_by=(CONSEQUENCES["chain-ratio"], CONSTANTS["chain-ratio"]),
        needs=("corollary-23", "observation-24", "observation-25"),
    ),
    Entry(
        "corollary-27",
        "§4.2",
        "The ratio of Section 4",
        "Once ε is scaled, the output is within (2+ε) ln n at all times.",
        Repair(
            Grade.MISSING_HYPOTHESIS,
            "No scaling of ε removes the additive constant in ρ, so n must be large too.",
            f"Over a background that keeps the three invariants, the same holds for {LARGE_N}.",
            shown_by=(scaling.THEOREM_3_SCALING,),
            needs=("corollary-20", "corollary-26", "theorem-3-prompt", "theorem-3-floor"),
            supported_by=(headline.where_the_headline_begins,),
        ),
        shown_by=(headline.single_element,),
    ),
)
