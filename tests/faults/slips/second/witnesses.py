"""For each faulty variant, a stream that it fails and that its sound class passes.

A function returns (costs, n, f, epsilon, updates). An update is (element, sets) for an
insertion and (element, None) for a deletion.
"""

from itertools import accumulate


def _witness(costs, epsilon, updates):
    n = max(accumulate(-1 if sets is None else 1 for _, sets in updates))
    f = max(len(sets or ()) for _, sets in updates)
    return costs, n, f, epsilon, updates


def _apart(count):
    return [(i, [i]) for i in range(count)]


def _deleted(elements):
    return [(element, None) for element in elements]


def _visit(element, sets):
    return [(element, sets), (element, None)]


def moves_in_set_order():
    """A rebuild hands elements over from low sets to high ones, and the low ones leave first."""
    k = 60
    updates = [(i, [i]) for i in range(k)]
    updates += [(k + i, [k + i]) for i in range(k)]
    # Sets 2k + i are cheaper than the first k, so they take over once the payers are gone.
    updates += [(2 * k + i, [i, 2 * k + i]) for i in range(k)]
    updates += _deleted(range(k)) + _visit(3 * k, [k]) * 10
    return _witness([10] * (2 * k) + [9] * k, "0.5", updates)


def unpins_shared_set():
    """The 101st deletion dooms 101 sets; two latecomers use the last, and one leaves again."""
    updates = _apart(300) + _deleted(range(101))
    for i in range(6):  # one of these rounds falls early in the interval that removes them
        s = 100 - i
        updates += [(400 + i, [s]), *_visit(500, [s])]
    updates += _visit(500, [299]) * 12
    return _witness([1] * 300, "0.5", updates)


def length_without_alpha():
    """Ten elements hold 240 sets, and are all gone before an interval of twenty updates ends."""
    f = 24
    updates = [(i, list(range(f * i, f * i + f))) for i in range(10)]
    updates += _visit(10, [0]) * 20 + _deleted(range(10))
    return _witness([1] * (10 * f), "0.5", updates)


def quota_from_additions():
    """A rebuild drops 111 sets and adds none, against a bound of 98."""
    updates = _apart(330) + _deleted(range(111)) + _visit(330, [329]) * 15
    return _witness([1] * 330, "0.5", updates)


def retires_by_id():
    """One id retires from a new set again and again, and the phase never ends."""
    updates = _apart(5)
    for s in range(5, 8):
        updates += _visit(5, [s])
    return _witness([1] * 8, "0.2", updates)


def share_of_whole_matching():
    """Five sets are kept for four elements, and 5/4 is more than 1 + eps."""
    return _witness([1] * 5, "0.2", _apart(5) + _deleted([0]))


def byte_phase_stamp():
    """In the 256th phase a new element looks as if it had been visited."""
    updates = _visit(0, [0]) * 255 + [(0, [0]), (1, [0]), (0, None)]
    return _witness([1], "0.2", updates)


def releases_everything():
    """The head of a chain comes and goes, and each short phase shifts the whole matching."""
    links = 40
    chain = [[i, i + 1, links + 1 + i] for i in range(links)]
    spare = 2 * links + 1
    updates = list(enumerate(chain))
    for _ in range(6):
        updates += [(0, None), (0, chain[0]), *_visit(links, [spare])]
    return _witness([1] * (spare + 1), "0.02", updates)


def falls_silently():
    """Sixteen sets shrink to one element each, and set 16, which holds them all, never looks."""
    k = 16
    updates, fillers = [], []
    for s in range(k):
        group = range(k + k * s, 2 * k + k * s)
        fillers += group
        updates += [(element, [s]) for element in group] + [(s, [s, k])]
    return _witness([1] * (k + 1), "0.2", updates + _deleted(fillers))


def robbed_set_keeps_level():
    """Set 13 strips twelve sets in turn, and each keeps one element out of set 12's reach."""
    k = 12
    shared, extra = range(k, k + 12), range(k + 12, k + 24)
    updates = []
    for s in range(k):
        updates += [(element, [s, k + 1]) for element in shared] + [(s, [s, k])]
        updates += [(element, [k + 1]) for element in extra]
        updates += _deleted([*shared, *extra])
    return _witness([1] * (k + 2), "0.2", updates)


def top_level_from_n():
    """Beside a very dear set all others share the top level, where none can capture."""
    k = 20
    return _witness([1] * k + [2, 1000], "0.2", [(i, [i, k]) for i in range(k)])


def reopens_as_new():
    """Set 1 empties set 2 and strips set 0, whose last element falls and opens set 2 again."""
    updates = [(i, [0, 1]) for i in range(10)] + [(10, [0, 2]), (11, [1, 2]), (12, [1])]
    return _witness([2, 2, 1], "0.2", updates)


SOUND = ["move_queue:MoveQueue", "phased_matching:PhasedMatching", "density_levels:DensityLevels"]

WITNESSES = {
    "move_queue:MovesInSetOrder": moves_in_set_order,
    "move_queue:UnpinsSharedSet": unpins_shared_set,
    "move_queue:LengthWithoutAlpha": length_without_alpha,
    "move_queue:QuotaFromAdditions": quota_from_additions,
    "phased_matching:RetiresById": retires_by_id,
    "phased_matching:ShareOfWholeMatching": share_of_whole_matching,
    "phased_matching:BytePhaseStamp": byte_phase_stamp,
    "phased_matching:ReleasesEverything": releases_everything,
    "density_levels:FallsSilently": falls_silently,
    "density_levels:RobbedSetKeepsLevel": robbed_set_keeps_level,
    "density_levels:TopLevelFromN": top_level_from_n,
    "density_levels:ReopensAsNew": reopens_as_new,
}
