"""Delta debugging over lifetimes, sets and costs, from coarse cuts to fine ones."""

import time
from collections.abc import Callable
from contextlib import suppress
from typing import TypeAlias

from coverspec.proofs_check.witness import cuts, rewrites
from coverspec.proofs_check.witness.draft import Draft

# Takes a draft, the best so far and a deadline. It gives the draft up to its failure, if the draft
# fails in time and is then at least as simple.
Trial: TypeAlias = Callable[[Draft, Draft, float], Draft | None]

_TIDYING_SHARE = 0.15
# Length matters most, so other cuts are this much coarser until it stops falling.
_THINNING_LAG = 8
_FEW_PIECES = 8
_SHORT = 40


class _OutOfTime(Exception):
    pass


class Reducer:
    """`best` is always the simplest draft that was seen to fail."""

    def __init__(self, draft: Draft, trial: Trial) -> None:
        self.best = draft
        self._trial = trial
        self._tried: set[int] = set()
        self._deadline = 0.0

    def reduce(self, seconds: float) -> None:
        end = time.monotonic() + seconds
        for stage, spare in ((self._shorten, _TIDYING_SHARE * seconds), (self._polish, 0)):
            self._deadline = end - spare
            with suppress(_OutOfTime):
                stage()

    def _shorten(self) -> None:
        self._sweep(cuts.unused_sets, 1)  # Every later trial is the quicker for it.
        if not self.best.suspects:
            self.best = self._trial(self.best, self.best, self._deadline) or self.best
        length = None
        while length != len(self.best.events):
            length, pieces = len(self.best.events), 1
            for rewrite in rewrites.RESHAPING:
                self._attempt(rewrite(self.best))
            # Once half has gone, coarse cuts are worth another try.
            while pieces < 2 * len(self.best.events) > length:
                for cut in cuts.SHORTENING:
                    self._sweep(cut, pieces)
                for cut in cuts.THINNING if pieces >= _THINNING_LAG else ():
                    self._sweep(cut, pieces // _THINNING_LAG)
                if pieces == 1:
                    any(map(self._attempt, rewrites.with_suspects_earlier(self.best)))
                pieces *= 2
            if length == len(self.best.events):
                self._polish()

    def _polish(self) -> None:
        before = None
        while before is not self.best:
            before, pieces = self.best, 1
            self._sweep(cuts.unused_sets, 1)
            self._tidy()
            while any([self._sweep(cut, pieces) for cut in cuts.THINNING]):  # noqa: C419 (all run)
                self._tidy()
                pieces *= 2

    def _tidy(self) -> None:
        for rewrite in rewrites.TIDYING:
            while self._attempt(rewrite(self.best)):
                pass

    def _sweep(self, cut: cuts.Cut, pieces: int) -> bool:
        """Try to cut each of so many pieces in turn. Returns whether finer ones remain."""
        parts = cut(self.best)
        if 1 < pieces >= 2 * len(parts.units):
            return False
        start, width = 0, -(-len(parts.units) // pieces)
        while start < len(parts.units):
            draft = parts.cut(set(parts.units[start : start + width]))
            if self._attempt_variants(draft, pieces):
                parts = cut(self.best)
            else:
                start += width
        return width > 1

    def _attempt_variants(self, draft: Draft, pieces: int) -> bool:
        length = len(self.best.events)
        if len(draft.events) == length:
            return self._attempt(draft)
        draft = rewrites.drained(draft, length - 1)
        if self._attempt(draft):
            return True
        # Claims and levels depend on n, so a failure may need it to fall with the universe.
        cheap = pieces <= _FEW_PIECES or length <= _SHORT
        return cheap and self._attempt(rewrites.least_n(draft))

    def _attempt(self, draft: Draft) -> bool:
        if time.monotonic() > self._deadline:
            raise _OutOfTime
        key = hash(draft)
        if key in self._tried or draft == self.best:
            return False
        failing = self._trial(draft, self.best, self._deadline)
        if failing and failing != self.best:
            self.best = failing
            return True
        if time.monotonic() <= self._deadline:
            self._tried.add(key)
        return False
