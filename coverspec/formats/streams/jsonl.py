"""Our own stream: JSON objects with the keys of the line protocol, a line each or in an array."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import Any

from coverspec.formats.streams.edge_stream import EdgeStream
from coverspec.formats.streams.element_stream import ElementStream, element_key
from coverspec.formats.text.documents import (
    as_record,
    check_format,
    json_objects,
    name_of,
    names_of,
    usual_order,
)
from coverspec.formats.text.ids import Names
from coverspec.formats.text.marks import JSON
from coverspec.formats.text.operations import OperationWords
from coverspec.formats.text.reading import Reading
from coverspec.formats.text.source import Unreadable
from coverspec.formats.text.words import count, is_comment, shown
from coverspec.proofs_check.run.workload import Workload
from coverspec.spec.errors import InputError
from coverspec.spec.graphs import Problem

Record = dict[str, Any]
_Updates = Iterator[tuple[bool, Record]]

_WITNESS = "coverspec-witness"
_HEADER_KEYS = ("format", "costs", "order", "problem", "n", "f", "updates")
_PROTOCOL_KEYS = ("op", "epsilon", "top_level")


def read(reading: Reading) -> Workload:
    reading.skip_titles(lambda t: not is_comment(t) and ("{" in t or '"' in t or JSON.match(t)))
    records = json_objects(reading.source, reading.top)
    first = next(records, None)
    header = first if first and _is_header(first) else {}
    if first is not None and not header:
        records = chain([first], records)
    if "format" in header:
        if isinstance(header["format"], dict) and header["format"].get("name") == _WITNESS:
            raise Unreadable("this is a witness, for `coverspec replay` or `coverspec convert`")
        check_format(header, "coverspec-stream")
    if unknown := [key for key in header if key not in _HEADER_KEYS + _PROTOCOL_KEYS]:
        keys = f"its keys are {', '.join(_HEADER_KEYS)}"
        reading.warnings.append(f"The header's key {shown(unknown[0])} was ignored; {keys}.")
    if isinstance(header.get("updates"), list):
        listed = list(map(as_record, header.pop("updates")))
        first, records = next(iter(listed), None), chain(listed, records)
    problem = _problem(header.get("problem", "dominating-set" if "edge" in (first or ()) else None))
    if problem is Problem.SET_COVER:
        return _elements(reading, header, _updates(reading, header, records))
    return _edges(reading, header, _updates(reading, header, records), problem)


def _updates(reading: Reading, header: Record, records: Iterator[Record]) -> _Updates:
    declared, found, is_insertion = _declared(header, "updates"), 0, OperationWords()
    for record in records:
        if _is_header(record):
            raise InputError("a stream has one header, on its first line")
        found += 1
        yield is_insertion(str(_field(record, "op"))), record
    reading.compare_count("updates", declared, found, may_be_cut=False)


def _elements(reading: Reading, header: Record, updates: _Updates) -> Workload:
    sets, stream = _priced(reading, header, "set"), ElementStream(reading)
    n, f = _declared(header, "n"), _declared(header, "f")
    for inserting, record in updates:
        element = element_key(name_of(_field(record, "element"), "an element"))
        if inserting:
            stream.insert(element, map(sets.number, names_of(_field(record, "sets"), "sets")))
        else:
            stream.delete(element)
    return stream.workload(sets.sets(), n, f)


def _edges(reading: Reading, header: Record, updates: _Updates, problem: Problem) -> Workload:
    vertices, stream = _priced(reading, header, "vertex"), EdgeStream(reading)
    n, f = _declared(header, "n"), _declared(header, "f")
    for inserting, record in updates:
        ends = names_of(_field(record, "edge"), "edge")
        if len(ends) != 2:
            raise InputError(f'"edge" must list two vertices, not {len(ends)}')
        u, v = map(vertices.number, ends)
        if inserting:
            stream.insert(u, v)
        else:
            stream.delete(u, v, vertices.name)
    workload = stream.workload(reading.graph_problem(problem), vertices.sets())
    if workload.problem is not problem:
        return workload
    return replace(workload, n=max(n or 1, workload.n), f=max(f or 1, workload.f))


def _is_header(record: Record) -> bool:
    if "op" in record:
        return str(record["op"]).lower() == "init"
    return not record.keys().isdisjoint(_HEADER_KEYS)


def _problem(value: object) -> Problem:
    try:
        return Problem.SET_COVER if value is None else Problem(str(value).lower())
    except ValueError:
        raise InputError(f'"problem" is one of {", ".join(Problem)}, not {shown(value)}') from None


def _priced(reading: Reading, header: Record, noun: str) -> Names:
    """Costs come by name, or as a list for the names 0, 1, 2 and so on."""
    costs, names = header.get("costs", {}), Names(reading, noun)
    if not isinstance(costs, dict | list):
        raise InputError(f'"costs" must be an object or a list, not {shown(costs)}')
    given = costs if isinstance(costs, dict) else {str(s): cost for s, cost in enumerate(costs)}
    for name in names_of(header.get("order", []), "order"):
        names.number(name)
    for name in usual_order(given):
        names.price(name_of(name, f"a {noun}"), str(given[name]))
    return names


def _declared(header: Record, key: str) -> int | None:
    return None if header.get(key) is None else count(str(header[key]), f'"{key}"')


def _field(record: Record, key: str) -> object:
    if key not in record:
        raise InputError(f'the update has no "{key}"')
    return record[key]
