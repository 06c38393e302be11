"""Bounds OPT one connected component at a time, with dearer methods only while the gap matters."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from coverspec.proofs_check.optimum import heuristics
from coverspec.proofs_check.optimum.exhaustive import exact_cover
from coverspec.proofs_check.optimum.interrupts import interrupts_held
from coverspec.spec.model import Instance, Live
from coverspec.spec.monitor.certificates import PRICE_SCALE, Basis, Evidence

DEFAULT_SECONDS = 60.0
DEFAULT_SOLVER = "highs"
# A solver can do little in less, so many components are served in turn, not all at once.
_LEAST_SHARE = 1.0


class _Component:
    """What is known about one component, and which methods it has had."""

    def __init__(self, members: Iterable[tuple[int, ...]], weights: Sequence[int]) -> None:
        self.family = sorted(members)
        self._weights = weights
        self.searched = self.relaxed = self.solved = False
        self.mip_seconds = 0.0
        self.lower = self.upper = self._total = 0
        self.basis = Basis.DUAL
        self.cover: list[int] = []
        self.prices: dict[tuple[int, ...], int] = {}
        cover, paid = heuristics.greedy_cover(self.family, weights)
        self.offer_cover(cover)
        self.offer_prices(heuristics.packing_prices(self.family, weights))
        if self.lower < self.upper:
            self.offer_prices(heuristics.fitted_prices(self.family, weights, paid))

    def offer_cover(self, cover: list[int]) -> None:
        weight = sum(self._weights[s] for s in cover)
        if not self.cover or weight < self.upper:
            self.cover, self.upper = cover, weight

    def offer_prices(self, prices: list[int]) -> None:
        if sum(prices) > self._total:
            self._total = sum(prices)
            self.prices = dict(zip(self.family, prices, strict=True))
            self.offer_lower(self._total // PRICE_SCALE, Basis.DUAL)
            # The spec rounds up only the sum over all components, so it must take this on trust.
            self.offer_lower(-(-self._total // PRICE_SCALE), Basis.EXHAUSTIVE_SEARCH)

    def offer_lower(self, lower: int, basis: Basis) -> None:
        if self.lower < lower <= self.upper:
            self.lower, self.basis = lower, basis


class StagedOracle:
    """Bounds OPT by heuristics, then exhaustive search, the LP and the MIP.

    The last two share `seconds` over the oracle's whole life. After that they are skipped, and a
    question that needs them stays undecided. The MIP goes to `solver`. The LP is always HiGHS's,
    since its dual is checked. Ctrl-C stops either, and is raised once what it found is stored.
    """

    def __init__(
        self, instance: Instance, seconds: float = DEFAULT_SECONDS, solver: str = DEFAULT_SOLVER
    ) -> None:
        self._weights, self._solver = instance.weights, solver
        self._seconds_left = seconds
        self._stop: Callable[[], bool] = bool
        self._known: dict[frozenset[tuple[int, ...]], _Component] = {}

    def estimate(self, live: Live) -> Evidence:
        prices = heuristics.packing_prices(list(live.values()), self._weights)
        return Evidence({e: price for e, price in zip(live, prices, strict=True) if price})

    def settle(self, live: Live, target: int) -> Evidence:
        return self._narrow(live, lambda lower, upper: lower >= target or upper < target)

    def solve(self, live: Live, stop: Callable[[], bool] = bool) -> Evidence:
        """The tightest bounds that the budget allows, or those so far once `stop()` is true.

        Here exhaustive search keeps to the budget too.
        """
        deadline = time.monotonic() + max(self._seconds_left, _LEAST_SHARE)
        self._stop = stop
        return self._narrow(
            live, lambda lower, upper: lower == upper or stop() or time.monotonic() > deadline
        )

    def _narrow(self, live: Live, settled: Callable[[int, int], bool]) -> Evidence:
        payer = heuristics.reduced(live, self._weights)
        known = self._known = {
            members: self._known.get(members) or _Component(members, self._weights)
            for members in heuristics.components(payer)
        }
        parts = sorted(known.values(), key=lambda part: len(part.family))
        lower, upper = sum(part.lower for part in parts), sum(part.upper for part in parts)
        # The MIP comes twice, so that a hard component gets the time that easier ones left over.
        for method in (self._search, self._relax, self._branch, self._branch):
            waiting = [part for part in parts if part.lower < part.upper]
            for position, part in enumerate(waiting):
                if settled(lower, upper):
                    break
                lower, upper = lower - part.lower, upper - part.upper
                method(part, len(waiting) - position)
                lower, upper = lower + part.lower, upper + part.upper
        return Evidence(
            {payer[sets]: price for part in parts for sets, price in part.prices.items() if price},
            [s for part in parts for s in part.cover],
            lower,
            max((part.basis for part in parts), default=Basis.DUAL),
            all(part.solved or part.lower == part.upper for part in parts),
        )

    def _search(self, part: _Component, waiting: int) -> None:
        if not part.searched:
            part.searched = True
            cover = exact_cover(part.family, self._weights)
            if cover is not None:
                part.offer_cover(cover)
                part.offer_lower(part.upper, Basis.EXHAUSTIVE_SEARCH)

    def _relax(self, part: _Component, waiting: int) -> None:
        if not part.relaxed and self._seconds_left > 0:
            from coverspec.proofs_check.optimum.solver import lp_prices

            part.relaxed = True
            with self._solving() as stop:
                prices = lp_prices(part.family, self._weights, self._share(waiting), stop)
                part.offer_prices(prices or [])

    def _branch(self, part: _Component, waiting: int) -> None:
        seconds = self._share(waiting)
        if seconds > 2 * part.mip_seconds and not part.solved:
            from coverspec.proofs_check.optimum.solver import mip_bounds

            part.mip_seconds = seconds
            with self._solving() as stop:
                found = mip_bounds(part.family, self._weights, seconds, self._solver, stop)
                part.solved = found.solved
                if found.cover is not None:
                    part.offer_cover(found.cover)
                part.offer_lower(found.lower, Basis.SOLVER)

    @contextmanager
    def _solving(self) -> Iterator[Callable[[], object]]:
        """Charges the block to the budget, and gives it the test for stopping early."""
        began = time.monotonic()
        with interrupts_held() as arrived:
            yield lambda: arrived or self._stop()
            self._seconds_left -= time.monotonic() - began

    def _share(self, waiting: int) -> float:
        """A fair part of the time that is left, for the next of so many components."""
        return min(self._seconds_left, max(self._seconds_left / waiting, _LEAST_SHARE))
