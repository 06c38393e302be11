"""Finds `module:name` from the current folder."""

import functools
import importlib
import importlib.util
import inspect
import os
import sys
from contextlib import closing
from pathlib import Path
from types import ModuleType

from coverspec.spec.errors import InputError, ProtocolError
from coverspec.spec.printing import text
from coverspec.spec.subject import Factory
from coverspec.subjects.supervision import Supervisor

_IMPORT_SECONDS = 120.0


def import_factory(reference: str, reply_seconds: float) -> Factory:
    """Import `module:name`, whose module may also be a path that ends in `.py`."""
    with closing(Supervisor(max(reply_seconds, _IMPORT_SECONDS))) as patient:
        try:
            return patient.call(_find, reference)
        except ProtocolError as error:
            raise InputError(f"cannot import {reference}: {error}") from None


def _find(reference: str) -> Factory:
    where, _, name = reference.rpartition(":")
    if not where or not name:
        raise InputError(f"--impl {reference} must have the form module:name")
    try:
        module = _import(where)
    except (Exception, SystemExit) as error:
        cause = f"{type(error).__name__}: {text(error)}"
        raise InputError(f"cannot import {where} from the current folder: {cause}") from None
    try:
        factory: Factory = functools.reduce(getattr, name.split("."), module)  # type: ignore[assignment]
    except AttributeError:
        raise InputError(f"{where} has nothing called {name}") from None
    try:
        inspect.signature(factory).bind("instance")
    except TypeError:
        raise InputError(
            f"{reference} must be a class or function that takes one argument, the instance"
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
            return _execute(name, file)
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
