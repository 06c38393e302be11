"""A maximal matching for unit costs, whose deleted members keep their sets until a phase ends."""

from collections import defaultdict

from coverspec import Accepts, Claims


class PhasedMatching:
    """The cover is all sets of the matched elements, live or retired.

    The live ones share no set, and there are at most eps times as many retired ones. An element
    is matched at most once, so f additions fall to its insertion and f removals to its deletion.
    """

    claims = Claims(ratio="(1+eps)*f", mean_recourse="f")
    accepts = Accepts(unit_costs=True)

    def __init__(self, instance):
        self.epsilon = instance.epsilon
        self.sets_of = {}
        self.inside = defaultdict(set)
        self.matched = set()
        self.taken = set()
        self.retired = []
        self.phase = 0
        self.visited = {}

    def insert(self, element, sets):
        self.sets_of[element] = tuple(sets)
        self.visited[element] = 0
        for s in sets:
            self.inside[s].add(element)
        return self._try_match(element), []

    def delete(self, element):
        sets = self.sets_of.pop(element)
        del self.visited[element]
        for s in sets:
            self.inside[s].remove(element)
        if element not in self.matched:
            return [], []
        self.matched.remove(element)
        self._retire(element, sets)
        return self._end_phase() if self._phase_is_over() else ([], [])

    def _try_match(self, element):
        sets = self.sets_of[element]
        if not self.taken.isdisjoint(sets):
            return []
        self.matched.add(element)
        self.taken.update(sets)
        return list(sets)

    def _retire(self, element, sets):
        self.retired.append((element, sets))

    def _phase_is_over(self):
        return len(self.retired) > self.epsilon * len(self.matched)

    def _next_phase(self):
        return self.phase + 1

    def _release(self):
        return {s for _, sets in self.retired for s in sets}

    def _end_phase(self):
        self.phase = self._next_phase()
        freed = self._release()
        self.retired = []
        self.taken -= freed
        exposed = []
        for s in freed:
            for element in self.inside[s]:
                if self.visited[element] != self.phase:
                    self.visited[element] = self.phase
                    exposed.append(element)
        gained = {s for element in sorted(exposed) for s in self._try_match(element)}
        return sorted(gained - freed), sorted(freed - gained)


class RetiresById(PhasedMatching):
    """Retired elements are keyed by id, so one that retires twice in a phase loses its entry."""

    def _retire(self, element, sets):
        self.retired = list({**dict(self.retired), element: sets}.items())


class ShareOfWholeMatching(PhasedMatching):
    """The retired elements are measured against the whole matching, themselves included."""

    def _phase_is_over(self):
        return len(self.retired) > self.epsilon * (len(self.matched) + len(self.retired))


class BytePhaseStamp(PhasedMatching):
    """The phase number that marks visited elements wraps at one byte."""

    def _next_phase(self):
        return (self.phase + 1) & 0xFF


class ReleasesEverything(PhasedMatching):
    """The end of a phase dissolves the live part of the matching too, and matches afresh."""

    def _release(self):
        self.matched.clear()
        return set(self.taken)
