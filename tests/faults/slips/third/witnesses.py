"""For each faulty variant, a stream that it fails and that its sound class passes.

A function returns (costs, n, f, epsilon, updates). An update is (element, sets) for an insertion
and (element, None) for a deletion.
"""

SOUND = ["gradual:Gradual", "lazy_prices:LazyPrices", "phased_matching:PhasedMatching"]

PAIRS = 480
SWAPPED = PAIRS // 3 + 1


def stream(costs, updates):
    live = most = 0
    for _, sets in updates:
        live += -1 if sets is None else 1
        most = max(most, live)
    return costs, most, 2, "0.5", updates


def swap():
    """The last update makes the background trade set 2i + 1 for 2i in 161 pairs.

    At 72 changes an update, the adding phase ends two updates later, and set 1 leaves last.
    """
    updates = [(i, [2 * i + 1]) for i in range(PAIRS)]
    updates += [(PAIRS + i, [2 * i, 2 * i + 1]) for i in range(PAIRS)]
    return updates + [(i, None) for i in range(SWAPPED)]


def idle(count):
    """Updates that change nothing, as they lie in a set that stays."""
    return [(2 * PAIRS + 1 + i, [2 * PAIRS - 1]) for i in range(count)]


def trusts_leaving():
    return stream([1] * 2 * PAIRS, [*swap(), (2 * PAIRS, [1]), *idle(4)])


def adds_twice():
    return stream([1] * 2 * PAIRS, [*swap(), (2 * PAIRS, [0]), *idle(4)])


def forgets_reprieved():
    """An element in a leaving and an arriving set spares the first, and then everything goes."""
    updates = [*swap(), (2 * PAIRS, [1, 2]), (2 * PAIRS, None)]
    updates += [(e, None) for e in reversed(range(SWAPPED, 2 * PAIRS))]
    return stream([1] * 2 * PAIRS, updates)


def fresh_budget():
    return stream([1] * 2 * PAIRS, swap() + idle(4))


def revives_grown():
    """Every element returns in a common set too, which its old price never charged."""
    updates = [(i, [i]) for i in range(8)]
    for i in range(8):
        updates += [(i, None), (i, [i, 8])]
    return stream([1] * 9, updates)


def drops_frequency():
    """Each price buys two sets, and then half of the prices die."""
    updates = []
    for i in range(6):
        updates += [(2 * i, [3 * i, 3 * i + 1]), (2 * i + 1, [3 * i + 1, 3 * i + 2])]
    return stream([1] * 18, updates + [(e, None) for e in range(6)])


def skips_ties():
    """The centre of a star loses every tie."""
    return stream([1] * 5, [(i, [i, 4]) for i in range(4)])


def refunds_in_full():
    """A rebuild touches the centre of a star each time before it is paid for."""
    centre, cheap, dear = 8, 9, 10
    updates = []
    for i in range(8):
        updates += [(i, [i, centre]), (8, [centre, cheap]), (8, None), (9, [dear]), (9, None)]
    return stream([2] * 8 + [5, 1, 20], updates)


def disjoint(count):
    return [(i, [2 * i, 2 * i + 1]) for i in range(count)]


def mixes_ghosts():
    """Each phase of four updates makes two ghosts, one at a centre, and joins them by an edge."""
    updates = disjoint(50)
    for i in range(10):
        updates += [(50, [100, 101]), (50, None), (i, None), (51 + i, [2 * i, 100])]
    return stream([1] * 102, updates)


def assumes_simple():
    """The only edge that a freed vertex must take comes after a bundle of parallel ones."""
    bundle = [(3 + i, [0, 2]) for i in range(5)]
    return stream([1] * 5, [(0, [0, 1]), (1, [2, 3]), *bundle, (2, [0, 4]), (0, None)])


def revival_restarts_phase():
    """One edge keeps leaving and returning while the others leave for good."""
    updates = disjoint(80)
    for i in range(1, 21):
        updates += [(i, None), (0, None), (0, [0, 1])]
    return stream([1] * 160, updates)


def ghost_stays():
    """An edge returns as the phase ends, loses its place to a neighbour, and leaves again."""
    first, *rest = disjoint(16)
    return stream([1] * 33, [first, (16, [0, 32]), *rest, (0, None), first, (0, None), (1, None)])


WITNESSES = {
    "gradual:TrustsLeaving": trusts_leaving,
    "gradual:AddsTwice": adds_twice,
    "gradual:ForgetsReprieved": forgets_reprieved,
    "gradual:FreshBudget": fresh_budget,
    "lazy_prices:RevivesGrown": revives_grown,
    "lazy_prices:DropsFrequency": drops_frequency,
    "lazy_prices:SkipsTies": skips_ties,
    "lazy_prices:RefundsInFull": refunds_in_full,
    "phased_matching:MixesGhosts": mixes_ghosts,
    "phased_matching:AssumesSimple": assumes_simple,
    "phased_matching:RevivalRestartsPhase": revival_restarts_phase,
    "phased_matching:GhostStays": ghost_stays,
}
