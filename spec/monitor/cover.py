"""The monitor's own copy of a cover, and the rules that need nothing more."""

from collections import Counter, defaultdict
from collections.abc import Set

from coverspec.spec.findings import Offender
from coverspec.spec.model import Change, Instance, Live
from coverspec.spec.monitor.checks import Checks
from coverspec.spec.observations import Report, Tick
from coverspec.spec.printing import text


class CoverMonitor:
    """Checks that each reply makes sense, and that the replies add up to a cover.

    Each live element leans on one set of the cover, and is looked at only if that set leaves.
    `recourse` and `work` are those of the last whole step.
    """

    def __init__(
        self, instance: Instance, live: Live, checks: Checks, depth: int, source: str = ""
    ) -> None:
        self.sets: set[int] = set()
        self.weight = 0
        self.recourse = self.work = self._step_work = 0
        self._flipped: set[int] = set()
        self._weights, self._live = instance.weights, live
        self._support: dict[int, set[int]] = {}  # for each element, those that lean on its set
        self._leaning: defaultdict[int, set[int]] = defaultdict(set)
        self.protocol = checks.add("protocol", depth)
        self._cover = checks.add("cover", depth, source)

    def observe(self, tick: Tick, report: Report) -> bool:
        """Follow one step. False means that the reply made no sense, so no more can be said."""
        step, inserted, deleted, partial = tick
        added, removed = change = report.change
        self.protocol.applied += 1
        if (added or removed) and not self._follow(change):
            return False
        self._cover.applied += 1
        if deleted:
            self._support.pop(deleted.id).remove(deleted.id)
        for s in removed:
            for element in self._leaning.pop(s, ()):
                self._lean(element)
        for _, element, _ in inserted:
            self._lean(element)
        if report.work and step:
            self._step_work += report.work
        if not partial:
            self.recourse = len(self._flipped) if step else 0
            self.work, self._step_work = self._step_work, 0
            self._flipped.clear()
        return True

    def compare(self, held: Set[int]) -> None:
        """`held` is what the subject's own `cover()` says."""
        if held != self.sets:
            s = min(held ^ self.sets)
            if s in held:
                self._refuse(s, "in cover(), but not in the cover that the replies add up to")
            else:
                self._refuse(s, "in the cover that the replies add up to, but not in cover()")

    def _follow(self, change: Change) -> bool:
        cover, weights = self.sets, self._weights
        added, removed = change
        named = {*added, *removed}
        for s in added:
            if s in cover or not 0 <= s < len(weights):
                return self._refuse(s, "added, but already in the cover")
            self.weight += weights[s]
        for s in removed:
            if s not in cover:
                return self._refuse(s, "removed, but not in the cover")
            self.weight -= weights[s]
        if len(named) < len(added) + len(removed):
            twice = Counter((*added, *removed)).most_common(1)[0][0]
            return self._refuse(twice, "named twice in one reply")
        cover ^= named
        self._flipped ^= named
        return True

    def _refuse(self, s: int, detail: str) -> bool:
        if 0 <= s < len(self._weights):
            self.protocol.fail(None, None, Offender(set=s), detail)
        else:
            self.protocol.fail(
                None, None, detail=f"the reply names set {text(s)}, which does not exist"
            )
        return False

    def _lean(self, element: int) -> None:
        cover = self.sets
        for s in self._live[element]:
            if s in cover:
                group = self._support[element] = self._leaning[s]
                group.add(element)
                return
        self._cover.fail(1, 0, Offender(element=element), "no set of the cover holds it")
