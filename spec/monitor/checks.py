"""Where the monitor's comparisons are decided, counted and remembered."""

from fractions import Fraction

from coverspec.spec.findings import Offender, Violation
from coverspec.spec.monitor.certificates import Basis, OptimumBound

WHOLE_COVER = Offender()
_DUAL = Basis.DUAL
_LONGEST_SIDE = 8192  # bits


class Checks:
    """The checks of one run, and what they found.

    `undecided`, `tied` (no time would decide it) and `basis` speak of the present step.
    `steps_by_basis` counts the decided updates by the weakest evidence about OPT that each needed.
    """

    def __init__(self, optimum: OptimumBound, unit: int) -> None:
        self.optimum = optimum
        self.unit = unit
        self.step = 0
        self.rules: list[RuleCheck] = []
        self.violations: list[Violation] = []
        self.undecided = self.tied = False
        self.basis = Basis.DUAL
        self.undecided_steps = self.tied_steps = 0
        self.first_undecided_step: int | None = None
        self.steps_by_basis = [0] * len(Basis)

    def begin_step(self) -> None:
        self.step += 1
        self.undecided, self.basis = False, _DUAL

    def end_step(self) -> None:
        if self.undecided:
            self.undecided_steps += 1
            self.tied_steps += self.tied
            if self.first_undecided_step is None:
                self.first_undecided_step = self.step
        elif self.step:
            self.steps_by_basis[self.basis] += 1

    def add(self, rule: str, depth: int, source: str = "") -> "RuleCheck":
        """Begin to check a rule. `source` is what a failure cites in place of the rule's own."""
        self.rules.append(RuleCheck(self, rule, depth, source))
        return self.rules[-1]


class RuleCheck:
    """One rule: how often it applied, and the largest share of its bound that was used.

    Comparisons are between integers. `used` is a float, but is only ever shown.
    """

    __slots__ = (
        "applied",
        "checks",
        "depth",
        "failed",
        "rule",
        "source",
        "tightest_step",
        "undecided",
        "used",
    )

    def __init__(self, checks: Checks, rule: str, depth: int, source: str) -> None:
        self.checks, self.rule, self.depth, self.source = checks, rule, depth, source
        self.applied = self.undecided = 0
        self.failed = False
        self.used = -1.0
        self.tightest_step = 0

    def fail(
        self,
        left: Fraction | int | None,
        right: Fraction | int | None,
        offender: Offender = WHOLE_COVER,
        detail: str = "",
        cheaper_cover: tuple[int, ...] | None = None,
    ) -> None:
        """Report a violation. One for each rule is enough."""
        if not self.failed:
            self.failed = True
            self.checks.violations.append(
                Violation(
                    self.rule, self.checks.step, left, right,
                    offender, detail, self.depth, cheaper_cover, source=self.source,
                )
            )  # fmt: skip

    def within(self, left: int, right: int) -> bool:
        """Whether left ≤ right. If not, the caller reports it."""
        self.applied += 1
        if left > right:
            return False
        if left >= 0 < right and left / right > self.used:
            self.used, self.tightest_step = left / right, self.checks.step
        return True

    def at_most(self, left: int, right: int, per: int, offender: Offender = WHOLE_COVER) -> None:
        """Require left/per ≤ right/per."""
        self.applied += 1
        if left > right:
            # At a small ε these have 200,000 digits, and take seconds to put in lowest terms.
            spare = max(0, min(per, left - right).bit_length() - _LONGEST_SIDE)
            left, right, per = left >> spare, right >> spare, per >> spare
            self.fail(Fraction(left, per), Fraction(right, per), offender)
        elif left >= 0 < right and left / right > self.used:
            self.used, self.tightest_step = left / right, self.checks.step

    def at_most_optimum(
        self,
        left: int,
        slope: int,
        offset: int,
        per: int,
        offender: Offender = WHOLE_COVER,
        cover_step: int | None = None,
    ) -> None:
        """Require left ≤ slope·OPT + offset. All are weights, multiplied by `per`.

        `cover_step` is the step whose cover `left` stands for, if that is an earlier one.
        """
        checks = self.checks
        optimum = checks.optimum
        self.applied += 1
        right = slope * optimum.dual_lower + offset
        if left > right:
            # With a slope of 0, no value of OPT helps, and any cover is evidence.
            target = -((offset - left) // slope) if slope else left + optimum.lower + 1
            answer = self.optimum_reaches(target)
            if answer is None:
                return
            if not answer or not slope:
                right = slope * (optimum.cheap_weight or 0) + offset
                sides = Fraction(left, per * checks.unit), Fraction(right, per * checks.unit)
                detail = "" if cover_step is None else f"the cover of step {cover_step}"
                self.fail(*sides, offender, detail, optimum.cheap_cover)
                return
            right = slope * optimum.lower + offset
        if left >= 0 < right and left / right > self.used:
            self.used, self.tightest_step = left / right, checks.step

    def optimum_reaches(self, target: int) -> bool | None:
        """Whether OPT ≥ target. None leaves this rule, and so the step, undecided."""
        checks, optimum = self.checks, self.checks.optimum
        answer = optimum.at_least(target)
        if answer is None:
            self.undecided += 1
            checks.tied = optimum.final and (checks.tied or not checks.undecided)
            checks.undecided = True
        elif answer:
            checks.basis = max(checks.basis, optimum.basis)
        return answer
