"""Which lines of an edge list delete their edge."""

from collections import Counter
from collections.abc import Iterable, Iterator

from coverspec.formats.options import ReadOptions, Signs, Unclear
from coverspec.formats.streams.edge_stream import Edge, edge
from coverspec.formats.text.reading import Reading
from coverspec.formats.text.times import Time
from coverspec.spec.errors import InputError

# A line's time, ends, sign and number. The sign is 1, -1 or 0, and None for any other value.
Event = tuple[Time, int, int, int | None, int | None]

_SIGNS = {"1": 1, "+1": 1, "-1": -1, "−1": -1, "0": 0}


def sign_of(cell: str) -> int | None:
    if cell[-1:] == "0" and (bare := cell.rstrip("0"))[-1:] in (".", ","):
        cell = bare[:-1]
    return _SIGNS.get(cell)


def meaning_of_signs(
    reading: Reading, events: Iterable[Event], column: int, is_named_weight: bool
) -> Signs:
    """A -1 deletes if each one follows its edge. In a signed network, most do not."""
    added: Counter[Edge] = Counter()
    others: set[int | None] = set()
    following, strays, first_stray = 0, 0, None
    for _, u, v, sign, line in events:
        others.add(sign)
        if None in others or {0, -1} <= others:
            return Signs.WEIGHTS
        key = edge(u, v)
        if sign == 1:
            added[key] += 1
        elif added[key]:
            following += 1
            if left := added.pop(key) - 1:
                added[key] = left
        else:
            strays, first_stray = strays + 1, first_stray or line
    if (other := next(iter(others - {1}), None)) is None:
        return Signs.WEIGHTS
    holds = f"column {column + 1} holds only 1 and {other}"
    if other and not strays and not is_named_weight:
        reading.notes.append(f"As {holds}, and each -1 follows its edge, a -1 deletes the edge.")
        return Signs.DELETIONS
    if following < strays:
        if other:
            reading.warnings.append(
                f"Although {holds}, most -1 follow no edge, so they were taken as weights; "
                "--signs deletions reads them as deletions."
            )
        return Signs.WEIGHTS
    cause = f"{holds}, which may be deletions or weights"
    if strays:
        cause += f", and this {other} follows no edge"
    raise Unclear(cause, *(ReadOptions(signs=signs) for signs in Signs), line=first_stray)


def net_changes(reading: Reading, events: Iterable[Event], directed: bool) -> Iterator[Event]:
    """An edge stays while it has an arc in either direction.

    A network's history may begin late, so a removal can come with no addition before it.
    """
    arcs: set[Edge] = set()
    for event in events:
        _, u, v, sign, line = event
        arc = (u, v) if directed else edge(u, v)
        if sign is None:
            raise InputError("the sign of a change must be +1 or -1", line=line)
        if sign == 1:
            arcs.add(arc)
            yield event
        elif arc in arcs:
            arcs.remove(arc)
            if arc[::-1] not in arcs:
                yield event
        else:
            reading.tally("Removals of an absent edge were skipped", line)
