"""A result as JSON values, and back. Reading builds only containers and coverspec's own records."""

from collections import Counter
from dataclasses import fields, is_dataclass
from enum import Enum
from fractions import Fraction
from importlib import import_module
from typing import Any

_CONTAINERS = {kind.__name__: kind for kind in (tuple, list, set, frozenset, dict, Counter)}


def encode(value: Any) -> Any:
    """A plain value stays as it is. Any other becomes a list: its type's name, then its parts."""
    kind = type(value)
    if kind is int and value.bit_length() > 64:
        return ["int", hex(value)]  # Python refuses to write very long integers in decimal.
    if value is None or kind in (bool, int, float, str):
        return value
    if kind is Fraction:
        return ["Fraction", hex(value.numerator), hex(value.denominator)]
    if kind in _CONTAINERS.values():
        return [kind.__name__, *map(encode, value.items() if isinstance(value, dict) else value)]
    if is_dataclass(kind):
        value = [getattr(value, field.name) for field in fields(kind) if field.init]
    parts = [value.value] if isinstance(value, Enum) else value
    return [f"{kind.__module__}:{kind.__name__}", *map(encode, parts)]


def decode(data: Any) -> Any:
    """Raises `ValueError` for data that `encode` did not write."""
    if not isinstance(data, list):
        return data
    try:
        name, *parts = map(decode, data)
        if name in ("int", "Fraction"):
            return (int if name == "int" else Fraction)(*(int(part, 16) for part in parts))
        if kind := _CONTAINERS.get(name):
            return kind(dict(parts) if issubclass(kind, dict) else parts)
        return _record(*name.split(":"))(*parts)
    except (TypeError, AttributeError, ImportError, ArithmeticError) as error:
        raise ValueError("not a stored result") from error


def _record(module: str, name: str) -> Any:
    kind: Any = getattr(import_module(module), name) if module.startswith("coverspec.") else None
    is_record = issubclass(kind, Enum | tuple) or is_dataclass(kind)
    if not is_record or kind.__module__ != module:
        raise TypeError(name)
    return kind
