"""Beyond the paper: greedy keeps its invariants, so Theorem 3 need assume nothing of it."""

from coverspec.proofs_check.audit.entry import Entry
from coverspec.proofs_check.audit.evidence import monitored, proofs, require
from coverspec.proofs_check.audit.runs import QUARTER, churn
from coverspec.proofs_check.proofs.definitions.transformation import background, output
from coverspec.proofs_check.proofs.evaluation import evaluator
from coverspec.proofs_check.proofs.greedy_results import low_recourse_data
from coverspec.proofs_check.proofs.greedy_traces import trace, unmet_clauses
from coverspec.proofs_check.proofs.statements.dynamic_greedy import whole_run
from coverspec.spec.model import Instance, Update
from coverspec.spec.subject import Schedule


@monitored("Each update of the built-in `greedy` meets every clause of the proved relation.")
def greedy_in_relation() -> str:
    workload = churn(32)
    instance = workload.instance(QUARTER)
    updates = [update for update in workload.updates if isinstance(update, Update)]
    stages = trace(instance, updates)
    unmet = [f"{name} at step {t}" for t, name in unmet_clauses(instance, updates, stages)]
    require(not unmet, ", ".join(unmet))
    reaches = [stage.reach for stage in stages[1:] if stage.reach >= 0]
    partial = sum(k < instance.top_level - 1 for k in reaches)
    require(0 < partial < len(reaches), "the run lacks a full reset or a partial one")
    return f"{len(updates)} updates, with {len(reaches)} resets, of which {partial} are partial."


@monitored("A run of the built-in `low-recourse` is one of the runs that the theorem speaks of.")
def low_recourse_in_relation() -> str:
    size, schedule = 27, Schedule.PROMPT
    updates = [*(Update(e, (e,)) for e in range(size)), Update(0), Update(1)]
    data = low_recourse_data(Instance([1] * size, size, 1, QUARTER), updates, schedule)
    require(evaluator(data)(whole_run(schedule)), "the run is not in the relation")
    require(data[output] != data[background], "the output never lagged behind the background")
    return f"The formula holds in exact arithmetic on all {len(updates)} updates."


_HEADLINE = proofs("theorem-3-greedy-prompt", "theorem-3-greedy-floor")
ENTRIES = [
    Entry(
        "greedy-keeps-invariants",
        "Beyond the paper",
        "The greedy algorithm keeps its invariants",
        "The greedy algorithm has a run on every sequence of updates, and can always take the next "
        "one. Every run keeps the three invariants, and its dead elements are passive.",
        note="This is the amortised algorithm, which makes each reset at once. That the code of "
        "`greedy` follows the proved relation is tested. The algorithm of SUZ24, which spreads its "
        "resets over many updates, is not covered.",
        in_paper=False,
        formal=proofs("greedy-keeps-invariants", "greedy-has-a-run", "greedy-can-step"),
        supported_by=(greedy_in_relation,),
    ),
    Entry(
        "theorem-3-greedy",
        "Beyond the paper",
        "Theorem 3's ratio and recourse, with nothing assumed of a background",
        _HEADLINE[0].statement,
        note="Under the schedule floor the same holds with twice the constant in the recourse. "
        "Nothing is claimed of the update time, which for this background is only amortised.",
        in_paper=False,
        formal=_HEADLINE,
        needs=("greedy-keeps-invariants", "paced-run-exists", "theorem-3-prompt"),
        supported_by=(low_recourse_in_relation,),
    ),
]
