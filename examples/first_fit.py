"""A subject as a Python class: coverspec fuzz --impl examples.first_fit:FirstFit"""

from coverspec import Change, Claims


class FirstFit:
    """Leans each element on a set of the cover, and buys its cheapest set when there is none.

    One update moves at most one set. The cover can be far from optimal, so no ratio is claimed.
    """

    claims = Claims(recourse=1)

    def __init__(self, instance):
        self.costs = instance.costs
        self.leans_on = {}  # element -> set
        self.load = {}  # set in the cover -> how many elements lean on it

    def insert(self, element, sets):
        chosen = min(sets, key=lambda s: (s not in self.load, self.costs[s]))
        self.leans_on[element] = chosen
        self.load[chosen] = self.load.get(chosen, 0) + 1
        return Change(added=[chosen] if self.load[chosen] == 1 else [])

    def delete(self, element):
        s = self.leans_on.pop(element)
        self.load[s] -= 1
        if self.load[s]:
            return Change()
        del self.load[s]
        return Change(removed=[s])
