"""Turns a typed record into JSON values and back. The type is ours, never the file's."""

import dataclasses
from collections.abc import Mapping
from enum import Enum
from fractions import Fraction
from functools import cache
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

_PLAIN = (NoneType, bool, int, float, str)


def encode(value: Any, kind: Any) -> Any:
    shape = get_origin(kind) or kind
    if shape in (Union, UnionType):
        members = get_args(kind)
        index = next(i for i, member in enumerate(members) if _fits(value, member))
        return [index, encode(value, members[index])]
    if shape in _PLAIN:
        return value
    if shape is Fraction:
        # Python refuses to write very long integers in decimal.
        return [hex(value.numerator), hex(value.denominator)]
    if issubclass(shape, Enum):
        return value.name
    if _is_record(shape):
        return {name: encode(getattr(value, name), part) for name, part in _fields(shape).items()}
    if issubclass(shape, Mapping):
        return [encode(item, _pair(kind)) for item in value.items()]
    return [encode(item, part) for item, part in _typed(list(value), kind)]


def decode(data: Any, kind: Any) -> Any:
    """Raises `ValueError` if the data is not of that kind."""
    try:
        return _decode(data, kind)
    except (TypeError, LookupError, ZeroDivisionError) as error:
        raise ValueError(f"not a {kind}") from error


def _decode(data: Any, kind: Any) -> Any:
    shape = get_origin(kind) or kind
    if shape in (Union, UnionType):
        index, inner = data
        return _decode(inner, get_args(kind)[index])
    if shape in _PLAIN:
        if not _fits(data, shape):
            raise TypeError(data)
        return data
    if shape is Fraction:
        above, below = data
        return Fraction(int(above, 16), int(below, 16))
    if issubclass(shape, Enum):
        return shape[data]
    if _is_record(shape):
        return shape(**{name: _decode(data[name], part) for name, part in _fields(shape).items()})
    if not isinstance(data, list):
        raise TypeError(data)
    if issubclass(shape, Mapping):
        pairs = dict(_decode(item, _pair(kind)) for item in data)
        return pairs if shape is Mapping else shape(pairs)
    items = (_decode(item, part) for item, part in _typed(data, kind))
    return (shape if shape in (list, set, frozenset) else tuple)(items)


def _fits(value: Any, kind: Any) -> bool:
    """As in annotations, a whole number will do for a float or a fraction."""
    shape = get_origin(kind) or kind
    return isinstance(value, shape) or (type(value) is int and shape in (float, Fraction))


def _is_record(shape: type) -> bool:
    return dataclasses.is_dataclass(shape) or hasattr(shape, "_fields")


@cache
def _fields(record: Any) -> dict[str, Any]:
    return get_type_hints(record)


def _pair(mapping: Any) -> Any:
    key, value, *_ = *get_args(mapping), int  # A Counter names only its keys' type.
    return tuple[key, value]  # type: ignore[valid-type]


def _typed(items: list[Any], kind: Any) -> list[tuple[Any, Any]]:
    parts = get_args(kind)
    if get_origin(kind) is tuple and parts[-1] is not ...:
        return list(zip(items, parts, strict=True))
    return [(item, parts[0]) for item in items]
