"""Each rule as a plain function of a snapshot, to be read beside the paper."""

# The order of these imports is the order in which reports list the rules.
# isort: off
from coverspec.spec.rules import cover, measures, levels, prices, local_search
from coverspec.spec.rules import robustness, intervals, anchors, graphs
from coverspec.spec.rules.catalog import RANK, RULES, Rule

__all__ = [
    "RANK",
    "RULES",
    "Rule",
    "anchors",
    "cover",
    "graphs",
    "intervals",
    "levels",
    "local_search",
    "measures",
    "prices",
    "robustness",
]
