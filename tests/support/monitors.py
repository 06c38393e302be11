"""Runs the fast monitor and the plain rules side by side."""

from fractions import Fraction
from functools import cache
from itertools import combinations

from coverspec.proofs_check.optimum import StagedOracle
from coverspec.spec.monitor.core import Monitor
from coverspec.spec.monitor.probe import Probe
from coverspec.spec.rules import local_search
from coverspec.spec.rules.levels import WELL_FORMEDNESS
from coverspec.spec.rules.reference import ReferenceMonitor
from coverspec.spec.subject import Claims

# After one of these, the fast monitor's copy of the state means nothing.
FATAL = {"protocol", "cover", *WELL_FORMEDNESS, *local_search.WELL_FORMEDNESS}


def brute_force(instance):
    """OPT by trying every subset of each component's sets. It shares nothing with the oracle."""

    @cache
    def of_component(family):
        sets = sorted(set().union(*family))
        return min(
            instance.cost(choice)
            for size in range(min(len(sets), len(family)) + 1)
            for choice in combinations(sets, size)
            if not any(member_of.isdisjoint(choice) for member_of in family)
        )

    def optimum(live):
        groups, home = {}, {}
        for number, member_of in enumerate(map(frozenset, live.values())):
            group = {member_of}
            for other in {home[s] for s in member_of if s in home}:
                group |= groups.pop(other)
            groups[number] = group
            home.update({s: number for sets in group for s in sets})
        return sum((of_component(frozenset(group)) for group in groups.values()), Fraction(0))

    return optimum


def record(instance, subject, updates, initial=()):
    """The subject's profile, and its (tick, report) for each step from 0 on."""
    probe = Probe(instance, subject)
    return probe.profile, [probe.start(initial), *map(probe.apply, updates)]


def first_failures(instance, profile, steps, overrides=Claims()):  # noqa: B008
    """The step at which each rule first fails, once both monitors are seen to agree on that."""
    fast = Monitor(instance, profile, StagedOracle(instance), overrides)
    plain = ReferenceMonitor(instance, profile, brute_force(instance), overrides)
    expected = {}
    for tick, report in steps:
        for violation in plain.observe(tick, report):
            expected.setdefault((violation.rule, violation.depth), violation.step)
        found = {(v.rule, v.depth): v.step for v in fast.observe(tick, report)}
        assert found == expected, f"the monitors disagree at step {tick.step}"
        if any(rule in FATAL for rule, _ in found):
            break
        assert found or fast.unpaced_step == plain.first_unpaced
    assert not fast.checks.undecided_steps
    return {rule: step for (rule, _), step in expected.items()}
