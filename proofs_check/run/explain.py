"""A violation in words."""

from collections.abc import Callable

from coverspec.spec.findings import Offender, State, Violation
from coverspec.spec.printing import apart, number
from coverspec.spec.rules import RULES

__all__ = ["apart", "explain", "number", "sides", "state_lines", "state_table", "statement"]


def statement(violation: Violation) -> str:
    """What a failure cites: the statement that its rule encodes, or whoever set its bound."""
    return violation.source or RULES[violation.rule].source


def sides(violation: Violation) -> tuple[str, str] | None:
    left, right = violation.left, violation.right
    return None if left is None or right is None else apart(left, right)


def explain(
    violation: Violation,
    set_name: Callable[[int], str] = str,
    element_name: Callable[[int], str] = str,
) -> str:
    """The rule, the step, the offender and both sides of the inequality."""
    rule = RULES[violation.rule]
    where = f"step {violation.step}" if violation.step else "the start"
    text = f"{rule.id} ({statement(violation)}) fails at {where}"
    if violation.depth:
        text += " in the background"
    if violation.offender != Offender():
        text += f", for {violation.offender.describe(set_name, element_name)}"
    both = sides(violation)
    if violation.plainly:
        text += f": {violation.plainly}"
    elif both and violation.left == violation.right:
        text += f": it needs {rule.requires}, and both sides are {both[0]}"
    elif both:
        text += f": it needs {rule.requires}, and has {both[0]} against {both[1]}"
    if violation.detail not in ("", violation.plainly):
        text += f" ({violation.detail})" if both else f": {violation.detail}"
    if violation.cheaper_cover is not None:
        size = len(violation.cheaper_cover)
        text += f"; a checked cover of {size} set{'s' * (size != 1)} stands for OPT"
    return f"{text}. {violation.hint}" if violation.hint else text


def state_table(
    state: State, set_name: Callable[[int], str] = str, element_name: Callable[[int], str] = str
) -> list[tuple[str, str, str]]:
    """A heading, then the rows."""

    def words(*parts: str | Offender) -> str:
        named = (p if isinstance(p, str) else p.describe(set_name, element_name) for p in parts)
        return ", ".join(filter(None, named))

    rows = [(words(r.item, r.about), words(*r.before), words(*r.after)) for r in state.rows]
    more = [(f"and {state.omitted:,} more", "", "")] if state.omitted else []
    return [("", "before the step", "after it"), *rows, *more]


def state_lines(
    violation: Violation,
    set_name: Callable[[int], str] = str,
    element_name: Callable[[int], str] = str,
) -> list[str]:
    """The violation's state as aligned text, or nothing if it has none."""
    if violation.state is None:
        return []
    table = state_table(violation.state, set_name, element_name)
    first, second, _ = (max(map(len, column)) for column in zip(*table, strict=True))
    lines = [f"  {a:{first}}   {b:{second}}   {c}".rstrip() for a, b, c in table]
    return (
        [f"{violation.state.caption}:", *lines]
        if len(lines) > 1
        else [f"{violation.state.caption}."]
    )
