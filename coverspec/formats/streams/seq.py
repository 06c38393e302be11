"""DynGraphLab .seq streams: `# vertices updates`, then `1 u v` to insert or `0 u v` to delete.

After `# vertices updates 1`, each vertex's weight comes first, on a line of its own.
"""

from fractions import Fraction
from itertools import islice

from coverspec.formats.streams.edge_stream import EdgeStream
from coverspec.formats.text.costs import CostParser
from coverspec.formats.text.ids import Numbering
from coverspec.formats.text.reading import Reading
from coverspec.formats.text.words import count, wholes
from coverspec.proofs_check.run.workload import Workload
from coverspec.spec.errors import InputError


def read(reading: Reading) -> Workload:
    declared = reading.hashed_header(2, 3)
    numbering = Numbering(reading, "vertex", declared[0] if declared else None, usual_base=0)
    updates = count(declared[1], "the number of updates") if declared else None
    stream, found = EdgeStream(reading), 0
    rows, parse, costs = reading.records(), CostParser(), list[Fraction]()
    weighted = numbering.size if declared[2:] == ["1"] else 0
    for row in islice(rows, weighted):
        if row[1:]:
            raise InputError(f"expected the weight of a vertex, as only {len(costs):,} are given")
        costs.append(parse(row[0]))
    if len(costs) < weighted:
        raise InputError(f"the file is cut off after {len(costs):,} of {weighted:,} weights")
    for row in rows:
        if len(row) < 3:
            raise InputError("the update is cut off: it needs an operation and two vertices")
        # Some files go on with a weight or a time, and neither matters to a cover.
        operation, u, v = wholes(row[:3], "an id")
        numbering.see((u, v))
        if operation == 1:
            stream.insert(u, v)
        elif operation == 0:
            stream.delete(u, v)
        else:
            raise InputError("an update is `1 u v` to insert, or `0 u v` to delete")
        found += 1
    reading.compare_count("updates", updates, found)
    if len(set(costs)) > 1 and numbering.first_end is None:
        reading.warnings.append("The weights were taken to start at vertex 0, which no id shows.")
    return stream.workload(reading.graph_problem(), numbering.sets(costs))
