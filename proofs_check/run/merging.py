"""The results of many runs as one."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import groupby

from coverspec.proofs_check.run.figures import RANK
from coverspec.proofs_check.run.result import Regimes, RuleSummary, RunResult
from coverspec.spec.subject import Claims
from coverspec.spec.theorems import RunStanding


def add_counts(counts: Iterable[dict[str, int]]) -> dict[str, int]:
    whole: Counter[str] = Counter()
    for part in counts:
        whole.update(part)
    return dict(whole)


def merge_results(results: Sequence[RunResult]) -> RunResult:
    """Claims vary with the instance, so each worst figure keeps the claim of its own example."""
    unfinished = next((result.unfinished for result in results if result.unfinished), None)
    results = [result for result in results if result.rules] or [RunResult()]
    updates = sum(result.updates for result in results)

    def mean(values: Iterable[Fraction]) -> Fraction:
        weighted = sum(
            value * result.updates for value, result in zip(values, results, strict=True)
        )
        return Fraction(weighted, max(1, updates)).limit_denominator()

    recourse = max(results, key=lambda result: result.max_recourse)
    ratio = max(results, key=lambda result: result.certified_ratio or 0)
    work = max(results, key=lambda result: -1 if result.max_work is None else result.max_work)
    amortised = max(results, key=lambda result: result.mean_recourse)
    epsilons = {result.epsilon for result in results}
    regimes = [result.regimes for result in results]
    return RunResult(
        updates=updates,
        epsilon=epsilons.pop() if len(epsilons) == 1 else None,
        claims=Claims(
            recourse.claims.recourse,
            ratio.claims.ratio,
            work.claims.work,
            None,
            amortised.claims.mean_recourse,
        ),
        max_recourse=recourse.max_recourse,
        mean_recourse=mean(result.mean_recourse for result in results),
        mean_cost=mean(result.mean_cost for result in results),
        max_work=work.max_work,
        certified_ratio=ratio.certified_ratio,
        rules=_merge_rules(rule for result in results for rule in result.rules),
        violations=next((result.violations for result in results if result.violations), ()),
        undecided_steps=sum(result.undecided_steps for result in results),
        evidence=add_counts(result.evidence for result in results),
        regimes=Regimes(
            max(reached.largest_cover for reached in regimes),
            max(reached.most_live for reached in regimes),
            sum(reached.gradual_switches for reached in regimes),
            max(reached.longest_anchor_chain for reached in regimes),
        ),
        seconds=sum(result.seconds for result in results),
        unfinished=unfinished,
        mean_work=None
        if work.max_work is None
        else mean(r.mean_work or Fraction(0) for r in results),
        tied_steps=sum(result.tied_steps for result in results),
        first_undecided_step=next(
            (r.first_undecided_step for r in results if r.undecided_steps), None
        ),
        warnings=_one_of_each(text for result in results for text in result.warnings),
        notes=_one_of_each(text for result in results for text in result.notes),
        standings=_merge_standings(each for result in results for each in result.standings),
    )


def _merge_standings(standings: Iterable[RunStanding]) -> tuple[RunStanding, ...]:
    runs: Counter[RunStanding] = Counter()
    for each in standings:
        runs[each._replace(unpaced_step=None, runs=None)] += each.runs or 1
    return tuple(alike._replace(runs=runs[alike]) for alike in sorted(runs))


def _one_of_each(sentences: Iterable[str]) -> tuple[str, ...]:
    """Of those that differ only in their numbers, the first."""
    kinds: dict[str, str] = {}
    for sentence in sentences:
        kinds.setdefault(re.sub(r"\d[\d,.]*|s\b", "", sentence), sentence)
    return tuple(kinds.values())


def _merge_rules(summaries: Iterable[RuleSummary]) -> tuple[RuleSummary, ...]:
    def place(summary: RuleSummary) -> tuple[int, int, str]:
        return summary.depth, RANK[summary.rule], summary.rule

    groups = (list(group) for _, group in groupby(sorted(summaries, key=place), key=place))
    return tuple(
        replace(
            group[0],
            applied=sum(rule.applied for rule in group),
            used=max((rule.used for rule in group if rule.used is not None), default=None),
            tightest_step=None,
            undecided=sum(rule.undecided for rule in group),
            failed=any(rule.failed for rule in group),
        )
        for group in groups
    )
