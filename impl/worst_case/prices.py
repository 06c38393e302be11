"""The price of each level in the primal-dual algorithm, in exact integers."""

import math
from bisect import bisect_left, bisect_right

from coverspec.spec.model import Instance

# The lowest price is at least this over ε, so rounding loses at most ε/16 of each rise.
_RESOLUTION = 16


class LevelPrices:
    """The price of an element on each level, as whole numbers.

    `at[i]` stands for β^-i, in units of which the cost 1 has `unit`.

    Each is at most β times the next. One element at level 0 pays for any set, and n elements at
    level `top` pay for at most half of the cheapest.
    """

    def __init__(self, instance: Instance) -> None:
        self._above, self._below = (1 + instance.epsilon).as_integer_ratio()
        self._weights = instance.weights
        cheapest = int(instance.unit / instance.aspect_ratio)
        finest = math.ceil(_RESOLUTION / instance.epsilon)
        self._scale = -(-2 * instance.n * finest // cheapest)
        self.unit = instance.unit * self._scale
        self._rising = [cheapest * self._scale // (2 * instance.n)]
        while self._rising[-1] < self.unit:
            self._rising.append(self._rising[-1] * self._above // self._below)
        self.at = self._rising[::-1]
        self.top = len(self.at) - 1

    def cost(self, s: int) -> int:
        return self._weights[s] * self._scale

    def tight_level(self, s: int, paid: int, count: int) -> int:
        """The highest level at which `count` more elements pay the set up to cost/β."""
        owed = self._weights[s] * self._scale * self._below - paid * self._above
        return self.top - bisect_left(self._rising, -(-owed // (count * self._above)))

    def full_level(self, s: int, paid: int, count: int) -> int:
        """The lowest level at which they do not overpay it. It is tight there too."""
        return self.top + 1 - bisect_right(self._rising, (self.cost(s) - paid) // count)
