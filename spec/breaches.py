"""The failures that both forms of a rule must word alike, in the user's own costs."""

from fractions import Fraction

from coverspec.spec.findings import Breach, Offender
from coverspec.spec.model import Instance
from coverspec.spec.printing import number, text


def misleveled(s: int, level: int, low: int, high: int) -> Breach:
    sides = (low, level) if level < low else (level, high)
    where, allowed = ("not in", "-1") if high < 0 else ("in", f"0 to {high}")
    detail = f"it is {where} the cover, so its level must be {allowed}, and is {text(level)}"
    return Breach(*sides, Offender(set=s), detail)


def misplaced(s: int, level: int, low: int, high: int) -> Breach:
    sides = (low, level) if level < low else (level, high)
    where = "outside" if high < 0 else "in"
    return Breach(*sides, Offender(set=s), f"it is {where} the cover, and has level {text(level)}")


def unassigned(element: int) -> Breach:
    detail = "it is not assigned to a set of the cover that holds it"
    return Breach(None, None, Offender(element=element), detail)


def should_rise(instance: Instance, s: int, j: int, count: int, enough: int) -> Breach:
    detail = (
        f"it holds {so_many_elements(count)} of levels below {j}, and at {_cost(instance, s)} "
        f"it must rise once it holds {enough}"
    )
    return Breach(count, enough, Offender(set=s, level=j), detail)


def should_fall(instance: Instance, s: int, level: int, count: int, needed: int) -> Breach:
    detail = (
        f"it keeps {so_many_elements(count)}, and at {_cost(instance, s)} level {level} "
        f"needs {needed}, so it must {'fall' if count else 'leave the cover'}"
    )
    return Breach(needed, count, Offender(set=s, level=level), detail)


def so_many_elements(count: Fraction | int) -> str:
    return f"{count} element" + "s" * (count != 1)


def own_cost(instance: Instance, s: int) -> str:
    """The cost of a set in the user's own units."""
    return number(instance.costs[s] * instance.scale)


def _cost(instance: Instance, s: int) -> str:
    return f"its cost of {text(instance.costs[s] * instance.scale)}"
