"""Runs a witness, and tells what happened in a few lines."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import replace

from coverspec.proofs_check.run.explain import explain, number, state_lines
from coverspec.proofs_check.run.result import RunResult
from coverspec.proofs_check.run.runner import run
from coverspec.proofs_check.run.session import Session
from coverspec.proofs_check.run.subject import Runnable as Factory
from coverspec.proofs_check.run.timeline import Recorder
from coverspec.proofs_check.witness.record import Witness
from coverspec.spec.bounds.formulas import Formula
from coverspec.spec.graphs import Problem
from coverspec.spec.model import Change, EdgeUpdate, Update

_FIRST_STEPS, _LAST_STEPS = 4, 8
_LISTED = 10


def tell(witness: Witness, factory: Factory) -> tuple[RunResult, tuple[str, ...]]:
    """The story is empty if the run did not get past the earlier ones."""
    early = witness.prepare(factory)
    if early:
        return early, ()
    updates = list(witness.workload.updates)
    first: list[str] = []
    last: deque[str] = deque(maxlen=_LAST_STEPS)
    recorder = Recorder()

    def watch(session: Session) -> None:
        recorder(session)
        reply = "no usable reply" if session.fault else _change(session.change)
        line = f"{session.step:>5}. {_update(updates[session.step - 1])}: {reply}"
        if witness.script:
            scripted = witness.script.changes[len(witness.workload.initial) + session.step - 1]
            line += f" (the background {_change(scripted)})"
        (first if len(first) < _FIRST_STEPS else last).append(line)

    result = run(witness.workload, factory, witness.settings, watch)
    result = replace(result, timeline=recorder.timeline())
    skipped = result.updates - len(first) - len(last)
    gap = [f"       … {skipped:,} more …"] if skipped else []
    ending = []
    for violation in result.violations[:1]:
        ending = [explain(violation), *(f"  {line}" for line in state_lines(violation))]
    return result, (*_setting(witness), *first, *gap, *last, *ending)


def _setting(witness: Witness) -> Iterator[str]:
    workload = witness.workload
    if witness.pattern:
        pattern, size = witness.pattern
        yield f"It was cut down from this pattern, at d = {size}:"
        yield from (f"    {line}" for line in str(pattern).splitlines())
    for earlier in witness.earlier:
        yield (
            f"First comes another run on the same subject (sets: {len(earlier.costs):,}, "
            f"updates: {earlier.length:,})."
        )
    kind = "set" if workload.problem is Problem.SET_COVER else "vertex"
    named, m = {"set": "Sets", "vertex": "Vertices"}[kind], len(workload.costs)
    subjects = f"{named} 0 to {m - 1} cost" if m > 1 else f"{kind.capitalize()} 0 costs"
    epsilon = number(witness.settings.epsilon)
    yield f"{subjects} {_costs(witness)}; n = {workload.n}, f = {workload.f}, ε = {epsilon}."
    settings = witness.settings
    given = settings.max_ratio, settings.max_recourse, settings.max_mean_recourse
    for rule, bound in zip(("ratio", "recourse", "mean recourse"), given, strict=True):
        if isinstance(bound, Formula):
            yield f"The bound on the {rule} is {bound}."
    for element, sets in workload.initial[:_FIRST_STEPS]:
        yield f"       start with element {element} in {_listed(sets or ())}"
    if len(workload.initial) > _FIRST_STEPS:
        yield f"       and {len(workload.initial) - _FIRST_STEPS:,} more"
    if witness.script and workload.initial:
        held = [s for change in witness.script.changes[: len(workload.initial)] for s in change[0]]
        yield f"       and with the background's cover, {_listed(held)}"


def _costs(witness: Witness) -> str:
    costs = witness.workload.costs
    distinct = set(costs)
    if len(distinct) == 1:
        return number(costs[0]) + " each" * (len(costs) > 1)
    if len(costs) <= _LISTED:
        return ", ".join(map(number, costs))
    return f"between {number(min(distinct))} and {number(max(distinct))}"


def _update(update: Update | EdgeUpdate) -> str:
    if isinstance(update, EdgeUpdate):
        return f"{'insert' if update.insert else 'delete'} edge {update.u}–{update.v}"
    if update.sets is None:
        return f"delete {update.element}"
    return f"insert {update.element} in {_listed(update.sets)}"


def _change(change: Change) -> str:
    moves = zip(("adds", "removes"), change, strict=True)
    told = [f"{verb} {_listed(sorted(sets))}" for verb, sets in moves if sets]
    return ", ".join(told) or "changes nothing"


def _listed(sets: Sequence[int]) -> str:
    rest = f", … {len(sets):,} in all" if len(sets) > _LISTED else ""
    return f"{{{', '.join(map(str, sets[:_LISTED]))}{rest}}}"
