"""For each faulty variant, a stream that it fails and that its sound class passes.

A function returns (costs, n, f, epsilon, updates). An update is (element, sets) for an
insertion and (element, None) for a deletion.
"""


def _stream(costs, epsilon, updates):
    live = n = 0
    for _, sets in updates:
        live += -1 if sets is None else 1
        n = max(n, live)
    f = max(len(sets) for _, sets in updates if sets is not None)
    return costs, n, f, epsilon, updates


def _singletons(count):
    return [(i, [i]) for i in range(count)]


def _idle(element, s, pairs):
    """Updates that only pass the time, if set s is in the cover."""
    return [(element, [s]), (element, None)] * pairs


def trusts_leaving_set():
    """At cost 48 or more an interval has two updates: one dooms a set, and the next uses it."""
    updates = _singletons(60)
    for i in range(2):  # three updates a round, so that both parities occur
        updates += [(i, None), (100 + i, [i]), (200 + i, [59])]
    return _stream([1] * 60, "0.5", updates)


def adds_arriving_set_twice():
    """A wide element queues three additions, and the next element needs the last in line."""
    updates = _singletons(300)
    for i in range(6):  # intervals have six updates and rounds thirteen
        s = 300 + 4 * i
        updates += [(s, [s, s + 1, s + 2, s + 3]), (s + 1, [s + 1]), (s + 2, [0])]
        updates += _idle(999, 0, 5)
    return _stream([1] * 324, "0.5", updates)


def phase_from_set_count():
    """Many cheap sets make an interval, during which a dear set outlives its only element."""
    updates = _singletons(60) + _idle(60, 60, 2) + [(61, [0])] + _idle(60, 60, 2)
    return _stream([1] * 60 + [1000], "0.5", updates)


def removes_on_adding_clock():
    """Deleting the head of a chain shifts its matching, and 160 private sets leave at once."""
    links = 320
    updates = [(i, [i, i + 1] + ([] if i % 2 else [links + 1 + i // 2])) for i in range(links)]
    updates += [*_idle(links, 1, 8), (0, None), *_idle(links, 1, 16)]
    return _stream([1] * (links + 1 + links // 2), "0.5", updates)


def counts_the_dead():
    """One dead element among eleven holds nearly all of the price."""
    return _stream([1, 10], "0.2", [(i, [0]) for i in range(10)] + _idle(10, 1, 1))


def revives_old_price():
    """One element after another moves to set 0, and its former set is never given up."""
    updates = _singletons(8)
    for i in range(1, 8):
        updates += [(i, None), (i, [0])]
    return _stream([1] * 8, "0.2", updates)


def refunds_only_chosen():
    """The dear set collects a payment in every round, until it looks as cheap as the other."""
    return _stream([10, 1], "0.2", [(0, [0, 1]), (0, None)] * 12)


def fixed_point_costs():
    """Costs 4 and 1 both round to one step beside a cost of 5000."""
    return _stream([4, 1, 5000], "0.2", [(0, [0, 1])])


def stale_heap_keys():
    """Twenty sets share a core and have a petal each; one further set holds all the petals."""
    k = 20
    updates = [(i, list(range(k))) for i in range(k + 1)]
    updates += [(k + 1 + i, [i, k]) for i in range(k)]
    return _stream([1] * (k + 1), "0.2", updates)


def byte_counters():
    """A set with 256 elements looks empty."""
    return _stream([1], "0.2", [(i, [0]) for i in range(256)])


def rounds_period_early():
    """An element at the end of a path decides whether greedy takes the odd or the even sets."""
    updates = [(i, [i, i + 1]) for i in range(60)] + _idle(60, 0, 20)
    return _stream([1] * 61, "0.5", updates)


def remembers_cheapest_set():
    """The same id keeps returning in a new set, mostly between two rebuilds."""
    updates = _singletons(20)
    for s in range(20, 24):
        updates += _idle(20, s, 1)
    return _stream([1] * 24, "0.5", updates)


SOUND = ["two_phase:TwoPhase", "lazy_dual:LazyDual", "timed_greedy:TimedGreedy"]

WITNESSES = {
    "two_phase:TrustsLeavingSet": trusts_leaving_set,
    "two_phase:AddsArrivingSetTwice": adds_arriving_set_twice,
    "two_phase:PhaseFromSetCount": phase_from_set_count,
    "two_phase:RemovesOnAddingClock": removes_on_adding_clock,
    "lazy_dual:CountsTheDead": counts_the_dead,
    "lazy_dual:RevivesOldPrice": revives_old_price,
    "lazy_dual:RefundsOnlyChosen": refunds_only_chosen,
    "lazy_dual:FixedPointCosts": fixed_point_costs,
    "timed_greedy:StaleHeapKeys": stale_heap_keys,
    "timed_greedy:ByteCounters": byte_counters,
    "timed_greedy:RoundsPeriodEarly": rounds_period_early,
    "timed_greedy:RemembersCheapestSet": remembers_cheapest_set,
}
