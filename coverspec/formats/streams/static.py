"""Turns a static instance into a seeded workload: insert all, churn, delete all."""

import random
from collections.abc import Iterator, Mapping, Sequence

from coverspec.formats.streams.edge_stream import EdgeStream
from coverspec.formats.streams.element_stream import ElementStream
from coverspec.formats.text.ids import Numbering, Sets
from coverspec.formats.text.reading import Reading
from coverspec.proofs_check.run.workload import Workload


def churn(count: int, seed: int) -> Iterator[tuple[int, bool]]:
    """Which item to insert or delete next, 4·count times.

    All come in. Waves of up to half then leave and return, until `count` have left.
    """
    chance = random.Random(seed)
    yield from ((item, True) for item in chance.sample(range(count), count))
    left = count
    while left:
        size = chance.randint(1, max(1, min(left, count // 2)))
        wave = chance.sample(range(count), size)
        yield from ((item, False) for item in wave)
        chance.shuffle(wave)
        yield from ((item, True) for item in wave)
        left -= size
    yield from ((item, False) for item in chance.sample(range(count), count))


def set_system(
    reading: Reading, sets: Sets, family: Sequence[Sequence[int]], first_element: int = 1
) -> Workload:
    """`family` lists each element's sets."""
    stream = ElementStream(reading)
    reading.counts["elements"] = reading.whole_at = len(family)
    for position, inserting in churn(len(family), reading.options.seed):
        if inserting:
            stream.insert(position + first_element, family[position])
        else:
            stream.delete(position + first_element)
    return stream.workload(sets)


class StaticGraph:
    """Gathers a graph's edges, and then churns them."""

    def __init__(self, reading: Reading, numbering: Numbering) -> None:
        self.reading, self.numbering = reading, numbering
        self._given = EdgeStream(reading)

    def add(self, u: int, v: int) -> None:
        self.numbering.see((u, v))
        self._given.insert(u, v, deleted_by_file=False)

    def labelled(self, labels: Mapping[int, str]) -> Workload:
        """Labels are the names, if they tell all the vertices apart."""
        sets = self.numbering.sets()
        if len(set(labels.values())) < max(1, self.numbering.size):
            return self.workload(sets)
        names = {str(vertex): label for vertex, label in labels.items()}
        return self.workload(sets._replace(name=lambda s: names.get(sets.name(s), f"number {s}")))

    def workload(self, vertices: Sets) -> Workload:
        reading, edges = self.reading, sorted(self._given.present)
        stream = EdgeStream(reading)
        reading.counts["edges"] = reading.whole_at = len(edges)
        for position, inserting in churn(len(edges), reading.options.seed):
            (stream.insert if inserting else stream.delete)(*edges[position])
        workload = stream.workload(reading.graph_problem(), vertices)
        reading.counts.update(self._given.oddities)
        return workload
