"""Invariant 1, with all the counts |N_k(s)| of a set packed into one integer.

Field k of a set's integer is its count at level k. One addition moves an element, and one more,
of a bias, overflows into a field's top bit exactly where that count deserves an exact look.
"""

import struct
from collections.abc import Iterable
from fractions import Fraction
from typing import TypeAlias

from coverspec.spec.findings import Offender
from coverspec.spec.model import Instance
from coverspec.spec.monitor.checks import RuleCheck

Span: TypeAlias = tuple[int, int]  # (lev, plev)
# An element's sets, and its span before and after. None is outside U⁺.
Move: TypeAlias = tuple[tuple[int, ...], Span | None, Span | None]

_FIELD_BITS = 32
_FIELD_LIMIT = (1 << (_FIELD_BITS - 1)) - 1
_FRACTION_BITS = 64
_ALARM_BITS = 20
_CACHE_LIMIT = 4096


class ActiveCounts:
    """Counts each set's active elements at every level, and holds them to Invariant 1."""

    def __init__(self, instance: Instance, check: RuleCheck) -> None:
        self._instance, self._check = instance, check
        self._above, self._below = (1 + instance.epsilon).as_integer_ratio()
        # From this level on β^(k+1)·cost(s) > n, and active elements are alive: it cannot fail.
        self._fields = instance.highest_set_level
        self._layout = struct.Struct(f"<{self._fields}I")
        self._ones = self._pack([1] * self._fields)
        self._top_bits = self._ones << (_FIELD_BITS - 1)
        self._counts = [0] * instance.m
        self._masks: dict[Span | None, int] = {}
        self._biases: dict[int, int] = {}
        self._bias_alarms: dict[int, int] = {}
        self._grown: set[int] = set()

    def move(self, moves: Iterable[Move]) -> None:
        """An element is active on the levels range(lev, plev)."""
        counts, masks = self._counts, self._masks
        for sets, old, new in moves:
            before = masks[old] if old in masks else self._mask(old)
            after = masks[new] if new in masks else self._mask(new)
            if before != after:
                difference = after - before
                for s in sets:
                    counts[s] += difference
                if after & before != after:
                    self._grown.update(sets)

    def check(self) -> None:
        """Look at the sets whose counts rose since the last check."""
        if not self._grown:
            return
        counts, weights, top_bits = self._counts, self._instance.weights, self._top_bits
        biases = self._biases
        self._check.applied += len(self._grown)
        for s in self._grown:
            bias = biases.get(weights[s])
            if bias is None or (counts[s] + bias) & top_bits:
                self._inspect(s)
        self._grown.clear()

    def _inspect(self, s: int) -> None:
        weight, check = self._instance.weights[s], self._check
        counts = self._layout.unpack(self._counts[s].to_bytes(self._layout.size, "little"))
        for k, count in enumerate(counts):
            # The limit rises with k, so only a level where the count rises too can be the worst.
            if count > (counts[k - 1] if k else 0):
                left = count * self._instance.unit * self._below ** (k + 1)
                right = weight * self._above ** (k + 1)
                if left >= right:
                    limit = Fraction(self._above, self._below) ** (k + 1)
                    check.fail(count / self._instance.costs[s], limit, Offender(set=s, level=k))
                elif left / right > check.used:
                    check.used, check.tightest_step = left / right, check.checks.step
        # The alarm sounds just past the tightest margin so far, and always before the limit.
        alarm = min(int(max(check.used, 0) * (1 << _ALARM_BITS)) + 2, (1 << _ALARM_BITS) - 1)
        if self._bias_alarms.get(weight) != alarm:
            self._bias_alarms[weight] = alarm
            self._biases[weight] = self._bias(weight, alarm)

    def _bias(self, weight: int, alarm: int) -> int:
        """Every division rounds down, so a count that passes is truly below its limit."""
        unit = self._instance.unit
        fraction_bits = _FRACTION_BITS + unit.bit_length()
        quiet = (weight * alarm << fraction_bits - _ALARM_BITS) // unit
        fields = []
        for _ in range(self._fields):
            quiet = quiet * self._above // self._below
            fields.append(_FIELD_LIMIT - min(quiet >> fraction_bits, _FIELD_LIMIT))
        return self._pack(fields)

    def _mask(self, span: Span | None) -> int:
        low, high = (_FIELD_BITS * min(level, self._fields) for level in span or (0, 0))
        if len(self._masks) >= _CACHE_LIMIT:
            self._masks.clear()
        mask = self._masks[span] = self._ones & ((1 << high) - (1 << low))
        return mask

    def _pack(self, fields: list[int]) -> int:
        return int.from_bytes(self._layout.pack(*fields), "little")
