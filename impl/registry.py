"""The built-in subjects, by the names that `--impl` takes."""

from collections.abc import Callable

from coverspec.impl.greedy import Greedy
from coverspec.impl.recompute import RecomputeGreedy
from coverspec.impl.transformation import LowRecourse
from coverspec.spec.events import DynamicSetCover, Factory

DEFAULT = "low-recourse"

# These take a `schedule` keyword as well as the instance.
SCHEDULED: dict[str, Callable[..., DynamicSetCover]] = {
    "low-recourse": LowRecourse,
}

BUILT_IN: dict[str, Factory] = {
    **SCHEDULED,
    "greedy": Greedy,
    "recompute-greedy": RecomputeGreedy,
}
