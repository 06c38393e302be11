"""Finds `module:name` from the current folder."""

import functools
import importlib
import importlib.util
import inspect
import os
import sys
from collections.abc import Sequence
from contextlib import closing, redirect_stdout
from pathlib import Path
from types import ModuleType
from typing import Any

from coverspec.proofs_check.run.own_rules import OwnRule, RuleFunction
from coverspec.spec.errors import InputError, ProtocolError, RuleCrash
from coverspec.spec.printing import text
from coverspec.subjects.supervision import Supervisor

_IMPORT_SECONDS = 120.0
# The files that were run since the latest subject was imported, which its rules then share.
_executed: dict[Path, ModuleType] = {}


def import_factory(
    reference: str, reply_seconds: float, takes: Sequence[str] = ("the instance",)
) -> Any:
    """Import `module:name`, whose module may also be a path that ends in `.py`.

    `takes` names the one or two arguments that it must take.
    """
    _executed.clear()
    _rule.cache_clear()
    return _imported(reference, reply_seconds, takes)


class ImportedRule(OwnRule):
    """This rule is named as `module:name`, and is found again in each process and for each subject.

    So it sees the very classes and globals that the subject does. `sources` stands for its code,
    so that no stored result outlasts a change to that.
    """

    def __init__(self, reference: str, sources: object = None) -> None:
        self.reference, self.sources = reference, sources
        self.id = self.id_of(reference.rpartition(":")[2].rpartition(".")[2])

    def load(self) -> RuleFunction:
        try:
            function = _rule(self.reference)
        except InputError as error:
            raise RuleCrash(error.cause) from None

        def aside(state: object) -> object:
            with redirect_stdout(sys.stderr):
                return function(state)

        return aside

    def __reduce__(self) -> tuple[Any, ...]:
        return ImportedRule, (self.reference, self.sources)


@functools.cache
def _rule(reference: str) -> Any:
    return _imported(reference, 0, ("the state",))


def _imported(reference: str, reply_seconds: float, takes: Sequence[str]) -> Any:
    with closing(Supervisor(max(reply_seconds, _IMPORT_SECONDS))) as patient:
        try:
            return patient.call(_find, reference, takes)
        except ProtocolError as error:
            raise InputError(f"cannot import {reference}: {error}") from None


def _find(reference: str, takes: Sequence[str]) -> Any:
    where, _, name = reference.rpartition(":")
    if not where or not name:
        raise InputError(f"{reference} must have the form module:name")
    try:
        module = _import(where)
    except (Exception, SystemExit) as error:
        cause = f"{type(error).__name__}: {text(error)}"
        raise InputError(f"cannot import {where} from the current folder: {cause}") from None
    try:
        factory: Any = functools.reduce(getattr, name.split("."), module)
    except AttributeError:
        raise InputError(f"{where} has nothing called {name}") from None
    try:
        inspect.signature(factory).bind(*takes)
    except TypeError:
        wanted = "two arguments" if takes[1:] else "one argument"
        raise InputError(
            f"{reference} must be a class or function that takes {wanted}, {' and '.join(takes)}"
        ) from None
    except ValueError:
        pass  # A compiled class may not tell its signature.
    return factory


def _import(where: str) -> ModuleType:
    if where.endswith(".py"):
        file = Path(where).absolute()
        folder, name = str(file.parent), file.stem
    else:
        folder, name = os.getcwd(), where
        file = Path(folder, *where.split(".")).with_suffix(".py")
    importlib.invalidate_caches()
    sys.path.insert(0, folder)
    try:
        if where.endswith(".py") or (file.is_file() and not name.startswith("coverspec.")):
            return _executed.get(file) or _executed.setdefault(file, _execute(name, file))
        return importlib.import_module(name)
    finally:
        # From here on the folder comes last, so that its files shadow none of our libraries.
        sys.path.remove(folder)
        if folder not in sys.path:
            sys.path.append(folder)


def _execute(name: str, file: Path) -> ModuleType:
    """Run the source anew, so that no state is left over from the subjects of an earlier import."""
    code = compile(file.read_bytes(), file, "exec", dont_inherit=True)
    spec = importlib.util.spec_from_file_location(name, file)
    assert spec is not None
    if spec.parent:
        importlib.import_module(spec.parent)
    namesake = sys.modules.get(name)
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    try:
        exec(code, vars(module))
    finally:
        if namesake and getattr(namesake, "__file__", None) != str(file):
            sys.modules[name] = namesake
    return module
