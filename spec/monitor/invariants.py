"""The three invariants and Equation 4, from counts that follow each element's move."""

import math
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

from coverspec.spec.bounds.guarantees import kappa
from coverspec.spec.findings import Offender
from coverspec.spec.model import Instance
from coverspec.spec.monitor.active_counts import ActiveCounts, Move
from coverspec.spec.monitor.checks import Checks


class _Shares(dict[int, int]):
    """β^-k as a whole number of β^-L's denominator, computed when first needed."""

    def __init__(self, beta: Fraction, top: int) -> None:
        self._beta, self._top = beta, top

    def __missing__(self, k: int) -> int:
        share = self[k] = _share(*self._beta.as_integer_ratio(), self._top, k)
        return share


@lru_cache(maxsize=256)
def _share(above: int, below: int, top: int, k: int) -> int:
    """Kept between runs, since at a small ε each takes milliseconds."""
    return int(below**k * above ** (top - k))


class InvariantMonitor:
    """Checks the invariants of a well-formed level structure, as its elements move."""

    def __init__(self, instance: Instance, checks: Checks, depth: int) -> None:
        self._instance = instance
        self._top, self._highest = instance.top_level, instance.highest_set_level
        self._shares = _Shares(1 + instance.epsilon, self._top)
        self._two_epsilon = (2 * instance.epsilon).as_integer_ratio()
        above, below = kappa(instance.epsilon).as_integer_ratio()
        self._per_weight, self._per_share = below * self._shares[0], above * instance.unit
        self._active = ActiveCounts(instance, checks.add("invariant-1", depth))
        self._earned = checks.add("invariant-2", depth)
        self._relaxed = checks.add("invariant-3", depth)
        self._strict = checks.add("invariant-3-strict", depth)
        self._paid = checks.add("equation-4", depth)
        # For each occupied level: how many elements have it as lev, and how many as plev.
        self.occupancy: defaultdict[int, list[int]] = defaultdict(lambda: [0, 0])
        self._size = self._lev_sum = self._plev_sum = 0
        # So many moves, none to a level below `_lowest`, leave every strict margin as it was found.
        self._spare_moves = -1.0
        self._lowest = self._strict_levels = 0

    def move(self, moves: Sequence[Move]) -> None:
        self._active.move(moves)
        self._spare_moves -= len(moves)
        occupancy, shares, lev_sum, plev_sum = self.occupancy, self._shares, 0, 0
        for _, old, new in moves:
            if old:
                lev, plev = old
                self._size -= 1
                lev_sum -= shares[lev]
                plev_sum -= shares[plev]
                occupancy[lev][0] -= 1
                occupancy[plev][1] -= 1
            if new:
                lev, plev = new
                if lev < self._lowest:
                    self._spare_moves = -1
                self._size += 1
                lev_sum += shares[lev]
                plev_sum += shares[plev]
                occupancy[lev][0] += 1
                occupancy[plev][1] += 1
        self._lev_sum += lev_sum
        self._plev_sum += plev_sum

    def check_set(self, s: int, level: int, covered: int) -> None:
        """Invariant 2 for a set of the cover whose level or covering set changed."""
        instance, shares = self._instance, self._shares
        if level > self._highest:
            self._earned.applied += 1
            self._earned.fail(level, self._highest, Offender(set=s, level=level))
        elif not self._earned.within(
            instance.weights[s] * shares[0], covered * instance.unit * shares[level]
        ):
            sides = (1 + instance.epsilon) ** level, covered / instance.costs[s]
            self._earned.fail(*sides, Offender(set=s, level=level))

    def check(self, cover_weight: int) -> None:
        self._active.check()
        if not self._size and not cover_weight:
            return
        share, whole = self._two_epsilon
        one, paid = self._shares[0], self._lev_sum - self._plev_sum
        passive = self._plev_sum - self._size * self._shares[self._top]
        self._relaxed.at_most(passive * whole, share * paid, whole * one)
        cost = cover_weight * self._per_weight
        self._paid.at_most(cost, paid * self._per_share, self._per_weight * self._instance.unit)
        if self._spare_moves < 0:
            self._check_strict()
        else:
            self._strict.applied += self._strict_levels

    def _check_strict(self) -> None:
        """A_k ∪ P_k only grows with k, so the worst levels are those where P_k grows.

        One move adds at most 1 to P_k and takes at most 1 from A_k, so a margin lasts for some.
        """
        share, whole = self._two_epsilon
        occupancy, check, top = self.occupancy, self._strict, self._top
        below = passive = levels = 0
        # A level is looked at closely only if it may be the tightest so far, as any that fails is.
        alarm = min(check.used, 0.999) * share / whole
        least_margin, applied = math.inf, check.applied
        for k in sorted(occupancy):
            entering, retiring = occupancy[k]
            if not entering and not retiring:
                del occupancy[k]
            elif k < top:
                below += entering
                passive += retiring
                levels += retiring > 0
                margin = alarm * (below - passive) - passive
                if margin < least_margin:
                    least_margin = margin
                if margin < 0 < retiring and not check.within(
                    passive * whole, share * (below - passive)
                ):
                    allowed = Fraction(share * (below - passive), whole)
                    check.fail(passive, allowed, Offender(level=k))
        check.applied, self._strict_levels = applied + levels, levels
        self._lowest = min(occupancy, default=top)
        self._spare_moves = least_margin / 2 if alarm >= 0 else -1
