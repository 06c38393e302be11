"""The public names, which `coverspec` itself offers."""

from coverspec.checking import Checked, RuleViolation, Undecided
from coverspec.graphs import DominatingSet, VertexCover
from coverspec.impl.greedy import Greedy
from coverspec.impl.recompute import RecomputeGreedy
from coverspec.impl.static import static_greedy, static_primal_dual
from coverspec.impl.transformation import LowRecourse, Transformation
from coverspec.spec.errors import InputError
from coverspec.spec.events import (
    Claims,
    DynamicSetCover,
    IntervalPlan,
    IntervalReport,
    LevelReport,
    Placement,
    PriceReport,
    Schedule,
)
from coverspec.spec.model import Change, Instance

__all__ = [
    "Change",
    "Checked",
    "Claims",
    "DominatingSet",
    "DynamicSetCover",
    "Greedy",
    "InputError",
    "Instance",
    "IntervalPlan",
    "IntervalReport",
    "LevelReport",
    "LowRecourse",
    "Placement",
    "PriceReport",
    "RecomputeGreedy",
    "RuleViolation",
    "Schedule",
    "Transformation",
    "Undecided",
    "VertexCover",
    "static_greedy",
    "static_primal_dual",
]
