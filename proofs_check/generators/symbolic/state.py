"""Tells whether a class keeps anything from one run to the next."""

import gc
import sys
from collections.abc import Iterator
from logging import Logger
from operator import length_hint
from types import FunctionType, ModuleType

_INTERNAL = {"__builtins__", "__loader__", "__spec__", "__slotnames__", "__annotations__"}
_INTERNAL |= {"__warningregistry__", "_abc_impl"}


def fingerprint(factory: object) -> list[object]:
    """All that can be reached from a class or a function, short of other people's modules."""
    own = str(getattr(factory, "__module__", "")).partition(".")[0]
    found, seen, stack = list[object](), dict[int, object](), [factory]
    while stack:
        thing = stack.pop()
        if isinstance(thing, int | float | str | bytes | None):
            found.append(repr(thing) if isinstance(thing, float) else thing)
        elif id(thing) not in seen and not _is_foreign(thing, own):
            seen[id(thing)] = thing
            if isinstance(thing, Iterator):  # Its position is no object.
                found += [repr(thing), length_hint(thing)]
            parts = gc.get_referents(thing)
            if type(thing) is FunctionType:  # Its other parts appear when somebody first asks.
                parts = [vars(thing), thing.__defaults__, thing.__kwdefaults__, thing.__closure__]
                parts.append(thing.__globals__)
            elif type(thing) is dict:  # Python keeps its own caches under such names.
                items = [(k, v) for k, v in thing.items() if k not in _INTERNAL]
                parts = [part for item in items for part in item]
            opaque = all(isinstance(part, type) for part in parts)  # as a counter or an array is
            found.append(repr(thing) if opaque and type(thing) is not dict else len(parts))
            stack += parts
    return found


def _is_foreign(thing: object, own: str) -> bool:
    if not isinstance(thing, type | FunctionType | ModuleType):
        return isinstance(thing, Logger) or type(thing).__module__ in ("_io", "typing")
    name = str(thing.__name__ if isinstance(thing, ModuleType) else thing.__module__)
    package, file = name.partition(".")[0], getattr(sys.modules.get(name), "__file__", None)
    installed = package in sys.stdlib_module_names or "-packages" in str(file)
    return package == "coverspec" or (installed and package != own)
