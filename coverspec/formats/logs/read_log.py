"""From a path to a recorded run, in either format."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace

from coverspec.formats.logs import benchmark_log, own_log
from coverspec.formats.logs.log import Log, another_stream
from coverspec.formats.options import ReadOptions
from coverspec.formats.text.reading import Reading
from coverspec.formats.text.source import Source
from coverspec.formats.text.words import is_comment
from coverspec.proofs_check.run.workload import Workload


@contextmanager
def read_log(path: str, workload: Workload) -> Iterator[Log]:
    """Read a whole log, so that a malformed one, or one of another stream, is refused at once."""
    with ExitStack() as resources:
        reading = Reading(Source(path, resources), ReadOptions(), resources)
        with reading.source.placing_errors():
            first = next((text for text in reading.source.lines() if not is_comment(text)), "")
            reader = own_log if first.lstrip().startswith("{") else benchmark_log
            log: Log = reader.read(reading, workload)
            recorded, length = len(log.entries), workload.length or 0
            if recorded > length:
                raise another_stream(recorded, workload)
        if recorded < length:
            log = replace(log, cut=f"the log ends after {recorded:,} of the {length:,} updates")
        yield replace(log, notes=tuple(reading.notes), warnings=tuple(reading.warnings))
