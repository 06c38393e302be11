"""The real transformation, changed in one place each to follow the printed text."""

from coverspec.impl.arithmetic import floor_length
from coverspec.impl.transformation import Transformation


class RoundedDown(Transformation):
    """An interval of length 0 has no update in which to move anything."""

    def _move(self, additions: int, removals: int) -> None:
        if self._length:
            super()._move(additions, removals)


class RemovesAllOfTheSource(Transformation):
    """The removing phase takes out all of X∖B, whether or not a set has joined N."""

    def _move(self, additions: int, removals: int) -> None:
        self._naive.clear()
        super()._move(additions, removals)


class SizedBySource(Transformation):
    def _next_length(self) -> int:
        return 2 * floor_length(self._rate * self._weight, 2 * self._per)


class SizedBySample(Transformation):
    def _next_length(self) -> int:
        return 2 * floor_length(self._rate * self._sampler.weight, 2 * self._per)
