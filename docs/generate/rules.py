"""Prints docs/reference/rules.md from the rules' declarations."""

import inspect

from coverspec import Instance
from coverspec.spec.bounds.guarantees import greedy_ratio, kappa
from coverspec.spec.rules import RULES, Rule

EXAMPLE = Instance([1], n=1000, epsilon="0.2")
KAPPA, LAMBDA = float(kappa(EXAMPLE.epsilon)), float(greedy_ratio(EXAMPLE.epsilon, EXAMPLE.n))
RHO = LAMBDA / KAPPA

OPENING = f"""# Rules

This page is generated from the rules in `spec/rules/`. They encode Solomon and Uzrad, "Dynamic Set
Cover with Worst-Case Recourse" (arXiv:2511.07354, version 1), and statements are numbered as there.
[Reading the paper](../explanation/reading-the-paper.md) has the choices made where it is silent.

A subject is held to every rule that its [hooks](api.md#hooks) show enough state for. At most n
elements are live at once, each in at most f of the m sets. Costs are divided by the largest, so
they lie between 1/C and 1. OPT is the cost of a cheapest cover of the live elements.
You can add [rules of your own](../how-to/own-invariants.md), such as `own-invariants`.

| Symbol | Meaning | Value | At ε = 0.2, n = 1,000, C = 1 |
| --- | --- | --- | --- |
| β | the step between levels | 1 + ε | 1.2 |
| L | the top level | ⌈log_β(Cn)⌉ + ⌈10 log_β(1/ε)⌉ | {EXAMPLE.top_level} |
| κ | the 1 + O(ε) of Equation 4 | (1 + 2ε)/(1 − ε¹⁰) | {KAPPA:.2f} |
| ρ | the (1 + O(ε)) ln n of Equation 9 | ε(log_β n + 2) + 1 | {RHO:.2f} |
| λ | the greedy algorithm's explicit ratio | κρ | {LAMBDA:.2f} |
"""

# A heading and an opening for each kind of snapshot.
GROUPS = {
    "CoverState": ("Any subject", "These need nothing but its replies."),
    "MeasureState": (
        "Bounds",
        "The *recourse* of an update is the number of sets that it adds or removes. The *ratio* "
        "is the cover's cost over OPT. A bound applies if the subject claims it, its hooks imply "
        "it, or you give it. A failure cites the paper only where the bound is the paper's.",
    ),
    "LevelState": (
        "Levels",
        "These are the rules of SUZ24, the greedy algorithm of Solomon, Uzrad and Zhang (FOCS "
        "2024). Each set of the cover B has a level. An element e is assigned to a set asn(e), "
        "shares its level lev(e), and has a *passive level* plev(e). A deleted element may stay "
        "on as *dead*; U⁺ is the live and the dead together, and cov(s) those assigned to s. At "
        "level k, the *active* elements A_k have lev ≤ k < plev, and the *passive* ones P_k have "
        "plev ≤ k. N_k(s) is the part of A_k that lies in s. A *reset* covers the low levels "
        "again from scratch.",
    ),
    "AssignmentState": (
        "Local search",
        "These are the conditions of Gupta, Krishnaswamy, Kumar and Panigrahi (GKKP17, STOC 2017)"
        " and of Solomon and Uzrad (SU23, STOC 2023). Each live element is assigned to a set of "
        "the cover, and shares its level.",
    ),
    "PriceState": (
        "Prices",
        "These follow BHN19, the primal-dual algorithm of Bhattacharya, Henzinger and Nanongkai "
        "(FOCS 2019). Each element pays a price y(e), and y(s) is what the elements of s pay "
        "together.",
    ),
    "RobustState": (
        "Robustness",
        "An old cover stays good for a while. To keep one *naively* is to add a set for each new "
        "element that needs one, and remove none. These rules apply to a subject with levels, and"
        " to the background of Section 4.",
    ),
    "IntervalState": (
        "Intervals",
        "The paper's transformation runs another algorithm, the *background*, whose ratio is α. "
        "Now and then it *samples* the background's cover B. Over the following *interval* of "
        "updates it moves its own output X towards B, a few sets at a time, and adds the sets N "
        "that new elements need. A [schedule](../explanation/reading-the-paper.md#schedules) "
        "makes the lengths whole.",
    ),
    "AnchoredState": (
        "Anchors",
        "Section 4 bounds the output by the sample of an earlier interval i\\*, its *anchor*. The"
        " [constants](../explanation/reading-the-paper.md#anchors) depend on the schedule.",
    ),
    "GraphState": ("Graphs", "A step is an edge update, and each vertex is a set."),
}


def cell(text: str) -> str:
    return " ".join(text.split()).replace("|", "\\|").replace("*", "\\*")


def row(rule: Rule) -> str:
    words = cell(inspect.getdoc(rule.check) or "")
    return f"| `{rule.id}` | {cell(rule.requires)} | {words} |"


def page() -> str:
    parts = [OPENING]
    for snapshot in dict.fromkeys(rule.snapshot for rule in RULES.values()):
        title, terms = GROUPS[snapshot.__name__]
        rules = (rule for rule in RULES.values() if rule.snapshot is snapshot)
        table = ["| Rule | Requires | Statement |", "| --- | --- | --- |", *map(row, rules)]
        parts.append("\n".join([f"## {title}", "", terms, "", *table, ""]))
    return "\n".join(parts)


if __name__ == "__main__":
    print(page(), end="")
