"""The fuzzer's turn at the search over patterns, which finds what fails only at scale."""

import time

from coverspec.proofs_check.fuzz.plan import Failure, Findings, Plan, TimeLeft
from coverspec.proofs_check.fuzz.regimes import Turn
from coverspec.proofs_check.fuzz.totals import Reach, Totals
from coverspec.proofs_check.patterns.playing import Measure, Target
from coverspec.proofs_check.patterns.search import find_failure
from coverspec.proofs_check.patterns.trials import Budget, combined
from coverspec.proofs_check.run.subject import Runnable as Factory
from coverspec.spec.errors import InputError, Refused

# A search is steered by the claims. This many updates show whether there are any.
_FIRST_LOOK = 3000


def play_patterns(factory: Factory, plan: Plan, turn: Turn, time_left: TimeLeft) -> Findings:
    target, seed = Target(factory, plan.settings, plan.problem), f"{plan.seed} {turn.cycle}"
    seconds = min(time_left.in_all, time_left.per_example * turn.time_share)
    end = time.monotonic() + seconds
    try:
        found = find_failure(target, f"{seed} first", Budget(_FIRST_LOOK, seconds))
        claims = [measure.claimed(found.result.claims) for measure in Measure]
        if not found.failure:
            updates = turn.size if any(claim is not None for claim in claims) else turn.size // 10
            more = find_failure(target, seed, Budget(updates, end - time.monotonic()))
            found = combined([found, more])
        if found.refusals and not found.updates and not found.failure:
            raise Refused(found.usual_refusal)
    except InputError as refusal:
        return Findings(Totals.of_skipped(refusal), None, turn)
    reach = Reach(
        longest_run=max((result.updates for result in found.results), default=0),
        patterns=found.patterns,
        pattern_updates=found.updates,
    )
    name, result, cut = turn.regime, found.result, time.monotonic() >= end
    totals = Totals(result, reach, {name: 1}, {name: result.updates}, cut, found.refusals)
    if not (last := found.failure):
        return Findings(totals, None, turn)
    failure = Failure(name, last.workload, plan.settings, result, (last.pattern, last.size))
    return Findings(totals, failure, turn)
