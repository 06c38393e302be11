"""Section 3: the black-box transformation."""

from coverspec.proofs_check.audit.entry import Entry, Repair
from coverspec.proofs_check.audit.lemmas import intervals, legality, lengths, static
from coverspec.proofs_check.audit.obligations import Obligation
from coverspec.proofs_check.audit.record import Grade
from coverspec.proofs_check.audit.runs import algorithms
from coverspec.proofs_check.audit.runs import intervals as runs
from coverspec.proofs_check.audit.runs.contracts import integer_contracts
from coverspec.proofs_check.audit.runs.static import bipartite_paths, small_set_systems

REAL_LENGTHS = "An interval is read as having at most its real length of updates."
WHOLE_BATCHES: tuple[Obligation, ...] = (integer_contracts, *lengths.RECOURSE[lengths.CEIL])

ENTRIES = (
    Entry(
        "factor-2",
        "§3.1",
        "Reconfiguration loses a factor 2",
        "Moving gradually between two covers within α can stay within 2α. On K_{n/2,n/2} it cannot "
        "do better: one side must be all in before any of the other leaves.",
        shown_by=(static.UNION_DOUBLES, static.BIPARTITE_PEAK),
        supported_by=(bipartite_paths,),
    ),
    Entry(
        "interval-lengths",
        "§3.3, §4.1",
        "The lengths of intervals",
        "The updates fall into intervals of x = ε·max(cost X, cost B)/(6α) updates each, in which "
        "the output moves from X to B ∪ N.",
        Repair(
            Grade.GAP,
            "x is seldom whole, is below 1 for small covers, and is 0 from an empty start. The "
            "rounding matters: down, nothing moves, and up, the ratio fails (theorem-1-ceil).",
            "Use max(1, ⌈x⌉) updates, the first being the one that takes the sample, and one queue "
            "with additions first. That keeps the paper's ratio and recourse. Rounding down also "
            "works if a length of 0 means a switch at once, with 24 for 12 in the recourse.",
            needs=("theorem-1-prompt", "theorem-1-floor"),
        ),
        shown_by=(runs.nothing_moves,),
    ),
    Entry(
        "removing-phase",
        "§3.3",
        "What the removing phase removes",
        "Adding B∖X and the naive sets N, and removing X∖B, ends at B ∪ N.",
        Repair(
            Grade.SLIP,
            "A naive set can lie in X∖B, and removing it uncovers its element.",
            "Remove X∖(B ∪ N).",
            shown_by=(legality.ENDS_ON_TARGET,),
        ),
        shown_by=(runs.naive_set_removed,),
    ),
    Entry(
        "other-lengths",
        "§3.3",
        "The alternative lengths",
        "The transformation keeps Theorem 1's bounds if an interval is sized by cost(X) alone, or "
        "by cost(B) alone.",
        Repair(
            Grade.FALSE,
            "The two covers can differ by a factor α. A phase sized by the smaller must still move "
            "the larger, which takes 12α²C/ε changes an update. Nothing else uses this remark.",
            "With either length the ratio holds, and the recourse is O(α²C/ε).",
            shown_by=(lengths.SQUARED_RECOURSE,),
            needs=("claim-10",),
        ),
        shown_by=(runs.sized_by_source, runs.sized_by_sample, lengths.NO_LINEAR_RECOURSE),
    ),
    Entry(
        "observation-7",
        "§3.4",
        "Recourse",
        "An update changes at most 12αC/ε + 1 sets.",
        Repair(
            Grade.SLIP,
            "12αC/ε need not be whole, and a batch is.",
            "An update changes at most ⌈12αC/ε⌉ + 1 sets, if no phase is cut short.",
            shown_by=WHOLE_BATCHES,
        ),
        shown_by=(runs.uneven_batches,),
    ),
    Entry(
        "observation-8",
        "§3.4",
        "Update time",
        "An update takes time T + O(αC/ε) in the worst case.",
        Repair(
            Grade.MISSING_HYPOTHESIS,
            "The proof does not count taking the sample. Copying it, or its difference from the "
            "output, takes time that grows with the cover, and a black box need not offer better.",
            "The same, for a background that can freeze its cover and tell its cost within time T, "
            "and then list it a set at a time.",
            shown_by=(algorithms.sampling_is_not_free, algorithms.low_frequency_work),
        ),
        note="One costly way to sample does not refute it, and it is tested with a background that "
        "offers snapshots. One that lists each of its changes within time T could be mirrored "
        "instead, but SUZ24's switches between whole covers.",
        shown_by=(algorithms.low_frequency_work,),
        needs=("observation-7",),
    ),
    Entry(
        "observation-9",
        "§3.4",
        "The output is a cover",
        "At all times the output covers every live element.",
        shown_by=legality.LEGALITY,
        needs=("removing-phase",),
    ),
    Entry(
        "claim-10",
        "§3.4",
        "The ratio, by induction on intervals",
        "The output is within (2+ε)α all through each interval, and within (1+ε/3)α at its end.",
        note=f"{REAL_LENGTHS} Under `prompt`, the second part becomes "
        "cost(X) ≤ α((1+ε/4)·OPT + 1 + ε/2).",
        shown_by=intervals.CLAIM_10,
        needs=("observation-13", "observation-14", "observation-15", "interval-lengths"),
    ),
    Entry(
        "observation-11",
        "§3.4.1",
        "What one update can do",
        "In one update, the output's cost grows by at most 1, and the optimum falls by at most 1.",
        Repair(
            Grade.SLIP,
            "The adding phase grows the output faster. The proofs use it only of naive additions.",
            "The cost of N grows by at most 1, and only on an insertion. The optimum falls by at "
            "most 1, and only on a deletion.",
            shown_by=intervals.DRIFT,
            supported_by=(small_set_systems,),
        ),
        shown_by=(runs.output_jumps,),
    ),
    Entry(
        "observation-12",
        "§3.4.1",
        "Drift in the initial interval",
        "In the initial interval, the output gains and the optimum loses at most ε/6 of the "
        "starting optimum.",
        note=REAL_LENGTHS,
        shown_by=(intervals.INITIAL_DRIFT,),
        needs=("observation-11",),
    ),
    Entry(
        "observation-13",
        "§3.4.1",
        "The ratio in the initial interval",
        "All through the initial interval, the output is within (1+ε/3)α.",
        note=REAL_LENGTHS,
        shown_by=(intervals.CLOSING_13, intervals.INITIAL_RATIO),
        needs=("observation-12",),
    ),
    Entry(
        "observation-14",
        "§3.4.1",
        "The ratio in a later interval",
        "If its source is within (1+ε/3)α, the output is within (2+ε)α all through an interval.",
        note=REAL_LENGTHS,
        shown_by=(intervals.CLOSING_14, intervals.INTERVAL_RATIO),
        needs=("observation-11",),
    ),
    Entry(
        "observation-15",
        "§3.4.1",
        "The ratio at an interval's end",
        "If an interval's source is within (1+ε/3)α, so is the next one's.",
        note=REAL_LENGTHS,
        shown_by=(intervals.CLOSING_15, intervals.NEXT_SOURCE),
        needs=("observation-11",),
        supported_by=(runs.alpha_below_two,),
    ),
)
