"""One interval as the monitor follows it, without copying either cover."""

from collections.abc import Sequence, Set


class FollowedInterval:
    """The interval that is under way, and where the output stands between its X and its B ∪ N.

    X and B are known by how they differ from each other, and the output by how it left X.
    `missing` is B∖output, `lost` X∖output, `extra` output∖(B ∪ N), `stray` output∖(X ∪ B ∪ N)
    and `dropped` N∖output. `source`, `sample` and `target` are the weights of X, B and B ∪ N.
    """

    def __init__(
        self,
        index: int,
        start: int,
        length: int,
        batch: int,
        weights: tuple[int, int],
        arriving: set[int],
        leaving: set[int],
    ) -> None:
        self.index, self.start, self.length, self.batch = index, start, length, batch
        self.source, self.sample = weights
        self.target = self.sample
        self._difference = arriving | leaving
        self._moved: set[int] = set()
        self._naive: set[int] = set()
        self.missing, self.extra = arriving, leaving
        self.lost: set[int] = set()
        self.stray: set[int] = set()
        self.dropped: set[int] = set()

    def follow(
        self, output: Set[int], flipped: Sequence[int], naive: int | None, weights: Sequence[int]
    ) -> None:
        """These sets entered or left the output, and `naive` joined N."""
        self._moved.symmetric_difference_update(flipped)
        for s in flipped:
            self._classify(s, s in output)
        if naive is not None and naive not in self._naive:
            self._naive.add(naive)
            if not self._classify(naive, naive in output):
                self.target += weights[naive]

    def membership(self, s: int, in_output: bool) -> tuple[bool, bool, bool]:
        """Whether the set is in X, in B and in N."""
        in_source = in_output != (s in self._moved)
        return in_source, in_source != (s in self._difference), s in self._naive

    def in_target(self, s: int, in_output: bool) -> bool:
        """Whether the set is in B ∪ N."""
        return s in self._naive or (s not in self.extra if in_output else s in self.missing)

    def _classify(self, s: int, in_output: bool) -> bool:
        """File the set under the right headings, and return whether it is in B."""
        in_source, in_sample, in_naive = self.membership(s, in_output)
        if in_output:
            self.missing.discard(s)
            self.lost.discard(s)
            self.dropped.discard(s)
        if in_output and not in_sample and not in_naive:
            self.extra.add(s)
            if not in_source:
                self.stray.add(s)
        else:
            self.extra.discard(s)
            self.stray.discard(s)
        if not in_output:
            if in_sample:
                self.missing.add(s)
            if in_source:
                self.lost.add(s)
            if in_naive:
                self.dropped.add(s)
        return in_sample
