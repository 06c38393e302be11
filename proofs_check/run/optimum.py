"""The optimum of a workload at one step, from the oracle's evidence once it is checked."""

from fractions import Fraction
from itertools import chain, islice
from typing import NamedTuple

from coverspec.proofs_check.optimum.interrupts import interrupts_held
from coverspec.proofs_check.optimum.staged import DEFAULT_SOLVER, StagedOracle
from coverspec.proofs_check.run.workload import Workload
from coverspec.spec.graphs import Problem, elements
from coverspec.spec.model import MAX_EPSILON, Instance, Live, Update
from coverspec.spec.monitor.certificates import (
    Basis,
    CertificateError,
    Evidence,
    cover_weight,
    dual_bound,
)


class Bounds(NamedTuple):
    """Bounds on an optimum, as costs in the workload's own units.

    `lower` rests on `basis`, and `dual` on a checked dual. `final` says that more time would bring
    them no closer.
    """

    lower: Fraction
    upper: Fraction
    cover: list[int]
    basis: Basis
    dual: Fraction
    elements: int
    final: bool
    interrupted: bool = False


def live_after(workload: Workload, step: int) -> Live:
    """The set cover instance that so many updates leave."""
    live: dict[int, tuple[int, ...]] = {}
    edges: set[tuple[int, int]] = set()
    for update in chain(workload.initial, islice(workload.updates, step)):
        if not isinstance(update, Update):
            edges ^= {(min(update.u, update.v), max(update.u, update.v))}
        elif update.sets is None:
            del live[update.element]
        else:
            live[update.element] = update.sets
    if workload.problem is Problem.SET_COVER:
        return live
    return elements(workload.problem, len(workload.costs), edges)


def bounds_on_optimum(
    workload: Workload, live: Live, seconds: float, solver: str = DEFAULT_SOLVER
) -> Bounds:
    """Ctrl-C ends the search early. The bounds so far are still checked, and returned."""
    with interrupts_held() as arrived:
        instance = workload.instance(MAX_EPSILON)  # ε plays no part here.
        evidence = StagedOracle(instance, seconds, solver).solve(live, lambda: bool(arrived))
        bounds = _checked(workload, instance, live, evidence)._replace(interrupted=bool(arrived))
        arrived.clear()
    return bounds


def _checked(workload: Workload, instance: Instance, live: Live, evidence: Evidence) -> Bounds:
    cover = sorted(evidence.cover or ())
    upper, dual = cover_weight(instance, live, cover), dual_bound(instance, live, evidence.prices)
    lower, basis = dual, Basis.DUAL
    if evidence.lower > dual and evidence.basis is not Basis.DUAL:
        lower, basis = evidence.lower, evidence.basis
    if lower > upper:
        raise CertificateError("a lower bound on OPT exceeds the cost of a real cover")
    unit = instance.scale / instance.unit
    alone = len(workload.isolated)
    lower_, upper_, dual_ = (weight * unit + alone for weight in (lower, upper, dual))
    return Bounds(lower_, upper_, cover, basis, dual_, len(live) + alone, evidence.final)
