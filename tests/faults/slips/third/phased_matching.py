"""A maximal matching that keeps deleted edges until a phase ends, and faulty variants of it."""

from collections import defaultdict
from itertools import islice

from coverspec import Accepts, Claims


class PhasedMatching:
    """Deleted matched edges stay as ghosts for a phase, and then retire two at a time."""

    claims = Claims(recourse=4, mean_recourse=2, ratio="16/(8-eps)")
    accepts = Accepts(unit_costs=True, max_f=2)

    def __init__(self, instance):
        self.epsilon, self.m = instance.epsilon, instance.m
        self.edges, self.incident = {}, defaultdict(dict)
        self.matched = {}  # element -> the vertices that it holds
        self.ghosts = {}  # first vertex -> the vertices that a deleted edge still holds
        self.held = set()
        self.clock = 0  # the lazy updates left in this phase
        self.added, self.removed = set(), set()

    def insert(self, element, sets):
        ends = self.edges[element] = tuple(sorted(sets))
        for v in ends:
            self.incident[v][element] = None
        if self.held.isdisjoint(ends):
            self.match(element)
            return self.tick(1)
        if self.has_ghost(ends):
            self.revive(element, ends)
        return self.tick(2)

    def delete(self, element):
        for v in self.edges.pop(element):
            del self.incident[v][element]
        if element in self.matched:
            self.bury(self.matched.pop(element))
        return self.tick(2)

    def bury(self, ends):
        self.ghosts[ends[0]] = ends

    def has_ghost(self, ends):
        return self.ghosts.get(ends[0]) == ends

    def revive(self, element, ends):
        self.matched[element] = self.ghosts.pop(ends[0])

    def match(self, element):
        ends = self.matched[element] = self.edges[element]
        self.held.update(ends)
        self.added.update(ends)

    def retire(self, ends):
        self.held.difference_update(ends)
        self.removed.update(ends)
        for v in ends:
            for element in self.candidates(v):
                if self.held.isdisjoint(self.edges[element]):
                    self.match(element)
                    break

    def candidates(self, v):
        return self.incident[v]

    def phase_length(self):
        return self.epsilon * len(self.matched) // 8

    def tick(self, quota):
        if self.clock:
            self.clock -= 1
        else:
            for _ in range(min(quota, len(self.ghosts))):
                self.retire(self.ghosts.popitem()[1])
            if not self.ghosts:
                self.clock = self.phase_length()
        added, removed = self.added, self.removed
        self.added, self.removed = set(), set()
        return sorted(added - removed), sorted(removed - added)


class RevivalRestartsPhase(PhasedMatching):
    """An edge that takes over its ghost restarts the phase, though other ghosts remain."""

    def revive(self, element, ends):
        super().revive(element, ends)
        self.clock = self.phase_length()


class GhostStays(PhasedMatching):
    """An edge that takes over its ghost leaves the ghost on the list to retire."""

    def revive(self, element, ends):
        self.matched[element] = self.ghosts[ends[0]]


class MixesGhosts(PhasedMatching):
    """An edge takes over a ghost if both its ends are held by ghosts, even by different ones."""

    def has_ghost(self, ends):
        return ends[0] in self.ghosts and any(ends[-1] in held for held in self.ghosts.values())


class AssumesSimple(PhasedMatching):
    """A freed vertex looks at m edges at most, as if no two edges could be parallel."""

    def candidates(self, v):
        return islice(self.incident[v], self.m)
